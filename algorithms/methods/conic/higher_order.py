"""The higher-order method: the predictor follows the arc (x,s) + αΔ¹ + α²Δ², and centring steps follow it."""

from __future__ import annotations

from dataclasses import dataclass

from algorithms.arithmetic import Scalar
from algorithms.cones import Element, SymmetricCone
from algorithms.cones.interface import lowest
from algorithms.methods.conic.predictor_corrector import WidePredictorCorrector
from algorithms.methods.method import Step
from algorithms.methods.nt.path import State
from algorithms.problems.feasible import Point


@dataclass(frozen=True)
class ArcPass(Step):
    first: Point
    second: Point
    alpha: Scalar


class HigherOrder(WidePredictorCorrector):
    name = "conic-higher-order"
    title = "Second-order predictor-corrector in the wide neighbourhood"

    def predictor(self, k: int, state: State) -> ArcPass:
        """Δ¹ is the affine direction, and V∘(D_X² + D_S²) = −D_X¹∘D_S¹ cancels the products' term in α²."""
        cone, point = self.cone, state.point
        w, first = self.direction(state, 0)
        root = cone.sqrt(w)
        V, DS = cone.quadratic(root, point.s), cone.quadratic(root, first.s)
        DX = cone.quadratic(cone.inverse(root), first.x)
        second = self.space.direction(w, cone.quadratic(root, _quotient(cone, -cone.product(DX, DS), V)))

        def arc(alpha: Scalar) -> Point:
            return point.moved(first.moved(second, alpha), alpha)

        alpha = self.ar.number(self.to_the_edge(arc))
        return ArcPass(k, state, self.state(arc(alpha)), first, second, alpha)


def _quotient(cone: SymmetricCone, r: Element, v: Element) -> Element:
    """The z with v∘z = r, for an interior v = Σλᵢcᵢ: Σ(P(aᵢ + cᵢ) − P(aᵢ − cᵢ))r/2λᵢ, with aᵢ = (v/λᵢ + e)⁻¹.

    Balls do not enclose a frame, so they take the error from the residual: it is at most ‖r − v∘z‖/λ_min.
    """
    ar, spectrum, z = v.ar, cone.spectral(v), r * 0
    for value, c in zip(spectrum.values, spectrum.frame, strict=True):
        a = cone.inverse(v / value + cone.unit(ar))
        z = z + (cone.quadratic(a + c, r) - cone.quadratic(a - c, r)) / (2 * value)
    z = cone.element(ar, [ar.midpoint(value) for value in cone.coordinates(z)])
    error = cone.norm(r - cone.product(v, z)) / lowest(spectrum.values)
    return cone.element(ar, [ar.within(value, error) for value in cone.coordinates(z)])
