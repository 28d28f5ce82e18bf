"""Exact values for variables that no subject supplies, built to meet the hypotheses where that is simple."""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction
from functools import cache
from random import Random
from typing import Any

from hypothesis import strategies as st

from algorithms.arithmetic import Balls, Matrix
from algorithms.cones import SymmetricCone
from algorithms.problems.elements import Coordinates, on_frame, random_frame
from algorithms.problems.random_sdp import random_matrix, random_positive
from verify.claims import Claim
from verify.language import arithmetic as a
from verify.language import variables as sorts
from verify.language.elements import cone_of, is_element
from verify.language.terms import VARIABLE, Term, core, dimensions, subterms, unique, variables
from verify.numerics import cases, jordan
from verify.numerics.evaluator import Evaluator, NoValue
from verify.numerics.trials import BITS
from verify.subjects import Case, Constructed

SIZES = [1, 2, 2, 2, 3, 3, 3, 4, 5, 10]
MOST_EXPONENT = 4000  # binary, of a limit that a hypothesis sets
FRAMES = 12  # for each cone; a frame costs far more than the eigenvalues that go on it


@cache
def dimension_variables(claim: Claim) -> tuple[Term, ...]:
    parts = subterms([*claim.assume, *claim.show])
    return unique(size for part in parts for size in dimensions(part) if size.op is VARIABLE)


def random_value(rng: Random, variable: Term, ev: Evaluator, sort: sorts.Sort | None = None) -> Any:
    """Of the variable's sort, or of a narrower one. `ev` knows the dimensions."""
    sort, size = sort or sorts.sort_of(variable), [ev.size(dimension) for dimension in dimensions(variable)]
    if sort.choices:
        return rng.choice(sort.choices)
    if not size:
        return _scalar(rng, sort)
    if is_element(variable):
        return _element(rng, ev.values[cone_of(variable)], sort)
    if len(size) == 3:
        return tuple(random_matrix(rng, size[1], size[2], sort.parity) for _ in range(size[0]))
    if a.is_square(variable) and sort in (sorts.GENERAL, sorts.SYMMETRIC) and rng.random() < 0.3:
        sort = rng.choice([sorts.PD, sorts.PSD])
    if sort in (sorts.PD, sorts.PSD):
        rank = size[0] if sort is sorts.PD else rng.randint(0, size[0])
        A = random_positive(rng, size[0], rank, rng.choice([0, 0, 1, 4]))
    else:
        A = random_matrix(rng, size[0], size[1], sort.parity)
    scale = rng.choice([Fraction(1), Fraction(1), Fraction(1, 10), _scalar(rng, sorts.POSITIVE)])
    return tuple(tuple(scale * x for x in row) for row in A)


@cache
def _frame(cone: SymmetricCone, number: int) -> list[Coordinates]:
    return random_frame(cone, Random(number))


def _element(rng: Random, cone: SymmetricCone, sort: sorts.Sort) -> Any:
    """Eigenvalues that are plain, repeated, near 1 or decades apart, on a random frame."""
    plain = [Fraction(rng.randint(1, 12), 4) for _ in range(cone.rank)]
    match rng.randrange(6):
        case 0:
            values = [rng.choice(plain[:2]) for _ in plain]
        case 1:
            values = [1 + (x - 2) / 100 for x in plain]
        case 2:
            values = [x * Fraction(10) ** rng.randint(-4, 4) for x in plain]
        case _:
            values = plain
    if sort is not sorts.INTERIOR and rng.random() < 0.6:
        values = [x * rng.choice([1, 1, 0] if sort is sorts.IN_CONE else [1, 1, 0, -1, -1]) for x in values]
    scale = rng.choice([Fraction(1), Fraction(1), Fraction(1, 10), _scalar(rng, sorts.POSITIVE)])
    return tuple((scale * x,) for x in on_frame(values, _frame(cone, rng.randrange(FRAMES))))


def seeded_value(seed: str, variable: Term, ev: Evaluator) -> Any:
    """For a variable of a claim's own, at one point of its subject."""
    return random_value(Random(f"{seed}/{variable.name}"), variable, ev)


def _scalar(rng: Random, sort: sorts.Sort) -> Fraction:
    if sort in (sorts.INTEGER, sorts.NATURAL):
        whole = rng.choice([rng.randint(1, 4), rng.randint(1, 40), 10 ** rng.randint(1, 3)])
        return Fraction(whole if sort is sorts.NATURAL else (whole - 1) * rng.choice([1, -1]))
    ratio = Fraction(rng.randint(1, 12), rng.randint(1, 12))
    size = rng.choice([_share(rng), _share(rng), ratio, ratio * Fraction(10) ** rng.randint(-12, 12)])
    return (size or Fraction(1)) if sort is sorts.POSITIVE else size * rng.choice([1, 1, 1, -1])


def _share(rng: Random) -> Fraction:
    """In [0, 1]: inside, at an end, or just off one."""
    near = Fraction(1, 10 ** rng.randint(1, 30))
    inside = Fraction(rng.randint(1, 19), 20), Fraction(rng.randint(1, 999), 1000)
    return rng.choice([*inside, *inside, *inside, Fraction(0), Fraction(1), near, 1 - near])


def _limits(claim: Claim, variable: Term, ev: Evaluator) -> Iterator[tuple[str, Any]]:
    """("low" | "high" | "equal", value) for each hypothesis that compares the variable with what is known."""
    for relation in map(core, claim.assume):
        if relation.op in (a.LESS, a.AT_MOST, a.EQUAL) and variable in relation.args:
            below = relation.args[0] is variable
            other = relation.args[below]
            if all(v in ev.values for v in variables(other)) and _is_moderate(ev(other)[0]):
                side = "equal" if relation.op is a.EQUAL else "high" if below else "low"
                value = ev(other)[0]
                value = jordan.rescaled(ev, other, value, back=True) if a.is_matrix(other) else value
                yield side, _guessed(ev, value)


def _is_moderate(value: Any) -> bool:
    """A limit such as 1e-30^1000 would make a case too long to write down."""
    if isinstance(value, NoValue):
        return False
    entries = value.entries() if isinstance(value, Matrix) else [value]
    return all(x.arb.is_finite() and abs(x.arb.mid().man_exp()[1]) < MOST_EXPONENT for x in entries)


def _guessed(ev: Evaluator, value: Any) -> Any:
    """The short rational that a ball most likely stands for."""
    if isinstance(value, Matrix):
        return tuple(tuple(_guessed(ev, x) for x in row) for row in value.tolist())
    middle = ev.ar.rational(value)
    return middle.limit_denominator(10**40) or (Fraction(0) if value.arb.contains(0) else middle)


def _assumed_sort(claim: Claim, variable: Term) -> sorts.Sort | None:
    """A hypothesis such as P > 0 narrows the sort."""
    assumed = [core(hypothesis) for hypothesis in claim.assume]
    narrower: tuple[sorts.Sort, ...]
    narrower = (sorts.PD, sorts.PSD, sorts.SYMMETRIC, sorts.SKEW) if a.is_square(variable) else ()
    narrower += (sorts.INTERIOR, sorts.IN_CONE) if is_element(variable) else ()
    return next((sort for sort in narrower if core(sort.conditions(variable)[0]) in assumed), None)


def _within_limits(rng: Random, claim: Claim, variable: Term, ev: Evaluator) -> Any:
    limits = list(_limits(claim, variable, ev))
    equal, lows, highs = ([x for side, x in limits if side == name] for name in ("equal", "low", "high"))
    if equal:
        return equal[0]
    if variable in dimension_variables(claim):
        return Fraction(
            min([max([rng.choice(SIZES), *(round(x) for x in lows if x < 30)]), *map(round, highs)])
        )
    if not limits:
        return random_value(rng, variable, ev, _assumed_sort(claim, variable))
    sort = sorts.sort_of(variable)
    whole = sort in (sorts.INTEGER, sorts.NATURAL)
    lows += [Fraction(sort is sorts.NATURAL)] * (sort in (sorts.POSITIVE, sorts.NATURAL))
    if lows and highs:
        value = max(lows) + _share(rng) * (min(highs) - max(lows))
    else:
        distance = abs(_scalar(rng, sorts.INTEGER if whole else sorts.REAL))
        value = max(lows) + distance if lows else min(highs) - distance
    return Fraction(round(value)) if whole else value


@cache
def free_source(claim: Claim) -> Constructed:
    """The cases of a claim that has no subject."""

    def case(rng: Random) -> Case:
        ev, values = Evaluator(Balls(BITS), {}), {}
        for variable in claim.variables:
            values[variable.name] = _within_limits(rng, claim, variable, ev)
            if variable in dimension_variables(claim):
                values[variable.name] = max(values[variable.name], Fraction(1))
            ev.values[variable] = cases.load(variable, values[variable.name], ev.ar)
        return values

    strategy = st.randoms(use_true_random=True).map(case) if claim.variables else st.just({})
    share = 0.4 if sorts.K in claim.variables else 1.0  # a case on a cone costs several others
    return Constructed(
        name="free variables", inputs=(), cases=strategy, observe=lambda case, ar: {}, share=share
    )
