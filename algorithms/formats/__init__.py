"""Problem files, read and written exactly. The extension names the format."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterator
from pathlib import Path

from algorithms.errors import InputError
from algorithms.files import replacing
from algorithms.formats.cbf import read_cbf
from algorithms.formats.json_format import json_lines, read_json
from algorithms.formats.mps import read_mps
from algorithms.formats.sdpa import read_dense_sdpa, read_sparse_sdpa
from algorithms.formats.text import Text, read_text, require_modest_exponents
from algorithms.formats.writing import cbf_lines, mps_lines, sdpa_lines
from algorithms.problems import HLCP, ConicProgram

__all__ = ["read_problem", "write_problem"]

READERS: dict[str, Callable[[Text], ConicProgram | HLCP]] = {
    ".dat-s": read_sparse_sdpa,
    ".dat": read_dense_sdpa,
    ".mps": read_mps,
    ".cbf": read_cbf,
    ".json": read_json,
}
WRITERS: dict[str, Callable[..., Iterator[str]]] = {
    ".dat-s": sdpa_lines,
    ".mps": mps_lines,
    ".cbf": cbf_lines,
    ".json": json_lines,
}


def read_problem(path: str | os.PathLike[str]) -> ConicProgram | HLCP:
    """The problem in a file, gzipped or not. A bad file raises InputError("FILE:LINE: cause")."""
    path = Path(path)
    text = read_text(path)
    extension = "." + path.name.lower().removesuffix(".gz").rpartition(".")[2]
    if extension not in READERS:
        raise InputError(
            f"{path}: unknown format: the name should end in {', '.join(READERS)}, or that and .gz"
        )
    require_modest_exponents(text)
    try:
        return READERS[extension](text)
    except MemoryError:
        pass  # the refusal is made outside, once what was read has been let go
    raise InputError(f"{path}: there is not enough memory to read it")


def write_problem(path: str | os.PathLike[str], problem: ConicProgram | HLCP) -> None:
    """JSON keeps everything. The other formats keep no start and no names."""
    path = Path(path)
    extension = path.suffix.lower()
    if extension not in WRITERS:
        raise InputError(f"cannot write {path}: the name should end in {', '.join(WRITERS)}")
    if isinstance(problem, HLCP) and extension != ".json":
        raise InputError(f"cannot write {path}: only JSON can state a complementarity problem")
    with replacing(path) as stream:
        stream.writelines(f"{line}\n" for line in WRITERS[extension](problem))
