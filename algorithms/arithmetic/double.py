"""The float64 back end, on NumPy."""

from __future__ import annotations

import math
from collections.abc import Sequence
from fractions import Fraction
from typing import Any, Self

import numpy as np

from algorithms.arithmetic.interface import Arithmetic, Matrix, Scalar
from algorithms.arithmetic.rationals import rational
from algorithms.errors import Undefined


class Float64(Arithmetic):
    name = "float64"
    bits = 53

    def number(self, value: Any) -> float:
        try:
            return value if isinstance(value, float) else float(rational(value))
        except OverflowError:
            raise Undefined("a number beyond the range of float64") from None

    def rational(self, x: Scalar) -> Fraction:
        if not math.isfinite(x):
            raise Undefined("a number beyond the range of float64")
        return Fraction(x)

    def from_entries(self, rows: int, cols: int, entries: Sequence[Any]) -> Float64Matrix:
        data = np.array([self.number(x) for x in entries], dtype=float).reshape(rows, cols)
        return Float64Matrix(self, data, rows, cols)

    def sqrt(self, x: Scalar) -> float:
        if not x >= 0:
            raise Undefined("a root of a negative number")
        return math.sqrt(x)

    def log(self, x: Scalar) -> float:
        if not x > 0:
            raise Undefined("a logarithm of a number that is not positive")
        return math.log(x)

    def exp(self, x: Scalar) -> float:
        return math.exp(x)


class Float64Matrix(Matrix):
    __slots__ = ()

    def _like(self, data: np.ndarray) -> Self:
        return type(self)(self.ar, data, *data.shape)

    def entries(self) -> list[Scalar]:
        return self.data.ravel().tolist()

    def __add__(self, other: Self) -> Self:
        return self._like(self.data + other.data)

    def __sub__(self, other: Self) -> Self:
        return self._like(self.data - other.data)

    def __mul__(self, factor: Scalar) -> Self:
        return self._like(self.data * self.ar.number(factor))

    def __matmul__(self, other: Self) -> Self:
        return self._like(self.data @ other.data)

    @property
    def T(self) -> Self:
        return self._like(self.data.T)

    def inner(self, other: Self) -> float:
        return float(np.vdot(self.data, other.data))

    def solve(self, rhs: Self) -> Self:
        try:
            return self._like(np.linalg.solve(self.data, rhs.data))
        except np.linalg.LinAlgError:
            raise Undefined("the inverse of a singular matrix") from None

    def det(self) -> float:
        return float(np.linalg.det(self.data))

    def eigh(self) -> tuple[list[Scalar], Self]:
        if not np.isfinite(self.data).all():
            raise Undefined("a number beyond the range of float64")
        values, Q = np.linalg.eigh(self.data)
        return values.tolist(), self._like(Q)
