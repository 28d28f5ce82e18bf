"""What the primal-dual methods share: NT directions at μ = ⟨x,s⟩/ν, on a symmetric cone."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction

from algorithms.arithmetic import Scalar
from algorithms.cones import Element, require_symmetric
from algorithms.errors import InputError
from algorithms.methods.line_search import minimise_barrier, relative_eigenvalues
from algorithms.methods.method import Step
from algorithms.methods.nt.path import NTMethod, State, nt_direction
from algorithms.problems import ConicProgram
from algorithms.problems.feasible import Point


@dataclass(frozen=True)
class NTPass(Step):
    """A step of length α along the direction with F″(w)Δx + Δs = −s − σμF′(x)."""

    w: Element
    direction: Point
    sigma: Scalar
    alpha: Scalar


class PrimalDualMethod(NTMethod):
    """Any strictly feasible pair is a start. A problem with none goes through the self-dual embedding."""

    example = "conic-distance"

    def prepare(self) -> None:
        if isinstance(self.problem, ConicProgram):
            require_symmetric(self.problem.cone, self.name)
        super().prepare()

    def _check_start(self, point: Point, mu: Scalar) -> None:
        if not self._is_interior(point):
            raise InputError("the start needs x and s = c - A*y in the interior of the cone")

    def state(self, point: Point) -> State:
        return State(point, self.cone.inner(point.x, point.s) / self.cone.nu)

    def start(self) -> State:
        return self.state(self.space.start)

    def direction(self, state: State, sigma: Scalar) -> tuple[Element, Point]:
        return nt_direction(self.space, state.point, state.mu * sigma)

    def best_length(self, point: Point, d: Point, slope: Scalar) -> Scalar:
        """The α that minimises slope·α + F(x + αΔx) + F_*(s + αΔs)."""
        spectra = (relative_eigenvalues(self.cone, *side) for side in ((point.x, d.x), (point.s, d.s)))
        return minimise_barrier(self.ar, slope, [value for spectrum in spectra for value in spectrum])

    def stepped(
        self, k: int, state: State, w: Element, d: Point, sigma: Scalar, alpha: Scalar | Fraction
    ) -> NTPass:
        sigma, alpha = self.ar.number(sigma), self.ar.number(alpha)
        return NTPass(k, state, self.state(state.point.moved(d, alpha)), w, d, sigma, alpha)
