"""The self-dual embedding (8.6), followed to the end of its central path."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from algorithms.arithmetic.rationals import to_mpf
from algorithms.methods.barrier.path import BarrierMethod, require_sdp
from algorithms.methods.nt.long_step import LongStep
from algorithms.methods.nt.path import State
from algorithms.problems.embedding import Embedding


class SelfDualEmbedding(LongStep):
    """The text leaves the step open; this takes that of Algorithm 9.11. It needs no start, and uses none."""

    name = "barrier-embedding"
    title = "The self-dual embedding (8.6), with Algorithm 9.11"
    example = BarrierMethod.example

    def prepare(self) -> None:
        require_sdp(self.name, self.problem)
        self.problem = replace(self.problem, start=None)
        super().prepare()

    def outcome(self, state: State) -> dict[str, Any]:
        """In the limit τ > 0 gives a solution, ρ > 0 gives a ray, and τ = ρ = 0 means that neither exists."""
        _, tau, rho = Embedding.split(state.point)
        limits = {name: to_mpf(self.ar.rational(x), self.ar.bits) for name, x in (("tau", tau), ("rho", rho))}
        return super().outcome(state) | limits
