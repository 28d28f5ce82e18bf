"""Our own JSON format. Every number is read exactly, and writing then reading changes nothing."""

from __future__ import annotations

import json
import os
import re
from dataclasses import replace
from fractions import Fraction
from pathlib import Path
from typing import Any

from algorithms.arithmetic import rational, to_text
from algorithms.cones import Cone, parse_cone, require_symmetric
from algorithms.errors import InputError
from algorithms.files import replacing
from algorithms.formats.text import Line, Text
from algorithms.problems.complementarity import HLCP, hlcp
from algorithms.problems.program import ConicProgram, Sparse, conic

FORMAT = 1
_FIELDS = ("format", "type", "cone", "Q", "R", "q", "kappa", "rho_p", "rho_d")
_CONIC_FIELDS = ("format", "type", "cone", "c", "A", "b")


def read_json(text: Text) -> HLCP | ConicProgram:
    """A refusal names the line on which the field at fault begins, and the place within the field."""
    source = "\n".join(line.text for line in text)
    try:
        # Numbers stay text, so that `rational` reads them and no float comes between.
        document = json.loads(
            source, parse_int=str, parse_float=str, parse_constant=str, object_pairs_hook=_object
        )
        return from_document(document)
    except json.JSONDecodeError as error:
        raise text[error.lineno - 1].error(
            f"this is not JSON, at column {error.colno}: {error.msg}"
        ) from None
    except RecursionError:
        raise text[0].error("the JSON is nested too deeply") from None
    except InputError as cause:
        raise _line_of(text, str(cause)).error(str(cause)) from None


def _line_of(text: Text, cause: str) -> Line:
    """A cause opens with the name of its field."""
    field = re.split(r"[\s.\[:]", cause)[0]
    key = re.compile(rf'"{re.escape(field)}"\s*:')
    return next((line for line in text if key.search(line.text)), text[0])


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    fields: dict[str, Any] = {}
    for key, value in pairs:
        if key in fields:
            raise InputError(f"{_shown(key)} is given twice")
        fields[key] = value
    return fields


def from_document(document: Any) -> HLCP | ConicProgram:
    """The problem in parsed JSON whose numbers are strings or integers."""
    if not isinstance(document, dict):
        raise InputError('the problem should be a JSON object, with "format" and "type"')
    if str(document.get("format")) != str(FORMAT):
        raise InputError(f"format should be {FORMAT}, but is {_shown(document.get('format', 'missing'))}")
    if document.get("type") not in ("hlcp", "conic"):
        raise InputError(f"type should be hlcp or conic, but is {_shown(document.get('type', 'missing'))}")
    return _hlcp(document) if document["type"] == "hlcp" else _conic(document)


def _cone(document: dict[str, Any]) -> Cone:
    try:
        return parse_cone(str(document["cone"]))
    except InputError as cause:
        raise InputError(f"cone: {cause}") from None


def _conic(document: dict[str, Any]) -> ConicProgram:
    _check_fields(document, "", _CONIC_FIELDS, optional=("start", "stated"))
    cone, stated = _cone(document), document.get("stated", "primal")
    c = _numbers(document["c"], "c", cone.dim)
    if not isinstance(document["A"], list) or not document["A"]:
        raise InputError("A should list the rows of the constraints, and at least one")
    m = len(document["A"])
    A, b = _numbers(document["A"], "A", m, cone.dim), _numbers(document["b"], "b", m, each="row of A")
    if stated not in ("primal", "dual"):
        raise InputError(f"stated should be primal or dual, but is {_shown(stated)}")
    start = {}
    if (point := document.get("start")) is not None:
        if not isinstance(point, dict):
            raise InputError('start should be an object with "x"')
        _check_fields(point, "start.", ("x",), optional=("y", "mu"))
        shapes = {"x": [cone.dim], "y": [m], "mu": []}
        for key, value in point.items():
            each = "row of A" if key == "y" else "coordinate"
            start[key] = _numbers(value, f"start.{key}", *shapes[key], each=each)
    try:
        return replace(conic(cone, c, A, b, **start), stated_as_dual=stated == "dual")
    except InputError as cause:
        raise InputError(str(cause).removeprefix("the ")) from None


def _hlcp(document: dict[str, Any]) -> HLCP:
    _check_fields(document, "", _FIELDS, optional=("solution",))
    cone = require_symmetric(_cone(document), "cone: an HLCP")
    n, solution = cone.dim, None
    q = _numbers(document["q"], "q", n)
    Q, R = (_numbers(document[key], key, n, n) for key in "QR")
    kappa, rho_p, rho_d = (_numbers(document[key], key) for key in ("kappa", "rho_p", "rho_d"))
    if (pair := document.get("solution")) is not None:
        if not isinstance(pair, dict):
            raise InputError('solution should be an object with "x" and "s"')
        _check_fields(pair, "solution.", ("x", "s"))
        solution = _numbers(pair["x"], "solution.x", n), _numbers(pair["s"], "solution.s", n)
    return hlcp(cone, Q, R, q, kappa=kappa, rho_p=rho_p, rho_d=rho_d, solution=solution)


def _check_fields(
    fields: dict[str, Any], place: str, required: tuple[str, ...], optional: tuple[str, ...] = ()
) -> None:
    for key in fields:
        if key not in required + optional:
            raise InputError(
                f"{place}{_shown(key)} is not a field: there are {', '.join(required + optional)}"
            )
    for key in required:
        if key not in fields:
            raise InputError(f"{place}{key} is missing")


def _numbers(value: Any, place: str, *shape: int, each: str = "coordinate") -> Any:
    """A number, or nested lists of them with this shape."""
    if shape:
        if not isinstance(value, list) or len(value) != shape[0]:
            found = f"has {len(value)}" if isinstance(value, list) else "is not a list"
            raise InputError(f"{place} should list {shape[0]} entries, one for each {each}, but {found}")
        return [_numbers(entry, f"{place}[{i}]", *shape[1:]) for i, entry in enumerate(value)]
    if type(value) not in (str, int):
        raise InputError(f"{place} should be a number, not {json.dumps(value)[:40]}")
    try:
        return rational(value)
    except InputError as cause:
        raise InputError(f"{place}: {cause}") from None


def _shown(value: Any) -> str:
    """Short, and on one line."""
    return repr(value).strip("'")[:40]


def to_document(problem: HLCP | ConicProgram) -> dict[str, Any]:
    if isinstance(problem, ConicProgram):
        return _conic_document(problem)
    document = {"format": FORMAT, "type": "hlcp", "cone": str(problem.cone)}
    document |= {key: _texts(getattr(problem, key)) for key in _FIELDS if key not in document}
    if problem.solution:
        document["solution"] = {"x": _texts(problem.solution.x), "s": _texts(problem.solution.s)}
    return document


def _conic_document(program: ConicProgram) -> dict[str, Any]:
    weights = program.cone.weights

    def listed(x: Sparse, *, weighted: bool = True) -> list[str]:
        return [to_text(Fraction(x.get(k, 0)) * (w if weighted else 1)) for k, w in enumerate(weights)]

    document = {"format": FORMAT, "type": "conic", "cone": str(program.cone), "c": listed(program.c)}
    document |= {"A": list(map(listed, program.a)), "b": _texts(program.b)}
    if start := program.start:
        document["start"] = {
            "x": listed(start.x, weighted=False),
            "y": _texts(start.y),
            "mu": _texts(start.mu),
        }
    return document | ({"stated": "dual"} if program.stated_as_dual else {})


def _texts(value: Any) -> Any:
    return to_text(value) if isinstance(value, Fraction) else [_texts(entry) for entry in value]


def write_problem(path: str | os.PathLike[str], problem: HLCP | ConicProgram) -> None:
    """One field a line, and one row of a matrix a line."""
    lines = []
    for key, value in to_document(problem).items():
        rows = "[\n  " + ",\n  ".join(map(json.dumps, value)) + "\n ]" if key in ("Q", "R", "A") else None
        lines.append(f' "{key}": {rows or json.dumps(value)}')
    with replacing(Path(path)) as stream:
        stream.write("{\n" + ",\n".join(lines) + "\n}\n")
