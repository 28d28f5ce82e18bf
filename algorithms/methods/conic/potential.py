"""Potential reduction: lower Φ = F(x) + F_*(s) + κ log⟨x,s⟩ along NT directions with σ = ν/κ."""

from __future__ import annotations

from algorithms.methods.conic.primal_dual import NTPass, PrimalDualMethod
from algorithms.methods.nt.path import State

ROUNDS = 3  # Φ may have no minimum along a line, so the search cannot run until it finds one


class PotentialReduction(PrimalDualMethod):
    """κ = ν + √ν, unless set."""

    name = "conic-potential"
    title = "Potential reduction"
    parameters = ("eps", "kappa")

    def choose_parameters(self, n: int) -> None:
        self.kappa = self.setting("kappa", n + self.ar.sqrt(n))
        if not self.kappa > n:
            raise self.refusal("kappa", f"exceed nu = {n}")

    def step(self, k: int, state: State) -> NTPass:
        """The gap falls by the factor 1 − α(1 − σ), whose logarithm is concave and so lies below each tangent.

        A round minimises Φ with the tangent at the last α in its place, and so lowers Φ itself.
        """
        sigma, alpha = self.cone.nu / self.kappa, 0
        w, d = self.direction(state, sigma)
        for _ in range(ROUNDS):
            alpha = self.best_length(state.point, d, -self.kappa * (1 - sigma) / (1 - alpha * (1 - sigma)))
        return self.stepped(k, state, w, d, sigma, alpha)
