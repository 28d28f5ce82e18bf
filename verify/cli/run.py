"""`run`."""

from __future__ import annotations

from pathlib import Path
from typing import Annotated

import typer

from verify.cli.terminal import progress, remark, say


def run(
    method: Annotated[str, typer.Argument(metavar="METHOD", help="See `centralpath list`.")],
    problem: Annotated[
        str | None,
        typer.Argument(
            metavar="[PROBLEM]", help="A file, or a built-in problem. Default: the text's example."
        ),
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
    json: Annotated[Path | None, typer.Option(metavar="F", help="Write the outcome to this file.")] = None,
) -> int:
    """Run one method of the texts, with its claims checked on every iterate."""
    from algorithms.files import check_writable, write_json
    from verify import runs
    from verify.catalogue import catalogue

    check_writable(json)
    chosen = runs.set_up(method, problem, digits, arithmetic, settings or [], remark)
    if (expected := chosen.expected_steps()) is not None:
        remark(f"This run takes about {expected:,} passes. --max-iterations checks the first few.")
    with progress(method) as advance:
        report = runs.monitored(
            chosen, catalogue(), max_iterations=max_iterations, strict=strict, progress=advance
        )
    for text, style in report.lines():
        say(text, style)
    if json:
        write_json(json, report.as_json())
    return int(report.failed)
