"""Solve conic programs with proved bounds. Only `certificate` is trusted; the rest is a search."""

from __future__ import annotations

import time
from collections.abc import Callable

from algorithms.cones import require_symmetric
from algorithms.errors import InputError
from algorithms.problems import ConicProgram
from algorithms.solver.evidence import Evidence
from algorithms.solver.result import Result, result_of
from algorithms.solver.search import Progress, Search

__all__ = ["Progress", "Result", "solve"]

MAX_DIGITS = 10_000


def solve(
    problem: ConicProgram, digits: int = 30, *, on_step: Callable[[Progress], None] | None = None
) -> Result:
    """`optimal` means proved bounds with upper − lower ≤ 10^−digits · max(1, |objective|)."""
    if not isinstance(problem, ConicProgram):
        raise InputError(f"solve needs a conic program, not {type(problem).__name__}")
    require_symmetric(problem.cone, "solve")
    if not isinstance(digits, int) or not 1 <= digits <= MAX_DIGITS:
        raise InputError(f"digits must be a whole number from 1 to {MAX_DIGITS}, not {digits!r}")
    started = time.perf_counter()
    search = Search(Evidence(problem), digits)
    for progress in search:
        if on_step is not None:
            on_step(progress)
    return result_of(search.evidence, digits, time.perf_counter() - started, search.reason)
