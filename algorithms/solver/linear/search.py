"""From the central path of a linear program to its exact limit. Nothing here is trusted.

The limit is strictly complementary: on a set B of columns s = 0, and off it x = 0. Once the iterates show B,
a basis within B turns them into exact solutions of A_B x = τb and A_Bᵀy = τc_B, with τ = 1 or, for a ray,
τ = 0. What the basis leaves free keeps its rounded value, so degeneracy needs no pivots. Exact simplex
pivots are the repair for what float64 cannot see.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from itertools import islice

import numpy as np

from algorithms.errors import Breakdown
from algorithms.problems.program import ConicProgram, Sparse
from algorithms.solver.linear.simplex import Limit, pivots
from algorithms.solver.reductions.layout import is_linear
from algorithms.solver.search import Progress
from algorithms.solver.sparse.basis import Basis, Vector, inner, restricted, slack, to_sparse, to_vector
from algorithms.solver.sparse.engine import CHECK_GUARD_BITS, Engine
from algorithms.solver.sparse.path import Iterate
from algorithms.solver.sparse.precision import DOUBLE, log2, working
from algorithms.solver.sparse.refinement import Refinement

CLEAR = 4  # the factor by which one of xₖ and sₖ must fall more than the other
DEEP = 40  # bits of θ at which B is tried although it is not clear
PIVOTS = 3  # for each step beyond float64
MOST_STEPS = 500


class LinearSearch(Engine):
    @staticmethod
    def suits(program: ConicProgram) -> bool:
        return is_linear(program)

    def search(self) -> Iterator[Progress]:
        self.c = to_vector(self.program.c)
        yield from self._follow("optimum")
        if self.evidence.stated_infeasible == (False, True) and not self.evidence.stated_feasible:
            yield from self._follow("y" if self.program.stated_as_dual else "x")

    def _follow(self, goal: str) -> Iterator[Progress]:
        """Beyond float64 the path and the pivots take turns, as either may be far quicker than the other."""
        path, tried = self.path(goal), 0.0
        b, c = {} if goal == "y" else self.b, {} if goal == "x" else self.c
        before, repair = path.point, None
        with suppress(Breakdown):
            for point in islice(path, MOST_STEPS):
                depth = -log2(point.theta)
                with working(max(point.bits, before.bits)):
                    trend = (point.x / before.x) / (point.s / before.s)
                    clear = (np.maximum(trend, 1 / trend) > CLEAR).all()
                if depth > tried * 1.15 and (clear or depth > max(tried * 1.5, DEEP)):
                    tried = depth
                    if any(self._offer(end, b, c, goal) for end in self._limits(point, trend > 1, b, c)):
                        return
                yield self.progress(before := point)
                if point.bits > DOUBLE:
                    repair = repair or self._pivots(point, b, c)
                    if any(end and self._offer(end, b, c, goal) for end in islice(repair, PIVOTS)):
                        return
        for end in repair or self._pivots(before, b, c):
            if end and self._offer(end, b, c, goal):
                return
            yield self.progress(before)
        self.reason = "the checks refused the last basis"

    def _limits(self, point: Iterate, large: np.ndarray, b: Vector, c: Vector) -> Iterator[Limit]:
        """If the `large` coordinates, τ among them, stay positive. Refined, if only the signs were wrong."""
        B, solvable, scaled = set(np.flatnonzero(large[:-1]).tolist()), bool(large[-1]), self.scaled
        basis = Basis(restricted(self.rows, B), scaled.column_powers.tolist())
        b, c = (b, c) if solvable else ({}, {})

        def completed(x: Sparse, y: Sparse) -> Limit:
            [on_B] = restricted([to_vector(x)], B)
            return Limit(basis.completed_x(on_B, b), basis.completed_y(to_vector(y), c), solvable)

        yield (first := completed(*self.approximation(point)))
        if self._satisfies(first.x, b) and not any(
            v for k, v in slack(self.rows, first.y, c).items() if k in B
        ):
            refinement = Refinement(scaled, np.append(large[:-1], False), point.bits)
            with working(point.bits):
                x, y = point.x / point.x[-1], point.y / point.x[-1]
            x, y = refinement.x(x, int(bool(b))), refinement.y(y, int(bool(c)))
            yield completed(scaled.original_x(x), scaled.original_y(y))

    def _satisfies(self, x: Vector, b: Vector) -> bool:
        return all(inner(a, x) == b.get(i, 0) for i, a in enumerate(self.rows))

    def _pivots(self, point: Iterate, b: Vector, c: Vector) -> Iterator[Limit | None]:
        """From a basis that prefers the columns where x is large beside s."""
        weights = [round(log2(x) - log2(s)) for x, s in zip(point.x, point.s, strict=True)]
        return pivots(
            self.rows, Basis(self.rows, (self.scaled.column_powers + weights).tolist()).columns, b, c
        )

    def _offer(self, limit: Limit, b: Vector, c: Vector, goal: str) -> bool:
        """Whether this reaches the goal. Whatever is feasible is offered."""
        (x, y, solvable), evidence, bits = limit, self.evidence, CHECK_GUARD_BITS
        if not solvable:
            b, c = {}, {}
        has_x = min(x.values(), default=0) >= 0 and self._satisfies(x, b)
        has_y = min(slack(self.rows, y, c).values(), default=0) >= 0
        if not solvable:
            if has_y and inner(self.b, y) > 0:
                evidence.offer_y_ray(to_sparse(y), bits)
            if has_x and inner(self.c, x) < 0:
                evidence.offer_x_ray(to_sparse(x), bits)
            return evidence.stated_infeasible[0] or (goal == "optimum" and evidence.stated_infeasible[1])
        if has_x and goal != "y":
            evidence.offer_x(to_sparse(x), bits)
        if has_y and goal != "x":
            evidence.offer_y(to_sparse(y), bits)
        lower, upper = evidence.stated_bounds
        return (lower is not None and lower == upper) if goal == "optimum" else evidence.stated_feasible
