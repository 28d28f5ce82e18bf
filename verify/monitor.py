"""Checks claims on the passes of a running method, one pass at a time and in constant memory."""

from __future__ import annotations

import math
from collections.abc import Callable, Collection, Iterable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import cache, partial

from algorithms.errors import Breakdown, Imprecise, Undefined
from algorithms.methods import Method, Step
from verify.claims import Claim, Note, with_dependencies
from verify.handover import with_previous
from verify.language.terms import SCALAR, core, variables
from verify.numerics.evaluator import SURE, Evaluator, NoValue
from verify.numerics.iterates import Allowance, discrepancy
from verify.numerics.judgement import Judgement, Outcome, explain, judge
from verify.numerics.trials import complete
from verify.search.tally import Tally
from verify.search.values import seeded_value
from verify.subjects import Runs, Values

GUARD_BITS = 64
GROSS = 1e-2  # a discrepancy that counts even in a pass that violates no claim
REPRODUCIBLE = Note(
    "run.reproducible",
    says="A pass depends on its state alone, and not on the arithmetic.",
    reason="The monitor checks it by redoing passes in balls.",
    source="the monitor",
)


@dataclass(frozen=True)
class Violation:
    claim: Claim
    step: int
    explanation: str


class Monitor:
    """A violation is one that holds for every point within the allowance, also with the pass redone in balls.

    A fault with a memory, or in one back end, vanishes when the pass is redone. So the two passes must also agree.
    """

    def __init__(self, method: Method, claims: Iterable[Claim], allowance: Allowance | None = None) -> None:
        self._allowance = allowance or Allowance(method, method.ar.bits + GUARD_BITS)
        self._points: list[tuple[Evaluator, list[Claim]]] = []
        self.margins: dict[Claim, float] = {}
        """In the last pass, the relative slack of each inequality whose hypotheses were met."""
        self._last: dict[Callable, tuple[int, Values]] = {}
        self._earlier: dict[Callable, Values] = {}
        self._watched: dict[Callable, list[Claim]] = {}
        self.tallies: dict[Claim, Tally] = {}
        self.set_aside: list[Claim] = []
        """Claims about this method with its default parameters, where the user has set others."""
        self._reproducible = True
        self.coarse_steps = 0
        """Passes at which the precision was too low for the checks to mean much."""
        self.unconfirmed = 0
        """Suspected violations that the pass, redone in balls, did not bear out."""
        for claim in with_dependencies(claims):
            sources = claim.on.sources if claim.on else ()
            runs = next((s for s in sources if isinstance(s, Runs) and isinstance(method, s.method)), None)
            if runs and claim.on and any(name in method.settings for name in claim.on.unless_set):
                self.set_aside.append(claim)
            elif runs:
                self._watched.setdefault(runs.read, []).append(claim)
                self.tallies[claim] = Tally()

    @property
    def allowance(self) -> Fraction:
        """For rounding, relative to the size of the iterates; see `verify.numerics.iterates`."""
        return self._allowance.relative

    def drop(self, ids: Collection[str]) -> None:
        for claims in self._watched.values():
            claims[:] = [claim for claim in claims if claim.id not in ids]

    def check(self, step: Step) -> list[Violation]:
        """A violated claim is reported once, and not checked again."""
        blurred = self._allowance.blur(step)
        self._earlier = {read: values for read, (k, values) in self._last.items() if k == step.k - 1}
        violations, unconfirmed, redone = [], self.unconfirmed, cache(partial(self._redone, blurred))
        for read, _, suspects in self._suspects(blurred, lambda claim: True):
            violations += self._settled(read, list(suspects), self._confirmed(list(suspects), read, redone()))
        suspected = self.unconfirmed > unconfirmed
        if (suspected or step.k.bit_count() == 1) and self._reproducible and not self._allowance.coarse:
            violations += self._mismatch(blurred, redone(), suspected=suspected)
        self.coarse_steps += self._allowance.coarse
        return violations

    def check_outside(self, blurred: Step, wanted: Callable[[Claim], bool]) -> list[Violation]:
        """Another program's pass cannot be redone. So wide balls must also show that the hypotheses hold."""
        violations = []
        for read, ev, suspects in self._suspects(blurred, wanted):
            sure = [c for c, x in suspects.items() if x.premise_doubt == SURE or not self._allowance.coarse]
            confirmed = [Violation(claim, blurred.k, explain(claim, ev)) for claim in sure]
            violations += self._settled(read, list(suspects), confirmed)
        return violations

    def quantity(self, name: str) -> Fraction | None:
        """The value, in the last pass, of a scalar that a watched subject names."""
        for ev, claims in self._points:
            for term in (x for claim in claims if claim.on for x in claim.on.quantities if x.name == name):
                if term.shape == SCALAR and all(v in ev.values for v in variables(term)):
                    value = ev(core(term))[0]
                    return None if isinstance(value, NoValue) else ev.ar.rational(value)
        return None

    def _suspects(
        self, blurred: Step, wanted: Callable[[Claim], bool]
    ) -> Iterator[tuple[Callable, Evaluator, dict[Claim, Judgement]]]:
        self._points, self.margins = [], {}
        for read, claims in self._watched.items():
            try:
                values = read(self._allowance.twin, blurred)
            except NotImplementedError:  # the claims are about matrices, and this cone has none
                continue
            except Imprecise:
                self._allowance.coarse = True
                continue
            self._last[read], ev = (blurred.k, values), self._evaluator(read, values)
            self._points.append((ev, claims))
            judged = {claim: self._tallied(claim, ev, blurred.k) for claim in claims if wanted(claim)}
            if suspects := {claim: x for claim, x in judged.items() if x and _is_violation(x)}:
                yield read, ev, suspects

    def _evaluator(self, read: Callable, values: Values) -> Evaluator:
        return Evaluator(self._allowance.ar, with_previous(values, self._earlier.get(read, {})))

    def _tallied(self, claim: Claim, ev: Evaluator, k: int) -> Judgement | None:
        judgement = _judged(claim, ev, k)
        if judgement and (judgement.outcome is Outcome.HOLDS or _is_violation(judgement)):
            self.tallies[claim].record(claim, judgement, ev)
            if judgement.margin:
                self.margins[claim] = judgement.margin
        return judgement

    def _settled(self, read: Callable, suspects: list[Claim], confirmed: list[Violation]) -> list[Violation]:
        cleared = set(suspects) - {violation.claim for violation in confirmed}
        self.unconfirmed += sum(not claim.erratum for claim in cleared)
        for violation in confirmed:
            self._watched[read].remove(violation.claim)
        return confirmed

    def _redone(self, blurred: Step) -> Step | None:
        try:
            return self._allowance.twin.step(blurred.k, blurred.before)
        except (Breakdown, Imprecise, Undefined):
            return None

    def _mismatch(self, blurred: Step, redone: Step | None, *, suspected: bool) -> list[Violation]:
        """Where a claim failed on the pass as it was run, any discrepancy far beyond rounding counts."""
        gap = discrepancy(blurred.after, redone.after) if redone else 0.0
        if gap <= (math.sqrt(self.allowance) if suspected else GROSS):
            return []
        self._reproducible = False
        reason = f"the pass as it was run and as redone in balls end {gap:.1e} apart, relative to their size"
        return [Violation(REPRODUCIBLE, blurred.k, reason)]

    def _confirmed(self, suspects: list[Claim], read: Callable, redone: Step | None) -> list[Violation]:
        if redone is None:
            return []
        k = redone.k
        try:
            ev = self._evaluator(read, read(self._allowance.twin, redone))
        except (Breakdown, Imprecise, Undefined):
            return []
        return [
            Violation(claim, k, explain(claim, ev))
            for claim in suspects
            if _is_violation(_judged(claim, ev, k))
        ]


def _judged(claim: Claim, ev: Evaluator, k: int) -> Judgement | None:
    return judge(claim, ev) if complete(ev, claim, partial(seeded_value, str(k))) else None


def _is_violation(judgement: Judgement | None) -> bool:
    """A hypothesis such as tr(XS) = nμ can hold only to within the allowance."""
    return judgement is not None and judgement.outcome is Outcome.FAILS and judgement.doubt == SURE
