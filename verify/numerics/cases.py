"""Exact cases: their text, their sorts, and their values in an arithmetic."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from fractions import Fraction
from typing import Any

from flint import fmpq, fmpq_mat

from algorithms.arithmetic import Arithmetic, RationalMatrix, rational, rational_matrix, to_text
from algorithms.errors import InputError
from algorithms.problems.elements import in_cone
from verify.language import variables as sorts
from verify.language.elements import DIM, cone_of
from verify.language.terms import VARIABLE, Term, dimensions
from verify.numerics import irrationals
from verify.subjects import Case


def parse(variable: Term, value: Any) -> Any:
    """The exact value of a variable, from numbers, strings and nested lists."""
    if sorts.sort_of(variable).read:
        return str(value)
    match len(dimensions(variable)):
        case 0:
            return value if irrationals.is_irrational(value) else rational(value)
        case 2:
            return rational_matrix(value)
    return tuple(map(rational_matrix, value))


def as_json(value: Any) -> Any:
    if isinstance(value, str):
        return value
    if isinstance(value, Mapping):
        return {name: as_json(x) for name, x in value.items()}
    return [as_json(x) for x in value] if isinstance(value, tuple) else to_text(Fraction(value))


def as_text(value: Any) -> str:
    return str(as_json(value)).replace("'", "")


def size(case: Case) -> int:
    """Short cases make the best witnesses."""
    return sum(len(as_text(value)) for value in case.values())


def load(variable: Term, value: Any, ar: Arithmetic) -> Any:
    if read := sorts.sort_of(variable).read:
        return read(value)
    if not isinstance(value, tuple):
        return irrationals.value(value, ar) if isinstance(value, str) else ar.number(value)
    return tuple(map(ar.matrix, value)) if isinstance(value[0][0], tuple) else ar.matrix(value)


def extents(value: Any) -> list[int]:
    return [len(value), *extents(value[0])] if isinstance(value, tuple) else []


def check(values: Iterable[tuple[Term, Any]], known: Mapping[Term, Any] | None = None) -> None:
    """Raise InputError unless each value is exactly of its variable's sort, and the sizes agree.

    A cone comes before its elements, or is `known`.
    """
    sizes: dict[Term, Any] = dict(known or {})
    for variable, value in values:
        if read := sorts.sort_of(variable).read:
            sizes[variable] = read(value)
            continue
        found = extents(value)
        pairs = list(zip(dimensions(variable), found, strict=False)) if found else [(variable, value)]
        for dimension, extent in pairs:
            if extent != _wanted(dimension, extent, sizes) or len(found) != len(dimensions(variable)):
                raise InputError(f"{variable} has the wrong size")
        if (sort := sorts.sort_of(variable)) in (sorts.IN_CONE, sorts.INTERIOR):
            cone, strictly = sizes[cone_of(variable)], sort is sorts.INTERIOR
            admitted = in_cone(cone, [x for (x,) in value], strictly=strictly)
        else:
            admitted = _admits(sort, value)
        if not admitted:
            raise InputError(f"{variable} is not {sort.name}")


def _wanted(dimension: Term, extent: Any, sizes: dict[Term, Any]) -> Any:
    if dimension.op is DIM:
        return sizes[dimension.args[0]].dim
    return sizes.setdefault(dimension, extent) if dimension.op is VARIABLE else dimension.data


def _admits(sort: sorts.Sort, value: Any) -> bool:
    if isinstance(value, str):  # it need not be shown to be no integer, only refused as one
        return sort is sorts.REAL or (sort is sorts.POSITIVE and irrationals.is_positive(value))
    if not isinstance(value, tuple):
        whole = value.denominator == 1 or sort not in (sorts.INTEGER, sorts.NATURAL)
        return whole and (value > 0 or sort not in (sorts.POSITIVE, sorts.NATURAL))
    if isinstance(value[0][0], tuple):
        return all(extents(A) == extents(value[0]) and _admits(sort, A) for A in value)
    if sort.parity and any(
        x != sort.parity * value[j][i] for i, row in enumerate(value) for j, x in enumerate(row)
    ):
        return False
    return sort not in (sorts.PD, sorts.PSD) or _is_positive(value, strictly=sort is sorts.PD)


def _is_positive(A: RationalMatrix, *, strictly: bool) -> bool:
    """The eigenvalues are real, so they are positive exactly if the characteristic polynomial's signs alternate."""
    polynomial = fmpq_mat([[fmpq(-x.numerator, x.denominator) for x in row] for row in A]).charpoly()
    return all(c > 0 if strictly else c >= 0 for c in polynomial.coeffs())
