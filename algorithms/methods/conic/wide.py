"""The wide neighbourhood N(γ): the largest of the products of x and s is at most γ times the smallest."""

from __future__ import annotations

from collections.abc import Callable
from fractions import Fraction
from functools import partial
from typing import ClassVar

from algorithms.arithmetic import Scalar, to_decimal
from algorithms.cones import Element, SymmetricCone
from algorithms.cones.interface import lowest
from algorithms.errors import Breakdown, OutsideNeighbourhood
from algorithms.methods.conic.primal_dual import NTPass, PrimalDualMethod
from algorithms.methods.nt.path import State
from algorithms.problems.feasible import Point

FIRST, SHRINK = Fraction(99, 100), Fraction(9, 10)


def spread(cone: SymmetricCone, x: Element, s: Element) -> Scalar:
    """The products are the eigenvalues of P(x^½)s: the xᵢsᵢ of an LP, and the eigenvalues of XS."""
    products = cone.eigenvalues(cone.quadratic(cone.sqrt(x), s))
    return -lowest([-value for value in products]) / lowest(products)


class WideMethod(PrimalDualMethod):
    """γ = 1000, unless set."""

    parameters: ClassVar[tuple[str, ...]] = ("eps", "gamma")

    def choose_parameters(self, n: int) -> None:
        self.gamma = self.setting("gamma", self.ar.number(1000))
        if not self.gamma > 1:
            raise self.refusal("gamma", "exceed 1")

    def _check_start(self, point: Point, mu: Scalar) -> None:
        super()._check_start(point, mu)
        if (ratio := spread(self.cone, point.x, point.s)) > self.gamma:
            found, wanted = (to_decimal(self.ar.rational(value), 4) for value in (ratio, self.gamma))
            raise OutsideNeighbourhood(f"the start's products spread by {found}, beyond gamma = {wanted}")

    def to_the_edge(self, arc: Callable[[Scalar], Point]) -> Fraction:
        """The first α, going back from just under 1, at which the arc is in the cone and in N(γ)."""
        alpha = FIRST
        while alpha > Fraction(1, 10**12):
            point = arc(self.ar.number(alpha))
            if self._is_interior(point) and spread(self.cone, point.x, point.s) <= self.gamma:
                return alpha
            alpha *= SHRINK
        raise Breakdown("no step along the direction stays in the neighbourhood")

    def long_step(self, k: int, state: State, sigma: Scalar) -> NTPass:
        w, d = self.direction(state, sigma)
        return self.stepped(k, state, w, d, sigma, self.to_the_edge(partial(state.point.moved, d)))
