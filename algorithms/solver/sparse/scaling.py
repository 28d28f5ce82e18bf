"""A program as arrays: scaled by powers of two, with its cones sorted into batches."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cache
from typing import Any

import numpy as np

from algorithms.arithmetic.field import QQ
from algorithms.cones import Cone
from algorithms.cones.preimage import Dual
from algorithms.problems.program import ConicProgram, Sparse
from algorithms.solver.sparse.normal import Normal
from algorithms.solver.sparse.precision import DOUBLE, Array, exact, rounded, sums
from algorithms.solver.sparse.product import RAY, Cones, blocks_of

SWEEPS = 6


class Scaled:
    """The given `rows` of a program. A last coordinate, in no equation, is the embedding's τ in x and κ in s.

    A block in a dual exponential or power cone is replaced by its image in the cone itself.
    """

    def __init__(self, program: ConicProgram, rows: Sequence[int]) -> None:
        self.program, self.kept, self.m, self.n = program, rows, len(rows), program.cone.dim
        self._back: dict[int, dict[int, Fraction]] = {}
        blocks = list(self._blocks())
        self.cones = Cones(blocks)
        self._weights = program.cone.weights
        A = [(i, k, value) for i, row in enumerate(rows) for k, value in self._plain(program.a[row]).items()]
        self.rows, self.columns = (np.array([entry[side] for entry in A], dtype=int) for side in (0, 1))
        self._A, self._b = [value for _, _, value in A], [program.b[i] for i in rows]
        c = self._plain(program.c)
        self._c = [c.get(k, Fraction(0)) for k in range(self.n + 1)]
        self._equilibrate(np.repeat(np.arange(len(blocks)), [cone.dim for cone in blocks]))
        self.spread = np.abs(_sizes([*self._A, *self._b, *self._c])).max()
        """How many bits the data reach from 1."""
        self._numbers: dict[int, Numbers] = {}
        self.normal = Normal(self.m, (self.rows, self.columns), *self.cones.pattern())

    def _blocks(self) -> Iterator[Cone]:
        start = 0
        for cone in blocks_of(self.program.cone):
            if isinstance(cone, Dual):
                for k, row in enumerate(_inverse(cone), start):
                    self._back[k] = {j: value for j, value in enumerate(row, start) if value}
            yield cone.cone if isinstance(cone, Dual) else cone
            start += cone.dim
        yield RAY

    def _plain(self, a: Sparse) -> Sparse:
        """The coefficients of x ↦ ⟨a,x⟩."""
        weights, back = self._weights, self._back
        row = {k: v if weights[k] == 1 else v * weights[k] for k, v in a.items() if v and k not in back}
        for k in a.keys() & back.keys():
            for j, factor in back[k].items():
                row[j] = row.get(j, 0) + a[k] * factor
        return row

    def _equilibrate(self, block: Array) -> None:
        """Geometric means, and then largest entries, of about 1. A block's columns share their power."""
        sizes, owner, count = _sizes(self._A), block[self.columns], block[-1] + 1
        row, column = np.zeros(self.m), np.zeros(count)
        for _ in range(SWEEPS):
            row = -_mean(self.rows, sizes + column[owner], self.m)
            column = -_mean(owner, sizes + row[self.rows], count)
        column = np.rint(-_most(owner, sizes + row[self.rows], count))
        self.row_powers = -_most(self.rows, sizes + column[owner], self.m).astype(int)
        self.column_powers = column[block].astype(int)
        self._b_power = _top(self._b, self.row_powers)
        self._c_power = _top(self._c, self.column_powers)

    def at(self, bits: int) -> Numbers:
        if bits not in self._numbers:
            A = _shifted(self._A, self.row_powers[self.rows] + self.column_powers[self.columns], bits)
            b = _shifted(self._b, self.row_powers - self._b_power, bits)
            c = _shifted(self._c, self.column_powers - self._c_power, bits)
            self._numbers[bits] = Numbers(self, A, b, c, bits)
        return self._numbers[bits]

    def value(self, scaled: Any) -> Fraction:
        """A value of the objective in the program's units."""
        return _times(exact(scaled), self._b_power + self._c_power)

    def original_x(self, x: Array) -> Sparse:
        powers = (self.column_powers[:-1] + self._b_power).tolist()
        found = {k: _times(exact(x[k]), power) for k, power in enumerate(powers) if x[k]}
        back = self._back.items()
        return found | {k: sum((v * found.get(j, 0) for j, v in row.items()), Fraction(0)) for k, row in back}

    def scaled_x(self, x: Sparse) -> Array:
        """As fractions. The cone has no dual blocks."""
        powers = (self.column_powers + self._b_power).tolist()
        return np.array([_times(x.get(k, Fraction(0)), -power) for k, power in enumerate(powers)])

    def original_y(self, y: Array) -> Sparse:
        entries = zip(self.kept, y, (self.row_powers + self._c_power).tolist(), strict=True)
        return {i: _times(exact(value), power) for i, value, power in entries if value}


class Numbers:
    """The scaled data at one precision."""

    def __init__(self, scaled: Scaled, A: Array, b: Array, c: Array, bits: int) -> None:
        self.scaled, self.A, self.b, self.c = scaled, A, b, c
        self.eps = rounded([Fraction(2, 2**bits)], bits)[0]

    def times(self, x: Array) -> Array:
        return sums(self.scaled.rows, self.A * x[self.scaled.columns], self.scaled.m)

    def adjoint(self, y: Array) -> Array:
        return sums(self.scaled.columns, self.A * y[self.scaled.rows], self.scaled.n + 1)


@cache
def _inverse(cone: Dual) -> list[list[Fraction]]:
    return QQ.matrix(cone.T).inv().tolist()


def _times(value: Fraction, power: int) -> Fraction:
    return value * (1 << power) if power >= 0 else value / (1 << -power)


def _shifted(values: Sequence[Fraction], powers: Array, bits: int) -> Array:
    pairs = zip(values, powers.tolist(), strict=True)
    if bits == DOUBLE:
        return np.array([(v.numerator << max(p, 0)) / (v.denominator << max(-p, 0)) for v, p in pairs])
    return rounded((_times(value, power) for value, power in pairs), bits)


def _sizes(values: Sequence[Fraction]) -> Array:
    return np.array([v.numerator.bit_length() - v.denominator.bit_length() for v in values], dtype=float)


def _top(values: Sequence[Fraction], powers: Array) -> int:
    return int(max((_sizes(values) + powers)[[bool(value) for value in values]], default=0))


def _mean(places: Array, terms: Array, size: int) -> Array:
    return sums(places, terms, size) / np.maximum(np.bincount(places, minlength=size), 1)


def _most(places: Array, terms: Array, size: int) -> Array:
    top = np.full(size, -np.inf)
    np.maximum.at(top, places, terms)
    return np.where(np.isfinite(top), top, 0)
