"""Interval branch and bound in Arb, for claims about scalars.

The hypotheses give each variable a range, whose ends may depend on other variables. Charts cover that range:
each closed end by itself, and the rest by coordinates 0 < u ≤ 1 with u → 0 at an end or at infinity. On every
box of every chart either a hypothesis is false, or the conclusion is defined and true. Integers count as reals.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import partial

from flint import arb

from algorithms.arithmetic import Balls
from verify.language import arithmetic as a
from verify.language import functions as f
from verify.language.terms import SCALAR, VARIABLE, Term, subterms, unique, variables
from verify.numerics.evaluator import needs
from verify.provers.context import conjuncts
from verify.provers.fractions import GiveUp
from verify.provers.orders import Box, Factor, Order, Scaled, constant, coordinate, order_of, understands

BUDGET = 20_000  # boxes, so that a verdict does not depend on the machine
BITS = 192
FINEST = 2.0**-160  # the narrowest side that is still cut
MOST_UNEVEN = 2**12  # the ratio of a box's sides at which the longest is cut, whatever the gain

_RELATIONS = (a.LESS, a.AT_MOST, a.EQUAL)
_CONNECTIVES = (a.AND, a.NOT, f.IFF)


@dataclass(frozen=True)
class Bound:
    value: Term
    closed: bool


@dataclass(frozen=True)
class Range:
    variable: Term
    low: Bound | None
    high: Bound | None

    def charts(self, u: Order, known: dict[Term, Order]) -> list[Order]:
        """Values of the variable that together cover the range."""
        ends = [bound for bound in (self.low, self.high) if bound] or [Bound(a.number(0), True)]
        values = [order_of(bound.value, known) for bound in ends]
        points = [value for value, bound in zip(values, ends, strict=True) if bound.closed]
        if self.low and self.high:
            if self.low.value is self.high.value:
                return points[:1]
            step = u * (values[1] - values[0]) * constant(Fraction(1, 2))
            return [*points, values[0] + step, values[1] - step]
        sides = [1] * (self.high is None) + [-1] * (self.low is None)
        return points + [values[0] + constant(side) * t for side in sides for t in (u, u.inverse())]


def _bounds(x: Term, facts: Sequence[Term], side: int) -> list[Bound]:
    """Lower bounds for side 0, and upper ones for side 1."""
    return [
        Bound(fact.args[place], fact.op is not a.LESS)
        for fact in facts
        if fact.op in _RELATIONS
        for place in ((0, 1) if fact.op is a.EQUAL else (side,))
        if fact.args[1 - place] is x and x not in variables(fact.args[place])
    ]


def _tightest(bounds: list[Bound], side: int) -> Bound | None:
    """The last that is not a number, or else the best number. The others still rule out boxes."""
    values = {bound: a.constant(bound.value) for bound in bounds}
    numbers = {bound: value * (-1) ** side for bound, value in values.items() if value is not None}
    if others := [bound for bound in bounds if bound not in numbers]:
        return others[-1]
    return max(numbers, key=lambda bound: (numbers[bound], not bound.closed), default=None)


def _ranges(facts: Sequence[Term], goal: Term) -> Iterator[Range]:
    """Each after the variables on which its ends depend."""
    left = list(unique(v for part in (*facts, goal) for v in variables(part)))

    def ready(bound: Bound) -> bool:
        return not any(v in left for v in variables(bound.value))

    while left:
        sides = {x: [_bounds(x, facts, side) for side in (0, 1)] for x in left}
        x = next((x for x in left if all(map(ready, sides[x][0] + sides[x][1]))), left[0])
        yield Range(x, *(_tightest([*filter(ready, sides[x][side])], side) for side in (0, 1)))
        left.remove(x)


def _charts(ranges: Sequence[Range], known: dict[Term, Order], index: int = 0) -> Iterator[dict[Term, Order]]:
    if index == len(ranges):
        yield known
        return
    for value in ranges[index].charts(coordinate(index), known):
        yield from _charts(ranges, known | {ranges[index].variable: value}, index + 1)


Decision = bool | Factor
"""On a box: true throughout, false throughout, or the factor whose sign is not known."""


def _test(formula: Term, known: dict[Term, Order]) -> Callable[[Box], Decision]:
    if formula.op in _RELATIONS:
        low, high = (order_of(side, known) for side in formula.args)
        return partial(_compared, formula, (high - low).whole)
    tests = [_test(part, known) for part in formula.args]

    def decide(box: Box) -> Decision:
        parts = [test(box) for test in tests]
        if formula.op is a.AND and False in parts:
            return False
        if unknown := [part for part in parts if isinstance(part, Factor)]:
            return unknown[0]
        return parts[0] == parts[1] if formula.op is f.IFF else formula.op is a.AND or not parts[0]

    return decide


def _compared(relation: Term, slack: Scaled | None, box: Box) -> Decision:
    if slack is None or (ball := slack.factor(box)).is_zero():
        return relation.op is not a.LESS
    if ball > 0 or ball < 0:
        return relation.op is not a.EQUAL and ball > 0
    return slack.factor


def _halves(box: Box, unknown: Factor) -> list[Box]:
    """Cut the side that adds most to the ball's width."""
    widths = [float(high - low) for low, high in box]
    middles = [((low + high) / 2).mid() for low, high in box]

    def with_side(i: int, *ends: arb) -> Box:
        return [*box[:i], (ends[0], ends[1]), *box[i + 1 :]]

    radii = [_radius(unknown(with_side(i, middle, middle))) for i, middle in enumerate(middles)]
    # A side that changes nothing is never worth a cut, however long it is.
    whole = _radius(unknown(box))
    useful = [i for i, radius in enumerate(radii) if radius < whole or whole == math.inf]
    if not useful:
        return []
    i, longest = min(useful, key=lambda i: (radii[i], -widths[i])), max(useful, key=lambda i: widths[i])
    i = longest if widths[longest] > MOST_UNEVEN * widths[i] else i
    return [with_side(i, box[i][0], middles[i]), with_side(i, middles[i], box[i][1])] * (widths[i] > FINEST)


def _radius(ball: arb) -> float:
    return float(ball.rad()) if ball.is_finite() else math.inf


def _is_scalar(formula: Term) -> bool:
    return all(
        part.op in (*_RELATIONS, *_CONNECTIVES)
        or (part.shape == SCALAR and (part.op is VARIABLE or understands(part)))
        for part in subterms([formula])
    )


def holds(facts: Sequence[Term], goal: Term) -> bool:
    """Whether the goal is defined and true wherever the facts are. All are core formulas."""
    if not _is_scalar(goal):
        raise GiveUp(f"intervals take only scalars and elementary functions, not {goal}")
    facts = [fact for fact in facts if _is_scalar(fact)]
    conditions = [x for part in subterms([goal]) for x in needs(part)]
    goals = [x for x in unique(y for x in (*conditions, goal) for y in conjuncts(x)) if x not in facts]
    return not goals or Balls(BITS).call(_covered, facts, a.And(*goals))


def _covered(facts: Sequence[Term], goal: Term) -> bool:
    ranges, spent = list(_ranges(facts, goal)), 0
    for known in _charts(ranges, {}):
        assumed, shown = _test(a.And(*facts), known), _test(goal, known)
        boxes: list[Box] = [[(arb(0), arb(1))] * len(ranges)]
        while boxes:
            if (spent := spent + 1) > BUDGET:
                raise GiveUp(f"more than {BUDGET} boxes")
            box = boxes.pop()
            if (conclusion := shown(box)) is True or (hypothesis := assumed(box)) is False:
                continue
            unknown = conclusion or hypothesis
            if not isinstance(unknown, Factor) or not (halves := _halves(box, unknown)):
                return False
            boxes += halves
    return True
