"""From evidence to an answer: the status, and bounds rounded outward to decimals."""

from __future__ import annotations

import math
from dataclasses import dataclass, field, replace
from decimal import ROUND_CEILING, ROUND_FLOOR, ROUND_HALF_EVEN, Decimal
from typing import Any, Literal

from algorithms.arithmetic import Flint, rational, to_decimal
from algorithms.cones import Blocks, Element
from algorithms.problems.linear_map import dense
from algorithms.solver.evidence import Evidence

EXTRA_DIGITS = 3  # shown beyond those asked for, so that rounding outward takes little of the width

Status = Literal["optimal", "primal_infeasible", "dual_infeasible", "unknown"]


@dataclass(frozen=True)
class Result:
    """`lower` ≤ value ≤ `upper` is proved for the problem as it was stated. Decimals compare exactly.

    X, y and S are the proved points or the ray, rounded, as mpmath matrices, or None where there is none.
    On a product of cones X and S are tuples, with a matrix for each block.
    """

    status: Status
    digits: int
    objective: Decimal | None
    lower: Decimal | None
    upper: Decimal | None
    seconds: float
    reason: str | None
    X: Any = field(repr=False)
    y: Any = field(repr=False)
    S: Any = field(repr=False)

    def to_json(self) -> dict[str, Any]:
        numbers = {"objective": self.objective, "lower": self.lower, "upper": self.upper}
        digits = self.digits + EXTRA_DIGITS
        return {
            "format": 1,
            "status": self.status,
            **{name: None if value is None else format(value, "g") for name, value in numbers.items()},
            "seconds": round(self.seconds, 3),
            "digits": self.digits,
            "reason": self.reason,
            "X": _written(self.X, digits),
            "y": None if self.y is None else [value for [value] in _written(self.y, digits)],
            "S": _written(self.S, digits),
        }


def status_of(evidence: Evidence, digits: int) -> Status:
    """The width is judged on the decimals that the user sees."""
    primal_infeasible, dual_infeasible = evidence.stated_infeasible
    if primal_infeasible:
        return "primal_infeasible"
    lower, middle, upper = _decimals(evidence, digits)
    if lower is not None and middle is not None and upper is not None:
        width = rational(upper) - rational(lower)
        if 0 <= width * 10**digits <= max(1, abs(rational(middle))):
            return "optimal"
    return "dual_infeasible" if dual_infeasible else "unknown"


def result_of(evidence: Evidence, digits: int, seconds: float, reason: str | None) -> Result:
    status = status_of(evidence, digits)
    lower, middle, upper = (None,) * 3 if status.endswith("infeasible") else _decimals(evidence, digits)
    feasible = evidence.stated_bounds[1] is not None
    reasons = {
        "primal_infeasible": "a checked ray proves that the problem has no feasible point",
        "dual_infeasible": "a checked ray proves the dual infeasible, so the problem is unbounded"
        + ("" if feasible else " or infeasible"),
        "unknown": reason,
    }
    objective = middle if status == "optimal" else None
    solution = _solution(evidence, status, digits)
    return Result(status, digits, objective, lower, upper, seconds, reasons.get(status), *solution)


def _decimals(evidence: Evidence, digits: int) -> tuple[Decimal | None, ...]:
    """The lower bound, the midpoint and the upper bound."""
    lower, upper = evidence.stated_bounds
    middle = None if lower is None or upper is None else (lower + upper) / 2
    return tuple(
        None if value is None else Decimal(to_decimal(value, digits + EXTRA_DIGITS, rounding))
        for value, rounding in ((lower, ROUND_FLOOR), (middle, ROUND_HALF_EVEN), (upper, ROUND_CEILING))
    )


def _solution(evidence: Evidence, status: Status, digits: int) -> tuple[Any, Any, Any]:
    program, ar = evidence.program, Flint(math.ceil(2 * (digits + EXTRA_DIGITS) * math.log2(10)))
    x, y = (bound.point if bound else None for bound in (evidence.upper, evidence.lower))
    if status.endswith("infeasible"):
        against_y = (status == "primal_infeasible") == program.stated_as_dual
        x, y = (evidence.x_ray, None) if against_y else (None, evidence.y_ray)
        program = replace(program, c={})
    X = None if x is None else _matrices(dense(program.cone, ar, x))
    if y is None:
        return X, None, None
    values = evidence.listed(y)
    return X, ar.column(values).to_mpmath(), _matrices(dense(program.cone, ar, program.slack(values)))


def _matrices(x: Element) -> Any:
    return tuple(map(_matrices, x.parts)) if isinstance(x, Blocks) else x.to_mpmath()


def _written(value: Any, digits: int) -> Any:
    if value is None:
        return None
    if isinstance(value, tuple):
        return [_written(part, digits) for part in value]
    return [[to_decimal(rational(x), digits) for x in row] for row in value.tolist()]
