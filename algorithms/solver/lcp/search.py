"""The search for a solution of an LCP. It reads neither κ nor ρp and ρd, and nothing here is trusted.

An iterate less θe is feasible but for the factor 1 − θ. It is in the cone if there is an interior and the start
exceeds the solution, so a start that is outgrown gives way to a much larger one.
"""

from __future__ import annotations

import math
import time
from collections.abc import Generator, Iterator, Sequence
from fractions import Fraction
from typing import Any

import numpy as np

from algorithms.errors import Breakdown
from algorithms.formats.json_format import to_document
from algorithms.problems.complementarity import HLCP, Pair
from algorithms.solver.checkpoint import Checkpoint
from algorithms.solver.documents import Document
from algorithms.solver.driver import Options, drive
from algorithms.solver.evidence import SIMPLE_DENOMINATOR
from algorithms.solver.lcp.path import ComplementarityPath
from algorithms.solver.lcp.proof import Findings, constraints_of, read_findings
from algorithms.solver.plan import Plan
from algorithms.solver.result import Result, result_of
from algorithms.solver.search import Progress
from algorithms.solver.solution import Solution, arithmetic_for, matrices
from algorithms.solver.sparse.basis import Basis, to_sparse, to_vector
from algorithms.solver.sparse.path import Iterate
from algorithms.solver.sparse.precision import exact, largest, log2, working

FIRST_MARGIN, LAST_MARGIN = 8, 2048  # powers of two
FAR_BELOW = 0.25  # the share of the start that a solution should not exceed
OVERSHOOT = 100  # bits past the gap asked for, in which a thin interior is sought
PATIENCE = 30  # steps in which θ must halve
MEMORY = 16  # bits of θ over which a coordinate shows whether it vanishes


def solve_lcp(problem: HLCP, options: Options) -> Result:
    """`optimal` with an exactly feasible pair whose gap, in `upper`, is at most 10^−digits."""
    started, digits = time.perf_counter(), options.digits
    checkpoint = Checkpoint(options.checkpoint, to_document(problem)) if options.checkpoint else None

    def restore(document: Document) -> ComplementaritySearch:
        return ComplementaritySearch(read_findings(problem, document), digits, document["search"])

    search = (checkpoint and checkpoint.read(restore)) or ComplementaritySearch(Findings(problem), digits)
    findings = search.findings

    def save(now: bool = False) -> None:
        if checkpoint is not None:
            checkpoint.write(lambda: findings.document() | {"search": search.state()}, now=now)

    reason = drive(search, options, started, save) or search.reason
    save(now=True)
    status, seconds = findings.status(digits), time.perf_counter() - started
    infeasible = status == "primal_infeasible" and result_of(
        constraints_of(problem), findings.chains, digits, 0, None
    )

    def solution() -> Solution:
        if infeasible or findings.pair is None:
            return Solution(digits, y=infeasible.y if infeasible else None)
        pair, shown = findings.pair, 2 * digits
        X, S = (matrices(problem.cone, arithmetic_for(shown), dict(enumerate(z))) for z in (pair.x, pair.s))
        return Solution(shown, X=X, S=S)

    reason = infeasible.reason if infeasible else None if status == "optimal" else reason
    return Result(
        status,
        digits,
        None,
        None,
        findings.upper,
        None,
        seconds,
        reason,
        lambda: findings.certificate(digits),
        solution,
    )


class ComplementaritySearch:
    """Iterating runs the search, which fills `findings`. If it falls short, `reason` says why."""

    def __init__(self, findings: Findings, digits: int, resume: Any = None) -> None:
        self.findings, self.problem, self.digits, self.iterations = findings, findings.problem, digits, 0
        self.reason = "no start was large enough: there may be no solution, or the problem is not P*(κ)"
        self._rows = [
            to_vector(dict(enumerate((*Q, *R)))) for Q, R in zip(self.problem.Q, self.problem.R, strict=True)
        ]
        self._begin(int(resume["margin"]) if resume else FIRST_MARGIN)
        if resume:
            self.path.point = Iterate.resumed(resume["point"])

    def _begin(self, margin: int) -> None:
        self.margin, self.path = margin, ComplementarityPath(self.problem, margin)

    def state(self) -> Document:
        return {"margin": self.margin, "point": self.path.point.state()}

    @property
    def _settled(self) -> bool:
        return self.findings.status(self.digits) != "unknown"

    def __iter__(self) -> Iterator[Progress]:
        examined = False
        while not self._settled:
            again = yield from self._attempt()
            if not (examined or self._settled or self.findings.pair):
                examined, plan = True, Plan(constraints_of(self.problem), self.digits, [], {})
                self.findings.chains = plan.chains
                yield from plan
            if not again or self.margin >= LAST_MARGIN:
                return
            self._begin(2 * self.margin)

    def _attempt(self) -> Generator[Progress, None, bool]:
        """One run along the path. Returns whether a larger start may help."""
        path, tolerance = self.path, Fraction(1, 10**self.digits)
        goal = log2(path.unit_gap / tolerance) + 1
        offer_at, history = min(goal, 4 * self.margin), [path.point]
        path.depth = goal + 4
        try:
            for point in path:
                self.iterations += 1
                depth = -log2(point.theta)
                with working(point.bits):
                    size = max(largest(point.x), largest(point.s))
                if depth >= offer_at:
                    earlier = [p for p in history if -log2(p.theta) <= depth - MEMORY]
                    self._offer(point, earlier[-1] if earlier else history[0])
                    offer_at = min(2.5 * depth, max(goal, depth + 20))
                    path.depth = max(goal, offer_at) + 4
                history = [*history[-PATIENCE:], point]
                yield Progress(
                    self.iterations, point.bits, max(0, self.digits + (depth - goal) * math.log10(2))
                )
                outgrown = log2(size / len(point.x)) > self.margin / 2
                if self._settled or outgrown or (depth > goal and size > FAR_BELOW):
                    return True
                if depth > max(goal, 0) + OVERSHOOT + 2 * self.margin:
                    self.reason = "the iterates reach no exactly feasible pair: there may be no interior"
                    return False
                if len(history) > PATIENCE and point.theta * 2 > history[-PATIENCE].theta:
                    return True
        except Breakdown as cause:
            self.reason = f"{cause}: the problem may not be P*(κ)"
        return len(history) > 1

    def _offer(self, point: Iterate, earlier: Iterate) -> None:
        """The limit, with the coordinates that fall like a power of θ set to 0; and the shifted iterate."""
        path = self.path
        with working(max(point.bits, earlier.bits)):
            now, then = (np.abs(np.concatenate([p.x, p.s])) for p in (point, earlier))
            lasting = now > then * (point.theta / earlier.theta) ** 0.25
        near = path.original(point, Fraction(1))
        simple = [value.limit_denominator(SIMPLE_DENOMINATOR) for value in near]
        for z in (simple, self._projected(near, np.flatnonzero(lasting).tolist())):
            self.findings.offer(_pair(z))
        tight = path.shifted(2)
        if self._settled or not path.cones.hold(tight.x, point.bits, dual=False):
            return
        if path.cones.hold(tight.s, point.bits, dual=True):
            shifted = path.original(path.shifted(1), 1 - exact(point.theta))
            self.findings.offer(_pair(self._projected(shifted, range(len(near)))))

    def _projected(self, z: Sequence[Fraction], support: Sequence[int]) -> list[Fraction]:
        """A point near z that vanishes off the support, and satisfies the equations if any such does."""
        basis = Basis([{k: row[k] for k in support if row[k]} for row in self._rows])
        x = basis.completed_x(
            to_vector({k: z[k] for k in support}), to_vector(dict(enumerate(self.problem.q)))
        )
        found = to_sparse(x)
        return [found.get(k, Fraction(0)) for k in range(len(z))]


def _pair(z: Sequence[Fraction]) -> Pair:
    return Pair(tuple(z[: len(z) // 2]), tuple(z[len(z) // 2 :]))
