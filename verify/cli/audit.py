"""`audit` and `show`."""

from __future__ import annotations

import os
from collections.abc import Iterable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from algorithms.errors import InputError
from algorithms.files import check_outputs, replacing, write_json
from verify.cli.terminal import progress, remark, say, screen

if TYPE_CHECKING:
    from verify.reports import Line, Results
    from verify.targets import Request

Seed = Annotated[int, typer.Option(help="The same seed gives the same verdicts and witnesses.")]
Examples = Annotated[int, typer.Option(min=1, max=10**12, help="How many cases to draw from each source.")]
Strict = Annotated[bool, typer.Option("--strict", help="Let recorded errata fail too.")]
Jobs = Annotated[int | None, typer.Option(min=1, help="Processes to use.", show_default="one a core")]
Where = Annotated[str, typer.Argument(metavar="TARGET", help="The id of a claim, a claims file, or FILE:ID.")]
ClaimId = Annotated[str | None, typer.Argument(metavar="ID", help="The claim, if the target is a file.")]
EXAMPLES = 100
LONGEST_NAME = 230  # bytes; most file systems allow 255


def one_blas_thread() -> None:
    """The workers fill the cores already. BLAS reads this when NumPy loads, so it comes before the imports."""
    for name in ("OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "OMP_NUM_THREADS", "VECLIB_MAXIMUM_THREADS"):
        os.environ.setdefault(name, "1")


def _audited(request: Request, jobs: int | None, scheduler: str | None = None) -> Results:
    from verify.auditor import carry_out
    from verify.workers.cluster import cluster
    from verify.workers.local import processes
    from verify.workers.tasks import Plan

    plan = Plan(request.claims, request.seed, request.examples)
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    chosen = (
        processes(plan, jobs or cores) if scheduler is None else cluster(plan, request, scheduler, remark)
    )
    with chosen as workers, progress("audit") as advance:  # the fork comes before the bar's thread
        return carry_out(plan, workers, advance)


def claims_files(targets: Sequence[str]) -> dict[Path, str]:
    """The files among the targets, as the inputs of `check_outputs`."""
    from verify.catalogue import file_target

    return {file[0]: "a claims file" for file in map(file_target, targets) if file}


def _make_folder(folder: Path) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        cause = "it is not a folder" if isinstance(error, FileExistsError) else error.strerror
        raise InputError(f"cannot write into {folder}: {cause}") from None


def _check_evidence(folder: Path, request: Request, reports: Sequence[tuple[str, Path | None]]) -> None:
    from verify.claims import with_dependencies
    from verify.evidence.documents import file_name

    names = [file_name(claim) for claim in with_dependencies(request.claims)]
    if long := [name for name in names if len(name.encode()) > LONGEST_NAME]:
        raise InputError(
            f"cannot write into {folder}: the id {long[0][:40]}... is too long for a file's name"
        )
    check_outputs(
        [*reports, *(("--evidence", folder / name) for name in names)], claims_files(request.targets)
    )


def _print(lines: Iterable[Line]) -> None:
    for text, style in lines:
        say(text, style)


def audit(
    targets: Annotated[
        list[str] | None,
        typer.Argument(
            metavar="TARGET", help="An id, a prefix or a claims file. Default: the whole catalogue."
        ),
    ] = None,
    json: Annotated[Path | None, typer.Option(metavar="F", help="Write every verdict to this file.")] = None,
    html: Annotated[Path | None, typer.Option(metavar="F", help="Write a page for a referee.")] = None,
    junit: Annotated[Path | None, typer.Option(metavar="F", help="Write JUnit XML, a test a claim.")] = None,
    evidence: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Write each witness and proof there, for `recheck`.")
    ] = None,
    seed: Seed = 0,
    examples: Examples = EXAMPLES,
    strict: Strict = False,
    jobs: Jobs = None,
    scheduler: Annotated[
        str | None, typer.Option(metavar="ADDRESS", help="Spread the work over this Dask cluster.")
    ] = None,
) -> int:
    """Prove, falsify and monitor claims."""
    one_blas_thread()
    from verify.evidence.folder import origins, write_evidence
    from verify.reports.json_report import as_json
    from verify.reports.junit import as_junit
    from verify.reports.page import as_html
    from verify.reports.summary import summary
    from verify.targets import load

    if jobs and scheduler is not None:
        raise InputError("--jobs counts local processes, so it cannot go with --scheduler")
    reports = [("--json", json), ("--html", html), ("--junit", junit)]
    if evidence:
        _make_folder(evidence)
    check_outputs(reports, claims_files(targets or []))
    request = load(targets or [], seed=seed, examples=examples, strict=strict)
    if evidence:
        _check_evidence(evidence, request, reports)
        files = origins(request)
    results = _audited(request, jobs, scheduler)
    _print(summary(results, request, *screen()))
    if evidence:
        write_evidence(evidence, results.values(), files)
    if json:
        write_json(json, as_json(results, request))
    for path, document in ((junit, as_junit), (html, as_html)):
        if path:
            with replacing(path) as stream:
                stream.write(document(results, request))
    return int(any(result.failure(strict=strict) for result in results.values()))


def show(
    where: Where,
    id: ClaimId = None,
    seed: Seed = 0,
    examples: Examples = EXAMPLES,
    strict: Strict = False,
    jobs: Jobs = None,
) -> int:
    """Audit one claim, and print its statement, its verdict, and its proof tree or witness."""
    one_blas_thread()
    from verify.reports.details import details
    from verify.targets import load_claim

    claim, request = load_claim(where, id)
    results = _audited(replace(request, seed=seed, examples=examples), jobs)
    _print(details(claim, results))
    return int(results[claim.id].failure(strict=strict) is not None)
