"""The points behind an answer, carried back to the user's program. No bound rests on them."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import Any

from algorithms.arithmetic import Flint
from algorithms.arithmetic.rationals import to_mpf
from algorithms.cones import Blocks, Cone, Element
from algorithms.problems.linear_map import dense
from algorithms.problems.program import ConicProgram, Sparse, combination
from algorithms.solver.proof import EXTRA_DIGITS, Chain, Estimate, Status, sides
from algorithms.solver.reductions import Side
from algorithms.solver.reductions.layout import dot
from algorithms.solver.reductions.rows import right_side
from algorithms.solver.tidy import lifted, projected


@dataclass(frozen=True)
class Solution:
    """In mpmath matrices and numbers, which are good to `digits`."""

    digits: int
    X: Any = None
    y: Any = None
    S: Any = None
    variables: dict[str, Any] = field(default_factory=dict)


def conic_solution(
    program: ConicProgram, chains: Sequence[Chain], estimate: Estimate | None, status: Status, digits: int
) -> Solution:
    points: dict[Side, Sparse | None] = {"x": None, "y": None}
    if ray := status.endswith("infeasible"):
        side = sides(program)[status == "primal_infeasible"]
        rays = (_ray(chain, side, digits) for chain in chains)
        points[side] = next(filter(None, rays), None)
    elif estimate is not None:
        points = {"x": lifted(estimate.chain, "x", estimate.x), "y": lifted(estimate.chain, "y", estimate.y)}
    else:
        points = {side: _best_point(chains, side, digits) for side in points}
    x, y = points["x"], points["y"]
    # Where a value is not attained the points are huge, and their small parts need that many more digits.
    size = max((math.floor(abs(value)) for point in (x, y) if point for value in point.values()), default=0)
    digits += EXTRA_DIGITS + 2 * math.floor(size.bit_length() * math.log10(2) / 6) * 6
    ar = arithmetic_for(digits)
    named = program.variables(x, y)
    if ray and named:
        origin = program.variables({}, {})
        named = {name: value - origin[name] for name, value in named.items()}
    found = Solution(digits, variables={name: to_mpf(value, ar.bits) for name, value in named.items()})
    if x is not None:
        found = replace(found, X=matrices(program.cone, ar, x))
    if y is not None and program.m:
        values = [y.get(i, Fraction(0)) for i in range(program.m)]
        slack = (replace(program, c={}) if ray else program).slack(values)
        found = replace(found, y=ar.column(values).to_mpmath(), S=matrices(program.cone, ar, slack))
    return found


def _best_point(chains: Sequence[Chain], side: Side, digits: int) -> Sparse | None:
    found = [(chain, bound) for chain in chains if (bound := chain.bound(side))]
    found.sort(key=lambda pair: pair[0].program.sign * pair[0].program.stated_value(pair[1].value))
    for chain, bound in found if side == "x" else reversed(found):
        if (point := lifted(chain, side, _moved_inside(chain, side, bound.point, digits))) is not None:
            return point
    return None


def _ray(chain: Chain, side: Side, digits: int) -> Sparse | None:
    if (ray := chain.ray(side)) is None:
        return None
    homogeneous = replace(chain.program, b=(Fraction(0),) * chain.program.m)
    return lifted(chain, side, projected(homogeneous, side, ray, digits + EXTRA_DIGITS), ray=True)


def _moved_inside(chain: Chain, side: Side, point: Sparse, digits: int) -> Sparse:
    """Only an interior point lifts through a face of the other side."""
    program = chain.program
    point = projected(program, side, point, (2 if chain.relaxed else 1) * (digits + EXTRA_DIGITS))
    if chain.interior is None or side != sides(program)[0] or not chain.relaxed:
        return point
    way = combination([1, -1], [projected(program, side, chain.interior.point, digits), point])
    loss = abs(dot(program.cone, program.c, way) if side == "x" else right_side(program, way))
    share = Fraction(1, 10 ** (digits + EXTRA_DIGITS) << math.ceil(loss).bit_length())
    return combination([1, share], [point, way])


def arithmetic_for(digits: int) -> Flint:
    return Flint(math.ceil(2 * digits * math.log2(10)))


def matrices(cone: Cone, ar: Flint, x: Sparse) -> Any:
    """An mpmath matrix, or on a product of cones a tuple with one for each block."""

    def converted(element: Element) -> Any:
        return tuple(map(converted, element.parts)) if isinstance(element, Blocks) else element.to_mpmath()

    return converted(dense(cone, ar, x))
