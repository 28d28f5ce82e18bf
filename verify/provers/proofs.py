"""Carries out a claim's proof: takes its steps, shows that the conclusion is defined, then shows it.

A cited claim is used only after its sorts, its subject's definitions and its hypotheses have been
established here. Whether the cited claims are themselves proved is for the audit to say.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from verify.claims import Claim, Instance, Proof
from verify.language import arithmetic as a
from verify.language import functions as f
from verify.language.terms import Term, core, substitute, unique
from verify.language.variables import sort_of
from verify.numerics.evaluator import SURE, Evaluator
from verify.numerics.judgement import Outcome, judge
from verify.numerics.trials import BITS
from verify.provers import entries, induction, intervals
from verify.provers.context import Context, conjuncts
from verify.provers.fractions import GiveUp


@dataclass(frozen=True)
class Attempt:
    used: tuple[int, ...] = ()
    """The places, in the proof, of the steps that were taken."""
    failure: str | None = None


def hypotheses(claim: Claim) -> list[Term]:
    definitions = claim.on.definitions if claim.on and claim.definitions else ()
    return [*(part for definition in definitions for part in definition.show), *claim.assume]


def prove(claim: Claim) -> Attempt:
    assert claim.proof
    if claim.proof.prover == "calculation":
        return _calculated(claim)
    prover = _Prover(claim.proof)
    try:
        induction.check_citations(claim)
        inductive = claim.proof.prover == "induction"
        for where, known, goals in induction.obligations(claim) if inductive else [("", [], claim.show)]:
            if failure := prover.failure([*hypotheses(claim), *known], goals):
                return Attempt(failure=where + failure)
    except GiveUp as reason:
        return Attempt(failure=f"the prover gave up: {reason}")
    return Attempt(tuple(sorted(prover.used)))


def _calculated(claim: Claim) -> Attempt:
    from algorithms.arithmetic.exact import Exact  # it loads SymPy

    if claim.variables:
        return Attempt(failure=f"a calculation cannot cover all values of {claim.variables[0]}")
    judgement = judge(claim, Evaluator(Exact(BITS), {}))
    rigorous = judgement.outcome is Outcome.HOLDS and judgement.total_doubt == SURE
    return Attempt() if rigorous else Attempt(failure="the calculation does not show it")


class _Prover:
    def __init__(self, proof: Proof) -> None:
        self.proof = proof
        self.used: set[int] = set()
        self._obstacles: dict[int, Term] = {}

    def failure(self, known: Sequence[Term], goals: Sequence[Term]) -> str | None:
        """Why the goals were not shown, if they were not."""
        context = Context(map(core, self.proof.unfold))
        for hypothesis in known:
            context.assume(core(hypothesis))
        waiting = self.take_steps(context, range(len(self.proof.steps)))
        for part in goals:
            if self.proof.prover == "bisection":  # it shows definedness itself
                context.introduce(part)
                shown = intervals.holds(context.facts, core(part))
            elif (undefined := context.undefined_part(core(part))) is not None:
                return f"{undefined} was not shown to be defined{self.skipped(waiting)}"
            else:
                shown = self.shows(context, core(part), waiting)
            if not shown:
                return f"{part} was not shown{self.skipped(waiting)}"
            context.assume(core(part))
        return None

    def take_steps(self, context: Context, places: Sequence[int]) -> list[int]:
        """Returns the steps that could not be taken. They are tried again inside each implication."""
        return [place for place in places if not self._take(context, place)]

    def _take(self, context: Context, place: int) -> bool:
        step = self.proof.steps[place]
        required, gained = _instantiated(step) if isinstance(step, Instance) else ([step], [step])
        for condition in required:
            if not context.establishes(core(condition)):
                self._obstacles[place] = condition
                return False
        for fact in gained:
            context.assume(core(fact))
        self.used.add(place)
        return True

    def shows(self, context: Context, formula: Term, waiting: Sequence[int]) -> bool:
        return all(self._shows(context, goal, waiting) for goal in conjuncts(formula))

    def _shows(self, context: Context, goal: Term, waiting: Sequence[int]) -> bool:
        if goal.op is f.IFF:
            left, right = goal.args
            return self._implies(context, left, right, waiting) and self._implies(
                context, right, left, waiting
            )
        if goal.op is a.NOT and goal.args[0].op is a.AND and goal.args[0].args:  # an implication, or an `or`
            *conditions, last = goal.args[0].args
            return self._implies(context, a.And(*conditions), a.Not(last), waiting)
        if self.proof.prover == "entries":
            return entries.entails(context, goal)
        return context.is_identity(goal) if self.proof.prover == "identity" else context.entails(goal)

    def _implies(self, context: Context, condition: Term, goal: Term, waiting: Sequence[int]) -> bool:
        branch = context.copy()
        branch.assume(condition)
        return self.shows(branch, goal, self.take_steps(branch, waiting)) or context.entails(a.Not(condition))

    def skipped(self, waiting: Sequence[int]) -> str:
        return "".join(f"; step {k + 1} needs {self._obstacles[k]}" for k in waiting if k not in self.used)


def _instantiated(step: Instance) -> tuple[list[Term], list[Term]]:
    """What must be established (a term that is no formula must be defined), and what is then gained."""

    def sorts() -> Iterator[Term]:
        for variable, value in step.mapping.items():
            yield value
            yield from sort_of(variable).conditions(value)

    required = [*sorts(), *(substitute(part, step.mapping) for part in hypotheses(step.claim))]
    return list(unique(required)), [substitute(part, step.mapping) for part in step.claim.show]
