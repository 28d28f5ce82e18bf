"""The fields of parsed JSON. Every refusal opens with the place at fault, such as A[2][0] or start.x."""

from __future__ import annotations

import json
import re
import unicodedata
from collections.abc import Iterator
from contextlib import contextmanager
from fractions import Fraction
from typing import Any

from algorithms.errors import InputError
from algorithms.formats.text import Line, Text, number

_TOKEN = re.compile(r'"(?:[^"\\]|\\.)*+"|[{}\[\],:]|[^\s"{}\[\],:]+')


def line_of(text: Text, cause: str) -> Line:
    """The line on which the place that opens the cause begins, or as much of that place as there is."""
    wanted = re.findall(r"[^.\[\]]+", re.split(r"[\s:]", cause)[0])
    path: list[str | int | None] = []  # a position in a list, a key, or None before the key
    best, depth = text[0], 0
    for line in text:
        for token in (match[0] for match in _TOKEN.finditer(line.text)):
            if path and token in "]}":
                path.pop()
            elif path and token == ",":
                path[-1] = path[-1] + 1 if isinstance(path[-1], int) else None
            else:
                if path and path[-1] is None:
                    path[-1] = token.strip('"')
                if depth < len(path) <= len(wanted) and list(map(str, path)) == wanted[: len(path)]:
                    best, depth = line, len(path)
                if token in "[{":
                    path.append(0 if token == "[" else None)
    return best


@contextmanager
def at(place: str) -> Iterator[None]:
    try:
        yield
    except InputError as cause:
        raise InputError(f"{place}: {cause}") from None


def shown(value: Any) -> str:
    """Short, and on one line."""
    return repr(value).strip("'")[:40]


def word(value: Any) -> str:
    """A keyword, however it was typed."""
    return unicodedata.normalize("NFKC", str(value)).strip().lower()


def check_fields(fields: Any, place: str, required: tuple[str, ...], optional: tuple[str, ...] = ()) -> None:
    if not isinstance(fields, dict):
        raise InputError(
            f"{place.rstrip('.')} should be an object with {' and '.join(map(json.dumps, required))}"
        )
    for key in fields:
        if key not in required + optional:
            raise InputError(
                f"{place}{shown(key)} is not a field: there are {', '.join(required + optional)}"
            )
    for key in required:
        if key not in fields:
            raise InputError(f"{place}{key} is missing")


def listed(value: Any, place: str) -> list[tuple[Any, str]]:
    """Each entry of a list that is not empty, with its place."""
    if not isinstance(value, list) or not value:
        raise InputError(f"{place} should be a list, of one entry at least")
    return [(entry, f"{place}[{i}]") for i, entry in enumerate(value)]


def numbers(value: Any, place: str, *shape: int, each: str = "coordinate") -> Any:
    """A number, or nested lists of them with this shape."""
    if shape:
        if not isinstance(value, list) or len(value) != shape[0]:
            found = f"has {len(value)}" if isinstance(value, list) else "is not a list"
            raise InputError(f"{place} should list {shape[0]} entries, one for each {each}, but {found}")
        return [numbers(entry, f"{place}[{i}]", *shape[1:]) for i, entry in enumerate(value)]
    if type(value) not in (str, int):
        raise InputError(f"{place} should be a number, not {json.dumps(value)[:40]}")
    with at(place):
        return number(value) if isinstance(value, str) else Fraction(value)


def sparse(value: Any, place: str, size: int) -> dict[int, Fraction]:
    """A vector, from a list of all its entries or an object such as {"0": 1, "7": "2/3"}."""
    if not isinstance(value, dict):
        return {k: entry for k, entry in enumerate(numbers(value, place, size)) if entry}
    for key in value:
        if not re.fullmatch("0|[1-9][0-9]{0,9}", key) or int(key) >= size:
            raise InputError(f"{place}.{shown(key)} is not a position from 0 to {size - 1}")
    return {int(key): found for key, entry in value.items() if (found := numbers(entry, f"{place}.{key}"))}
