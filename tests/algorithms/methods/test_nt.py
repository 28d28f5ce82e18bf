from dataclasses import replace
from fractions import Fraction
from itertools import islice
from random import Random

import mpmath
import numpy as np
import pytest

from algorithms.arithmetic import Balls, Flint, rational
from algorithms.errors import Breakdown, InputError
from algorithms.methods import LongStep, PredictorCorrector, ShortStep
from algorithms.methods.nt.path import delta_squared
from algorithms.problems import sdp
from algorithms.problems.examples import EXAMPLES
from algorithms.problems.random_sdp import random_constraints, random_positive

METHODS = [ShortStep, LongStep, PredictorCorrector]
I2 = [[1, 0], [0, 1]]


def least_eigenvalue_problem():
    """min tr(CX) with tr X = 1 is λ_min(C) = (3 − √5)/2."""
    return sdp([[1, 1], [1, 2]], [I2], [1])


def dense_problem():
    rng = Random(5)
    A, X = random_constraints(rng, 3, 3), np.array(random_positive(rng, 3, 3))
    return sdp(random_positive(rng, 3, 3), A, [(np.array(Ai) * X).sum() for Ai in A])


def duality_gap_problem():
    """min x₃₃ with x₁₁ = 0 and 2x₁₂ + x₃₃ = 1 has the value 1, and its dual has 0."""
    return sdp(np.diag([0, 0, 1]), [np.diag([1, 0, 0]), [[0, 1, 0], [1, 0, 0], [0, 0, 1]]], [0, 1])


def numbers(method, step):
    point = step.after.point
    return [
        *method.cone.coordinates(point.x),
        *point.y.entries(),
        *method.cone.coordinates(point.s),
        step.after.mu,
    ]


@pytest.mark.parametrize("method", METHODS)
def test_reaches_the_optimum_to_30_digits_through_the_embedding(method):
    outcome = method(least_eigenvalue_problem(), digits=32, arithmetic="flint").run()
    with mpmath.workdps(60):
        assert abs(outcome["objective"] - (3 - mpmath.sqrt(5)) / 2) < 1e-30
    assert isinstance(outcome["X"], mpmath.matrix) and outcome["infeasibility"] < 1e-30


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("problem", [dense_problem, EXAMPLES["nt-example-9.16"].problem])
def test_same_iterates_in_mpmath_and_flint(method, problem):
    """The working precision is 54 digits, and the conditioning takes up to 2·8 of them."""
    ours, theirs = (method(problem(), digits=8, arithmetic=name) for name in ("mpmath", "flint"))
    for a, b in zip(ours, theirs, strict=True):
        pairs = zip(numbers(ours, a), numbers(theirs, b), strict=True)
        error = max(abs(ours.ar.rational(x) - theirs.ar.rational(y)) for x, y in pairs)
        assert error < ours.ar.rational(ours.condition(a.before)) * Fraction(1, 10**50)


@pytest.mark.parametrize("method", METHODS)
def test_a_run_in_balls_encloses_the_true_iterates(method):
    balls, fine = (method(dense_problem(), arithmetic=ar) for ar in (Balls(300), Flint(900)))
    for a, b in islice(zip(balls, fine, strict=False), 4):
        for ball, value in zip(numbers(balls, a), numbers(fine, b), strict=True):
            assert (
                ball.arb.overlaps(balls.ar.within(value, Fraction(1, 2**800)).arb) and ball.arb.rad() < 1e-30
            )


@pytest.mark.parametrize("method", METHODS)
def test_float64(method):
    assert (
        abs(method(least_eigenvalue_problem(), arithmetic="float64").run()["objective"] - 0.381966011) < 1e-7
    )


def test_the_direction_worked_by_hand():
    """With A₁ = diag(1,2) and X = S = I, ΔX = (μ−1)diag(2/5, −1/5) and ΔS = (μ−1)diag(3/5, 6/5)."""
    problem = sdp(I2, [[[1, 0], [0, 2]]], [3], X=I2, y=[0], mu=2)
    direction = next(iter(ShortStep(problem))).direction
    found = [rational(x) for x in (*direction.x.entries(), *direction.s.entries())]
    assert [x.limit_denominator(10**9) * 5 for x in found] == [2, 0, 0, -1, 3, 0, 0, 6]


def test_exercise_9_2_has_the_stated_proximities():
    method = ShortStep(EXAMPLES["nt-exercise-9.2"].problem())
    step = next(iter(method))
    assert abs(delta_squared(method.cone, step.before.point, 1) - 0.375) < 1e-30
    assert abs(delta_squared(method.cone, step.after.point, 1) ** 0.5 - 0.0868) < 1e-4


def test_the_count_is_known_beforehand():
    method = ShortStep(least_eigenvalue_problem(), arithmetic="float64")
    assert method.expected_steps() == len(list(method))


@pytest.mark.parametrize(
    "problem, suggests",
    [
        (sdp(I2, [I2], [-1]), "an infeasible primal"),
        (replace(sdp(I2, [I2], [-1]), stated_as_dual=True), "an infeasible dual"),
        (sdp([[-1, 0], [0, 0]], [[[0, 0], [0, 1]]], [1]), "an infeasible dual"),
        (duality_gap_problem(), "neither"),
    ],
)
def test_outcomes_without_a_solution(problem, suggests):
    assert (
        LongStep(problem, digits=12, arithmetic="flint", theta="9/10").run()["suggests"].startswith(suggests)
    )


def test_too_large_a_theta_is_a_breakdown():
    with pytest.raises(Breakdown, match="pass 2: the step left the cone"):
        ShortStep(dense_problem(), theta="999/1000").run()


@pytest.mark.parametrize(
    "build, cause",
    [
        (EXAMPLES["nt-exercise-9.1"].problem, "A2 is not symmetric.*symmetrised"),
        (EXAMPLES["nt-exercise-9.3"].problem, "A1 is not symmetric.*dependent"),
        (lambda: ShortStep(sdp(I2, [I2, I2], [1, 1])), "A2 is a combination"),
        (lambda: ShortStep(sdp(I2, [I2], [2], X=I2, y=[0], mu=9)), "needs delta <= tau"),
        (lambda: ShortStep(sdp(I2, [I2], [2], X=I2, y=[2], mu=1)), "positive definite"),
        (lambda: ShortStep(replace(sdp(I2, [I2], [2], X=I2, y=[0]), a=(), b=())), "has no equation"),
        (lambda: sdp(I2, [I2], [3], X=I2, y=[0]), "not feasible"),
        (lambda: sdp(I2, [[[1]]], [1]), "A1 is 1×1"),
        (lambda: ShortStep(dense_problem(), theta=1), "theta must be strictly between"),
        (lambda: ShortStep(dense_problem(), sigma=1), "no parameter 'sigma'"),
    ],
)
def test_refusals_name_their_cause(build, cause):
    with pytest.raises(InputError, match=cause):
        build()
