"""Scalars as a power product of coordinates 0 < uᵢ ≤ 1, times a factor that Arb can enclose down to uᵢ = 0.

At an end of a range both sides of an inequality may vanish or blow up, and balls alone decide nothing there.
So the powers are kept exactly and cancelled first. The sign of a scalar is then the sign of its factor.
Each rule is an identity wherever the term is defined; that it is defined is for the caller to show.
"""

from __future__ import annotations

import math
import operator
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import reduce

from flint import arb, fmpq

from verify.language import arithmetic as a
from verify.language import functions as f
from verify.language.terms import OPAQUE, Term
from verify.provers.fractions import GiveUp

Box = Sequence[tuple[arb, arb]]
"""The exact ends of each coordinate's range."""


class Factor:
    """A function on boxes. Where it may be undefined or unbounded, its ball is not finite."""

    __slots__ = ("_box", "_compute", "_parts", "_value")

    def __init__(self, compute: Callable[..., arb], *parts: Factor) -> None:
        """With no parts, `compute` takes the box."""
        self._compute, self._parts = compute, parts
        self._box: Box | None = None

    def __call__(self, box: Box) -> arb:
        if box is not self._box:
            self._box, self._value = box, self._compute(*([part(box) for part in self._parts] or [box]))
        return self._value


def _exact(x: Fraction) -> Factor:
    value = fmpq(x.numerator, x.denominator)
    return Factor(lambda box: arb(value))


def _power(index: int, exponent: Fraction) -> Factor:
    """uᵢ^exponent is monotone, so its ends enclose it."""

    def at(u: arb) -> arb:
        if u.is_zero():
            return arb(0) if exponent > 0 else arb.nan()
        return u.root(exponent.denominator) ** exponent.numerator

    return Factor(lambda box: arb.union(*map(at, box[index])))


@dataclass(frozen=True)
class Scaled:
    """factor·Πuᵢ^powers[i]. No power is 0."""

    factor: Factor
    powers: Mapping[int, Fraction]

    def over(self, powers: Mapping[int, Fraction]) -> Factor:
        """This, divided by another power product."""
        left = _merged(self.powers, powers, operator.sub)
        return reduce(lambda x, i: Factor(operator.mul, x, _power(i, left[i])), left, self.factor)

    def vanishes(self) -> bool:
        return min(self.powers.values(), default=0) > 0


def _merged(p: Mapping[int, Fraction], q: Mapping[int, Fraction], how: Callable) -> dict[int, Fraction]:
    return {i: Fraction(k) for i in sorted({*p, *q}) if (k := how(p.get(i, 0), q.get(i, 0)))}


def _homogeneous(compute: Callable[[arb, arb], arb], x: Scaled, y: Scaled) -> Scaled:
    """For a sum or a minimum: the common powers come out."""
    common = _merged(x.powers, y.powers, min)
    return Scaled(Factor(compute, x.over(common), y.over(common)), common)


# None is exactly 0.
def _constant(x: Fraction) -> Scaled | None:
    return Scaled(_exact(x), {}) if x else None


def _sum(x: Scaled | None, y: Scaled | None) -> Scaled | None:
    return _homogeneous(operator.add, x, y) if x and y else x or y


def _product(x: Scaled | None, y: Scaled | None) -> Scaled | None:
    if x is None or y is None:
        return None
    return Scaled(Factor(operator.mul, x.factor, y.factor), _merged(x.powers, y.powers, operator.add))


def _mapped(compute: Callable[[arb], arb], x: Scaled | None, degree: Fraction | int) -> Scaled | None:
    """For a function with g(ut) = u^degree·g(t), and g(0) = 0."""
    return x and Scaled(Factor(compute, x.factor), {i: k * degree for i, k in x.powers.items()})


def _reciprocal(x: Scaled | None) -> Scaled | None:
    return _mapped(lambda t: 1 / t, x, -1) or Scaled(Factor(lambda box: arb.nan()), {})


def _of_value(compute: Callable[[arb], arb], x: Scaled | None) -> Scaled:
    """For any other function: no power comes out."""
    return Scaled(Factor(compute, x.over({}) if x else _exact(Fraction(0))), {})


@dataclass(frozen=True)
class Order:
    """A scalar, both as `whole` and as `limit + rest`. The second form lets 1 − √(1 − u) cancel to u/2."""

    whole: Scaled | None
    limit: Fraction
    rest: Scaled | None

    def __add__(self, other: Order) -> Order:
        limit, rest = self.limit + other.limit, _sum(self.rest, other.rest)
        return _order(_sum(self.whole, other.whole) if limit else rest, limit, rest)

    def __neg__(self) -> Order:
        return Order(_mapped(operator.neg, self.whole, 1), -self.limit, _mapped(operator.neg, self.rest, 1))

    def __sub__(self, other: Order) -> Order:
        return self + -other

    def __mul__(self, other: Order) -> Order:
        rest = _sum(_product(self.rest, other.whole), _product(_constant(self.limit), other.rest))
        return _order(_product(self.whole, other.whole), self.limit * other.limit, rest)

    def inverse(self) -> Order:
        """1/(c + m) = 1/c − m/(c(c + m))."""
        whole = _reciprocal(self.whole)
        if not self.limit:
            return _plain(whole)
        return _order(whole, 1 / self.limit, _product(_product(self.rest, whole), _constant(-1 / self.limit)))

    def sqrt(self) -> Order:
        """√(c² + m) = c + m/(c + √(c² + m))."""
        whole, square = _mapped(arb.sqrt, self.whole, Fraction(1, 2)), abs(self.limit)
        c = Fraction(math.isqrt(square.numerator), math.isqrt(square.denominator))
        if not c or c * c != self.limit:
            return _plain(whole)
        return _order(whole, c, _product(self.rest, _reciprocal(_sum(_constant(c), whole))))

    def log(self) -> Order:
        """log(1 + m) = m/t for some t between 1 and 1 + m."""
        if self.limit != 1:
            return _plain(_of_value(arb.log, self.whole))
        return _plain(_product(self.rest, _of_value(lambda t: 1 / t.union(1), self.whole)))

    def exp(self) -> Order:
        """exp m = 1 + m·exp t for some t between 0 and m."""
        rest = _product(self.whole, _of_value(lambda t: t.union(0).exp(), self.whole))
        return _order(_of_value(arb.exp, self.whole), Fraction(1), rest)

    def least(self, other: Order) -> Order:
        if self.whole and other.whole:
            return _plain(_homogeneous(arb.min, self.whole, other.whole))
        return _plain(_mapped(lambda t: t.min(0), self.whole or other.whole, 1))


def _plain(whole: Scaled | None) -> Order:
    return Order(whole, Fraction(0), whole)


def _order(whole: Scaled | None, limit: Fraction, rest: Scaled | None) -> Order:
    if rest is None:
        return constant(limit)
    return Order(whole, limit, rest) if limit and rest.vanishes() else _plain(whole)


def constant(value: Fraction | int) -> Order:
    return Order(_constant(Fraction(value)), Fraction(value), None)


def coordinate(index: int) -> Order:
    return _plain(Scaled(_exact(Fraction(1)), {index: Fraction(1)}))


_RULES: dict[object, Callable[..., Order]] = {
    a.ADD: operator.add,
    a.NEGATE: operator.neg,
    a.MULTIPLY: operator.mul,
    a.DIVIDE: lambda x, y: x * y.inverse(),
    a.SQRT: Order.sqrt,
    a.ABS: lambda x: _plain(_mapped(abs, x.whole, 1)),
    a.REAL_POWER: lambda x, p: (p * x.log()).exp(),
    f.LOG: Order.log,
    f.EXP: Order.exp,
    f.MIN: lambda *values: reduce(Order.least, values),
    f.FLOOR: lambda x: _plain(_of_value(arb.floor, x.whole)),
    f.PI: lambda: _plain(Scaled(Factor(lambda box: arb.pi()), {})),
    OPAQUE: lambda x: x,
}


def understands(term: Term) -> bool:
    """Of the operator at the top of a core term."""
    return term.op is a.NUMBER or term.op in _RULES


def order_of(term: Term, known: dict[Term, Order]) -> Order:
    """`known` has the variables, and gains every part of the term."""
    if term not in known:
        if not understands(term):
            raise GiveUp(f"intervals cannot enclose {term}")
        args = [order_of(arg, known) for arg in term.args]
        known[term] = constant(term.data) if term.op is a.NUMBER else _RULES[term.op](*args)
    return known[term]
