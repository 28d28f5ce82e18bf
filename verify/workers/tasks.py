"""The tasks of an audit. Claims do not pickle, so a task names them by place, in a plan that each worker has."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from typing import Any

from algorithms.errors import InputError
from verify.claims import Claim, with_dependencies
from verify.provers.proofs import prove
from verify.provers.smt import recording
from verify.search.falsifier import Falsifier
from verify.search.findings import Findings, sources, try_batch
from verify.subjects import Source
from verify.verdicts import Evidence

BATCH = 50  # cases that one task draws, at a share of 1
MAX_STEERING = 2500  # examples; steering is one task, so it stops growing there


class Plan:
    def __init__(self, claims: Iterable[Claim], seed: int, examples: int) -> None:
        if examples < 1:
            raise InputError("the number of examples must be at least 1")
        self.seed, self.examples = seed, examples
        self.claims = with_dependencies(claims)
        self.checkable = [claim for claim in self.claims if claim.role != "note"]
        attacked: dict[Source, list[Claim]] = {}
        for claim in sorted(self.checkable, key=lambda claim: claim.on is None):  # the long tasks first
            for source in sources(claim):
                attacked.setdefault(source, []).append(claim)
        self.groups = list(attacked.items())
        """Each source, with the claims that share its cases."""

    def searches(self) -> Iterator[Search]:
        for place, (_, claims) in enumerate(self.groups):
            yield from (Search(place, first) for first in self._firsts(claims[0]))

    def count_searches(self) -> int:
        return sum(len(self._firsts(claims[0])) for _, claims in self.groups)

    def _firsts(self, claim: Claim) -> range:
        """A claim with no variables has only one case."""
        return range(0, self.examples if claim.on or claim.variables else 1, BATCH)


@dataclass(frozen=True)
class Search:
    """One batch of cases from one source, with a seed of its own."""

    group: int
    first: int

    def name(self, plan: Plan) -> str:
        source, claims = plan.groups[self.group]
        return source.name if claims[0].on else claims[0].id

    def __call__(self, plan: Plan) -> list[Findings]:
        source, claims = plan.groups[self.group]
        count = math.ceil(min(BATCH, plan.examples - self.first) * source.share)
        return try_batch(source, claims, count, f"{plan.seed}/{self.name(plan)}/{self.first}")


@dataclass(frozen=True)
class Conclude:
    """Steer, confirm, shrink and prove one claim."""

    place: int
    findings: Findings

    def name(self, plan: Plan) -> str:
        return plan.checkable[self.place].id

    def __call__(self, plan: Plan) -> Evidence:
        claim, found = plan.checkable[self.place], self.findings
        with recording() as goals:
            attempt = prove(claim) if claim.proof else None
        falsifier = Falsifier(claim, found, min(plan.examples, MAX_STEERING), plan.seed)
        witness = falsifier.witness(derived=attempt is not None and attempt.failure is None)
        suspect = falsifier.unsettled.case if falsifier.unsettled and not witness else None
        curves = tuple(curve for _, curve in sorted(found.curves.items()))
        return Evidence(found.constructed, found.live, witness, suspect, attempt, curves, tuple(goals))


Task = Search | Conclude
Workers = Callable[[Iterator[Task]], Iterator[Any]]
"""Gives the tasks' results in order, and takes only a bounded number of tasks ahead of them."""
