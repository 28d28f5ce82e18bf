"""The search for the case that refutes a moved claim soonest. It only suggests: both ends are checked later."""

from __future__ import annotations

import math
from collections import deque
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from random import Random
from typing import Any

from algorithms.errors import InputError
from verify.claims import Claim
from verify.evidence.recheck import case_variables
from verify.language.terms import Term
from verify.numerics import cases
from verify.numerics.evaluator import Evaluator, NoValue
from verify.numerics.judgement import Outcome
from verify.numerics.trials import Trial
from verify.search import edits
from verify.search.findings import MAX_STEERED_SIZE, Findings, Lead, sources
from verify.search.seeding import drawn
from verify.search.values import dimension_variables, seeded_value
from verify.sharpening.parameters import Parameter
from verify.subjects import Case, Source

STARTS = 3  # cases from which the steering sets out
ENCORES = 3  # further runs from the best case, while it still gains
MEMORY = 8  # successes over which the trend is taken
STEPS = 2  # of steering from each, for each drawn case


class Pool:
    """Drawn cases. A subject's are shared by all the moved claims, and so is their arithmetic."""

    def __init__(self, pins: Mapping[str, Fraction], seed: int, examples: int) -> None:
        self.pins, self.seed, self.examples = pins, seed, examples
        self._trials: dict[Source, list[Trial]] = {}

    def trials(self, claim: Claim) -> Iterator[Trial]:
        for source in sources(claim):
            if source not in self._trials:
                self._trials[source] = list(self._drawn(claim, source))
            yield from self._trials[source]

    def _drawn(self, claim: Claim, source: Source) -> Iterator[Trial]:
        seed = f"{self.seed}/{source.name}"
        for number, case in enumerate(drawn(source.cases, math.ceil(self.examples * source.share), seed)):
            pinned = {name: value for name, value in self.pins.items() if name in case}
            with suppress(InputError):
                yield Trial(
                    source, case | pinned, partial(self._value, f"{seed}/{number}") if claim.on else None
                )

    def _value(self, seed: str, variable: Term, ev: Evaluator) -> Any:
        return self.pins[variable.name] if variable.name in self.pins else seeded_value(seed, variable, ev)

    def findings(self, claim: Claim, leads: Sequence[Lead]) -> Findings:
        found, known = Findings(), sources(claim)
        for trial in (*(Trial(known[x.source], x.case) for x in leads), *self.trials(claim)):
            with suppress(InputError):
                found.examine(claim, trial)
        return found


@dataclass(frozen=True)
class Point:
    level: Fraction
    """The measure, with the sign that makes less better."""
    refutes: bool
    lead: Lead


class Edge:
    def __init__(self, parameter: Parameter, pool: Pool, width: Fraction) -> None:
        self.parameter, self.pool, self.grain = parameter, pool, width / 10
        self.probe, self.rng = parameter.probe, Random(f"{pool.seed}/{parameter.name}")
        self.sources = sources(self.probe)
        self.points: list[Point] = []
        """Those that refute, best first."""
        self.drift = Fraction(0)
        """What the best run of steering still gained in its last half."""
        self._reached: list[Fraction] = []

    def explore(self) -> None:
        looked = (self._look(trial) for trial in self.pool.trials(self.probe))
        found = sorted((x for x in looked if x and x.refutes), key=lambda x: x.level)
        self.points += found[:1]
        # Runs and large cases are slow to steer, and have too many directions.
        for start in sorted(found, key=self._cost)[:STARTS]:
            self._reached.append(self._steer(start).level)
        for _ in range(ENCORES):
            if self.grain < self.drift < abs(self.points[0].level):  # it is neither done nor running away
                self._steer(self.points[0])

    def is_settled(self) -> bool:
        """Whether two runs from different starts came to the best level. One alone may just be stuck."""
        return sum(level - self.points[0].level <= 10 * self.grain for level in self._reached) > 1

    def _cost(self, point: Point) -> tuple[float, bool]:
        return -self.sources[point.lead.source].share, cases.size(point.lead.case) > MAX_STEERED_SIZE / 8

    def follow(self, source: str, case: Case) -> bool:
        """Steer from a witness that was found elsewhere. False if it says nothing about the parameter."""
        point = self._at([x.name for x in self.sources].index(source), case)
        if point and point.refutes:
            self._steer(point)
        return bool(point and point.refutes)

    def _at(self, source: int, case: Case) -> Point | None:
        with suppress(InputError):
            return self._look(Trial(self.sources[source], case))
        return None

    def _look(self, trial: Trial) -> Point | None:
        """The best of its points."""
        found = []
        with suppress(InputError):
            for index, judgement in trial.judgements(self.probe, quick=True):
                ev = trial.level(0)[index]
                value = ev(self.parameter.measure)[0]
                if not isinstance(value, NoValue) and value.arb.rad() < ev.ar.number(self.grain / 10).arb:
                    lead = Lead(self.sources.index(trial.source), trial.case_for(self.probe), index)
                    level = self.parameter.sign * ev.ar.rational(value)
                    found.append(Point(level, judgement.outcome is Outcome.FAILS, lead))
        return min(found, key=lambda x: (not x.refutes, x.level), default=None)

    def _steer(self, best: Point) -> Point:
        """A (1+1) evolution strategy. A step that gains but no longer refutes has crossed the edge."""
        source, fixed = self.sources[best.lead.source], dimension_variables(self.probe)
        named = {
            name: v
            for name, v in case_variables(self.probe, source).items()
            if name in best.lead.case and name not in self.pool.pins and v not in fixed
        }
        steps = math.ceil(STEPS * self.pool.examples * source.share) if named else 0
        size, halfway, trail = Fraction(1, 4), best, deque([best.lead.case], MEMORY)
        for step in range(steps):
            onward = len(trail) > 2 and step % 5 == 0  # random steps alone creep along a narrow ridge
            case = best.lead.case
            case = (
                _along(trail[0], case, Fraction(2)) if onward else edits.nudged(self.rng, case, named, size)
            )
            point = self._at(best.lead.source, case)
            if point and not point.refutes and point.level < best.level - self.grain:
                point = self._crossing(best, point)
            if point and point.refutes and point.level < best.level - self.grain / 100:
                best, size = point, min(2 * size, Fraction(1))
                trail.append(best.lead.case)
            elif onward:
                trail.popleft()
            else:
                size = size * Fraction(7, 8) if size > Fraction(1, 2**12) else Fraction(1, 4)
            halfway = best if step < steps // 2 else halfway
        if not self.points or best.level <= self.points[0].level:
            self.drift = halfway.level - best.level
        self.points = sorted([*self.points, best], key=lambda x: x.level)
        return best

    def _crossing(self, inside: Point, outside: Point) -> Point:
        """By bisection on the segment. The first try is close by, as `inside` is often at the edge already."""
        halvings = math.ceil((inside.level - outside.level) / self.grain).bit_length()
        start, end, low, high = inside.lead, outside.lead, Fraction(0), Fraction(1)
        for k in range(min(halvings, 200) + 1):
            share = (low + high) / 2 if k else Fraction(2) ** min(2 - halvings, -1)
            if (point := self._at(start.source, _along(start.case, end.case, share))) and point.refutes:
                low, inside = share, min(inside, point, key=lambda x: x.level)
            elif k:
                high = share
            else:
                break
        return inside


def _along(start: Case, end: Case, share: Fraction) -> Case:
    return {name: _between(x, end[name], share) for name, x in start.items()}


def _between(start: Any, end: Any, share: Fraction) -> Any:
    if isinstance(start, tuple):
        return tuple(_between(x, y, share) for x, y in zip(start, end, strict=True))
    return start if isinstance(start, str) else start + share * (end - start)
