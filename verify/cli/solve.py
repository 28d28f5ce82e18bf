"""`centralpath solve`."""

from __future__ import annotations

from pathlib import Path
from typing import Annotated, Any

import typer

from algorithms.files import check_outputs, write_json
from verify.cli.terminal import progress, say


def _path(meaning: str) -> Any:
    return typer.Option(metavar="F", help=meaning)


def solve(
    file: Annotated[
        Path, typer.Argument(metavar="FILE", help="An SDPA, MPS, CBF or JSON file, gzipped or not.")
    ],
    digits: Annotated[int, typer.Option(metavar="N", help="How many digits of the value to prove.")] = 30,
    json: Annotated[Path | None, _path("Write the answer and the solution here.")] = None,
    certificate: Annotated[Path | None, _path("Write the proof here, for `centralpath recheck`.")] = None,
    time_limit: Annotated[
        float | None, typer.Option(metavar="S", help="Stop after S seconds, with the bounds proved so far.")
    ] = None,
    checkpoint: Annotated[Path | None, _path("Save progress here, and resume from it if it exists.")] = None,
) -> int:
    """Solve a conic program or an LCP, with proved bounds on its value."""
    from algorithms import solver

    outputs = [("--json", json), ("--certificate", certificate), ("--checkpoint", checkpoint)]
    check_outputs(outputs, {file: "the problem file"})
    with progress(f"solving {file.name}") as advance:

        def show(step: Any) -> None:
            status = f"step {step.iteration} at {step.bits} bits, about {step.digits:.0f} digits"
            advance(min(1, step.digits / digits), status if step.bits else "reducing exactly")

        result = solver.solve(file, digits, time_limit=time_limit, checkpoint=checkpoint, on_step=show)
    summary = result.summary()
    say(result.status, "bold green" if result.certified else "bold yellow")
    for name in ("objective", "lower", "upper", "exact", "reason", "seconds"):
        if summary[name] is not None:
            say(f"{name:<10} {summary[name]}")
    if certificate is not None:
        write_json(certificate, result.certificate())
    if json is not None:
        write_json(json, result.to_json())
    return 0 if result.certified else 1
