"""Rounded iterates as balls.

A run in p bits does not satisfy its equations exactly. So each matrix of pass k gets the allowance
2^(10−p) · k · κ · s, where κ is the method's own estimate of its conditioning and s is the largest entry
of the pass; each scalar gets the same relative to itself. The allowance never falls during a run.
A trace adds the error with which its numbers were written.
"""

from __future__ import annotations

import dataclasses
from collections.abc import Callable, Iterator
from fractions import Fraction
from typing import Any

from algorithms.arithmetic import Balls, Matrix
from algorithms.methods import Method, Step

HEADROOM = 2**10
COARSE = Fraction(1, 1000)


def _mapped(value: Any, change: Callable[[Any], Any]) -> Any:
    if dataclasses.is_dataclass(value) and not isinstance(value, type):
        fields = {
            field.name: _mapped(getattr(value, field.name), change) for field in dataclasses.fields(value)
        }
        return dataclasses.replace(value, **fields)
    if isinstance(value, tuple):
        return getattr(value, "_make", tuple)(_mapped(part, change) for part in value)
    return value if value is None or isinstance(value, int | str | Fraction) else change(value)


def _leaves(value: Any) -> list[Any]:
    found: list[Any] = []
    _mapped(value, lambda leaf: found.append(leaf) or leaf)  # type: ignore[func-returns-value]
    return found


def differ(one: Any, other: Any) -> bool:
    """Whether two values in balls, of one form, surely differ."""
    differences = (x - y for x, y in zip(_leaves(one), _leaves(other), strict=True))
    entries = (x for d in differences for x in (d.entries() if isinstance(d, Matrix) else [d]))
    return any(not x.arb.contains(0) for x in entries)


def _paired(one: Any, other: Any) -> Iterator[tuple[Any, Any]]:
    """The balls and matrices that both have in one place. A run in rationals keeps its scalars as fractions."""
    if dataclasses.is_dataclass(one) and type(one) is type(other):
        one, other = (tuple(getattr(x, field.name) for field in dataclasses.fields(x)) for x in (one, other))
    if isinstance(one, tuple) and isinstance(other, tuple):
        for parts in zip(one, other, strict=False):
            yield from _paired(*parts)
    elif all(isinstance(x, Matrix) or hasattr(x, "arb") for x in (one, other)):
        yield one, other


def discrepancy(one: Any, other: Any) -> float:
    """By how much two values in balls surely differ, relative to their largest matrix or to each scalar."""
    pairs = list(_paired(one, other))
    largest = max((A.norm().arb.upper() for pair in pairs for A in pair if isinstance(A, Matrix)), default=0)
    gaps = (
        ((x - y).norm().arb, largest) if isinstance(x, Matrix) else (abs(x - y).arb, (abs(x) + abs(y)).arb)
        for x, y in pairs
    )
    return max((float(gap.lower() / size) for gap, size in gaps if gap > 0), default=0.0)


class Allowance:
    """Follows one run. `twin` is the same method in balls. `precision` is the run's, if not the method's."""

    def __init__(self, method: Method, bits: int, precision: int | None = None) -> None:
        self.method, self.ar, self._precision = method, Balls(bits), precision or method.ar.bits
        self.twin = method.in_arithmetic(self.ar)
        self.relative = self.absolute = Fraction(0)
        self.coarse = False
        """Whether the last pass's balls are too wide for a check to mean much."""

    def blur(self, step: Step) -> Step:
        self.widen(step.k, self.method.ar.rational(self.method.condition(step.before)), step)
        return self.blurred(step)

    def widen(self, k: int, kappa: Fraction, values: Any, written: Fraction = Fraction(0)) -> None:
        """For pass k, which holds these values."""
        sizes = (self.method.ar.rational(A.norm()) for A in _leaves(values) if isinstance(A, Matrix))
        self.relative = max(self.relative, HEADROOM * k * kappa / 2**self._precision + written)
        self.absolute = max(self.absolute, self.relative * max(sizes, default=0))
        self.coarse = self.relative * kappa**2 > COARSE

    def blurred(self, value: Any, size: Fraction | None = None) -> Any:
        """`size` is the scale of its matrices' errors, where that is known to differ from the whole pass's."""
        relative = self.ar.number(self.relative)
        absolute = self.ar.number(self.absolute if size is None else self.relative * size)

        def ball(x: Any) -> Any:
            return x if hasattr(x, "arb") else self.method.ar.rational(x)

        def blurred(leaf: Any) -> Any:
            if isinstance(leaf, Matrix):
                return self.ar.from_entries(leaf.rows, leaf.cols, [*map(ball, leaf.entries())]).within(
                    absolute
                )
            return self.ar.within(ball(leaf), relative * ball(leaf))

        return _mapped(value, blurred)
