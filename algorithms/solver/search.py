"""The search for points that the certificate accepts, on symmetric cones. Nothing here is trusted."""

from __future__ import annotations

import math
from collections.abc import Callable, Generator, Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import partial
from typing import Any

from algorithms.arithmetic.sliced import Precision, fractions, magnitude, reshaped
from algorithms.problems.program import Sparse
from algorithms.solver.evidence import Evidence
from algorithms.solver.result import status_of
from algorithms.solver.symmetric import path
from algorithms.solver.symmetric.endgame import NEAR, Endgame
from algorithms.solver.symmetric.points import has_room, inner_x, inner_y, polished
from algorithms.solver.symmetric.scaling import Scaled, contradiction, scaled
from algorithms.solver.symmetric.step import Station

FIRST_RAY = Fraction(1, 10**8)  # the unscaled μ at which rays are first offered to the certificate
FIRST_ENDGAME = Fraction(1, 10**5)  # the relative gap from which the endgame is tried
SETTLED = Fraction(1, 10**16)  # of κ, below which X and S show the size of the solution
OVERSHOOT = Fraction(1, 10**15)  # how far past the gap asked for a thin interior is sought
DEPTH = Fraction(1, 10**120)  # how far μ may fall beyond what a well-scaled problem needs
RESTARTS = 3
CHECK_GUARD_BITS = 64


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
        self.evidence, self.digits, self.resume = evidence, digits, resume
        self.tolerance = Fraction(1, 2 * 10**digits)
        self.iterations: int = resume["iterations"] if resume else 0
        self.restarts: int = resume["restarts"] if resume else 0
        self.reason: str | None = None

    def __iter__(self) -> Iterator[Progress]:
        yield from self._attempts()
        primal_infeasible, dual_infeasible = self.evidence.stated_infeasible
        if dual_infeasible and not primal_infeasible and not self.evidence.stated_feasible:
            yield from self._seek_primal_ray()

    @property
    def _settled(self) -> bool:
        return status_of(self.evidence, self.digits) != "unknown"

    def _attempts(self) -> Iterator[Progress]:
        first = scaled(self.evidence.program)
        if (ray := contradiction(first.original, list(first.basis))) is not None:
            self.evidence.offer_y_ray(ray, 2 * CHECK_GUARD_BITS)
            return
        problem: Scaled | None = first
        try:
            if state := self.resume:
                primal, dual = (Fraction(2) ** power for power in state["units"])
                problem = replace(first, primal=primal, dual=dual)
                stations = path.follow(problem.lifted, path.restored(state["point"]), state["guard"])
                problem = yield from self._attempt(problem, stations)
            while problem is not None:
                problem = yield from self._attempt(
                    problem, path.follow(problem.lifted, path.start(problem.lifted))
                )
        except path.LOST as cause:
            self.reason = str(cause)

    def _attempt(
        self, problem: Scaled, stations: Iterator[Station]
    ) -> Generator[Progress, None, Scaled | None]:
        """One run along the path. Returns the problem with a larger start, if that may help."""
        ray_mu, closing_gap, endgame_gap = FIRST_RAY, self.tolerance, FIRST_ENDGAME
        for steps, station in enumerate(stations):
            gap, mu, room = _relative_gap(problem, station), _unscaled_mu(station), has_room(station)
            progress = self._progress(problem, station, gap)
            yield progress
            reason = self._reason_to_stop(problem, station, gap, steps)
            closing = reason is not None or (gap <= closing_gap and station.point.kappa < 1)
            self._offer_points(problem, station, room, closing)
            if station.point.kappa > 1 and (mu <= ray_mu or reason is not None):
                self._offer_rays(problem, station)
                ray_mu = Fraction(2) ** (magnitude(mu) * 3 // 2 - 16)
            if all(room) and self.tolerance < gap <= endgame_gap and station.reach > NEAR:
                yield from self._endgame(problem, station, gap, progress)
                endgame_gap = gap * min(Fraction(1, 100), Fraction(2) ** (magnitude(gap) // 3))
            if self._settled:
                break
            if not all(room) and gap <= FIRST_ENDGAME and self._outgrown(station):
                self.restarts += 1
                return problem.enlarged(station)
            if reason is not None:
                self.reason = reason
                break
            closing_gap = gap / 10**3 if closing else closing_gap
        return None

    def _progress(self, problem: Scaled, station: Station, gap: Fraction) -> Progress:
        self.iterations += 1
        budget = station.frame.budget
        state = {
            "iterations": self.iterations,
            "restarts": self.restarts,
            "units": [magnitude(problem.primal), magnitude(problem.dual)],
            "guard": budget.guard,
        }
        point = partial(_point, problem, station)
        return Progress(
            self.iterations,
            budget.fine.bits,
            _digits(gap),
            point,
            lambda: state | {"point": path.written(station.point)},
        )

    def _endgame(
        self, problem: Scaled, station: Station, gap: Fraction, last: Progress
    ) -> Iterator[Progress]:
        share = Fraction(2) ** (magnitude(self.tolerance / gap) - 3)
        try:
            endgame = Endgame(station)
            for _ in endgame.steps(share):
                self.iterations += 1
                digits = min(self.digits, _digits(gap * endgame.error / station.mu))
                yield replace(last, iteration=self.iterations, bits=endgame.ar.bits, digits=digits)
            with path.strictly():
                X, y, ar = endgame.blended(share)
        except path.LOST:
            return
        self.evidence.offer_y(problem.original_y(y), ar.bits)
        self.evidence.offer_x(problem.original_x(X), ar.bits)

    def _reason_to_stop(self, problem: Scaled, station: Station, gap: Fraction, steps: int) -> str | None:
        mu = _unscaled_mu(station)
        if gap <= self.tolerance * OVERSHOOT and station.point.kappa <= SETTLED:
            return "the iterates converge, but to no proved pair of points: one side may have no interior"
        if mu * max(Fraction(1), problem.primal * problem.dual) <= self.tolerance * DEPTH:
            return (
                "the iterates give neither a solution nor a proved ray: the value may be unattained,"
                " the infeasibility weak, or the duality gap positive"
            )
        if steps > 60 - magnitude(mu):
            return "the steps have become too short"
        return None

    def _offer_points(
        self, problem: Scaled, station: Station, room: tuple[bool, bool], closing: bool
    ) -> None:
        """Until the end, one point for each side is enough."""
        evidence, ar = self.evidence, _ample(station)
        if not station.point.theta < 1:
            return
        if closing or (room[0] and evidence.upper is None):
            evidence.offer_x(_x(problem, station), ar.bits)
        if closing or (room[1] and evidence.lower is None):
            evidence.offer_y(problem.original_y(inner_y(station, ar)), ar.bits)

    def _offer_rays(self, problem: Scaled, station: Station) -> None:
        bits = _ample(station).bits
        self.evidence.offer_y_ray(problem.original_y(station.point.y), bits)
        self.evidence.offer_x_ray(problem.original_x(station.X), bits)

    def _outgrown(self, station: Station) -> bool:
        """Whether the start may be too small. An unbounded optimal set outgrows any, but leaves τ large."""
        tau = station.point.theta / station.mu
        allowed = self.restarts == 0 or (self.restarts < RESTARTS and tau < Fraction(1, 1000))
        return allowed and station.point.kappa <= SETTLED

    def _seek_primal_ray(self) -> Iterator[Progress]:
        """Both sides may be infeasible, and the primal's status comes first. So drop its objective."""
        program = self.evidence.program
        zero = (Fraction(0),) * program.m
        found = Evidence(replace(program, b=zero) if program.stated_as_dual else replace(program, c={}))
        for progress in Search(found, digits=1):
            if found.stated_feasible:
                return
            yield Progress(self.iterations + progress.iteration, progress.bits, 0)
        if program.stated_as_dual:  # a ray against one side does not involve that side's objective
            self.evidence.x_ray = found.x_ray
        else:
            self.evidence.y_ray = found.y_ray


def _ample(station: Station) -> Precision:
    """Enough to resolve the least eigenvalues."""
    budget = station.frame.budget
    return Precision(2 * budget.loss + max(budget.guard, CHECK_GUARD_BITS))


def _x(problem: Scaled, station: Station) -> Sparse:
    ar = _ample(station)
    X = inner_x(station, ar)
    return problem.original_x(polished(station.frame, X, ar) if station.frame.budget.guard else X)


def _point(problem: Scaled, station: Station) -> tuple[Sparse, Sparse] | None:
    if not station.point.theta < 1:
        return None
    return _x(problem, station), problem.original_y(inner_y(station, _ample(station)))


def _unscaled_mu(station: Station) -> Fraction:
    """μ before the division by τ. It falls to 0 whatever the status is."""
    return station.point.theta**2 / station.mu


def _relative_gap(problem: Scaled, station: Station) -> Fraction:
    """About ⟨x,s⟩/max(1, |objective|), in the original's units."""
    program, ar, unit = problem.lifted, station.frame.budget.fine, problem.primal * problem.dual
    [value] = fractions(reshaped(program.right_side(ar) @ station.point.y.mT, 1), unit)
    return unit * program.rank * station.mu / max(Fraction(1), abs(problem.original.stated_value(value)))


def _digits(gap: Fraction) -> float:
    return max(0, -magnitude(gap) * math.log10(2))
