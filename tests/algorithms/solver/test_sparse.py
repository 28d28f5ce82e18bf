"""The engine for many small cones, and its sparse linear algebra."""

import json
from dataclasses import replace
from fractions import Fraction
from random import Random

import numpy as np
import pytest

from algorithms.cones import PSD, ComplexPSD, Exponential, Lorentz, Orthant, Power, product_of
from algorithms.cones.preimage import Dual
from algorithms.problems import ConicProgram, conic
from algorithms.problems.program import combination
from algorithms.solver.evidence import Evidence
from algorithms.solver.reductions.layout import centre, dot
from algorithms.solver.result import status_of
from algorithms.solver.sparse import project
from algorithms.solver.sparse.normal import Normal
from algorithms.solver.sparse.precision import largest, rounded, working
from algorithms.solver.sparse.search import SparseSearch

POWERS = [Power(Fraction(3)), Power(Fraction(7, 5))]
KINDS = {
    "lorentz": [Lorentz(3), Lorentz(5), Orthant(1)],
    "exponential": [Exponential(), Exponential().dual(), Orthant(1)],
    "power": [*POWERS, POWERS[0].dual()],
    "matrices": [PSD(2), PSD(3), Exponential()],
    "all": [Orthant(1), Lorentz(4), PSD(2), Exponential(), POWERS[1].dual(), ComplexPSD(2)],
}


def touching(cone):
    """A complementary pair on the boundaries."""
    if isinstance(cone, Dual):
        return touching(cone.cone)[::-1]
    if isinstance(cone, Exponential):
        return (0, 1, 1), (-1, 1, -1)
    if isinstance(cone, Power):
        return (1, 1, 1), (1 / cone.p, 1 - 1 / cone.p, -1)
    if isinstance(cone, Lorentz):
        return (5, 3, 4), (5, -3, -4)
    return ((1,), ()) if cone.dim == 1 else ((1,), (0,) * (cone.dim - 1) + (1,))


def planted(rng, blocks, m, *, degenerate):
    """A program with an interior on both sides, and its value."""
    cone, x, s = product_of(blocks), {}, {}
    for block, start in zip(blocks, cone.offsets, strict=False):
        pairs = [touching(block)] * 3 + [(block.inside, ()), ((), block.dual().inside)]
        pairs += [((), ()), (touching(block)[0], ())] * degenerate
        for z, part in zip((x, s), rng.choice(pairs) if start else pairs[0], strict=True):
            size = rng.randint(1, 9)
            z |= {k: Fraction(value) * size for k, value in enumerate(part, start) if value}
    e, f = centre(cone), centre(cone.dual())
    t = (dot(cone, e, s) + dot(cone, x, f)) / dot(cone, e, f)
    way, rows = combination([t, -1], [e, x]), [combination([t, -1], [f, s])]
    for _ in range(m):
        row = {k: Fraction(rng.randint(1, 9)) for k in rng.sample(range(cone.dim), 3)}
        k = rng.choice(sorted(way))
        rows.append(combination([1, -dot(cone, row, way) / (way[k] * cone.weights[k])], [row, {k: 1}]))
    program = ConicProgram(
        cone, combination([1, *(rng.randint(-2, 2) for _ in rows)], [s, *rows]), tuple(rows), ()
    )
    return replace(program, b=program.apply(x)), dot(cone, program.c, x)


def searched(program, digits=30):
    evidence = Evidence(program)
    return evidence, len(list(SparseSearch(evidence, digits)))


def assert_enclosed(program, value, digits=30):
    evidence, steps = searched(program, digits)
    lower, upper = evidence.stated_bounds
    assert status_of(evidence, digits) == "optimal" and lower <= value <= upper
    return steps


@pytest.mark.parametrize("degenerate", [False, True])
@pytest.mark.parametrize("kind", KINDS)
def test_planted_values_are_enclosed(kind, degenerate):
    blocks = KINDS[kind] * (1 if kind == "all" else 2)
    assert_enclosed(*planted(Random(1), blocks, 6, degenerate=degenerate), 15 if degenerate else 30)


def test_many_cones_with_exactly_feasible_points():
    program, value = planted(Random(0), [Lorentz(3), Exponential(), Orthant(1)] * 40, 110, degenerate=False)
    evidence, _ = searched(program, 10)
    assert evidence.lower.value <= value <= evidence.upper.value < value + abs(value) / 10**10
    assert program.apply(evidence.upper.point) == program.b


def test_a_search_goes_on_from_its_state():
    program, value = planted(Random(1), KINDS["exponential"], 3, degenerate=False)
    whole = list(SparseSearch(Evidence(program), 30))
    state = json.loads(json.dumps(whole[-4].state()))
    rest = list(SparseSearch(evidence := Evidence(program), 30, resume=state))
    assert status_of(evidence, 30) == "optimal" and evidence.lower.value <= value <= evidence.upper.value
    assert len(rest) < len(whole) / 2


def test_many_digits_take_few_more_steps():
    cube_root = conic(POWERS[0], [0, 0, -1], [[1, 0, 0], [0, 1, 0]], [8, 1])
    assert assert_enclosed(cube_root, -2, 1000) < 60


def test_a_solution_of_size_1e40():
    root = conic(Power(Fraction(2)), [1, 0, 0], [[0, 1, 0], [0, 0, 1]], ["1e-40", 1])
    assert_enclosed(root, 10**40)


@pytest.mark.parametrize("eps", [Fraction(1, 2), Fraction(1, 10**40)])
def test_a_ray_against_x(eps):
    evidence, _ = searched(conic("exp", [1, 0, 0], np.eye(3), [0, 1 - eps, 1]))
    assert evidence.stated_infeasible[0]


def test_a_ray_against_y_and_a_point():
    evidence, _ = searched(conic(POWERS[0], [0, 0, -1], [[1, -1, 0]], [1]))
    assert evidence.stated_infeasible == (False, True) and evidence.stated_feasible


def test_weak_infeasibility_is_given_up_with_a_reason():
    search = SparseSearch(evidence := Evidence(conic("exp", [0, 0, 0], [[0, 1, 0], [0, 0, 1]], [0, 1])), 5)
    list(search)
    assert search.reason and status_of(evidence, 5) == "unknown"


def test_which_programs_suit():
    assert SparseSearch.suits(conic("exp x psd(2)", [0] * 6, [[1] * 6], [1]))
    assert not SparseSearch.suits(conic("psd(2)", [0] * 3, [[1] * 3], [1]))
    rng, one, cone = Random(0), Fraction(1), product_of([Lorentz(3)] * 300)
    chain = ConicProgram(cone, {}, tuple({3 * i: one, 3 * i + 4: one} for i in range(299)), (one,) * 299)
    tangle = replace(chain, a=tuple(dict.fromkeys(rng.sample(range(900), 12), one) for _ in chain.a))
    assert SparseSearch.suits(chain) and not SparseSearch.suits(tangle)


def test_one_long_lorentz_cone():
    """The length of a vector of 15² ones."""
    rows = tuple({k: Fraction(1, 2)} for k in range(1, 226))
    assert_enclosed(ConicProgram(Lorentz(226), {0: Fraction(1, 2)}, rows, (Fraction(1),) * 225), 15)


@pytest.mark.parametrize("dense", [False, True])
def test_projection_is_exact_and_near(dense):
    rng, n = Random(0), 60
    rows = [
        {k: Fraction(rng.randint(1, 9)) for k in rng.sample(range(n), 40 if dense else 3)} for _ in range(30)
    ]
    program = ConicProgram(Lorentz(n), {}, (*rows, combination([1, 1], rows[:2])), ())
    x = {k: Fraction(rng.randint(1, 9)) for k in range(n)}
    program = replace(program, b=program.apply(x))
    found = project(program, {k: value + Fraction(rng.random()) / 10**20 for k, value in x.items()})
    assert program.apply(found) == program.b and all(abs(found[k] - x[k]) < 1e-15 for k in x)
    assert project(replace(program, b=(*program.b[:-1], program.b[-1] + 1)), x) is None


def test_projection_where_a_basis_doubles_the_error_in_each_row():
    rows = tuple({k: Fraction(1), k + 1: Fraction(-2)} for k in range(150))
    x = {k: Fraction(1) for k in range(151)}
    program = ConicProgram(Orthant(151), {}, rows, (Fraction(-1),) * 150)
    found = project(program, {k: 1 + Fraction((-1) ** k, 10**12) for k in x})
    assert program.apply(found) == program.b and all(abs(found[k] - 1) < 1e-10 for k in x)


@pytest.mark.parametrize(("bits", "error"), [(53, 1e-9), (128, 1e-30)])
@pytest.mark.parametrize(("m", "long"), [(150, 0), (210, 3), (70, 30)])
def test_normal_equations_with_long_columns(m, long, bits, error):
    rng = np.random.default_rng(0)
    A = np.hstack([np.eye(m) + np.eye(m, k=1) / 2, rng.random((m, m)) < 1 / m, rng.normal(size=(m, long))])
    A[0, : 2 * m] *= not long
    at, n = np.nonzero(A), A.shape[1]
    normal = Normal(m, at, (np.arange(n), np.arange(n)), np.zeros(n, dtype=bool))
    with working(bits):
        A, d, r = (
            rounded(A.flat, bits).reshape(m, n),
            rounded(rng.random(n) + 0.1, bits),
            rounded([1] * m, bits),
        )
        y = normal.solver(A[at], rounded([1] * n, bits), d, 2.0**-bits)(r)
        assert largest(A @ (d * (y @ A)) - r) < error
