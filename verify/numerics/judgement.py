"""What one point says about one claim."""

from __future__ import annotations

from dataclasses import dataclass
from enum import Enum
from functools import cache

from algorithms.arithmetic import Matrix, Scalar, to_decimal
from algorithms.errors import Imprecise
from verify.claims import Claim
from verify.language import arithmetic as a
from verify.language.terms import NOTATION, Term, core, subterms
from verify.numerics.evaluator import SURE, Evaluator, NoValue


class Outcome(Enum):
    UNMET = "a hypothesis fails"
    HOLDS = "the conclusion holds"
    FAILS = "the conclusion fails, or is undefined"


@dataclass(frozen=True)
class Judgement:
    outcome: Outcome
    doubt: float
    """Of the conclusion."""
    premise_doubt: float
    """Of the hypotheses."""
    slack: Scalar | None = None
    margin: float | None = None
    """Of the conclusion; if UNMET, of the hypothesis that fails."""

    @property
    def total_doubt(self) -> float:
        return max(self.doubt, self.premise_doubt)


@cache
def _parts(claim: Claim) -> tuple[list[Term], Term]:
    return [core(hypothesis) for hypothesis in claim.assume], core(a.And(*claim.show))


def judge(claim: Claim, ev: Evaluator) -> Judgement:
    """An undefined hypothesis is not met. An undefined conclusion fails."""
    hypotheses, conclusion = _parts(claim)
    premise_doubt = SURE
    for hypothesis in hypotheses:
        truth, doubt = ev(hypothesis)
        if isinstance(truth, NoValue) or not truth.holds:
            return Judgement(Outcome.UNMET, SURE, doubt, None, getattr(truth, "margin", None))
        premise_doubt = max(premise_doubt, doubt)
    truth, doubt = ev(conclusion)
    if isinstance(truth, NoValue):
        return Judgement(Outcome.FAILS, doubt, premise_doubt)
    outcome = Outcome.HOLDS if truth.holds else Outcome.FAILS
    return Judgement(outcome, doubt, premise_doubt, truth.slack, truth.margin)


def explain(claim: Claim, ev: Evaluator) -> str:
    """Which part of a failed conclusion fails, and with what values."""
    failed = [(part, *ev(core(part))) for part in claim.show]
    failed = [x for x in failed if isinstance(x[1], NoValue) or not x[1].holds]
    part, truth, _ = min(failed, key=lambda x: x[2])
    if isinstance(truth, NoValue):
        written = [term for term in subterms([part]) if core(term) is truth.term]
        named = [term for term in subterms([part]) if term.op is NOTATION and len(term.args) == 1]
        culprit = next((t for t in named if isinstance(ev(core(t))[0], NoValue)), [truth.term, *written][-1])
        return f"{part} is undefined, because {culprit} is"
    sides = part.args[1:] if part.op is NOTATION else part.args
    if len(sides) != 2 or part.op.binds or any(side.shape == a.FORMULA for side in sides):
        return f"{part} fails"
    left, right = (_shown(ev, ev(core(side))[0]) for side in sides)
    return f"{part} fails: the left side is {left} and the right side is {right}"


def _shown(ev: Evaluator, value: Matrix | Scalar) -> str:
    if not isinstance(value, Matrix):
        try:
            digits = "0" if value.arb.contains(0) else to_decimal(ev.ar.rational(value), 10)
        except Imprecise:
            digits = value.arb.str(10, radius=False)
        return digits.rstrip("0").rstrip(".") if "." in digits and "e" not in digits else digits
    if value.rows * value.cols > 9:
        return f"a {value.rows}×{value.cols} matrix of norm {_shown(ev, value.norm())}"
    return "[" + ", ".join("[" + ", ".join(_shown(ev, x) for x in row) + "]" for row in value.tolist()) + "]"
