"""Tries cases on claims, and keeps what later stages need: counts, suspects, and the most promising case."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property, lru_cache, partial
from typing import Any

from algorithms.errors import InputError
from verify.claims import Claim
from verify.numerics import cases
from verify.numerics.judgement import Judgement, Outcome
from verify.numerics.trials import Trial
from verify.search.curves import Curve, curves
from verify.search.seeding import drawn
from verify.search.tally import Tally
from verify.search.values import free_source, seeded_value
from verify.subjects import Case, Runs, Source

MAX_SUSPECTS = 20
MAX_STEERED_SIZE = 2500  # characters; larger cases are too slow to steer, and have too many directions

Score = tuple[int, float]
"""Lower is closer to a violation. Cases that meet the hypotheses come first."""
NO_SCORE: Score = (2, math.inf)


def sources(claim: Claim) -> tuple[Source, ...]:
    return claim.on.sources if claim.on else (free_source(claim),)


@dataclass(frozen=True)
class Lead:
    source: int
    """Its place among the claim's sources."""
    case: Case
    index: int = 0
    """Of the point, where the case is a run."""

    @cached_property
    def size(self) -> int:
        return cases.size(self.case)


@dataclass
class Findings:
    constructed: Tally = field(default_factory=Tally)
    live: Tally = field(default_factory=Tally)
    suspects: list[Lead] = field(default_factory=list)
    """Cases in which the claim seems to fail: the shortest, from the first sources."""
    dropped: int = 0
    """Further such cases."""
    best: dict[tuple, tuple[Score, Lead]] = field(default_factory=dict)
    """The best run, under (); and the best of the other cases for each source, size and cone."""
    curves: dict[int, Curve] = field(default_factory=dict)
    """For each inequality of the conclusion, the most telling run."""

    def examine(self, claim: Claim, trial: Trial) -> Score:
        source, score, suspect = sources(claim).index(trial.source), NO_SCORE, None
        live = isinstance(trial.source, Runs)
        tally = self.live if live else self.constructed
        passes = []
        for index, judgement in trial.judgements(claim):
            tally.record(claim, judgement, trial.level(trial.first)[index])
            score = min(score, score_of(judgement))
            if judgement.outcome is Outcome.FAILS and suspect is None:
                suspect = index
            if live and judgement.outcome is not Outcome.UNMET:
                passes.append(
                    (index + 1, trial.level(trial.first)[index], judgement.outcome is Outcome.FAILS)
                )
        self._plot(curves(claim, trial.source.name, passes))
        if suspect is not None:
            self._suspect([Lead(source, trial.case_for(claim), suspect)])
        kind = () if live else (source, *map(_form, trial.case.values()))
        known = self.best.get(kind)
        if (score < (known or (NO_SCORE,))[0] or not (known or live)) and _is_small(trial):
            self.best[kind] = score, Lead(source, trial.case_for(claim))
        return score

    def _suspect(self, leads: list[Lead]) -> None:
        self.suspects = sorted(self.suspects + leads, key=lambda x: (x.source, x.size, x.index))
        self.dropped += len(self.suspects[MAX_SUSPECTS:])
        del self.suspects[MAX_SUSPECTS:]

    def _plot(self, found: Iterable[Curve]) -> None:
        for curve in found:
            self.curves[curve.part] = min(self.curves.get(curve.part, curve), curve, key=lambda x: x.rank)

    def absorb(self, other: Findings) -> None:
        self.constructed += other.constructed
        self.live += other.live
        self.dropped += other.dropped
        self._suspect(other.suspects)
        self._plot(other.curves.values())
        for kind, best in other.best.items():
            self.best[kind] = min(self.best.get(kind, best), best, key=lambda pair: pair[0])


def _form(value: Any) -> str | int:
    return value if isinstance(value, str) else len(value) if isinstance(value, tuple) else 0


@lru_cache(maxsize=1)  # the claims ask in turn
def _is_small(trial: Trial) -> bool:
    return not isinstance(trial.source, Runs) or cases.size(trial.case) <= MAX_STEERED_SIZE


def score_of(judgement: Judgement) -> Score:
    """An exact tie is no place to start from: it is usually a degenerate point, such as δ = 0."""
    if judgement.outcome is Outcome.FAILS:
        return 0, judgement.margin if judgement.margin is not None else -1.0
    if not judgement.margin:
        return (0, math.inf) if judgement.outcome is Outcome.HOLDS else NO_SCORE
    return (0, judgement.margin) if judgement.outcome is Outcome.HOLDS else (1, -judgement.margin)


def try_batch(source: Source, claims: Sequence[Claim], count: int, seed: str) -> list[Findings]:
    """The claims share each case and its arithmetic, but no claim's findings depend on the others."""
    findings = [Findings() for _ in claims]
    for number, case in enumerate(drawn(source.cases, count, seed)):
        draw = partial(seeded_value, f"{seed}/{number}")
        try:
            trial = Trial(source, case, draw, first=1) if claims[0].on else Trial(source, case)
            for claim, found in zip(claims, findings, strict=True):
                found.examine(claim, trial)
        except InputError:
            continue  # not an admissible case
    return findings
