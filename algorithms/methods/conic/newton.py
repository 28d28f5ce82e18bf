"""Newton's method at a fixed τ. It converges to the central point x*(τ)."""

from __future__ import annotations

from typing import Any

from algorithms.arithmetic import Scalar
from algorithms.methods.conic.primal import NewtonPass, PrimalMethod, State


class Newton(PrimalMethod):
    """It stops at a decrement of ε."""

    name = "conic-newton"
    title = "Newton's method on tau*<c,x> + F(x)"
    parameters = ("eps", "tau", "damping")

    def step(self, k: int, state: State) -> NewtonPass:
        x, gamma = self.newton_step(state)
        return NewtonPass(k, state, State(x, state.tau), gamma)

    def error(self, state: State) -> Scalar:
        return self.newton(state)[1]

    def outcome(self, state: State) -> dict[str, Any]:
        return {"suggests": "the central point at tau"} | super().outcome(state)
