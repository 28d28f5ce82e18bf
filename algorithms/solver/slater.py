"""Whether a side has an interior point, or else a direction that reduces it. Nothing here is trusted.

Both questions are about the kernel of a map H on K × ℝ₊, and about the range of its adjoint:

    side x:  H(x,τ) = 𝒜x − τb.           The kernel has the interior points, and the range the directions.
    side y:  H(z,κ) = (𝒜z, ⟨c,z⟩ + κ).   The kernel has the directions, and the range the interior points.

An engine solves max t with H(u + te) = 0, ⟨e,u⟩ = 1 and u ∈ K × ℝ₊, which has an interior on both sides. If
t > 0 the kernel meets the interior, and if t < 0 the range does. If t = 0 both lie on the boundary.
"""

from __future__ import annotations

from collections.abc import Generator
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import NamedTuple

from algorithms.cones import Cone, Free, Orthant, SymmetricCone, product_of
from algorithms.problems.program import ConicProgram, Sparse, combination
from algorithms.solver.directions import candidate_spans, directions_within, face_along, power_of_two
from algorithms.solver.engines import Runs
from algorithms.solver.proof import Chain, Interior, bits_for, sides
from algorithms.solver.reductions import OPPOSITE, Face, Side
from algorithms.solver.reductions.blocks import is_inside
from algorithms.solver.reductions.faces import exposing
from algorithms.solver.reductions.layout import Layout, centre, dot
from algorithms.solver.reductions.step import ONE, ZERO
from algorithms.solver.search import Progress
from algorithms.solver.tidy import lifted, offer, projected, tidied

RUNGS = ((7, 10**9), (20, 10**9), (60, 1500), (150, 200), (400, 80))
"""The digits to try, each with the largest m + ν on which that takes bounded time."""


class Hint(NamedTuple):
    """An approximate direction. What is left of it on its face is often near the next direction."""

    direction: Sparse
    digits: int


@dataclass(frozen=True)
class Finding:
    face: Face | None = None
    hint: Hint | None = None
    stable: bool = False
    """There is an interior point, or the iterates show that a single face, maybe irrational, would give one."""


def reduce_along(chain: Chain, side: Side, direction: Sparse) -> Finding | None:
    """A direction that is a ray leaves nothing to reduce: it proves the side infeasible."""
    if (face := face_along(chain.program, side, direction)) is None:
        return None
    if face.is_ray:
        offer(chain, OPPOSITE[side], direction, ray=True)
    return Finding(face if chain.ray(OPPOSITE[side]) is None else None)


def examine(
    chain: Chain, side: Side, runs: Runs, hint: Hint | None = None
) -> Generator[Progress, None, Finding]:
    """An interior point or a ray goes to the chain."""
    question, stable = _Question(chain, side), False
    if not any(question.He):
        return question.settle(question.e, ONE, {}, -ONE, 20) or Finding()
    if hint is not None and (finding := question.recover(hint)):
        return finding
    auxiliary = tidied(question.program())
    evidence, run = auxiliary.evidence, None
    for digits, largest in RUNGS:
        if chain.program.m + chain.program.cone.nu > largest:
            break
        yield from (run := runs.start(evidence, digits, after=run))
        if evidence.upper is None or evidence.lower is None:
            continue
        u, y = (
            dict(
                lifted(auxiliary, "x", projected(auxiliary.program, "x", evidence.upper.point, digits)) or {}
            ),
            dict(lifted(auxiliary, "y", evidence.lower.point) or {}),
        )
        t, depth = u.pop(question.H.cone.dim, ZERO), y.pop(question.H.m, ZERO)
        kernel = combination([1, t], [u, question.e])
        if finding := question.settle(kernel, t, y, depth, digits):
            return finding
        stable = digits >= 60 and question.complementary(kernel, y, digits)
    return Finding(stable=stable)


class _Question:
    def __init__(self, chain: Chain, side: Side) -> None:
        self.chain, self.side, program = chain, side, chain.program
        self.last = last = program.cone.dim
        if side == "x":
            ratios = (
                abs(b) / max(map(abs, a.values())) for a, b in zip(program.a, program.b, strict=True) if a
            )
            self.unit = power_of_two(max(ratios, default=ONE))
            rows = [
                {**a, last: -b / self.unit} if b else a for a, b in zip(program.a, program.b, strict=True)
            ]
        else:
            self.unit = power_of_two(max(map(abs, program.c.values()), default=ONE))
            rows = [*program.a, {**combination([1 / self.unit], [program.c]), last: ONE}]
        cone = product_of([*Layout(program.cone).factors, Orthant(1)])
        self.H = ConicProgram(cone, {}, tuple(rows), (ZERO,) * len(rows))
        self.e = centre(cone)
        self.He = self.H.apply(self.e)

    def program(self) -> ConicProgram:
        H, t = self.H, self.H.cone.dim
        rows = [{**a, t: value} if value else a for a, value in zip(H.a, self.He, strict=True)]
        cone = product_of([*H.cone.factors, Free(1)])
        return ConicProgram(cone, {t: -ONE}, (*rows, centre(H.cone.dual())), (*H.b, ONE))

    def settle(self, kernel: Sparse, t: Fraction, y: Sparse, depth: Fraction, digits: int) -> Finding | None:
        """From a point of the kernel that is t deep in the cone, and a y whose −H*y is `depth` deep."""
        if self.side == "x" and t > 0:
            return self._interior(self._cut(kernel), t, kernel[self.last] / self.unit)
        if self.side == "y" and depth > 0:
            multipliers = {i: value for i, value in y.items() if i < self.chain.program.m}
            return self._interior(multipliers, depth, -y[self.chain.program.m] / self.unit)
        if depth > 0 or t > 0:
            opposite: Side = "y" if depth > 0 else "x"
            offer(self.chain, opposite, y if depth > 0 else self._cut(kernel), ray=True)
            if self.chain.ray(opposite) is not None:
                return Finding()
        return self.recover(Hint(y if self.side == "x" else self._cut(kernel), digits))

    def recover(self, hint: Hint) -> Finding | None:
        """An exact direction near the approximate one."""
        H, program = self.H, self.chain.program
        if self.side == "x":
            cone, z = H.cone.dual(), exposing(H, "x", hint.direction)
        else:
            cone, z = (
                H.cone,
                {**hint.direction, self.last: -dot(program.cone, program.c, hint.direction) / self.unit},
            )
        for span in candidate_spans(cone, z, hint.digits) if any(z.values()) else ():
            for direction in directions_within(H, self.side, span, z):
                cut = direction if self.side == "x" else self._cut(direction)
                if finding := reduce_along(self.chain, self.side, cut):
                    return replace(finding, hint=hint)
        return None

    def _cut(self, x: Sparse) -> Sparse:
        return {k: value for k, value in x.items() if k != self.last}

    def _interior(self, point: Sparse, depth: Fraction, tau: Fraction) -> Finding | None:
        chain, point = self.chain, combination([1 / tau], [point])
        offer(chain, self.side, point)
        if self.side != sides(chain.program)[0]:
            return Finding(stable=True)
        chain.offer_interior(Interior(point, power_of_two(depth / tau) / 8), bits_for(point))
        return Finding(stable=True) if chain.interior else None

    def complementary(self, kernel: Sparse, y: Sparse, digits: int) -> bool:
        """Whether the two limits are strictly complementary. If not, more than one face is hidden."""
        layout, least = Layout(self.H.cone), Fraction(1, 10 ** (digits // 6))
        x, z = layout.split(kernel), layout.split(exposing(self.H, "x", y))
        return all(_fill(cone, x.get(j, {}), z.get(j, {}), least) for j, cone in enumerate(layout.factors))


def _fill(cone: Cone, x: Sparse, z: Sparse, least: Fraction) -> bool:
    """x + z is well inside. A cone that is not symmetric has three coordinates, and two edges fill it."""

    def deep(cone: Cone, *parts: Sparse) -> bool:
        return is_inside(cone, combination([-least, *[1] * len(parts)], [centre(cone), *parts]))

    if isinstance(cone, SymmetricCone):
        return deep(cone, x, z)
    both = all(any(abs(value) > least for value in part.values()) for part in (x, z))
    return both or deep(cone, x) or deep(cone.dual(), z)
