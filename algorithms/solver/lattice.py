"""Rational subspaces from approximate ones, and good bases of exact ones. Nothing here is trusted."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Sequence
from fractions import Fraction

from flint import fmpz_mat

from algorithms.cones import PSD
from algorithms.problems.program import Sparse
from algorithms.solver.reductions.blocks import bit_size
from algorithms.solver.reductions.layout import rows_of, stacked, symmetric

SMALL_ORDER = 64  # up to which a reduced basis is tried even if the echelon one has only ±1


def short_vectors(normals: Sequence[Sparse], n: int, weight: int) -> list[Sparse]:
    """n − len(normals) short integer vectors that are orthogonal to the normals, up to about 1/weight."""
    rows = [
        [int(i == j) for j in range(n)] + [round(u.get(i, 0) * weight) for u in normals] for i in range(n)
    ]
    reduced = fmpz_mat(rows).lll().tolist()[: n - len(normals)]
    return [{k: Fraction(int(value)) for k, value in enumerate(row[:n]) if value} for row in reduced]


def null_basis(cone: PSD, z: Sparse, data: Sequence[Sparse]) -> list[Sparse]:
    """A basis V of the null space of Z, with small entries, for which the VᵀAV of the data are sparse."""
    n, entries = cone.n, Counter(cone.positions[k] for a in data for k in a)
    use: Counter[int] = Counter()
    for (i, j), count in entries.items():
        use.update({i: count, j: count})
    order = sorted(range(n), key=use.__getitem__)  # an index that is solved for fills in, so take a rare one
    place = {i: k for k, i in enumerate(order)}
    Z = ({place[i]: value for i, value in row.items()} for row in rows_of(symmetric(cone, z)) if row)
    rows = [row for row in rows_of(stacked(Z, n).rref()[0]) if row]
    normals = {order[min(row)]: {order[k]: value for k, value in row.items()} for row in rows}
    echelon: list[Sparse] = [
        {k: Fraction(1)} | {i: -row[k] for i, row in normals.items() if k in row}
        for k in range(n)
        if k not in normals
    ]
    size = bit_size(value for row in rows for value in row.values())
    if all(len(vector) == 1 for vector in echelon) or (size == 1 and n > SMALL_ORDER):
        return echelon
    denominator = math.lcm(*(value.denominator for row in rows for value in row.values()))
    reduced = short_vectors(list(normals.values()), n, denominator << (n + size + denominator.bit_length()))

    def fill(basis: list[Sparse]) -> int:
        lengths = Counter(i for vector in basis for i in vector)
        return sum(count * lengths[i] * lengths[j] for (i, j), count in entries.items())

    return min(echelon, reduced, key=fill) if size == 1 else reduced
