"""Facial reduction: one side is confined to a face that holds all its feasible points.

    side x:  z = −𝒜*y ∈ K* and bᵀy ≥ 0.            A feasible x has 0 ≤ ⟨z,x⟩ = −bᵀy ≤ 0.
    side y:  z ∈ K, 𝒜z = 0 and ⟨c,z⟩ ≤ 0.          A feasible y has 0 ≤ ⟨z,s⟩ = ⟨c,z⟩ ≤ 0.

That side keeps its feasible points and its value. The other is relaxed: its cone becomes the dual of the
face. Its value may therefore change, and it may become feasible. But a point inside the relaxed cone is
inside the old one once a large multiple of the direction is added, which does not make its objective worse.
So the other side keeps its value too if it has an interior point after the step.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from fractions import Fraction
from itertools import accumulate

from algorithms.cones import Cone, Free
from algorithms.problems.program import ConicProgram, Sparse, combination
from algorithms.solver.reductions.blocks import face_of
from algorithms.solver.reductions.layout import Layout, dot, shifted
from algorithms.solver.reductions.rows import adjoint, right_side
from algorithms.solver.reductions.step import Rejected, Side, Step, rebuilt


def exposing(program: ConicProgram, side: Side, direction: Sparse) -> Sparse:
    """The z of a direction, which is a y for side x, and z itself for side y."""
    return direction if side == "y" else adjoint(program, {i: -value for i, value in direction.items()})


class Face(Step):
    """`bases` has the null space of z in each PSD factor where z is not 0.

    On side y, the part of the slack that leaves the face must vanish, so x gains free variables.
    """

    side: Side

    def __init__(
        self, program: ConicProgram, side: Side, direction: Sparse, bases: Mapping[int, Sequence[Sparse]]
    ) -> None:
        self.program, self.side, self.direction, self.bases = program, side, direction, bases
        gain = right_side(program, direction) if side == "x" else -dot(program.cone, program.c, direction)
        if gain < 0:
            raise Rejected(f"the direction has {'bᵀy < 0' if side == 'x' else '⟨c,z⟩ > 0'}")
        if side == "y" and any(program.apply(direction)):
            raise Rejected("the direction does not have 𝒜z = 0")
        self.is_ray = gain > 0
        self._layout = layout = Layout(program.cone)
        if any(isinstance(factor, Free) for factor in layout.factors):
            raise Rejected("free variables go before a face is taken")
        self._faces = {
            j: face_of(self._across(layout.factors[j]), z, bases.get(j))
            for j, z in layout.split(exposing(program, side, direction)).items()
        }
        if not self._faces:
            raise Rejected("the direction exposes nothing")
        kept = [self._faces[j].kept if j in self._faces else f for j, f in enumerate(layout.factors)]
        self._sizes = [factor.dim if factor else 0 for factor in kept]
        self._starts = [0, *accumulate(self._sizes)]
        lost = [factor.dim - size for factor, size in zip(layout.factors, self._sizes, strict=True)]
        self._free_starts = list(accumulate(lost, initial=self._starts[-1]))
        factors = [factor for factor in kept if factor] + ([Free(sum(lost))] if side == "y" else [])
        c, *a = (self._transformed(row, resolve=side == "y") for row in (program.c, *program.a))
        self.reduced = rebuilt(program, factors, c, a, program.b)

    def _across(self, factor: Cone) -> Cone:
        return factor if self.side == "x" else factor.dual()

    def _place(self, j: int, k: int) -> int:
        return self._starts[j] + k if k < self._sizes[j] else self._free_starts[j] + k - self._sizes[j]

    def _transformed(self, a: Sparse, *, resolve: bool) -> Sparse:
        row: dict[int, Fraction] = {}
        for j, part in self._layout.split(a).items():
            face = self._faces.get(j)
            image = part if face is None else face.resolve(part) if resolve else face.restrict(part)
            row.update((self._place(j, k), value) for k, value in image.items())
        return row

    def lower(self, side: Side, point: Sparse) -> Sparse:
        if side == "y":
            return point
        x = self._transformed(point, resolve=self.side == "x")
        return {k: value for k, value in x.items() if k < self._starts[-1]}

    def lift(self, side: Side, point: Sparse, *, ray: bool = False) -> Sparse | None:
        program = self.program
        point = self._lift_x(point) if side == "x" else {i: v for i, v in point.items() if i < program.m}
        if side == self.side:
            return point
        if ray:
            return None
        u = point if side == "x" else combination([1, -1], [program.c, adjoint(program, point)])
        parts = self._layout.split(u)
        reaches = [face.reach(parts.get(j, {})) for j, face in self._faces.items()]
        if None in reaches:
            return None
        return combination([1, max(filter(None, reaches))], [point, self.direction])

    def _lift_x(self, point: Sparse) -> Sparse:
        x: dict[int, Fraction] = {}
        for j, factor in enumerate(self._layout.factors):
            size = self._sizes[j] if self.side == "x" else factor.dim
            part: Sparse = {k: value for k in range(size) if (value := point.get(self._place(j, k)))}
            if face := self._faces.get(j):
                part = face.embed(part) if self.side == "x" else face.join(part)
            x |= shifted(part, self._layout.offsets[j])
        return x
