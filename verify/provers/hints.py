"""Points that z3 suggests for a claim about scalars. They are only cases for the search to try."""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction

from verify.claims import Claim
from verify.language import arithmetic as a
from verify.language.terms import SCALAR, Term, core, subterms
from verify.language.variables import INTEGER, NATURAL, sort_of
from verify.provers import smt
from verify.provers.context import Context
from verify.provers.fractions import GiveUp, unknowns
from verify.subjects import Case


def hints(claim: Claim) -> Iterator[Case]:
    """One that meets the hypotheses, one where each part is undefined, and one that breaks the conclusion."""
    conclusion = core(a.And(*claim.show))
    if claim.on or any(
        part.shape not in (SCALAR, a.FORMULA) for part in subterms([conclusion, *claim.assume])
    ):
        return
    conditions = [
        core(x) for part in subterms([conclusion]) if part.op.needs for x in part.op.needs(*part.args)
    ]
    context = Context()
    for hypothesis in claim.assume:
        context.assume(core(hypothesis))
    context.introduce(conclusion)
    for wanted in (a.And(), *map(a.Not, conditions), a.Not(conclusion)):
        try:
            facts, goal = context.as_smt(wanted)
        except GiveUp:
            return
        if (values := smt.model([*facts, goal])) is not None:
            forms = context.translation(wanted).forms
            yield {v.name: _of_sort(v, values.get(f"x{unknowns(forms(v).top)[0]}")) for v in claim.variables}


def _of_sort(variable: Term, value: Fraction | None) -> Fraction:
    if value is None:
        return Fraction(1)
    return Fraction(round(value)) if sort_of(variable) in (INTEGER, NATURAL) else value
