"""The search for points that the certificate accepts. Nothing here is trusted."""

from __future__ import annotations

import math
from collections.abc import Callable, Generator, Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any

from algorithms.errors import Breakdown
from algorithms.problems.program import Sparse
from algorithms.solver.evidence import Evidence
from algorithms.solver.path import Iterate, follow, magnitude
from algorithms.solver.presolve import Scaled, contradiction, scaled
from algorithms.solver.result import status_of

FIRST_CHECK = Fraction(1, 10**8)  # the μ at which points are first offered to the certificate
SETTLED = Fraction(1, 10**16)  # of ρ/τ, below which x/τ and s/τ show the size of the solution
OVERSHOOT = Fraction(1, 10**15)  # how far past the gap asked for a thin interior is sought
DEPTH = Fraction(1, 10**120)  # how far μ may fall beyond what a well-scaled problem needs
RESTARTS = 3
CHECK_GUARD_BITS = 128


@dataclass(frozen=True)
class Progress:
    """One step of the search."""

    iteration: int
    bits: int
    digits: float
    """How many digits the gap suggests. This is an estimate, not a bound."""
    point: Callable[[], tuple[Sparse, Sparse] | None] = lambda: None
    """The present approximate x and y, as their non-zero coordinates."""
    state: Callable[[], Any] = lambda: None
    """A value for JSON, from which `resume` goes on."""


class Search:
    """Iterating runs the search, which fills `evidence`. If it falls short, `reason` says why."""

    def __init__(self, evidence: Evidence, digits: int, resume: Any = None) -> None:
        self.evidence, self.digits = evidence, digits
        self.tolerance = Fraction(1, 2 * 10**digits)
        self.iterations = 0
        self.reason: str | None = None

    def __iter__(self) -> Iterator[Progress]:
        yield from self._attempts()
        primal_infeasible, dual_infeasible = self.evidence.stated_infeasible
        if dual_infeasible and not primal_infeasible and self.evidence.stated_bounds[1] is None:
            yield from self._seek_primal_ray()

    def _attempts(self) -> Iterator[Progress]:
        program = self.evidence.program
        basis = program.independent_rows()
        if (ray := contradiction(program, basis)) is not None:
            self.evidence.offer_y_ray(ray, CHECK_GUARD_BITS)
            return
        problem: Scaled | None = scaled(program, basis)
        restarts = 0
        try:
            while problem is not None:
                problem = yield from self._attempt(problem, restarts)
                restarts += 1
        except Breakdown as cause:
            self.reason = str(cause)

    def _attempt(self, problem: Scaled, restarts: int) -> Generator[Progress, None, Scaled | None]:
        """One run along the path. Returns the problem with a larger start, if that may help."""
        check_mu, check_gap = FIRST_CHECK, self.tolerance
        for steps, iterate in enumerate(follow(problem.program)):
            self.iterations += 1
            gap = _relative_gap(problem, iterate)
            yield Progress(self.iterations, iterate.point.y.ar.bits, max(0, -magnitude(gap) * math.log10(2)))
            reason = self._reason_to_stop(problem, iterate, gap, steps)
            closing = reason is not None or (gap <= check_gap and iterate.mu <= FIRST_CHECK)
            if not closing and iterate.mu > check_mu:
                continue
            self._offer(problem, iterate, closing)
            if status_of(self.evidence, self.digits) != "unknown":
                break
            if self._outgrown(iterate, restarts):
                return problem.enlarged(iterate)
            if reason is not None:
                self.reason = reason
                break
            check_mu = Fraction(2) ** (magnitude(iterate.mu) * 3 // 2 - 16)
            check_gap = min(check_gap, gap / 10**5) if closing else check_gap
        return None

    def _reason_to_stop(self, problem: Scaled, iterate: Iterate, gap: Fraction, steps: int) -> str | None:
        if gap <= self.tolerance * OVERSHOOT and iterate.rho <= iterate.tau * SETTLED:
            return "the iterates converge, but to no proved pair of points: one side may have no interior"
        if iterate.mu * max(Fraction(1), problem.primal * problem.dual) <= self.tolerance * DEPTH:
            return (
                "the iterates give neither a solution nor a proved ray: the value may be unattained,"
                " the infeasibility weak, or the duality gap positive"
            )
        if steps > 60 - magnitude(iterate.mu):
            return "the steps have become too short"
        return None

    def _offer(self, problem: Scaled, iterate: Iterate, closing: bool) -> None:
        """Hand over the points of `presolve.MARGIN`. Until the end, one for each side is enough."""
        evidence, point, ar = self.evidence, iterate.point, iterate.point.y.ar
        bits = ar.bits + CHECK_GUARD_BITS
        if iterate.rho > iterate.tau:
            evidence.offer_y_ray(problem.original_y(point.y), bits)
            evidence.offer_x_ray(problem.original_x(point.x), bits)
        if (weight := iterate.tau - iterate.theta) > 0:
            if closing or evidence.upper is None:
                x = point.x - evidence.program.cone.unit(ar) * iterate.theta
                evidence.offer_x(problem.original_x(x / weight), bits)
            if closing or evidence.lower is None:
                evidence.offer_y(problem.original_y(point.y / weight), bits)

    def _outgrown(self, iterate: Iterate, restarts: int) -> bool:
        """Whether the start may be too small. An unbounded optimal set outgrows any, but leaves τ large."""
        one_side_lacking = None in self.evidence.stated_bounds
        allowed = restarts == 0 or (restarts < RESTARTS and iterate.tau < Fraction(1, 1000))
        return one_side_lacking and allowed and iterate.rho <= iterate.tau * SETTLED

    def _seek_primal_ray(self) -> Iterator[Progress]:
        """Both sides may be infeasible, and the primal's status comes first. So drop its objective."""
        program = self.evidence.program
        zero = (Fraction(0),) * program.m
        found = Evidence(replace(program, b=zero) if program.stated_as_dual else replace(program, c={}))
        for progress in Search(found, digits=1):
            if found.stated_bounds[1] is not None:
                return
            yield replace(progress, iteration=self.iterations + progress.iteration, digits=0)
        if program.stated_as_dual:  # a ray against one side does not involve that side's objective
            self.evidence.x_ray = found.x_ray
        else:
            self.evidence.y_ray = found.y_ray


def _relative_gap(problem: Scaled, iterate: Iterate) -> Fraction:
    """About ⟨x,s⟩/max(1, |bᵀy|) at the point (x,y,s)/τ, in the original's units."""
    program, y, unit = problem.program, iterate.point.y, problem.primal * problem.dual
    objective = unit * y.ar.rational(y.ar.column(program.b).inner(y)) / iterate.tau
    return unit * program.cone.rank * iterate.mu / iterate.tau**2 / max(1, abs(objective))
