"""Algorithm 8.3: a full primal Newton step, then one of three updates of μ at the new X."""

from __future__ import annotations

from abc import abstractmethod
from dataclasses import replace
from functools import cached_property

from algorithms.arithmetic import Scalar
from algorithms.cones import Element
from algorithms.methods.barrier.full_step import FullStepMethod
from algorithms.methods.barrier.newton import PrimalNewton, local_inner
from algorithms.methods.barrier.path import NewtonPass
from algorithms.methods.nt.path import State


class PrimalMethod(FullStepMethod):
    """From δ_p(X,μ) ≤ 1/2."""

    Newton = PrimalNewton

    @abstractmethod
    def lowered(self, newton: PrimalNewton, mu: Scalar) -> Scalar:
        """μ⁺."""

    def direction(self, newton: PrimalNewton, mu: Scalar) -> Element:
        return newton.direction(mu)

    def step(self, k: int, state: State) -> NewtonPass:
        newton = PrimalNewton(self.space, state.point)
        X = state.point.x + self.direction(newton, state.mu)
        following = PrimalNewton(self.space, replace(state.point, x=X))
        mu = self.lowered(following, state.mu)
        return NewtonPass(k, state, State(following.point(mu), mu, k), newton.parts, following.parts)


class PrimalShortStep(PrimalMethod):
    """θ = 1/(4√n + 2), unless set."""

    name = "barrier-short-step"
    title = "Algorithm 8.3, primal short step"
    parameters = ("eps", "theta")

    def lowered(self, newton: PrimalNewton, mu: Scalar) -> Scalar:
        return (1 - self.theta) * mu


class DynamicStep(PrimalMethod):
    name = "barrier-dynamic-step"
    title = "Algorithm 8.3 with the dynamic update"

    def lowered(self, newton: PrimalNewton, mu: Scalar) -> Scalar:
        """θ = (1/2 − δ_p)/(√n + 1/2). Before the Newton step this could be 0; after it, δ_p ≤ 1/4."""
        delta = self.ar.sqrt_of_nonnegative(newton.delta_squared(mu))
        theta = (1 - 2 * delta) / (2 * self.ar.sqrt(self.cone.rank) + 1)
        return (1 - theta) * mu


class LargestStep(PrimalMethod):
    name = "barrier-largest-step"
    title = "Algorithm 8.3 with the largest update"

    @cached_property
    def objective_is_constant(self) -> bool:
        """C is in the span of the Aᵢ, which is when D_a = 0."""
        program = self.program
        return len(replace(program, a=(*program.a, program.c)).independent_rows()) == program.m

    def lowered(self, newton: PrimalNewton, mu: Scalar) -> Scalar:
        """1/t, for the larger root t of ‖D_a‖²t² + 2tr(D_aD_c)t + ‖D_c‖² − 1/4 = 0."""
        if self.objective_is_constant:  # δ_p does not depend on μ, and X is optimal: end the loop
            return self.eps / (2 * self.cone.rank)
        a, c = newton.split()
        aa, ac, cc = (local_inner(self.cone, newton.X, *pair) for pair in ((a, a), (a, c), (c, c)))
        return aa / (self.ar.sqrt(ac**2 - aa * (4 * cc - 1) / 4) - ac)
