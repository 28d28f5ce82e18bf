"""Whether a scalar is an integer by its form alone."""

from __future__ import annotations

from functools import cache

from verify.language import arithmetic as a
from verify.language import functions as f
from verify.language.terms import SCALAR, VARIABLE, Term
from verify.language.variables import INTEGER, NATURAL, sort_of

_CLOSED = (a.ADD, a.NEGATE, a.MULTIPLY, a.ABS, f.MIN)


@cache
def is_whole(term: Term) -> bool:
    """Of a core term. False means only that its form does not show it."""
    if term.op is VARIABLE:
        return sort_of(term) in (INTEGER, NATURAL)
    if term.op is a.NUMBER:
        return term.data.denominator == 1
    return term.op is f.FLOOR or (
        term.shape == SCALAR and term.op in _CLOSED and all(map(is_whole, term.args))
    )


def is_a_sort(relation: Term) -> bool:
    """n ≥ 1. Nearly every goal has it, and z3 is slower if it must also tell n = 1 from n ≥ 2."""
    return relation.op is a.AT_MOST and relation.args[0] is a.ONE and relation.args[1].op is VARIABLE
