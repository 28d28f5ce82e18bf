"""A file from which a solve goes on. What it says is proved is checked again on reading."""

from __future__ import annotations

import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

from algorithms.errors import InputError
from algorithms.files import check_writable, write_json
from algorithms.solver.documents import Document, digest, require_seal, sealed, well_formed
from algorithms.solver.recheck import read_document
from algorithms.solver.reductions import Rejected

KIND = "checkpoint"
INTERVAL = 1.0  # seconds between two writes, at least
SHARE = 20  # of the work to the writing, at least


class Checkpoint:
    """Of one problem, given as its document."""

    def __init__(self, path: Path, problem: Document) -> None:
        check_writable(path)
        self.path, self._problem, self._due = path, digest(problem), 0.0

    def read(self, restore: Callable[[Document], Any]) -> Any:
        """What `restore` makes of the file, or None if there is none yet."""
        if not self.path.is_file() or not self.path.stat().st_size:
            return None
        document = read_document(self.path)
        try:
            with well_formed():
                if document.get("type") != KIND:
                    raise InputError("it is not a checkpoint")
                require_seal(document)
                if document["problem"] != self._problem:
                    raise InputError("it belongs to another problem")
                return restore(document)
        except (InputError, Rejected) as cause:
            raise InputError(f"{self.path}: cannot resume from it: {cause}") from None

    def write(self, content: Callable[[], Document], *, now: bool = False) -> None:
        if now or time.monotonic() >= self._due:
            started = time.monotonic()
            write_json(self.path, sealed(KIND, {"problem": self._problem, **content()}))
            self._due = time.monotonic() + max(INTERVAL, SHARE * (time.monotonic() - started))
