"""The normal equations A N Aᵀ, where N = Σdₖgₖgₖᵀ has a fixed sparse pattern.

With B = AG the matrix is Σdₖbₖbₖᵀ. A few long columns would fill it, so they border it instead, as in
[M b; bᵀ −1/d]. If there are many, the rows that they meet are dense anyway, and take them in one product.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np

from algorithms.solver.sparse.factor import Factor, Pattern, pairs_within, ranges
from algorithms.solver.sparse.precision import Array, sums

LONG = 40  # entries of a column, beyond the root of the number of rows
FEW_ROWS = 200  # for which a dense matrix is cheap, and more accurate than a border
CHUNK = 512  # long columns in one product


class Normal:
    def __init__(self, m: int, A: tuple[Array, Array], G: tuple[Array, Array], negative: Array) -> None:
        """A and G are the rows and columns of the entries. A `negative` dₖ is outweighed by column k − 1."""
        self.m, width = m, len(negative)
        order = np.argsort(A[1], kind="stable")
        first, last = (np.searchsorted(A[1][order], G[0], side) for side in ("left", "right"))
        self._of_G, of_A = ranges(first, last - first)
        self._of_A = order[of_A]
        keys, self._into = np.unique(G[1][self._of_G] * m + A[0][self._of_A], return_inverse=True)
        self._columns, self._rows = np.divmod(keys, max(m, 1))
        long = np.bincount(self._columns, minlength=width) > LONG + m**0.5
        long[negative] = long[np.roll(negative, -1)]
        self._long = np.concatenate([np.flatnonzero(long & ~negative), np.flatnonzero(long & negative)])
        self._number = np.zeros(width, dtype=int)
        self._number[self._long] = range(len(self._long))
        short, self._outer = np.flatnonzero(~long[self._columns]), np.flatnonzero(long[self._columns])
        self._left, self._right = (short[side] for side in pairs_within(self._columns[short]))
        i, j = self._rows[self._left], self._rows[self._right]
        self._met = np.unique(self._rows[self._outer])
        self._bordered = len(self._met) > max(FEW_ROWS, 3 * len(self._long))
        size, held = m, self._met.tolist()
        if self._bordered:
            size += len(self._long)
            held = [*range(m, size), *np.setdiff1d(self._met, self._rows[short]).tolist()]
            i = np.concatenate([i, self._rows[self._outer], np.arange(m, size)])
            j = np.concatenate([j, m + self._number[self._columns[self._outer]], np.arange(m, size)])
        self.pattern = Pattern(size, i, j, held)
        self._slots = self.pattern.slots(i, j)

    def solver(self, A: Array, G: Array, d: Array, eps: Any) -> Callable[[Array], Array]:
        """r ↦ about (A N Aᵀ)⁻¹r, from the values of the entries."""
        B = sums(self._into, A[self._of_A] * G[self._of_G], len(self._rows))
        Bd = B * d[self._columns]
        terms, sizes = B[self._left] * Bd[self._right], sums(self._rows, np.abs(B * Bd), self.m)
        more = None
        if self._bordered:
            corner = -1 / d[self._long]
            terms, sizes = np.concatenate([terms, B[self._outer], corner]), np.concatenate([sizes, corner])
        elif len(self._long):
            more = self._product(B, d)
        sizes[sizes == 0] = 1
        factor = Factor(self.pattern, sums(self._slots, terms, self.pattern.count), sizes, eps, more)
        border = np.zeros(len(sizes) - self.m, dtype=A.dtype)
        return lambda r: factor.solve(np.concatenate([r, border]))[: self.m]

    def _product(self, B: Array, d: Array) -> Array:
        """Σdₖbₖbₖᵀ over the long columns, on the rows that they meet."""
        rows, columns = self.pattern.place[self._rows[self._outer]], self._number[self._columns[self._outer]]
        total = np.zeros((len(self._met),) * 2, dtype=B.dtype)
        for start in range(0, len(self._long), CHUNK):
            weights, inside = d[self._long[start : start + CHUNK]], columns // CHUNK == start // CHUNK
            part = np.zeros((len(self._met), len(weights)), dtype=B.dtype)
            part[rows[inside], columns[inside] - start] = B[self._outer[inside]]
            total += (part * weights) @ part.T
        return total
