"""Balls around the shortest correction that makes 𝒜x = b hold exactly. The certificate trusts this.

The correction is Σzᵢaᵢ with [⟨aᵢ,aⱼ⟩]z = b − 𝒜x. Numbers are FLINT's own, at its current precision.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence

from flint import arb, arb_mat, fmpq

Row = Mapping[int, fmpq]
Columns = dict[int, list[tuple[int, arb]]]


def correction(
    rows: Sequence[Row], residuals: Sequence[fmpq], weights: Sequence[int]
) -> dict[int, arb] | None:
    """The coordinates that change. None unless the rows that matter are proved independent."""
    change: dict[int, arb] = {}
    for group in _linked(rows):
        if not any(residuals[i] for i in group):
            continue
        columns: Columns = defaultdict(list)
        right = arb_mat(len(group), 1)
        for place, i in enumerate(group):
            size = arb(2) ** -max(map(magnitude, rows[i].values()), default=0)
            right[place, 0] = size * residuals[i]
            for k, value in rows[i].items():
                columns[k].append((place, size * value))
        try:
            z = _gram(columns, len(group), weights).solve(right, algorithm="precond").entries()
        except ZeroDivisionError:
            return None
        change |= {k: sum(z[place] * value for place, value in column) for k, column in columns.items()}
    return change


def magnitude(x: fmpq) -> int:
    """log₂|x|, to within 1."""
    return x.p.bit_length() - x.q.bit_length()


def _linked(rows: Sequence[Row]) -> Iterator[list[int]]:
    """Groups of rows, no two of which share a coordinate."""
    users = defaultdict(list)
    for i, row in enumerate(rows):
        for k in row:
            users[k].append(i)
    unseen = set(range(len(rows)))
    while unseen:
        group = [unseen.pop()]
        for i in group:  # which grows
            found = unseen.intersection(j for k in rows[i] for j in users.pop(k, ()))
            unseen -= found
            group += found
        yield group


def _gram(columns: Columns, m: int, weights: Sequence[int]) -> arb_mat:
    """Σₖ weightₖ (column k)(column k)ᵀ. Full columns go through one product, and the others one by one."""
    full = [k for k, column in columns.items() if len(column) ** 2 > m * (2 + m // 50)]
    A, weighted = arb_mat(m, len(full)), arb_mat(len(full), m)
    for place, k in enumerate(full):
        for i, value in columns[k]:
            A[i, place], weighted[place, i] = value, value * weights[k]
    gram = A * weighted
    for k in columns.keys() - full:
        for i, value in columns[k]:
            term = value * weights[k]
            for j, other in columns[k]:
                gram[i, j] += term * other
    return gram
