"""One suite of identities, on every cone and every barrier."""

from fractions import Fraction
from random import Random

import mpmath
import pytest
import sympy

from algorithms.arithmetic import Balls, Flint, Float64, Mpmath
from algorithms.barriers import Legendre, canonical, entropic, universal
from algorithms.barriers.expression import Expression
from algorithms.cones import SQUARE, Exponential, Product, SymmetricCone, parse_cone
from algorithms.errors import Imprecise, InputError, Undefined
from algorithms.methods import ShortStep
from algorithms.problems import conic, hlcp
from algorithms.problems.linear_map import LinearMap
from algorithms.problems.random_points import random_interior

TEXTS = [
    "orthant(2)",
    "lorentz(3)",
    "psd(2)",
    "complex(2)",
    "exp",
    "dual(exp)",
    "power(3/2)",
    "power(7)",
    "dual(power(3))",
    "square",
    "dual(square)",
    "exp x lorentz(2) x dual(power(2)) x exp",
]
EXP = Exponential()
BARRIERS = [
    *map(parse_cone, TEXTS),
    *(
        Legendre(parse_cone(text))
        for text in ("psd(2)", "exp", "dual(exp)", "power(3)", "square x orthant(1)")
    ),
    canonical(EXP),
    canonical(parse_cone("orthant(1) x lorentz(3)")),
    Legendre(canonical(EXP)),
    universal(SQUARE),
    entropic(SQUARE),
    entropic(parse_cone("psd(2)")),
]
everywhere = pytest.mark.parametrize("cone", BARRIERS, ids=str)


def point_and_direction(cone, ar, closeness=Fraction(9, 10)):
    rng = Random(str(cone))
    x = random_interior(cone, rng, closeness)
    return cone.element(ar, x), cone.element(ar, [Fraction(rng.randint(1, 9), 7) for _ in x])


def close(cone, a, b, digits):
    return cone.norm(a - b) * 10**digits <= cone.norm(a)


@everywhere
@pytest.mark.parametrize(("ar", "digits"), [(Mpmath(200), 45), (Flint(200), 45), (Float64(), 8)], ids=str)
def test_homogeneity_and_the_inverse(cone, ar, digits):
    x, h = point_and_direction(cone, ar)
    g = cone.gradient(x)
    assert abs(cone.barrier(x * 3) - cone.barrier(x) + cone.nu * ar.log(ar.number(3))) * 10**digits < 1
    assert abs(cone.inner(g, x) + cone.nu) * 10**digits < 1
    assert close(cone, cone.hessian(x, x), -g, digits)
    assert close(cone, cone.third(x, x), g * 2, digits)
    assert close(cone, cone.inverse_hessian(x, cone.hessian(x, h)), h, digits)
    by_matrix = cone.element(ar, (cone.hessian_matrix(x) @ cone.column(h)).entries())
    assert close(cone, by_matrix, cone.hessian(x, h), digits)
    assert cone.dual().is_interior(-g) and not cone.dual().is_interior(g) and not cone.is_interior(-x)


@everywhere
def test_each_derivative_is_the_limit_of_differences(cone):
    x, h = point_and_direction(cone, Flint(400))
    t = Fraction(1, 10**30)

    def difference(oracle):
        return (oracle(x + h * t) - oracle(x - h * t)) / (2 * t)

    assert abs(difference(cone.barrier) - cone.inner(cone.gradient(x), h)) < 1e-45
    assert close(cone, difference(cone.gradient), cone.hessian(x, h), 45)
    assert close(cone, difference(lambda y: cone.hessian(y, h)), cone.third(x, h), 45)


@everywhere
def test_balls_enclose_and_are_narrow(cone):
    def values(ar):
        x, h = point_and_direction(cone, ar, Fraction(999, 1000))
        parts = cone.gradient(x), cone.hessian(x, h), cone.third(x, h), cone.inverse_hessian(x, h)
        return [cone.barrier(x), *(value for part in parts for value in cone.coordinates(part))]

    coarse, fine = Balls(200), Flint(700)
    for ball, value in zip(values(coarse), map(fine.rational, values(fine)), strict=True):
        low, high = coarse.bounds(ball)
        assert low - Fraction(1, 2**500) <= value <= high + Fraction(1, 2**500)
        assert high - low < 1e-20 * (1 + abs(value))


@everywhere
def test_the_unit_is_its_own_negative_gradient(cone):
    e = cone.unit(Balls(200))
    assert cone.is_interior(e) and close(cone, e, -cone.gradient(e), 20)


def test_a_legendre_transform_holds_for_every_point_of_a_ball():
    ar, shift = Balls(200), Fraction(1, 10**8)
    wide = Legendre(EXP).gradient(ar.column([-1, 1, 1]).within(shift))
    corner = Legendre(EXP).gradient(ar.column([-1 + shift, 1 - shift, 1 - shift]))
    assert all(a.arb.contains(b.arb) for a, b in zip(wide.entries(), corner.entries(), strict=True))


def test_the_dual_barrier_of_the_exponential_cone_in_closed_form():
    """With ω the Wright function at 2 − w/u + log(−v/u): F_* = −2 log(−u) − log v − log((ω − 1)²/ω) − 3."""
    with mpmath.workdps(50):
        omega = mpmath.lambertw(mpmath.exp(2 + mpmath.mpf(1) / 2 + mpmath.log(1.5)))
        expected = -2 * mpmath.log(2) - mpmath.log(3) - mpmath.log((omega - 1) ** 2 / omega) - 3
        assert abs(Legendre(EXP).barrier(Mpmath(200).column([-2, 3, 1])) - expected) < 1e-45


def test_the_dual_barrier_has_no_value_outside_the_dual_cone():
    with pytest.raises(Undefined):
        Legendre(EXP).barrier(Balls(100).column([1, 1, 1]))


@pytest.mark.parametrize("text", ["exp", "dual(exp)", "power(3)", "dual(power(3))"])
def test_float64_inverts_the_hessian_near_the_boundary(text):
    cone = parse_cone(text)
    results = []
    for ar in (Float64(), Mpmath(300)):
        x, _ = point_and_direction(cone, ar, 1 - Fraction(1, 10**9))
        results.append(cone.inverse_hessian(x, ar.column([1, 2, 3])).entries())
    assert all(abs(a - b) <= 1e-5 * max(map(abs, results[1])) for a, b in zip(*results, strict=True))


@pytest.mark.parametrize(
    ("text", "x", "sign"),
    [
        ("exp", [0, 1, 1], 0),
        ("exp", [-1, 1, 0], 0),
        ("exp", [1, 1, 0], -1),
        ("exp", [-1, 0, 1], -1),
        ("exp", [1, "2.72", 1], 1),
        ("exp", [1, "2.71", 1], -1),
        ("dual(exp)", [0, 1, 1], 0),
        ("dual(exp)", [-1, "0.37", 0], 1),
        ("dual(exp)", [-1, "0.36", 0], -1),
        ("power(3)", [8, 1, "-1.99"], 1),
        ("power(3)", [8, 1, "-2.01"], -1),
        ("power(3)", [0, 1, 0], 0),
        ("power(3)", [0, 1, 1], -1),
        ("dual(power(2))", [1, 1, "1.99"], 1),
        ("dual(power(2))", [1, 1, "2.01"], -1),
    ],
)
def test_membership(text, x, sign):
    depth = parse_cone(text).depth(Balls(100).column(x))
    assert (depth > 0) - (depth < 0) == sign


def test_balls_do_not_guess_on_the_boundary():
    with pytest.raises(Imprecise):
        parse_cone("power(3)").is_interior(Balls(100).column([8, 1, 2]))


@pytest.mark.parametrize("text", TEXTS)
def test_text_forms_and_duals(text):
    cone = parse_cone(text)
    assert str(cone) == text and parse_cone(str(cone.dual())) == cone.dual() and cone.dual().dual() == cone


@pytest.mark.parametrize("text", ["exp(3)", "power(1)", "power(a)", "power", "dual()", "exp x", "exp exp"])
def test_bad_text_is_refused(text):
    with pytest.raises(InputError):
        parse_cone(text)


def test_only_a_product_of_symmetric_cones_is_symmetric():
    assert isinstance(parse_cone("psd(2) x dual(orthant(1))"), SymmetricCone)
    assert type(parse_cone("psd(2) x exp")) is Product


def test_what_needs_a_jordan_algebra_refuses_other_cones():
    program = conic("exp", [0, 1, 0], [[1, 0, 0], [0, 0, 1]], [1, 1])
    for attempt in (ShortStep, lambda _: hlcp("exp", [[1]], [[1]], [1], kappa=0, rho_p=1, rho_d=1)):
        with pytest.raises(InputError, match="needs a symmetric cone, and exp is not one"):
            attempt(program)


def test_the_schur_complement_on_any_cone():
    cone, ar = parse_cone("exp x psd(2) x dual(power(3))"), Flint(200)
    x, _ = point_and_direction(cone, ar)
    A = LinearMap(
        cone, [{0: Fraction(1), 4: Fraction(2)}, {2: Fraction(3), 3: Fraction(1), 8: Fraction(-1)}], ar
    )
    expected = ar.matrix([A(cone.inverse_hessian(x, a)).entries() for a in A.elements])
    assert (A.schur(x) - expected).norm() < 1e-50


def test_the_universal_barrier_is_the_logarithm_of_a_volume():
    """On L₃ the volume is ∫ dp/(3⟨x,(1,p)⟩³) over the unit disc, and the barrier is right up to a constant."""
    ar, points = Float64(), ([1, 0, 0], [2, 0.5, -0.5])

    def volume(x):
        def density(r, angle):
            return r / (3 * (x[0] + r * (x[1] * mpmath.fp.cos(angle) + x[2] * mpmath.fp.sin(angle))) ** 3)

        return mpmath.fp.quad(density, [0, 1], [0, 2 * mpmath.fp.pi])

    a, b = (universal(parse_cone("lorentz(3)")).barrier(ar.column(x)) - ar.log(volume(x)) for x in points)
    assert a == pytest.approx(b, abs=1e-8)
    assert universal(SQUARE).barrier(ar.column([3, 1, 2])) == pytest.approx(ar.log(2 * 3 / (3 * 8 * 5)))


@pytest.mark.parametrize("kind", [canonical, universal, entropic])
def test_a_barrier_with_no_formula_is_refused(kind):
    with pytest.raises(InputError, match="no formula"):
        kind(parse_cone("power(3)"))


u, v = sympy.symbols("u v")


@pytest.mark.parametrize(
    ("F", "variables", "domain", "inside", "message"),
    [
        (sympy.sin(u), [u], [], [1], "cannot evaluate sin"),
        (u * v, [u], [], [1], "v is not one of the barrier's variables"),
        (u, [u, u], [], [1, 1], "distinct SymPy symbols"),
        (u, [u], [], [1, 1], "has 2 coordinates, not 1"),
        (u, [u], [u > 2], [1], "is not inside the domain"),
        (sympy.log(u), [u], [], [-1], "not defined at"),
        ("-log(u)", [u], [], [1], "not a SymPy expression"),
    ],
)
def test_a_bad_expression_is_refused(F, variables, domain, inside, message):
    with pytest.raises(InputError, match=message):
        Expression(F, variables, domain=domain, inside=inside)
