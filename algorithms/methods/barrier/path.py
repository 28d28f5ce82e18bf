"""What the barrier methods share: the problem in standard form, the start, and the outcome."""

from __future__ import annotations

from abc import abstractmethod
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any, ClassVar

from algorithms.arithmetic import Float64, Scalar, to_decimal
from algorithms.arithmetic.field import QQ
from algorithms.cones import require_symmetric
from algorithms.errors import Breakdown, InputError, OutsideNeighbourhood
from algorithms.methods.barrier.newton import DualNewton, Parts, PrimalNewton
from algorithms.methods.barrier.start import centred_start
from algorithms.methods.method import Method, Step
from algorithms.methods.nt.path import State
from algorithms.problems import ConicProgram
from algorithms.problems.feasible import Standard
from algorithms.problems.outcome import outcome

TIE = Fraction(1, 1000)  # a start this close to the edge of the neighbourhood is judged in rationals


@dataclass(frozen=True)
class NewtonPass(Step):
    parts: Parts
    """The normal equations' solutions before the step."""
    parts_next: Parts | None = None
    """After a full step."""
    alpha: Scalar | None = None
    """The length of a damped step."""


def require_sdp(name: str, program: Any) -> None:
    """Raise InputError unless the program is an SDP or an LP with independent constraints."""
    if not isinstance(program, ConicProgram):
        raise InputError(f"{name} needs a conic program")
    try:
        require_symmetric(program.cone, name).as_matrix(program.cone.unit(Float64()))
    except NotImplementedError as reason:
        raise InputError(f"{name} needs an SDP, but {reason}") from None
    program.require_independent_rows()


class BarrierMethod(Method):
    """A state holds a feasible pair (X,y,S) and μ. The start is the problem's own, if it has one."""

    example = "barrier-exercise-8.1-symmetrised"
    Newton: ClassVar[type[PrimalNewton] | type[DualNewton]]
    radius_squared: ClassVar[Fraction | None] = Fraction(1, 4)
    """The start needs δ² to be at most this. With None it is any strictly feasible pair."""

    problem: ConicProgram

    @abstractmethod
    def choose_parameters(self, n: int) -> None: ...

    def started_program(self) -> ConicProgram:
        """The program to run on, with its start."""
        if not self.problem.start:
            self.problem = replace(self.problem, start=centred_start(self.problem))
        return self.problem

    def prepare(self) -> None:
        require_sdp(self.name, self.problem)
        self.program = program = self.started_program()
        assert program.start
        self.space, self.cone = Standard(program, program.start, self.ar), program.cone
        self.choose_parameters(self.cone.rank)
        point = self.space.start
        own = point.x if self.Newton is PrimalNewton else point.s
        needed = [point.x, point.s] if self.radius_squared is None else [own]
        if not (program.start.mu > 0 and all(map(self.cone.is_interior, needed))):
            raise InputError("the start must be strictly feasible, with mu positive")
        if self.radius_squared is not None:
            self._check_proximity(Standard(program, program.start, QQ), self.radius_squared)

    def _check_proximity(self, exact: Standard, bound: Fraction) -> None:
        try:
            square = self.ar.rational(self.Newton(self.space, self.space.start).delta_squared(self.space.mu))
        except ArithmeticError:
            raise InputError(f"the normal equations at the start are singular in {self.ar}") from None
        if abs(square - bound) < TIE:
            square = self.Newton(exact, exact.start).delta_squared(exact.mu)
        if square > bound:
            delta, radius = (
                to_decimal(self.ar.rational(self.ar.sqrt(self.ar.number(x))), 4) for x in (square, bound)
            )
            raise OutsideNeighbourhood(
                f"the start has delta = {delta}, but {self.name} needs delta <= {radius}"
            )

    def start(self) -> State:
        """The other side of the pair is S(X,μ) or X(S,μ), unless the method takes a whole pair."""
        point, mu = self.space.start, self.space.mu
        return State(point if self.radius_squared is None else self.Newton(self.space, point).point(mu), mu)

    def error(self, state: State) -> Scalar:
        return self.cone.inner(state.point.x, state.point.s)

    def check(self, state: State) -> None:
        for name, matrix in (("X", state.point.x), ("S", state.point.s)):
            if not self.cone.is_interior(matrix):
                least = min(map(self.ar.rational, self.cone.eigenvalues(matrix)))
                raise Breakdown(f"{name} left the cone: its least eigenvalue is {to_decimal(least, 4)}")

    def condition(self, state: State) -> Scalar:
        """S = C − ΣyᵢAᵢ cancels down to about μX⁻¹, even where X is well conditioned."""
        cone, point = self.cone, state.point
        values = cone.eigenvalues(point.x if self.Newton is PrimalNewton else point.s)
        return max(max(values) / min(values), cone.norm(point.x) * cone.norm(self.space.c) / state.mu)

    def outcome(self, state: State) -> dict[str, Any]:
        return outcome(self.problem, state.point, embedded=False)
