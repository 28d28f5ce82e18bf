"""The MPS format of linear programs, in fixed columns or free."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from fractions import Fraction

from algorithms.formats.text import Line, Text
from algorithms.problems.model import Model, require_size, weighted_sum
from algorithms.problems.model_program import program_of
from algorithms.problems.program import Affine, ConicProgram

INFINITY = 10**30
"""In BOUNDS, by custom, this stands for no bound. Any other number is itself, however large."""

_SECTIONS = ("NAME", "OBJSENSE", "OBJNAME", "ROWS", "COLUMNS", "RHS", "RANGES", "BOUNDS", "ENDATA")
_UNSUPPORTED = {
    **dict.fromkeys(("QUADOBJ", "QMATRIX", "QSECTION", "QCMATRIX"), "quadratic terms"),
    **dict.fromkeys(("SOS", "SETS"), "special ordered sets"),
    **dict.fromkeys(("INDICATORS", "GENCONS", "PWLOBJ", "LAZYCONS", "USERCUTS"), "mixed-integer constraints"),
    "CSECTION": "cones in an MPS file",
}
_DISCRETE = {
    **dict.fromkeys(("BV", "LI", "UI"), "integer"),
    **dict.fromkeys(("SC", "SI"), "semi-continuous"),
}
_SENSES = {
    "MIN": False,
    "MINIMIZE": False,
    "MINIMISE": False,
    "MAX": True,
    "MAXIMIZE": True,
    "MAXIMISE": True,
}
_FIXED = re.compile(r" (..) (.{8})  (.{8})  (.{12})   (.{8})  (.{12})")
_INFINITE = re.compile(r"([+-]?)inf(?:inity)?", re.IGNORECASE)
_MAXIMISE_COMMENT = re.compile(r"\*\s*SENSE:\s*MAX", re.IGNORECASE)  # as PuLP writes it
_REMARK = re.compile(r"\s\$(\s.*)?$")

Record = tuple[Line, list[str]]
Limit = Fraction | None
"""A lower or an upper limit; None where there is none."""


def read_mps(text: Text) -> ConicProgram:
    sections = _sections(text)
    for line in [] if "OBJSENSE" in sections else text:
        if _MAXIMISE_COMMENT.match(line.text):
            raise line.error("a comment says to maximise, but MPS minimises: add OBJSENSE with MAX or MIN")
    fixed = _in_fixed_columns(sections)

    def records(name: str) -> Iterator[Record]:
        for line in sections.get(name, []):
            cells = _cells(line) if fixed and not name.startswith("OBJ") else None
            yield line, [cell for cell in cells if cell] if cells else line.text.split()

    table = _Table()
    for record in records("ROWS"):
        table.read_row(*record)
    for record in records("COLUMNS"):
        table.read_column(*record)
    if not table.bounds:
        raise text[-1].error("there are no COLUMNS")
    for name, values in (("RHS", table.rhs), ("RANGES", table.ranges)):
        table.read_values(name, records(name), values)
    table.read_bounds(records("BOUNDS"))
    objective = next((row for row, kind in table.kinds.items() if kind == "N"), None)
    for line in sections.get("OBJNAME", []):
        if table.kinds.get(objective := line.text.strip()) != "N":
            raise line.error(f"OBJNAME gives {objective[:40]!r}, which is not an N row")
    maximise = _maximise(sections.get("OBJSENSE", []))
    with text[-1].blamed():
        require_size(len(table.kinds) + len(table.bounds))
    return program_of(table.model(objective, maximise))


def _sections(text: Text) -> dict[str, list[Line]]:
    """A header begins in column 1, or else stands alone on its line."""
    sections: dict[str, list[Line]] = {}
    current, header = "", text[0]
    for line in text:
        if line.text.lstrip().startswith("*"):
            continue
        word, *rest = line.text.split()
        word, flush = "OBJSENSE" if word.upper() == "OBJSENS" else word.upper(), not line.text[0].isspace()
        if word in _UNSUPPORTED and (not rest or (flush and len(rest) == 1) or word == "CSECTION"):
            raise line.error(f"{word}: {_UNSUPPORTED[word]} are not supported")
        if current == "ENDATA":
            if word != "NAME":  # a quadratic section may follow, under a second NAME
                raise line.error("the file goes on after ENDATA")
        elif word in _SECTIONS and (not rest or (word in _SECTIONS[:3] and _heads(current, flush, rest))):
            if word in sections:
                raise line.error(f"{word} is given twice")
            inline = rest and word != "NAME"
            if current in ("OBJSENSE", "OBJNAME") and not sections[current]:
                raise header.error(f"{current} is followed by nothing")
            current, header = word, line
            sections[word] = [Line(line.path, line.number, " ".join(rest))] if inline else []
        elif current in ("", "NAME") or (flush and not rest and not current.startswith("OBJ")):
            raise line.error(f"expected a section ({', '.join(_SECTIONS)}), but found {word[:40]!r}")
        else:
            sections[current].append(Line(line.path, line.number, _REMARK.sub("", line.text)))
    if current != "ENDATA":
        raise text[-1].error("the file ends before ENDATA: it may be cut off")
    return sections


def _heads(current: str, flush: bool, rest: list[str]) -> bool:
    """Whether NAME, OBJSENSE or OBJNAME with more on its line is a header, and not the name of a column."""
    return current in ("", *_SECTIONS[:3]) or (flush and len(rest) == 1)


def _cells(line: Line) -> list[str] | None:
    match = _FIXED.fullmatch(line.text.rstrip().ljust(61))
    return [cell.strip() for cell in match.groups()] if match and "\t" not in line.text else None


def _in_fixed_columns(sections: dict[str, list[Line]]) -> bool:
    """Whether every line keeps to the columns. Only then may a name hold blanks."""
    for name in ("ROWS", "COLUMNS", "RHS", "RANGES", "BOUNDS"):
        needed = {"ROWS": (0, 1), "BOUNDS": (0, 2), "COLUMNS": (1, 2, 3)}.get(name, (2, 3))
        for line in sections.get(name, []):
            cells = _cells(line)
            if cells is None or " " in cells[3] + cells[5] or not all(cells[i] for i in needed):
                return False
    return True


def _maximise(lines: list[Line]) -> bool:
    for line in lines:
        if line.text.strip().upper() not in _SENSES or line is not lines[0]:
            raise line.error(f"OBJSENSE is one word, MIN or MAX, but here is {line.text.strip()[:40]!r}")
    return bool(lines) and _SENSES[lines[0].text.strip().upper()]


def _put(line: Line, values: dict, key: str, value: Limit, meaning: str) -> None:
    if values.setdefault(key, value) != value:
        raise line.error(f"{meaning} was given earlier with another value")


@dataclass
class _Table:
    """What the sections say, by the names of the rows and columns."""

    kinds: dict[str, str] = field(default_factory=dict)
    entries: dict[str, dict[str, Fraction]] = field(default_factory=dict)
    rhs: dict[str, Fraction] = field(default_factory=dict)
    ranges: dict[str, Fraction] = field(default_factory=dict)
    bounds: dict[str, dict[str, Limit]] = field(default_factory=dict)

    def read_row(self, line: Line, fields: list[str]) -> None:
        if len(fields) != 2 or fields[0].upper() not in ("N", "E", "L", "G"):
            raise line.error(
                "a row is N, E, L or G and a name, with blanks only if all lines keep the columns"
            )
        if fields[1] in self.kinds:
            raise line.error(f"the row {fields[1][:40]!r} is given twice")
        self.kinds[fields[1]], self.entries[fields[1]] = fields[0].upper(), {}

    def _pairs(self, line: Line, fields: list[str]) -> Iterator[tuple[str, str]]:
        if len(fields) not in (2, 4):
            raise line.error("expected a name, and then one or two rows, each with a number")
        for row, number in zip(fields[::2], fields[1::2], strict=True):
            if row not in self.kinds:
                raise line.error(f"{row[:40]!r} is not among the ROWS")
            yield row, number

    def read_column(self, line: Line, fields: list[str]) -> None:
        if any(word.upper() == "'MARKER'" for word in fields):
            what = "special ordered sets" if "SOS" in fields[-1].upper() else "integer variables"
            raise line.error(f"MARKER: {what} are not supported")
        for row, number in self._pairs(line, fields[1:]):
            self.bounds.setdefault(fields[0], {})
            if fields[0] in self.entries[row]:  # some programs add the two, and some keep one
                raise line.error(f"the entry in row {row[:40]!r} was given earlier")
            self.entries[row][fields[0]] = line.rational(number)

    def read_values(self, section: str, records: Iterator[Record], values: dict[str, Fraction]) -> None:
        """The first set counts. The name of a set may be left out."""
        sets: dict[str, dict[str, Fraction]] = {}
        for line, fields in records:
            name = fields.pop(0) if len(fields) % 2 else ""
            chosen = _set(line, sets, name, values)
            for row, number in self._pairs(line, fields):
                _put(line, chosen, row, line.rational(number), f"the {section} entry of {row[:40]!r}")

    def read_bounds(self, records: Iterator[Record]) -> None:
        sets: dict[str, dict] = {}
        for line, fields in records:
            kind = fields.pop(0).upper() if fields else ""
            if kind in _DISCRETE:
                raise line.error(f"{kind}: {_DISCRETE[kind]} variables are not supported")
            if kind not in ("UP", "LO", "FX", "FR", "MI", "PL"):
                raise line.error(f"a bound is UP, LO, FX, FR, MI or PL, not {kind[:40]!r}")
            valued = kind in ("UP", "LO", "FX")
            if not 1 + valued <= len(fields) <= 3:
                raise line.error(f"expected a set, a column{' and a number' * valued} after {kind}")
            value = fields.pop() if valued or len(fields) == 3 else ""
            if (column := fields.pop()) not in self.bounds:
                raise line.error(f"{column[:40]!r} is not among the COLUMNS")
            given = _set(line, sets, "".join(fields), self.bounds).setdefault(column, {})
            _bound(line, given, kind, value)

    def model(self, objective: str | None, maximise: bool) -> Model:
        model = Model(maximise)
        for column, given in self.bounds.items():
            # A negative upper bound, with no lower one given, takes the lower bound of 0 away.
            upper = given.get("upper")
            lower = given.get("lower", None if upper and upper < 0 else Fraction(0))
            if lower is not None and lower == upper:
                model.names[column] = Affine({}, lower)
            else:
                _between(model, lower, model.variable(column), upper)
        for row, kind in self.kinds.items():
            form = weighted_sum((value, model.names[column]) for column, value in self.entries[row].items())
            b = self.rhs.get(row, Fraction(0))
            if row == objective:
                model.objective = Affine(form.terms, form.constant - b)
            elif kind != "N":
                lower, upper = _interval(kind, b, self.ranges.get(row))
                _between(model, lower, form, upper)
        return model


def _set(line: Line, sets: dict[str, dict], name: str, first: dict) -> dict:
    """Where the set of this name keeps its values."""
    if sets and name not in sets and "" in (name, *list(sets)[:1]):
        raise line.error("some lines of this section name their set, and some do not: a field may be missing")
    return sets.setdefault(name, {} if sets else first)


def _bound(line: Line, given: dict[str, Limit], kind: str, text: str) -> None:
    for side, sign, finite, infinite in (("lower", -1, "LO", "MI"), ("upper", 1, "UP", "PL")):
        if kind in (infinite, "FR"):
            _put(line, given, side, None, f"this {side} bound")
        elif kind in (finite, "FX"):
            word = _INFINITE.fullmatch(text)
            value = None if word and int(word[1] + "1") == sign else line.rational(text)
            _put(
                line,
                given,
                side,
                None if (kind, value) == (finite, sign * INFINITY) else value,
                f"this {side} bound",
            )


def _interval(kind: str, b: Fraction, R: Fraction | None) -> tuple[Limit, Limit]:
    if R is None:
        return None if kind == "L" else b, None if kind == "G" else b
    return (b - abs(R), b) if kind == "L" or (kind == "E" and R < 0) else (b, b + abs(R))


def _between(model: Model, lower: Limit, form: Affine, upper: Limit) -> None:
    if lower is not None:
        rows = model.equations if lower == upper else model.inequalities
        rows.append(Affine(form.terms, form.constant - lower))
    if upper is not None and upper != lower:
        model.inequalities.append(weighted_sum([(-1, form)], upper))
