"""What the primal methods share: Newton steps on f = τ⟨c,x⟩ + F(x) under 𝒜x = b, on any cone."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from typing import Any, ClassVar

from algorithms.arithmetic import Scalar
from algorithms.arithmetic.rationals import to_mpf
from algorithms.cones import Element
from algorithms.errors import Breakdown, InputError
from algorithms.methods.conic.damping import DAMPED, RULES
from algorithms.methods.conic.start import interior_point
from algorithms.methods.conic.system import Local, Reduced
from algorithms.methods.method import Method, Step
from algorithms.problems import ConicProgram
from algorithms.problems.linear_map import LinearMap, dense
from algorithms.problems.outcome import shown


@dataclass(frozen=True)
class State:
    x: Element
    tau: Scalar
    in_window: bool = False
    """τ has been raised until the decrement is λ̄."""


@dataclass(frozen=True)
class NewtonPass(Step):
    gamma: Scalar


class PrimalMethod(Method):
    """τ starts at 1/μ if the problem has a start, and at 1 otherwise, unless set."""

    example = "conic-entropy"
    choices: ClassVar[dict[str, tuple[str, ...]]] = {"damping": tuple(RULES)}

    problem: ConicProgram

    def prepare(self) -> None:
        program, ar = self.problem, self.ar
        if not isinstance(program, ConicProgram):
            raise InputError(f"{self.name} needs a conic program")
        program.require_independent_rows(may_be_none=program.start is not None)
        self.cone, self.rule = program.cone, RULES[self.settings.get("damping", "damped")]
        self.A, self.c = LinearMap(self.cone, program.a, ar), dense(self.cone, ar, program.c)
        mu = program.start.mu if program.start and program.start.mu > 0 else Fraction(1)
        self.first = State(
            dense(self.cone, ar, interior_point(program)), self.setting("tau", ar.number(1 / mu))
        )
        self._local: Local | None = None

    def start(self) -> State:
        return self.first

    def local(self, x: Element) -> Local:
        """A pass ends where the next one begins, so the last system is kept."""
        if self._local is None or self._local.x is not x:
            self._local = Local(self.A, x)
        return self._local

    def newton(self, state: State) -> tuple[Reduced, Scalar]:
        """f′ with f″⁻¹f′, and the decrement ρ."""
        local = self.local(state.x)
        direction = local.reduced(self.c * state.tau + local.gradient)
        return direction, local.norm(direction)

    def newton_step(self, state: State) -> tuple[Element, Scalar]:
        """x⁺ = x − γf″⁻¹f′, and γ. Outside the rule's range the step is damped, which always lowers f."""
        direction, rho = self.newton(state)
        gamma = self.ar.number((self.rule if self.rule.makes_progress(rho) else DAMPED).gamma(rho))
        return state.x - direction.image * gamma, gamma

    def check(self, state: State) -> None:
        if not self.cone.is_interior(state.x):
            raise Breakdown("the step left the cone")
        if self.cone.norm(state.x) > self.cone.norm(self.first.x) * 2 ** (self.ar.bits // 3):
            raise Breakdown("the iterates diverge, so the dual seems to have no interior point")

    def condition(self, state: State) -> Scalar:
        return self.cone.norm(state.x) * self.cone.norm(self.cone.gradient(state.x))

    def outcome(self, state: State) -> dict[str, Any]:
        """On the path ⟨c,x⟩ − bᵀy = ν/τ, which gives the dual's value where that is the stated problem."""
        ar, program = self.ar, self.problem
        value = self.cone.inner(self.c, state.x) - (self.cone.nu / state.tau if program.stated_as_dual else 0)
        numbers = {
            "objective": value * program.sign + ar.number(program.constant),
            "tau": state.tau,
            "decrement": self.newton(state)[1],
        }
        rounded = {name: to_mpf(ar.rational(number), ar.bits) for name, number in numbers.items()}
        return rounded | {"X": shown(self.cone, state.x).to_mpmath()}
