"""Sparse elements block by block, and their passage to FLINT's rationals."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Iterable, Iterator
from fractions import Fraction
from itertools import accumulate
from typing import Any

from flint import fmpq, fmpq_mat

from algorithms.cones import PSD, Cone, Orthant, Product
from algorithms.problems.program import ConicProgram, Sparse


class Layout:
    """The factors of a cone that are not products themselves, and where their coordinates begin."""

    def __init__(self, cone: Cone) -> None:
        self.factors = list(_factors(cone))
        self.offsets = [0, *accumulate(factor.dim for factor in self.factors)]

    def split(self, x: Sparse) -> dict[int, dict[int, Fraction]]:
        """The part in each factor that x touches, in that factor's own coordinates."""
        parts: dict[int, dict[int, Fraction]] = {}
        for k, value in x.items():
            if value:
                j = bisect_right(self.offsets, k) - 1
                parts.setdefault(j, {})[k - self.offsets[j]] = value
        return parts


def _factors(cone: Cone) -> Iterator[Cone]:
    if isinstance(cone, Product):
        for factor in cone.factors:
            yield from _factors(factor)
    else:
        yield cone


def shifted(x: Sparse, offset: int) -> dict[int, Fraction]:
    return {k + offset: value for k, value in x.items()}


def centre(cone: Cone) -> dict[int, Fraction]:
    """A rational interior point."""
    return {k: Fraction(value) for k, value in enumerate(cone.inside) if value}


def dot(cone: Cone, x: Sparse, s: Sparse) -> Fraction:
    weights = cone.weights
    return sum((weights[k] * value * s[k] for k, value in x.items() if k in s), Fraction(0))


def to_fmpq(x: Fraction | int) -> fmpq:
    return fmpq(x.numerator, x.denominator)


def to_fraction(x: Any) -> Fraction:
    return Fraction(int(x.numerator), int(x.denominator))


def stacked(rows: Iterable[Sparse], width: int) -> fmpq_mat:
    rows = list(rows)
    matrix = fmpq_mat(len(rows), width)
    for i, row in enumerate(rows):
        for k, value in row.items():
            matrix[i, k] = to_fmpq(value)
    return matrix


def rows_of(matrix: Any) -> list[dict[int, Fraction]]:
    return [{k: to_fraction(value) for k, value in enumerate(row) if value} for row in matrix.tolist()]


def symmetric(cone: PSD, x: Sparse) -> fmpq_mat:
    X = fmpq_mat(cone.n, cone.n)
    for k, value in x.items():
        i, j = cone.positions[k]
        X[i, j] = X[j, i] = to_fmpq(value)
    return X


def pivots(matrix: fmpq_mat) -> list[int]:
    """The earliest columns that span all the others."""
    echelon, rank = matrix.rref()
    return [next(k for k, value in enumerate(row) if value) for row in echelon.tolist()[:rank]]


def is_linear(program: ConicProgram) -> bool:
    return all(isinstance(factor, Orthant) for factor in Layout(program.cone).factors)
