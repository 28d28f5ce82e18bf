"""The first line of a trace: the method, its settings, the precision, and perhaps the problem."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from algorithms.arithmetic import Flint, to_text
from algorithms.cones import parse_cone
from algorithms.cones.interface import Cone
from algorithms.errors import InputError
from algorithms.formats.json_format import from_document, to_document
from algorithms.methods import Method
from algorithms.problems import HLCP, ConicProgram, sdp
from algorithms.problems.examples import EXAMPLES
from algorithms.problems.linear import LinearProgram, lp
from verify.catalogue import method_named, suggestion
from verify.claims import Claim
from verify.files.spelling import quoted
from verify.monitor import GUARD_BITS
from verify.numerics.cases import as_json
from verify.watching.values import check_keys, entries, number, plain, required, rows_of, whole

FORMAT = 1
FIELDS = ("format", "method", "digits", "bits", "settings", "cone", "problem", "embedded", "comment")
DOUBLE_BITS, DOUBLE_DIGITS = 53, 15
MAX_DIGITS = 40_000


@dataclass(frozen=True)
class Header:
    method: type[Method]
    bits: int
    """Of the solver's arithmetic."""
    digits: int
    """With which the numbers are written."""
    settings: dict[str, Any]
    cone: Cone | None
    problem: Any
    embedded: bool

    @property
    def written(self) -> Fraction:
        """The relative error of a number that was cut to its digits."""
        return Fraction(1, 10 ** (self.digits - 1))

    @property
    def ar(self) -> Flint:
        """Fine enough to add no error of its own."""
        return Flint(self.bits + GUARD_BITS)


def read_header(fields: Mapping[str, Any], claims: Iterable[Claim]) -> Header:
    if "format" not in fields:
        raise InputError(
            f'the first line should be a header, such as {{"format": {FORMAT}, "method": "nt-short-step"}}'
        )
    if str(fields["format"]) not in (f"{FORMAT}", f"{FORMAT}.0"):
        raise InputError(f"this version reads format {FORMAT}, not {quoted(str(fields['format']))}")
    check_keys(fields, FIELDS, "the header")
    method = method_named(str(required(fields, "method")), claims)
    check_keys(given := fields.get("settings") or {}, method.parameters, "settings")
    settings = {key: str(x) if key in method.choices else number(x, key) for key, x in given.items()}
    bits, digits = _precision(fields)
    cone = parse_cone(str(fields["cone"])) if "cone" in fields else None
    if not isinstance(embedded := fields.get("embedded", False), bool):
        raise InputError("embedded should be true or false")
    return Header(method, bits, digits, settings, cone, _problem(fields.get("problem"), digits), embedded)


def _precision(fields: Mapping[str, Any]) -> tuple[int, int]:
    """Either one alone stands for both."""
    bits = whole(fields["bits"], "bits", 8, 4 * MAX_DIGITS) if "bits" in fields else None
    if "digits" not in fields:
        return (bits, int(bits * math.log10(2))) if bits else (DOUBLE_BITS, DOUBLE_DIGITS)
    digits = whole(fields["digits"], "digits", 2, MAX_DIGITS)
    implied = math.ceil(digits * math.log2(10))
    return bits or (DOUBLE_BITS if DOUBLE_DIGITS <= digits <= 20 else implied), digits


def _problem(raw: Any, digits: int) -> Any:
    if isinstance(raw, str):
        if raw not in EXAMPLES:
            raise InputError(f"there is no built-in problem {quoted(raw)}: {suggestion(raw, EXAMPLES)}")
        return EXAMPLES[raw].problem()
    if raw is None or isinstance(raw, ConicProgram | HLCP | LinearProgram):
        return raw
    if isinstance(raw, dict) and raw.get("type", "lp") != "lp":
        return from_document({"format": 1} | raw)
    if isinstance(raw, dict) and raw.get("type") == "lp":
        check_keys(raw, ("type", "c", "A", "b", "x", "w", "y", "z"), "the problem")
        data = {key: _numbers(required(raw, key), key) for key in ("c", "A", "b", *raw) if key != "type"}
        return lp(**data | {"A": _numbers(raw["A"], "A", len(data["c"]))})
    check_keys(raw, ("C", "A", "b"), "the problem")
    C, A, b = (required(raw, key) for key in ("C", "A", "b"))
    n, b = len(rows_of(C)), [x for row in _numbers(b, "b") for x in row]
    if not isinstance(A := plain(A), list | tuple) or (len(b) == 1 and len(A) == n > 1):
        A = [A]
    return sdp(_symmetric(C, n, "C", digits), [_symmetric(Ai, n, "A", digits) for Ai in A], b)


def _numbers(raw: Any, name: str, cols: int | None = None) -> list[list[Fraction]]:
    """MATLAB writes a matrix of one row as it writes a column."""
    rows = [[number(x, name) for x in row] for row in rows_of(raw)]
    return [[x for (x,) in rows]] if cols != 1 and [len(row) for row in rows] == [1] * (cols or 0) else rows


def _symmetric(raw: Any, n: int, name: str, digits: int) -> list[list[Fraction]]:
    """Data that were computed in floating point are symmetric only up to rounding."""
    M = entries(raw, n, n, name)
    pairs = [[(M[i * n + j], M[j * n + i]) for j in range(n)] for i in range(n)]
    if any(abs(x - y) * 10**digits > 100 * max(map(abs, M)) for row in pairs for x, y in row):
        raise InputError(f"{name} is not symmetric")
    return [[(x + y) / 2 for x, y in row] for row in pairs]


def header_of(method: Method) -> dict[str, Any]:
    return {
        "format": FORMAT,
        "method": method.name,
        "bits": method.ar.bits,
        "digits": math.ceil(method.ar.bits * math.log10(2)) + 1,
        "settings": {key: x if isinstance(x, str) else to_text(x) for key, x in method.settings.items()},
        "problem": _document(method.problem),
    }


def _document(problem: Any) -> dict[str, Any]:
    if isinstance(problem, LinearProgram):
        start = dict(zip("xwyz", problem.start, strict=True))
        return {"type": "lp", **as_json({"c": problem.c, "A": problem.A, "b": problem.b} | start)}
    if not isinstance(problem, ConicProgram | HLCP):
        raise InputError("a trace can hold only a conic program, a linear program or a horizontal LCP")
    return to_document(problem)
