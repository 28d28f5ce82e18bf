"""The audit: search, then prove, then decide. The results do not depend on how the work is shared out."""

from __future__ import annotations

import math
import multiprocessing
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from typing import Any

from algorithms.errors import InputError
from verify.catalogue import standard_facts
from verify.claims import Claim, with_dependencies
from verify.provers.proofs import prove
from verify.search.falsifier import Falsifier
from verify.search.findings import Findings, sources, try_batch
from verify.subjects import Source
from verify.verdicts import Evidence, Result, decide

EXAMPLES = 100
BATCH = 50  # cases that one task draws, at a share of 1

Report = Callable[[float, str], None]
_tasks: Sequence[Callable[[], Any]] = ()  # for forked workers to inherit, since claims do not pickle


def audit(
    claims: Iterable[Claim],
    *,
    seed: int = 0,
    examples: int = EXAMPLES,
    jobs: int = 1,
    facts: Collection[Claim] | None = None,
    progress: Report = lambda share, status: None,
) -> dict[str, Result]:
    """The result, by id, of each claim and of all that it depends on.

    `facts` are the standard facts that a proof may rest on; by default, those of the installed catalogue.
    """
    if examples < 1 or jobs < 1:
        raise InputError("the numbers of examples and of jobs must be at least 1")
    everything = with_dependencies(claims)
    checkable = [claim for claim in everything if claim.role != "note"]
    findings = {claim: Findings() for claim in checkable}

    batches = list(_batches(checkable, examples, seed))
    for done, found in enumerate(_carry_out([partial(try_batch, *batch) for batch in batches], jobs)):
        source, attacked, *_ = batches[done]
        for claim, more in zip(attacked, found, strict=True):
            findings[claim].absorb(more)
        progress(0.6 * (done + 1) / len(batches), f"searching {source.name}")

    evidence = {}
    tasks = [partial(_conclude, claim, findings[claim], examples, seed) for claim in checkable]
    for claim, concluded in zip(checkable, _carry_out(tasks, jobs), strict=True):
        evidence[claim] = concluded
        progress(0.6 + 0.4 * len(evidence) / len(tasks), claim.id)

    listed = standard_facts() if facts is None else facts
    results: dict[Claim, Result] = {}
    for claim in everything:
        results[claim] = decide(claim, evidence.get(claim, Evidence()), results, listed)
    return {claim.id: result for claim, result in results.items()}


def _batches(claims: list[Claim], examples: int, seed: int) -> Iterator[tuple[Source, list[Claim], int, str]]:
    attacked: dict[Source, list[Claim]] = {}
    for claim in sorted(claims, key=lambda claim: claim.on is None):  # the long tasks first
        for source in sources(claim):
            attacked.setdefault(source, []).append(claim)
    for source, group in attacked.items():
        name = source.name if group[0].on else group[0].id
        for first in range(0, examples, BATCH):
            yield (
                source,
                group,
                math.ceil(min(BATCH, examples - first) * source.share),
                f"{seed}/{name}/{first}",
            )


def _conclude(claim: Claim, findings: Findings, examples: int, seed: int) -> Evidence:
    falsifier = Falsifier(claim, findings, examples, seed)
    witness = falsifier.witness()
    suspect = falsifier.unsettled.case if falsifier.unsettled and not witness else None
    return Evidence(
        findings.constructed, findings.live, witness, suspect, prove(claim) if claim.proof else None
    )


def _task(number: int) -> Any:
    return _tasks[number]()


def _carry_out(tasks: Sequence[Callable[[], Any]], jobs: int) -> Iterator[Any]:
    """The results, in order."""
    global _tasks
    if jobs == 1 or len(tasks) < 2 or "fork" not in multiprocessing.get_all_start_methods():
        yield from (task() for task in tasks)
        return
    _tasks = tasks
    pool = ProcessPoolExecutor(jobs, mp_context=multiprocessing.get_context("fork"))
    try:
        yield from pool.map(_task, range(len(tasks)))
    finally:
        pool.shutdown(cancel_futures=True)
        _tasks = ()
