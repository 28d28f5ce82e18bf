"""The non-negative orthant. Elements are columns, and ∘ acts entry by entry."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

from algorithms.arithmetic import Arithmetic, Matrix, Scalar
from algorithms.cones.interface import SymmetricCone


@dataclass(frozen=True)
class Orthant(SymmetricCone):
    n: int

    def __str__(self) -> str:
        return f"orthant({self.n})"

    @property
    def blocks(self) -> tuple[SymmetricCone, ...]:
        return (Orthant(1),) * self.n

    @property
    def rank(self) -> int:
        return self.n

    @property
    def weights(self) -> tuple[int, ...]:
        return (1,) * self.n

    def unit(self, ar: Arithmetic) -> Matrix:
        return ar.column([1] * self.n)

    def inner(self, x: Matrix, s: Matrix) -> Scalar:
        return x.inner(s)

    def product(self, x: Matrix, s: Matrix) -> Matrix:
        return x.ar.column(a * b for a, b in zip(x.entries(), s.entries(), strict=True))

    def quadratic(self, w: Matrix, x: Matrix) -> Matrix:
        return self.product(self.product(w, w), x)

    def eigenvalues(self, x: Matrix) -> list[Scalar]:
        return x.entries()

    def sqrt(self, x: Matrix) -> Matrix:
        return x.ar.column(x.ar.sqrt(a) for a in x.entries())

    def inverse(self, x: Matrix) -> Matrix:
        return x.ar.column(1 / a for a in x.entries())

    def nearby_frame(self, x: Matrix) -> list[Matrix]:
        return self.standard_frame(x.ar)

    def function(self, x: Matrix, f: Callable[[Scalar], Scalar]) -> Matrix:
        return x.ar.column(f(a) for a in x.entries())

    def P(self, x: Matrix) -> Matrix:
        return x.ar.diagonal([a * a for a in x.entries()])

    def as_matrix(self, x: Matrix) -> Matrix:
        return x.ar.diagonal(x.entries())
