"""Results go to standard output, and progress to standard error."""

from __future__ import annotations

import os
import shutil
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import IO

from rich.console import Console
from rich.progress import BarColumn, Progress, SpinnerColumn, TextColumn, TimeElapsedColumn

from algorithms.errors import InputError
from verify.plain_text import one_line, plain

LOG_INTERVAL = 5.0  # seconds between progress lines, where a bar cannot be redrawn

Advance = Callable[[float | None, str], None]
"""Takes the share of the work that is done, if known, and a few words on where it stands."""


class _Console(Console):
    def on_broken_pipe(self) -> None:
        """A reader such as `head` has left. The files and the exit code are still wanted."""
        discard(self.file)


def discard(stream: IO[str]) -> None:
    """All that the stream holds, and all that it is given from now on."""
    with open(os.devnull, "w") as nowhere:
        os.dup2(nowhere.fileno(), stream.fileno())


def console(*, stderr: bool = False) -> Console:
    """Text stays text: brackets in a claim or a file name are never read as markup."""
    return _Console(stderr=stderr, markup=False, highlight=False, emoji=False, soft_wrap=True)


def screen() -> tuple[int, int]:
    """Columns and lines. A log counts as a roomy terminal."""
    columns, lines = shutil.get_terminal_size((110, 45))
    return max(columns, 40), lines


def say(text: str = "", style: str | None = None) -> None:
    try:
        console().print(plain(text), style=style)
    except OSError as error:
        discard(sys.stdout)
        raise InputError(f"cannot write the standard output: {error.strerror}") from None


def remark(text: str) -> None:
    console(stderr=True).print(plain(text), style="dim")


@contextmanager
def progress(title: str) -> Iterator[Advance]:
    """A bar on a terminal, and a line every few seconds in a log."""
    errors = console(stderr=True)
    if not errors.is_terminal:
        yield _logger(title)
        return
    text = TextColumn("{task.description}", markup=False)
    with Progress(
        SpinnerColumn(), BarColumn(), TimeElapsedColumn(), text, console=errors, transient=True
    ) as bar:
        task = bar.add_task(one_line(title), total=None)

        def advance(share: float | None, status: str) -> None:
            bar.update(
                task,
                total=None if share is None else 1,
                completed=share,
                description=one_line(f"{title}: {status}"),
            )

        yield advance


def _logger(title: str) -> Advance:
    last = time.monotonic()

    def advance(share: float | None, status: str) -> None:
        nonlocal last
        if time.monotonic() - last >= LOG_INTERVAL:
            last = time.monotonic()
            remark(f"{title}: {status}" + ("" if share is None else f" ({share:.0%})"))

    return advance
