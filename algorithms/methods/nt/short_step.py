"""Algorithm 9.1: one full NT step, then a small cut in μ."""

from __future__ import annotations

import math
from dataclasses import dataclass

from algorithms.arithmetic import Scalar
from algorithms.methods.method import Step
from algorithms.methods.nt.path import NTMethod, State, nt_direction
from algorithms.problems.feasible import Point


@dataclass(frozen=True)
class ShortPass(Step):
    direction: Point
    theta: Scalar


class ShortStep(NTMethod):
    """τ = 1/√2 and θ = 1/(2√n), unless set."""

    name = "nt-short-step"
    title = "Algorithm 9.1, short step"
    parameters = ("eps", "tau", "theta")

    def choose_parameters(self, n: int) -> None:
        self.tau = self.setting("tau", 1 / self.ar.sqrt(2), below=1)
        self.theta = self.setting("theta", 1 / (2 * self.ar.sqrt(n)), below=1)

    def step(self, k: int, state: State) -> ShortPass:
        _, direction = nt_direction(self.space, state.point, state.mu)
        after = State(state.point.moved(direction, 1), (1 - self.theta) * state.mu, k)
        return ShortPass(k, state, after, direction, self.theta)

    def expected_steps(self) -> int:
        """After pass k the gap is nμ⁰(1 − θ)^(k−1)."""
        passes = self.ar.log(self.cone.rank * self.space.mu / self.eps) / -self.ar.log(1 - self.theta)
        return 1 + max(0, math.ceil(self.ar.rational(passes)))
