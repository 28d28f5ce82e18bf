"""The layout of a trace for chapter 9's methods: X, S and μ are enough.

The direction is read off the iterates. The subjects' defining equations then say whether it is the NT direction.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import partial
from typing import Any

from algorithms.arithmetic import Arithmetic, Matrix, Scalar, to_decimal
from algorithms.cones import PSD, Element, Orthant, SymmetricCone, require_symmetric
from algorithms.errors import Imprecise, InputError
from algorithms.methods import LongStep, PredictorCorrector, ShortStep, Step
from algorithms.methods.nt.long_step import InnerPass
from algorithms.methods.nt.path import NTMethod, State, delta_squared, nt_direction
from algorithms.methods.nt.predictor_corrector import PredictorCorrectorPass
from algorithms.methods.nt.short_step import ShortPass
from algorithms.problems import ConicProgram
from algorithms.problems.embedding import Embedding
from algorithms.problems.feasible import FeasibleSet, Point, Standard
from algorithms.problems.program import Start
from verify.claims import Claim
from verify.numerics.iterates import COARSE, Allowance, differ
from verify.subjects import Constructed
from verify.watching.header import Header
from verify.watching.replay import Check, Departure, Fields, every
from verify.watching.values import decoded, number, required, rows_of

METHODS = (ShortStep, LongStep, PredictorCorrector)
MOST_UPDATES = 10_000  # of μ, between two lines


@dataclass(frozen=True)
class _Undirected(Step):
    theta: Scalar


class _Unstated(FeasibleSet):
    """The feasible set of a problem that the trace does not give."""

    def __init__(self, cone: SymmetricCone) -> None:
        self.cone = cone

    def direction(self, w: Element, r: Element) -> Point:
        raise Imprecise("the constraints are not known")

    def residual(self, point: Point) -> Matrix:
        return point.y * 0


class _Outside(NTMethod):
    """Takes its start from the trace. Its `problem` makes the feasible set in any arithmetic."""

    problem: Any

    def prepare(self) -> None:
        self.space = self.problem(self.ar)
        self.cone = self.space.cone
        self.choose_parameters(self.cone.rank)


def _space(header: Header, first: Fields, ar: Arithmetic) -> FeasibleSet:
    if (program := header.problem) is None:
        rows = rows_of(required(first, "X"))
        cone = header.cone or (PSD if len(rows) > 1 and len(rows[0]) > 1 else Orthant)(max(1, len(rows)))
        return _Unstated(require_symmetric(cone, header.method.name))
    if not isinstance(program, ConicProgram) or len(program.independent_rows()) < program.m:
        raise InputError(f"{header.method.name} needs a conic program with independent constraints")
    if header.embedded:
        return Embedding(program, ar)
    return Standard(program, Start({}, (Fraction(0),) * program.m, Fraction(1)), ar)


def _line(state: State, direction: Point | None = None, **more: Scalar) -> Fields:
    fields = {"mu": state.mu, "X": state.point.x, "y": state.point.y, "S": state.point.s}
    return fields | ({"dX": direction.x, "dy": direction.y, "dS": direction.s} if direction else {}) | more


class NTTrace:
    def __init__(self, header: Header, first: Fields) -> None:
        self.header, self.passes = header, 0
        build = partial(type(header.method.__name__, (_Outside, header.method), {}), arithmetic=header.ar)
        usual = build(space := partial(_space, header, first))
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
        self._updates, self._least_gap = 0, math.inf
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
        self._previous = line = self._read(fields)
        self._widen(line)
        start, space = self._state(line), self._twin.space
        space.start, space.mu = start.point, start.mu
        self._check_point(line)
        self._check_near(start, "the start has")

    def checks(self, fields: Fields) -> Iterator[Check]:
        line, ar = self._read(fields), self.method.ar
        corrects = isinstance(self.method, PredictorCorrector) and line["mu"] == self._previous["mu"]
        self.passes += self._corrected is None and not isinstance(self.method, LongStep)
        self._widen(line)
        if "eps" not in self.header.settings:  # any ε below the gaps so far would have let this pass run
            gap = ar.rational(self.method.cone.inner(self._previous["X"], self._previous["S"]))
            self._least_gap = min(self._least_gap, gap) if gap > 0 else self._least_gap
            self._twin.eps = self._twin.ar.number(min(self._least_gap, 10**300) / 2)
        before, after = self._state(self._previous), self._state(line)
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
        self._check_point(line)
        self._previous, self._corrected = (self._previous, line) if corrects else (line, None)

    def _short(self, before: State, after: State, line: Fields) -> Iterator[Check]:
        direction, theta = self._direction(before.point, after.point, line, 1), self._twin.theta
        yield ShortPass(self.passes, before, replace(after, updates=self.passes), direction, theta), every
        _check_move(before.point, direction, 1, after.point)
        if differ(after.mu, (1 - theta) * before.mu):
            raise Departure(f"mu did not fall by the factor 1 - theta = {_shown(1 - theta)}")

    def _long(self, before: State, after: State, line: Fields) -> Iterator[Check]:
        """A line may lower μ, several times over, and then take one step."""
        theta, count = self._twin.theta, self._count_updates(line["mu"])
        if differ(after.mu, (1 - theta) ** count * before.mu):
            raise Departure(
                f"mu did not fall by a power of 1 - theta = {_shown(1 - theta)}; is theta in settings?"
            )
        for _ in range(count):
            self.passes, self._updates = self.passes + 1, self._updates + 1
            self._check_near(before, "mu was lowered at")
            lowered = State(before.point, (1 - theta) * before.mu, self._updates)
            yield _Undirected(self.passes, before, lowered, theta), every
            before = lowered
        if any(differ(line[key], self._previous[key]) for key in "XS"):
            self.passes += 1
            alpha = self.allowance.blurred(line["alpha"]) if "alpha" in line else self._length(before, after)
            direction = self._direction(before.point, after.point, line, alpha)
            yield (
                InnerPass(
                    self.passes, before, replace(after, updates=self._updates), theta, direction, alpha
                ),
                every,
            )
            _check_move(before.point, direction, alpha, after.point)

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
        direction = self._direction(before.point, after.point, line, 1)
        yield ShortPass(self.passes, before, after, direction, self._twin.ar.number(0)), _is_about_one_step
        _check_move(before.point, direction, 1, after.point)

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
            corrected = self._state(self._corrected).point
            direction = self._direction(before.point, corrected, self._corrected, 1)
        theta = self.allowance.blurred(line["alpha"]) if "alpha" in line else fall
        affine = self._direction(corrected, after.point, line, theta)
        step = PredictorCorrectorPass(self.passes, before, after, direction, corrected, affine, theta)
        yield step, (lambda claim: not _is_about_one_step(claim)) if self._corrected else every
        _check_move(corrected, affine, theta, after.point)

    def _read(self, fields: Fields) -> Fields:
        ar, space = self.method.ar, self.method.space
        unit = space.cone.unit(ar)
        line = {key: decoded(required(fields, key), unit, ar, key) for key in "XS"}
        line["mu"] = ar.number(number(required(fields, "mu"), "mu"))
        optional = {"dX": unit, "dS": unit, "alpha": line["mu"]}
        if not isinstance(space, _Unstated):
            optional |= dict.fromkeys(("y", "dy"), space.start.y)
        if isinstance(space, Embedding):
            required(fields, "y")
        return line | {
            key: decoded(fields[key], like, ar, key) for key, like in optional.items() if key in fields
        }

    def _widen(self, line: Fields) -> None:
        ar, cone = self.method.ar, self.method.cone
        spectra = [
            sorted(map(ar.rational, cone.eigenvalues(self._even(self._previous[key])))) for key in "XS"
        ]
        least = min(values[0] for values in spectra)
        kappa = max(values[-1] / values[0] for values in spectra) if least > 0 else Fraction(1)
        self.allowance.widen(self.passes + 1, kappa, tuple(line.values()), self.header.written)
        self.allowance.coarse |= self.allowance.absolute > COARSE * least

    def _even(self, x: Element) -> Element:
        """A matrix with its lower triangle mirrored."""
        return self.method.cone.element(x.ar, self.method.cone.coordinates(x))

    def _state(self, line: Fields) -> State:
        blurred, space = self.allowance.blurred, self._twin.space
        x, s = (blurred(self._even(line[key])) for key in "XS")
        if "y" in line:
            y = blurred(line["y"])
        elif isinstance(space, Standard):  # by least squares
            y = space.A.schur(space.cone.unit(s.ar)).solve(space.A(space.c - s))
        else:
            y = s.ar.zeros(1, 1)
        return State(Point(x, y, s), blurred(line["mu"]), self._updates)

    def _direction(self, point: Point, end: Point, line: Fields, alpha: Scalar) -> Point:
        """As the line gives it, or else as the iterates imply."""
        given = {key: self._even(line[key]) if key != "dy" else line[key] for key in line if key[0] == "d"}
        moves = {"dX": end.x - point.x, "dy": end.y - point.y, "dS": end.s - point.s}
        return Point(
            *(self.allowance.blurred(given[key]) if key in given else x / alpha for key, x in moves.items())
        )

    def _check_point(self, line: Fields) -> None:
        blurred, cone = self.allowance.blurred, self._twin.cone
        for key in "XS":
            if differ(blurred(line[key]), x := blurred(self._even(line[key]))):
                raise Departure(f"{key} is not symmetric")
            if negative := [value for value in cone.eigenvalues(x) if value.arb < 0]:
                raise Departure(f"{key} has left the cone: it has the eigenvalue {_shown(negative[0])}")
        if line["mu"] < 0 or (line["mu"] == 0 and not self.passes):
            raise Departure("mu is not positive")

    def _check_near(self, state: State, subject: str) -> None:
        twin = self._twin
        with suppress(ArithmeticError, Imprecise):
            if (square := delta_squared(twin.cone, state.point, state.mu)) > twin.tau**2:
                raise Departure(
                    f"{subject} delta = {_shown(twin.ar.sqrt(square))}, above tau = {_shown(twin.tau)}"
                )


def _is_about_one_step(claim: Claim) -> bool:
    """And not about a whole pass of a method."""
    return any(isinstance(source, Constructed) for source in (claim.on.sources if claim.on else ()))


def _check_move(point: Point, direction: Point, alpha: Scalar, end: Point) -> None:
    if differ(point.moved(direction, alpha), end):
        raise Departure("the direction and step length on this line do not lead to its iterate")


def _shown(x: Scalar) -> str:
    return to_decimal(x.ar.rational(x), 4)
