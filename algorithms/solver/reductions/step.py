"""What the reductions have in common."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Sequence
from fractions import Fraction
from typing import Literal

from algorithms.cones import Cone, Orthant, product_of
from algorithms.problems.program import ConicProgram, Sparse

Side = Literal["x", "y"]
"""The side of min ⟨c,x⟩, or that of max bᵀy, whichever of them the user stated."""
OPPOSITE: dict[Side, Side] = {"x": "y", "y": "x"}

ZERO, ONE = Fraction(0), Fraction(1)


class Rejected(Exception):
    """A step or a point does not prove what it is said to. The message is the cause."""


class Step(ABC):
    """From `program` to `reduced`. Corresponding points have the same stated objective."""

    program: ConicProgram
    reduced: ConicProgram
    side: Side | None = None
    """The side that is confined to a face, which relaxes the other. None if both keep their points."""

    @abstractmethod
    def lift(self, side: Side, point: Sparse, *, ray: bool = False) -> Sparse | None:
        """The point of `program` behind one of `reduced`, if there is one. No bound rests on this."""

    @abstractmethod
    def lower(self, side: Side, point: Sparse) -> Sparse:
        """The point of `reduced` that stands for one of `program`, which need not be quite feasible."""


def rebuilt(
    program: ConicProgram,
    factors: Sequence[Cone],
    c: Sparse,
    a: Sequence[Sparse],
    b: Sequence[Fraction],
    offset: Fraction = ZERO,
) -> ConicProgram:
    """New data, with `offset` added to ⟨c,x⟩ and to bᵀy.

    A program left without a variable or an equation gets one more of each, t = 1 with t ≥ 0, at no cost.
    """
    if not factors or not a:
        factors, a, b = [*factors, Orthant(1)], [*a, {sum(f.dim for f in factors): ONE}], [*b, ONE]
    return ConicProgram(
        product_of(factors),
        c,
        tuple(a),
        tuple(b),
        stated_as_dual=program.stated_as_dual,
        maximise=program.maximise,
        constant=program.stated_value(offset),
    )
