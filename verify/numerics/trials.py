"""One case of one source, looked at with rising precision, and the rigorous confirmation of a violation."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cache
from itertools import islice
from typing import Any

from algorithms.arithmetic import Balls, Flint
from algorithms.errors import Breakdown, Imprecise, InputError, Undefined
from verify.claims import Claim
from verify.handover import with_previous
from verify.language import arithmetic as a
from verify.language.terms import Term, core, subterms
from verify.numerics import cases
from verify.numerics.evaluator import HOPELESS, SURE, Evaluator
from verify.numerics.iterates import Allowance
from verify.numerics.judgement import Judgement, Outcome, explain, judge
from verify.subjects import Case, Constructed, Runs, Source, Values

BITS = 320  # at level 0; each level doubles them
CONFIRMATION_LEVELS = 5
SHRINKING = 64  # bits by which a ball around 0 must narrow from one level to the next, to count as 0

Draw = Callable[[Term, Evaluator], Any]
"""An exact value for a variable of the claim's own, which its subject does not give."""


@dataclass(frozen=True)
class Witness:
    source: str
    case: Case
    step: int | None
    """The pass of the run, if the source is a run."""
    explanation: str


class Unsettled(Exception):
    """A suspected violation that could be neither confirmed nor cleared."""


@cache
def _least_level(claim: Claim) -> int:
    """A claim with 1e-200 in it may fail by 1e-400."""
    numbers = [term.data for term in subterms(map(core, claim.assume + claim.show)) if term.op is a.NUMBER]
    bits = max((max(abs(x.numerator), x.denominator).bit_length() for x in numbers), default=0)
    return max(1, (3 * bits // BITS).bit_length())


def key(source: Source, variable: Term) -> str:
    """The name under which a case holds a variable of the claim's own."""
    return variable.name + "'" * any(variable.name == other.name for other in source.inputs)


def complete(ev: Evaluator, claim: Claim, draw: Draw) -> bool:
    """Give the claim's own variables their values. False if the point lacks one of the subject's."""
    missing = [v for v in claim.variables if v not in ev.values]
    if claim.on and any(v in claim.on.variables for v in missing):
        return False
    if claim.on and claim.on.handover and claim.on.handover.index not in ev.values:
        return False  # an invariant need not mention the index, but holds only where the hand-over does
    for variable in missing:
        ev.exact[variable] = draw(variable, ev)
        ev.values[variable] = cases.load(variable, ev.exact[variable], ev.ar)
    return True


class Trial:
    """Raises InputError if the case is not admissible.

    Where ties are sure to come, as among a subject's equations, it saves work to start at the `first` level 1.
    """

    def __init__(self, source: Source, case: Case, draw: Draw | None = None, first: int = 0) -> None:
        self.source, self.case, self._draw, self.first = source, case, draw, first
        cases.check((variable, case[variable.name]) for variable in source.inputs)
        self._own: dict[Term, Any] = {}
        self._levels: dict[int, list[Evaluator]] = {}

    def case_for(self, claim: Claim) -> Case:
        inputs = {variable.name: self.case[variable.name] for variable in self.source.inputs}
        return inputs | {key(self.source, v): self._own[v] for v in claim.variables if v in self._own}

    def _value(self, variable: Term, ev: Evaluator) -> Any:
        if variable not in self._own:
            value = self._draw(variable, ev) if self._draw else self.case.get(key(self.source, variable))
            if value is None:
                raise InputError(f"the case has no value for {variable}")
            cases.check([(variable, value)], ev.setting(variable))
            self._own[variable] = value
        return self._own[variable]

    def _observations(self, ar: Balls, *, rounded: bool) -> Iterator[Values]:
        """A long run in balls would lose its precision, so the search runs on midpoints and allows for it."""
        source = self.source
        if isinstance(source, Constructed):
            yield source.observe(self.case, ar)
            return
        assert isinstance(source, Runs)
        method = source.build(self.case, Flint(ar.bits) if rounded else ar)
        allowance = Allowance(method, ar.bits) if rounded else None
        for step in islice(method, source.passes):
            yield (
                source.read(allowance.twin, allowance.blur(step)) if allowance else source.read(method, step)
            )

    def _evaluators(self, ar: Balls, *, rounded: bool, count: int | None = None) -> list[Evaluator]:
        found = []
        earlier: Values = {}
        try:
            for values in islice(self._observations(ar, rounded=rounded), count):
                found.append(Evaluator(ar, with_previous(values, earlier)))
                earlier = values
        except (Breakdown, Imprecise, Undefined):
            pass  # the passes before a breakdown are still cases
        return found

    def level(self, level: int) -> list[Evaluator]:
        if level not in self._levels:
            self._levels[level] = self._evaluators(Balls(BITS << level), rounded=True)
        return self._levels[level]

    def _judged(self, claim: Claim, evaluators: list[Evaluator], index: int) -> Judgement | None:
        if index < len(evaluators) and complete(evaluators[index], claim, self._value):
            return judge(claim, evaluators[index])
        return None

    def judgements(self, claim: Claim, *, quick: bool = False) -> Iterator[tuple[int, Judgement]]:
        """For each point that the claim is about. A tie stands only if its ball shrinks with precision."""
        narrow = SHRINKING - BITS if self.first >= _least_level(claim) else SURE
        for index in range(len(self.level(self.first))):
            judgement = self._judged(claim, self.level(self.first), index)
            if judgement and not quick and judgement.total_doubt > narrow:
                judgement = self._settled(
                    claim, index, self._judged(claim, self.level(0), index) or judgement
                )
            if judgement:
                yield index, judgement

    def _settled(self, claim: Claim, index: int, judgement: Judgement) -> Judgement | None:
        for level in range(1, _least_level(claim) + 2):
            finer = self._judged(claim, self.level(level), index)
            if finer is None or finer.total_doubt == SURE:
                return finer
            if level >= _least_level(claim) and _shrinks(judgement, finer):
                return finer
            judgement = finer
        return judgement if judgement.outcome is Outcome.FAILS else None

    def confirm(self, claim: Claim, index: int) -> Witness | None:
        """Redo the case from its exact data, all in balls, and with exact values where the balls tie.

        Returns the witness, or None if the suspicion is cleared. Otherwise raises Unsettled.
        """
        from algorithms.arithmetic.exact import Exact  # it loads SymPy

        previous = None
        for level in range(max(CONFIRMATION_LEVELS, _least_level(claim) + 2)):
            for ar in (Balls(BITS << level), Exact(BITS << level))[: 2 if level < 2 else 1]:
                evaluators = self._evaluators(ar, rounded=False, count=index + 1)
                judgement = self._judged(claim, evaluators, index)
                if judgement and judgement.total_doubt == SURE:
                    fails = judgement.outcome is Outcome.FAILS
                    return self._witness(claim, evaluators[index], index) if fails else None
            if (
                judgement
                and previous
                and judgement.outcome is not Outcome.FAILS
                and _shrinks(previous, judgement)
            ):
                return None
            previous = judgement
        raise Unsettled

    def may_stop_before(self, index: int) -> bool:
        """Whether a run's stopping test ties by then, so that rounding alone may have made the pass."""
        if not isinstance(self.source, Runs):
            return False
        method = self.source.build(self.case, Flint(2 * BITS))
        gaps = (abs(method.error(step.before) - method.eps) for step in islice(method, index + 1))
        return any(gap * 2**BITS < method.eps for gap in gaps)

    def _witness(self, claim: Claim, ev: Evaluator, index: int) -> Witness:
        """A method that breaks its own defining equations is no evidence against a theorem about it."""
        for definition in claim.definitions:
            if complete(ev, definition, self._value) and judge(definition, ev).outcome is Outcome.FAILS:
                raise Unsettled
        step = index + 1 if isinstance(self.source, Runs) else None
        return Witness(self.source.name, self.case_for(claim), step, explain(claim, ev))


def _shrinks(coarse: Judgement, fine: Judgement) -> bool:
    return coarse.total_doubt != HOPELESS and fine.total_doubt <= coarse.total_doubt - SHRINKING
