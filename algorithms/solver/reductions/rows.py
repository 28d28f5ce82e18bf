"""Equations that follow from the others. Both sides keep their feasible points and values."""

from __future__ import annotations

from collections.abc import Mapping
from fractions import Fraction

from algorithms.problems.program import ConicProgram, Sparse, combination
from algorithms.solver.reductions.elimination import Tableau
from algorithms.solver.reductions.layout import Layout, rows_of, stacked
from algorithms.solver.reductions.step import ONE, ZERO, Rejected, Side, Step, rebuilt

DENSE_ENTRIES = 2_000_000  # up to which FLINT's dense echelon form beats sparse elimination in Python


def right_side(program: ConicProgram, y: Sparse) -> Fraction:
    return sum((program.b[i] * value for i, value in y.items()), ZERO)


def adjoint(program: ConicProgram, y: Sparse) -> Sparse:
    """Σyᵢaᵢ."""
    return combination(list(y.values()), [program.a[i] for i in y])


class DependentRows(Step):
    """`relations` has, for each dropped row i, a y with yᵢ = 1, 𝒜*y = 0 and bᵀy = 0, and else on kept rows."""

    def __init__(self, program: ConicProgram, relations: Mapping[int, Sparse]) -> None:
        self.program, self.relations = program, relations
        for i, y in relations.items():
            if y.get(i) != 1 or any(j in relations for j in y if j != i):
                raise Rejected(f"equation {i} is not given by those that are kept")
            if adjoint(program, y) or right_side(program, y):
                raise Rejected(f"equation {i} is not the stated combination of the others")
        self._rows = [i for i in range(program.m) if i not in relations]
        a, b = [program.a[i] for i in self._rows], [program.b[i] for i in self._rows]
        self.reduced = rebuilt(program, Layout(program.cone).factors, program.c, a, b)

    def lift(self, side: Side, point: Sparse, *, ray: bool = False) -> Sparse:
        if side == "x":
            return {k: value for k, value in point.items() if k < self.program.cone.dim}
        return {i: point[new] for new, i in enumerate(self._rows) if new in point}

    def lower(self, side: Side, point: Sparse) -> Sparse:
        if side == "x":
            return point
        dropped = [i for i in self.relations if i in point]
        y = combination([1, *(-point[i] for i in dropped)], [point, *(self.relations[i] for i in dropped)])
        return {new: y[i] for new, i in enumerate(self._rows) if i in y}


def relations_among(rows: tuple[Sparse, ...]) -> dict[int, Sparse]:
    """For each row outside a basis, which prefers sparse rows, the y with yᵢ = 1 and Σyⱼ·rowⱼ = 0."""
    core = sorted(_core(rows), key=lambda i: len(rows[i]))
    used = {k: place for place, k in enumerate({k for i in core for k in rows[i]})}
    compact = [{used[k]: value for k, value in rows[i].items() if value} for i in core]
    find = _dense_relations if len(core) * len(used) <= DENSE_ENTRIES else _sparse_relations
    return {core[i]: {core[j]: value for j, value in y.items()} for i, y in find(compact, len(used)).items()}


def _core(rows: tuple[Sparse, ...]) -> list[int]:
    """A row that has a column to itself is in no relation."""
    tableau = Tableau(rows)
    lonely = [k for k, owners in tableau.columns.items() if len(owners) == 1]
    while lonely:
        if len(owners := tableau.columns[k := lonely.pop()]) == 1:
            row, _ = tableau.pivot(next(iter(owners)), k)
            lonely += [column for column in row if len(tableau.columns[column]) == 1]
    return list(tableau.rows)


def _dense_relations(rows: list[dict], width: int) -> dict[int, Sparse]:
    echelon, rank = stacked(rows, width).transpose().rref()
    basis = {min(row): row for row in rows_of(echelon) if row} if rank < len(rows) else None
    if basis is None:
        return {}
    return {
        i: {i: ONE} | {j: -row[i] for j, row in basis.items() if i in row}
        for i in range(len(rows))
        if i not in basis
    }


def _sparse_relations(rows: list[dict], width: int) -> dict[int, Sparse]:
    tableau, history = Tableau(rows), []
    for i, k in tableau.sparse_pivots(range(width), len(rows)):
        history.append((i, tableau.pivot(i, k)[1]))
    relations: dict[int, Sparse] = {}
    for dropped in tableau.rows:
        y = relations[dropped] = {dropped: ONE}
        for i, multiples in reversed(history):
            if value := sum((multiple * y[j] for j, multiple in multiples.items() if j in y), ZERO):
                y[i] = -value
    return relations
