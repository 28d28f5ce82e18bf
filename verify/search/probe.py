"""Cheap looks at the cases of one source, within a budget of work. They guide the search and confirm nothing."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping
from functools import cached_property
from typing import Any

from flint import arb

from algorithms.arithmetic import Balls, Matrix
from algorithms.arithmetic.flint import Ball
from algorithms.errors import Breakdown, Imprecise, InputError, Undefined
from verify.claims import Claim
from verify.evidence.recheck import case_variables
from verify.language import arithmetic as a
from verify.language import elements
from verify.language import functions as f
from verify.language import variables as sorts
from verify.language.terms import Term, core, subterms
from verify.numerics import cases
from verify.numerics.evaluator import HOPELESS, Evaluator
from verify.search.goals import Pair
from verify.search.values import dimension_variables
from verify.subjects import Case, Constructed

ROUGH = 100  # bits
_SPECTRAL = (a.LAMBDA_MIN, a.SQRT, f.EIGENVALUES, f.SPECTRAL_NORM, elements.LAMBDA_MIN, elements.SQRT)


class Spent(Exception):
    """The budget is used up."""


class Lost(Exception):
    """The case is not admissible, or a term has no value there."""


class Probe:
    """Work is counted in operations, weighted by their size, so that the outcome does not depend on the machine."""

    def __init__(self, claim: Claim, source: Constructed) -> None:
        self.claim, self.source, self.budget = claim, source, 0.0
        self.named = case_variables(claim, source)

    def movable(self, case: Case) -> dict[str, Term]:
        fixed = dimension_variables(self.claim)
        return {
            name: v
            for name, v in self.named.items()
            if name in case and v not in fixed and not isinstance(case[name], str)
        }

    @cached_property
    def _operations(self) -> int:
        parts = subterms(map(core, self.claim.assume + self.claim.show))
        spectral = sum(part.op in _SPECTRAL and a.is_matrix(part.args[0]) for part in parts)
        foreign = sum(part.op.needs is None for part in parts)  # a user's function may solve a whole problem
        return 10 + len(parts) + 20 * spectral + 80 * (bool(self.claim.on) + foreign)

    def cost(self, case: Case) -> float:
        counted = slice(-2 if self.claim.on else 0, None)  # a subject's own work covers its list of matrices
        entries = max((math.prod(cases.extents(value)[counted]) for value in case.values()), default=1)
        return self._operations * (1 + entries / 8) * (3 if sorts.K in self.named.values() else 1)

    def spend(self, work: float) -> None:
        if self.budget <= 0:
            raise Spent
        self.budget -= work

    def at(self, case: Case, bits: int = ROUGH) -> Evaluator:
        """The claim's own variables are not held to their sorts, so an integer can move smoothly."""
        self.spend(self.cost(case))
        ar, inputs = Balls(bits), self.source.inputs
        try:
            cases.check((v, case[v.name]) for v in inputs)
            ev = Evaluator(ar, self.source.observe(case, ar))
        except (InputError, Breakdown, Imprecise, Undefined):
            raise Lost from None
        for name, variable in self.named.items():
            if variable not in ev.values and variable not in inputs:
                if name not in case:
                    raise Lost
                ev.exact[variable], ev.values[variable] = case[name], cases.load(variable, case[name], ar)
        if any(v not in ev.values for v in self.claim.variables):
            raise Lost
        return ev


def value_of(ev: Evaluator, term: Term) -> Any:
    try:
        value, doubt = ev(term)
    except InputError:  # a user's function may refuse a value that is outside its sort
        raise Lost from None
    if not isinstance(value, Ball | Matrix) or doubt == HOPELESS:
        raise Lost
    return value


def length(value: Any) -> arb:
    return (value.norm() if isinstance(value, Matrix) else abs(value)).arb.mid()


def differences(ev: Evaluator, pairs: Iterable[Pair], scales: Mapping[Pair, arb]) -> list[arb]:
    """Right side less left side over the pair's scale, entry by entry."""
    found = []
    for pair in pairs:
        gap = (value_of(ev, pair[1]) - value_of(ev, pair[0])) * ev.ar.wrap((1 / scales[pair]).mid())
        found += [x.arb for x in (gap.entries() if isinstance(gap, Matrix) else [gap])]
    if not all(x.is_finite() for x in found):
        raise Lost
    return found


def magnitude(ev: Evaluator, term: Term) -> arb:
    """The size that the term would have without cancellation."""
    if term.op in (a.ADD, a.NEGATE, a.LAMBDA_MIN, a.MIN_ENTRY, elements.LAMBDA_MIN):
        return sum((magnitude(ev, arg) for arg in term.args), arb(0)).mid()
    return length(value_of(ev, term))


def scales_of(ev: Evaluator, pairs: Iterable[Pair]) -> dict[Pair, arb]:
    sizes = {pair: (magnitude(ev, pair[0]) + magnitude(ev, pair[1])).mid() for pair in pairs}
    return {pair: size if size > 0 else arb(1) for pair, size in sizes.items()}
