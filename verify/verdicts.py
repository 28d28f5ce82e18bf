"""From the search and the proof attempt to a verdict. When in doubt, the weaker one."""

from __future__ import annotations

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from enum import StrEnum

from verify.claims import Claim, Instance
from verify.language.terms import unique
from verify.numerics.trials import Witness
from verify.provers.proofs import Attempt
from verify.search.curves import Curve
from verify.search.tally import Tally
from verify.subjects import Case


class Verdict(StrEnum):
    PROVED = "proved"
    TESTED = "tested"
    REFUTED = "refuted"
    VACUOUS = "vacuous"
    UNDECIDED = "undecided"
    NOTED = "noted"


@dataclass(frozen=True)
class Evidence:
    """What was found about one claim, without regard to any other."""

    constructed: Tally = field(default_factory=Tally)
    live: Tally = field(default_factory=Tally)
    witness: Witness | None = None
    suspect: Case | None = None
    attempt: Attempt | None = None
    curves: tuple[Curve, ...] = ()
    goals: tuple[str, ...] = ()
    """What z3 found unsatisfiable during the attempt, in SMT-LIB."""


@dataclass(frozen=True, eq=False)
class Result:
    claim: Claim
    verdict: Verdict
    evidence: Evidence
    reason: str = ""
    """Why the verdict is not a stronger one."""
    rests_on: tuple[Claim, ...] = ()
    """The premises and definitions of its proof, if that went through."""
    gaps: tuple[Claim, ...] = ()
    """The refuted steps that the text's own proof leans on."""

    @property
    def tally(self) -> Tally:
        return self.evidence.constructed + self.evidence.live

    def failure(self, *, strict: bool = False) -> str | None:
        """Why this result fails an audit, if it does. A recorded erratum is an expected refutation."""
        if self.claim.erratum and self.verdict is Verdict.REFUTED:
            return "a recorded erratum, and the audit is strict" if strict else None
        if self.verdict in (Verdict.REFUTED, Verdict.VACUOUS, Verdict.UNDECIDED):
            return self.reason or "refuted"
        if self.claim.erratum and self.verdict is not Verdict.NOTED:
            return "recorded as an erratum, but it could not be refuted"
        return None

    def _repr_html_(self) -> str:
        from verify.reports.notebook import display  # it shows results, so it imports this module

        return display(self)


def decide(
    claim: Claim, evidence: Evidence, known: Mapping[Claim, Result], facts: Collection[Claim]
) -> Result:
    """`known` has the results of all that the claim depends on, and `facts` the listed standard facts."""
    premises = _premises(claim, evidence.attempt)
    weak = [premise for premise in premises if not _can_be_used(known[premise], claim, facts)]
    derived = evidence.attempt is not None and evidence.attempt.failure is None
    gaps = unique(
        gap
        for step in claim.leans_on
        for gap in ([step] if known[step].verdict is Verdict.REFUTED else known[step].gaps)
    )

    def result(verdict: Verdict, reason: str = "") -> Result:
        return Result(claim, verdict, evidence, reason, premises, gaps)

    if claim.role == "note":
        return result(Verdict.NOTED, claim.remark)
    if evidence.witness and derived and not weak:
        return result(
            Verdict.UNDECIDED, "it has both a proof and a witness, so a standard fact or a prover is wrong"
        )
    if evidence.witness:
        return result(Verdict.REFUTED)
    if evidence.suspect is not None:
        return result(Verdict.UNDECIDED, "a suspected violation could be neither confirmed nor cleared")
    if not evidence.constructed.cases + evidence.live.cases:
        return result(Verdict.VACUOUS, "no case met the hypotheses and could be evaluated")
    if weak:
        return result(Verdict.TESTED, f"its proof rests on {weak[0].id}, which is {known[weak[0]].verdict}")
    if evidence.attempt and evidence.attempt.failure:
        return result(Verdict.TESTED, f"its proof fails: {evidence.attempt.failure}")
    return result(Verdict.PROVED if derived else Verdict.TESTED)


def _premises(claim: Claim, attempt: Attempt | None) -> tuple[Claim, ...]:
    if claim.proof is None or attempt is None or attempt.failure:
        return ()
    steps = [claim.proof.steps[place] for place in attempt.used]
    return unique([*(step.claim for step in steps if isinstance(step, Instance)), *claim.definitions])


def _can_be_used(premise: Result, claim: Claim, facts: Collection[Claim]) -> bool:
    """A definition holds only for its own subject, so a claim cannot borrow another subject's."""
    assumed = premise.claim in facts or premise.claim in claim.definitions
    return premise.verdict is Verdict.PROVED or (assumed and premise.verdict is Verdict.TESTED)
