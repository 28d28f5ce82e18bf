"""The long-step method: along an NT direction, as far as the wide neighbourhood allows."""

from __future__ import annotations

from algorithms.methods.conic.primal_dual import NTPass
from algorithms.methods.conic.wide import WideMethod
from algorithms.methods.nt.path import State


class WideLongStep(WideMethod):
    """σ = 1/10, unless set. The affine direction itself, σ = 0, can stall at the edge."""

    name = "conic-long-step"
    title = "Long steps in the wide neighbourhood"
    parameters = ("eps", "gamma", "sigma")

    def choose_parameters(self, n: int) -> None:
        super().choose_parameters(n)
        affine = self.settings.get("sigma") == 0
        self.sigma = 0 if affine else self.setting("sigma", self.ar.number("1/10"), below=1)

    def step(self, k: int, state: State) -> NTPass:
        return self.long_step(k, state, self.sigma)
