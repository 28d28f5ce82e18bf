"""The search for points that the certificate accepts, along three paths. Nothing here is trusted.

An iterate less θ times the start satisfies the equations of the embedding, but seldom lies in the cone. On the
path without c it soon does if there is an interior x, or else its dual part gives a ray; and likewise without
b. On the path to the optimum, a little of those interior points brings it into the cone.
"""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction

import numpy as np

from algorithms.cones import Lorentz, Orthant, SymmetricCone
from algorithms.errors import Breakdown
from algorithms.problems.program import ConicProgram
from algorithms.solver.reductions.layout import Layout
from algorithms.solver.result import status_of
from algorithms.solver.search import Progress
from algorithms.solver.sparse.basis import to_sparse, to_vector
from algorithms.solver.sparse.engine import CHECK_GUARD_BITS, Engine
from algorithms.solver.sparse.path import Iterate, Path
from algorithms.solver.sparse.precision import DOUBLE, Array, log2, working
from algorithms.solver.sparse.refinement import Refinement
from algorithms.solver.sparse.scaling import Scaled

SMALL_BLOCK = 10  # coordinates
MANY_ROWS = 100  # beyond which the check's own dense correction costs more than an exact sparse one
ADVANTAGE = 150  # by which a sparse factor must save on m³, since a dense one goes through BLAS
DEPTH = 400  # bits by which θ may fall beyond what a well-scaled problem needs
OVERSHOOT = Fraction(1, 10**15)  # how far past the gap asked for a thin interior is sought
FIRST_GUESS = 24  # bits of θ at which a point on the boundary is first guessed at
SIDES = ("x", "y")


class SparseSearch(Engine):
    @staticmethod
    def suits(program: ConicProgram) -> bool:
        """A cone that is not symmetric, or many equations over small blocks, whose factor stays sparse."""
        layout = Layout(program.cone)
        if not all(isinstance(factor, SymmetricCone) for factor in layout.factors):
            return True
        return (
            program.m > MANY_ROWS
            and all(isinstance(f, Orthant | Lorentz) or f.dim <= SMALL_BLOCK for f in layout.factors)
            and sum(map(len, program.a)) * 10 < program.m * program.cone.dim
            and Scaled(program, range(program.m)).normal.pattern.work * ADVANTAGE < program.m**3
        )

    def search(self) -> Iterator[Progress]:
        main, self._interior = self.path("optimum"), dict[str, Iterate]()
        paths = {side: self.path(side) for side in SIDES} | {"optimum": main}
        steps = {goal: iter(path) for goal, path in paths.items()}
        self._guess_at = dict.fromkeys(paths, float(FIRST_GUESS))
        self._tolerance = self._offer_at = Fraction(1, 2 * 10**self.digits)
        while paths and not self._settled():
            goal = max(paths, key=lambda goal: paths[goal].point.theta)
            try:
                point = next(steps[goal])
            except Breakdown as cause:
                self.reason = str(cause)
                return
            if goal == "optimum":
                self._optimise(main)
            elif self._seek(goal, paths[goal]):
                del paths[goal]
            yield self.progress(main.point)
            if self.evidence.x_ray or self.evidence.y_ray:
                paths = {goal: path for goal, path in paths.items() if goal == self._stated}
            self.reason = self._reason_to_stop(point, main.point)
            if self.reason and not self._settled():
                return
        self.reason = None

    @property
    def _stated(self) -> str:
        return "y" if self.program.stated_as_dual else "x"

    def _settled(self) -> bool:
        status = status_of(self.evidence, self.digits)
        return self.evidence.stated_feasible if status == "dual_infeasible" else status != "unknown"

    def _reason_to_stop(self, point: Iterate, main: Iterate) -> str | None:
        depth = -log2(point.theta)
        if self.gap(main) <= self._tolerance * OVERSHOOT and main.s[-1] < main.x[-1] and depth > 2 * DOUBLE:
            return "the iterates converge, but to no proved pair of points: one side may have no interior"
        if depth > DEPTH - log2(self._tolerance) + 3 * self.scaled.spread:
            return (
                "the iterates give neither a solution nor a proved ray: the value may be unattained,"
                " the infeasibility weak, or the duality gap positive"
            )
        return "the steps have become too short" if self.iterations > 300 + 6 * depth else None

    def _seek(self, side: str, path: Path) -> bool:
        """Whether this path is done, having shown its side to be strictly feasible, or infeasible."""
        point, other = path.point, SIDES[side == "x"]
        shifted, guessing = path.shifted(1), self._time_to_guess(side, point)
        tight = path.shifted(2)
        if tight.x[-1] > max(0, tight.s[-1]):
            if not (inside := self._inside(side, tight)) and not guessing:
                return False
            if self._offer(side, shifted) and inside:
                self._interior[side] = shifted
                return True
        elif tight.s[-1] > 0 and (guessing or self._inside(other, tight)):
            if side == "x":
                self.evidence.offer_y_ray(self.scaled.original_y(shifted.y), point.bits + CHECK_GUARD_BITS)
            else:
                self._offer_x(shifted.x, point.bits, tau=0)
        return (self.evidence.y_ray if side == "x" else self.evidence.x_ray) is not None

    def _optimise(self, path: Path) -> None:
        """Offer points once the gap is small enough, and now and then before, for a time limit to find."""
        point = path.point
        gap, guessing = self.gap(point), self._time_to_guess("optimum", point)
        path.depth = -log2(point.theta) + log2(gap / self._offer_at) + 8
        if gap <= self._offer_at or guessing:
            for side in SIDES:
                self._offer(side, self._blended(side, path))
            self._offer_at = min(self._offer_at, gap / 2**12) if gap <= self._offer_at else self._offer_at

    def _time_to_guess(self, goal: str, point: Iterate) -> bool:
        if due := -log2(point.theta) > self._guess_at[goal]:
            self._guess_at[goal] = -2.5 * log2(point.theta)
        return due

    def _blended(self, side: str, path: Path) -> Iterate:
        """With about the least share of the interior point that leaves a margin of θ."""
        point, shifted, tight = path.point, path.shifted(1), path.shifted(2)
        if side not in self._interior:
            return point
        interior, share = self._interior[side], point.theta
        while share < 1 and not self._inside(side, tight.plus(interior, share)):
            with working(point.bits):
                share = share * 8
        return shifted.plus(interior, share)

    def _inside(self, side: str, point: Iterate) -> bool:
        """Whether x, or s, is in its cone, whatever τ and κ are."""
        z = (point.x if side == "x" else point.s).copy()
        z[-1] = 1
        return self.scaled.cones.hold(z, point.bits, dual=side == "y")

    def _offer(self, side: str, point: Iterate) -> bool:
        """Whether the side has a bound now."""
        with working(point.bits):
            z = (point.x if side == "x" else point.y) / point.x[-1]
        if side == "x":
            self._offer_x(z, point.bits, tau=1)
            return self.evidence.upper is not None
        self.evidence.offer_y(self.scaled.original_y(z), point.bits + CHECK_GUARD_BITS)
        return self.evidence.lower is not None

    def _offer_x(self, x: Array, bits: int, *, tau: int) -> None:
        """A ray has τ = 0. With many equations x is made exactly feasible, which spares the check its correction."""
        evidence, b = self.evidence, self.b if tau else {}
        offer, before = evidence.offer_x if tau else evidence.offer_x_ray, (evidence.upper, evidence.x_ray)
        if self.scaled.m <= max(MANY_ROWS, 2 * self.basis.dense_order):
            offer(self.scaled.original_x(x), bits + CHECK_GUARD_BITS)
            return
        for refine in (False, True):
            near = Refinement(self.scaled, np.arange(len(x)) < self.scaled.n, bits).x(x, tau) if refine else x
            found = self.basis.completed_x(to_vector(self.scaled.original_x(near)), b)
            offer(to_sparse(found), bits + CHECK_GUARD_BITS)
            if before != (evidence.upper, evidence.x_ray):
                return
