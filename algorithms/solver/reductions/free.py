"""Free variables, each solved for in one equation. Both sides keep their feasible points and values."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction

from algorithms.cones import Free, Orthant
from algorithms.problems.program import ConicProgram, Sparse
from algorithms.solver.reductions.elimination import Tableau
from algorithms.solver.reductions.layout import Layout
from algorithms.solver.reductions.step import ZERO, Rejected, Side, Step, rebuilt

RIGHT = -1  # the column of the right sides


def free_coordinates(program: ConicProgram) -> list[int]:
    layout = Layout(program.cone)
    blocks = zip(layout.factors, layout.offsets, strict=False)
    return [start + k for factor, start in blocks if isinstance(factor, Free) for k in range(factor.n)]


class FreeVariables(Step):
    """`pivots` pairs each equation with the variable that it gives. Sparse ones are chosen by default.

    A free variable that ends in no equation is dropped if it costs nothing. Otherwise it keeps only the sign
    that lowers the cost, which leaves the one side unbounded or infeasible and the other infeasible.
    """

    def __init__(self, program: ConicProgram, pivots: Sequence[tuple[int, int]] | None = None) -> None:
        self.program, m, free = program, program.m, set(free_coordinates(program))
        # Free coordinates have weight 1, so the other weights do not enter.
        tableau = Tableau([*({**a, RIGHT: b} for a, b in zip(program.a, program.b, strict=True)), program.c])
        self.pivots: list[tuple[int, int]] = []
        self._history = []
        for i, k in tableau.sparse_pivots(sorted(free), m) if pivots is None else pivots:
            if k not in free or i == m or i not in tableau.columns[k]:
                raise Rejected(f"equation {i} does not give a free variable {k}")
            self.pivots.append((i, k))
            self._history.append(tableau.pivot(i, k))
        if any(tableau.columns[k] - {m} for k in free):
            raise Rejected("a free variable is left in an equation")
        c = tableau.rows.pop(m)
        self._rows = list(tableau.rows)
        self._signs = {k: -1 if c[k] > 0 else 1 for k in sorted(free & c.keys())}
        self._columns = [*(k for k in range(program.cone.dim) if k not in free), *self._signs]
        place = {k: new for new, k in enumerate(self._columns)}
        factors = [factor for factor in Layout(program.cone).factors if not isinstance(factor, Free)]
        self.reduced = rebuilt(
            program,
            [*factors, Orthant(len(self._signs))] if self._signs else factors,
            {place[k]: -abs(value) if k in free else value for k, value in c.items() if k != RIGHT},
            [{place[k]: value for k, value in row.items() if k != RIGHT} for row in tableau.rows.values()],
            [row.get(RIGHT, ZERO) for row in tableau.rows.values()],
            -c.get(RIGHT, ZERO),
        )

    def lift(self, side: Side, point: Sparse, *, ray: bool = False) -> Sparse:
        return self._lift_x(point, ray) if side == "x" else self._lift_y(point, ray)

    def _lift_x(self, point: Sparse, ray: bool) -> Sparse:
        weights = self.program.cone.weights
        x = {k: point[new] * self._signs.get(k, 1) for new, k in enumerate(self._columns) if new in point}
        for (_, k), (row, _) in zip(reversed(self.pivots), reversed(self._history), strict=True):
            rest = sum((weights[j] * value * x[j] for j, value in row.items() if j in x), ZERO)
            x[k] = ((ZERO if ray else row.get(RIGHT, ZERO)) - rest) / row[k]
        return x

    def _lift_y(self, point: Sparse, ray: bool) -> Sparse:
        """The slack c − Σyᵢaᵢ is the same, with the objective as a row whose multiplier is −1."""
        y = {i: point[new] for new, i in enumerate(self._rows) if new in point}
        y[self.program.m] = Fraction(0 if ray else -1)
        for (i, _), (_, multiples) in zip(reversed(self.pivots), reversed(self._history), strict=True):
            y[i] = -sum((multiple * y[j] for j, multiple in multiples.items() if j in y), ZERO)
        del y[self.program.m]
        return y

    def lower(self, side: Side, point: Sparse) -> Sparse:
        kept = self._columns if side == "x" else self._rows
        signs = self._signs if side == "x" else {}
        return {new: point[k] * signs.get(k, 1) for new, k in enumerate(kept) if k in point}
