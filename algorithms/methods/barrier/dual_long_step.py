"""Algorithm 8.19: a large cut in μ, then dual Newton steps with a line search back to the path."""

from __future__ import annotations

from fractions import Fraction
from typing import ClassVar

from algorithms.methods.barrier.newton import DualNewton
from algorithms.methods.barrier.path import BarrierMethod, NewtonPass
from algorithms.methods.nt.path import State

TAU_SQUARED = Fraction(1, 2)


class DualLongStep(BarrierMethod):
    """τ = 1/√2, and θ = 1/2 unless set.

    The listing never defines the X of its loop test. X(S,μ) can be indefinite just after a cut in μ,
    so the test uses the last X(S,μ) that had δ_d ≤ τ.
    """

    name = "barrier-dual-long-step"
    title = "Algorithm 8.19, dual long step"
    parameters: ClassVar[tuple[str, ...]] = ("eps", "theta")
    Newton = DualNewton
    radius_squared: ClassVar[Fraction | None] = TAU_SQUARED

    def choose_parameters(self, n: int) -> None:
        self.theta = self.setting("theta", self.ar.number("1/2"), below=1)

    def step(self, k: int, state: State) -> NewtonPass:
        newton, mu = DualNewton(self.space, state.point), state.mu
        if newton.delta_squared(mu) <= self.ar.number(TAU_SQUARED):
            after = State(newton.point(mu), (1 - self.theta) * mu, state.updates + 1)
            return NewtonPass(k, state, after, newton.parts)
        alpha = newton.best_length(mu)
        after = State(state.point.moved(newton.direction(mu), alpha), mu, state.updates)
        return NewtonPass(k, state, after, newton.parts, alpha=alpha)
