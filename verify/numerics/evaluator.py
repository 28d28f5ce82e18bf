"""Evaluates core terms in ball or exact arithmetic. There is no tolerance.

Where a ball holds 0 the evaluator takes the number to be 0, and says so: every result carries a
`doubt`, the log₂ of the widest ball that was so taken on the way. Only a result with no doubt is rigorous.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cache
from typing import Any

from algorithms.arithmetic import Balls, Matrix, Scalar
from algorithms.arithmetic.flint import BallMatrix
from algorithms.errors import Imprecise, Undefined
from verify.language import arithmetic as a
from verify.language import elements
from verify.language import functions as f
from verify.language.symmetry import is_symmetric
from verify.language.terms import VARIABLE, Operator, Term, core, dimensions, variables
from verify.numerics import jordan

SURE, HOPELESS = -math.inf, math.inf
MAX_PIECES = 48  # of an interval on which a relation is to hold throughout


@dataclass(frozen=True, slots=True)
class Truth:
    holds: bool
    slack: Scalar | None = None
    """Right side less left side, of the tightest inequality."""
    margin: float | None = None
    """The same, over the sum of the sides' sizes; for an equation that fails, minus its relative error."""
    defined: float = SURE
    """The doubt that all its parts are defined. One false part decides a conjunction, but not its negation."""


@dataclass(frozen=True, slots=True)
class NoValue:
    term: Term
    """The innermost term that is undefined."""


Result = tuple[Any, float]
"""A scalar, a matrix, a Truth or NoValue; and the doubt."""


def sign(x: Scalar) -> tuple[int, float]:
    try:
        return (1 if x > 0 else -1 if x < 0 else 0), SURE
    except Imprecise:
        return 0, width(x)


def width(x: Scalar) -> float:
    if not x.arb.is_finite():
        return HOPELESS
    mantissa, exponent = x.arb.rad().man_exp()
    return float(int(exponent) + int(mantissa).bit_length())


@cache
def needs(term: Term) -> tuple[Term, ...]:
    """The conditions for a core term to be defined, once its arguments are."""
    return tuple(map(core, term.op.needs(*term.args))) if term.op.needs else ()


class Evaluator:
    """Remembers every value, so that the claims about one point share their work."""

    def __init__(self, ar: Balls, values: Mapping[Term, Any]) -> None:
        self.ar, self.values = ar, dict(values)
        self.exact: dict[Term, Any] = {}
        """The rational values of the variables, where they are known."""
        self._results: dict[Term, Result] = {}

    def __call__(self, term: Term) -> Result:
        if (result := self._results.get(term)) is None:
            result = self._results[term] = self._evaluate(term)
        return result

    def size(self, dimension: Term) -> int:
        return round(self.ar.rational(self(dimension)[0]))

    def setting(self, variable: Term) -> dict[Term, Any]:
        """What an exact value for the variable must fit: its sizes, and its cone."""
        inner = {v: self.values[v] for v in variables(variable) if v is not variable}
        return inner | {size: self.size(size) for size in dimensions(variable)}

    def _evaluate(self, term: Term) -> Result:
        if term.op is VARIABLE:
            value = self.values[term]
            return jordan.rescaled(self, term, value) if a.is_matrix(term) else value, SURE
        results, values, doubt = [], [], SURE
        for arg in () if term.op.binds else term.args:  # one plain loop, as most of an audit is spent here
            results.append(result := self(arg))
            values.append(result[0])
            doubt = doubt if doubt >= result[1] else result[1]
        if NoValue in map(type, values):
            return min((x for x in results if isinstance(x[0], NoValue)), key=lambda result: result[1])
        value, doubt = _conjunction(results) if term.op is a.AND else self._apply(term, values, doubt)
        if isinstance(value, Truth):
            defined = max((x.defined if isinstance(x, Truth) else d for x, d in results), default=SURE)
            if defined != SURE:
                value = replace(value, defined=defined)
                doubt = doubt if term.op is a.AND else max(doubt, defined)
        return value, doubt

    def _apply(self, term: Term, values: list[Any], doubt: float) -> Result:
        for condition in needs(term):
            truth, unsure = self(condition)
            doubt = max(doubt, unsure)
            if isinstance(truth, NoValue) or not truth.holds:
                return NoValue(term), HOPELESS if _is_read_as_defined(term, values) else doubt
        try:
            if term.op.compute:
                return term.op.compute(self.ar, *values), doubt
            value, unsure = _RULES[term.op](self, term, *values)
        except Undefined:
            return NoValue(term), doubt
        except Imprecise:
            return NoValue(term), HOPELESS
        return value, max(doubt, unsure)


def _is_read_as_defined(term: Term, values: list[Any]) -> bool:
    """`**` needs a positive base, but a reader gives 0^(1/3) and (−1)^k a value. So they refute nothing."""
    if term.op is not a.REAL_POWER:
        return False
    x, p = (value.arb for value in values)
    return not p < 0 if x.contains(0) else p.contains_integer()


def _conjunction(results: list[Result]) -> Result:
    """If it fails, only its false parts measure it; so the slack of its negation is never negative."""
    truths = [truth for truth, _ in results if not truth.holds] or [truth for truth, _ in results]
    measured = all(truth.holds or truth.slack is not None for truth in truths)
    slacks = [truth.slack for truth in truths if measured and truth.slack is not None]
    margins = [truth.margin for truth in truths if truth.margin is not None]
    failures = [doubt for truth, doubt in results if not truth.holds]
    truth = Truth(
        not failures, min(slacks, key=lambda x: x.arb.mid(), default=None), min(margins, default=None)
    )
    return truth, min(failures) if failures else max((doubt for _, doubt in results), default=SURE)


def _ratio(x: Scalar, scale: Scalar) -> float:
    return 0.0 if scale.arb.contains(0) else float(x.arb / scale.arb)


def _order(ev: Evaluator, term: Term, low: Scalar, high: Scalar) -> Result:
    slack = high - low
    side, doubt = sign(slack)
    if side == 0:
        return Truth(term.op is a.AT_MOST, ev.ar.number(0), 0.0), doubt
    scale, bound = abs(low) + abs(high), term.args[1]
    if bound.op in (a.LAMBDA_MIN, a.MIN_ENTRY, elements.LAMBDA_MIN):  # relative to the other eigenvalues
        scale = abs(low) + ev(bound.args[0])[0].norm()
    return Truth(side > 0, slack, _ratio(slack, scale)), doubt


def _zero_within(A: BallMatrix) -> float | None:
    """The doubt that A = 0, if every ball holds 0. It is the commonest case, and `sign` would raise for each."""
    entries = A.data.entries()
    if not all(x.contains(0) for x in entries):
        return None
    widest = max(entries, key=lambda x: x.rad() if x.is_finite() else math.inf)
    return SURE if widest.is_zero() else width(A.ar.wrap(widest))


def _equal(ev: Evaluator, term: Term, x: Any, y: Any) -> Result:
    difference = x - y
    if type(difference) is BallMatrix and (doubt := _zero_within(difference)) is not None:
        return Truth(True), doubt
    signs = [sign(entry) for entry in (difference.entries() if isinstance(x, Matrix) else [difference])]
    if not any(side for side, _ in signs):
        return Truth(True), max(doubt for _, doubt in signs)
    error, *sizes = (z.norm() if isinstance(z, Matrix) else abs(z) for z in (difference, x, y))
    return Truth(False, None, -_ratio(error, sum(sizes))), SURE


def _symmetric(ev: Evaluator, term: Term, A: Matrix) -> Result:
    if is_symmetric(term.args[0]) or A.rows == 1:
        return Truth(True), SURE
    return _equal(ev, term, A, A.T)


def _invertible(ev: Evaluator, term: Term, A: Matrix) -> Result:
    if elements.is_element(term.args[0]):
        doubts = [doubt for side, doubt in map(sign, jordan.spectrum(ev, term.args[0])) if not side]
        return Truth(not doubts), min(doubts, default=SURE)
    try:
        A.inv()
    except Undefined:
        return Truth(False), SURE
    except Imprecise:
        side, doubt = sign(A.det())
        return Truth(False), HOPELESS if side else doubt
    return Truth(True), SURE


def _lambda_min(ev: Evaluator, term: Term, A: Any) -> Result:
    truth, doubt = _symmetric(ev, term, A)
    return A.eigenvalues()[0] if truth.holds and doubt == SURE else A.least_real_part(), SURE


def _not(ev: Evaluator, term: Term, truth: Truth) -> Result:
    """A double negation is an implication's condition. Its slack is not the claim's."""
    slack = None if truth.slack is None or term.args[0].op is a.NOT else -truth.slack
    return Truth(not truth.holds, slack, None if truth.margin is None else -truth.margin), SURE


def _floor(ev: Evaluator, term: Term, x: Scalar) -> Result:
    nearest = round(ev.ar.rational(x)) if width(x) < -2 or x.arb.is_exact() else None
    if nearest is None:
        raise Imprecise("a ball spans several integers")
    side, doubt = sign(x - nearest)
    return ev.ar.number(nearest - (side < 0)), doubt


def _throughout(ev: Evaluator, term: Term) -> Result:
    """By bisection, with the variable as a ball over each piece."""
    x, relation, *ends = term.args
    (low, low_doubt), (high, high_doubt) = map(ev, ends)
    if isinstance(low, NoValue) or isinstance(high, NoValue) or max(low_doubt, high_doubt) != SURE:
        raise Imprecise("the ends of the interval are not known")
    if high < low:
        return Truth(True), SURE

    def on(t: Fraction, radius: Fraction) -> Result:
        value = ev.ar.within(low + (high - low) * t, (high - low) * radius)
        return Evaluator(ev.ar, ev.values | {x: value})(relation)

    pieces = [(Fraction(1), Fraction(0)), (Fraction(0), Fraction(0)), (Fraction(1, 2), Fraction(1, 2))]
    for t, radius in pieces:
        truth, doubt = on(t, radius)
        if doubt == SURE and (isinstance(truth, NoValue) or not truth.holds):
            return truth, SURE
        if doubt != SURE:
            if radius == 0 or len(pieces) > MAX_PIECES:
                raise Imprecise("the relation is undecided on a part of the interval")
            pieces += [(t - radius / 2, radius / 2), (t + radius / 2, radius / 2)]
    return Truth(True), SURE


def _asymptotic(ev: Evaluator, term: Term) -> Result:
    from verify.numerics.limits import asymptotic  # SymPy is slow to load, and few claims need it here

    value = asymptotic(term, ev.ar, ev.exact)
    return Truth(value) if isinstance(value, bool) else value, SURE


def _sure(rule: Callable[..., Any]) -> Callable[..., Result]:
    return lambda *args: (rule(*args), SURE)


_RULES: dict[Operator, Callable[..., Result]] = {
    **{op: _sure(rule) for op, rule in jordan.RULES.items()},
    a.NUMBER: lambda ev, term: (ev.ar.number(term.data), SURE),
    a.ZERO: lambda ev, term: (ev.ar.zeros(*map(ev.size, term.shape)), SURE),
    a.IDENTITY: lambda ev, term: (ev.ar.identity(ev.size(term.shape[0])), SURE),
    f.LITERAL: lambda ev, term, *entries: (ev.ar.from_entries(*map(ev.size, term.shape), entries), SURE),
    a.TRANSPOSE: lambda ev, term, A: (A.T, SURE),
    f.NORM: lambda ev, term, A: (A.norm(), SURE),
    a.LAMBDA_MIN: _lambda_min,
    f.FLOOR: _floor,
    a.LESS: _order,
    a.AT_MOST: _order,
    a.EQUAL: _equal,
    a.SYMMETRIC: _symmetric,
    a.INVERTIBLE: _invertible,
    a.NOT: _not,
    f.IFF: lambda ev, term, left, right: (Truth(left.holds == right.holds), SURE),
    f.THROUGHOUT: _throughout,
    f.LIMIT: _asymptotic,
    f.BOUNDED: _asymptotic,
}
