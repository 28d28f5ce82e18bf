"""Any program on a symmetric cone as a semidefinite one, with blocks of equal order stacked.

Each simple cone has a linear map L to real symmetric matrices with s ∈ K exactly when L(s) ⪰ 0. So the dual
becomes L(c) − ΣyᵢL(aᵢ) ⪰ 0 with the same y, and a feasible X of its primal gives the feasible x = L*(X).
A long Lorentz cone is cut into pieces, with spare coordinates that each get a further entry of y.
"""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterator
from fractions import Fraction
from functools import reduce
from operator import add

import numpy as np

from algorithms.arithmetic import Float64
from algorithms.arithmetic.sliced import Array, Precision, fractions, reshaped, scattered, taken
from algorithms.cones import PSD, Cone, Lorentz, Orthant, Product, require_symmetric
from algorithms.cones.hermitian import AssociativeHermitian
from algorithms.problems.program import ConicProgram, Sparse
from algorithms.solver.symmetric.stack import Data, Entries, Stack

LORENTZ_PIECE = 24


class Lifted:
    """An element is a list with an array of shape (blocks, n, n) for each stack."""

    def __init__(self, program: ConicProgram) -> None:
        self._tables, self._weights = _tables(program.cone), np.array(program.cone.weights)
        spare = range(program.cone.dim, 1 + max(table[0, -1] for table in self._tables.values()))
        self.m, self._b = program.m + len(spare), Data([*program.b, *(Fraction(0) for _ in spare)])
        rows = (*program.a, *({k: Fraction(1)} for k in spare), program.c)
        owners = np.repeat(np.arange(len(rows)), [len(row) for row in rows])
        coordinates = np.array([k for row in rows for k in row], dtype=int)
        values = [value for row in rows for value in row.values()]
        self.stacks = [
            Stack(self.m, int(table[1].max()) + 1, n, _entries(table, owners, coordinates, values))
            for n, table in self._tables.items()
        ]
        self.rank = sum(stack.count * stack.n for stack in self.stacks)

    def apply(self, X: list[Array], ar: Precision) -> Array:
        """𝒜X, as a row."""
        return reduce(add, (stack.apply(part, ar) for stack, part in zip(self.stacks, X, strict=True)))

    def adjoint(self, y: Array, ar: Precision) -> list[Array]:
        return [stack.adjoint(y, ar) for stack in self.stacks]

    def right_side(self, ar: Precision) -> Array:
        return reshaped(self._b(ar), 1, self.m)

    def traces(self, ar: Precision) -> Array:
        """𝒜I."""
        return self.apply([ar(stack.identity) for stack in self.stacks], ar)

    def slack(self, y: Array, ar: Precision) -> list[Array]:
        """C − 𝒜*y."""
        return [stack.cost(ar) - stack.adjoint(ar(y), ar) for stack in self.stacks]

    def coordinates(self, X: list[Array], unit: Fraction) -> Sparse:
        """L*(X) times the unit: xₖ = ⟨L(eₖ), X⟩/weightₖ."""
        x: dict[int, Fraction] = {}
        for (n, table), part in zip(self._tables.items(), X, strict=True):
            k, block, i, j, factor = table[:, table[0] < len(self._weights)]
            used, places = np.unique(k, return_inverse=True)
            share = factor * np.where(i == j, 1, 2) / self._weights[k]  # a dyadic number
            terms = taken(reshaped(part, -1), (block * n + i) * n + j) * share
            x.update(zip(used.tolist(), fractions(scattered(terms, places, len(used)), unit), strict=True))
        return {k: value for k, value in x.items() if value}


def _tables(cone: Cone) -> dict[int, np.ndarray]:
    """For each order, five rows: L(eₖ) has in this block at (i, j) this factor. Here i ≥ j, and k rises."""
    parts, counts, offset, end = defaultdict(list), defaultdict[int, int](int), 0, cone.dim
    for simple in _simple_factors(cone):
        n, (k, block, *rest) = _table(simple)
        parts[n].append([k + np.where(k < simple.dim, offset, end - simple.dim), block + counts[n], *rest])
        counts[n] += int(block.max()) + 1
        offset, end = offset + simple.dim, end + int(k.max()) + 1 - simple.dim
    joined = {n: np.hstack(tables) for n, tables in parts.items()}
    return {n: table[:, np.argsort(table[0], kind="stable")] for n, table in joined.items()}


def _simple_factors(cone: Cone) -> Iterator[Cone]:
    if isinstance(cone, Product):
        for factor in cone.factors:
            yield from _simple_factors(factor)
    elif cone.dim:
        yield cone


def _table(cone: Cone) -> tuple[int, np.ndarray]:
    k = np.arange(cone.dim)
    zeros, ones = 0 * k, 0 * k + 1
    if isinstance(cone, Orthant):
        return 1, np.array([k, k, zeros, zeros, ones])
    if isinstance(cone, PSD):
        return cone.n, np.array([k, zeros, *np.tril_indices(cone.n), ones])
    if isinstance(cone, Lorentz):
        return _arrows(cone.n)
    if isinstance(cone, AssociativeHermitian):
        layout = np.array(cone.layout)
        i, j = np.nonzero(np.tril(layout < 2 * cone.dim))
        negative, k = np.divmod(layout[i, j], cone.dim)
        return len(layout), np.array([k, 0 * k, i, j, 1 - 2 * negative])
    # s∘ has the eigenvalues (λᵢ + λⱼ)/2, and is symmetric once its rows are weighted.
    algebra, weights = require_symmetric(cone, "the search"), np.array(cone.weights)[:, None]
    units = (algebra.element(Float64(), row) for row in np.eye(cone.dim).tolist())
    matrices = np.tril([weights * np.array(algebra.L(unit).tolist()) for unit in units]).astype(int)
    k, i, j = np.nonzero(matrices)
    return cone.dim, np.array([k, 0 * k, i, j, matrices[k, i, j]])


def _arrows(dim: int) -> tuple[int, np.ndarray]:
    """s₀ ≥ ‖s̄‖ says that [[uⱼ, pⱼᵀ], [pⱼ, s₀I]] ⪰ 0 for the pieces pⱼ of s̄, with some uⱼ that add up to s₀."""
    count = math.ceil((dim - 1) / max(LORENTZ_PIECE, math.isqrt(dim)))
    n = math.ceil((dim - 1) / count) + 1
    lines = [(0, 0, 0, 0, 1), *((0, block, i, i, 1) for block in range(count) for i in range(1, n))]
    lines += [(k + 1, k % count, k // count + 1, 0, 1) for k in range(dim - 1)]
    lines += [(dim + j - 1, block, 0, 0, sign) for j in range(1, count) for block, sign in ((j, 1), (0, -1))]
    return n, np.array(lines).T


def _entries(
    table: np.ndarray, owners: np.ndarray, coordinates: np.ndarray, values: list[Fraction]
) -> Entries:
    """Joins each non-zero of the program with the lines of the table for its coordinate."""
    first, last = (np.searchsorted(table[0], coordinates, side) for side in ("left", "right"))
    source = np.repeat(np.arange(len(values)), last - first)
    lines = last[source] - np.cumsum(last - first)[source] + np.arange(len(source))
    _, block, i, j, factor = table[:, lines]
    pairs = zip(source.tolist(), factor.tolist(), strict=True)
    return Entries(owners[source], block, i, j, [values[p] if f == 1 else values[p] * f for p, f in pairs])
