"""The example and the exercises of chapter 9."""

from __future__ import annotations

from typing import Any

from algorithms.problems.examples.example import Example
from algorithms.problems.program import ConicProgram, sdp


def _example_9_16() -> ConicProgram:
    """The start is the text's point k = 10 for c = 1/32, with √(cε) rounded to 7/125."""
    A = [[[-2, 0], [0, 0]], [[0, 1], [1, -2]]]
    return sdp([[0, 0], [0, 1]], A, [-2, 0], X=[[1, "1/10"], ["1/10", "1/10"]], y=["33/640", "7/125"])


def _exercise_9_1(A2: list[list[Any]]) -> ConicProgram:
    X = [["1/4", "1/4"], ["1/4", "3/4"]]
    return sdp([[0, 1], [1, 0]], [[[1, 0], [0, 1]], A2], [1, 1], X=X, y=[-6, 4], mu="5/4")


def _exercise_9_2() -> ConicProgram:
    """The text gives no point. This one has δ² = 3/8."""
    C = [[0, 0, 0], [0, 0, 0], [0, 0, 1]]
    A = [
        [[1, 0, 0], [0, 0, 0], [0, 0, 0]],
        [[0, 0, 1], [0, 1, 0], [1, 0, 0]],
        [[0, 1, 0], [1, 0, 0], [0, 0, 1]],
    ]
    return sdp(C, A, [1, 0, 0], X=[[1, "-1/2", "-1/2"], ["-1/2", 1, 0], ["-1/2", 0, 1]], y=[-2, -1, 0], mu=1)


def _exercise_9_3() -> ConicProgram:
    C = [[1, 1], [1, 0]]
    return sdp(C, [[[1, 1], [0, 0]], [[1, 0], [0, 0]], C], [1, 2, 1])


EXAMPLES = {
    "nt-example-9.16": Example("Example 9.16", _example_9_16),
    "nt-exercise-9.1": Example(
        "Exercise 9.1",
        lambda: _exercise_9_1([[0, 0], [1, 1]]),
        "nt-exercise-9.1-symmetrised takes the symmetric part of A2.",
    ),
    "nt-exercise-9.1-symmetrised": Example(
        "Exercise 9.1 with the symmetric part of A2", lambda: _exercise_9_1([[0, "1/2"], ["1/2", 1]])
    ),
    "nt-exercise-9.2": Example("Exercise 9.2", _exercise_9_2),
    "nt-exercise-9.3": Example(
        "Exercise 9.3",
        _exercise_9_3,
        "No symmetric reading helps: the Ai are then dependent, and S has a zero on its diagonal.",
    ),
}
