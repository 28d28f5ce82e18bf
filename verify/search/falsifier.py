"""The attack on one claim, after the drawn cases: recorded witness, hints, pursuit, confirming, shrinking."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator
from contextlib import suppress
from fractions import Fraction
from functools import lru_cache, partial
from itertools import chain, takewhile
from random import Random

from algorithms.errors import Breakdown, InputError
from verify.claims import Claim
from verify.evidence.recheck import case_variables
from verify.language.terms import Term
from verify.numerics import cases
from verify.numerics.evaluator import HOPELESS, SURE
from verify.numerics.judgement import Outcome
from verify.numerics.trials import Trial, Unsettled, Witness
from verify.provers.hints import hints
from verify.search import edits
from verify.search.findings import NO_SCORE, Findings, Lead, Score, score_of, sources
from verify.search.probe import Probe
from verify.search.pursuit import Proposal, Pursuit
from verify.search.seeding import drawn
from verify.search.values import dimension_variables, seeded_value
from verify.subjects import Case, Constructed, Source

SHRINK_ATTEMPTS, SHRINK_WORK = 400, 40_000  # at most; and times the characters of the witness
SHORT, REDRAWS = 120, 100  # characters of a witness; cases to draw in search of a shorter one
STEERING = 0.4  # steps on a run, for each drawn one
PURSUIT = 1200  # a probe's units of work for each example
LEAST_PURSUIT = 30  # examples, to meet the hypotheses
MAX_DOUBTS = 6  # proposals that seem to refute and are not confirmed
LEADS = 4
FEW = 3  # cases that met the hypotheses


@lru_cache(maxsize=64)
def _spare(source: Source, seed: int) -> list[Case]:
    """Further cases, the shortest first. The claims of a subject share them."""
    return sorted(drawn(source.cases, math.ceil(REDRAWS * source.share), f"{seed}/spare"), key=cases.size)


def _is_founded(claim: Claim) -> bool:
    """Whether all that its proof cites has a proof in turn, or is searched in full as an assumption."""
    premises = claim.proof.premises if claim.proof else None
    return claim.role != "claim" or (
        premises is not None and not claim.erratum and all(map(_is_founded, premises))
    )


def _is_trivial(case: Case) -> bool:
    return all(len(value) == 1 for value in case.values() if isinstance(value, tuple))


def _seems_to_refute(claim: Claim, trial: Trial, *, ties: bool) -> bool:
    """Without `ties`, only a violation that the balls show."""
    if not any(
        x.outcome is Outcome.FAILS and (ties or x.doubt == SURE)
        for _, x in trial.judgements(claim, quick=True)
    ):
        return False
    return any(x.outcome is Outcome.FAILS and x.total_doubt != HOPELESS for _, x in trial.judgements(claim))


class Falsifier:
    def __init__(self, claim: Claim, findings: Findings, examples: int, seed: int) -> None:
        self.claim, self.findings, self.examples, self.seed = claim, findings, examples, seed
        self.sources, self.rng = sources(claim), Random(f"{seed}/{claim.id}")
        self.unsettled: Lead | None = None
        """A suspect that could be neither confirmed nor cleared."""

    def witness(self, *, derived: bool) -> Witness | None:
        """A claim that is `derived` from well-founded premises meets the drawn cases, but is not pursued."""
        if recorded := self._recorded():
            return recorded
        for case in hints(self.claim):
            self._examine(self.sources[0], case)
        if found := self._confirmed() or self._met() or self._confirmed():
            return found
        if self.claim.role == "definition" or (derived and _is_founded(self.claim)):
            return None
        for source, pursuit in self._pursuits(self.examples):
            if found := self._first(source, pursuit.violating()):
                return found
        if () in self.findings.best:
            self._steer(*self.findings.best[()][::-1])
        return self._confirmed()

    @property
    def _cases(self) -> int:
        return self.findings.constructed.cases + self.findings.live.cases

    def _met(self) -> Witness | None:
        """Hypotheses that the drawn cases seldom met are solved for; failing that, more cases are drawn."""
        if not self.claim.variables:
            return None
        for source, pursuit in self._pursuits(max(self.examples, LEAST_PURSUIT)) if self._cases < FEW else ():
            for proposal in pursuit.admissible() if self.claim.assume else ():
                if self._cases >= FEW:
                    break
                if found := self._first(source, [proposal], count=True):
                    return found
        for source in self.sources:
            for number, case in enumerate(() if self._cases else _spare(source, self.seed)):
                with suppress(InputError):
                    draw = partial(seeded_value, f"{self.seed}/{number}") if self.claim.on else None
                    self.findings.examine(self.claim, Trial(source, case, draw))
                if self._cases:
                    break
        return None

    def _pursuits(self, examples: int) -> Iterator[tuple[Source, Pursuit]]:
        """The sources share the budget. Small cases come first, but one of size 1 hides too much."""
        leads: dict[Constructed, list[tuple[Score, Case]]] = {}
        for score, lead in self.findings.best.values():
            if isinstance(source := self.sources[lead.source], Constructed):
                leads.setdefault(source, []).append((score, lead.case))
        for source, found in leads.items():
            probe = Probe(self.claim, source)
            found.sort(key=lambda x: (x[0][0], probe.cost(x[1]) * (1 + 2 * _is_trivial(x[1])), x[0]))
            if probe.movable(found[0][1]):
                budget = PURSUIT * examples * (source.share if self.claim.on else 1) / len(leads)
                yield source, Pursuit(probe, [case for _, case in found[:LEADS]], self.rng, budget)

    def _first(self, source: Source, proposals: Iterable[Proposal], *, count: bool = False) -> Witness | None:
        """The first that is confirmed. Only that one counts as a case, unless all are to."""
        seen, doubts = set(), 0
        for proposal in proposals:
            if (mark := tuple(proposal.case.values())) in seen:
                continue
            seen.add(mark)
            try:
                trial = Trial(source, proposal.case)
                if not _seems_to_refute(self.claim, trial, ties=proposal.plain and doubts < MAX_DOUBTS):
                    if count:
                        self.findings.examine(self.claim, trial)
                    continue
                doubts += 1
                if witness := trial.confirm(self.claim, 0):
                    self._examine(source, proposal.case)
                    self.unsettled = None
                    return self._shrunk(source, witness)
            except InputError:
                continue
            except Unsettled:
                self.unsettled = self.unsettled or Lead(self.sources.index(source), proposal.case)
        return None

    def _examine(self, source: Source, case: Case) -> None:
        with suppress(InputError):
            self.findings.examine(self.claim, Trial(source, case))

    def _named(self, source: Source, case: Case) -> dict[str, Term]:
        return {name: v for name, v in case_variables(self.claim, source).items() if name in case}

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
                with suppress(Breakdown):
                    if Trial(source, lead.case).may_stop_before(lead.index):
                        continue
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
            size = cases.size(witness.case)
            for case in takewhile(lambda case: cases.size(case) < size, _spare(source, self.seed)):
                if shorter := self._refutes(source, case):
                    return shorter
        return witness

    def _shrunk(self, source: Source, witness: Witness) -> Witness:
        """Greedy. Every step is itself a confirmed witness."""
        named = self._named(source, witness.case)
        tried: set[tuple] = set()
        while len(tried) < (
            attempts := min(SHRINK_ATTEMPTS, SHRINK_WORK // max(1, cases.size(witness.case)))
        ):
            size = cases.size(witness.case)
            for case in chain(edits.smaller(witness.case, named), edits.simpler(witness.case, named)):
                if len(tried) >= attempts:
                    break
                if (mark := tuple(case.values())) not in tried and cases.size(case) < size:
                    tried.add(mark)
                    if shorter := self._refutes(source, case):
                        witness = shorter
                        break
            else:
                break
        return witness
