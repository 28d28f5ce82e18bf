"""Output files, which appear whole or not at all."""

from __future__ import annotations

import json
import os
import tempfile
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any, TextIO

from algorithms.errors import InputError


@contextmanager
def _writing(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror}") from None


def _is_stream(path: Path) -> bool:
    """A pipe or a terminal, which must not be replaced."""
    return path.exists() and not path.is_file()


def _identity(path: Path) -> object:
    """The same for all names of one file."""
    with suppress(OSError):
        status = path.stat()
        return status.st_dev, status.st_ino
    return os.path.realpath(path)


def check_writable(path: Path) -> None:
    """Refuse a bad output path before the long work begins."""
    with _writing(path):
        with suppress(FileNotFoundError):
            path.stat()  # unlike exists(), it reports a loop of links
        if path.is_dir():
            raise InputError(f"cannot write {path}: it is a folder")
        if not _is_stream(path):
            tempfile.TemporaryFile(dir=path.resolve().parent).close()


def check_outputs(outputs: Iterable[tuple[str, Path | None]], inputs: Mapping[Path, str]) -> None:
    """No option's file may fail after the work, or take the place of an input or of another output."""
    taken = {_identity(path): meaning for path, meaning in inputs.items() if os.path.isfile(path)}
    for option, path in outputs:
        if path is None:
            continue
        check_writable(path)
        if not _is_stream(path):
            if (file := _identity(path)) in taken:
                raise InputError(f"cannot write {path}: it is {taken[file]}")
            taken[file] = f"also the file of {option}"


@contextmanager
def replacing(path: Path) -> Iterator[TextIO]:
    """The text takes the file's place only once it is complete. Until then it has no name, so a kill leaves nothing."""
    with _writing(path):
        if _is_stream(path):
            with path.open("w", encoding="utf-8", errors="backslashreplace") as stream:
                yield stream
            return
        target = Path(os.path.realpath(path))
        partial = target.with_name(f".{target.name[:50]}.{os.getpid()}.partial")
        try:
            with tempfile.TemporaryFile(
                "w+", encoding="utf-8", errors="backslashreplace", dir=target.parent
            ) as draft:
                yield draft
                draft.seek(0)
                with partial.open("wb") as copy:
                    copy.writelines(iter(lambda: draft.buffer.read(2**20), b""))
                    copy.flush()
                    os.fsync(copy.fileno())
            partial.replace(target)
        finally:
            partial.unlink(missing_ok=True)


def write_json(path: Path, document: dict[str, Any]) -> None:
    with replacing(path) as stream:
        json.dump(document, stream, indent=1, ensure_ascii=False)
        stream.write("\n")
