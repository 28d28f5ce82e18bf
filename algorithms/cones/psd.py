"""Real symmetric positive semidefinite matrices, with X∘S = (XS + SX)/2."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from algorithms.arithmetic import Arithmetic, Matrix, Scalar
from algorithms.cones.interface import SymmetricCone


@dataclass(frozen=True)
class PSD(SymmetricCone):
    """The coordinates are the lower triangle, row by row and unscaled."""

    n: int

    def __str__(self) -> str:
        return f"psd({self.n})"

    @staticmethod
    def index(i: int, j: int) -> int:
        """The coordinate of entry (i, j), counted from 0."""
        i, j = max(i, j), min(i, j)
        return i * (i + 1) // 2 + j

    @cached_property
    def positions(self) -> tuple[tuple[int, int], ...]:
        """The entry (i, j) of each coordinate."""
        return tuple((i, j) for i in range(self.n) for j in range(i + 1))

    @property
    def rank(self) -> int:
        return self.n

    @property
    def dim(self) -> int:
        return self.n * (self.n + 1) // 2

    @property
    def weights(self) -> tuple[int, ...]:
        return tuple(1 if i == j else 2 for i, j in self.positions)

    def element(self, ar: Arithmetic, coordinates: Sequence[Any]) -> Matrix:
        n = self.n
        return ar.from_entries(n, n, [coordinates[self.index(i, j)] for i in range(n) for j in range(n)])

    def coordinates(self, x: Matrix) -> list[Scalar]:
        entries = x.entries()
        return [entries[i * self.n + j] for i, j in self.positions]

    def unit(self, ar: Arithmetic) -> Matrix:
        return ar.identity(self.n)

    def inner(self, x: Matrix, s: Matrix) -> Scalar:
        return x.inner(s)

    def product(self, x: Matrix, s: Matrix) -> Matrix:
        return (x @ s).symmetrised()

    def quadratic(self, w: Matrix, x: Matrix) -> Matrix:
        """P(W)X = WXW."""
        return (w @ x @ w).symmetrised()

    def nt_point(self, x: Matrix, s: Matrix) -> Matrix:
        """W = L⁻ᵀ(LᵀXL)^½L⁻¹, which is the same for every L with LLᵀ = S."""
        L = s.factor()
        inverse = L.inv()
        return (inverse.T @ (L.T @ x @ L).symmetrised().sqrt() @ inverse).symmetrised()

    def is_interior(self, x: Matrix) -> bool:
        return x.is_positive_definite()

    def eigenvalues(self, x: Matrix) -> list[Scalar]:
        return x.eigenvalues()

    def sqrt(self, x: Matrix) -> Matrix:
        return x.sqrt()

    def inverse(self, x: Matrix) -> Matrix:
        return x.inv().symmetrised()

    def nearby_frame(self, x: Matrix) -> list[Matrix]:
        """The uuᵀ over the columns of an orthogonal matrix."""
        columns = [x.ar.column(u) for u in x.eigh()[1].T.tolist()]
        return [u @ u.T for u in columns]

    def P(self, x: Matrix) -> Matrix:
        """Entry (i, j) of XEX, where E has ones at (k, l) and (l, k)."""
        X = x.tolist()
        return x.ar.matrix(
            [
                [X[i][k] * X[l][j] + (X[i][l] * X[k][j] if k != l else 0) for k, l in self.positions]
                for i, j in self.positions
            ]
        )

    def as_matrix(self, x: Matrix) -> Matrix:
        return x
