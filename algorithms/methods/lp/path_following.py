"""Algorithm 3.1: path following for linear programs, from any positive start."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from typing import Any, ClassVar

from algorithms.arithmetic import Matrix, Rationals, Scalar, to_decimal
from algorithms.arithmetic.rationals import to_mpf
from algorithms.errors import Breakdown, InputError
from algorithms.methods.lp.system import Point, System, largest, norm_1, norm_inf
from algorithms.methods.method import Method, Step
from algorithms.problems import ConicProgram
from algorithms.problems.linear import LinearProgram, from_conic

DELTA, R, BOUND = Fraction(1, 10), Fraction(9, 10), 10**20
COLLAPSE = Fraction(1, 10**30)  # a θ below this ends the run


@dataclass(frozen=True)
class State:
    point: Point
    least_theta: Scalar
    """So far: the best t in Theorem 3.2."""
    reach: Scalar
    """The largest ‖x‖∞ or ‖y‖∞ so far: the best M in Theorem 3.2."""
    rounded_in: int | None = None
    """In rationals, the first pass whose result was too long to keep exactly."""


@dataclass(frozen=True)
class Pass(Step):
    direction: Point
    mu: Scalar
    theta: Scalar


def _size(point: Point) -> Scalar:
    return largest([norm_inf(point.x), norm_inf(point.y)])


class PathFollowing(Method):
    """δ = 1/10, r = 9/10, M = 10²⁰ and the signed rule, unless set."""

    name = "lp-path-following"
    title = "Algorithm 3.1, path following"
    example = "lp-exercise-3.1"
    parameters = ("eps", "delta", "r", "M", "rule")
    choices: ClassVar[dict[str, tuple[str, ...]]] = {"rule": ("signed", "absolute")}
    root_free = True

    def prepare(self) -> None:
        if isinstance(self.problem, ConicProgram):
            self.problem = from_conic(self.problem)
        if not isinstance(self.problem, LinearProgram):
            raise InputError(f"{self.name} needs a linear program")
        self.system = System(self.problem, self.ar)
        self.delta = self.setting("delta", self.ar.number(DELTA), below=1)
        self.r = self.setting("r", self.ar.number(R), below=1)
        self.M = self.setting("M", self.ar.number(BOUND))
        self.absolute = self.settings.get("rule") == "absolute"
        # A healthy pass cuts γ by a share of about r(1 − δ).
        pace = self.settings.get("r", R) * (1 - self.settings.get("delta", DELTA))
        self.most_passes = int((500 + 20 * self.digits) / pace)

    def start(self) -> State:
        return State(self.system.start, self.ar.number(1), _size(self.system.start))

    def step(self, k: int, state: State) -> Pass:
        point = state.point
        mu = self.delta * point.gamma() / (self.system.n + self.system.m)
        direction = self.system.direction(point, mu)
        theta = self.step_length(point, direction)
        self._check_progress(k, theta)
        moved = point.moved(direction, theta)
        rounded = self._rounded(moved, state)
        after = State(
            rounded or moved,
            -largest([-state.least_theta, -theta]),
            largest([state.reach, _size(moved)]),
            state.rounded_in or (k if rounded else None),
        )
        return Pass(k, state, after, direction, mu, theta)

    def step_length(self, point: Point, direction: Point) -> Scalar:
        """θ = min(1, r/q), where q = max(−Δv/v), or max|Δv/v| under the absolute rule (3.5)."""
        ratios = [-dv / v for v, dv in zip(point.entries(), direction.entries(), strict=True)]
        return self.r / largest([self.r, *(map(abs, ratios) if self.absolute else ratios)])

    def _check_progress(self, k: int, theta: Scalar) -> None:
        length, cause = self.ar.rational(theta), "the LP may have no solution, or need more precision"
        if length < max(COLLAPSE, Fraction(1, 2**self.ar.bits)):
            raise Breakdown(f"the step length has collapsed to theta = {to_decimal(length, 2)}; {cause}")
        if k > self.most_passes:
            raise Breakdown(f"the run has stalled, with theta = {to_decimal(length, 2)}; {cause}")

    def _rounded(self, point: Point, state: State) -> Point | None:
        """In rationals, once the iterates are too long, a rounded point to go on from. Any positive one will do."""
        ar = self.ar
        if isinstance(ar, Rationals) and (state.rounded_in or any(map(ar.is_too_long, point.entries()))):
            return Point(*(ar.column(map(ar.rounded, v.entries())) for v in point))
        return None

    def error(self, state: State) -> Scalar:
        return largest([*map(norm_1, self.system.residuals(state.point)), state.point.gamma()])

    def goes_on(self, state: State) -> bool:
        return _size(state.point) <= self.M and self.error(state) >= self.eps

    def check(self, state: State) -> None:
        if not all(a > 0 for a in state.point.entries()):
            raise Breakdown("the step left the orthant")

    def condition(self, state: State) -> Scalar:
        entries = state.point.entries()
        return max(entries) / min(entries)

    def outcome(self, state: State) -> dict[str, Any]:
        """x, w, y and z are in the chapter's form; `objective` and `solution` in the user's own.

        In rationals the numbers are Fractions, and the vectors columns of them.
        """
        ar, point, origin = self.ar, state.point, self.problem.origin
        value = self.system.c.inner(point.x)
        numbers = {
            "objective": ar.number(origin.constant) + origin.sign * value if origin else value,
            "gap": self.system.b.inner(point.y) - value,
            "infeasibility": largest(map(norm_1, self.system.residuals(point))),
            "least_theta": state.least_theta,
            **dict(zip("xwyz", point, strict=True)),
        }
        if origin and origin.shift:
            numbers["solution"] = ar.column(origin.shift) + ar.matrix(origin.slope) @ point.x
        words = {"suggests": self._suggestion(state)}
        if isinstance(ar, Rationals):
            words["iterates"] = (
                f"rounded to {ar.bits} bits from pass {state.rounded_in} on" if state.rounded_in else "exact"
            )
        return words | {name: self._exported(value) for name, value in numbers.items()}

    def _suggestion(self, state: State) -> str:
        """Past M the text reports an unbounded problem, which does not follow."""
        for name, v in (("x", state.point.x), ("y", state.point.y)):
            if norm_inf(v) > self.M:
                return f"nothing: bound M exceeded by {name}"
        return "a solution" if self.error(state) < self.eps else "nothing yet"

    def _exported(self, value: Any) -> Any:
        if isinstance(self.ar, Rationals):
            return tuple(map(tuple, value.rationals())) if isinstance(value, Matrix) else value
        return (
            value.to_mpmath() if isinstance(value, Matrix) else to_mpf(self.ar.rational(value), self.ar.bits)
        )
