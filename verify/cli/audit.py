"""`audit` and `show`."""

from __future__ import annotations

import os
from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from verify.cli.terminal import progress, say

if TYPE_CHECKING:
    from verify.reports import Results

Seed = Annotated[int, typer.Option(help="The same seed gives the same verdicts and witnesses.")]
Examples = Annotated[int, typer.Option(min=1, help="How many cases to draw from each source.")]
Jobs = Annotated[int | None, typer.Option(min=1, help="Processes to use.", show_default="one a core")]
EXAMPLES = 100


def _audited(targets: list[str], seed: int, examples: int, jobs: int | None) -> Results:
    from verify import auditor, catalogue

    claims = catalogue.select(targets)
    with progress("audit") as advance:
        return auditor.audit(
            claims, seed=seed, examples=examples, jobs=jobs or os.cpu_count() or 1, progress=advance
        )


def _print(lines: Iterable[tuple[str, str | None]]) -> None:
    for text, style in lines:
        say(text, style)


def audit(
    targets: Annotated[
        list[str] | None,
        typer.Argument(
            metavar="[TARGET]...", help="An id, a prefix or a claims file. Default: the whole catalogue."
        ),
    ] = None,
    json: Annotated[Path | None, typer.Option(metavar="F", help="Write every verdict to this file.")] = None,
    seed: Seed = 0,
    examples: Examples = EXAMPLES,
    strict: Annotated[bool, typer.Option("--strict", help="Let recorded errata fail the audit too.")] = False,
    jobs: Jobs = None,
) -> int:
    """Prove, falsify and monitor claims."""
    from algorithms.files import check_writable, write_json
    from verify import reports

    check_writable(json)
    results = _audited(targets or [], seed, examples, jobs)
    _print(reports.summary(results, strict=strict))
    if json:
        write_json(json, reports.as_json(results, seed=seed, examples=examples, strict=strict))
    return int(any(result.failure(strict=strict) for result in results.values()))


def show(
    id: Annotated[str, typer.Argument(metavar="ID", help="A claim of the catalogue.")],
    seed: Seed = 0,
    examples: Examples = EXAMPLES,
    jobs: Jobs = None,
) -> int:
    """Audit one claim, and print its statement, its verdict, and its proof tree or witness."""
    from verify import catalogue, reports

    claim = catalogue.claim_named(id)
    results = _audited([id], seed, examples, jobs)
    _print(reports.details(claim, results))
    return int(results[id].failure() is not None)
