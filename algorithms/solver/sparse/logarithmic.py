"""Exponential and power cones in batches. Their own oracles run unchanged, on numbers that are arrays."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from copy import copy
from dataclasses import dataclass
from typing import Any

import numpy as np

from algorithms.solver.sparse.barriers import Barriers, Map
from algorithms.solver.sparse.precision import Array, elementary, rounded


@dataclass(frozen=True)
class _Varying:
    """A non-zero constant of the barrier, for each cone of the batch."""

    values: Array


class _Columns:
    """As much of a Matrix, and of its Arithmetic, as the oracles use."""

    def __init__(self, rows: Iterable[Any]) -> None:
        self.rows, self.ar = list(rows), self

    def entries(self) -> list[Any]:
        return self.rows

    def __add__(self, other: _Columns) -> _Columns:
        return _Columns(a + b for a, b in zip(self.rows, other.rows, strict=True))

    def __sub__(self, other: _Columns) -> _Columns:
        return _Columns(a - b for a, b in zip(self.rows, other.rows, strict=True))

    def __neg__(self) -> _Columns:
        return _Columns(-a for a in self.rows)

    def __mul__(self, factor: Any) -> _Columns:
        return _Columns(a * factor for a in self.rows)

    def __truediv__(self, divisor: Any) -> _Columns:
        return _Columns(a / divisor for a in self.rows)

    def inner(self, other: _Columns) -> Any:
        return sum(a * b for a, b in zip(self.rows, other.rows, strict=True))

    def column(self, rows: Iterable[Any]) -> _Columns:
        return _Columns(rows)

    def number(self, constant: _Varying) -> Array:
        return constant.values

    def log(self, x: Array) -> Array:
        return elementary("log", x)

    def exp(self, x: Array) -> Array:
        return elementary("exp", x)


class Logarithmics(Barriers):
    """Cones of one kind, whose exponents may differ."""

    def __init__(self, cones: Sequence[Any], bits: int) -> None:
        super().__init__(cones, bits)
        betas = list(zip(*(cone.beta for cone in cones), strict=True))
        self._oracle = copy(cones[0])
        vars(self._oracle)["beta"] = [_Varying(rounded(beta, bits)) if any(beta) else 0 for beta in betas]
        self._positive = [i for i, beta in enumerate(betas) if any(beta)]
        onto = {cone: rounded(np.ravel(cone.dual().T).tolist(), bits).reshape(3, 3) for cone in set(cones)}
        self._onto = np.stack([onto[cone] for cone in cones], axis=2)

    def start(self, count: int) -> tuple[Array, Array]:
        x = super().start(count)[0]
        return x, -np.array(self._oracle.gradient(_Columns(x)).rows)

    def inside(self, x: Array) -> bool:
        return bool((x[self._positive] > 0).all() and (self._oracle.psi(_Columns(x))[0] > 0).all())

    def inside_dual(self, s: Array) -> bool:
        return self.inside((self._onto * s).sum(1))

    def inverse_hessian(self, x: Array) -> Map:
        """The oracle takes the same logarithms for every g, so they are kept."""
        point = _Remembering(x)
        return lambda g: np.array(self._oracle.inverse_hessian(point.again(), _Columns(g)).rows)

    def bend(self, x: Array, inverse: Map) -> Map:
        point = _Remembering(x)
        return lambda h: inverse(np.array(self._oracle.third(point.again(), _Columns(h)).rows)) / -2


class _Remembering(_Columns):
    """A point for repeated calls of one oracle, whose logarithms and exponentials depend on the point alone."""

    def __init__(self, rows: Array) -> None:
        super().__init__(rows)
        self._known: list[Array] = []
        self._calls = 0

    def again(self) -> _Remembering:
        self._calls = 0
        return self

    def log(self, x: Array) -> Array:
        return self._recalled("log", x)

    def exp(self, x: Array) -> Array:
        return self._recalled("exp", x)

    def _recalled(self, name: str, x: Array) -> Array:
        if self._calls == len(self._known):
            self._known.append(elementary(name, x))
        self._calls += 1
        return self._known[self._calls - 1]
