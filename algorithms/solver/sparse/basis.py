"""Sparse linear equations solved in rationals, by a basis that is chosen to be sparse and well conditioned."""

from __future__ import annotations

from collections.abc import Collection, Container, Iterator, Mapping, Sequence
from heapq import heapify, heappop, heappush
from typing import Any

from flint import fmpq, fmpq_mat, nmod_mat

from algorithms.problems.program import ConicProgram, Sparse
from algorithms.solver.projection import magnitude
from algorithms.solver.reductions.elimination import Tableau
from algorithms.solver.reductions.layout import to_fmpq, to_fraction

SPREAD = 2  # bits by which a pivot may fall short of the largest entry of its row
DENSE_COST, DENSE_SHARE = 150, 0.05  # of a pivot, and of non-zeros, at which FLINT takes over what is left
PRIME = 2**61 - 1
ZERO = fmpq(0)

Vector = dict[int, fmpq]


def exact_rows(program: ConicProgram) -> list[Vector]:
    """The coefficients of each x ↦ ⟨aᵢ,x⟩."""
    weights = program.cone.weights
    return [{k: to_fmpq(value) * weights[k] for k, value in a.items() if value} for a in program.a]


def to_vector(x: Sparse) -> Vector:
    return {k: to_fmpq(value) for k, value in x.items()}


def to_sparse(x: Vector) -> Sparse:
    return {k: to_fraction(value) for k, value in x.items() if value}


def inner(a: Vector, x: Vector) -> fmpq:
    return sum((value * x[k] for k, value in a.items() if k in x), ZERO)


class Basis:
    """`rows` and `columns` are those of a largest non-singular part of the matrix."""

    def __init__(self, matrix: Sequence[Vector], powers: Sequence[int] | None = None) -> None:
        """An entry of column k is judged at 2^powers[k] times its size."""
        self.matrix, self._powers = matrix, powers
        self._tableau: Any = Tableau(matrix)
        self._largest: dict[int, int] = {}
        self._steps = [(i, k, *self._tableau.pivot(i, k)) for i, k in self._pivots()]
        self._rest = {i: row for i, row in self._tableau.rows.items() if row}
        self._rows, self._columns = _largest_minor(self._rest)
        self._dense = fmpq_mat([[self._rest[i].get(k, 0) for k in self._columns] for i in self._rows])
        self.dense_order = len(self._rows)
        self.rows = sorted([*(i for i, *_ in self._steps), *self._rows])
        self.columns = [*(k for _, k, *_ in self._steps), *self._columns]

    def _size(self, i: int, k: int) -> int:
        return magnitude(self._tableau.rows[i][k]) + (self._powers[k] if self._powers else 0)

    def _large(self, i: int, k: int) -> bool:
        if i not in self._largest:
            self._largest[i] = max(self._size(i, j) for j in self._tableau.rows[i])
        return self._size(i, k) >= self._largest[i] - SPREAD

    def _pivots(self) -> Iterator[tuple[int, int]]:
        """Markowitz's choice between the shortest row and the shortest column. Make each before the next."""
        rows, columns = self._tableau.rows, self._tableau.columns
        short_rows, short_columns = _Shortest(rows), _Shortest(columns)

        def cost(pivot: tuple[int, int]) -> int:
            return (len(rows[pivot[0]]) - 1) * (len(columns[pivot[1]]) - 1)

        while (i := short_rows.top()) is not None:
            choices: list[tuple[int, int]] = []
            while not choices and (k := short_columns.top()) is not None:
                by_length = sorted(columns[k], key=lambda j: len(rows[j]))
                choices = [(j, k) for j in by_length[:3] if self._large(j, k)]
                if not choices:
                    short_columns.drop()
            if not choices or cost(choices[0]):
                choices += [(i, k) for k in rows[i] if self._large(i, k)]
            i, k = best = min(choices, key=cost)
            if cost(best) > DENSE_COST and self._is_dense():
                return
            changed_rows, changed_columns = columns[k] - {i}, list(rows[i])
            yield best
            for j in changed_rows:
                self._largest.pop(j, None)
            short_rows.update(changed_rows)
            short_columns.update(changed_columns)

    def _is_dense(self) -> bool:
        lengths = [len(row) for row in self._tableau.rows.values() if row]
        return sum(lengths) > DENSE_SHARE * len(lengths) * sum(map(bool, self._tableau.columns.values()))

    def solve(self, right: Mapping[int, fmpq]) -> Vector:
        """The x on `columns` that satisfies the equations `rows`."""
        r = dict(right)
        for i, _, _, multiples in self._steps:
            if value := r.get(i):
                for j, multiple in multiples.items():
                    r[j] = r.get(j, ZERO) - multiple * value
        x = _solved(self._dense, r, self._rows, self._columns)
        for i, k, row, _ in reversed(self._steps):
            if value := r.get(i, ZERO) - inner(row, x):
                x[k] = value / row[k]
        return x

    def solve_transposed(self, right: Mapping[int, fmpq]) -> Vector:
        """The y on `rows` with Σyᵢ·rowᵢ = right on `columns`."""
        r, y = dict(right), {}
        for i, k, row, _ in self._steps:
            if value := r.get(k):
                y[i] = value = value / row[k]
                for j, entry in row.items():
                    r[j] = r.get(j, ZERO) - entry * value
        y |= _solved(self._dense.transpose(), r, self._columns, self._rows)
        for i, _, _, multiples in reversed(self._steps):
            if value := inner(multiples, y):
                y[i] = y.get(i, ZERO) - value
        return y

    def completed_x(self, x: Vector, b: Vector) -> Vector:
        """x, changed on `columns` to satisfy the equations `rows`."""
        x = _without(x, self.columns)
        return x | self.solve({i: b.get(i, ZERO) - inner(self.matrix[i], x) for i in self.rows})

    def completed_y(self, y: Vector, c: Vector) -> Vector:
        """y, changed on `rows` so that c − Σyᵢ·rowᵢ vanishes on `columns`."""
        y = _without(y, self.rows)
        return y | self.solve_transposed(slack(self.matrix, y, c))

    def contradiction(self, b: Vector) -> Vector | None:
        """A y with Σyᵢ·rowᵢ = 0 and bᵀy > 0, if the equations have no solution."""
        others = set(range(len(self.matrix))) - set(self.rows)
        x = self.solve(b) if others else {}
        for i in sorted(others):
            if missing := b.get(i, ZERO) - inner(self.matrix[i], x):
                return self.completed_y({i: missing}, {})
        return None


def restricted(matrix: Sequence[Vector], columns: Container[int]) -> list[Vector]:
    return [{k: value for k, value in row.items() if k in columns} for row in matrix]


def slack(matrix: Sequence[Vector], y: Vector, c: Vector) -> Vector:
    s = dict(c)
    for i, factor in y.items():
        for k, value in matrix[i].items():
            s[k] = s.get(k, ZERO) - factor * value
    return s


class _Shortest:
    """The shortest of some collections that change, leaving out the empty ones."""

    def __init__(self, lines: Mapping[int, Collection[int]]) -> None:
        self._lines, self._heap = lines, [(len(line), i) for i, line in lines.items() if line]
        heapify(self._heap)

    def top(self) -> int | None:
        while self._heap and self._heap[0][0] != len(self._lines.get(self._heap[0][1], ())):
            self.drop()
        return self._heap[0][1] if self._heap else None

    def drop(self) -> None:
        heappop(self._heap)

    def update(self, changed: Collection[int]) -> None:
        for i in changed:
            if line := self._lines[i]:
                heappush(self._heap, (len(line), i))


def _without(x: Vector, places: Sequence[int]) -> Vector:
    return {k: x[k] for k in x.keys() - places}


def _solved(matrix: fmpq_mat, right: Vector, rows: list[int], columns: list[int]) -> Vector:
    if not any(right.get(i) for i in rows):
        return {}
    return dict(
        zip(columns, matrix.solve(fmpq_mat([[right.get(i, 0)] for i in rows])).entries(), strict=True)
    )


def _largest_minor(rows: Mapping[int, Vector]) -> tuple[list[int], list[int]]:
    """Found modulo a prime. It is never singular; should it be too small, the checks refuse what follows."""
    if not rows:
        return [], []
    names, used = list(rows), sorted({k for row in rows.values() for k in row})
    place, matrix = {k: j for j, k in enumerate(used)}, nmod_mat(len(rows), len(used), PRIME)
    for i, row in enumerate(rows.values()):
        scale = PRIME if any(value.q % PRIME == 0 for value in row.values()) else 1
        for k, value in row.items():
            matrix[i, place[k]] = value * scale
    return [names[i] for i in _leading(matrix.transpose())], [used[j] for j in _leading(matrix)]


def _leading(matrix: nmod_mat) -> list[int]:
    (echelon, rank), found, j = matrix.rref(), [], 0
    for i in range(rank):
        while echelon[i, j] == 0:
            j += 1
        found.append(j)
    return found
