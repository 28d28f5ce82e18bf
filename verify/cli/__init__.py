"""The `centralpath` command. A command imports its heavy libraries only when it runs."""

from __future__ import annotations

import io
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
    context_settings={"help_option_names": ["--help", "-h"]},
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
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # a code page may have no δ
    try:
        return app(list(arguments) or ["--help"], prog_name="centralpath", standalone_mode=False) or 0
    except InputError as error:
        return _refuse(str(error))
    except typer.TyperException as error:
        return _refuse(error.format_message())
    except OSError as error:
        if error.filename is None:
            raise
        return _refuse(f"{error.filename}: {error.strerror}")
    except MemoryError:
        pass  # the refusal is made outside, once the memory has been let go
    return _refuse("there is not enough memory for this input")


def _refuse(reason: str) -> int:
    print("centralpath: " + plain(" ".join(reason.split())), file=sys.stderr)
    return 2
