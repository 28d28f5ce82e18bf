"""The order in which reductions and engines are tried. Nothing here is trusted.

The stated side is reduced first, until it has an interior point. The other side can then be reduced without
changing the value, and an engine meets a program with an interior on both sides.
"""

from __future__ import annotations

from collections.abc import Generator, Iterator, Mapping, Sequence
from fractions import Fraction
from typing import Any

from algorithms.cones import Orthant
from algorithms.problems.program import ConicProgram
from algorithms.solver.approximate import estimate
from algorithms.solver.directions import evident_direction
from algorithms.solver.documents import step_documents
from algorithms.solver.engines import Run, Runs
from algorithms.solver.proof import Chain, Estimate, Interior, bits_for, proved_by, sides
from algorithms.solver.reductions import OPPOSITE, Face, Side
from algorithms.solver.reductions.layout import Layout
from algorithms.solver.search import Progress
from algorithms.solver.slater import examine, reduce_along
from algorithms.solver.tidy import lowered, offer_blended, tidied

PATIENCE = 80  # steps in float64 for which a side may lack a feasible point before its interior is questioned
PRECISE_STEP = 6  # what a step beyond float64 counts for

_NO_INTERIOR = "no interior point was found for the {}, and no rational face that holds it"


class Plan:
    """Iterating does the work, which fills `chains`. If that falls short, `reason` says why."""

    def __init__(
        self, program: ConicProgram, digits: int, chains: Sequence[Chain], states: Mapping[str, Any]
    ) -> None:
        self.program, self.digits, self.runs = program, digits, Runs(states)
        self.chains, self._saved = list(chains), list(chains)
        self.own, self.other = sides(program)
        self.reason: str | None = None
        self.estimate: Estimate | None = None

    def __iter__(self) -> Iterator[Progress]:
        if self.settled:
            return
        stated = yield from self._evidently_reduced(self._kept(tidied(self.program)), self.own)
        first = yield from self._evidently_reduced(stated, self.other)
        run = yield from self._first_run(first)
        if self.settled:
            return
        last, stable = first, True
        if not self._has_interior(first, self.own):
            reduced, stable = yield from self.reduced(stated, self.own)
            last, stated = first if reduced is stated else reduced, reduced
        if self.settled:
            return
        last, dual_stable = yield from self.reduced(last, self.other)
        run = yield from self._last_run(last, run if last is first else None, stable)
        if self.settled:
            return
        proved = proved_by(self.chains)
        if not last.keeps_value:
            last = stated
            yield from self._last_run(last, None, stable)
        elif stable and dual_stable and run and proved.status(self.digits) == "unknown":
            self.estimate = yield from estimate(last, run, self.runs, proved)
        for side, name in ((self.other, "dual"), (self.own, "problem")):
            if not self._has_interior(last, side):
                self.reason = "; ".join(filter(None, [_NO_INTERIOR.format(name), self.reason]))

    @property
    def settled(self) -> bool:
        """A ray against the dual is not enough, as the problem may also be infeasible or have a value."""
        proved = proved_by(self.chains)
        return proved.unbounded or proved.status(self.digits) in ("primal_infeasible", "optimal")

    def _kept(self, chain: Chain) -> Chain:
        """The same chain from a checkpoint, with its evidence, if there is one."""
        for saved in [] if _has_ray(chain) else self._saved:
            if saved.program == chain.program and step_documents(saved) == step_documents(chain):
                return saved
        self.chains.append(chain)
        return chain

    def _first_run(self, chain: Chain) -> Generator[Progress, None, Run | None]:
        """Most programs need no more. It pauses if a side stays without a feasible point."""
        run, waited = None, 0
        if not _has_ray(chain):
            for progress in (run := self.runs.start(chain.evidence, self.digits)):
                yield progress
                waited += PRECISE_STEP if progress.bits > 53 else 1
                if (
                    waited > PATIENCE
                    and not (chain.bound("x") and chain.bound("y"))
                    and not _is_linear(chain)
                ):
                    break
        if chain.relaxed:
            self._has_interior(chain, self.own)
        return run

    def _last_run(self, chain: Chain, run: Run | None, stable: bool) -> Generator[Progress, None, Run | None]:
        """To the engine's end. If it leaves no proof, its last point is moved towards the interior."""
        if not _has_ray(chain):
            run = run or self.runs.start(chain.evidence, self.digits)
            yield from run
            self.reason = run.engine.reason
        if chain.relaxed and stable and not self._has_interior(chain, self.own):
            yield from examine(chain, self.own, self.runs)
        if not (self.settled or _has_ray(chain)) and run and run.last and (point := run.last.point()):
            offer_blended(chain, "x", point[0], self.digits)
            offer_blended(chain, "y", point[1], self.digits)
        return run

    def _has_interior(self, chain: Chain, side: Side) -> bool:
        """Whether the best point of this side is proved interior."""
        if (bound := chain.bound(side)) is None or (side == self.own and chain.interior):
            return side == self.own and chain.interior is not None
        bits = bits_for(bound.point)
        interior = Interior(bound.point, Fraction(1, 2**bits))
        if side == self.other:
            return interior.holds(chain.program, side, bits)
        chain.offer_interior(interior, bits)
        return chain.interior is not None

    def _evidently_reduced(self, chain: Chain, side: Side) -> Generator[Progress, None, Chain]:
        """By the cheap rules alone. A linear program needs no interior."""
        while not _is_linear(chain) and not self._is_infeasible(chain, side):
            direction = evident_direction(chain.program, side)
            finding = reduce_along(chain, side, direction) if direction else None
            if finding is None or finding.face is None:
                break
            chain = yield from self._through(chain, finding.face)
        return chain

    def reduced(self, chain: Chain, side: Side) -> Generator[Progress, None, tuple[Chain, bool]]:
        """As far as directions are found, and whether the side is then `stable`."""
        hint, hinted = None, 0
        while True:
            chain = yield from self._evidently_reduced(chain, side)
            if self._is_infeasible(chain, side) or self._has_interior(chain, side):
                return chain, True
            if hint is not None:
                hint = hint._replace(direction=lowered(chain.steps[hinted:], OPPOSITE[side], hint.direction))
            finding = yield from examine(chain, side, self.runs, hint)
            hint, hinted = finding.hint, len(chain.steps)
            if finding.face is None:
                return chain, finding.stable
            chain = yield from self._through(chain, finding.face)

    def _through(self, chain: Chain, face: Face) -> Generator[Progress, None, Chain]:
        chain = self._kept(tidied(chain.then(face)))
        yield from self.runs.pause()
        return chain

    def _is_infeasible(self, chain: Chain, side: Side) -> bool:
        return chain.ray(self.other) is not None or (side == self.other and chain.ray(self.own) is not None)


def _has_ray(chain: Chain) -> bool:
    return chain.ray("x") is not None or chain.ray("y") is not None


def _is_linear(chain: Chain) -> bool:
    return all(isinstance(factor, Orthant) for factor in Layout(chain.program.cone).factors)
