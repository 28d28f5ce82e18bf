"""The constraint map in a chosen arithmetic, and its Schur complement. Work follows the non-zeros."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cached_property
from itertools import accumulate, pairwise
from typing import Generic

import numpy as np

from algorithms.arithmetic import Arithmetic, Matrix
from algorithms.arithmetic.arrays import at_precision, from_array, to_array
from algorithms.cones import PSD, Blocks, Cone, Element, Orthant, Product
from algorithms.problems.program import K, Sparse

ENTRYWISE_COST = 12  # of one term of a sparse product, in terms of one of a dense product


def dense(cone: Cone, ar: Arithmetic, x: Sparse) -> Element:
    zero = ar.number(0)
    return cone.element(ar, [ar.number(x[k]) if k in x else zero for k in range(cone.dim)])


class LinearMap(Generic[K]):
    """𝒜x = (⟨aᵢ,x⟩)ᵢ and 𝒜*y = Σyᵢaᵢ."""

    def __init__(self, cone: K, rows: Sequence[Sparse], ar: Arithmetic) -> None:
        self.cone, self.ar, self.rows = cone, ar, rows
        factors = list(_simple_factors(cone))
        offsets = [0, *accumulate(factor.dim for factor in factors)]
        pieces: list[dict[int, dict[int, Fraction]]] = [{} for _ in factors]
        for i, row in enumerate(rows):
            for k, value in row.items():
                place = bisect_right(offsets, k) - 1
                pieces[place].setdefault(i, {})[k - offsets[place]] = value
        self._blocks = [
            _BLOCKS.get(type(factor), _Block)(factor, piece, ar)
            for factor, piece in zip(factors, pieces, strict=True)
        ]

    @cached_property
    def elements(self) -> list[Element]:
        """The aᵢ."""
        return [dense(self.cone, self.ar, row) for row in self.rows]

    def __call__(self, x: Element) -> Matrix:
        total = _zeros(self.ar, len(self.rows))
        for block, part in self._paired(x):
            total[block.rows] = at_precision(self.ar, block.add_image, total[block.rows], part)
        return from_array(self.ar, total[:, None])

    def adjoint(self, y: Matrix) -> Element:
        factors = to_array(y).ravel()
        return _assembled(
            self.cone, (at_precision(self.ar, block.adjoint, factors) for block in self._blocks)
        )

    def schur(self, w: Element) -> Matrix:
        """[⟨aᵢ, P(w)aⱼ⟩] with P(w) = F″(w)⁻¹, which for matrices is [tr(AᵢWAⱼW)]."""
        total = _zeros(self.ar, len(self.rows), len(self.rows))
        for block, part in self._paired(w):
            at_precision(self.ar, block.add_schur, total, part)
        return from_array(self.ar, total)

    def _paired(self, x: Element) -> Iterator[tuple[_Block, Element]]:
        pairs = zip(self._blocks, _simple_parts(self.cone, x), strict=True)
        return ((block, part) for block, part in pairs if len(block.rows))


class _Block:
    """The aᵢ within one factor of any cone, as one list of non-zeros, the fullest row first."""

    def __init__(self, cone: Cone, pieces: dict[int, dict[int, Fraction]], ar: Arithmetic) -> None:
        self.cone, self.ar = cone, ar
        order = sorted(pieces, key=lambda i: -len(pieces[i]))
        entries = [(k, value) for i in order for k, value in pieces[i].items()]
        self.rows = np.array(order, dtype=int)
        self.starts = np.array([0, *accumulate(len(pieces[i]) for i in order)])
        self.owners = np.repeat(self.rows, np.diff(self.starts))
        self.places = np.array([k for k, _ in entries], dtype=int)
        self.values = to_array(ar.column(value for _, value in entries)).ravel() if entries else _zeros(ar, 0)
        weights = np.array(cone.weights, dtype=self.values.dtype)[self.places]
        self.weighted = at_precision(ar, np.multiply, self.values, weights)

    def coordinates(self, x: Element) -> np.ndarray:
        return to_array(self.ar.column(self.cone.coordinates(x))).ravel()

    def element(self, coordinates: np.ndarray) -> Element:
        return self.cone.element(self.ar, from_array(self.ar, coordinates[:, None]).entries())

    def add_image(self, total: np.ndarray, x: Element) -> np.ndarray:
        return total + np.add.reduceat(self.weighted * self.coordinates(x)[self.places], self.starts[:-1])

    def adjoint(self, y: np.ndarray) -> Element:
        total = _zeros(self.ar, self.cone.dim)
        np.add.at(total, self.places, self.values * y[self.owners])
        return self.element(total)

    def add_schur(self, total: np.ndarray, w: Element) -> None:
        """By symmetry P(w)aⱼ meets only aⱼ and the sparser rows, so few of its coordinates are needed."""
        for j, image in enumerate(self.images(w)):
            start, row, later = self.starts[j], self.rows[j], self.rows[j:]
            column = np.add.reduceat(self.weighted[start:] * image, self.starts[j:-1] - start)
            total[row, later] = total[later, row] = total[later, row] + column

    def images(self, w: Element) -> Iterator[np.ndarray]:
        """For each row j, the coordinates of P(w)aⱼ at the non-zeros of rows j, j + 1, …"""
        for start, end in pairwise(self.starts):
            yield self.dense_image(w, start, end)

    def dense_image(self, w: Element, start: int, end: int) -> np.ndarray:
        a = _zeros(self.ar, self.cone.dim)
        a[self.places[start:end]] = self.values[start:end]
        return self.coordinates(self.cone.inverse_hessian(w, self.element(a)))[self.places[start:]]


class _OrthantBlock(_Block):
    def coordinates(self, x: Matrix) -> np.ndarray:
        return to_array(x).ravel()

    def element(self, coordinates: np.ndarray) -> Matrix:
        return from_array(self.ar, coordinates[:, None])

    def add_schur(self, total: np.ndarray, w: Matrix) -> None:
        """Σₖ wₖ² (column k)(column k)ᵀ."""
        scaled = self.values * self.coordinates(w)[self.places]
        order = np.argsort(self.places)
        for column in np.split(order, np.flatnonzero(np.diff(self.places[order])) + 1):
            rows = self.owners[column]
            total[np.ix_(rows, rows)] += np.outer(scaled[column], scaled[column])


class _PSDBlock(_Block):
    @cached_property
    def triangle(self) -> tuple[np.ndarray, ...]:
        """The row and the column of each coordinate."""
        return np.tril_indices(self.cone.nu)

    def coordinates(self, x: Matrix) -> np.ndarray:
        return to_array(x)[self.triangle]

    def element(self, coordinates: np.ndarray) -> Matrix:
        X = _zeros(self.ar, self.cone.nu, self.cone.nu)
        X[self.triangle] = X.T[self.triangle] = coordinates
        return from_array(self.ar, X)

    def images(self, w: Matrix) -> Iterator[np.ndarray]:
        """(WAW)ₚq = Σ A_ik (Wₚᵢ W_kq + Wₚₖ W_iq)/2 over the non-zeros of A, where that beats two products."""
        W, n, (row, column) = to_array(w), self.cone.nu, self.triangle
        for start, end in pairwise(self.starts):
            needed, spread = np.unique(self.places[start:], return_inverse=True)
            if ENTRYWISE_COST * len(needed) * (end - start) > n * n * (n + 15):
                yield self.dense_image(w, start, end)
                continue
            p, q = row[needed, None], column[needed, None]
            i, k = row[self.places[start:end]], column[self.places[start:end]]
            yield ((W[p, i] * W[q, k] + W[p, k] * W[q, i]) @ (self.weighted[start:end] / 2))[spread]


_BLOCKS: dict[type, type[_Block]] = {Orthant: _OrthantBlock, PSD: _PSDBlock}


def _zeros(ar: Arithmetic, *shape: int) -> np.ndarray:
    return np.zeros(shape, dtype=float if ar.name == "float64" else object)


def _simple_factors(cone: Cone) -> Iterator[Cone]:
    if isinstance(cone, Product):
        for factor in cone.factors:
            yield from _simple_factors(factor)
    else:
        yield cone


def _simple_parts(cone: Cone, x: Element) -> Iterator[Element]:
    if isinstance(cone, Product):
        for factor, part in zip(cone.factors, x.parts, strict=True):
            yield from _simple_parts(factor, part)
    else:
        yield x


def _assembled(cone: Cone, parts: Iterator[Element]) -> Element:
    if isinstance(cone, Product):
        return Blocks(tuple(_assembled(factor, parts) for factor in cone.factors))
    return next(parts)
