"""From bytes to numbered lines and exact numbers, for every format."""

from __future__ import annotations

import codecs
import gzip
import io
import re
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path

from algorithms.arithmetic import rational
from algorithms.errors import InputError
from algorithms.limits import MAX_BYTES, MAX_EXPANDED_DIGITS, MAX_EXPONENT, MAX_LINES, MAX_NUMBER_LENGTH

GZIP = b"\x1f\x8b"
_MARKS = (  # UTF-32's little-endian mark begins with UTF-16's, so it comes first
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_LINE_END = re.compile(r"\r{0,2}\n|\r")  # str.splitlines would also break a comment at U+0085 or a form feed
_INTEGER = re.compile(r"[+-]?[0-9]+")
TYPOGRAPHY = str.maketrans({"\N{MINUS SIGN}": "-", "\N{ZERO WIDTH NO-BREAK SPACE}": None})


_LONG_EXPONENT = re.compile(r"[0-9.][ed][+-]?0*([1-9][0-9]{2,5})(?![0-9])", re.IGNORECASE)
_DECIMAL_COMMA = re.compile(r"[+-]?[0-9]*,[0-9]+([ed][+-]?[0-9]+)?", re.IGNORECASE)


def number(field: str) -> Fraction:
    """A number of a problem file, exactly."""
    if len(field) > MAX_NUMBER_LENGTH:
        raise InputError(f"a number of {len(field)} characters is beyond the limit of {MAX_NUMBER_LENGTH}")
    if "," in field and _DECIMAL_COMMA.fullmatch(field):
        raise InputError(f"{field[:40]!r} looks like a decimal comma: write a point")
    return rational(field)


@dataclass(frozen=True, slots=True)
class Line:
    """A line that knows where it stands, so that every refusal can say so."""

    path: Path
    number: int
    text: str

    def error(self, cause: str) -> InputError:
        return InputError(f"{self.path}:{self.number}: {cause}")

    @contextmanager
    def blamed(self) -> Iterator[None]:
        """A refusal from within is given this place."""
        try:
            yield
        except InputError as cause:
            raise self.error(str(cause)) from None

    def rational(self, field: str) -> Fraction:
        try:
            return number(field)
        except InputError as cause:
            raise self.error(str(cause)) from None

    def integer(self, field: str, meaning: str) -> int:
        if not _INTEGER.fullmatch(field):
            raise self.error(f"{meaning} should be a whole number, not {field[:40]!r}")
        if len(field) > 18:
            raise self.error(f"{meaning} is too large: it has {len(field)} digits")
        return int(field)

    def index(self, field: str, meaning: str, least: int, most: int) -> int:
        if not least <= (index := self.integer(field, meaning)) <= most:
            allowed = f"should be from {least} to {most}" if least <= most else "there are none"
            raise self.error(f"{meaning} is {index}, but {allowed}")
        return index


Text = list[Line]
"""The lines of a file that are not blank; at least one."""


def read_text(path: Path) -> Text:
    rows = _LINE_END.split(_decoded(path, _contents(path)).translate(TYPOGRAPHY).rstrip("\x1a"), MAX_LINES)
    if len(rows) > MAX_LINES and rows[-1]:
        raise InputError(f"{path}:{len(rows)}: the text is beyond the limit of {MAX_LINES} lines")
    lines = [Line(path, number, row) for number, row in enumerate(rows, 1) if row.strip()]
    if not lines:
        raise InputError(f"{path}:1: the file is empty")
    for line in lines:
        if "\0" in line.text:
            raise line.error("this is not text: it holds a zero byte")
    return lines


def require_modest_exponents(text: Text) -> None:
    """1e99999 takes 7 characters to write and 40 kB to hold, so the size of a file bounds little."""
    digits = 0
    for line in text:
        digits += sum(min(int(power), MAX_EXPONENT) for power in _LONG_EXPONENT.findall(line.text))
        if digits > MAX_EXPANDED_DIGITS:
            raise line.error(f"the exponents so far add up to more than the limit of {MAX_EXPANDED_DIGITS}")


def _contents(path: Path) -> bytes:
    try:
        with path.open("rb") as stream:
            data = stream.read(MAX_BYTES + 1)
        if data.startswith(GZIP):
            data = gzip.GzipFile(fileobj=io.BytesIO(data)).read(MAX_BYTES + 1)
    except (gzip.BadGzipFile, EOFError, zlib.error):
        raise InputError(f"{path}: the gzip data are damaged or cut off") from None
    except OSError as error:
        raise InputError(f"{path}: cannot read it: {error.strerror}") from None
    if len(data) > MAX_BYTES:
        raise InputError(f"{path}: the text is beyond the limit of {MAX_BYTES} bytes")
    return data


def _decoded(path: Path, data: bytes) -> str:
    encoding = wide_encoding(data)
    try:
        return data.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        if encoding is None:  # numbers and keywords are ASCII in every code page, so which one is moot
            return data.removeprefix(codecs.BOM_UTF8).decode("latin-1")
        number = data[: error.start].decode(encoding, "replace").count("\n") + 1
        raise InputError(f"{path}:{number}: the {encoding.upper()} text is damaged or cut off") from None


def wide_encoding(data: bytes) -> str | None:
    """By the byte-order mark, or else by the zero byte that UTF-16 puts beside each ASCII character."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    head = data[:4096]
    for half, encoding in ((head[1::2], "utf-16-le"), (head[::2], "utf-16-be")):
        if 2 * half.count(0) > len(half):
            return encoding
    return None
