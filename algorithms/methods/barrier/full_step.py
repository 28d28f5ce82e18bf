"""What Algorithms 8.3 and 8.16 share: they run while nμ > ε, and by default cut μ by one fixed θ."""

from __future__ import annotations

import math

from algorithms.arithmetic import Scalar
from algorithms.methods.barrier.path import BarrierMethod
from algorithms.methods.nt.path import State


class FullStepMethod(BarrierMethod):
    def choose_parameters(self, n: int) -> None:
        self.theta = self.setting("theta", 1 / (4 * self.ar.sqrt(n) + 2), below=1)

    def error(self, state: State) -> Scalar:
        return self.cone.rank * state.mu

    def expected_steps(self) -> int | None:
        """⌈log(nμ⁰/ε)/−log(1 − θ)⌉, for the methods that keep θ fixed."""
        if "theta" not in self.parameters:
            return None
        ar, first = self.ar, self.cone.rank * self.space.mu
        return max(0, math.ceil(ar.rational(ar.log(self.eps / first) / ar.log(1 - self.theta))))
