"""Our own JSON format. Every number is read exactly, and writing then reading changes nothing."""

from __future__ import annotations

import json
from collections.abc import Callable, Iterator
from dataclasses import replace
from fractions import Fraction
from typing import Any

from algorithms.arithmetic import to_text
from algorithms.cones import Cone, Product, parse_cone, product_of, require_symmetric
from algorithms.errors import InputError
from algorithms.formats.json_fields import at, check_fields, line_of, listed, numbers, shown, sparse, word
from algorithms.formats.json_model import SENSES, read_model
from algorithms.formats.text import Text
from algorithms.limits import MAX_COORDINATES
from algorithms.problems.complementarity import HLCP, hlcp
from algorithms.problems.program import Affine, ConicProgram, Sparse, conic

FORMAT = 1
LONGEST_LIST = 40  # a longer vector is written as its non-zero entries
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
        raise line_of(text, str(cause)).error(str(cause)) from None


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    fields: dict[str, Any] = {}
    for key, value in pairs:
        if key in fields:
            raise InputError(f"{shown(key)} is given twice")
        fields[key] = value
    return fields


def from_document(document: Any) -> HLCP | ConicProgram:
    """The problem in parsed JSON whose numbers are strings or integers."""
    if not isinstance(document, dict):
        raise InputError('the problem should be a JSON object, with "format" and "type"')
    if str(document.get("format")).removesuffix(".0") != str(FORMAT):
        raise InputError(f"format should be {FORMAT}, but is {shown(document.get('format', 'missing'))}")
    readers: dict[str, Callable[..., HLCP | ConicProgram]] = {
        "hlcp": _hlcp,
        "conic": _conic,
        "model": read_model,
    }
    if (kind := word(document.get("type"))) not in readers:
        raise InputError(
            f"type should be hlcp, conic or model, but is {shown(document.get('type', 'missing'))}"
        )
    return readers[kind](document)


def _cone(document: dict[str, Any]) -> Cone:
    """A list is the product of its entries, even of one."""
    written = document["cone"]
    texts = [text for text, _ in listed(written, "cone")] if isinstance(written, list) else [written]
    with at("cone"):
        cones = [parse_cone(str(text)) for text in texts]
        total = 0
        for factor in (factor for cone in cones for factor in getattr(cone, "factors", [cone])):
            if (total := total + factor.dim) > MAX_COORDINATES:
                raise InputError(f"{factor} takes the cone beyond the limit of {MAX_COORDINATES} coordinates")
    return product_of(cones) if isinstance(written, list) else cones[0]


def _conic(document: dict[str, Any]) -> ConicProgram:
    check_fields(document, "", _CONIC_FIELDS, optional=("start", "stated", "sense", "constant", "names"))
    cone, stated, sense = (
        _cone(document),
        word(document.get("stated", "primal")),
        word(document.get("sense", "minimise")),
    )
    if stated not in ("primal", "dual"):
        raise InputError(f"stated should be primal or dual, but is {shown(stated)}")
    if sense not in SENSES:
        raise InputError(f"sense should be minimise or maximise, but is {shown(sense)}")
    c, n = sparse(document["c"], "c", cone.dim), cone.dim
    if not isinstance(document["A"], list):
        raise InputError("A should list the rows of the constraints")
    A = [sparse(row, f"A[{i}]", n) for i, row in enumerate(document["A"])]
    b = numbers(document["b"], "b", len(A), each="row of A")
    if SENSES[sense] and stated == "primal":
        c = {k: -value for k, value in c.items()}
    start = _start(document["start"], n, len(A)) if "start" in document else {}
    try:
        program = conic(cone, c, A, b, **start)
    except InputError as cause:
        raise InputError(str(cause).removeprefix("the ")) from None
    return replace(
        program,
        stated_as_dual=stated == "dual",
        maximise=SENSES[sense],
        constant=numbers(document.get("constant", 0), "constant"),
        names=_names(document.get("names", {}), len(A) if stated == "dual" else n),
    )


def _start(point: Any, n: int, m: int) -> dict[str, Any]:
    check_fields(point, "start.", ("x",), optional=("y", "mu"))
    start: dict[str, Any] = {"x": sparse(point["x"], "start.x", n)}
    for key, shape in (("y", [m]), ("mu", [])):
        if key in point:
            start[key] = numbers(point[key], f"start.{key}", *shape, each="row of A")
    return start


def _names(names: Any, size: int) -> dict[str, Affine]:
    if not isinstance(names, dict) or not all(isinstance(v, list) and len(v) == 2 for v in names.values()):
        raise InputError("names should give each name its coefficients and a constant")
    return {
        name: Affine(sparse(terms, f"names.{shown(name)}", size), numbers(constant, f"names.{shown(name)}"))
        for name, (terms, constant) in names.items()
    }


def _hlcp(document: dict[str, Any]) -> HLCP:
    check_fields(document, "", _FIELDS, optional=("solution",))
    cone = require_symmetric(_cone(document), "cone: an HLCP")
    n, solution = cone.dim, None
    q = numbers(document["q"], "q", n)
    Q, R = (numbers(document[key], key, n, n) for key in "QR")
    kappa, rho_p, rho_d = (numbers(document[key], key) for key in ("kappa", "rho_p", "rho_d"))
    if (pair := document.get("solution")) is not None:
        check_fields(pair, "solution.", ("x", "s"))
        solution = numbers(pair["x"], "solution.x", n), numbers(pair["s"], "solution.s", n)
    return hlcp(cone, Q, R, q, kappa=kappa, rho_p=rho_p, rho_d=rho_d, solution=solution)


def to_document(problem: HLCP | ConicProgram) -> dict[str, Any]:
    if isinstance(problem, ConicProgram):
        return _conic_document(problem)
    document = {"format": FORMAT, "type": "hlcp", "cone": str(problem.cone)}
    document |= {key: _texts(getattr(problem, key)) for key in _FIELDS if key not in document}
    if problem.solution:
        document["solution"] = {"x": _texts(problem.solution.x), "s": _texts(problem.solution.s)}
    return document


def _conic_document(program: ConicProgram) -> dict[str, Any]:
    cone, weights, n = program.cone, program.cone.weights, program.cone.dim

    def vector(x: Sparse, size: int = n) -> list[str] | dict[str, str]:
        if size > LONGEST_LIST:
            return {str(k): to_text(x[k]) for k in sorted(x)}
        return [to_text(Fraction(x.get(k, 0))) for k in range(size)]

    def plain(x: Sparse, sign: int = 1) -> list[str] | dict[str, str]:
        return vector({k: sign * weights[k] * value for k, value in x.items()})

    alone = isinstance(cone, Product) and len(cone.factors) == 1
    document: dict[str, Any] = {
        "format": FORMAT,
        "type": "conic",
        "cone": [str(cone)] if alone else str(cone),
    }
    document["c"] = plain(program.c, 1 if program.stated_as_dual else program.sign)
    document |= {"A": list(map(plain, program.a)), "b": _texts(program.b)}
    size, start = program.m if program.stated_as_dual else n, program.start
    optional = {
        "start": start and {"x": vector(start.x), "y": _texts(start.y), "mu": _texts(start.mu)},
        "stated": program.stated_as_dual and "dual",
        "sense": program.maximise and "maximise",
        "constant": program.constant and to_text(program.constant),
        "names": {
            name: [vector(terms, size), to_text(value)] for name, (terms, value) in program.names.items()
        },
    }
    return document | {key: value for key, value in optional.items() if value}


def _texts(value: Any) -> Any:
    return (
        to_text(Fraction(value)) if isinstance(value, Fraction | int) else [_texts(entry) for entry in value]
    )


def json_lines(problem: HLCP | ConicProgram) -> Iterator[str]:
    """One field a line, and one row of a matrix a line."""
    fields = []
    for key, value in to_document(problem).items():
        rows = "[\n  " + ",\n  ".join(map(json.dumps, value)) + "\n ]" if key in ("Q", "R", "A") else None
        fields.append(f' "{key}": {rows or json.dumps(value)}')
    yield from ("{", ",\n".join(fields), "}")
