"""Rounded iterates as balls.

A run in p bits does not satisfy its equations exactly. So each matrix of pass k gets the allowance
2^(10−p) · k · κ · s, where κ is the method's own estimate of its conditioning and s is the largest entry
of the pass; each scalar gets the same relative to itself. The allowance never falls during a run.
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
        return tuple(_mapped(part, change) for part in value)
    return value if value is None or isinstance(value, int | str | Fraction) else change(value)


def _matrices(value: Any) -> Iterator[Matrix]:
    found: list[Any] = []
    _mapped(value, lambda leaf: found.append(leaf) or leaf)  # type: ignore[func-returns-value]
    return (leaf for leaf in found if isinstance(leaf, Matrix))


class Allowance:
    """Follows one run. `twin` is the same method in balls."""

    def __init__(self, method: Method, bits: int) -> None:
        self.method, self.ar = method, Balls(bits)
        self.twin = method.in_arithmetic(self.ar)
        self.relative = self.absolute = Fraction(0)
        self.coarse = False
        """Whether the last pass's balls are too wide for a check to mean much."""

    def blur(self, step: Step) -> Step:
        ar = self.method.ar
        kappa = ar.rational(self.method.condition(step.before))
        self.relative = max(self.relative, HEADROOM * step.k * kappa / 2**ar.bits)
        self.absolute = max(
            self.absolute, self.relative * max(ar.rational(A.norm()) for A in _matrices(step))
        )
        self.coarse = self.relative * kappa**2 > COARSE
        relative, absolute = self.ar.number(self.relative), self.ar.number(self.absolute)

        def ball(x: Any) -> Any:
            return x if hasattr(x, "arb") else ar.rational(x)

        def blurred(leaf: Any) -> Any:
            if isinstance(leaf, Matrix):
                return self.ar.from_entries(leaf.rows, leaf.cols, [*map(ball, leaf.entries())]).within(
                    absolute
                )
            return self.ar.within(ball(leaf), relative * ball(leaf))

        return _mapped(step, blurred)
