"""What checked steps and checked points prove about the problem as it was stated. This is trusted.

Say that the stated side is minimised. A face of that side keeps its value, and a face of the other side
relaxes it. So a lower bound holds after any steps, and so does a ray against either side. An upper bound needs
more once the other side has been reduced: see `Chain.keeps_value`.
"""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, replace
from decimal import ROUND_CEILING, ROUND_FLOOR, ROUND_HALF_EVEN, Decimal
from fractions import Fraction
from typing import Literal, NamedTuple

from algorithms.arithmetic import rational, to_decimal
from algorithms.errors import InputError
from algorithms.problems.program import ConicProgram, Sparse, combination
from algorithms.solver import certificate
from algorithms.solver.evidence import Bound, Evidence
from algorithms.solver.reductions import Side, Step
from algorithms.solver.reductions.blocks import bit_size
from algorithms.solver.reductions.layout import centre

MAX_DIGITS = 10_000
EXTRA_DIGITS = 3  # shown beyond those asked for, so that rounding outward takes little of the width

Status = Literal["optimal", "approximate", "primal_infeasible", "dual_infeasible", "unknown"]


def require_digits(digits: object) -> int:
    if not isinstance(digits, int) or not 1 <= digits <= MAX_DIGITS:
        raise InputError(f"digits must be a whole number from 1 to {MAX_DIGITS}, not {digits!r}")
    return digits


def sides(program: ConicProgram) -> tuple[Side, Side]:
    """The stated side, and the other."""
    return ("y", "x") if program.stated_as_dual else ("x", "y")


def bits_for(point: Sparse) -> int:
    """A precision at which to check a point."""
    return 192 + bit_size(point.values())


def value_at(program: ConicProgram, side: Side, point: Sparse, bits: int) -> Fraction | None:
    """The bound that a point proves, if it is feasible."""
    if side == "x":
        return certificate.upper_bound(program, point, bits)
    return certificate.lower_bound(program, [point.get(i, Fraction(0)) for i in range(program.m)], bits)


class Interior(NamedTuple):
    """A point that stays feasible when `margin` times the cone's centre is taken from x, or from the slack."""

    point: Sparse
    margin: Fraction

    def holds(self, program: ConicProgram, side: Side, bits: int) -> bool:
        if self.margin <= 0:
            return False
        if side == "y":
            c = combination([1, -self.margin], [program.c, centre(program.cone.dual())])
            return value_at(replace(program, c=c), side, self.point, bits) is not None
        e = centre(program.cone)
        b = tuple(
            value - self.margin * shift for value, shift in zip(program.b, program.apply(e), strict=True)
        )
        x = combination([1, -self.margin], [self.point, e])
        return value_at(replace(program, b=b), side, x, bits) is not None


@dataclass(frozen=True)
class Proved:
    """About the user's problem, in its own sense and sign."""

    lower: Fraction | None = None
    upper: Fraction | None = None
    feasible: bool = False
    infeasible: bool = False
    dual_infeasible: bool = False
    unbounded: bool = False

    def decimals(self, digits: int) -> tuple[Decimal | None, ...]:
        """The lower bound, the midpoint and the upper bound, with the bounds rounded outward."""
        lower, upper = self.lower, self.upper
        middle = None if lower is None or upper is None else (lower + upper) / 2
        return tuple(
            None if value is None else Decimal(to_decimal(value, digits + EXTRA_DIGITS, rounding))
            for value, rounding in ((lower, ROUND_FLOOR), (middle, ROUND_HALF_EVEN), (upper, ROUND_CEILING))
        )

    def status(self, digits: int) -> Status:
        """The width is judged on the decimals that the user sees."""
        if self.infeasible:
            return "primal_infeasible"
        lower, middle, upper = self.decimals(digits)
        if lower is not None and middle is not None and upper is not None:
            width = rational(upper) - rational(lower)
            if 0 <= width * 10**digits <= max(1, abs(rational(middle))):
                return "optimal"
        return "dual_infeasible" if self.dual_infeasible else "unknown"


@dataclass
class Chain:
    """Steps from the user's program, and what has been checked about the program that they end in."""

    steps: tuple[Step, ...]
    evidence: Evidence
    interior: Interior | None = None
    """Of the stated side. It enters through `offer_interior` alone."""

    @property
    def program(self) -> ConicProgram:
        return self.evidence.program

    def then(self, step: Step) -> Chain:
        return Chain((*self.steps, step), Evidence(step.reduced))

    def bound(self, side: Side) -> Bound | None:
        return self.evidence.upper if side == "x" else self.evidence.lower

    def ray(self, side: Side) -> Sparse | None:
        """A ray of this side, which proves the other infeasible."""
        return self.evidence.x_ray if side == "x" else self.evidence.y_ray

    def offer_interior(self, interior: Interior, bits: int) -> None:
        if self.interior is None and interior.holds(self.program, sides(self.program)[0], bits):
            self.interior = interior

    @property
    def relaxed(self) -> bool:
        """Whether a face of the other side has relaxed the stated one."""
        return any(step.side == sides(self.program)[1] for step in self.steps)

    @property
    def keeps_value(self) -> bool:
        """Whether the stated side has the same value at both ends, and is feasible at both or at neither.

        An interior point at the end lifts back through faces of the other side, but not through its own.
        """
        stated = [step.side == sides(self.program)[0] for step in self.steps if step.side]
        return not self.relaxed or (self.interior is not None and stated == sorted(stated, reverse=True))

    def proved(self) -> Proved:
        program, (stated, other) = self.program, sides(self.program)
        reached, limit = (
            None if bound is None else program.stated_value(bound.value)
            for bound in (self.bound(stated) if self.keeps_value else None, self.bound(other))
        )
        lower, upper = (reached, limit) if program.maximise else (limit, reached)
        feasible = reached is not None or (self.keeps_value and self.interior is not None)
        improves, infeasible = self.ray(stated) is not None, self.ray(other) is not None
        return Proved(lower, upper, feasible, infeasible, improves, feasible and improves)


class Estimate(NamedTuple):
    """A value that is not proved, with the x and y of the chain's program that suggest it."""

    chain: Chain
    value: Fraction
    x: Sparse
    y: Sparse


def proved_by(chains: Iterable[Chain]) -> Proved:
    parts = [chain.proved() for chain in chains]
    return Proved(
        max((part.lower for part in parts if part.lower is not None), default=None),
        min((part.upper for part in parts if part.upper is not None), default=None),
        any(part.feasible for part in parts),
        any(part.infeasible for part in parts),
        any(part.dual_infeasible for part in parts),
        any(part.unbounded for part in parts),
    )


def needed(chains: Iterable[Chain]) -> list[Chain]:
    """Few of the chains that prove as much, and the shorter ones where there is a choice."""
    kept = sorted(chains, key=lambda chain: len(chain.steps))
    whole = proved_by(kept)
    for chain in kept[::-1]:
        rest = [other for other in kept if other is not chain]
        if proved_by(rest) == whole:
            kept = rest
    return kept
