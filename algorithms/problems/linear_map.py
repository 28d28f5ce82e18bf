"""The constraint map in a chosen arithmetic, and its Schur complement."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property

from algorithms.arithmetic import Arithmetic, Matrix
from algorithms.cones import Element, SymmetricCone
from algorithms.problems.program import Sparse


def dense(cone: SymmetricCone, ar: Arithmetic, x: Sparse) -> Element:
    zero = ar.number(0)
    return cone.element(ar, [ar.number(x[k]) if k in x else zero for k in range(cone.dim)])


class LinearMap:
    """𝒜x = (⟨aᵢ,x⟩)ᵢ and 𝒜*y = Σyᵢaᵢ."""

    def __init__(self, cone: SymmetricCone, rows: Sequence[Sparse], ar: Arithmetic) -> None:
        self.cone, self.ar, self.rows = cone, ar, rows
        weights = cone.weights
        self._plain = [[(k, ar.number(value)) for k, value in row.items()] for row in rows]
        self._weighted = [[(k, value * weights[k]) for k, value in row] for row in self._plain]

    @cached_property
    def elements(self) -> list[Element]:
        """The aᵢ."""
        return [dense(self.cone, self.ar, row) for row in self.rows]

    def __call__(self, x: Element) -> Matrix:
        coordinates = self.cone.coordinates(x)
        return self.ar.column(sum(value * coordinates[k] for k, value in row) for row in self._weighted)

    def adjoint(self, y: Matrix) -> Element:
        total = [self.ar.number(0)] * self.cone.dim
        for factor, row in zip(y.entries(), self._plain, strict=True):
            for k, value in row:
                total[k] = total[k] + factor * value
        return self.cone.element(self.ar, total)

    def schur(self, w: Element) -> Matrix:
        """[⟨aᵢ, P(w)aⱼ⟩], which for matrices is [tr(AᵢWAⱼW)]."""
        return self.ar.matrix([self(self.cone.quadratic(w, a)).entries() for a in self.elements])
