import json
import random
from dataclasses import replace
from fractions import Fraction

import pytest

from algorithms.cones import parse_cone
from algorithms.problems import ConicProgram, sdp
from algorithms.problems.elements import on_frame, random_frame
from algorithms.problems.program import combination
from algorithms.solver.evidence import Evidence
from algorithms.solver.search import Search

IDENTITY = [[1, 0], [0, 1]]
TINY = Fraction(1, 10**40)


def sparse(coordinates):
    return {k: Fraction(value) for k, value in enumerate(coordinates) if value}


def planted(text, seed, m, sides="xs", density=1.0):
    """A program with an interior on both sides, and its value. A side "n" makes x + s singular.

    One row is the trace, and all are orthogonal to a direction that takes x inside.
    """
    rng, cone = random.Random(seed), parse_cone(text)
    frame, owners = random_frame(cone, rng), ["x", *rng.choices(sides, k=cone.rank - 1)]
    x, s = (sparse(on_frame([rng.randint(1, 9) * (side == own) for side in owners], frame)) for own in "xs")
    share = Fraction(owners.count("x"), cone.rank)
    inward = sparse(on_frame([share - (side == "x") for side in owners], frame))

    def inner(a, z):
        return ConicProgram(cone, {}, (a,), ()).apply(z)[0]

    rows = [sparse(cone.inside)]
    while len(rows) < m:
        row = sparse(Fraction(rng.randint(-5, 5), 7) * (rng.random() < density) for _ in range(cone.dim))
        pivot = {k: Fraction(1)} if (k := next(iter(inward), None)) is not None else {}
        rows.append(combination([1, -inner(row, inward) / (inner(pivot, inward) or 1)], [row, pivot]))
    c = combination([1, *(rng.randint(-3, 3) for _ in rows)], [s, *rows])
    rows = [combination([Fraction(10) ** rng.randint(-30, 30)], [row]) for row in rows]
    return ConicProgram(cone, c, tuple(rows), tuple(inner(row, x) for row in rows)), inner(c, x)


def searched(program, digits=30, **options):
    search = Search(Evidence(program), digits, **options)
    return search, list(search)


def assert_proves(search, value):
    lower, upper = search.evidence.lower, search.evidence.upper
    assert lower and upper, search.reason
    assert lower.value <= value <= upper.value
    assert (upper.value - lower.value) * 10**search.digits <= max(1, abs(value)), search.reason


CONES = [
    "psd(6)",
    "psd(3) x psd(3) x orthant(4) x psd(1)",
    "lorentz(4) x psd(4) x lorentz(2)",
    "complex(3) x psd(2)",
    "quaternion(2) x psd(3) x orthant(1)",
]


@pytest.mark.parametrize("cone", CONES)
@pytest.mark.parametrize(("m", "sides"), [(2, "xxs"), (7, "xs"), (12, "xssss"), (6, "xsn")])
def test_planted_optima_are_enclosed(cone, m, sides):
    """Few rows leave x free to move, many leave y, and "n" takes strict complementarity away."""
    program, value = planted(cone, m, m, sides)
    assert_proves(searched(program, 25)[0], value)


@pytest.mark.parametrize("cone", ["octonion(3) x psd(2)", "lorentz(60) x psd(2) x lorentz(27)"])
def test_cones_that_are_not_matrices(cone):
    program, value = planted(cone, 1, 6)
    assert_proves(searched(program, 20)[0], value)


def test_sparse_rows():
    program, value = planted("psd(14) x orthant(5)", 2, 25, density=0.03)
    assert_proves(searched(program)[0], value)


@pytest.mark.parametrize("m", [2, 9, 14])
def test_the_endgame_gains_many_digits_a_step(m):
    program, value = planted("psd(5)", 3, m)
    search, steps = searched(program, 1000)
    assert_proves(search, value)
    assert len(steps) < 160


@pytest.mark.parametrize(
    ("program", "value"),
    [
        (sdp([[1, 0], [0, 0]], [[[0, 0], [0, 1]], [[0, 1], [1, 0]]], [TINY, 2]), 1 / TINY),
        (sdp([["1e400", 0], [0, "2e400"]], [IDENTITY], ["1e-500"]), Fraction(1, 10**100)),
        (sdp([[1, 0], [0, 2]], [IDENTITY, [[1 + TINY, 0], [0, 1]]], [1, 1 + TINY / 2]), Fraction(3, 2)),
        (sdp([[0, 0], [0, 0]], [IDENTITY], [1]), 0),
        (sdp(IDENTITY, [[[0, 0], [0, 0]]], [0]), 0),
    ],
    ids=["huge solution", "beyond float64", "nearly dependent", "no objective", "no equation"],
)
def test_awkward_data(program, value):
    assert_proves(searched(program)[0], value)


@pytest.mark.parametrize("excess", [1, TINY])
def test_rays(excess):
    """With tr X = 1, 2X₁₂ is at most 1. And [[1, −1 − ε], [−1 − ε, 1]] is not ⪰ 0."""
    evidence = searched(sdp(IDENTITY, [IDENTITY, [[0, 1], [1, 0]]], [1, 1 + excess]))[0].evidence
    assert evidence.y_ray is not None and evidence.x_ray is None
    evidence = searched(sdp([[1, -1 - excess], [-1 - excess, 1]], [[[1, 0], [0, -1]]], [0]))[0].evidence
    assert evidence.x_ray is not None and evidence.y_ray is None


def test_a_duality_gap_gets_a_reason_and_no_false_bound():
    """X₁₁ = 0 forces X₂₂ = 1, so the value is 1. The dual's is 0."""
    corner, middle = [[1, 0, 0], [0, 0, 0], [0, 0, 0]], [[0, 0, 0], [0, 1, 0], [0, 0, 0]]
    search, _ = searched(sdp(middle, [corner, [[0, 0, 1], [0, 1, 0], [1, 0, 0]]], [0, 1]), 5)
    lower, upper = search.evidence.stated_bounds
    assert search.reason
    assert (lower is None or lower <= 0) and (upper is None or upper >= 1)


def test_the_width_is_relative_to_the_stated_objective():
    program, value = planted("psd(4)", 5, 5)
    program = replace(program, c=combination([10**20], [program.c]), constant=-value * 10**20)
    lower, upper = searched(program)[0].evidence.stated_bounds
    assert lower <= 0 <= upper <= lower + Fraction(1, 10**30)


def test_both_bounds_come_early_and_a_run_resumes_from_any_step():
    program, value = planted("psd(4) x orthant(2)", 4, 6, "xsn")
    search, steps, bounded = Search(Evidence(program), 30), [], []
    for step in search:
        steps.append(step)
        bounded.append(None not in search.evidence.stated_bounds)
    assert steps[bounded.index(True)].digits < 5
    assert steps[0].bits == 53 < steps[-2].bits
    for step in (steps[3], steps[-2]):
        resumed, rest = searched(program, resume=json.loads(json.dumps(step.state())))
        assert_proves(resumed, value)
        assert rest[0].iteration > 4 and len(rest) < len(steps)
    x, y = steps[-2].point()
    evidence = Evidence(program)
    evidence.offer_x(x, 400)
    evidence.offer_y(y, 400)
    assert evidence.upper.value - evidence.lower.value < Fraction(1, 10**4)
