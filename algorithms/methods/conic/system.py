"""The local geometry of a barrier on the affine set 𝒜x = b. It needs only the barrier's oracle."""

from __future__ import annotations

from typing import NamedTuple

from algorithms.arithmetic import Matrix, Scalar
from algorithms.cones import Element
from algorithms.problems.linear_map import LinearMap


class Reduced(NamedTuple):
    """A gradient less its part in the range of 𝒜*, and its image under F″⁻¹, which lies in ker 𝒜."""

    g: Element
    image: Element


class Local:
    """At x. With Z a basis of ker 𝒜, `reduced` applies Z(ZᵀF″Z)⁻¹Zᵀ, through the Schur complement."""

    def __init__(self, A: LinearMap, x: Element) -> None:
        self.A, self.cone, self.x = A, A.cone, x
        self.gradient, self._solve = self.cone.gradient(x), self.cone.newton_map(x)
        self._inverse = A.schur(x).inv() if A.rows else None

    def reduced(self, g: Element) -> Reduced:
        """Twice over, because τc is far longer than what is left of it, and its rounding with it."""
        for _ in range(2 if self._inverse else 0):
            g = g - self._normal(self.A(self._solve(g)))
        return Reduced(g, self._solve(g))

    def _normal(self, residual: Matrix) -> Element:
        assert self._inverse
        return self.A.adjoint(self._inverse @ residual)

    def shortest(self, residual: Matrix) -> Element:
        """The h with 𝒜h = residual that is shortest in the local norm."""
        return self._solve(self._normal(residual))

    def inner(self, a: Reduced, b: Reduced) -> Scalar:
        """Of the dual norm."""
        return self.cone.inner(a.g, b.image)

    def norm(self, a: Reduced) -> Scalar:
        return self.x.ar.sqrt_of_nonnegative(self.inner(a, a))
