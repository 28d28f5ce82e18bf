"""The barriers that every regular cone has, each with ν = dim K, on the cones where a formula is known."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from functools import cache

from algorithms.arithmetic import Scalar
from algorithms.barriers.borrowed import Borrowed
from algorithms.barriers.legendre import Legendre
from algorithms.cones import Cone, Element, Exponential, Product, SymmetricCone
from algorithms.cones.square import Quadrilateral
from algorithms.errors import InputError


@cache
def canonical(cone: Cone) -> Cone:
    """The solution of log det F″ = 2F, where F″ holds the partial derivatives in the cone's coordinates."""
    if isinstance(cone, Product):
        return Product(tuple(map(canonical, cone.factors)))
    if isinstance(cone, SymmetricCone):
        return _Homogeneous(cone)
    if isinstance(cone, Exponential):
        from algorithms.barriers.formulas import exponential_canonical  # it loads SymPy

        return exponential_canonical()
    raise InputError(f"no formula is known here for the canonical barrier of {cone}")


@cache
def universal(cone: Cone) -> Cone:
    """log vol{p ∈ K*: ⟨x,p⟩ < 1}. On symmetric cones and on products it is given up to a constant."""
    if isinstance(cone, Product):
        return Product(tuple(map(universal, cone.factors)))
    if isinstance(cone, SymmetricCone):
        return _Homogeneous(cone)
    if isinstance(cone, Quadrilateral):
        from algorithms.barriers.formulas import quadrilateral_universal  # it loads SymPy

        return quadrilateral_universal(cone)
    raise InputError(f"no formula is known here for the universal barrier of {cone}")


def entropic(cone: Cone) -> Cone:
    """The Legendre transform of the universal barrier of K*."""
    return Legendre(universal(cone.dual()))


@dataclass(frozen=True)
class _Homogeneous(Borrowed):
    """−(dim/rank)·log det x on a simple symmetric cone or an orthant, plus the canonical constant."""

    cone: SymmetricCone

    def __str__(self) -> str:
        return f"canonical({self.cone})"

    @property
    def domain(self) -> Cone:
        return self.cone

    @property
    def nu(self) -> int:
        return self.dim

    @property
    def factor(self) -> Fraction:
        return Fraction(self.dim, self.cone.rank)

    def barrier(self, x: Element) -> Scalar:
        """F″(e) is the factor times the diagonal of the weights, which fixes the constant."""
        factor = x.ar.number(self.factor)
        return factor * self.cone.barrier(x) + sum(x.ar.log(factor * weight) for weight in self.weights) / 2

    def gradient(self, x: Element) -> Element:
        return self.cone.gradient(x) * self.factor

    def hessian(self, x: Element, h: Element) -> Element:
        return self.cone.hessian(x, h) * self.factor

    def third(self, x: Element, h: Element) -> Element:
        return self.cone.third(x, h) * self.factor

    def inverse_hessian(self, x: Element, g: Element) -> Element:
        return self.cone.inverse_hessian(x, g) / self.factor
