"""The reference back end: mpmath matrices, in a context of their own."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from typing import Any, Self

import mpmath

from algorithms.arithmetic.interface import Arithmetic, Matrix, Scalar
from algorithms.arithmetic.rationals import rational, to_mpf
from algorithms.errors import Undefined


class Mpmath(Arithmetic):
    name = "mpmath"

    def __init__(self, bits: int) -> None:
        self.bits = bits
        self.context = mpmath.mp.clone()
        self.context.prec = bits

    def number(self, value: Any) -> Scalar:
        if isinstance(value, self.context.mpf):
            return value
        return self.context.mpf(to_mpf(rational(value), self.bits))

    def rational(self, x: Scalar) -> Fraction:
        return rational(x)

    def from_entries(self, rows: int, cols: int, entries: Sequence[Any]) -> MpmathMatrix:
        values = [self.number(x) for x in entries]
        data = self.context.matrix([values[i * cols : (i + 1) * cols] for i in range(rows)])
        return MpmathMatrix(self, data, rows, cols)

    def sqrt(self, x: Scalar) -> Scalar:
        if x < 0:
            raise Undefined("a root of a negative number")
        return self.context.sqrt(self.number(x))

    def log(self, x: Scalar) -> Scalar:
        if x <= 0:
            raise Undefined("a logarithm of a number that is not positive")
        return self.context.log(self.number(x))

    def exp(self, x: Scalar) -> Scalar:
        return self.context.exp(self.number(x))


class MpmathMatrix(Matrix):
    __slots__ = ()

    def _like(self, data: Any) -> Self:
        return type(self)(self.ar, data, data.rows, data.cols)

    def entries(self) -> list[Scalar]:
        return list(self.data)

    def __add__(self, other: Self) -> Self:
        return self._like(self.data + other.data)

    def __sub__(self, other: Self) -> Self:
        return self._like(self.data - other.data)

    def __mul__(self, factor: Scalar) -> Self:
        return self._like(self.data * self.ar.number(factor))

    def __matmul__(self, other: Self) -> Self:
        return self._like(self.data * other.data)

    @property
    def T(self) -> Self:
        return self._like(self.data.T)

    def solve(self, rhs: Self) -> Self:
        context = self.ar.context
        try:
            LU, order = context.LU_decomp(self.data.copy())
        except (ZeroDivisionError, TypeError):  # TypeError: mpmath found a column with no pivot
            raise Undefined("the inverse of a singular matrix") from None
        columns = [
            list(context.U_solve(LU, context.L_solve(LU, rhs.data.column(j), order))) for j in range(rhs.cols)
        ]
        return self._like(context.matrix(columns).T)

    def det(self) -> Scalar:
        try:
            return self.ar.number(self.ar.context.det(self.data))
        except TypeError:  # as in solve
            return self.ar.number(0)

    def eigh(self) -> tuple[list[Scalar], Self]:
        values, Q = self.ar.context.eigsy(self.data)
        return list(values), self._like(Q)

    def eigenvalues(self) -> list[Scalar]:
        return list(self.ar.context.eigsy(self.data, eigvals_only=True))
