"""The exercises of chapter 8, and small problems that show what can go wrong."""

from __future__ import annotations

from dataclasses import replace
from fractions import Fraction

from algorithms.problems.examples import nt
from algorithms.problems.examples.example import Example
from algorithms.problems.program import ConicProgram, sdp

# Chapter 9 sets the problems of Exercises 8.1, 8.2 and 8.4 again.
_PRINTED_8_1, _PRINTED_8_4 = nt.EXAMPLES["nt-exercise-9.1"].build, nt.EXAMPLES["nt-exercise-9.3"].build
_E11, _X12 = [[1, 0], [0, 0]], [[0, "1/2"], ["1/2", 0]]
_NO_READING = "barrier-exercise-8.4-symmetrised has dependent Ai, an infeasible primal and no dual interior."


def _exercise_8_1() -> ConicProgram:
    """The text gives no point. This one has δ_p² = 1/8, and y = y(X,μ)."""
    A, X = [[[1, 0], [0, 1]], [[0, "1/2"], ["1/2", 1]]], [["1/4", "1/4"], ["1/4", "3/4"]]
    return sdp([[0, 1], [1, 0]], A, [1, 1], X=X, y=["-13/2", 5], mu=1)


def _exercise_8_2() -> ConicProgram:
    return nt.EXAMPLES["nt-exercise-9.2"].problem()


def _exercise_8_4() -> ConicProgram:
    C = [[1, 1], [1, 0]]
    return sdp(C, [[[1, "1/2"], ["1/2", 0]], _E11, C], [1, 2, 1])


def _duality_gap() -> ConicProgram:
    """min x₃₃ with x₁₁ = 0 and 2x₁₂ + x₃₃ = 1. The primal value is 1 and the dual value is 0."""
    A = [[[1, 0, 0], [0, 0, 0], [0, 0, 0]], [[0, 1, 0], [1, 0, 0], [0, 0, 1]]]
    return sdp([[0, 0, 0], [0, 0, 0], [0, 0, 1]], A, [0, 1])


def _overshoot() -> ConicProgram:
    """min tr X with x₁₁ = 1. From this pair the first full step of Algorithm 8.17 gives s₁₁ = −1."""

    def diagonal(first: int, rest: Fraction | int) -> list[list[Fraction | int]]:
        return [[(rest if i else first) * (i == j) for j in range(4)] for i in range(4)]

    return sdp(diagonal(1, 1), [diagonal(1, 0)], [1], X=diagonal(1, Fraction(1, 3)), y=[0])


EXAMPLES = {
    "barrier-exercise-8.1": Example(
        "Exercise 8.1", _PRINTED_8_1, "barrier-exercise-8.1-symmetrised takes the symmetric part of A2."
    ),
    "barrier-exercise-8.1-symmetrised": Example("Exercise 8.1 with the symmetric part of A2", _exercise_8_1),
    "barrier-exercise-8.2": Example("Exercise 8.2", lambda: replace(_exercise_8_2(), start=None)),
    "barrier-exercise-8.3": Example("Exercise 8.3: Exercise 8.2 with an interior point", _exercise_8_2),
    "barrier-exercise-8.4": Example("Exercise 8.4", _PRINTED_8_4, _NO_READING),
    "barrier-exercise-8.4-symmetrised": Example("Exercise 8.4 with the symmetric part of A1", _exercise_8_4),
    "barrier-exercise-8.5": Example(
        "Exercise 8.5: Exercise 8.1 with the symmetric part of A2", _exercise_8_1
    ),
    "barrier-exercise-8.6": Example("Exercise 8.6", _PRINTED_8_4, _NO_READING),
    "barrier-infeasible": Example("min x with x = -1: an improving ray", lambda: sdp([[1]], [[[1]]], [-1])),
    "barrier-unattained": Example("min x11 with x12 = 1: no optimal X", lambda: sdp(_E11, [_X12], [1])),
    "barrier-duality-gap": Example("An optimal pair with a gap of 1", _duality_gap),
    "barrier-infeasible-dual": Example(
        "min 2*x12 with x11 = 0: an optimal X, but no feasible S", lambda: sdp([[0, 1], [1, 0]], [_E11], [0])
    ),
    "barrier-overshoot": Example("A start from which Algorithm 8.17 leaves the cone", _overshoot),
}
