"""Algorithm 8.16: a full dual Newton step, then a small cut in μ."""

from __future__ import annotations

from algorithms.methods.barrier.full_step import FullStepMethod
from algorithms.methods.barrier.newton import DualNewton
from algorithms.methods.barrier.path import NewtonPass
from algorithms.methods.nt.path import State


class DualShortStep(FullStepMethod):
    """From δ_d(S,μ) ≤ 1/2, with θ = 1/(4√n + 2) unless set. The listing forgets to move y."""

    name = "barrier-dual-short-step"
    title = "Algorithm 8.16, dual short step"
    parameters = ("eps", "theta")
    Newton = DualNewton

    def step(self, k: int, state: State) -> NewtonPass:
        newton = DualNewton(self.space, state.point)
        following = DualNewton(self.space, state.point.moved(newton.direction(state.mu), 1))
        mu = (1 - self.theta) * state.mu
        return NewtonPass(k, state, State(following.point(mu), mu, k), newton.parts, following.parts)
