"""Exact simplex pivots from any basis. Bland's rule makes them end."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from flint import fmpq

from algorithms.solver.sparse.basis import ZERO, Basis, Vector, restricted, slack


class Limit(NamedTuple):
    """An optimal x and y; or, if not `solvable`, two vectors of which one is a ray."""

    x: Vector
    y: Vector
    solvable: bool


def pivots(rows: Sequence[Vector], columns: Sequence[int], b: Vector, c: Vector) -> Iterator[Limit | None]:
    """None for each pivot, and then the end. Dual pivots on shifted costs come first, until x ≥ 0."""
    B, shifted = set(columns), None
    while True:
        basis = Basis(restricted(rows, B))
        x, y = basis.solve(b), basis.solve_transposed(c)
        if negative := [k for k, value in x.items() if value < 0]:
            shifted = shifted or {k: c.get(k, ZERO) - min(v, 0) for k, v in slack(rows, y, c).items()}
            leaving = min(negative)
            ray = basis.solve_transposed({leaving: fmpq(-1)})
            s = slack(rows, basis.solve_transposed(shifted), shifted)
            if (entering := _blocking(s, slack(rows, ray, {}))) is None:
                yield Limit({}, ray, solvable=False)
                return
        elif negative := [k for k, value in slack(rows, y, c).items() if value < 0]:
            entering = min(negative)
            ray = basis.solve({i: -row[entering] for i, row in enumerate(rows) if entering in row})
            ray[entering] = fmpq(1)
            if (blocking := _blocking(x, ray)) is None:
                yield Limit(ray, {}, solvable=False)
                return
            leaving = blocking
        else:
            yield Limit(x, y, solvable=True)
            return
        B ^= {leaving, entering}
        yield None


def _blocking(z: Vector, way: Vector) -> int | None:
    """The first coordinate of z that reaches 0 along the way."""
    ratios = [(z.get(k, ZERO) / -value, k) for k, value in way.items() if value < 0]
    return min(ratios)[1] if ratios else None
