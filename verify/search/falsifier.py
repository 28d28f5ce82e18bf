"""The attack on one claim, after the drawn cases: recorded witness, hints, steering, confirming, shrinking."""

from __future__ import annotations

import math
from collections.abc import Iterator
from contextlib import suppress
from fractions import Fraction
from itertools import chain
from random import Random

from algorithms.errors import InputError
from verify.claims import Claim
from verify.language.terms import Term
from verify.numerics import cases
from verify.numerics.judgement import Outcome
from verify.numerics.trials import Trial, Unsettled, Witness, key
from verify.provers.hints import hints
from verify.search import edits
from verify.search.findings import NO_SCORE, Findings, Lead, Score, score_of, sources
from verify.search.seeding import drawn
from verify.search.values import dimension_variables
from verify.subjects import Case, Source

SHRINK_ATTEMPTS = 400
SHORT, REDRAWS = 120, 100  # characters of a witness; cases to draw in search of a shorter one
STEERING = 0.4  # steps for each drawn case


class Falsifier:
    def __init__(self, claim: Claim, findings: Findings, examples: int, seed: int) -> None:
        self.claim, self.findings, self.examples = claim, findings, examples
        self.sources, self.rng = sources(claim), Random(f"{seed}/{claim.id}")
        self.unsettled: Lead | None = None
        """A suspect that could be neither confirmed nor cleared."""

    def witness(self) -> Witness | None:
        if recorded := self._recorded():
            return recorded
        for case in hints(self.claim):
            self._examine(self.sources[0], case)
        if found := self._confirmed():
            return found
        for score, lead in list(self.findings.best.values()):
            if not self.findings.suspects:
                self._steer(lead, score)
        return self._confirmed()

    def _examine(self, source: Source, case: Case) -> None:
        with suppress(InputError):
            self.findings.examine(self.claim, Trial(source, case))

    def _named(self, source: Source, case: Case) -> dict[str, Term]:
        own = {key(source, v): v for v in self.claim.variables if v not in source.inputs}
        return {name: v for name, v in ({v.name: v for v in source.inputs} | own).items() if name in case}

    def _recorded(self) -> Witness | None:
        """It counts for nothing unless it is confirmed like any other case."""
        guess = self.claim.erratum.witness if self.claim.erratum else None
        for source in self.sources if guess else ():
            assert guess
            named = self._named(source, dict(guess))
            if named.keys() == guess.keys() and all(v.name in guess for v in source.inputs):
                case = {name: cases.parse(variable, guess[name]) for name, variable in named.items()}
                if witness := self._refutes(source, case):
                    self._examine(source, case)
                    return witness
        return None

    def _refutes(self, source: Source, case: Case) -> Witness | None:
        with suppress(InputError, Unsettled):
            trial = Trial(source, case)
            for index, judgement in trial.judgements(self.claim, quick=True):
                if judgement.outcome is Outcome.FAILS:
                    return trial.confirm(self.claim, index)
        return None

    def _confirmed(self) -> Witness | None:
        suspects, self.findings.suspects = self.findings.suspects, []
        for lead in suspects:
            source = self.sources[lead.source]
            try:
                if witness := Trial(source, lead.case).confirm(self.claim, lead.index):
                    return self._shrunk(source, self._redrawn(source, witness))
            except InputError:
                continue  # in exact arithmetic the case is not admissible
            except Unsettled:
                self.unsettled = self.unsettled or lead
        if self.findings.dropped:  # more suspects than were looked at
            self.unsettled = self.unsettled or suspects[-1]
        return None

    def _steer(self, lead: Lead, score: Score) -> None:
        """A (1+1) evolution strategy on the margin: the step grows on success and shrinks on failure."""
        source, case = self.sources[lead.source], lead.case
        named = {
            k: v for k, v in self._named(source, case).items() if v not in dimension_variables(self.claim)
        }
        if not named or score[1] == math.inf:
            return
        size = Fraction(1, 4)
        for _ in range(math.ceil(STEERING * self.examples * source.share)):
            candidate = edits.nudged(self.rng, case, named, size)
            better = min(self._scores(source, candidate), default=NO_SCORE)
            if better < score:
                case, score, size = candidate, better, min(2 * size, Fraction(1))
                if score < (0, 0):
                    break
            else:
                size *= Fraction(7, 8)
        if case is not lead.case:
            self._examine(source, case)

    def _scores(self, source: Source, case: Case) -> Iterator[Score]:
        with suppress(InputError):
            yield from (
                score_of(judgement) for _, judgement in Trial(source, case).judgements(self.claim, quick=True)
            )

    def _redrawn(self, source: Source, witness: Witness) -> Witness:
        """Leaving out a row seldom keeps a case near the path, so a long witness is first sought afresh."""
        if cases.size(witness.case) > SHORT and len(witness.case) == len(source.inputs):
            fresh = drawn(source.cases, math.ceil(REDRAWS * source.share), f"{self.rng.random()}")
            for case in sorted(fresh, key=cases.size):
                if cases.size(case) < cases.size(witness.case) and (shorter := self._refutes(source, case)):
                    return shorter
        return witness

    def _shrunk(self, source: Source, witness: Witness) -> Witness:
        """Greedy. Every step is itself a confirmed witness."""
        named = self._named(source, witness.case)
        tried: set[str] = set()
        while len(tried) < SHRINK_ATTEMPTS:
            for case in chain(edits.smaller(witness.case, named), edits.simpler(witness.case, named)):
                text = str(case)
                if (
                    cases.size(case) < cases.size(witness.case)
                    and text not in tried
                    and len(tried) < SHRINK_ATTEMPTS
                ):
                    tried.add(text)
                    if shorter := self._refutes(source, case):
                        witness = shorter
                        break
            else:
                break
        return witness
