"""Algorithm 9.13: a full NT step to the path, then as long a step along it as Lemma 9.14 allows."""

from __future__ import annotations

from dataclasses import dataclass

from algorithms.arithmetic import Scalar
from algorithms.cones import Element
from algorithms.methods.method import Step
from algorithms.methods.nt.path import NTMethod, State, nt_direction
from algorithms.problems.feasible import Point


@dataclass(frozen=True)
class PredictorCorrectorPass(Step):
    direction: Point
    corrected: Point
    affine: Point
    theta: Scalar


class PredictorCorrector(NTMethod):
    """τ = 1/3, unless set. It only limits the start."""

    name = "nt-predictor-corrector"
    title = "Algorithm 9.13, predictor-corrector"
    parameters = ("eps", "tau")

    def choose_parameters(self, n: int) -> None:
        self.tau = self.setting("tau", self.ar.number("1/3"), below=1)

    def step(self, k: int, state: State) -> PredictorCorrectorPass:
        _, direction = nt_direction(self.space, state.point, state.mu)
        corrected = state.point.moved(direction, 1)
        D, affine = nt_direction(self.space, corrected, 0)
        theta = self._step_length(D, affine, state.mu)
        after = State(corrected.moved(affine, theta), (1 - theta) * state.mu, k)
        return PredictorCorrectorPass(k, state, after, direction, corrected, affine, theta)

    def _step_length(self, D: Element, affine: Point, mu: Scalar) -> Scalar:
        """θ = 2/(1 + √(1 + 13‖D_XS^a‖/μ)): formula (9.10), without its misprints."""
        cone, root = self.cone, self.cone.sqrt(D)
        DX, DS = cone.quadratic(cone.inverse(root), affine.x), cone.quadratic(root, affine.s)
        return 2 / (1 + self.ar.sqrt(1 + 13 * cone.norm(cone.product(DX, DS)) / mu))

    def check(self, state: State) -> None:
        if self.error(state) > self.eps:  # θ = 1 ends the run at an optimal point, on the boundary
            super().check(state)
