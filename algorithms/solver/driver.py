"""Run a search to its end, or until the time limit or Ctrl-C, and keep its checkpoint."""

from __future__ import annotations

import time
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from pathlib import Path

from algorithms.problems.program import ConicProgram
from algorithms.solver.checkpoint import Checkpoint
from algorithms.solver.documents import Document, chain_document, program_document, read_chain
from algorithms.solver.plan import Plan
from algorithms.solver.proof import needed
from algorithms.solver.result import Result, result_of
from algorithms.solver.search import Progress


@dataclass(frozen=True)
class Options:
    digits: int
    time_limit: float | None = None
    checkpoint: Path | None = None
    on_step: Callable[[Progress], None] | None = None


def drive(
    search: Iterable[Progress], options: Options, started: float, save: Callable[..., None]
) -> str | None:
    """The reason, if the search is cut short."""
    try:
        for progress in search:
            if options.on_step is not None:
                options.on_step(progress)
            if options.time_limit is not None and time.perf_counter() - started >= options.time_limit:
                return f"the time limit of {options.time_limit:g} s was reached"
            save()
    except KeyboardInterrupt:
        return "the search was interrupted"
    return None


def solve_conic(program: ConicProgram, options: Options) -> Result:
    started = time.perf_counter()
    checkpoint = Checkpoint(options.checkpoint, program_document(program)) if options.checkpoint else None

    def restore(document: Document) -> Plan:
        chains = [read_chain(program, chain) for chain in document["chains"]]
        return Plan(program, options.digits, chains, dict(document["engines"]))

    plan: Plan = (checkpoint and checkpoint.read(restore)) or Plan(program, options.digits, [], {})

    def content() -> Document:
        return {"chains": list(map(chain_document, needed(plan.chains))), "engines": plan.runs.states()}

    def save(now: bool = False) -> None:
        if checkpoint is not None:
            checkpoint.write(content, now=now)

    cut = drive(plan, options, started, save)
    save(now=True)
    reason = cut or plan.reason or "the proved bounds did not close"
    return result_of(
        program, plan.chains, options.digits, time.perf_counter() - started, reason, plan.estimate
    )
