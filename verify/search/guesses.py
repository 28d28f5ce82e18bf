"""Cases that a person would try: special matrices, the claim's own constants, extreme scales, large sizes."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cache
from itertools import product
from random import Random
from typing import Any

from algorithms.arithmetic import Balls
from algorithms.arithmetic.field import QQ
from algorithms.arithmetic.flint import Ball
from algorithms.problems.elements import symmetric_cone
from verify.claims import Claim
from verify.language import arithmetic as a
from verify.language import variables as sorts
from verify.language.elements import is_element
from verify.language.terms import SCALAR, VARIABLE, Term, core, dimensions, subterms, unique, variables
from verify.numerics import cases
from verify.numerics.evaluator import SURE, Evaluator
from verify.search import edits
from verify.search.edits import Variables
from verify.search.values import dimension_variables
from verify.subjects import Case

DECADES = (4, 12, 30, 100, 400)
SIZES, MAX_SIZE, MAX_CONSTANTS = (8, 12, 20, 32), 64, 8
_POSITIVE = (sorts.PD, sorts.PSD, sorts.INTERIOR, sorts.IN_CONE)
PATTERNS = ("identity", "ones", "corner", "zero", "ramp", "alternating")


@cache
def constants(claim: Claim) -> tuple[Fraction, ...]:
    """The values of its largest parts that have no variables."""
    parts, ev = subterms(map(core, claim.assume + claim.show)), Evaluator(Balls(200), {})
    closed = (x for part in parts if variables(part) for x in part.args if not part.op.binds)
    found = [ev(x) for x in closed if x.shape == SCALAR and not variables(x)]
    sure = (
        x for x, doubt in found if doubt == SURE and isinstance(x, Ball) and 1e-300 < abs(float(x)) < 1e300
    )
    return unique(
        abs(edits.significant(ev.ar.rational(x), 50).limit_denominator(10**20) or ev.ar.rational(x))
        for x in sure
    )[:MAX_CONSTANTS]


def _entry(pattern: str, i: int, j: int, vector: bool) -> Fraction:
    on_diagonal = vector or i == j
    return Fraction(
        {
            "identity": on_diagonal,
            "ones": i == 0 if vector else 1,
            "corner": i == j == 0 if not vector else i == 1,
            "zero": 0,
            "ramp": on_diagonal * (i + 1),
            "alternating": on_diagonal * (-1) ** i,
        }[pattern]
    )


def _special(variable: Term, case: Case, name: str, pattern: str) -> Any:
    """The pattern, or the nearest thing to it that is of the variable's sort."""
    sort, value = sorts.sort_of(variable), case[name]
    if pattern in {sorts.PD: ("ones", "corner", "zero", "alternating"), sorts.PSD: ("alternating",)}.get(
        sort, ()
    ):
        pattern = "identity"
    if is_element(variable) and sorts.K.name in case:
        cone = symmetric_cone(case[sorts.K.name])
        unit = tuple((x,) for x in cone.coordinates(cone.unit(QQ)))
        return unit if sort is sorts.INTERIOR or pattern != "zero" else edits.scaled(unit, Fraction(0))
    if len(dimensions(variable)) != 2:
        return value
    if sort is sorts.SKEW:
        band = {"zero": 0, "identity": 1}.get(pattern, len(value))
        return edits.mapped(
            value, lambda p, x: Fraction((0 < p[1] - p[0] <= band) - (0 < p[0] - p[1] <= band))
        )
    return edits.mapped(value, lambda p, x: _entry(pattern, p[0], p[1], vector=variable.shape[1] is a.ONE))


def special(case: Case, named: Variables) -> Iterator[Case]:
    """Every matrix has one pattern; then each alone."""
    matrices = [name for name in named if isinstance(case[name], tuple)]
    for names in [matrices, *([name] for name in matrices if len(matrices) > 1)] if matrices else ():
        for pattern in PATTERNS:
            yield case | {name: _special(named[name], case, name, pattern) for name in names}


def at_constants(claim: Claim, case: Case, named: Variables) -> Iterator[Case]:
    """A scalar is one of the claim's constants or lies beside it, or a matrix is such a multiple of I."""
    scalars = [name for name in named if not isinstance(case[name], tuple)]
    if 1 < len(scalars) <= 4:
        for values in product(map(Fraction, (1, 0, -1)), repeat=len(scalars)):
            yield case | dict(zip(scalars, values, strict=True))
    for x, (name, variable) in product(unique((Fraction(1), *constants(claim))), named.items()):
        if name not in scalars:
            yield case | {name: edits.scaled(_special(variable, case, name, "identity"), x)}
        elif sorts.sort_of(variable) in (sorts.INTEGER, sorts.NATURAL):
            yield from (case | {name: Fraction(round(x) + step)} for step in (0, 1, -1))
        else:
            beside = (x * (1 + Fraction(side, 10**25)) for side in (1, -1))
            yield from (case | {name: y} for y in (x, -x, 1 / x, *beside))


def _stretched(A: Any, factor: Fraction) -> Any:
    """Its first row and its first column, each times the factor."""
    return edits.mapped(A, lambda path, x: x * factor ** path.count(0))


def extremes(case: Case, named: Variables) -> Iterator[Case]:
    """One variable, all of them, or the first row and column of one, is many decades larger or smaller."""
    for decades, side in product(DECADES, (1, -1)):
        factor = Fraction(10) ** (side * decades)
        for name, variable in named.items():
            yield case | {name: edits.scaled(case[name], factor)}
            if sorts.sort_of(variable) in (sorts.REAL, sorts.INTEGER):
                yield case | {name: -(case[name] or Fraction(1)) * factor}
            elif len(dimensions(variable)) == 2 and len(case[name]) > 1:
                yield case | {name: _stretched(case[name], factor)}
        if len(named) > 1:
            yield case | {name: edits.scaled(case[name], factor) for name in named}


def tame(rng: Random, case: Case, named: Variables) -> Case:
    """A case of the same sizes, well inside its sorts, with no structure and numbers near 1."""
    found = dict(case)
    for name, variable in named.items():
        sort, value = sorts.sort_of(variable), case[name]
        if not isinstance(value, tuple):
            size = Fraction(rng.randint(1, 999), rng.choice([1000, 1000, 250, 50]))
            found[name] = size * (1 if sort in (sorts.POSITIVE, sorts.NATURAL) else rng.choice([1, 1, -1]))
            continue
        inside = sort in _POSITIVE
        centre = _special(variable, case, name, "identity" if inside or rng.random() < 0.4 else "zero")
        spread = 1000 * (len(value) if inside else 1)
        entries = edits.free_entries(variable, centre)
        found[name] = edits.with_entries(
            variable, centre, {path: x + Fraction(rng.randint(-900, 900), spread) for path, x in entries}
        )
    return found


def resized(claim: Claim, case: Case, size: int) -> Case:
    """For a claim with no subject: every dimension has that size, and the matrices are 0."""
    sizes = dimension_variables(claim)
    found = case | {v.name: Fraction(size) for v in sizes}
    if sorts.K in claim.variables:
        found[sorts.K.name] = f"orthant({size})"
    for variable in claim.variables:
        if dimensions(variable):
            value: Any = Fraction(0)
            for d, extent in zip(
                dimensions(variable)[::-1], cases.extents(case[variable.name])[::-1], strict=True
            ):
                value = (value,) * (size if d.op is VARIABLE or d is sorts.dim else extent)
            found[variable.name] = value
    return found


def large(blanks: Sequence[Case], named: Variables) -> Iterator[Case]:
    """Each pattern, also doubled, negated, and over its size."""
    matrices = {name: v for name, v in named.items() if dimensions(v)}
    for pattern, factor, blank in product(PATTERNS, (1, None, 2, -1), blanks):
        values = {name: _special(v, blank, name, pattern) for name, v in matrices.items()}
        if factor != -1 or all(sorts.sort_of(v) not in _POSITIVE for v in matrices.values()):
            yield blank | {
                name: edits.scaled(x, Fraction(factor or Fraction(1, len(x)))) for name, x in values.items()
            }


def levelled(rng: Random, blank: Case, named: Variables) -> Case:
    """Each matrix is I with a larger first entry."""
    found = dict(blank)
    for name, variable in named.items():
        if len(dimensions(variable)) == 2:
            level, first = _special(variable, blank, name, "identity"), Fraction(rng.randint(12, 20), 10)
            found[name] = _stretched(level, first)
    return found


def large_sizes(claim: Claim) -> list[int]:
    """Also just past each constant, which may be what bounds the size."""
    if claim.on or not (dimension_variables(claim) or sorts.K in claim.variables):
        return []
    past = [int(max(x, 1 / x)) + 1 for x in constants(claim)]
    return sorted({*SIZES, *(size for size in past if SIZES[0] < size <= MAX_SIZE)})
