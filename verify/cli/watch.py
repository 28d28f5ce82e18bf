"""`watch`."""

from __future__ import annotations

from pathlib import Path
from typing import Annotated

import typer

from algorithms.files import check_outputs, write_json
from verify.cli.run import ClaimsFiles
from verify.cli.terminal import progress, say


def watch(
    trace: Annotated[
        Path, typer.Argument(metavar="TRACE", help="A JSON Lines file, or - for standard input.")
    ],
    strict: Annotated[bool, typer.Option("--strict", help="Stop at a recorded erratum too.")] = False,
    claims: ClaimsFiles = None,
    skip: Annotated[list[str] | None, typer.Option(metavar="ID", help="Do not check this claim.")] = None,
    json: Annotated[Path | None, typer.Option(metavar="F", help="Write the outcome to this file.")] = None,
) -> int:
    """Check a method's claims on the iterates that another program wrote."""
    from verify.catalogue import with_files
    from verify.watching.watch import watch_file

    check_outputs([("--json", json)], dict.fromkeys(claims or [], "a claims file") | {trace: "the trace"})
    with progress("watch") as advance:
        watched = watch_file(
            trace, with_files(claims or []), strict=strict, skip=skip or [], progress=advance
        )
    for text, style in watched.lines():
        say(text, style)
    if json:
        write_json(json, watched.as_json())
    return int(watched.status != "passed")
