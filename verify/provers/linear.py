"""Linear combinations with rational functions as coefficients, and elimination among them."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from verify.provers.fractions import Quotient

Combination = dict[Any, Quotient]
"""No coefficient is zero."""


def total(terms: Iterable[tuple[Any, Quotient]]) -> Combination:
    result: Combination = {}
    for key, coefficient in terms:
        result[key] = result[key] + coefficient if key in result else coefficient
    return {key: coefficient for key, coefficient in result.items() if coefficient}


def plus(p: Combination, q: Combination) -> Combination:
    return total([*p.items(), *q.items()])


def minus(p: Combination, q: Combination) -> Combination:
    return plus(p, {key: -coefficient for key, coefficient in q.items()})


def scaled(p: Combination, factor: Quotient) -> Combination:
    return total((key, coefficient * factor) for key, coefficient in p.items())


class Echelon:
    """Combinations whose values are known. It divides only by what is plainly not 0."""

    def __init__(self) -> None:
        self._rows: list[tuple[Any, Combination, Quotient]] = []

    def reduce(self, p: Combination, value: Quotient) -> tuple[Combination, Quotient]:
        """A shorter combination and a new value, with the same sum p + value."""
        for pivot, row, known in self._rows:
            if pivot in p:
                p, value = minus(p, scaled(row, p[pivot])), value + p[pivot] * known
        return p, value

    def record(self, p: Combination, value: Quotient) -> bool:
        """Note that p = value. False if that cannot be used."""
        p, excess = self.reduce(p, -value)
        pivot = next((key for key in reversed(p) if p[key].is_unit()), None)
        if pivot is not None:
            factor = value.field.constant(1) / p[pivot]
            self._rows.append((pivot, scaled(p, factor), -excess * factor))
        return pivot is not None
