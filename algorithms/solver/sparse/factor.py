"""LDLᵀ of a sparse symmetric matrix whose pivots have known signs, at any precision.

Each round eliminates many nodes of low degree, no two of them adjacent, so that it is a few array operations.
A chain takes log n rounds. What has filled in by the end is the tail, which is factored as a dense matrix.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import chain
from typing import Any, NamedTuple

import numpy as np

from algorithms.solver.sparse.precision import Array, sums

PANEL = 32
FULL = 0.3  # the share of the remaining nodes that every node meets when the tail begins


class Round(NamedTuple):
    """`nodes[owner]` meets `others`, at the `slots`. Entries `left` and `right` change the `targets`."""

    nodes: Array
    owner: Array
    others: Array
    slots: Array
    left: Array
    right: Array
    targets: Array


class Pattern:
    """The order of elimination, and a slot for each entry of the factor. Slot i is the diagonal's."""

    def __init__(self, size: int, rows: Array, columns: Array, held: list[int]) -> None:
        """The `held` nodes begin the tail, in the order given."""
        self.size = size
        graph: dict[int, set[int]] = {i: set() for i in range(size)}
        for key in np.unique((rows * size + columns)[rows != columns]).tolist():
            i, j = divmod(key, size)
            graph[i].add(j)
            graph[j].add(i)
        rounds = [_listed(chosen) for chosen in _minimum_degree(graph, set(held))]
        self.tail = np.array([*held, *sorted(graph.keys() - set(held))], dtype=int)
        rest = _listed(graph)
        keys = [self._keys(nodes[owner], others) for nodes, owner, others in (*rounds, rest)]
        self._sorted = np.unique(np.concatenate([np.arange(size), *keys]))
        self.count = len(self._sorted)
        self.rounds = [self._round(*listed) for listed in rounds]
        self.place = np.zeros(size, dtype=int)
        self.place[self.tail] = range(len(self.tail))
        i, j = np.concatenate([rest[0][rest[1]], self.tail]), np.concatenate([rest[2], self.tail])
        self.tail_entries, self.tail_slots = (self.place[i], self.place[j]), self.slots(i, j)

    @property
    def work(self) -> int:
        """The products in one factorisation."""
        return sum(len(step.left) for step in self.rounds) + len(self.tail) ** 3 // 6

    def slots(self, i: Array, j: Array) -> Array:
        return np.searchsorted(self._sorted, self._keys(i, j))

    def _keys(self, i: Array, j: Array) -> Array:
        return np.abs(i - j) * self.size + np.minimum(i, j)

    def _round(self, nodes: Array, owner: Array, others: Array) -> Round:
        left, right = pairs_within(owner)
        targets = self.slots(others[left], others[right])
        return Round(nodes, owner, others, self.slots(nodes[owner], others), left, right, targets)


def ranges(starts: Array, counts: Array) -> tuple[Array, Array]:
    """All the (k, j) with startsₖ ≤ j < startsₖ + countsₖ."""
    k = np.repeat(np.arange(len(counts)), counts)
    return k, np.arange(len(k)) + (starts + counts - np.cumsum(counts))[k]


def pairs_within(groups: Array) -> tuple[Array, Array]:
    """All the (p, q) with q ≤ p that lie in the same group. `groups` is sorted."""
    starts = np.searchsorted(groups, groups)
    return ranges(starts, np.arange(len(groups)) - starts + 1)


def _minimum_degree(graph: dict[int, set[int]], held: set[int]) -> Iterator[dict[int, set[int]]]:
    """The nodes of each round, with their neighbours. They leave the graph, and their fill enters it."""
    while free := sorted(graph.keys() - held, key=lambda i: len(graph[i])):
        least = len(graph[free[0]])
        if len(graph) <= PANEL or least > FULL * len(graph):
            return
        chosen: dict[int, set[int]] = {}
        touched: set[int] = set()
        for i in free:
            if i not in touched and len(graph[i]) <= 1.5 * least + 3:
                near = chosen[i] = graph.pop(i)
                touched |= near
                for j in near:
                    graph[j] |= near
                    graph[j] -= {i, j}
        yield chosen


def _listed(graph: dict[int, set[int]]) -> tuple[Array, Array, Array]:
    owner = np.repeat(np.arange(len(graph)), np.fromiter(map(len, graph.values()), dtype=int))
    return np.fromiter(graph, dtype=int), owner, np.fromiter(chain.from_iterable(graph.values()), dtype=int)


class Factor:
    """A pivot that rounding has taken is replaced, so a solution needs refining against the true matrix."""

    def __init__(self, pattern: Pattern, values: Array, sizes: Array, eps: Any, more: Any = None) -> None:
        """`sizes` has the sign and the scale of each pivot. `more` is added to the start of the tail."""
        self.pattern, self._sizes, self._eps = pattern, sizes, eps
        self._rounds = []
        for step in pattern.rounds:
            pivots, column = self._pivots(values[step.nodes], step.nodes), values[step.slots]
            L = column / pivots[step.owner]
            np.subtract.at(values, step.targets, L[step.left] * column[step.right])
            self._rounds.append((step, pivots, L))
        tail = np.zeros((len(pattern.tail),) * 2, dtype=values.dtype)
        tail[pattern.tail_entries] = values[pattern.tail_slots]
        if more is not None:
            tail[: len(more), : len(more)] += more
        self._panels = [self._panel(tail, start) for start in range(0, len(tail), PANEL)]

    def _pivots(self, found: Array, nodes: Array) -> Array:
        sizes = self._sizes[nodes]
        return np.where(found / sizes > self._eps, found, sizes * self._eps**0.5)

    def _panel(self, M: Array, start: int) -> tuple[slice, Array, Array, Array]:
        """Its place, its pivots, the inverse of its triangle of L, and the part of L below. M holds the rest."""
        span, done = slice(start, start + PANEL), slice(0, start)
        M[start:, span] -= M[start:, done] @ M[done, span]
        nodes = self.pattern.tail[span]
        n = len(nodes)
        both = np.hstack([M[span, span], np.eye(n, dtype=M.dtype)])
        for j, size in enumerate(self._sizes[nodes].tolist()):
            if not both[j, j] / size > self._eps:
                both[j, j] = size * self._eps**0.5
            row = both[j, j + 1 : n + j + 1]
            both[j + 1 :, j + 1 : n + j + 1] -= (row[: n - j - 1, None] / both[j, j]) * row
        pivots, inverse, below = both.diagonal(), both[:, n:], slice(span.stop, None)
        M[span, below] = inverse @ M[below, span].T
        M[below, span] = M[span, below].T / pivots
        return span, pivots, inverse, M[below, span]

    def solve(self, right: Array) -> Array:
        z = right.copy()
        for step, _, L in self._rounds:
            np.subtract.at(z, step.others, L * z[step.nodes][step.owner])
        t = z[self.pattern.tail]
        for span, _, inverse, L in self._panels:
            t[span] = inverse @ t[span]
            t[span.stop :] -= L @ t[span]
        for span, pivots, inverse, L in reversed(self._panels):
            t[span] = (t[span] / pivots - t[span.stop :] @ L) @ inverse
        z[self.pattern.tail] = t
        for step, pivots, L in reversed(self._rounds):
            z[step.nodes] = z[step.nodes] / pivots - sums(step.owner, L * z[step.others], len(pivots))
        return z
