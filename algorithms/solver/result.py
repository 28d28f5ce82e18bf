"""From what is proved to an answer: the status, and bounds rounded outward to decimals."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from typing import Any

from algorithms.arithmetic import rational, to_decimal, to_text
from algorithms.problems.program import ConicProgram
from algorithms.solver.documents import Document
from algorithms.solver.evidence import Evidence
from algorithms.solver.proof import EXTRA_DIGITS, Chain, Estimate, Proved, Status, proved_by
from algorithms.solver.recheck import conic_certificate, shown
from algorithms.solver.solution import Solution, conic_solution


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
    exact: Fraction | None
    """The value itself, where the proved bounds meet."""
    seconds: float
    reason: str | None
    certificate: Callable[[], Document] = field(repr=False)
    """A document for JSON, which `centralpath recheck` takes."""
    _find_solution: Callable[[], Solution] = field(repr=False)

    @cached_property
    def _solution(self) -> Solution:
        return self._find_solution()

    @property
    def certified(self) -> bool:
        return self.status not in ("approximate", "unknown")

    @property
    def X(self) -> Any:
        return self._solution.X

    @property
    def y(self) -> Any:
        return self._solution.y

    @property
    def S(self) -> Any:
        return self._solution.S

    @property
    def variables(self) -> dict[str, Any]:
        """The user's own variables by name, as mpmath numbers."""
        return self._solution.variables

    def summary(self) -> Document:
        return {
            "format": 1,
            "status": self.status,
            **{name: shown(getattr(self, name)) for name in ("objective", "lower", "upper")},
            "exact": None if self.exact is None else to_text(self.exact),
            "seconds": round(self.seconds, 3),
            "digits": self.digits,
            "reason": self.reason,
        }

    def to_json(self) -> Document:
        digits = self._solution.digits
        return self.summary() | {
            "variables": {
                name: to_decimal(rational(value), digits) for name, value in self.variables.items()
            },
            "X": _written(self.X, digits),
            "y": None if self.y is None else [value for [value] in _written(self.y, digits)],
            "S": _written(self.S, digits),
        }


def status_of(evidence: Evidence, digits: int) -> Status:
    """What the evidence says of its own program. An engine may stop once this is not `unknown`."""
    return Chain((), evidence).proved().status(digits)


def result_of(
    program: ConicProgram,
    chains: Sequence[Chain],
    digits: int,
    seconds: float,
    reason: str | None,
    estimate: Estimate | None = None,
) -> Result:
    proved = proved_by(chains)
    status = proved.status(digits)
    lower, middle, upper = (None,) * 3 if status.endswith("infeasible") else proved.decimals(digits)
    objective = middle if status == "optimal" else None
    if status != "unknown":
        estimate, reason = None, _cause(status, proved, chains)
    elif estimate is not None:
        status, objective = "approximate", Decimal(to_decimal(estimate.value, digits + EXTRA_DIGITS))
    return Result(
        status,
        digits,
        objective,
        lower,
        upper,
        proved.lower if status == "optimal" and proved.lower == proved.upper else None,
        seconds,
        reason,
        lambda: conic_certificate(program, chains, digits),
        lambda: conic_solution(program, chains, estimate, status, digits),
    )


def _cause(status: Status, proved: Proved, chains: Sequence[Chain]) -> str | None:
    if status == "optimal":
        return None
    direct = proved_by(chain for chain in chains if not any(step.side for step in chain.steps))
    means = "a checked ray" + ("" if direct.status(1) == status else ", after exact facial reduction,")
    if status == "primal_infeasible":
        return f"{means} proves that the problem has no feasible point"
    if proved.unbounded:
        return f"{means} proves the dual infeasible, and the problem is unbounded"
    return f"{means} proves the dual infeasible; whether the problem is unbounded is not settled"


def _written(value: Any, digits: int) -> Any:
    if value is None:
        return None
    if isinstance(value, tuple):
        return [_written(part, digits) for part in value]
    return [[to_decimal(rational(x), digits) for x in row] for row in value.tolist()]
