"""Proposes cases for one claim, each stage within its share of a budget. The falsifier judges them."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import count, cycle, islice, product
from random import Random

from verify.search import goals, guesses
from verify.search.descent import TIGHT, approach
from verify.search.goals import Goal
from verify.search.probe import Lost, Probe, Spent
from verify.search.roots import Roots
from verify.subjects import Case

DIGITS = (1, 2, 3, 5, 9, 14)
RESTARTS, TIGHT_ENDS = 10, 3  # descents towards one goal; and those that may end at equality


@dataclass(frozen=True)
class Proposal:
    case: Case
    plain: bool = True
    """Not extreme, so that a tie there which cannot be settled deserves a report."""


class Pursuit:
    """`leads` are drawn cases, the most promising first."""

    def __init__(self, probe: Probe, leads: Sequence[Case], rng: Random, budget: float) -> None:
        self.probe, self.claim, self.leads, self.rng, self.budget = probe, probe.claim, leads, rng, budget

    def admissible(self) -> Iterator[Proposal]:
        """Cases that should meet the hypotheses."""
        yield from self._within(1, self._towards(goals.premises(self.claim), RESTARTS))

    def violating(self) -> Iterator[Proposal]:
        claim = self.claim
        yield from self._within(0.1, self._guessed())
        yield from self._within(0.1, self._extreme())
        yield from self._within(0.2, self._towards(goals.singularities(claim), 2))
        yield from self._within(1, self._towards(goals.violations(claim), RESTARTS))
        yield from self._within(0.3, self._towards(goals.landmarks(claim), 3))
        blanks = [guesses.resized(claim, self.leads[0], size) for size in guesses.large_sizes(claim)]
        named = self.probe.movable(self.leads[0])
        yield from self._within(0.5, self._paid(guesses.large(blanks, named)))
        yield from self._within(0.5, self._large(blanks))

    def _within(self, share: float, stage: Iterable[Proposal]) -> Iterator[Proposal]:
        self.probe.budget = share * self.budget
        with suppress(Spent):
            for proposal in stage:
                yield proposal
                self.probe.budget -= self.probe.cost(proposal.case)

    def _paid(self, cases: Iterable[Case], *, plain: bool = True) -> Iterator[Proposal]:
        for case in cases:
            self.probe.spend(0)
            yield Proposal(case, plain)

    def _guessed(self) -> Iterator[Proposal]:
        for lead in self.leads[:2]:
            yield from self._paid(guesses.special(lead, self.probe.movable(lead)))
            yield from self._paid(guesses.at_constants(self.claim, lead, self.probe.movable(lead)))

    def _extreme(self) -> Iterator[Proposal]:
        for lead in self.leads[:2]:
            yield from self._paid(guesses.extremes(lead, self.probe.movable(lead)), plain=False)

    def _large(self, blanks: Sequence[Case]) -> Iterator[Proposal]:
        """At the two least sizes past 8."""
        for blank, goal in product(blanks[1:3], goals.violations(self.claim)):
            start = guesses.levelled(self.rng, blank, self.probe.movable(blank))
            yield from self._from(start, goal, [])

    def _starts(self) -> Iterator[Case]:
        """The best drawn cases are often degenerate, so they alternate with tame ones."""
        for turn, lead in zip(count(), cycle(self.leads)):
            tamed = guesses.tame(self.rng, lead, self.probe.movable(lead))
            first = [lead] * (turn < len(self.leads))
            yield from (first or [tamed]) if self.claim.on else (tamed, *first)

    def _towards(self, wanted: Sequence[Goal], restarts: int) -> Iterator[Proposal]:
        tight: dict[Goal, list[Case]] = {goal: [] for goal in wanted}
        for start in islice(self._starts(), restarts):
            for goal in wanted:
                if len(tight[goal]) < TIGHT_ENDS:
                    yield from self._from(start, goal, tight[goal])

    def _from(self, start: Case, goal: Goal, tight: list[Case]) -> Iterator[Proposal]:
        """What a descent has reached is worth rounding, whatever is left of the budget."""
        with suppress(Lost):
            reached = approach(self.probe, start, goal)
            if reached.margin >= TIGHT:
                return
            tight += [reached.case] * (goal.target is not None)
            left, roots = self.probe.budget, Roots(self.probe, reached.case, goal)
            spare = self.probe.budget = self.budget / (1 if reached.margin < -TIGHT else 5)
            with suppress(Spent):
                for digits in DIGITS if reached.margin < 0 else DIGITS[:3]:
                    yield from self._paid(roots.rounded(digits))
                    if goal.equations and digits == DIGITS[0] and not goal.target:
                        yield from self._paid(
                            Roots(self.probe, reached.case, replace(goal, equations=())).rounded(2)
                        )
                if pair := goal.target or (goal.equations[-1] if goal.equations else None):
                    yield from self._paid(roots.tangent(pair))
            self.probe.budget += left - spare
