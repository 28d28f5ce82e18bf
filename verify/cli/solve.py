"""`centralpath solve`."""

from __future__ import annotations

from pathlib import Path
from typing import Annotated

import typer

from algorithms.errors import InputError
from algorithms.files import check_writable, write_json
from verify.cli.terminal import progress, say


def solve(
    file: Annotated[
        Path, typer.Argument(metavar="FILE", help="A sparse SDPA file (.dat-s), gzipped or not.")
    ],
    digits: Annotated[int, typer.Option(metavar="N", help="How many digits of the value to prove.")] = 30,
    json: Annotated[
        Path | None, typer.Option(metavar="F", help="Write the answer and the solution here.")
    ] = None,
) -> int:
    """Solve a conic program, with proved bounds on its value."""
    from algorithms import solver
    from algorithms.formats import read_problem
    from algorithms.problems import ConicProgram

    check_writable(json)
    if json is not None and json.exists() and file.exists() and json.samefile(file):
        raise InputError(f"cannot write {json}: it is the problem file")
    problem = read_problem(file)
    if not isinstance(problem, ConicProgram):
        raise InputError(f"{file}: solve needs a conic program; `centralpath run` takes this kind of problem")
    with progress(f"solving {file.name}") as advance:

        def show(step: solver.Progress) -> None:
            status = f"step {step.iteration} at {step.bits} bits, about {step.digits:.0f} digits"
            advance(min(1, step.digits / digits), status)

        result = solver.solve(problem, digits, on_step=show)
    document = result.to_json()
    certified = result.status != "unknown"
    say(result.status, "bold green" if certified else "bold yellow")
    for name in ("objective", "lower", "upper", "reason", "seconds"):
        if document[name] is not None:
            say(f"{name:<10} {document[name]}")
    if json is not None:
        write_json(json, document)
    return 0 if certified else 1
