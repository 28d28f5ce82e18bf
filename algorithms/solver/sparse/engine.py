"""What the engines on the sparse path have in common. Nothing here is trusted."""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from collections.abc import Iterator
from fractions import Fraction
from typing import Any

from algorithms.problems.program import Sparse
from algorithms.solver.evidence import Evidence
from algorithms.solver.search import Progress
from algorithms.solver.sparse.basis import Basis, exact_rows, to_sparse, to_vector
from algorithms.solver.sparse.embedding import Embedding
from algorithms.solver.sparse.path import Iterate, Path
from algorithms.solver.sparse.precision import exact, log2, working
from algorithms.solver.sparse.scaling import Scaled

CHECK_GUARD_BITS = 128


class Engine(ABC):
    """Iterating runs the search, which fills `evidence`. If it falls short, `reason` says why."""

    def __init__(self, evidence: Evidence, digits: int, resume: Any = None) -> None:
        self.evidence, self.program, self.digits = evidence, evidence.program, digits
        self.iterations = 0
        self.reason: str | None = None
        self._saved: dict[str, Any] = resume or {}
        self._paths: dict[str, Path] = {}

    def __iter__(self) -> Iterator[Progress]:
        self.rows, self.b = exact_rows(self.program), to_vector(dict(enumerate(self.program.b)))
        self.basis = Basis(self.rows)
        if ray := self.basis.contradiction(self.b):
            self.evidence.offer_y_ray(to_sparse(ray), CHECK_GUARD_BITS)
            return
        self.scaled = Scaled(self.program, self.basis.rows)
        yield from self.search()

    @abstractmethod
    def search(self) -> Iterator[Progress]: ...

    def path(self, goal: str) -> Path:
        """Towards an optimal pair, or towards any feasible "x" or "y"."""
        path = self._paths[goal] = Embedding(self.scaled, b=goal != "y", c=goal != "x")
        if goal in self._saved:
            path.point = Iterate.resumed(self._saved[goal])
        return path

    def progress(self, point: Iterate) -> Progress:
        """`point` is the latest on the path to the optimum."""
        self.iterations += 1
        points = {goal: path.point for goal, path in self._paths.items()}
        return Progress(
            self.iterations,
            max(p.bits for p in points.values()),
            max(0, -log2(self.gap(point)) * math.log10(2)),
            lambda: self.approximation(point),
            lambda: {goal: p.state() for goal, p in points.items()},
        )

    def gap(self, point: Iterate) -> Fraction:
        """⟨x,s⟩/τ², relative to the stated objective."""
        with working(point.bits):
            tau, product = exact(point.x[-1]), point.x @ point.s
            value = self.scaled.value(self.scaled.at(point.bits).c @ point.x) / tau
        return self.scaled.value(product) / tau**2 / max(Fraction(1), abs(self.program.stated_value(value)))

    def approximation(self, point: Iterate) -> tuple[Sparse, Sparse]:
        with working(point.bits):
            return self.scaled.original_x(point.x / point.x[-1]), self.scaled.original_y(
                point.y / point.x[-1]
            )
