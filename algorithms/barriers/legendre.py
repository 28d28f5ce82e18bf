"""The dual barrier F_*(s) = sup(−⟨s,x⟩ − F(x)), on the dual cone."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, lru_cache

from algorithms.arithmetic import Arithmetic, Matrix, Scalar
from algorithms.barriers.borrowed import Borrowed
from algorithms.cones import Blocks, Cone, Element, Product, SymmetricCone
from algorithms.cones.minimiser import minimiser
from algorithms.errors import Undefined


@dataclass(frozen=True)
class Legendre(Borrowed):
    """Everything follows from the x with −F′(x) = s, which balls enclose."""

    cone: Cone

    def __str__(self) -> str:
        return f"legendre({self.cone})"

    @cached_property
    def domain(self) -> Cone:
        return self.cone.dual()

    @property
    def nu(self) -> int:
        return self.cone.nu

    def dual(self) -> Cone:
        return self.cone

    def unit(self, ar: Arithmetic) -> Element:
        return self.cone.unit(ar)

    def barrier(self, s: Element) -> Scalar:
        """⟨s,x⟩ = ν at the maximiser."""
        return -self.cone.barrier(_maximiser(self.cone, s)) - self.nu

    def gradient(self, s: Element) -> Element:
        return -_maximiser(self.cone, s)

    def hessian(self, s: Element, k: Element) -> Element:
        return self.cone.inverse_hessian(_maximiser(self.cone, s), k)

    def inverse_hessian(self, s: Element, g: Element) -> Element:
        return self.cone.hessian(_maximiser(self.cone, s), g)

    def third(self, s: Element, k: Element) -> Element:
        """F″⁻¹F‴[h,h,·], with h = F″⁻¹k."""
        return self.hessian(s, self.cone.third(_maximiser(self.cone, s), self.hessian(s, k)))


@lru_cache(maxsize=64)  # by the identity of s, so that the oracles at one point share the work
def _maximiser(cone: Cone, s: Element) -> Element:
    if isinstance(cone, Product):
        return Blocks(tuple(map(_maximiser, cone.factors, s.parts)))
    if not (dual := cone.dual()).is_interior(s):
        raise Undefined("the dual barrier outside the dual cone")
    if isinstance(cone, SymmetricCone):
        return cone.inverse(s)
    if isinstance(cone, Legendre):
        return -dual.gradient(s)
    ar = s.ar
    W, unweighted = ar.diagonal(cone.weights), ar.diagonal([1 / ar.number(w) for w in cone.weights])

    def derivatives(u: Matrix) -> tuple[Matrix, Callable[[Matrix], Matrix]]:
        x = cone.element(ar, u.entries())

        def solve(g: Matrix) -> Matrix:
            return cone.column(cone.inverse_hessian(x, cone.element(ar, (unweighted @ g).entries())))

        return W @ cone.column(s + cone.gradient(x)), solve

    # Any barrier on the dual cone sends s to an interior point, which is near the boundary where x is.
    guess = cone.column(dual.gradient(s)) * -cone.nu / dual.nu
    return cone.element(ar, minimiser(guess, derivatives).entries())
