"""The big-M start: Algorithm 8.19 on (8.3) and (8.4), for a problem with only a dual interior point."""

from __future__ import annotations

from typing import Any

from algorithms.arithmetic.rationals import to_mpf
from algorithms.methods.barrier.dual_long_step import DualLongStep
from algorithms.methods.barrier.start import dual_interior
from algorithms.methods.nt.path import State
from algorithms.problems import ConicProgram
from algorithms.problems.big_m import big_m
from algorithms.problems.feasible import Point
from algorithms.problems.interior import inner, unit
from algorithms.problems.outcome import outcome

ROOM = 1000


class BigM(DualLongStep):
    """M = 1000·tr S at the start, unless set. No safe M is known beforehand.

    The start is not centred, so the first passes are inner ones.
    """

    name = "barrier-big-m"
    title = "The big-M start (8.3) and (8.4), with Algorithm 8.19"
    parameters = ("eps", "theta", "M")
    radius_squared = None

    def started_program(self) -> ConicProgram:
        problem = self.problem
        y = problem.start.y if problem.start else dual_interior(problem)
        self.M = self.settings.get("M", ROOM * inner(problem.cone, problem.slack(y), unit(problem.cone)))
        return big_m(problem, y, self.M)

    def outcome(self, state: State) -> dict[str, Any]:
        """κ(M − tr S) tends to 0. If it is κ that does, X − κI solves (P); otherwise M binds."""
        (X, corner), (S, room), ar = state.point.x.parts, state.point.s.parts, self.ar
        kappa = corner.entries()[0]
        numbers = {"kappa": to_mpf(ar.rational(kappa), ar.bits), "M": to_mpf(self.M, ar.bits)}
        if kappa >= room.entries()[0]:
            return {"suggests": "a larger M, or else that no X is feasible"} | numbers
        point = Point(X - self.problem.cone.unit(ar) * kappa, state.point.y, S)
        return outcome(self.problem, point, embedded=False) | numbers
