"""The layout of a trace for chapter 9's methods: X, S and μ are enough.

The direction is read off the iterates. The subjects' defining equations then say whether it is the NT direction.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import partial
from typing import Any

from algorithms.arithmetic import Scalar
from algorithms.cones.interface import lowest
from algorithms.errors import Imprecise
from algorithms.methods import LongStep, PredictorCorrector, ShortStep, Step
from algorithms.methods.nt.long_step import InnerPass
from algorithms.methods.nt.path import NTMethod, State, delta_squared, nt_direction
from algorithms.methods.nt.predictor_corrector import PredictorCorrectorPass
from algorithms.methods.nt.short_step import ShortPass
from algorithms.problems.embedding import Embedding
from algorithms.problems.feasible import Point
from verify.claims import Claim
from verify.numerics.iterates import Allowance, differ
from verify.subjects import Constructed
from verify.watching.header import Header
from verify.watching.pairs import Pairs, feasible_set, shown
from verify.watching.replay import Check, Departure, Fields, every

METHODS = (ShortStep, LongStep, PredictorCorrector)
MOST_UPDATES = 10_000  # of μ, between two lines


@dataclass(frozen=True)
class _Undirected(Step):
    theta: Scalar


class _Outside(NTMethod):
    """Takes its start from the trace. Its `problem` makes the feasible set in any arithmetic."""

    problem: Any

    def prepare(self) -> None:
        self.space = self.problem(self.ar)
        self.cone = self.space.cone
        self.choose_parameters(self.cone.rank)


def _line(state: State, direction: Point | None = None, **more: Scalar) -> Fields:
    fields = {"mu": state.mu, "X": state.point.x, "y": state.point.y, "S": state.point.s}
    return fields | ({"dX": direction.x, "dy": direction.y, "dS": direction.s} if direction else {}) | more


class NTTrace:
    def __init__(self, header: Header, first: Fields) -> None:
        self.header, self.passes = header, 0
        build = partial(type(header.method.__name__, (_Outside, header.method), {}), arithmetic=header.ar)
        usual = build(space := partial(feasible_set, header, first))
        # A default that was merely rounded is no setting, and must not set the theorems aside.
        rounding = 2 * header.written + Fraction(4, 2**header.bits)
        own = {
            key: x
            for key, x in header.settings.items()
            if key == "eps" or abs(x - header.ar.rational(getattr(usual, key))) > rounding * x
        }
        self.method: Any = build(space, **own)
        self.allowance = Allowance(self.method, header.ar.bits, header.bits)
        self._twin: Any = self.allowance.twin
        for key in own.keys() - {"eps"}:
            setattr(self._twin, key, self.allowance.ar.within(own[key], rounding * own[key]))
        self._pairs, self._updates = Pairs(self.allowance, header.written), 0
        self._previous: Fields = {}
        self._corrected: Fields | None = None

    @staticmethod
    def opening(method: Any) -> tuple[dict[str, Any], Fields]:
        return {"embedded": isinstance(method.space, Embedding)}, _line(method.start())

    @staticmethod
    def lines(step: Any) -> list[Fields]:
        if isinstance(step, PredictorCorrectorPass):
            corrected = _line(State(step.corrected, step.before.mu), step.direction)
            return [corrected, _line(step.after, step.affine, alpha=step.theta)]
        if isinstance(step, InnerPass):
            return [_line(step.after, step.direction, alpha=step.alpha)]
        return [_line(step.after, getattr(step, "direction", None))]

    def begin(self, fields: Fields) -> None:
        self._previous = line = self._pairs.read(fields)
        self._pairs.widen(1, line, line)
        start, space = self._pairs.state(line), self._twin.space
        space.start, space.mu = start.point, start.mu
        self._pairs.check(line)
        if line["mu"] == 0:
            raise Departure("the start has mu = 0")
        self._check_near(start, "the start has")

    def checks(self, fields: Fields) -> Iterator[Check]:
        line = self._pairs.read(fields)
        corrects = isinstance(self.method, PredictorCorrector) and line["mu"] == self._previous["mu"]
        self.passes += self._corrected is None and not isinstance(self.method, LongStep)
        self._pairs.widen(self.passes + 1, self._previous, line)
        before, after = (self._pairs.state(x, self._updates) for x in (self._previous, line))
        if "eps" not in self.header.settings:  # any ε below the gaps so far would have let this pass run
            half = self._twin.error(before) / 2
            self._twin.eps = lowest([half, self._twin.eps]) if self.passes > 1 else half
        try:
            if corrects:
                yield from self._corrector(before, after, line)
            elif isinstance(self.method, PredictorCorrector):
                yield from self._predictor(before, after, line)
            else:
                yield from (self._long if isinstance(self.method, LongStep) else self._short)(
                    before, after, line
                )
        except (ArithmeticError, Imprecise):
            self.allowance.coarse = True
        self._pairs.check(line)
        self._previous, self._corrected = (self._previous, line) if corrects else (line, None)

    def _short(self, before: State, after: State, line: Fields) -> Iterator[Check]:
        direction, theta = self._pairs.direction(before.point, after.point, line, 1), self._twin.theta
        yield ShortPass(self.passes, before, replace(after, updates=self.passes), direction, theta), every
        self._check_move(before, direction, 1, after.point)
        if differ(after.mu, (1 - theta) * before.mu):
            raise Departure(f"mu did not fall by the factor 1 - theta = {shown(1 - theta)}")

    def _long(self, before: State, after: State, line: Fields) -> Iterator[Check]:
        """A line may lower μ, several times over, and then take one step."""
        theta, count = self._twin.theta, self._count_updates(line["mu"])
        if differ(after.mu, (1 - theta) ** count * before.mu):
            raise Departure(
                f"mu did not fall by a power of 1 - theta = {shown(1 - theta)}; is theta in settings?"
            )
        for _ in range(count):
            self.passes, self._updates = self.passes + 1, self._updates + 1
            self._check_near(before, "mu was lowered at")
            lowered = State(before.point, (1 - theta) * before.mu, self._updates)
            yield _Undirected(self.passes, before, lowered, theta), every
            before = lowered
        if any(differ(line[key], self._previous[key]) for key in "XS"):
            self.passes += 1
            alpha = self._pairs.ball(line, "alpha") if "alpha" in line else self._length(before, after)
            direction = self._pairs.direction(before.point, after.point, line, alpha)
            yield (
                InnerPass(
                    self.passes, before, replace(after, updates=self._updates), theta, direction, alpha
                ),
                every,
            )
            self._check_move(before, direction, alpha, after.point)

    def _count_updates(self, mu: Scalar) -> int:
        ar, old = self.method.ar, self._previous["mu"]
        if not 0 < mu < old:
            return 0
        count = ar.rational(ar.log(mu / old) / ar.log(1 - self.method.theta))
        return min(MOST_UPDATES, round(count))

    def _length(self, before: State, after: State) -> Scalar:
        """The slope of the barrier along the NT direction is −4δ², so along the step it is −4αδ²."""
        cone, point, mu, end = self._twin.cone, before.point, before.mu, after.point
        fall = cone.inner(cone.inverse(point.x) - point.s / mu, end.x - point.x)
        fall += cone.inner(cone.inverse(point.s) - point.x / mu, end.s - point.s)
        return fall / (4 * delta_squared(cone, point, mu))

    def _corrector(self, before: State, after: State, line: Fields) -> Iterator[Check]:
        if self._corrected:
            raise Departure("mu stayed as it was twice running, but a pass has one corrector step")
        direction = self._pairs.direction(before.point, after.point, line, 1)
        yield ShortPass(self.passes, before, after, direction, self._twin.ar.number(0)), _is_about_one_step
        self._check_move(before, direction, 1, after.point)

    def _predictor(self, before: State, after: State, line: Fields) -> Iterator[Check]:
        after, fall = replace(after, updates=self.passes), 1 - after.mu / before.mu
        if self._corrected is None:
            try:
                direction = nt_direction(self._twin.space, before.point, before.mu)[1]
            except Imprecise:
                yield _Undirected(self.passes, before, after, fall), every
                return
            corrected, line = before.point.moved(direction, 1), {}
        else:
            corrected = self._pairs.state(self._corrected).point
            direction = self._pairs.direction(before.point, corrected, self._corrected, 1)
        theta = self._pairs.ball(line, "alpha") if "alpha" in line else fall
        affine = self._pairs.direction(corrected, after.point, line, theta)
        step = PredictorCorrectorPass(self.passes, before, after, direction, corrected, affine, theta)
        yield step, (lambda claim: not _is_about_one_step(claim)) if self._corrected else every
        self._check_move(State(corrected, 0), affine, theta, after.point)

    def _check_move(self, state: State, direction: Point, alpha: Scalar, end: Point) -> None:
        """The gap needs no roots, so it can still be checked where the claims' balls are too wide."""
        if differ(state.point.moved(direction, alpha), end):
            raise Departure("the direction and step length on this line do not lead to its iterate")
        cone = self._twin.cone
        due = (1 - alpha) * self._twin.error(state) + alpha * cone.rank * state.mu
        if differ(gap := cone.inner(end.x, end.s), due):
            raise Departure(f"the gap is {shown(gap, 10)}, but an NT step leads to {shown(due, 10)}")

    def _check_near(self, state: State, subject: str) -> None:
        twin = self._twin
        with suppress(ArithmeticError, Imprecise):
            if (square := delta_squared(twin.cone, state.point, state.mu)) > twin.tau**2:
                raise Departure(
                    f"{subject} delta = {shown(twin.ar.sqrt(square))}, above tau = {shown(twin.tau)}"
                )


def _is_about_one_step(claim: Claim) -> bool:
    """And not about a whole pass of a method."""
    return any(isinstance(source, Constructed) for source in (claim.on.sources if claim.on else ()))
