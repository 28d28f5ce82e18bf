"""Algorithm 9.11: a large cut in μ, then damped NT steps back to the path."""

from __future__ import annotations

from dataclasses import dataclass

from algorithms.arithmetic import Scalar
from algorithms.methods.line_search import minimise_barrier, relative_eigenvalues
from algorithms.methods.method import Step
from algorithms.methods.nt.path import NTMethod, State, delta_squared, nt_direction
from algorithms.problems.feasible import Point


@dataclass(frozen=True)
class OuterPass(Step):
    theta: Scalar


@dataclass(frozen=True)
class InnerPass(Step):
    theta: Scalar
    direction: Point
    alpha: Scalar


class LongStep(NTMethod):
    """τ = 1/√2 and θ = 1/2, unless set. The analysis allows any τ > 0 and 0 < θ < 1."""

    name = "nt-long-step"
    title = "Algorithm 9.11, long step"
    parameters = ("eps", "tau", "theta")

    def choose_parameters(self, n: int) -> None:
        self.tau = self.setting("tau", 1 / self.ar.sqrt(2))
        self.theta = self.setting("theta", self.ar.number("1/2"), below=1)

    def step(self, k: int, state: State) -> OuterPass | InnerPass:
        point, mu = state.point, state.mu
        if delta_squared(self.cone, point, mu) <= self.tau**2:
            return OuterPass(k, state, State(point, (1 - self.theta) * mu, state.updates + 1), self.theta)
        _, direction = nt_direction(self.space, point, mu)
        alpha = self._step_length(point, direction, mu)
        return InnerPass(
            k, state, State(point.moved(direction, alpha), mu, state.updates), self.theta, direction, alpha
        )

    def _step_length(self, point: Point, d: Point, mu: Scalar) -> Scalar:
        """Minimises f_μ = tr(X_α S_α)/μ − log det X_α − log det S_α. The trace is affine: tr(ΔXΔS) = 0."""
        cone = self.cone
        slope = (cone.inner(d.x, point.s) + cone.inner(point.x, d.s)) / mu
        eigenvalues = relative_eigenvalues(cone, point.x, d.x) + relative_eigenvalues(cone, point.s, d.s)
        return minimise_barrier(self.ar, slope, eigenvalues)
