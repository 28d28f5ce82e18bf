"""The choice of an engine, and its runs, which can be paused, saved and resumed."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

from algorithms.problems.program import ConicProgram
from algorithms.solver.documents import digest, program_document
from algorithms.solver.evidence import Evidence
from algorithms.solver.linear import LinearSearch
from algorithms.solver.search import Progress, Search
from algorithms.solver.sparse.search import SparseSearch


def engine_for(program: ConicProgram) -> Any:
    return next((engine for engine in (LinearSearch, SparseSearch) if engine.suits(program)), Search)


class Run:
    """Leaving a loop over it is a pause."""

    def __init__(self, runs: Runs, evidence: Evidence, digits: int, after: Run | None) -> None:
        self.evidence, self.digits, self._runs, self._key = evidence, digits, runs, ""
        state = runs.saved.get(self.key) if runs.saved else None
        if state is None and after is not None and after.last is not None:
            state = after.last.state()
        self.engine = engine_for(evidence.program)(evidence, digits, resume=state)
        self._steps = iter(self.engine)
        self.last: Progress | None = None

    @property
    def key(self) -> str:
        self._key = self._key or digest({"digits": self.digits, **program_document(self.evidence.program)})
        return self._key

    def __iter__(self) -> Run:
        return self

    def __next__(self) -> Progress:
        self.last = next(self._steps)
        self._runs.iterations += 1
        return replace(self.last, iteration=self._runs.iterations)


class Runs:
    """All the runs of one solve. They count their steps together."""

    def __init__(self, saved: Mapping[str, Any]) -> None:
        self.saved, self.iterations = saved, 0
        self._runs: list[Run] = []

    def start(self, evidence: Evidence, digits: int, after: Run | None = None) -> Run:
        """It goes on from the checkpoint, or else from where `after` ended, on the same program."""
        self._runs.append(Run(self, evidence, digits, after))
        return self._runs[-1]

    def pause(self) -> Iterator[Progress]:
        """A chance to stop, between two exact steps."""
        yield Progress(self.iterations, 0, 0)

    def states(self) -> dict[str, Any]:
        """By a digest of each run's program and digits."""
        return {**self.saved, **{run.key: run.last.state() for run in self._runs if run.last}}
