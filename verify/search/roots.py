"""From a case that nearly meets a goal to exact cases: rounded, then put back on its equations or a tangency."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from fractions import Fraction
from typing import Any

import numpy as np
from flint import arb, arb_mat

from algorithms.arithmetic import Flint
from verify.language.terms import SCALAR
from verify.search import edits, recognition
from verify.search.descent import moving
from verify.search.goals import Goal, Pair
from verify.search.probe import Lost, Probe, differences, scales_of
from verify.subjects import Case

FINE = Flint(800)
INNER, OUTER, SOLVED = Fraction(1, 2**240), Fraction(1, 2**230), 2.0**-440  # two differences, and a residual
NEWTON_STEPS, MAX_TANGENT = 9, 4
Place = tuple[str, tuple[int, ...]]
Residual = Callable[[Case], list[arb]]


class Roots:
    def __init__(self, probe: Probe, near: Case, goal: Goal) -> None:
        self.probe, self.near, self.goal = probe, near, goal
        self.named = probe.movable(near)

    def rounded(self, digits: int) -> Iterator[Case]:
        """Rounded, with a few entries then solved for. Those in which the equations are linear stay rational."""
        case, equations = edits.rounded(self.near, self.named, digits), Goal(self.goal.equations)
        if not equations.equations:
            yield case
            return
        names = list(moving(self.probe, case, equations))
        for name in list(names):
            if constructed := recognition.on_quadric(self.near[name], case[name], self.named[name]):
                case, names = case | {name: constructed}, [other for other in names if other != name]
        for first in range(min(3, max(1, len(names)))):
            with suppress(Lost):
                places = self._places(case, (names[-first:] + names[:-first])[::-1])
                yield from self._solutions(case, self._residual(equations.equations), places)

    def tangent(self, pair: Pair) -> Iterator[Case]:
        """Where the difference of the sides is stationary in the scalars. Along a valley, some are rounded."""
        named = moving(self.probe, self.near, Goal((pair,)))
        places = self._places(self.near, [name for name, v in named.items() if v.shape == SCALAR])
        if len(places) != len(named) or len(places) > MAX_TANGENT or pair[0].shape != SCALAR:
            return
        difference, short = self._residual([pair]), edits.rounded(self.near, self.named, 2)
        for held in range(len(places)):
            free = places[held:]

            def gradient(case: Case, free: Sequence[Place] = free) -> list[arb]:
                ends = ([difference(self._moved(case, x, step))[0] for step in (INNER, -INNER)] for x in free)
                return [FINE.call(lambda up=up, down=down: (up - down) * 2**240) for up, down in ends]

            with suppress(Lost):
                yield from self._solutions(
                    short | {name: self.near[name] for name, _ in free}, gradient, free
                )

    def _places(self, case: Case, names: Sequence[str]) -> list[Place]:
        """Diagonal entries come first: a determinant is linear in them."""
        entries = {name: edits.free_entries(self.named[name], case[name]) for name in names}
        return [
            (name, path)
            for name in names
            for path, _ in sorted(entries[name], key=lambda x: (len(set(x[0][-2:])), -abs(x[1])))
        ]

    def _residual(self, pairs: Sequence[Pair]) -> Residual:
        scales = scales_of(self.probe.at(self.near), pairs)
        return lambda case: differences(self.probe.at(case, FINE.bits), pairs, scales)

    def _with(self, case: Case, place: Place, x: Any) -> Case:
        name, path = place
        return case | {name: edits.with_entries(self.named[name], case[name], {path: x}) if path else x}

    def _moved(self, case: Case, place: Place, share: Fraction) -> Case:
        scale = edits.decade(self.near[place[0]])
        return self._with(case, place, _entry(case, place) + share * scale)

    def _column(self, residual: Residual, case: Case, values: list[arb], place: Place) -> list[arb]:
        moved = residual(self._moved(case, place, OUTER))
        return FINE.call(lambda: [((x - y) * 2**230).mid() for x, y in zip(moved, values, strict=True)])

    def _pivots(
        self, residual: Residual, case: Case, values: list[arb], places: Sequence[Place]
    ) -> list[Place]:
        """The first places whose columns of the Jacobian span it."""
        chosen: list[Place] = []
        basis = np.zeros((0, len(values)))
        for place in places:
            if len(chosen) < len(values):
                column = np.array([*map(float, self._column(residual, case, values, place))]).clip(
                    -1e99, 1e99
                )
                rest = column - basis.T @ (basis @ column)
                if (size := np.linalg.norm(rest)) > max(1e-9, 1e-3 * np.linalg.norm(column)):
                    chosen, basis = [*chosen, place], np.vstack([basis, rest / size])
        return chosen

    def _solutions(self, case: Case, residual: Residual, places: Sequence[Place]) -> Iterator[Case]:
        """By Newton's method: the root itself if it can be recognised, and otherwise close approximations."""
        values = residual(case)
        pivots = self._pivots(residual, case, values, places) if _size(values) > SOLVED else []
        for step in range(NEWTON_STEPS):
            if (size := _size(values)) <= SOLVED:
                break
            if not pivots:
                raise Lost
            columns = [self._column(residual, case, values, place) for place in pivots]
            for place, move in zip(pivots, FINE.call(_least_squares, columns, values), strict=True):
                case = self._moved(case, place, -FINE.rational(FINE.wrap(move)))
            values = residual(case)
            if _size(values) > size / (1 if step < 2 else 8):  # no root, or a multiple one
                raise Lost
        found = {x: recognition.recognised(_entry(case, x), irrational=not x[1]) for x in pivots}
        for digits in (20, 50) if None in found.values() else (0,):
            for_digits = case
            for place, x in found.items():
                close = edits.significant(_entry(case, place), digits) if x is None else x
                for_digits = self._with(for_digits, place, close)
            yield for_digits


def _entry(case: Case, place: Place) -> Fraction:
    value = case[place[0]]
    for index in place[1]:
        value = value[index]
    return value


def _size(values: Sequence[arb]) -> float:
    return max((abs(float(x)) for x in values), default=0)


def _least_squares(columns: list[list[arb]], values: list[arb]) -> list[arb]:
    J = arb_mat(columns)
    try:
        move = (J * J.transpose()).solve(J * arb_mat(len(values), 1, values), algorithm="approx").entries()
    except ZeroDivisionError:
        raise Lost from None
    if not all(abs(x) < 1e6 for x in move):
        raise Lost
    return [x if abs(x.mid()) > 2.0**-700 else arb(0) for x in move]
