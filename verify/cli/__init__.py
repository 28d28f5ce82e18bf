"""The `centralpath` command. A command imports its heavy libraries only when it runs."""

from __future__ import annotations

import sys
from collections.abc import Sequence

import typer

from algorithms.errors import InputError
from verify.cli.audit import audit, show
from verify.cli.listing import list_all
from verify.cli.recheck import recheck
from verify.cli.run import run
from verify.cli.sharpen import sharpen
from verify.cli.solve import solve
from verify.cli.watch import watch
from verify.plain_text import plain

app = typer.Typer(
    help="Audit theorems about interior-point methods, and solve conic programs with proved bounds.",
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)
app.command()(audit)
app.command("list")(list_all)
app.command()(show)
app.command()(run)
app.command()(watch)
app.command()(sharpen)
app.command()(solve)
app.command()(recheck)


def main(arguments: Sequence[str] | None = None) -> int:
    """Exit codes: 0 all is well, 1 a claim or an answer fails, 2 bad input."""
    arguments = sys.argv[1:] if arguments is None else arguments
    try:
        return app(list(arguments) or ["--help"], prog_name="centralpath", standalone_mode=False) or 0
    except InputError as error:
        return _refuse(str(error))
    except typer.TyperException as error:
        return _refuse(error.format_message())


def _refuse(reason: str) -> int:
    print("centralpath: " + plain(" ".join(reason.split())), file=sys.stderr)
    return 2
