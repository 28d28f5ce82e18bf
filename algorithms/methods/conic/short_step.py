"""Primal path following: one Newton step takes the decrement from λ̄ to at most λ̲, and τ raises it again."""

from __future__ import annotations

import math
from dataclasses import replace
from typing import Any

from algorithms.arithmetic import Scalar
from algorithms.errors import InputError
from algorithms.methods.conic.primal import NewtonPass, PrimalMethod, State


class PrimalShortStep(PrimalMethod):
    """`window` is λ̄. Until the decrement is at most λ̄, the passes are Newton steps at the first τ."""

    name = "conic-short-step"
    title = "Primal short-step path following"
    parameters = ("eps", "tau", "damping", "window")

    def prepare(self) -> None:
        super().prepare()
        self.window = self.setting("window", self.ar.number(self.rule.window), below=1)
        if not self.rule.makes_progress(self.window):
            raise InputError(f"window = {self.settings['window']} is beyond the range of the damping rule")
        program = self.problem
        self.constant = len(replace(program, a=(*program.a, program.c)).independent_rows()) == program.m
        """Every feasible point has the same value, so τ has no effect on the decrement."""

    def start(self) -> State:
        return self._raised(self.first)

    def step(self, k: int, state: State) -> NewtonPass:
        x, gamma = self.newton_step(state)
        return NewtonPass(k, state, self._raised(State(x, state.tau)), gamma)

    def _raised(self, state: State) -> State:
        """τ + t, for the larger root t of ‖f′ + tc‖ₓ*² = λ̄², if the decrement is at most λ̄."""
        if self.constant:
            return State(state.x, state.tau + self._gap_times_tau() * 2 / self.eps, in_window=True)
        g, rho = self.newton(state)
        if rho > self.window:
            return state
        local = self.local(state.x)
        c = local.reduced(self.c)
        cc, gc = local.inner(c, c), local.inner(g, c)
        t = (self.ar.sqrt(gc * gc + cc * (self.window**2 - rho**2)) - gc) / cc
        return State(state.x, state.tau + t, in_window=True)

    def _gap_times_tau(self) -> Scalar:
        nu, window = self.cone.nu, self.window
        return nu + (window + self.ar.sqrt(nu)) * window / (1 - window)

    def error(self, state: State) -> Scalar:
        """(ν + (λ̄ + √ν)λ̄/(1 − λ̄))/τ bounds the error of the objective, but only within the window."""
        bound = self._gap_times_tau() / state.tau
        return bound if state.in_window else bound + 2 * self.eps

    def expected_steps(self) -> int | None:
        """A pass multiplies τ by about 1 + λ̄/√ν."""
        ar = self.ar
        passes = ar.log(self.error(self.first) / self.eps) / ar.log(1 + self.window / ar.sqrt(self.cone.nu))
        return None if self.constant else math.ceil(ar.rational(passes))

    def outcome(self, state: State) -> dict[str, Any]:
        return {"suggests": "a solution"} | super().outcome(state)
