"""Limits as k → ∞, by SymPy's Gruntz algorithm, with exact numbers for the other variables."""

from __future__ import annotations

import operator
from collections.abc import Callable, Mapping
from fractions import Fraction
from functools import cache, lru_cache
from typing import Any

import sympy

from algorithms.arithmetic import Balls, Scalar
from algorithms.arithmetic.exact import enclosed
from algorithms.errors import Imprecise, Undefined
from verify.language import arithmetic as a
from verify.language import functions as f
from verify.language.terms import OPAQUE, Operator, Term, variables

_RULES: dict[Operator, Callable[..., Any]] = {
    a.ADD: operator.add,
    a.NEGATE: operator.neg,
    a.MULTIPLY: operator.mul,
    a.DIVIDE: operator.truediv,
    a.ABS: sympy.Abs,
    a.SQRT: sympy.sqrt,
    a.REAL_POWER: operator.pow,
    a.TRANSPOSE: lambda A: A.T,
    a.TRACE: lambda A: A.trace(),
    f.DET: lambda A: A.det(),
    f.NORM: lambda A: sympy.sqrt((A.T * A).trace()),
    f.LOG: sympy.log,
    f.EXP: sympy.exp,
    f.PI: lambda: sympy.pi,
    OPAQUE: lambda value: value,
}


def asymptotic(term: Term, ar: Balls, exact: Mapping[Term, Any]) -> Scalar | bool:
    """The value of `limit(k, x)` or `bounded(k, x)`. Raises Imprecise where SymPy cannot tell."""
    k, body = term.args
    point = tuple((v, exact.get(v)) for v in variables(term))
    if not all(isinstance(x, Fraction) for _, x in point):  # a limit need not be continuous in them
        raise Imprecise("a limit needs rational parameters")
    value = _limit(k, body, point)
    infinite = value in (sympy.oo, -sympy.oo)
    if not (
        infinite or (value.is_number and value.is_real and not value.has(sympy.AccumBounds, sympy.Limit))
    ):
        raise Imprecise("SymPy found no limit")
    if term.op is f.BOUNDED:
        return not infinite
    if infinite:
        raise Undefined("the limit is infinite")
    return enclosed(value, ar)


@lru_cache(maxsize=1024)
def _limit(k: Term, body: Term, point: tuple[tuple[Term, Fraction], ...]) -> Any:
    symbol = sympy.Symbol("k", positive=True)
    known = {k: symbol} | {v: sympy.Rational(x.numerator, x.denominator) for v, x in point}

    @cache
    def expression(term: Term) -> Any:
        if term in known:
            return known[term]
        if term.op is a.NUMBER:
            return sympy.Rational(term.data.numerator, term.data.denominator)
        args = [expression(arg) for arg in term.args]
        if term.op is f.LITERAL:
            return sympy.ImmutableMatrix(*(int(size.data) for size in term.shape), args)
        if term.op not in _RULES or (term.op is a.SQRT and a.is_matrix(term)):
            raise Imprecise(f"a limit cannot be taken through {term.op.name}")
        if not _eventually_defined(term.op, args, symbol):
            raise Imprecise(f"{term} may be undefined for large {k}")
        return _RULES[term.op](*args)

    try:
        return sympy.limit(expression(body), symbol, sympy.oo)
    except (NotImplementedError, ValueError, sympy.PoleError) as failure:
        raise Imprecise("SymPy found no limit") from failure


def _eventually_defined(op: Operator, args: list[Any], k: Any) -> bool:
    """SymPy would go on with complex values, and cancel a division by zero."""
    if op not in (a.DIVIDE, a.SQRT, a.REAL_POWER, f.LOG):
        return True
    x = args[1] if op is a.DIVIDE else args[0]
    if x.is_positive or (op is a.SQRT and x.is_nonnegative):
        return True
    if x.is_zero:
        return False
    side = sympy.limit(x / sympy.Abs(x), k, sympy.oo)
    return side == 1 or (op is a.DIVIDE and side == -1)
