"""Small changes to an exact case: random ones for steering, and simplifying ones for shrinking.

A changed case need not be admissible. The trial finds that out.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from random import Random
from typing import Any

from algorithms.arithmetic.field import QQ
from algorithms.cones import Orthant
from algorithms.errors import InputError
from algorithms.problems.elements import symmetric_cone
from verify.language import variables as sorts
from verify.language.elements import is_element
from verify.language.terms import VARIABLE, Term, dimensions, unique
from verify.subjects import Case

Variables = Mapping[str, Term]
"""By the names under which the case holds them."""


def _leaves(value: Any, path: tuple[int, ...] = ()) -> Iterator[tuple[tuple[int, ...], Fraction]]:
    if isinstance(value, tuple):
        for i, part in enumerate(value):
            yield from _leaves(part, (*path, i))
    elif not isinstance(value, str):
        yield path, value


def mapped(
    value: Any, change: Callable[[tuple[int, ...], Fraction], Fraction], path: tuple[int, ...] = ()
) -> Any:
    if isinstance(value, tuple):
        return tuple(mapped(part, change, (*path, i)) for i, part in enumerate(value))
    return value if isinstance(value, str) else change(path, value)


def with_entries(variable: Term, value: Any, entries: Mapping[tuple[int, ...], Fraction]) -> Any:
    """A symmetric or skew matrix stays so."""
    parity = sorts.sort_of(variable).parity
    mirrored = {(*path[:-2], path[-1], path[-2]): parity * x for path, x in entries.items()} if parity else {}
    return mapped(value, lambda path, x: entries.get(path, mirrored.get(path, x)))


def free_entries(variable: Term, value: Any) -> list[tuple[tuple[int, ...], Fraction]]:
    parity = sorts.sort_of(variable).parity
    return [(path, x) for path, x in _leaves(value) if not parity or path[-2] + (parity < 0) <= path[-1]]


def largest(value: Any) -> Fraction:
    return max((abs(x) for _, x in _leaves(value)), default=Fraction(0))


def decade(value: Any) -> Fraction:
    """The greatest power of 10 that is at most the largest entry, or thereabouts. Of 0 it is 1."""
    x = largest(value) or Fraction(1)
    return Fraction(10) ** math.floor(math.log10(x.numerator) - math.log10(x.denominator))


def scaled(value: Any, factor: Fraction) -> Any:
    return mapped(value, lambda path, x: x * factor)


def significant(value: Any, digits: int) -> Any:
    """To that many digits of the largest entry."""
    grid = decade(value) / 10 ** (digits - 1)
    return mapped(value, lambda path, x: round(x / grid) * grid)


def rounded(case: Case, named: Variables, digits: int) -> Case:
    """A scalar becomes the nearest fraction of about that many digits, since sharp points are often simple."""

    def short(variable: Term, value: Any) -> Any:
        if sorts.sort_of(variable) in (sorts.INTEGER, sorts.NATURAL):
            return Fraction(round(value))
        if isinstance(value, tuple):
            return significant(value, digits)
        if abs(value) < Fraction(1, 10**6) and digits == 1 and sorts.sort_of(variable) is sorts.REAL:
            return Fraction(0)
        unit = 1 if Fraction(1, 10) <= abs(value) < 1000 else decade(value)
        return (value / unit).limit_denominator(2 * 10**digits) * unit

    return case | {name: short(variable, case[name]) for name, variable in named.items()}


def _rounded(x: Fraction, step: Fraction) -> Fraction:
    """To a binary grid far finer than the step, which keeps the numbers short."""
    grid = Fraction(2) ** (step.numerator.bit_length() - step.denominator.bit_length() - 8)
    return round(x / grid) * grid


def nudged(rng: Random, case: Case, named: Variables, size: Fraction) -> Case:
    """One variable, moved by about `size` of itself."""
    name = rng.choice([name for name in named if not isinstance(case[name], str)] or list(named))
    variable, entries = named[name], free_entries(named[name], case[name])
    step = size * (max((abs(x) for _, x in entries), default=0) or Fraction(1))
    if entries and rng.random() < 0.5:
        entries = [rng.choice(entries)]
    moved = {path: _rounded(x + step * Fraction(rng.gauss(0, 1)), step) for path, x in entries}
    if sorts.sort_of(variable) in (sorts.INTEGER, sorts.NATURAL):
        moved = {(): Fraction(round(moved[()]) + rng.randint(-1, 1))}
    return case | {name: with_entries(variable, case[name], moved)}


def _without(value: Any, axes: list[bool], index: int) -> Any:
    if not axes:
        return value
    return tuple(
        _without(part, axes[1:], index) for i, part in enumerate(value) if not (axes[0] and i == index)
    )


def _smaller_cones(name: str) -> Iterator[tuple[str, range]]:
    """Each with the coordinates that it loses: a factor goes, or its last row, or an entry of an orthant."""
    cone, end = symmetric_cone(name), 0
    factors: Any = getattr(cone, "factors", [cone])
    yield "orthant(1)", range(1, cone.dim)
    for j, factor in enumerate(factors):
        end += factor.dim
        parts: list[list[Any]] = [[]] * (len(factors) > 1)
        with suppress(InputError):
            parts += [[replace(factor, n=factor.n - 1)]] if factor.n > 1 else []
        for part in parts:
            text, start = " x ".join(map(str, [*factors[:j], *part, *factors[j + 1 :]])), end - factor.dim
            if part and isinstance(factor, Orthant):
                yield from ((text, range(i, i + 1)) for i in range(start, end))
            else:
                yield text, range(start + sum(kept.dim for kept in part), end)


def _on_smaller_cones(case: Case, named: Variables) -> Iterator[Case]:
    for cone, lost in _smaller_cones(case[sorts.K.name]) if sorts.K in named.values() else ():
        cut = case | {sorts.K.name: cone}
        for name, variable in named.items():
            for index in reversed(lost):
                cut[name] = _without(cut[name], [d is sorts.dim for d in dimensions(variable)], index)
        yield cut


def smaller(case: Case, named: Variables) -> Iterator[Case]:
    """With one row and column, one constraint, or a part of the cone left out."""
    yield from _on_smaller_cones(case, named)
    for dimension in unique(
        d for variable in named.values() for d in dimensions(variable) if d.op is VARIABLE
    ):
        axes = {name: [d is dimension for d in dimensions(variable)] for name, variable in named.items()}
        extent = next(
            1 + max(path[on.index(True)] for path, _ in _leaves(case[name]))
            for name, on in axes.items()
            if any(on)
        )
        for index in reversed(range(extent if extent > 1 else 0)):
            yield {
                name: Fraction(extent - 1)
                if variable is dimension
                else _without(case[name], axes[name], index)
                for name, variable in named.items()
            }


def _simpler_numbers(x: Fraction) -> Iterator[Fraction]:
    yield from (Fraction(0), Fraction(1), Fraction(round(x)), Fraction(int(x / 2)))
    for digits in (1, 2, 4, 8):
        yield x.limit_denominator(10**digits // 2)
        yield significant(x, digits)
    yield x / Fraction(10) ** (
        round(math.log10(decade(x).numerator) - math.log10(decade(x).denominator)) // 2
    )


def _coarser(value: Any) -> Iterator[Any]:
    def on_grid(factor: Fraction | int, denominator: int) -> Any:
        return mapped(value, lambda path, x: Fraction(round(x * factor), denominator))

    yield from (on_grid(grid, grid) for grid in (1, 4, 10, 1000))
    yield on_grid(9 / (largest(value) or Fraction(1)), 1)


def simpler(case: Case, named: Variables) -> Iterator[Case]:
    """With a whole variable, or else one entry, replaced by something shorter."""
    for name, variable in named.items():
        if is_element(variable) and sorts.K in named.values():
            cone = symmetric_cone(case[sorts.K.name])
            yield case | {name: tuple((x,) for x in cone.coordinates(cone.unit(QQ)))}
        if len(dimensions(variable)) == 2:
            yield case | {name: mapped(case[name], lambda path, x: Fraction(path[0] == path[1]))}
        if dimensions(variable):
            yield from (case | {name: value} for value in _coarser(case[name]))
    for name, variable in named.items():
        for path, x in free_entries(variable, case[name]):
            for y in unique(_simpler_numbers(x)):
                yield case | {name: with_entries(variable, case[name], {path: y})}
