"""What the methods of chapter 9 share: the NT direction, the proximity δ, and the start."""

from __future__ import annotations

from abc import abstractmethod
from dataclasses import dataclass
from typing import Any

from algorithms.arithmetic import Scalar, to_decimal
from algorithms.cones import Element, SymmetricCone
from algorithms.errors import Breakdown, InputError, OutsideNeighbourhood
from algorithms.methods.method import Method
from algorithms.problems import ConicProgram
from algorithms.problems.embedding import Embedding
from algorithms.problems.feasible import FeasibleSet, Point, Standard
from algorithms.problems.outcome import outcome


@dataclass(frozen=True)
class State:
    point: Point
    mu: Scalar
    updates: int = 0
    """How many times μ has been lowered."""


def nt_direction(space: FeasibleSet, point: Point, mu: Scalar) -> tuple[Element, Point]:
    """The scaling D, and the direction with ΔX + DΔSD = μS⁻¹ − X (9.7). μ = 0 gives the affine direction."""
    D = space.cone.nt_point(point.x, point.s)
    return D, space.direction(D, space.cone.inverse(point.s) * mu - point.x)


def delta_squared(cone: SymmetricCone, point: Point, mu: Scalar) -> Scalar:
    """δ² = (tr(XS)/μ + μ tr(X⁻¹S⁻¹) − 2n)/4, which is ‖√μ V⁻¹ − V/√μ‖²/4 without the roots."""
    inverses = cone.inner(cone.inverse(point.x), cone.inverse(point.s))
    return (cone.inner(point.x, point.s) / mu + mu * inverses - 2 * cone.rank) / 4


class NTMethod(Method):
    """Starts from the problem's own start if it has one, and from the self-dual embedding otherwise."""

    example = "nt-example-9.16"

    problem: ConicProgram
    space: FeasibleSet
    tau: Scalar

    @abstractmethod
    def choose_parameters(self, n: int) -> None: ...

    def prepare(self) -> None:
        program = self.problem
        if not isinstance(program, ConicProgram):
            raise InputError(f"{self.name} needs a conic program")
        program.require_independent_rows()
        self.space = (
            Standard(program, program.start, self.ar) if program.start else Embedding(program, self.ar)
        )
        self.cone = self.space.cone
        self.choose_parameters(self.cone.rank)
        self._check_start(self.space.start, self.space.mu)

    def _check_start(self, point: Point, mu: Scalar) -> None:
        if not (mu > 0 and self._is_interior(point)):
            raise InputError("the start needs X and S positive definite, and mu positive")
        if (square := delta_squared(self.cone, point, mu)) > self.tau**2:
            delta, tau = (to_decimal(self.ar.rational(x), 4) for x in (self.ar.sqrt(square), self.tau))
            raise OutsideNeighbourhood(
                f"the start has delta = {delta}, but {self.name} needs delta <= tau = {tau}"
            )

    def _is_interior(self, point: Point) -> bool:
        return self.cone.is_interior(point.x) and self.cone.is_interior(point.s)

    def start(self) -> State:
        return State(self.space.start, self.space.mu)

    def error(self, state: State) -> Scalar:
        return self.cone.inner(state.point.x, state.point.s)

    def check(self, state: State) -> None:
        if not self._is_interior(state.point):
            raise Breakdown("the step left the cone")

    def condition(self, state: State) -> Scalar:
        spectra = [self.cone.eigenvalues(z) for z in (state.point.x, state.point.s)]
        return max(max(values) / min(values) for values in spectra)

    def outcome(self, state: State) -> dict[str, Any]:
        return outcome(self.problem, state.point, embedded=isinstance(self.space, Embedding))
