"""The matrix interface that every method is written against.

A value carries its arithmetic, and so its precision. No global precision is read or left changed.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import Any, Self

import mpmath

from algorithms.arithmetic.rationals import to_mpf

Scalar = Any
"""A back end's number. It has + − × ÷, integer powers, abs and comparisons, also with ints."""


class Arithmetic(ABC):
    """Makes numbers and matrices, and has the functions of a number."""

    name: str
    bits: int

    @abstractmethod
    def number(self, value: Any) -> Scalar:
        """One of our own numbers, or anything that `rationals.rational` takes, rounded once."""

    @abstractmethod
    def rational(self, x: Scalar) -> Fraction:
        """The exact value of x, or of its midpoint."""

    @abstractmethod
    def from_entries(self, rows: int, cols: int, entries: Sequence[Any]) -> Matrix:
        """The matrix with these entries, row by row."""

    @abstractmethod
    def sqrt(self, x: Scalar) -> Scalar: ...

    @abstractmethod
    def log(self, x: Scalar) -> Scalar: ...

    @abstractmethod
    def exp(self, x: Scalar) -> Scalar: ...

    def sqrt_of_nonnegative(self, x: Scalar) -> Scalar:
        """√x where x ≥ 0 is known, although rounding may hide it."""
        return self.sqrt(x if x > 0 else self.number(0))

    def midpoint(self, x: Scalar) -> Scalar:
        """x as a point, to steer an iteration whose result is enclosed afterwards."""
        return x

    def within(self, x: Scalar, radius: Scalar) -> Scalar:
        """An unknown number within `radius` of x. Only balls keep the radius."""
        return x

    def matrix(self, rows: Sequence[Sequence[Any]]) -> Matrix:
        return self.from_entries(len(rows), len(rows[0]), [x for row in rows for x in row])

    def column(self, entries: Iterable[Any]) -> Matrix:
        values = list(entries)
        return self.from_entries(len(values), 1, values)

    def diagonal(self, entries: Sequence[Any]) -> Matrix:
        n, zero = len(entries), self.number(0)
        return self.from_entries(n, n, [entries[i] if i == j else zero for i in range(n) for j in range(n)])

    def zeros(self, rows: int, cols: int) -> Matrix:
        return self.from_entries(rows, cols, [self.number(0)] * (rows * cols))

    def identity(self, n: int) -> Matrix:
        return self.diagonal([self.number(1)] * n)

    def block_diagonal(self, blocks: Sequence[Matrix]) -> Matrix:
        n, zero = sum(block.rows for block in blocks), self.number(0)
        rows: list[list[Scalar]] = []
        for block in blocks:
            before, after = [zero] * len(rows), [zero] * (n - len(rows) - block.rows)
            rows += [before + row + after for row in block.tolist()]
        return self.matrix(rows)

    def __repr__(self) -> str:
        return f"{self.name} at {self.bits} bits"


class Matrix(ABC):
    """An immutable real matrix. `@` is the matrix product, and `*` takes a scalar."""

    __slots__ = ("ar", "cols", "data", "rows")
    __array_ufunc__ = None  # so that a NumPy scalar times a Matrix comes to __rmul__

    def __init__(self, ar: Any, data: Any, rows: int, cols: int) -> None:
        self.ar, self.data, self.rows, self.cols = ar, data, rows, cols

    @abstractmethod
    def entries(self) -> list[Scalar]:
        """Row by row."""

    @abstractmethod
    def __add__(self, other: Self) -> Self: ...

    @abstractmethod
    def __sub__(self, other: Self) -> Self: ...

    @abstractmethod
    def __mul__(self, factor: Scalar) -> Self: ...

    @abstractmethod
    def __matmul__(self, other: Self) -> Self: ...

    @property
    @abstractmethod
    def T(self) -> Self: ...

    @abstractmethod
    def solve(self, rhs: Self) -> Self:
        """A⁻¹·rhs. Raises Undefined if A is singular."""

    @abstractmethod
    def det(self) -> Scalar: ...

    @abstractmethod
    def eigh(self) -> tuple[list[Scalar], Self]:
        """Rising eigenvalues λ and an orthogonal Q with A ≈ Q diag(λ) Qᵀ, for symmetric A."""

    def __rmul__(self, factor: Scalar) -> Self:
        return self * factor

    def __truediv__(self, divisor: Scalar) -> Self:
        return self * (1 / self.ar.number(divisor))

    def __neg__(self) -> Self:
        return self * -1

    def tolist(self) -> list[list[Scalar]]:
        entries = self.entries()
        return [entries[i * self.cols : (i + 1) * self.cols] for i in range(self.rows)]

    def trace(self) -> Scalar:
        return sum(self.entries()[:: self.cols + 1])

    def inner(self, other: Self) -> Scalar:
        """tr(AᵀB)."""
        return sum(a * b for a, b in zip(self.entries(), other.entries(), strict=True))

    def norm(self) -> Scalar:
        """The Frobenius norm."""
        return self.ar.sqrt_of_nonnegative(self.inner(self))

    def inv(self) -> Self:
        return self.solve(self.ar.identity(self.rows))

    def symmetrised(self) -> Self:
        return (self + self.T) / 2

    def eigenvalues(self) -> list[Scalar]:
        """Rising, for symmetric A."""
        return self.eigh()[0]

    def is_positive_definite(self) -> bool:
        """For symmetric A."""
        return all(value > 0 for value in self.eigenvalues())

    def factor(self) -> Self:
        """Some L with LLᵀ = A, for A ≻ 0: the root, unless a back end has a cheaper one."""
        return self.sqrt()

    def sqrt(self) -> Self:
        """The positive semidefinite root of symmetric A. Raises Undefined unless A ⪰ 0."""
        values, Q = self.eigh()
        return (Q @ self.ar.diagonal([self.ar.sqrt(value) for value in values]) @ Q.T).symmetrised()

    def rationals(self) -> list[list[Fraction]]:
        return [[self.ar.rational(x) for x in row] for row in self.tolist()]

    def to_mpmath(self) -> mpmath.matrix:
        """An ordinary mpmath matrix with every digit kept, whatever mpmath's precision is."""
        return mpmath.matrix([[to_mpf(x, self.ar.bits) for x in row] for row in self.rationals()])

    def __repr__(self) -> str:
        return f"{type(self).__name__}({self.tolist()})"
