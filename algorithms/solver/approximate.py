"""The status `approximate`: bounded iterates whose value stays put when precision and digits are doubled.

That alone can be fooled. Where several faces lie within each other, iterates can rest at a false value
through hundreds of digits. So the plan asks for an estimate only when both sides are `stable`.
"""

from __future__ import annotations

import math
from collections.abc import Generator
from dataclasses import dataclass
from fractions import Fraction

from algorithms.problems.program import Sparse, combination
from algorithms.solver.engines import Run, Runs
from algorithms.solver.evidence import Evidence
from algorithms.solver.proof import Chain, Estimate, Proved
from algorithms.solver.reductions.blocks import is_inside
from algorithms.solver.reductions.layout import centre, dot
from algorithms.solver.reductions.rows import adjoint, right_side
from algorithms.solver.search import Progress

GROWTH = 4  # beyond which the second run's iterates count as unbounded


@dataclass(frozen=True)
class _End:
    """Where a run ended."""

    x: Sparse
    y: Sparse
    value: Fraction
    bits: int

    @property
    def size(self) -> Fraction:
        return max([Fraction(1), *map(abs, self.x.values()), *map(abs, self.y.values())])


def estimate(
    chain: Chain, first: Run, runs: Runs, proved: Proved
) -> Generator[Progress, None, Estimate | None]:
    """From a finished run on the chain's program, and a new one."""
    if (before := _end(first)) is None:
        return None
    # An engine takes the precision that its digits need, so these digits double the precision as well.
    digits = 2 * max(first.digits, math.ceil(before.bits * math.log10(2)))
    second = runs.start(Evidence(chain.program), digits)
    yield from second
    after = _end(second)
    if after is None or after.bits < 2 * before.bits or after.size > GROWTH * before.size:
        return None
    slack = _tolerance(after.value, digits)
    moved = abs(after.value - before.value) > _tolerance(after.value, first.digits)
    below = proved.lower is not None and after.value < proved.lower - slack
    above = proved.upper is not None and after.value > proved.upper + slack
    return None if moved or below or above else Estimate(chain, after.value, after.x, after.y)


def _tolerance(value: Fraction, digits: int) -> Fraction:
    return max(Fraction(1), abs(value)) / (2 * 10**digits)


def _end(run: Run) -> _End | None:
    """The last iterate, if it is feasible and closes the gap to the run's digits."""
    if run.last is None or (point := run.last.point()) is None:
        return None
    (x, y), program = point, run.evidence.program
    primal, dual = dot(program.cone, program.c, x), right_side(program, y)
    end = _End(x, y, program.stated_value(dual if program.stated_as_dual else primal), run.last.bits)
    tolerance = _tolerance(end.value, run.digits)
    residuals = [abs(value - b) for value, b in zip(program.apply(x), program.b, strict=True)]
    s = combination([1, -1], [program.c, adjoint(program, y)])
    nearly_inside = all(
        is_inside(cone, combination([1, tolerance / end.size], [u, centre(cone)]))
        for cone, u in ((program.cone, x), (program.cone.dual(), s))
    )
    return end if nearly_inside and max(abs(primal - dual), max(residuals) * end.size) <= tolerance else None
