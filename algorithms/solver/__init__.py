"""Solve conic programs and LCPs with proved bounds.

The searches are imported only when they are called, so that a recheck loads none of them.
"""

from __future__ import annotations

import os
from collections.abc import Callable
from pathlib import Path
from typing import Any

from algorithms.errors import InputError
from algorithms.problems import HLCP, ConicProgram, conic, hlcp, sdp
from algorithms.solver.proof import require_digits
from algorithms.solver.result import Result

__all__ = ["Result", "certify", "conic", "hlcp", "sdp", "solve"]

Problem = ConicProgram | HLCP | str | os.PathLike[str]


def solve(
    problem: Problem,
    digits: int = 30,
    *,
    time_limit: float | None = None,
    checkpoint: str | os.PathLike[str] | None = None,
    on_step: Callable[[Any], None] | None = None,
) -> Result:
    """`optimal` means proved bounds with upper − lower ≤ 10^−digits · max(1, |objective|).

    The problem comes from `sdp`, `conic` or `hlcp`, or is the path of a file. After `time_limit` seconds, or
    Ctrl-C, the result has the bounds proved so far. A run goes on from its `checkpoint`, if that file exists.
    """
    from algorithms.solver.driver import Options, solve_conic

    require_digits(digits)
    if time_limit is not None and not (isinstance(time_limit, int | float) and time_limit > 0):
        raise InputError(f"the time limit must be a positive number of seconds, not {time_limit!r}")
    options = Options(digits, time_limit, None if checkpoint is None else Path(checkpoint), on_step)
    problem = _read(problem)
    if isinstance(problem, HLCP):
        from algorithms.solver.lcp.search import solve_lcp

        return solve_lcp(problem, options)
    return solve_conic(problem, options)


def certify(problem: Problem, point: Any, digits: int = 30) -> Result:
    """Proved bounds from another solver's approximate answer. They are about as close as the answer is good.

    `point` is a dict with "X", "y" or both, shaped as in a `Result`. The stated side alone may also be given
    bare, or as a dict of the user's variables. The status is `optimal` only if the bounds agree to `digits`.
    """
    from algorithms.solver.certifying import certify_conic

    problem = _read(problem)
    if not isinstance(problem, ConicProgram):
        raise InputError("certify needs a conic program, not an LCP")
    return certify_conic(problem, point, require_digits(digits))


def _read(problem: Problem) -> ConicProgram | HLCP:
    if isinstance(problem, str | os.PathLike):
        from algorithms.formats import read_problem

        return read_problem(problem)
    if not isinstance(problem, ConicProgram | HLCP):
        raise InputError(
            f"the problem should be a conic program, an LCP or a path, not {type(problem).__name__}"
        )
    return problem
