import random
from dataclasses import replace
from fractions import Fraction

import pytest

from algorithms.cones import PSD, Orthant, SymmetricProduct, parse_cone
from algorithms.problems import ConicProgram, sdp
from algorithms.solver.certificate import (
    lower_bound,
    proves_dual_infeasible,
    proves_primal_infeasible,
    upper_bound,
)
from algorithms.solver.evidence import Bound, Evidence
from algorithms.solver.result import status_of

TINY = Fraction(1, 10**80)
IDENTITY = [[1, 0], [0, 1]]
# The least eigenvalue of C is 1, at X = [[1, −1], [−1, 1]]/2.
EIGENVALUE = sdp([[2, 1], [1, 2]], [IDENTITY], [1])


def point(*coordinates):
    return {k: Fraction(value) for k, value in enumerate(coordinates)}


@pytest.mark.parametrize("bits", [20, 64, 500])
def test_the_boundary_is_accepted_and_nothing_beyond_it(bits):
    assert lower_bound(EIGENVALUE, [Fraction(1)], bits) == 1
    assert lower_bound(EIGENVALUE, [1 + TINY], bits) is None
    half = Fraction(1, 2)
    assert upper_bound(EIGENVALUE, point(half, -half, half), bits) == 1
    assert upper_bound(EIGENVALUE, point(half, -half - TINY, half), bits) is None


def test_a_point_off_the_equations_is_judged_by_its_projection():
    assert 2 <= upper_bound(EIGENVALUE, point("1/3", 0, "1/3"), 300) < 2 + TINY
    assert upper_bound(EIGENVALUE, point(1, -1, 2), 300) is None
    assert upper_bound(EIGENVALUE, point("1/2", "-1/2", Fraction(1, 2) + TINY), 64) is None


def test_dependent_equations_must_agree_exactly():
    x = point("1/3", 0, "1/3")
    assert upper_bound(sdp(IDENTITY, [IDENTITY, IDENTITY], [1, 1]), x, 64) >= 1
    assert upper_bound(sdp(IDENTITY, [IDENTITY, IDENTITY], [1, 1 + TINY]), x, 64) is None


def test_every_block_is_checked():
    cone = SymmetricProduct((PSD(2), Orthant(2)))
    program = ConicProgram(cone, point(1, 0, 1, 1, 0), (point(0, 0, 0, 0, 1),), (Fraction(1),))
    assert lower_bound(program, [Fraction(0)], 64) == 0
    assert lower_bound(program, [TINY], 64) is None
    assert upper_bound(program, point(1, 0, 1, 0, 1), 64) == 2
    assert upper_bound(program, point(1, 0, 1, -TINY, 1), 64) is None


def test_a_ray_against_the_primal():
    negative_trace = replace(EIGENVALUE, b=(-TINY,))
    assert proves_primal_infeasible(negative_trace, [Fraction(-1)], 64)
    assert not proves_primal_infeasible(negative_trace, [Fraction(0)], 64)
    assert not proves_primal_infeasible(EIGENVALUE, [Fraction(1)], 64)
    assert not proves_primal_infeasible(EIGENVALUE, [Fraction(-1)], 64)


def test_a_ray_against_the_dual():
    unbounded = sdp([[-1, 0], [0, 0]], [[[0, 1], [1, 0]]], [1])
    assert proves_dual_infeasible(unbounded, point(1, "1/100", 1), 64)
    assert not proves_dual_infeasible(unbounded, point(0, 0, 1), 64)
    assert not proves_dual_infeasible(unbounded, point(1, 0, -TINY), 64)
    assert not proves_dual_infeasible(sdp([[-1, 0], [0, 0]], [IDENTITY], [1]), point(1, 0, TINY), 64)


def test_the_width_is_judged_after_rounding_outward():
    def status(lower, upper):
        return status_of(Evidence(EIGENVALUE, upper=Bound(upper, {}), lower=Bound(lower, {})), digits=5)

    third, width = Fraction(1, 3), Fraction(1, 10**5)
    assert status(third, third + width / 2) == "optimal"
    assert status(third, third + width) == "unknown"


def gram_plus(n, rank, shift, grading=1):
    """D(VVᵀ + shift·I)D, where V has `rank` columns and D = diag(gradingⁱ)."""
    rng = random.Random(n)
    V = [[Fraction(rng.randint(-9, 9), 7) for _ in range(rank)] for _ in range(n)]
    entries = (
        (sum(a * b for a, b in zip(V[i], V[j], strict=True)) + shift * (i == j)) * grading ** (i + j)
        for i, j in PSD(n).positions
    )
    return point(*entries)


def is_member(cone, s, bits):
    return lower_bound(ConicProgram(cone, s, (), ()), [], bits) is not None


@pytest.mark.parametrize("grading", [1, Fraction(1, 10**30)])
@pytest.mark.parametrize(("n", "rank"), [(3, 1), (15, 4), (15, 14)])
def test_a_matrix_is_refused_however_little_it_lies_outside(n, rank, grading):
    for bits in (30, 200, 400):
        assert is_member(PSD(n), gram_plus(n, rank, TINY, grading), bits)
        assert not is_member(PSD(n), gram_plus(n, rank, -TINY, grading), bits)
    assert is_member(PSD(n), gram_plus(n, rank, 0, grading), 100)


def test_a_wrong_factor_proves_nothing(monkeypatch):
    monkeypatch.setattr("algorithms.arithmetic.arb_definite._factor", lambda A: A)
    assert not is_member(PSD(2), point(1, 2, 1), 64)


def test_a_zero_on_the_diagonal_needs_a_zero_row():
    assert is_member(PSD(3), point(1, 0, 0, 1, 0, 2), 64)
    assert not is_member(PSD(3), point(1, TINY, 0, 1, 0, 2), 64)


@pytest.mark.parametrize(
    ("cone", "inside", "outside"),
    [
        ("lorentz(3)", (5, 3, 4), (5, 3, 4 + TINY)),
        ("lorentz(2)", (1, 0), (-1, 0)),
        ("complex(2)", (5 + TINY, 3, 4, 5), (5 - TINY, 3, 4, 5)),
        ("free(1) x orthant(1)", (0, 1), (TINY, 1)),
    ],
)
def test_the_slack_is_judged_in_the_dual_cone(cone, inside, outside):
    assert is_member(parse_cone(cone), point(*inside), 400)
    assert not is_member(parse_cone(cone), point(*outside), 400)


def test_a_cone_that_is_not_symmetric_differs_from_its_dual():
    cone, x, s = parse_cone("exp"), point(0, 2, 1), point(-1, 1, "-1/2")
    program = ConicProgram(cone, {}, (), ())
    assert upper_bound(program, x, 64) == 0 and upper_bound(program, s, 64) is None
    assert is_member(cone, s, 64) and not is_member(cone, x, 64)


def test_the_correction_counts_in_the_bound_and_in_the_cone():
    """A chain xᵢ + xᵢ₊₁ = 2, whose shortest solution is all ones."""
    n = 30
    rows = tuple({i: Fraction(1), i + 1: Fraction(1)} for i in range(n - 1))
    program = ConicProgram(Orthant(n), {0: Fraction(1)}, rows, (Fraction(2),) * (n - 1))
    assert 1 <= upper_bound(program, {}, 200) < 1 + Fraction(1, 10**50)
    assert upper_bound(program, {0: n + TINY}, 400) is None
    assert upper_bound(program, {0: n - TINY}, 400) is not None


def test_a_large_sparse_program_is_corrected_exactly():
    n = 600
    rows = tuple({i: Fraction(1), i + 1: Fraction(1)} for i in range(n - 1))
    evidence = Evidence(ConicProgram(Orthant(n), {0: Fraction(1)}, rows, (Fraction(2),) * (n - 1)))
    evidence.offer_x({k: 1 + k * TINY for k in range(n)}, 64)
    assert evidence.program.apply(evidence.upper.point) == evidence.program.b
    assert abs(evidence.upper.value - 1) < n * TINY
