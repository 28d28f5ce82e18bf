from dataclasses import replace
from fractions import Fraction

import pytest

from algorithms.cones import PSD, Orthant, SymmetricProduct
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
