"""Algorithm 1 of Kheirfam and Haghighi: one full NT step towards the perturbed path, then a cut in μ."""

from __future__ import annotations

import math
from collections.abc import Sequence
from copy import copy
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any, ClassVar

from algorithms.arithmetic import Mpmath, Scalar, to_decimal
from algorithms.arithmetic.rationals import to_mpf
from algorithms.cones import Element
from algorithms.errors import Breakdown, InputError, Undefined
from algorithms.methods.hlcp import assumptions
from algorithms.methods.hlcp.parameters import AdaptiveTheta, printed, repaired
from algorithms.methods.hlcp.system import Directions, Scaling, State, System
from algorithms.methods.method import Method, Step
from algorithms.problems.complementarity import HLCP


@dataclass(frozen=True)
class FullPass(Step):
    """w and v belong to the state before; dx and ds are scaled."""

    w: Element
    v: Element
    dx: Element
    ds: Element
    theta: Scalar


class FullStep(Method):
    """`parameters` is adaptive, printed or repaired. Setting `theta` replaces the adaptive rule.

    The settings kappa, rho_p and rho_d replace the problem's own, and `problem` shows the result. With the
    adaptive rule, `theta` is the least θ that a pass may take.
    """

    name = "hlcp-full-step"
    title = "Algorithm 1, full NT step for the P*(κ) horizontal LCP"
    example = "hlcp-d"
    parameters = ("eps", "parameters", "theta", "tau", "kappa", "rho_p", "rho_d")
    choices: ClassVar = {"parameters": ("adaptive", "printed", "repaired")}

    problem: HLCP

    def step(self, k: int, state: State) -> FullPass:
        system, scaling = self.system, self._scaling(state)
        directions = system.directions(state, scaling, system.e - scaling.v)  # (13)
        self._check_kappa(scaling, directions)
        theta = self.ar.number(self.adaptive(scaling.v, directions)) if self.adaptive else self.theta
        dx, ds = directions.at(theta)
        return FullPass(
            k, state, system.moved(state, scaling, dx, ds, theta), scaling.w, scaling.v, dx, ds, theta
        )

    def start(self) -> State:
        """x⁰ = ρp·e, s⁰ = ρd·e, μ⁰ = ρpρd and ν = 1."""
        return self._first

    def starting_at(self, state: State) -> FullStep:
        """The same method, resumed at a point of (P_ν)."""
        resumed = copy(self)
        resumed._first = state
        return resumed

    def state(self, x: Sequence[Any], s: Sequence[Any], nu: Any) -> State:
        """The point of (P_ν) with these coordinates."""
        ar, nu = self.ar, self.ar.number(nu)
        return State(self.cone.element(ar, x), self.cone.element(ar, s), nu * self.system.mu0, nu)

    def error(self, state: State) -> Scalar:
        """max(⟨x,s⟩, ‖q − Qx − Rs‖), in a form that balls can evaluate at a tie."""
        gap, residual = self.cone.inner(state.x, state.s), self.cone.norm(self.system.residual(state))
        return (gap + residual + abs(gap - residual)) / 2

    def prepare(self) -> None:
        if not isinstance(self.problem, HLCP):
            raise InputError(f"{self.name} needs a horizontal LCP")
        if changes := {
            key: self.settings[key] for key in ("kappa", "rho_p", "rho_d") if key in self.settings
        }:
            self.problem = replace(self.problem, **changes)
        problem, ar = self.problem, self.ar
        if reason := assumptions.broken_by_data(problem):
            raise InputError(reason)
        try:
            self.system = system = System(problem, ar)
            self.cone, self.Q, self.R, self.q, self.r0 = system.cone, system.Q, system.R, system.q, system.r0
            self.kappa, self.rho_p, self.rho_d = map(ar.number, (problem.kappa, problem.rho_p, problem.rho_d))
            self.M = self.error(system.start)
            self._choose_parameters()
            if ar.rational(self.M) == 0:
                raise Undefined(f"rho_p·rho_d is 0 in {ar}")
        except Undefined as cause:
            raise InputError(f"{cause}: use mpmath or flint") from None
        self._first = system.start
        self._scaled: tuple[State, Scaling] | None = None

    def _choose_parameters(self) -> None:
        kappa, r, rule = self.problem.kappa, self.cone.rank, self.settings.get("parameters")
        if rule == "adaptive" and "theta" in self.settings:
            raise InputError("theta cannot be set with parameters=adaptive, which chooses it in each pass")
        theta, tau = printed(self.ar, kappa, r) if rule == "printed" else repaired(kappa, r)
        self.theta = self.setting("theta", self.ar.number(theta), below=1)
        self.tau = self.setting("tau", self.ar.number(tau), below=1)
        self.adaptive: AdaptiveTheta | None = None
        if rule in (None, "adaptive") and "theta" not in self.settings:
            self.adaptive = AdaptiveTheta(self.cone, theta, self.settings.get("tau", tau))
        if self.ar.rational(1 - self.theta) == 1:
            raise InputError(f"theta is so small that 1 − theta is 1 in {self.ar}, and mu would never fall")

    def expected_steps(self) -> int | None:
        """After k passes the residual is (1−θ)ᵏ‖r⁰‖, and the gap at most (1−θ)ᵏrμ⁰/(2√(1−θ) − 1)².

        The gap falls by no more than a factor of about 4 in a pass, so θ counts as at most 1/2.
        """
        if self.adaptive:
            return None
        ar, value = Mpmath(2 * self.ar.bits), self.ar.rational
        if value(self.M) <= self.settings["eps"]:
            return 0
        rate = ar.number(1 - min(value(self.theta), Fraction(1, 2)))
        gap = ar.number(self.cone.rank * value(self.system.mu0)) / (2 * ar.sqrt(rate) - 1) ** 2
        size = max(gap, ar.number(value(self.cone.norm(self.r0))))
        return math.ceil(ar.rational(ar.log(size / ar.number(self.settings["eps"])) / -ar.log(rate)))

    def _scaling(self, state: State) -> Scaling:
        """`check` and the next pass both need it, so the last one is kept."""
        if self._scaled is None or self._scaled[0] is not state:
            self._scaled = (state, self.system.scaling(state))
        return self._scaled[1]

    def _check_kappa(self, scaling: Scaling, directions: Directions) -> None:
        """The direction for θ = 0 has QΔx + RΔs = 0, so P*(κ) speaks of it."""
        dx, ds = directions.dx0, directions.p - directions.dx0
        if assumptions.looks_broken(self.problem, dx, ds):
            Dx, Ds = self.system.unscaled(scaling, dx, ds)
            z = [self.ar.rational(a) for a in self.cone.coordinates(Dx + Ds)]
            if reason := assumptions.broken_by_sum(self.problem, z):
                raise Breakdown(reason)

    def check(self, state: State) -> None:
        cone, value = self.cone, self.ar.rational
        own = [key for key in ("theta", "tau") if key in self.settings]
        drift = cone.norm(self.system.residual(state) - self.r0 * state.nu)
        if value(drift) > max(self.settings["eps"], value(state.nu * self.M)):
            raise Breakdown(f"rounding in {self.ar} keeps the residual above eps: use more precision")
        if not (cone.is_interior(state.x) and cone.is_interior(state.s)):
            raise self._blame("the step left the cone", state, own)
        if symptom := assumptions.broken_by_traces(self.problem, state):
            raise self._blame(symptom, state, [])
        if not own:  # nothing is promised of δ for the user's own θ or τ
            delta = value(cone.norm(self.system.e - self._scaling(state).v))
            if delta > value(self.tau):
                raise self._blame(f"delta = {to_decimal(delta, 4)} exceeds tau", state, [])

    def _blame(self, symptom: str, state: State, settings: Sequence[str]) -> Breakdown:
        causes = [f"{key} is too large" for key in settings]
        if self.ar.rational(state.nu) ** 2 * 2**self.ar.bits < 1:
            causes.append(f"{self.ar} is too coarse")
        return Breakdown(f"{symptom}, so {', or '.join([*causes, assumptions.suspects(self.problem)])}")

    def condition(self, state: State) -> Scalar:
        """An iterate carries errors of the size of ρ, or of its own largest eigenvalue."""
        ratios = []
        for z, rho in ((state.x, self.problem.rho_p), (state.s, self.problem.rho_d)):
            values = [self.ar.rational(value) for value in self.cone.eigenvalues(z)]
            ratios.append(max(rho, *values) / min(values))
        return self.ar.number(max(ratios))

    def outcome(self, state: State) -> dict[str, Any]:
        """`gap`, `residual`, the coordinates `x` and `s`, and their largest `distance` from planted ones."""
        ar, cone = self.ar, self.cone
        numbers = {
            "gap": ar.rational(cone.inner(state.x, state.s)),
            "residual": ar.rational(cone.norm(self.system.residual(state))),
        }
        if solution := self.problem.solution:
            found = cone.coordinates(state.x) + cone.coordinates(state.s)
            pairs = zip(found, solution.x + solution.s, strict=True)
            numbers["distance"] = max(abs(ar.rational(a) - planted) for a, planted in pairs)
        solved = max(numbers["gap"], numbers["residual"]) <= self.settings["eps"]
        return (
            {"suggests": "a solution" if solved else "no solution yet", "cone": str(cone)}
            | {name: to_mpf(number, ar.bits) for name, number in numbers.items()}
            | {"x": cone.column(state.x).to_mpmath(), "s": cone.column(state.s).to_mpmath()}
        )
