"""The predictor-corrector method: an affine step to the edge, then centring steps until near the path."""

from __future__ import annotations

from algorithms.methods.conic.wide import WideMethod, spread
from algorithms.methods.method import Step
from algorithms.methods.nt.path import State, delta_squared


class WidePredictorCorrector(WideMethod):
    """Near means δ ≤ 1/2, and within N(√γ) so that a small γ leaves room too. Each step is a pass."""

    name = "conic-predictor-corrector"
    title = "Predictor-corrector in the wide neighbourhood"

    def step(self, k: int, state: State) -> Step:
        point = state.point
        near = 4 * delta_squared(self.cone, point, state.mu) <= 1
        if near and spread(self.cone, point.x, point.s) ** 2 <= self.gamma:
            return self.predictor(k, state)
        w, d = self.direction(state, 1)
        return self.stepped(k, state, w, d, 1, self.best_length(point, d, 0))

    def predictor(self, k: int, state: State) -> Step:
        return self.long_step(k, state, 0)
