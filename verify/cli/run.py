"""`run`."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import ExitStack
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from algorithms.errors import InputError
from algorithms.files import check_outputs, replacing, write_json
from verify.cli.audit import claims_files
from verify.cli.terminal import progress, remark, say

if TYPE_CHECKING:
    from algorithms.methods import Method
    from verify.claims import Claim

ClaimsFiles = Annotated[
    list[Path] | None, typer.Option("--claims", metavar="FILE", help="Check the claims of this file too.")
]


def run(
    method: Annotated[
        str, typer.Argument(metavar="METHOD", help="See `centralpath list`; or a .py file that defines one.")
    ],
    problem: Annotated[
        str | None,
        typer.Argument(metavar="PROBLEM", help="A file, or a built-in problem. Default: the text's example."),
    ] = None,
    digits: Annotated[
        int | None, typer.Option(help="Stop at eps = 10^-digits.", show_default="30, or 8 in float64")
    ] = None,
    arithmetic: Annotated[str, typer.Option(metavar="mpmath|flint|float64|rational")] = "mpmath",
    settings: Annotated[
        list[str] | None, typer.Option("--set", metavar="NAME=VALUE", help="A parameter, such as theta=1/2.")
    ] = None,
    max_iterations: Annotated[
        int | None, typer.Option(min=1, metavar="N", help="Check only the first N passes.")
    ] = None,
    strict: Annotated[bool, typer.Option("--strict", help="Stop at a recorded erratum too.")] = False,
    claims: ClaimsFiles = None,
    json: Annotated[Path | None, typer.Option(metavar="F", help="Write the outcome to this file.")] = None,
    trace: Annotated[
        Path | None, typer.Option(metavar="F", help="Write the iterates, as `watch` reads them.")
    ] = None,
    plot: Annotated[
        Path | None, typer.Option(metavar="F", help="Draw the gap, delta and the slacks.")
    ] = None,
) -> int:
    """Run one method of the texts, with its claims checked on every iterate."""
    from verify import plots, runs
    from verify.watching.layouts import recorder

    inputs = claims_files([method, *map(str, claims or [])]) | {Path(problem or "."): "the problem file"}
    check_outputs([("--json", json), ("--trace", trace), ("--plot", plot)], inputs)
    kind, watched = _method_and_claims(method, claims or [])
    chosen = runs.set_up(kind, problem, digits, arithmetic, settings or [], remark)
    picture = plots.RunPlot(chosen, plot) if plot else None
    if (expected := chosen.expected_steps()) is not None and expected > 1:
        remark(f"This run takes about {expected:,} passes. --max-iterations checks the first few.")
    with progress(chosen.name) as advance, ExitStack() as files:
        observers: list[Callable] = [picture.record] if picture else []
        observers += [recorder(chosen, files.enter_context(replacing(trace)))] if trace else []
        report = runs.monitored(
            chosen,
            watched,
            max_iterations=max_iterations,
            strict=strict,
            progress=advance,
            observers=observers,
        )
    for text, style in report.lines():
        say(text, style)
    if json:
        write_json(json, report.as_json())
    if picture:
        picture.save()
    return int(report.failed)


def _method_and_claims(target: str, files: list[Path]) -> tuple[type[Method], list[Claim]]:
    from verify import catalogue

    path, name = catalogue.file_target(target) or (None, target)
    claims = catalogue.with_files([path, *files] if path else files)
    if name is None:
        own = [x for x in catalogue.methods(claims) if x not in catalogue.methods(catalogue.catalogue())]
        if len(own) != 1:
            advice = (
                f"write {path}:NAME, with one of {', '.join(own)}" if own else "give a Subject a Runs source"
            )
            raise InputError(f"{path}: its claims are about {len(own)} new methods: {advice}")
        name = own[0]
    return catalogue.method_named(name, claims), claims
