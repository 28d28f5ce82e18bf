"""The examples and exercises of the texts, by name. An ill-posed one raises InputError with its reason."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from random import Random
from typing import Any

from algorithms.cones import parse_cone
from algorithms.errors import InputError
from algorithms.problems.hlcp_families import family_a, family_b, family_c, family_d, family_w
from algorithms.problems.program import ConicProgram, sdp


@dataclass(frozen=True)
class Example:
    title: str
    build: Callable[[], Any]
    remark: str = ""
    """What to add to the reason, if the problem as printed is refused."""

    def problem(self) -> Any:
        try:
            return self.build()
        except InputError as reason:
            raise InputError(f"{self.title} is ill-posed: {reason}. {self.remark}") from None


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


_MIXED = parse_cone("orthant(2) x lorentz(3) x psd(2)")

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
    # With this seed the problem is not monotone, and x* and s* both have rank one in every factor.
    "hlcp-d": Example(f"Family D on {_MIXED}, κ = 1", lambda: family_d(_MIXED, 1, Random(21))),
    "hlcp-w": Example("Instance W: x = s on the half-line, κ = 0", family_w),
    "hlcp-a": Example("Family A on orthant(2), κ = 1/2", lambda: family_a("1/2")),
    "hlcp-b": Example("Family B on orthant(2), κ = 2", lambda: family_b(6, Random(0))),
    "hlcp-c": Example(f"Family C on {_MIXED}, κ = 1/2", lambda: family_c(_MIXED, "1/2", Random(0))),
}
