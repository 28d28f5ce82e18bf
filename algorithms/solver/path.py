"""Follow the central path of the embedding: in float64 while that works, then at rising precision."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from algorithms.arithmetic import Flint, Float64
from algorithms.errors import Breakdown, Imprecise
from algorithms.problems import ConicProgram
from algorithms.problems.embedding import Embedding
from algorithms.problems.feasible import Point
from algorithms.solver.step import advance, duality_measure, in_arithmetic

LIMB = 64
MAX_GUARD_BITS = 4096


@dataclass(frozen=True)
class Iterate:
    """A point of the embedding, split into (x,y,s) and its scalars. θ = μ up to rounding."""

    point: Point
    tau: Fraction
    theta: Fraction
    rho: Fraction
    mu: Fraction


def magnitude(x: Fraction) -> int:
    """log₂|x|, to within 1."""
    return x.numerator.bit_length() - x.denominator.bit_length()


def follow(program: ConicProgram) -> Iterator[Iterate]:
    """Iterates without end, or until Breakdown. The aᵢ must be independent.

    The Schur complement has a condition of up to 1/μ², so that many bits are used, and guard bits.
    A step that fails doubles the guard, and the path resumes from an earlier iterate.
    """
    space = Embedding(program, Float64())
    points, guard = deque([space.start], maxlen=8), 0
    while True:
        point = points[-1]
        if guard:
            bits = guard + LIMB * (1 - 2 * magnitude(_iterate(space, point).mu) // LIMB)
            if bits > space.ar.bits:
                space = Embedding(program, Flint(bits))
            point = Point(*(in_arithmetic(part, space.ar) for part in (point.x, point.y, point.s)))
        try:
            with np.errstate(all="raise", under="ignore"):
                point = advance(space, point)
                iterate = _iterate(space, point)
        except (ArithmeticError, Breakdown, Imprecise, np.linalg.LinAlgError) as cause:
            guard = max(LIMB, 2 * guard)
            if guard > MAX_GUARD_BITS:
                raise Breakdown(f"the path was lost at {space.ar.bits} bits: {cause}") from cause
            if len(points) > 1:
                points.pop()
            continue
        points.append(point)
        yield iterate


def _iterate(space: Embedding, point: Point) -> Iterate:
    inner, tau, rho = Embedding.split(point)
    theta = point.x.parts[1].entries()[1]
    return Iterate(inner, *map(point.y.ar.rational, (tau, theta, rho, duality_measure(space.cone, point))))
