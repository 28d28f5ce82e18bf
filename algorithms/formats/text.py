"""From bytes to numbered lines and exact numbers, for every format."""

from __future__ import annotations

import codecs
import gzip
import io
import re
import zlib
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path

from algorithms.arithmetic import rational
from algorithms.errors import InputError

MAX_BYTES = 2**30
_GZIP = b"\x1f\x8b"
_MARKS = (  # UTF-32's little-endian mark begins with UTF-16's, so it comes first
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_LINE_END = re.compile(r"\r*\n|\r")  # str.splitlines would also break a comment at U+0085 or a form feed
_INTEGER = re.compile(r"[+-]?[0-9]+")
_TYPOGRAPHY = str.maketrans({"\N{MINUS SIGN}": "-", "\N{ZERO WIDTH NO-BREAK SPACE}": None})


@dataclass(frozen=True)
class Line:
    """A line that knows where it stands, so that every refusal can say so."""

    path: Path
    number: int
    text: str

    def error(self, cause: str) -> InputError:
        return InputError(f"{self.path}:{self.number}: {cause}")

    def rational(self, field: str) -> Fraction:
        try:
            return rational(field)
        except InputError as cause:
            raise self.error(str(cause)) from None

    def integer(self, field: str, meaning: str) -> int:
        if not _INTEGER.fullmatch(field):
            raise self.error(f"{meaning} should be a whole number, not {field[:40]!r}")
        if len(field) > 18:
            raise self.error(f"{meaning} is too large: it has {len(field)} digits")
        return int(field)


Text = list[Line]
"""The lines of a file that are not blank; at least one."""


def read_text(path: Path) -> Text:
    rows = _LINE_END.split(_decoded(path, _contents(path)).translate(_TYPOGRAPHY).rstrip("\x1a"))
    lines = [Line(path, number, row) for number, row in enumerate(rows, 1) if row.strip()]
    if not lines:
        raise InputError(f"{path}:1: the file is empty")
    for line in lines:
        if "\0" in line.text:
            raise line.error("this is not text: it holds a zero byte")
    return lines


def _contents(path: Path) -> bytes:
    try:
        with path.open("rb") as stream:
            data = stream.read(MAX_BYTES + 1)
        if data.startswith(_GZIP):
            data = gzip.GzipFile(fileobj=io.BytesIO(data)).read(MAX_BYTES + 1)
    except (gzip.BadGzipFile, EOFError, zlib.error):
        raise InputError(f"{path}: the gzip data are damaged or cut off") from None
    except OSError as error:
        raise InputError(f"{path}: cannot read it: {error.strerror}") from None
    if len(data) > MAX_BYTES:
        raise InputError(f"{path}: the text is beyond the limit of {MAX_BYTES} bytes")
    return data


def _decoded(path: Path, data: bytes) -> str:
    encoding = _wide_encoding(data)
    try:
        return data.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        if encoding is None:  # numbers and keywords are ASCII in every code page, so which one is moot
            return data.removeprefix(codecs.BOM_UTF8).decode("latin-1")
        number = data[: error.start].decode(encoding, "replace").count("\n") + 1
        raise InputError(f"{path}:{number}: the {encoding.upper()} text is damaged or cut off") from None


def _wide_encoding(data: bytes) -> str | None:
    """By the byte-order mark, or else by the zero byte that UTF-16 puts beside each ASCII character."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    head = data[:4096]
    for half, encoding in ((head[1::2], "utf-16-le"), (head[::2], "utf-16-be")):
        if 2 * half.count(0) > len(half):
            return encoding
    return None
