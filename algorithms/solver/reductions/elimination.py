"""Gaussian elimination on sparse rational rows."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator
from fractions import Fraction
from heapq import heapify, heappop, heappush

from algorithms.problems.program import Sparse


class Tableau:
    """A pivot takes its row out of `rows`, and clears its column from all the others."""

    def __init__(self, rows: Iterable[Sparse]) -> None:
        self.rows = {i: {k: value for k, value in row.items() if value} for i, row in enumerate(rows)}
        self.columns: dict[int, set[int]] = defaultdict(set)
        for i, row in self.rows.items():
            for k in row:
                self.columns[k].add(i)

    def pivot(self, i: int, k: int) -> tuple[dict[int, Fraction], dict[int, Fraction]]:
        """Row i as it stood, and the multiple of it that each other row has lost."""
        row = self.rows.pop(i)
        for column in row:
            self.columns[column].remove(i)
        multiples = {j: self.rows[j][k] / row[k] for j in self.columns[k]}
        for j, multiple in multiples.items():
            other = self.rows[j]
            for column, value in row.items():
                if difference := other.get(column, 0) - multiple * value:
                    other[column] = difference
                    self.columns[column].add(j)
                else:
                    del other[column]
                    self.columns[column].remove(j)
        return row, multiples

    def sparse_pivots(self, columns: Iterable[int], rows: int) -> Iterator[tuple[int, int]]:
        """Markowitz's choice among these columns and the first `rows` rows. Make each before the next."""

        def best(k: int) -> tuple[int, int, int] | None:
            lengths = [(len(self.rows[i]), i) for i in self.columns[k] if i < rows]
            if not lengths:
                return None
            length, i = min(lengths)
            return (length - 1) * (len(lengths) - 1), k, i

        queue = [choice for k in columns if (choice := best(k))]
        heapify(queue)
        while queue:
            cost, k, _ = heappop(queue)
            if (choice := best(k)) is None:
                continue
            if choice[0] > cost:
                heappush(queue, choice)
            else:
                yield choice[2], k
