"""Moves a case towards a goal with the local optimiser."""

from __future__ import annotations

import math
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import islice

import numpy as np

from verify.language import arithmetic as a
from verify.language import elements
from verify.language.terms import SCALAR, variables
from verify.numerics.evaluator import Evaluator
from verify.search.charts import Chart
from verify.search.edits import Variables
from verify.search.goals import Goal, Pair
from verify.search.optimiser import descend, shortfall
from verify.search.probe import Lost, Probe, Spent, differences, length, magnitude, scales_of, value_of
from verify.subjects import Case

CLEARANCE = 1e-7  # by which a bound is to be met, so that it survives rounding
CLEAR, TIGHT, MET = -2e-3, 1e-4, 1e-11  # a margin that ends a descent; one that counts as 0; a shortfall
ITERATIONS, PATIENCE = 40, 4
Margin = Callable[[Evaluator], float]


@dataclass(frozen=True)
class Reached:
    case: Case
    margin: float
    """Negative where the goal's target is met."""


def _margin(start: Evaluator, pair: Pair) -> tuple[Margin, bool]:
    """It is negative where low < high, and blind to scale if it can be: or the search would head for 0 ≤ 0.

    The flag says whether it is.
    """

    def sides(ev: Evaluator) -> tuple:
        low, high = (value_of(ev, side) for side in pair)
        return low.arb.mid(), high.arb.mid(), (low - high).arb.mid()

    def logarithmic(ev: Evaluator) -> float:
        low, high, room = sides(ev)
        if not low * high > 0:
            return -1.0 if room < 0 else math.nan
        return math.copysign(float((abs(room) / abs(low).min(abs(high))).log1p()), -1 if room < 0 else 1)

    def relative(ev: Evaluator) -> float:
        least = pair[0].op in (a.LAMBDA_MIN, a.MIN_ENTRY, elements.LAMBDA_MIN)
        size = length(value_of(ev, pair[0].args[0])) if least else magnitude(ev, pair[0])
        return float(sides(ev)[2] / (size + magnitude(ev, pair[1])))

    low, high, first = sides(start)
    if low * high > 0:
        return logarithmic, True
    if abs(relative(start)) < 1 - 1e-9:
        return relative, True
    return lambda ev: float((sides(ev)[2] / abs(first)).asinh()) if first != 0 else math.nan, False


def moving(probe: Probe, case: Case, goal: Goal) -> Variables:
    """Any input of a subject may change any of its quantities."""
    involved = {v for term in goal.terms for v in variables(term)}
    inherited = probe.claim.on and not involved.isdisjoint(probe.claim.on.variables)
    return {
        name: v
        for name, v in probe.movable(case).items()
        if v in involved or (inherited and v in probe.source.inputs)
    }


def _descended(probe: Probe, case: Case, goal: Goal) -> tuple[Reached, bool]:
    """Also whether the constraints are met there. A descent that runs out of budget still gives its last point."""
    start, named = probe.at(case), moving(probe, case, goal)
    chart, scales = Chart(case, named), scales_of(start, goal.bounds + goal.equations)
    margin, scale_free = _margin(start, goal.target) if goal.target else (lambda ev: 0.0, True)
    stuck = [
        p
        for p in goal.bounds
        if not probe.claim.on and set(named.values()).isdisjoint(variables(p[0] - p[1]))
    ]
    if any(x < 0 for x in differences(start, stuck, scales)):
        raise Lost
    bounds = [pair for pair in goal.bounds if pair not in stuck]

    def problem(z: np.ndarray) -> np.ndarray | None:
        with suppress(Lost, OverflowError, ValueError):
            ev = probe.at(chart(z))
            values = np.array([margin(ev), *map(float, differences(ev, [*bounds, *goal.equations], scales))])
            values[1 : 1 + len(bounds)] -= CLEARANCE
            return values if np.abs(values).max() < 1e30 else None
        return None

    scalars = all(v.shape == SCALAR for v in named.values())
    history: list[tuple[np.ndarray, float, float]] = []
    with suppress(Spent), np.errstate(all="ignore"):
        for z, values in islice(descend(problem, chart.size, len(bounds)), ITERATIONS if scale_free else 6):
            values = values + CLEARANCE / 2 * (np.arange(len(values)) <= len(bounds)) * (
                np.arange(len(values)) > 0
            )
            history.append((z, float(values[0]), shortfall(values, len(bounds))))
            if _is_over(history, aimed=goal.target is not None, tight=1e-13 if scalars else TIGHT / 10):
                break
    if not history:
        raise Lost
    z, value, short = history[-1]
    return Reached(chart(z), value if scale_free or value < 0 else math.inf), short < 1e3 * MET


def _is_over(history: list[tuple[np.ndarray, float, float]], *, aimed: bool, tight: float) -> bool:
    _, margin, short = history[-1]
    if short < (TIGHT if aimed else MET) and (
        not aimed or margin < CLEAR or (len(history) > 1 and 0 <= margin < tight)
    ):
        return True
    _, earlier, shorter = history[max(0, len(history) - 1 - PATIENCE)]
    return len(history) > PATIENCE and earlier - margin <= abs(margin) / 30 and short >= shorter * 0.8 - MET


def approach(probe: Probe, case: Case, goal: Goal) -> Reached:
    """A case that nearly meets the goal's constraints, with as small a margin as could be had. Or Lost."""
    reached, met = _descended(probe, case, goal)
    if reached.margin == math.inf:  # the sides may have come to agree in sign
        reached, met = _descended(probe, reached.case, goal)
    if goal.target and not met and reached.margin < TIGHT:
        probe.budget = max(probe.budget, 60 * probe.cost(case))
        last, met = _descended(probe, reached.case, replace(goal, target=None))
        reached = Reached(last.case, reached.margin)
    if not met:
        raise Lost
    return reached
