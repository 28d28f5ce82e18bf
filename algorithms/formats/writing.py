"""Conic programs as the lines of SDPA, MPS and CBF files. What a format cannot state is refused."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

import gmpy2

from algorithms.arithmetic import to_text
from algorithms.cones import PSD, Cone, Exponential, Free, Lorentz, Orthant, Power, Product, Zero
from algorithms.cones.preimage import Dual
from algorithms.errors import InputError
from algorithms.problems.program import Affine, ConicProgram

_CBF_NAMES = {Free: "F", Zero: "L=", Orthant: "L+", Lorentz: "Q", Exponential: "EXP", Power: "POW"}


def exactly(value: Fraction) -> str:
    """As a decimal if it is one. Otherwise as p/q, which few other programs read."""
    value = Fraction(value)
    odd, twos = gmpy2.remove(value.denominator, 2)
    rest, fives = gmpy2.remove(odd, 5)
    if rest != 1:
        return to_text(value)
    places = max(twos, fives)
    return str(Decimal(f"{to_text(value * 10**places)}e-{places}"))


def _factors(cone: Cone) -> list[Cone]:
    return (
        [part for factor in cone.factors for part in _factors(factor)]
        if isinstance(cone, Product)
        else [cone]
    )


class _Stated(NamedTuple):
    """The user's own problem: variables in some cones, and affine rows in others."""

    objective: Affine
    variables: list[Cone]
    rows: list[Affine]
    row_cones: list[Cone]


def _stated(program: ConicProgram) -> _Stated:
    if program.stated_as_dual:
        terms: list[dict[int, Fraction]] = [{} for _ in range(program.cone.dim)]
        for i, row in enumerate(program.a):
            for k, value in row.items():
                terms[k][i] = -value
        rows = [Affine(row, program.c.get(k, Fraction(0))) for k, row in enumerate(terms)]
        costs = {i: program.sign * value for i, value in enumerate(program.b) if value}
        if not program.m:
            raise InputError("the problem has no variables")
        return _Stated(
            Affine(costs, program.constant), [Free(program.m)], rows, _factors(program.cone.dual())
        )
    weights = program.cone.weights
    rows = [
        Affine({k: weights[k] * value for k, value in row.items()}, -b)
        for row, b in zip(program.a, program.b, strict=True)
    ]
    costs = {k: program.sign * weights[k] * value for k, value in program.c.items()}
    return _Stated(
        Affine(costs, program.constant), _factors(program.cone), rows, [Zero(len(rows))] * bool(rows)
    )


def _require(cones: Sequence[Cone], kinds: tuple[type, ...], name: str) -> None:
    for cone in cones:
        if not isinstance(cone.cone if isinstance(cone, Dual) else cone, kinds):
            raise InputError(f"{name} cannot state the cone {cone}: write JSON")


def sdpa_lines(program: ConicProgram) -> Iterator[str]:
    _require(blocks := _factors(program.cone), (PSD, Orthant), "SDPA")
    if not program.stated_as_dual or program.maximise or program.constant or not program.m:
        raise InputError("SDPA states only min c'x over free x, with no constant: write CBF or JSON")
    places = [
        f"{number} {j + 1} {i + 1}"
        for number, block in enumerate(blocks, 1)
        for i, j in (block.positions if isinstance(block, PSD) else [(k, k) for k in range(block.dim)])
    ]
    yield from (str(program.m), str(len(blocks)))
    yield " ".join(str(block.n if isinstance(block, PSD) else -block.dim) for block in blocks)
    yield " ".join(exactly(-value) for value in program.b)
    for number, F in enumerate([program.c or {0: Fraction(0)}, *program.a]):
        yield from (f"{number} {places[k]} {exactly(-F[k])}" for k in sorted(F))


def mps_lines(program: ConicProgram) -> Iterator[str]:
    """In the free format."""
    objective, variables, rows, row_cones = _stated(program)
    _require(variables + row_cones, (Free, Zero, Orthant), "MPS")
    free = [isinstance(cone, Free) for cone in variables for _ in range(cone.dim)]
    kinds = ["E" if isinstance(cone, Zero) else "G" for cone in row_cones for _ in range(cone.dim)]
    columns = [{"COST": objective.terms.get(j, Fraction(0))} for j in range(len(free))]
    for i, row in enumerate(rows, 1):
        for j, value in row.terms.items():
            columns[j][f"R{i}"] = value
    yield from ("NAME PROBLEM", *["OBJSENSE", " MAX"] * program.maximise, "ROWS", " N COST")
    yield from (f" {kind} R{i}" for i, kind in enumerate(kinds, 1))
    yield "COLUMNS"
    for j, column in enumerate(columns, 1):
        yield from (f" x{j} {row} {exactly(value)}" for row, value in column.items())
    yield "RHS"
    for i, row in enumerate([objective, *rows]):
        if row.constant:
            yield f" RHS {f'R{i}' if i else 'COST'} {exactly(-row.constant)}"
    yield from ("BOUNDS", *(f" FR BOUND x{j}" for j, is_free in enumerate(free, 1) if is_free), "ENDATA")


def cbf_lines(program: ConicProgram) -> Iterator[str]:
    objective, variables, rows, row_cones = _stated(program)
    _require(variables + row_cones, (PSD, *_CBF_NAMES), "CBF")
    powers: dict[str, list[Fraction]] = {"POW": [], "POW*": []}
    variable_lines, columns = _cbf_structure("VAR", variables, powers)
    row_lines, places = _cbf_structure("CON", row_cones, powers)
    tables: dict[str, list[str]] = {name: [] for name in ("OBJF", "OBJA", "F", "A", "B", "H", "D")}
    for place, row in [((), objective), *zip(places, rows, strict=True)]:
        for j, value in row.terms.items():
            column = columns[j]
            if len(place) == 3:
                table, indices = "H", (place[0], *column, *place[1:])
            else:
                table, indices = "OBJ" * (not place) + ("F" if len(column) == 3 else "A"), place + column
            twice = len(column) == 3 and column[1] != column[2]
            tables[table].append(" ".join([*map(str, indices), exactly(value / (1 + twice))]))
        if place and row.constant:
            tables["D" if len(place) == 3 else "B"].append(
                " ".join([*map(str, place), exactly(row.constant)])
            )
    yield from ("VER", "3", "", "OBJSENSE", "MAX" if program.maximise else "MIN")
    for name, found in powers.items():
        yield from ["", f"{name}CONES", f"{len(found)} {2 * len(found)}"] * bool(found)
        for p in found:
            yield from ("2", exactly(Fraction(p.denominator)), exactly(Fraction(p.numerator - p.denominator)))
    yield from (*variable_lines, *row_lines, "", "OBJBCOORD", exactly(objective.constant))
    for name, entries in tables.items():
        yield from ["", f"{name}COORD", str(len(entries)), *entries] * bool(entries)


def _cbf_structure(
    keyword: str, cones: Sequence[Cone], powers: dict[str, list[Fraction]]
) -> tuple[list[str], list[tuple[int, ...]]]:
    """The sections that declare these cones, and the indices of each coordinate: one, or three in a matrix."""
    scalars: list[str] = []
    orders: list[str] = []
    places: list[tuple[int, ...]] = []
    count = 0
    for cone in cones:
        if isinstance(cone, PSD):
            places += [(len(orders), i, j) for i, j in cone.positions]
            orders.append(str(cone.n))
            continue
        base = cone.cone if isinstance(cone, Dual) else cone
        name = _CBF_NAMES[type(base)] + "*" * (base is not cone)
        if isinstance(base, Power):
            powers[name].append(base.p)
            name = f"@{len(powers[name]) - 1}:{name}"
        places += [(count + k,) for k in ((2, 0, 1) if isinstance(base, Exponential) else range(cone.dim))]
        scalars.append(f"{name} {cone.dim}")
        count += cone.dim
    lines = ["", f"PSD{keyword}", str(len(orders)), *orders] * bool(orders)
    return lines + ["", keyword, f"{count} {len(scalars)}", *scalars] * bool(scalars), places
