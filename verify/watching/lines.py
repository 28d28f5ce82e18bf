"""A trace's lines, one at a time, so that it may be of any length or still be growing in a pipe."""

from __future__ import annotations

import gzip
import io
import json
import sys
import zlib
from collections.abc import Iterator
from contextlib import ExitStack
from dataclasses import replace
from pathlib import Path
from typing import Any

from algorithms.errors import InputError
from algorithms.formats.text import GZIP, TYPOGRAPHY, Line, wide_encoding

MAX_LINE = 2**28  # characters


def objects(path: Path) -> Iterator[tuple[Line, dict[str, Any]]]:
    """Numbers stay text, so that no digit is lost. The path - is standard input."""
    line = Line(Path("<stdin>") if str(path) == "-" else path, 1, "")
    try:
        with ExitStack() as stack:
            stream = _decoded(sys.stdin.buffer if str(path) == "-" else stack.enter_context(path.open("rb")))
            stack.callback(stream.detach)
            while text := stream.readline(MAX_LINE):
                if len(text) == MAX_LINE:
                    raise line.error(f"the line is beyond the limit of {MAX_LINE} characters")
                if content := text.translate(TYPOGRAPHY).strip().strip("\x1a"):
                    yield line, _object(line, content, ended=text.endswith("\n"))
                line = replace(line, number=line.number + 1)
    except (gzip.BadGzipFile, EOFError, zlib.error):
        raise line.error("the gzip data are damaged or cut off") from None
    except OSError as error:
        raise InputError(f"{line.path}: cannot read it: {error.strerror}") from None


def _decoded(raw: Any) -> io.TextIOWrapper:
    stream = gzip.GzipFile(fileobj=raw) if raw.peek(2).startswith(GZIP) else raw
    return io.TextIOWrapper(stream, wide_encoding(stream.peek(4)) or "utf-8", errors="replace")


def _object(line: Line, text: str, *, ended: bool) -> dict[str, Any]:
    try:
        value = json.loads(
            text, parse_int=str, parse_float=str, parse_constant=str, object_pairs_hook=_fields
        )
    except json.JSONDecodeError as error:
        advice = "write one whole object a line" if ended else "the trace may be cut off"
        raise line.error(f"this is not JSON, at column {error.colno} ({error.msg}): {advice}") from None
    except RecursionError:
        raise line.error("the JSON is nested too deeply") from None
    except InputError as cause:
        raise line.error(str(cause)) from None
    if not isinstance(value, dict):
        raise line.error("each line should be a JSON object, in braces")
    return value


def _fields(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    if len(fields := dict(pairs)) < len(pairs):
        raise InputError("a field is given twice")
    return fields
