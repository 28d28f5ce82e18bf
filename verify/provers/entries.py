"""Reduces statements about vectors to statements about a few of their entries.

The least entry of u stands at some place, and is at most the entry at any other. So each least entry
brings one place, and one more place stands for any. All that is said here is true at those places, in
every dimension. The places may coincide.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from verify.language import arithmetic as a
from verify.language import vectors as v
from verify.language.terms import SCALAR, VARIABLE, Term, core, make, subterms
from verify.language.variables import REAL
from verify.provers.context import Context

ANY = a.ONE  # the place that stands for any. Every other place is named by its least entry


def entry(u: Term, place: Term) -> Term:
    """Of a core vector that is defined. One that is not built entry by entry gets an unknown."""
    args = [entry(x, place) if x.shape == u.shape else x for x in u.args]
    match u.op:
        case a.ZERO:
            return a.number(0)
        case v.ONES:
            return a.ONE
        case v.MAGNITUDES:
            return abs(args[0])
        case v.QUOTIENT:
            return args[0] / args[1]
        case a.MULTIPLY if u.args[0].op is v.DIAG:
            return entry(u.args[0].args[0], place) * args[1]
        case a.ADD | a.NEGATE | a.DIVIDE | a.MULTIPLY if all(x.shape == SCALAR for x in args):
            return make(u.op, *args)
    return make(VARIABLE, data=("entry", REAL, u, place))


def _is_equation(formula: Term) -> bool:
    return formula.op is a.EQUAL and v.is_vector(formula.args[0])


def _at(equation: Term, place: Term) -> Term:
    return a.Eq(*(entry(side, place) for side in equation.args))


def entails(context: Context, goal: Term) -> bool:
    """For a core formula that is defined."""
    branch = context.copy()
    for meaning in _meanings(context.facts, goal):
        branch.assume(meaning)
    return branch.entails(_at(goal, ANY) if _is_equation(goal) else goal)


def _meanings(known: Sequence[Term], goal: Term) -> Iterator[Term]:
    """What the least entries satisfy by definition, and the known equations entry by entry."""
    least = [x for x in subterms([*known, goal]) if x.op is a.MIN_ENTRY and v.is_vector(x.args[0])]

    def places(u: Term) -> list[Term]:
        return [ANY] * _is_equation(goal) + [x for x in least if x.args[0].shape == u.shape]

    for x in least:
        (u,) = x.args
        for place in places(u):
            yield core(a.Eq(x, entry(u, place)) if place is x else x <= entry(u, place))
    for equation in filter(_is_equation, known):
        for place in places(equation.args[0]):
            yield _at(equation, place)
