"""Exact directions of facial reduction: by cheap rules, and from an approximate z. `Face` checks them."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from contextlib import suppress
from fractions import Fraction
from itertools import combinations_with_replacement, pairwise

from algorithms.arithmetic import Flint
from algorithms.cones import PSD, Cone, Lorentz, SymmetricCone
from algorithms.problems.linear_map import dense
from algorithms.problems.program import ConicProgram, Sparse, combination
from algorithms.solver.lattice import null_basis, short_vectors
from algorithms.solver.reductions import Face, Rejected, Side
from algorithms.solver.reductions.blocks import axes, face_of, is_semidefinite
from algorithms.solver.reductions.faces import exposing
from algorithms.solver.reductions.layout import Layout, centre, rows_of, shifted, stacked, symmetric
from algorithms.solver.reductions.rows import relations_among
from algorithms.solver.reductions.step import ONE, ZERO

GAP = 50  # the least ratio between two eigenvalues at which the smaller may be taken for 0
MOST_RANKS = 4


def face_along(program: ConicProgram, side: Side, direction: Sparse) -> Face | None:
    """The step, if the direction passes its check."""
    layout = Layout(program.cone)
    parts = layout.split(exposing(program, side, direction))
    matrices = {j: factor for j in parts if isinstance(factor := layout.factors[j], PSD)}
    if not all(_in_dual(factor, parts[j]) for j, factor in matrices.items()):
        return None
    data = [layout.split(a) for a in program.a]
    bases = {j: null_basis(f, parts[j], [a[j] for a in data if j in a]) for j, f in matrices.items()}
    with suppress(Rejected):
        return Face(program, side, direction, bases)
    return None


def evident_direction(program: ConicProgram, side: Side) -> Sparse:
    """The sum of the equations that lie in the dual cone, or of the edges that are in no equation."""
    layout = Layout(program.cone)
    if side == "y":
        used = {k for a in program.a for k in a}
        blocks = zip(layout.factors, layout.offsets, strict=False)
        edges = ((start + k, sign) for factor, start in blocks for k, sign in axes(factor).items())
        return {k: Fraction(sign) for k, sign in edges if k not in used and sign * program.c.get(k, 0) <= 0}
    centres = [centre(factor) for factor in layout.factors]
    direction = {}
    for i, (a, b) in enumerate(zip(program.a, program.b, strict=True)):
        parts = layout.split(a)
        traces = [sum(value * centres[j].get(k, 0) for k, value in z.items()) for j, z in parts.items()]
        sign = -1 if all(trace > 0 for trace in traces) else 1 if all(trace < 0 for trace in traces) else 0
        if not sign or sign * b < 0:
            continue
        if all(_in_dual(layout.factors[j], combination([-sign], [z])) for j, z in parts.items()):
            direction[i] = Fraction(sign)
    return direction


def _in_dual(cone: Cone, z: Sparse) -> bool:
    if not isinstance(cone, PSD):
        with suppress(Rejected):
            return face_of(cone, z, None) is not None
        return False
    entries = [(*cone.positions[k], value) for k, value in z.items()]
    if all(i == j for i, j, _ in entries):
        return min(z.values()) > 0
    return all(PSD.index(k, k) in z for i, j, _ in entries for k in (i, j)) and is_semidefinite(
        symmetric(cone, z)
    )


class _Part:
    """An approximate z in one factor: its eigenvalues, or else the sizes of its coordinates."""

    def __init__(self, cone: Cone, z: Sparse, ar: Flint) -> None:
        self.cone, self.z, element = cone, z, dense(cone, ar, z)
        self.by_coordinates = bool(axes(cone)) and not isinstance(cone, PSD)
        if isinstance(cone, PSD):
            values, vectors = element.eigh()
            self.vectors = [dict(enumerate(vector)) for vector in vectors.T.rationals()]
        elif isinstance(cone, SymmetricCone) and not self.by_coordinates:
            values = cone.eigenvalues(element)
        else:
            values = element.entries()
        self.values = [abs(ar.rational(value)) for value in values]

    def span(self, least: Fraction, weight: int) -> list[Sparse]:
        """A rational basis of the least face with z, taking values below `least` for 0."""
        cone, large = self.cone, [k for k, value in enumerate(self.values) if value >= least]
        if not large or (self.by_coordinates and axes(cone).keys() >= set(large)):
            return [{k: ONE} for k in large]
        if len(large) < len(self.values) and isinstance(cone, PSD):
            null = [u for u, value in zip(self.vectors, self.values, strict=True) if value < least]
            pairs = combinations_with_replacement(short_vectors(null, cone.n, weight), 2)
            return [_symmetric_product(u, v) for u, v in pairs]
        if len(large) < len(self.values) and isinstance(cone, Lorentz):
            normals = [{0: -self.z.get(k, ZERO) / self.z[0], k: ONE} for k in range(1, cone.n)]
            return short_vectors(normals, cone.n, weight)
        return [{k: ONE} for k in range(cone.dim)]


def _symmetric_product(u: Sparse, v: Sparse) -> Sparse:
    """uvᵀ + vuᵀ."""
    terms = [{PSD.index(i, j): a * (2 * b if i == j else b) for j, b in v.items()} for i, a in u.items()]
    return combination([1] * len(terms), terms)


def candidate_spans(cone: Cone, z: Sparse, digits: int) -> Iterator[list[Sparse]]:
    """Guesses at the face that z tends to, from the gaps in its spectrum. Its error is a power of the gap."""
    layout, ar = Layout(cone), Flint(64 + 4 * digits)
    blocks = layout.split(z)
    parts = {j: _Part(layout.factors[j], block, ar) for j, block in blocks.items()}
    values = sorted((value for part in parts.values() for value in part.values), reverse=True)
    floor = values[0] / 10**digits
    values = [*(value for value in values if value > floor), floor]
    gaps = [(high, math.floor(high / low)) for high, low in pairwise(values) if high > GAP * low]
    widest = sorted(gaps, key=lambda gap: -gap[1])[:1]
    for least, ratio in dict.fromkeys([*widest, *gaps[:MOST_RANKS]]):
        seen: list[list[Sparse]] = []
        for weight in (math.isqrt(ratio), math.isqrt(ratio * math.isqrt(ratio)), ratio):
            span: list[Sparse] = [
                shifted(g, layout.offsets[j]) for j, part in parts.items() for g in part.span(least, weight)
            ]
            if span not in seen:
                seen.append(span)
                yield span


def nearest_combinations(vectors: Sequence[Sparse], z: Sparse) -> Iterator[list[Fraction]]:
    """The factors of the combination that is nearest to z: rounded coarsely, and then more finely."""
    used = {k: place for place, k in enumerate({k for vector in vectors for k in vector})}
    B, target = (
        stacked(({used[k]: value for k, value in row.items() if k in used} for row in rows), len(used))
        for rows in (vectors, [z])
    )
    with suppress(ZeroDivisionError):
        factors = [row.get(0, ZERO) for row in rows_of((B * B.transpose()).solve(B * target.transpose()))]
        sizes = [power_of_two(max(map(abs, vector.values()))) for vector in vectors]
        if largest := max(abs(factor) * size for factor, size in zip(factors, sizes, strict=True)):
            for grid in (2**10, 2**60, 2**400):
                yield [
                    round(f * size * grid / largest) / size for f, size in zip(factors, sizes, strict=True)
                ]


def power_of_two(x: Fraction) -> Fraction:
    """Within a factor 2 of x, or 1 if x is 0."""
    return Fraction(2) ** (x.numerator.bit_length() - x.denominator.bit_length()) if x else ONE


def _integral(x: Sparse) -> Sparse:
    return combination([math.lcm(*(value.denominator for value in x.values()))], [x])


def directions_within(H: ConicProgram, side: Side, span: list[Sparse], z: Sparse) -> Iterator[Sparse]:
    """Exact elements of the span near z: as the y of z = −H*y on side x, and with Hz = 0 on side y."""
    if side == "x":
        found = relations_among((*H.a, *span)).values()
        directions: list[Sparse] = [{i: value for i, value in y.items() if i < H.m} for y in found]
    else:
        weights = H.cone.weights
        columns: list[dict[int, Fraction]] = [{} for _ in weights]
        for i, a in enumerate(H.a):
            for k, value in a.items():
                columns[k][i] = value * weights[k]
        images = tuple(combination(list(g.values()), [columns[k] for k in g]) for g in span)
        found = relations_among(images).values()
        directions = [combination(list(w.values()), [span[j] for j in w]) for w in found]
    directions = list(map(_integral, directions))  # sums of fractions with long denominators are slow
    vectors = [exposing(H, side, direction) for direction in directions]
    if vectors and all(vectors):
        for factors in nearest_combinations(vectors, z):
            yield combination(factors, directions)
