"""Powers as a reader understands them.

The language's x^p needs x > 0 unless p is a whole or half number. In a file, (−1)^k, 0^(1/3) and x^(1+1) must
not count as undefined, or a true claim would be refuted there.
"""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from fractions import Fraction
from functools import cache

from algorithms.arithmetic import Balls, Scalar
from algorithms.errors import Imprecise
from verify.files import limits
from verify.language import arithmetic as a
from verify.language import functions as f
from verify.language.terms import Operator, Term, core, make, notation, substitute, subterms, variables
from verify.provers.context import Context
from verify.provers.fractions import GiveUp


def _compute(ar: Balls, x: Scalar, p: Scalar) -> Scalar:
    if x.arb > 0:
        return ar.exp(p * ar.log(x))
    if x.arb.is_zero() and (p.arb > 0 or p.arb.is_zero()):
        return ar.number(int(p.arb.is_zero()))
    if p.arb.is_integer() and abs(k := int(ar.rational(p))).bit_length() < 64:
        return x**k
    raise Imprecise("the base of a power may be 0")


def _needs(x: Term, p: Term) -> list[Term]:
    return [f.Or(x >= 0, a.Eq(p, f.floor(p))), f.Or(a.Ne(x, 0), p >= 0)]


WIDE_POWER = Operator("power", _compute, _needs)


def power(x: Term, p: Term) -> Term:
    value = _value(core(a.scalar(p, "an exponent")))
    if value is not None:
        limits.check_exponent(value)
    meaning = a.power(x, p if value is None else value).args[0]
    if meaning.op is a.REAL_POWER and not _is_positive(x):
        meaning = make(WIDE_POWER, *meaning.args)
    return notation("{}^{}", meaning, x, p, precedence=a.POWER)


def _is_positive(x: Term, hypotheses: Sequence[Term] = ()) -> bool:
    if not variables(x) and (value := _value(core(x))) is not None:
        return value > 0
    context = Context()
    with suppress(GiveUp):
        for hypothesis in hypotheses:
            context.assume(core(hypothesis))
        return context.establishes(core(x > 0))
    return False


def narrowed(hypotheses: Sequence[Term], terms: Sequence[Term]) -> list[Term]:
    """The terms with the language's power, which the provers know, wherever the base is surely positive."""
    plain = [h for h in hypotheses if all(part.op is not WIDE_POWER for part in subterms([h]))]
    mapping: dict[Term, Term] = {}
    for part in subterms(terms):
        if part.op is WIDE_POWER and _is_positive(part.args[0], plain):
            mapping[part] = make(a.REAL_POWER, *(substitute(arg, mapping) for arg in part.args))
    return [substitute(term, mapping) for term in terms]


@cache
def _value(term: Term) -> Fraction | None:
    """Of a core term that is made of numbers by + − × ÷ alone."""
    if term.op not in (a.ADD, a.NEGATE, a.MULTIPLY, a.DIVIDE):
        return term.data if term.op is a.NUMBER else None
    match term.op, *map(_value, term.args):
        case a.NEGATE, Fraction() as x:
            return -x
        case a.ADD, Fraction() as x, Fraction() as y:
            return x + y
        case a.MULTIPLY, Fraction() as x, Fraction() as y:
            return x * y
        case a.DIVIDE, Fraction() as x, Fraction() as y if y:
            return x / y
    return None
