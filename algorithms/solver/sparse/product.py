"""A product of cones, sorted into batches, for vectors that hold all its coordinates."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

import numpy as np

from algorithms.cones import PSD, Cone, Exponential, Lorentz, Orthant, Power
from algorithms.solver.reductions.layout import Layout
from algorithms.solver.sparse.barriers import Matrices, Oracles
from algorithms.solver.sparse.batch import Batch, Lorentzes, Rays
from algorithms.solver.sparse.logarithmic import Logarithmics
from algorithms.solver.sparse.precision import DOUBLE, Array, working

RAY = Orthant(1)
BATCHES: dict[type, type[Batch]] = {
    Orthant: Rays,
    Lorentz: Lorentzes,
    PSD: Matrices,
    Exponential: Logarithmics,
    Power: Logarithmics,
}


def blocks_of(cone: Cone) -> Iterator[Cone]:
    """Each coordinate of an orthant is a block."""
    for factor in Layout(cone).factors:
        yield from [RAY] * factor.n if isinstance(factor, Orthant) else [factor]


class Cones:
    def __init__(self, blocks: Iterable[Cone]) -> None:
        groups, self.dim = defaultdict(list), 0
        for cone in blocks:
            groups[Power if type(cone) is Power else cone].append((self.dim, cone))
            self.dim += cone.dim
        self.curved = list(groups) != [RAY]
        self._groups: list[tuple[list[Cone], Array]] = [
            ([cone for _, cone in group], np.arange(group[0][1].dim)[:, None] + [start for start, _ in group])
            for group in groups.values()
        ]
        self._batches: dict[int, list[tuple[Batch, Array]]] = {}

    def at(self, bits: int) -> list[tuple[Batch, Array]]:
        """Each batch, with the places of its coordinates."""
        if bits not in self._batches:
            self._batches[bits] = [
                (BATCHES.get(type(cones[0]), Oracles)(cones, bits), index) for cones, index in self._groups
            ]
        return self._batches[bits]

    def joined(self, parts: Sequence[Array]) -> Array:
        """One vector from a part for each batch."""
        x = np.empty(self.dim, dtype=parts[0].dtype)
        for (_, index), part in zip(self._groups, parts, strict=True):
            x[index] = part
        return x

    def start(self) -> tuple[Array, Array]:
        x, s = zip(*(batch.start(index.shape[1]) for batch, index in self.at(DOUBLE)), strict=True)
        return self.joined(x), self.joined(s)

    def hold(self, z: Array, bits: int, *, dual: bool) -> bool:
        """Whether z seems to be inside the cone, or its dual."""
        with working(bits):
            return all((batch.inside_dual if dual else batch.inside)(z[at]) for batch, at in self.at(bits))

    def pattern(self) -> tuple[tuple[Array, Array], Array]:
        """The rows and columns of the entries of G, and which of the d are negative."""
        rows, columns, negative, width = [], [], [], 0
        for batch, index in self.at(DOUBLE):
            (i, j, signs), count = batch.pattern(), index.shape[1]
            rows.append(index[i].T.ravel())
            columns.append((width + len(signs) * np.arange(count)[:, None] + j).ravel())
            negative.append(np.tile(signs, count))
            width += len(signs) * count
        return (np.concatenate(rows), np.concatenate(columns)), np.concatenate(negative)


class Local:
    """The equations dx + N ds = r of all the batches, at one iterate."""

    def __init__(self, cones: Cones, x: Array, s: Array, mu: Any, bits: int) -> None:
        self._cones, self._batches = cones, cones.at(bits)
        self._parts = [(batch.linearised(x[at], s[at], mu), at) for batch, at in self._batches]
        self.predictor = cones.joined([part.predictor for part, _ in self._parts])
        self.centring = cones.joined([part.centring for part, _ in self._parts])

    def N(self, g: Array) -> Array:
        return self._cones.joined([part.N(g[at]) for part, at in self._parts])

    def factored(self) -> tuple[Array, Array]:
        """The entries of G on the `pattern`, and d."""
        G = np.concatenate([part.G.T.ravel() for part, _ in self._parts])
        return G, np.concatenate([part.d.T.ravel() for part, _ in self._parts])

    def second_order(self, predictor: Array, centring: Array) -> tuple[Array, Array, Array]:
        """The r for α², αβ and β². The directions begin with dx and ds."""
        pp, both, cc = map(self._quadratic, (predictor, predictor + centring, centring))
        pc = both - pp - cc
        for batch, at in self._batches:
            if batch.primal:
                pp[at] += predictor[at]
                pc[at] += centring[at]
        return pp, pc, cc

    def _quadratic(self, z: Array) -> Array:
        return self._cones.joined(
            [part.quadratic(z[at], z[at + self._cones.dim]) for part, at in self._parts]
        )
