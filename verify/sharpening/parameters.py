"""What can move in a claim. Each parameter t gives a family of claims, and a measure of the cases.

The measure of a case is the value of t at which it begins to refute the claim.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from verify.claims import Claim
from verify.language import arithmetic as a
from verify.language.terms import NOTATION, SCALAR, Term, core, subterms, unique, variables

_RELATIONS = {  # by whether the bound is an upper one, and whether it is strict
    (True, True): a.less,
    (True, False): a.at_most,
    (False, True): a.greater,
    (False, False): a.at_least,
}


@dataclass(frozen=True, eq=False, kw_only=True)
class Parameter:
    """The t in `quantity <= t`, or in `quantity <= t*scale`, put at one place of the hypotheses or conclusion."""

    name: str
    claim: Claim
    """Without the inequality that moves."""
    assumed: bool
    place: int
    quantity: Term
    upper: bool
    strict: bool = False
    scale: Term | None = None
    stated: Term | None = None
    """The value of t in the claim as it stands. None for a limit that the claim lacks."""

    @property
    def sign(self) -> int:
        """1 if a larger t says more, and −1 if a smaller one does."""
        return 1 if self.upper == self.assumed else -1

    @property
    def measure(self) -> Term:
        return core(self.quantity if self.scale is None else self.quantity / self.scale)

    def relation(self, t: Term) -> Term:
        bound = t if self.scale is None else self.scale if t is a.ONE else t * self.scale
        return _RELATIONS[self.upper, self.strict](self.quantity, bound)

    def at(self, t: Term | None) -> Claim:
        """The moved claim. None drops the inequality."""
        assume, show = list(self.claim.assume), list(self.claim.show)
        if t is not None:
            (assume if self.assumed else show).insert(self.place, self.relation(t))
        return self._variant(assume, [part for part in show if part is not _NOTHING])

    def beyond(self, t: Term) -> Claim:
        """Of a hypothesis: that the conclusion fails wherever this one does."""
        return self._variant([*self.claim.assume, a.Not(self.relation(t))], [a.Not(a.And(*self.claim.show))])

    @cached_property
    def probe(self) -> Claim:
        """A claim that fails in just those cases that refute the moved claim for some t."""
        assume = [*self.claim.assume, *([] if self.scale is None else [self.scale > 0])]
        mention = a.Eq(self.measure, self.measure)  # so that the cases have its variables, and define it
        show = self.claim.show if self.assumed else [a.Not(_NOTHING), *self.claim.show]
        unbound = any(v not in self._variant(assume, show).variables for v in variables(self.measure))
        return self._variant([*assume, mention] if unbound else assume, show)

    def _variant(self, assume: Sequence[Term], show: Sequence[Term]) -> Claim:
        return Claim(f"{self.claim.id}.moved", on=self.claim.on, assume=assume, show=show)


_NOTHING = a.And()


def _links(formula: Term) -> list[Term]:
    """Its conjuncts. An order between matrices comes apart into symmetry and a bound on an eigenvalue."""
    if formula.op is NOTATION and (formula.args[0].op is a.AND or a.is_matrix(formula.args[-1])):
        return _links(formula.args[0])
    return [x for part in formula.args for x in _links(part)] if formula.op is a.AND else [formula]


def _sides(relation: Term) -> tuple[Term, Term, bool, bool] | None:
    """The quantity, its bound, whether that is an upper one, and whether it is strict."""
    written = relation
    while relation.op is NOTATION:
        written, relation = relation, relation.args[0]
    if relation.op not in (a.LESS, a.AT_MOST):
        return None
    low, high = relation.args
    upper = written.op is not NOTATION or ">" not in written.data[0]  # the bound stands on the right
    if bool(variables(low)) != bool(variables(high)):  # unless only one side is a number
        upper = bool(variables(low))
    return (low, high, True, relation.op is a.LESS) if upper else (high, low, False, relation.op is a.LESS)


def _stated(claim: Claim, *, assumed: bool) -> Iterator[Parameter]:
    """A bound that is a number moves itself, and any other gets a factor."""
    parts = claim.assume if assumed else claim.show
    for place, part in enumerate(parts):
        for link in (links := _links(part)):
            if sides := _sides(link):
                quantity, bound, upper, strict = sides
                rest = [*parts[:place], *(x for x in links if x is not link), *parts[place + 1 :]]
                assume, show = (rest, claim.show) if assumed else (claim.assume, rest or [_NOTHING])
                scaled = bool(variables(bound))
                named = str(quantity) if str(quantity).isidentifier() else "hypothesis"
                yield Parameter(
                    name=named if assumed else "factor" if scaled else "bound",
                    claim=Claim(claim.id, on=claim.on, assume=assume, show=show),
                    assumed=assumed,
                    place=place + len(links) - 1,
                    quantity=quantity,
                    upper=upper,
                    strict=strict,
                    scale=bound if scaled else None,
                    stated=a.ONE if scaled else bound,
                )


def scalars(claim: Claim) -> dict[str, Term]:
    """Its scalar variables and abbreviations, and its subject's."""
    lets = [x for x in subterms([*claim.assume, *claim.show]) if x.op is NOTATION and len(x.args) == 1]
    known = unique([*claim.variables, *lets, *(claim.on.quantities if claim.on else ())])
    return {str(x): x for x in known[::-1] if x.shape == SCALAR and str(x).isidentifier()}


def parameters(claim: Claim, limited: Mapping[str, Term]) -> list[Parameter]:
    """The claim's own bounds, and new limits on the `limited` quantities, from each side that has none."""
    found = list(_stated(claim, assumed=True))
    taken = {(core(x.quantity), x.upper) for x in found if x.scale is None}
    found += [
        Parameter(name=name, claim=claim, assumed=True, place=len(claim.assume), quantity=x, upper=upper)
        for name, x in limited.items()
        for upper in (True, False)
        if (core(x), upper) not in taken
    ]
    found += _stated(claim, assumed=False)
    found = _told_apart(found, lambda x, k: ("max" if x.upper else "min") if x.assumed else str(k))
    return _told_apart(found, lambda x, k: str(k))


def _told_apart(found: list[Parameter], suffix: Callable[[Parameter, int], str]) -> list[Parameter]:
    """The k-th of several with one name gets a suffix."""
    names = [x.name for x in found]
    return [
        replace(x, name=f"{x.name}.{suffix(x, names[:k].count(x.name) + 1)}")
        if names.count(x.name) > 1
        else x
        for k, x in enumerate(found)
    ]
