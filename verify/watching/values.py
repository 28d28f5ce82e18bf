"""Numbers, matrices and elements of a cone, to JSON and back."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import Any

from algorithms.arithmetic import Arithmetic, Matrix, rational, to_decimal, to_text
from algorithms.cones import Blocks
from algorithms.errors import InputError
from verify.files.spelling import nearest, quoted


def encoded(value: Any, ar: Arithmetic, digits: int) -> Any:
    """A vector is a list, a matrix a list of rows, and an element of a product a list of blocks."""
    if value is None or isinstance(value, int | str):
        return value
    if isinstance(value, Matrix):
        value = value.entries() if value.cols == 1 else value.tolist()
    if isinstance(value, Blocks | tuple | list):
        return [encoded(part, ar, digits) for part in _parts(value)]
    if isinstance(value, Fraction) and value.denominator.bit_length() <= ar.bits:
        return to_text(value)
    return to_decimal(ar.rational(value), digits)


def decoded(raw: Any, like: Any, ar: Arithmetic, name: str) -> Any:
    """In the form of `like`."""
    if isinstance(like, Blocks | tuple):
        parts = _parts(like)
        if not isinstance(raw := plain(raw), list | tuple) or len(raw) != len(parts):
            raise InputError(f"{name} should be a list of {len(parts)} blocks")
        found = tuple(decoded(x, part, ar, name) for x, part in zip(raw, parts, strict=True))
        return Blocks(found) if isinstance(like, Blocks) else getattr(like, "_make", tuple)(found)
    if isinstance(like, Matrix):
        return ar.from_entries(like.rows, like.cols, entries(raw, like.rows, like.cols, name))
    if like is None or isinstance(like, str | bool):
        return like  # the method's own bookkeeping
    if isinstance(like, int):
        return whole(raw, name, 0)
    return number(raw, name) if isinstance(like, Fraction) else ar.number(number(raw, name))


def _parts(value: Any) -> Sequence[Any]:
    return value.parts if isinstance(value, Blocks) else value


def plain(raw: Any) -> Any:
    """NumPy's and mpmath's arrays as lists."""
    return raw.tolist() if hasattr(raw, "tolist") else raw


def rows_of(raw: Any) -> list[list[Any]]:
    """MATLAB writes a 1×1 matrix as a number, and a column as a flat list."""

    def listed(value: Any) -> list[Any]:
        return list(value) if isinstance(value := plain(value), list | tuple) else [value]

    return [listed(row) for row in listed(raw)]


def entries(raw: Any, rows: int, cols: int, name: str) -> list[Fraction]:
    found = rows_of(raw)
    shape = len(found), *{len(row) for row in found}
    if shape not in ((rows, cols), (rows * cols, 1), (1, rows * cols)):
        size = "×".join(map(str, shape)) if len(shape) == 2 else "ragged or empty"
        raise InputError(f"{name} should be {rows}×{cols}, but is {size}")
    return [number(x, name) for row in found for x in row]


def number(raw: Any, name: str) -> Fraction:
    if raw is None:
        raise InputError(f"{name} holds null, which is how MATLAB and Julia write NaN and Inf")
    if isinstance(raw, bool | list | tuple | dict):
        raise InputError(f"{name} holds {quoted(str(raw))} where a number should be")
    try:
        return rational(raw)
    except InputError as cause:
        raise InputError(f"{name}: {cause}") from None


def whole(raw: Any, name: str, least: int, most: int = 10**18) -> int:
    if not (re.fullmatch(r"\d{1,19}(\.0*)?", str(raw), re.ASCII) and least <= rational(str(raw)) <= most):
        bounds = f"from {least}" + f" to {most}" * (most < 10**18)
        raise InputError(f"{name} should be a whole number {bounds}, not {quoted(str(raw))}")
    return int(rational(str(raw)))


def required(fields: Mapping[str, Any], name: str) -> Any:
    if name not in fields:
        alike = nearest(name, fields, "add it").replace("did you mean", "is it")
        raise InputError(f'"{name}" is missing: {alike}')
    return fields[name]


def check_keys(fields: Any, known: tuple[str, ...], place: str) -> None:
    if not isinstance(fields, Mapping):
        raise InputError(f"{place} should be an object, in braces")
    for key in fields:
        if key not in known:
            raise InputError(f"{place} has no field {quoted(key)}: {nearest(key, known)}")
