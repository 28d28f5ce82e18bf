"""Algorithm 8.17, dual scaling: as printed, and with the damping that it needs."""

from __future__ import annotations

from algorithms.methods.barrier.newton import DualNewton
from algorithms.methods.barrier.path import BarrierMethod, NewtonPass
from algorithms.methods.nt.path import State
from algorithms.problems.feasible import Point


class DualScalingMethod(BarrierMethod):
    """From any strictly feasible pair. ν = 1, unless set."""

    parameters = ("eps", "nu")
    Newton = DualNewton
    radius_squared = None

    def choose_parameters(self, n: int) -> None:
        if self.settings.get("nu", 1) < 1:
            raise self.refusal("nu", "be at least 1")
        self.nu = self.setting("nu", self.ar.number(1))

    def targeted(self, point: Point) -> State:
        """μ = tr(XS)/(n + ν√n)."""
        n = self.cone.rank
        return State(point, self.cone.inner(point.x, point.s) / (n + self.nu * self.ar.sqrt(n)))

    def start(self) -> State:
        return self.targeted(self.space.start)


class PrintedDualScaling(DualScalingMethod):
    """Nothing keeps the full step inside the cone. A run that leaves it ends in a Breakdown."""

    name = "barrier-dual-scaling-printed"
    title = "Algorithm 8.17, dual scaling, as printed"

    def step(self, k: int, state: State) -> NewtonPass:
        newton = DualNewton(self.space, state.point)
        estimate = newton.point(state.mu)
        point = estimate if self.cone.is_interior(estimate.x) else state.point
        return NewtonPass(k, state, self.targeted(point.moved(newton.direction(state.mu), 1)), newton.parts)


class DualScaling(DualScalingMethod):
    """Each pass moves one side, and lowers (n + ν√n) log tr(XS) − log det(XS) by at least 1/20."""

    name = "barrier-dual-scaling"
    title = "Algorithm 8.17, dual scaling, repaired"

    def step(self, k: int, state: State) -> NewtonPass:
        newton = DualNewton(self.space, state.point)
        square = newton.delta_squared(state.mu)
        if 4 * square <= 1:
            return NewtonPass(k, state, self.targeted(newton.point(state.mu)), newton.parts)
        point = state.point.moved(newton.direction(state.mu), 1 / (1 + self.ar.sqrt(square)))
        return NewtonPass(k, state, self.targeted(point), newton.parts)
