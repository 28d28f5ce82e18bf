"""Problem files, read exactly. The extension names the format."""

from __future__ import annotations

import os
from collections.abc import Callable
from pathlib import Path

from algorithms.errors import InputError
from algorithms.formats.json_format import read_json
from algorithms.formats.sdpa import read_sparse_sdpa
from algorithms.formats.text import Text, read_text
from algorithms.problems import HLCP, ConicProgram

__all__ = ["read_problem"]

READERS: dict[str, Callable[[Text], ConicProgram | HLCP]] = {
    ".dat-s": read_sparse_sdpa,
    ".json": read_json,
}


def read_problem(path: str | os.PathLike[str]) -> ConicProgram | HLCP:
    """The problem in a file, gzipped or not. A bad file raises InputError("FILE:LINE: cause")."""
    path = Path(path)
    text = read_text(path)
    name = path.name.lower().removesuffix(".gz")
    for extension, reader in READERS.items():
        if name.endswith(extension):
            return reader(text)
    raise InputError(
        f"{path}: unknown format: the name should end in {' or '.join(READERS)}, or that and .gz"
    )
