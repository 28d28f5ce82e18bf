"""Rational functions of real unknowns, some of which are square roots of earlier ones.

Every quotient here comes from a division that is known to be defined. So its denominator is not 0 at
the point in question, and two equal normal forms have equal values there.
"""

from __future__ import annotations

from fractions import Fraction
from typing import Any

from flint import fmpq, fmpq_mpoly_ctx

MAX_UNKNOWNS = 96
MAX_TERMS = 5000

_RING = fmpq_mpoly_ctx.get(("x", MAX_UNKNOWNS), "lex")
_UNKNOWNS = _RING.gens()
_ONE = _RING.constant(1)


class GiveUp(Exception):
    """The prover cannot go on. That says nothing about the claim."""


class Field:
    def __init__(self) -> None:
        self.count = 0
        self.positive: set[int] = set()
        self.radicands: dict[int, Quotient] = {}

    def constant(self, value: Fraction | int) -> Quotient:
        return Quotient(self, _RING.constant(fmpq(value.numerator, value.denominator)), _ONE)

    def unknown(self, *, positive: bool = False) -> Quotient:
        if self.count == MAX_UNKNOWNS:
            raise GiveUp(f"more than {MAX_UNKNOWNS} unknowns")
        if positive:
            self.positive.add(self.count)
        self.count += 1
        return self.generator(self.count - 1)

    def generator(self, index: int) -> Quotient:
        return Quotient(self, _UNKNOWNS[index], _ONE)

    def root(self, radicand: Quotient) -> Quotient:
        """√radicand, which must be known to be defined."""
        if not radicand:
            return radicand
        for index, other in self.radicands.items():
            if not radicand - other:
                return self.generator(index)
        root = self.unknown(positive=radicand.sign() == 1)
        self.radicands[self.count - 1] = radicand
        return root

    def sign(self, polynomial: Any) -> int | None:
        """±1 if it is plain: all terms have one sign, and all unknowns are positive."""
        if not self.positive.issuperset(unknowns(polynomial)):
            return None
        signs = {1 if c > 0 else -1 for c in polynomial.coeffs()}
        return signs.pop() if len(signs) == 1 else None

    def quotient(self, top: Any, bottom: Any) -> Quotient:
        """In lowest terms, with no root squared."""
        if bottom.is_zero():
            raise GiveUp("the hypotheses divide by zero")
        if len(top) > MAX_TERMS:
            raise GiveUp("a polynomial is too large")
        if not bottom.is_one():
            common = top.gcd(bottom)
            common *= bottom.leading_coefficient() / common.leading_coefficient()
            top, bottom = top / common, bottom / common
        if self.radicands and not (top.is_constant() and bottom.is_one()):
            above, below = top.degrees(), bottom.degrees()
            for index in reversed(self.radicands):
                if above[index] > 1 or below[index] > 1:
                    return self._lowered(top, index) / self._lowered(bottom, index)
        return Quotient(self, top, bottom)

    def _lowered(self, polynomial: Any, index: int) -> Quotient:
        high, low = divmod(polynomial, _UNKNOWNS[index] ** 2)
        return self.quotient(high, _ONE) * self.radicands[index] + self.quotient(low, _ONE)


def unknowns(polynomial: Any) -> list[int]:
    return [] if polynomial.is_constant() else [i for i, degree in enumerate(polynomial.degrees()) if degree]


class Quotient:
    __slots__ = ("bottom", "field", "top")

    def __init__(self, field: Field, top: Any, bottom: Any) -> None:
        self.field, self.top, self.bottom = field, top, bottom

    def __add__(self, other: Quotient) -> Quotient:
        if self.bottom == other.bottom:
            return self.field.quotient(self.top + other.top, self.bottom)
        return self.field.quotient(
            self.top * other.bottom + other.top * self.bottom, self.bottom * other.bottom
        )

    def __neg__(self) -> Quotient:
        return Quotient(self.field, -self.top, self.bottom)

    def __sub__(self, other: Quotient) -> Quotient:
        return self + -other

    def __mul__(self, other: Quotient) -> Quotient:
        for number, x in ((self, other), (other, self)):
            if number and number.top.is_constant() and number.bottom.is_one():  # x stays in lowest terms
                return Quotient(self.field, number.top * x.top, x.bottom)
        return self.field.quotient(self.top * other.top, self.bottom * other.bottom)

    def __truediv__(self, other: Quotient) -> Quotient:
        """`other` must be known not to be 0."""
        return self.field.quotient(self.top * other.bottom, self.bottom * other.top)

    def __bool__(self) -> bool:
        return not self.top.is_zero()

    def sign(self) -> int | None:
        top, bottom = self.field.sign(self.top), self.field.sign(self.bottom)
        return top * bottom if top and bottom else None

    def is_unit(self) -> bool:
        """Whether it is plainly not 0, so that one may divide by it."""
        return self.field.sign(self.top) is not None
