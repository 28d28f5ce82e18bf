"""One suite for every symmetric cone. Elements are built on rational frames, so true values are known."""

from fractions import Fraction
from itertools import combinations
from random import Random

import pytest

from algorithms.arithmetic import Balls, Flint, Float64, Mpmath
from algorithms.arithmetic.field import QQ
from algorithms.cones import parse_cone
from algorithms.errors import Imprecise, InputError, Undefined
from algorithms.problems.elements import in_cone, on_frame, random_element, random_frame

CONES = [
    "orthant(3)",
    "lorentz(2)",
    "lorentz(4)",
    "psd(1)",
    "psd(4)",
    "complex(1)",
    "complex(3)",
    "quaternion(3)",
    "octonion(3)",
    "orthant(2) x lorentz(3) x psd(2) x complex(2)",
]
TINY = Fraction(1, 10**12)
ROOTS = {  # the eigenvalues of √x
    "spread": lambda i: Fraction(i + 2, 3),
    "equal": lambda i: Fraction(4, 3),
    "one apart": lambda i: Fraction(1 if i else 5, 3),
    "nearly equal": lambda i: 1 + i * TINY,
    "two nearly equal": lambda i: 1 + i * TINY if i else Fraction(1, 3),
    "equal to the last bits": lambda i: 1 + Fraction(i, 2**125),
    "ill-conditioned": lambda i: Fraction(1, 30 ** (i % 3)),
}


@pytest.fixture(params=CONES)
def cone(request):
    return parse_cone(request.param)


@pytest.fixture
def rng():
    return Random(1)


def interior(cone, rng):
    return random_element(cone, [Fraction(rng.randint(1, 30), 7) for _ in range(cone.rank)], rng)


def exact(cone, rng):
    return cone.element(QQ, [rng.randint(-9, 9) for _ in range(cone.dim)])


def same(cone, x, y):
    return cone.coordinates(x) == cone.coordinates(y)


def assert_matches(ar, computed, true, slack):
    """The error is within `slack` units of the last place; a ball is that narrow, and holds the truth."""
    allowed = Fraction(slack, 2**ar.bits) * max(1, *map(abs, true))
    for value, wanted in zip(computed, true, strict=True):
        assert abs(ar.rational(value) - wanted) <= allowed
        if isinstance(ar, Balls):
            low, high = ar.bounds(value)
            assert low <= wanted <= high and high - low <= allowed


def test_jordan_axioms(cone, rng):
    x, y, z = (exact(cone, rng) for _ in range(3))
    times, square = cone.product, cone.product(x, x)
    assert same(cone, times(x, y), times(y, x))
    assert same(cone, times(cone.unit(QQ), x), x)
    assert same(cone, times(square, times(x, y)), times(x, times(square, y)))
    assert cone.inner(times(x, y), z) == cone.inner(x, times(y, z))
    assert cone.inner(x, y) == cone.trace(times(x, y))
    assert cone.trace(cone.unit(QQ)) == cone.rank == sum(block.rank for block in cone.blocks)


def test_L_and_P(cone, rng):
    x, y = exact(cone, rng), exact(cone, rng)
    L, P, W = cone.L(x), cone.P(x), QQ.diagonal(cone.weights)
    assert (L @ cone.column(y)).entries() == cone.coordinates(cone.product(x, y))
    assert (P @ cone.column(y)).entries() == cone.coordinates(cone.quadratic(x, y))
    assert P.entries() == (L @ L * 2 - cone.L(cone.product(x, x))).entries()
    assert (W @ L).entries() == (W @ L).T.entries()
    assert cone.P(cone.quadratic(x, y)).entries() == (P @ cone.P(y) @ P).entries()


def test_rational_frames(cone, rng):
    frame = [cone.element(QQ, c) for c in random_frame(cone, rng)]
    assert len(frame) == cone.rank
    assert same(cone, sum(frame[1:], frame[0]), cone.unit(QQ))
    assert all(same(cone, cone.product(c, c), c) and cone.trace(c) == 1 for c in frame)
    assert all(cone.inner(a, b) == 0 for a, b in combinations(frame, 2))


@pytest.mark.parametrize("text", ["lorentz(4)", "psd(3)", "complex(2)", "quaternion(2)", "octonion(3)"])
def test_random_elements_do_not_commute(text, rng):
    cone = parse_cone(text)
    A, B = (cone.L(cone.element(QQ, interior(cone, rng))) for _ in range(2))
    assert (A @ B).entries() != (B @ A).entries()


def test_exact_membership(cone, rng):
    rest = [3] * (cone.rank - 1)
    assert in_cone(cone, random_element(cone, [0, *rest], rng))
    assert not in_cone(cone, random_element(cone, [*rest, -(TINY**9)], rng))


@pytest.mark.parametrize("ar", [Float64(), Mpmath(128), Flint(128), Balls(128), Balls(400)], ids=repr)
@pytest.mark.parametrize("kind", ROOTS)
def test_eigenvalues_and_functions(cone, rng, kind, ar):
    frame, roots = random_frame(cone, rng), [ROOTS[kind](i) for i in range(cone.rank)]
    x = cone.element(ar, on_frame([t**2 for t in roots], frame))
    slack = 2**40 if kind == "ill-conditioned" else 2**22
    assert_matches(ar, sorted(cone.eigenvalues(x), key=ar.rational), sorted(t**2 for t in roots), slack)
    for computed, true in [
        (cone.sqrt(x), roots),
        (cone.inverse(x), [t**-2 for t in roots]),
        (cone.function(x, lambda t: t / (1 + t)), [t**2 / (1 + t**2) for t in roots]),
    ]:
        assert_matches(ar, cone.coordinates(computed), on_frame(true, frame), slack)


@pytest.mark.parametrize("ar", [Float64(), Flint(128), Balls(200)], ids=repr)
@pytest.mark.parametrize("kind", ROOTS)
def test_spectral_decomposition(cone, rng, kind, ar):
    values = [ROOTS[kind](i) - Fraction(7, 6) for i in range(cone.rank)]
    spectrum = cone.spectral(cone.element(ar, random_element(cone, values, rng)))
    assert_matches(ar, sorted(spectrum.values, key=ar.rational), sorted(values), 2**22)
    assert ar.rational(spectrum.distance) <= Fraction(2**22, 2**ar.bits)
    slack = 2**150 if isinstance(ar, Balls) else 2**12  # an idempotent of x is as vague as its gap is small
    for c in spectrum.frame:
        assert_matches(ar, cone.coordinates(cone.product(c, c) - c), [0] * cone.dim, slack)
    products = [cone.inner(a, b) for a in spectrum.frame for b in spectrum.frame]
    assert_matches(ar, products, QQ.identity(cone.rank).entries(), slack)


def test_balls_enclose_the_idempotent_of_a_simple_eigenvalue(cone, rng):
    ar, frame = Balls(128), random_frame(cone, rng)
    spectrum = cone.spectral(cone.element(ar, on_frame([1 + i * TINY for i in range(cone.rank)], frame)))
    order = sorted(range(cone.rank), key=lambda i: ar.rational(spectrum.values[i]))
    for i, true in zip(order, frame, strict=True):
        assert_matches(ar, cone.coordinates(spectrum.frame[i]), true, 2**64)


@pytest.mark.parametrize("kind", ["spread", "equal", "one apart", "nearly equal"])
def test_wide_balls_enclose_a_point_in_their_corner(cone, rng, kind):
    ar, radius = Balls(100), Fraction(1, 10**6)
    frame, roots = random_frame(cone, rng), [ROOTS[kind](i) for i in range(cone.rank)]
    point = on_frame([t**2 for t in roots], frame)
    x = cone.element(ar, [ar.within(a + rng.choice([-1, 1]) * radius, radius) for a in point])
    lows, highs = map(sorted, zip(*map(ar.bounds, cone.eigenvalues(x)), strict=True))
    for low, t, high in zip(lows, sorted(roots), highs, strict=True):
        assert low <= t**2 <= high < low + 1000 * radius
    assert_matches(ar, cone.coordinates(cone.sqrt(x)), on_frame(roots, frame), 2**92)
    cubes = on_frame([t**6 for t in roots], frame)
    assert_matches(ar, cone.coordinates(cone.function(x, lambda t: t**3)), cubes, 2**96)


def test_exp_against_a_higher_precision(cone, rng):
    x, low, high = interior(cone, rng), Balls(80), Flint(400)
    true = [high.rational(a) for a in cone.coordinates(cone.function(cone.element(high, x), high.exp))]
    assert_matches(low, cone.coordinates(cone.function(cone.element(low, x), low.exp)), true, 2**24)


@pytest.mark.parametrize("ar", [Float64(), Balls(100), Balls(300)], ids=repr)
@pytest.mark.parametrize("top", [0, Fraction(2, 3)])
def test_root_on_the_boundary(cone, rng, top, ar):
    frame, roots = random_frame(cone, rng), [0] * (cone.rank - 1) + [top]
    root = cone.sqrt_of_nonnegative(cone.element(ar, on_frame([t**2 for t in roots], frame)))
    assert_matches(ar, cone.coordinates(root), on_frame(roots, frame), 2 ** (ar.bits // 2 + 14))


@pytest.mark.parametrize("ar", [Float64(), Balls(100)], ids=repr)
def test_outside_the_cone(cone, rng, ar):
    for values in ([-1] + [2] * (cone.rank - 1), [-1] * cone.rank):
        x = cone.element(ar, random_element(cone, values, rng))
        assert not cone.is_interior(x)
        with pytest.raises(Undefined):
            cone.sqrt(x)


def test_balls_across_the_boundary_do_not_guess(cone, rng):
    ar = Balls(100)
    point = random_element(cone, [-(TINY**2)] + [1] * (cone.rank - 1), rng)
    x = cone.element(ar, [ar.within(a, TINY) for a in point])
    for operation in (cone.is_interior, cone.sqrt, cone.inverse):
        with pytest.raises(Imprecise):
            operation(x)


@pytest.mark.parametrize("ar", [Float64(), Mpmath(100), Flint(100), Balls(200)], ids=repr)
def test_nt_point(cone, rng, ar):
    w, s = interior(cone, rng), interior(cone, rng)
    x = cone.coordinates(cone.quadratic(cone.element(QQ, w), cone.element(QQ, s)))
    found = cone.nt_point(cone.element(ar, x), cone.element(ar, s))
    assert_matches(ar, cone.coordinates(found), w, 2**64 if isinstance(ar, Balls) else 2**22)


def test_barrier_oracle(cone, rng):
    point, h = interior(cone, rng), exact(cone, rng)
    x, e = cone.element(QQ, point), cone.unit(QQ)
    assert same(cone, -cone.gradient(e), e)
    assert cone.inner(cone.gradient(x), x) == -cone.nu
    assert same(cone, cone.hessian(x, x), -cone.gradient(x))
    ar, t = Flint(200), TINY**2
    ahead, behind = (cone.element(ar, cone.coordinates(x + h * step)) for step in (t, -t))
    slope = (cone.barrier(ahead) - cone.barrier(behind)) / (2 * t)
    assert_matches(ar, [slope], [cone.inner(cone.gradient(x), h)], 2**120)
    change = (cone.gradient(ahead) - cone.gradient(behind)) / (2 * t)
    assert_matches(ar, cone.coordinates(change), cone.coordinates(cone.hessian(x, h)), 2**120)


@pytest.mark.parametrize("text", CONES)
def test_text_form_parses_back(text):
    assert str(parse_cone(text)) == text
    assert parse_cone(text.replace(" x ", "×").upper()) == parse_cone(text)


@pytest.mark.parametrize(
    "text",
    ["", "psd", "psd(0)", "psd(-1)", "cube(2)", "lorentz(1)", "octonion(4)", "psd(2) x", "psd(2)psd(2)"],
)
def test_bad_text_is_refused(text):
    with pytest.raises(InputError):
        parse_cone(text)
