"""From the central path of a linear program to its exact limit. Nothing here is trusted.

The limit is strictly complementary: on a set B of columns s = 0, and off it x = 0. Once the iterates show B,
a basis within B turns them into exact solutions of A_B x = τb and A_Bᵀy = τc_B, with τ = 1 or, for a ray,
τ = 0. What the basis leaves free keeps its rounded value, so degeneracy needs no pivots.
"""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from algorithms.cones import Orthant
from algorithms.problems.program import ConicProgram
from algorithms.solver.reductions.layout import Layout
from algorithms.solver.search import Progress
from algorithms.solver.sparse.basis import Basis, Vector, inner, slack, to_sparse, to_vector
from algorithms.solver.sparse.engine import CHECK_GUARD_BITS, Engine
from algorithms.solver.sparse.path import Iterate
from algorithms.solver.sparse.precision import DOUBLE, log2, working

CLEAR = 4  # the factor by which one of xₖ and sₖ must fall more than the other
MOST_STEPS = 500


class LinearSearch(Engine):
    @staticmethod
    def suits(program: ConicProgram) -> bool:
        return all(isinstance(factor, Orthant) for factor in Layout(program.cone).factors)

    def search(self) -> Iterator[Progress]:
        self.c = to_vector(self.program.c)
        yield from self._follow("optimum")
        if self.evidence.stated_infeasible == (False, True) and not self.evidence.stated_feasible:
            yield from self._follow("y" if self.program.stated_as_dual else "x")

    def _follow(self, goal: str) -> Iterator[Progress]:
        path, tried = self.path(goal), 0.0
        b, c = {} if goal == "y" else self.b, {} if goal == "x" else self.c
        before = path.point
        for steps, point in enumerate(path):
            depth = -log2(point.theta)
            with working(point.bits):
                trend = (point.x / before.x) / (point.s / before.s)
                clear = (np.maximum(trend, 1 / trend) > CLEAR).all()
            if depth > tried * 1.15 and (clear or depth > max(tried * 1.5, DOUBLE - 10)):
                tried = depth
                if self._finish(point, trend > 1, b, c, goal):
                    return
            yield self.progress(before := point)
            if steps > MOST_STEPS + depth:
                self.reason = "the steps have become too short"
                return

    def _finish(self, point: Iterate, large: np.ndarray, b: Vector, c: Vector, goal: str) -> bool:
        """Whether these columns give an optimal pair or a ray. Whatever is feasible is offered."""
        evidence, bits, solvable = self.evidence, CHECK_GUARD_BITS, large[-1]
        B = set(np.flatnonzero(large[:-1]).tolist())
        part = [{k: value for k, value in row.items() if k in B} for row in self.rows]
        basis = Basis(part, self.scaled.column_powers.tolist())
        near_x, near_y = map(to_vector, self.approximation(point))
        if not solvable:
            b, c = {}, {}
        x = basis.completed_x({k: value for k, value in near_x.items() if k in B}, b)
        y = basis.completed_y(near_y, c)
        has_x = min(x.values(), default=0) >= 0 and all(
            inner(a, x) == b.get(i, 0) for i, a in enumerate(part)
        )
        has_y = min(slack(self.rows, y, c).values(), default=0) >= 0
        if not solvable:
            if has_y and inner(self.b, y) > 0:
                evidence.offer_y_ray(to_sparse(y), bits)
            if has_x and inner(self.c, x) < 0:
                evidence.offer_x_ray(to_sparse(x), bits)
            return bool(
                {"x": evidence.y_ray, "y": evidence.x_ray}.get(goal, evidence.x_ray or evidence.y_ray)
            )
        if has_x and goal != "y":
            evidence.offer_x(to_sparse(x), bits)
        if has_y and goal != "x":
            evidence.offer_y(to_sparse(y), bits)
        lower, upper = evidence.stated_bounds
        return lower is not None and lower == upper if goal == "optimum" else evidence.stated_feasible
