"""The constraints within a stack of equal blocks: 𝒜, 𝒜* and the Schur complement, at any precision."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property, reduce
from itertools import chain
from operator import add

import numpy as np

from algorithms.arithmetic.sliced import Array, Precision, rearranged, reshaped, scattered, taken

CHUNK = 2**15  # entries in a temporary array, unless a block or the Schur complement has more
FILL = 8  # entries for each non-zero, up to which 𝒜 is kept as a full matrix
BLAS_GAIN = 60  # how many terms of a matrix product cost as much as one term of an entrywise one


class Data:
    """Exact numbers, put in some arrangement and kept at the highest precision so far."""

    def __init__(self, values: Sequence[Fraction], arrange: Callable[[Array], Array] = lambda x: x) -> None:
        self.values, self.arrange = values, arrange
        self.kept: dict[bool, tuple[int, Array]] = {}

    def __call__(self, ar: Precision) -> Array:
        if self.kept.get(ar.is_double, (0, None))[0] < ar.bits:
            ample = ar if ar.is_double else Precision(2 * ar.bits)
            self.kept[ar.is_double] = ample.bits, self.arrange(ample.vector(self.values))
        return ar(self.kept[ar.is_double][1])


@dataclass(frozen=True)
class Entries:
    """Matrix number `row` has `value` in `block` at (i, j) and at (j, i). Number m is the cost."""

    row: np.ndarray
    block: np.ndarray
    i: np.ndarray
    j: np.ndarray
    value: list[Fraction]

    def where(self, mask: np.ndarray) -> Entries:
        values = [self.value[p] for p in np.flatnonzero(mask).tolist()]
        return Entries(self.row[mask], self.block[mask], self.i[mask], self.j[mask], values)

    @property
    def halves(self) -> np.ndarray:
        """The factors that give the H with A = H + Hᵀ."""
        return np.where(self.i == self.j, 0.5, 1.0)


class Stack:
    def __init__(self, m: int, count: int, n: int, entries: Entries) -> None:
        self.m, self.count, self.n, self.area = m, count, n, count * n * n
        self.identity = np.tile(np.eye(n), (count, 1, 1))
        self.entries, cost = entries.where(entries.row < m), entries.where(entries.row == m)
        self.places = self._places(self.entries)
        self.halved = Data(self.entries.value, lambda x: x * self.entries.halves)
        self.cost = Data(cost.value, lambda x: self._completed(x * cost.halves, self._places(cost)))
        self.is_full = m * self.area <= max(FILL * len(self.places), 2000)
        self.full = Data(self.entries.value, self._as_matrix)

    def _places(self, entries: Entries) -> np.ndarray:
        return (entries.block * self.n + entries.i) * self.n + entries.j

    def _completed(self, halved: Array, places: np.ndarray, *several: int) -> Array:
        H = scattered(halved, places, *several, self.count, self.n, self.n)
        return H + H.mT

    def _as_matrix(self, values: Array) -> Array:
        places = self.entries.row * self.area + self.places
        return reshaped(self._completed(values * self.entries.halves, places, self.m), self.m, self.area)

    def apply(self, X: Array, ar: Precision) -> Array:
        """A row of ⟨Aᵢ,X⟩ for the one element, or for each of several, in X."""
        X = reshaped(X, math.prod(X.shape[:-3]), self.area)
        if self.is_full:
            return X @ self.full(ar).mT
        several = X.shape[0]
        places = np.arange(several)[:, None] * self.m + self.entries.row
        half = scattered(taken(X, self.places) * self.halved(ar), places, several, self.m)
        return half + half

    def adjoint(self, y: Array, ar: Precision) -> Array:
        """ΣyᵢAᵢ, for a row y."""
        if self.is_full:
            return reshaped(y @ self.full(ar), self.count, self.n, self.n)
        return self._completed(taken(y, self.entries.row) * self.halved(ar), self.places)

    def half_schur(self, W: Array, ar: Precision) -> Array:
        """An H with H + Hᵀ = [tr(AᵢWAⱼW)]. Each row is taken as a few vectors, or else as a full matrix."""
        heavy, vectors = self._plan
        terms = chain(self._heavy_terms(heavy, W, ar), vectors.terms(W, ar) if vectors else ())
        return reduce(add, terms, ar(np.zeros((self.m, self.m))))

    def _heavy_terms(self, heavy: np.ndarray, W: Array, ar: Precision) -> Iterator[Array]:
        """The rows of 𝒜(WAᵢW). A pair of heavy rows is met twice."""
        if not len(heavy):
            return
        m, owner = self.m, self.entries.row
        step = max(1, max(4 * CHUNK, m * m) // max(self.area, len(self.places) * (not self.is_full)))
        for rows in np.split(heavy, range(step, len(heavy), step)):
            own = np.flatnonzero(np.isin(owner, rows))
            places = np.searchsorted(rows, owner[own]) * self.area + self.places[own]
            A = self._completed(taken(self.halved(ar), own), places, len(rows))
            image = self.apply(W @ A @ W, ar) * np.where(np.isin(np.arange(m), heavy), 0.5, 1.0)
            yield scattered(image, rows[:, None] * m + np.arange(m), m, m)

    @cached_property
    def _plan(self) -> tuple[np.ndarray, _Vectors | None]:
        """The rows with most vectors are heavy: as many of them as makes the estimated work least."""
        e, n, m = self.entries, self.n, self.m
        lines = [(e.row * self.count + e.block) * n + index for index in (e.i, e.j)]
        _, line, uses = np.unique(lines, return_inverse=True, return_counts=True)
        swap = uses[line[1]] > uses[line[0]]  # an entry goes to the fuller of its two lines
        e = Entries(e.row, e.block, np.where(swap, e.j, e.i), np.where(swap, e.i, e.j), e.value)
        row, block = np.divmod(np.unique(np.where(swap, lines[1], lines[0])) // n, self.count)
        order = np.argsort(-np.bincount(row, minlength=m), kind="stable")[: len(np.unique(row))]
        image = m * self.area / BLAS_GAIN if self.is_full else 2 * len(self.places)

        def work(heavy: int) -> float:
            most = np.bincount(block[np.isin(row, order[heavy:])]).max(initial=0)
            each = self.area * (3 + 2 * n / BLAS_GAIN) + image
            return heavy * each + self.count * float(most) ** 2 * (2 + n / BLAS_GAIN)

        choices = {0, len(order), *np.geomspace(1, len(order) + 1, 24).astype(int).tolist()}
        heavy = np.sort(order[: min(sorted(choices), key=work)])
        light = e.where(~np.isin(e.row, heavy))
        return heavy, _Vectors(self, light) if light.value else None


class _Vectors:
    """Rows as A = Σ eₚaₚᵀ + aₚeₚᵀ. Every block has the same number of aₚ, with zeros to make it up."""

    def __init__(self, stack: Stack, e: Entries) -> None:
        self.m, count, n = stack.m, stack.count, stack.n
        keys, vector = np.unique((e.block * self.m + e.row) * n + e.i, return_inverse=True)
        block, row, index = np.unravel_index(keys, (count, self.m, n))
        slot = np.arange(len(keys)) - np.searchsorted(block, block)
        most = int(slot.max()) + 1
        self.owner, self.index = np.zeros((2, count, most), dtype=int)
        self.owner[block, slot], self.index[block, slot] = row, index
        places = (e.block * most + slot[vector]) * n + e.j
        self.a = Data(e.value, lambda x: scattered(x * e.halves, places, count, most, n))

    def terms(self, W: Array, ar: Precision) -> Iterator[Array]:
        """Σ (aₚᵀWe_q)(eₚᵀWa_q) + (aₚᵀWa_q)(eₚᵀWe_q) over the p of one row and the q of the other.

        The p come in groups. A q in a later group stands for both orders.
        """
        a, m, (count, most) = self.a(ar), self.m, self.index.shape
        U, V = a @ W, _columns(W, self.index).mT
        step = max(1, max(CHUNK, m * m // 4) // (count * most))
        for start in range(0, most, step):
            p, q = slice(start, start + step), slice(start, most)
            U_p, index_q = _rows(U, p), self.index[:, q]
            term = _columns(U_p, index_q) * _columns(_rows(U, q), self.index[:, p]).mT
            term = term + (U_p @ _rows(a, q).mT) * _columns(_rows(V, p), index_q)
            twice = 1.0 + (np.arange(most - start) >= step)
            places = self.owner[:, p, None] * m + self.owner[:, None, q]
            yield scattered(rearranged(term, twice.__mul__), places, m, m)


def _rows(x: Array, span: slice) -> Array:
    return rearranged(x, lambda z: z[..., span, :])


def _columns(x: Array, index: np.ndarray) -> Array:
    """From each block, the columns that its own row of `index` names."""
    count, rows, n = x.shape
    if count == 1:
        return taken(x, index[0])
    return taken(
        reshaped(x, count * rows * n), np.arange(count * rows).reshape(count, rows, 1) * n + index[:, None]
    )
