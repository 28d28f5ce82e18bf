"""The Conic Benchmark Format: x in the cones of VAR, Ax + b in those of CON, and ΣxⱼHⱼ + D ⪰ 0."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import accumulate

from algorithms.cones import PSD, Exponential
from algorithms.errors import InputError
from algorithms.formats.text import Line, Text
from algorithms.problems.model import Model, require_size, weighted_sum
from algorithms.problems.model_program import program_of
from algorithms.problems.program import Affine, ConicProgram

# For each table of coefficients: whose rows they are in, and which variables they multiply.
_TABLES = {
    "OBJACOORD": (None, "VAR"),
    "OBJFCOORD": (None, "PSDVAR"),
    "ACOORD": ("CON", "VAR"),
    "FCOORD": ("CON", "PSDVAR"),
    "BCOORD": ("CON", None),
    "HCOORD": ("PSDCON", "VAR"),
    "DCOORD": ("PSDCON", None),
}
_SINGLE = ("VER", "OBJSENSE", "OBJBCOORD")
_KEYWORDS = (*_SINGLE, "POWCONES", "POW*CONES", "VAR", "CON", "PSDVAR", "PSDCON", *_TABLES)
_UNSUPPORTED = {
    "INT": "integer variables",
    "CHANGE": "sequences of problems",
    "PSDVARRANK1": "rank constraints",
}
_UNSUPPORTED["PSDCONRANK1"] = _UNSUPPORTED["PSDVARRANK1"]
_POWER = re.compile(r"@(\d{1,9}):(POW\*?)", re.ASCII)

Section = list[Line]
"""The line of a keyword, and those up to the next."""
Weights = dict[str, list[list[Fraction]]]


def read_cbf(text: Text) -> ConicProgram:
    sections = _sections(text)
    model = Model(maximise=_maximise(sections, text[-1]))
    weights = {name: _weights(sections.get(f"{name}CONES")) for name in ("POW", "POW*")}
    cones = {name: _cones(sections.get(name)) for name in ("VAR", "CON")}
    orders = {name: _orders(sections.get(name)) for name in ("PSDVAR", "PSDCON")}
    sizes = {name: [(line, n) for line, _, n in found] for name, found in cones.items()}
    sizes |= {name: [(line, PSD(n).dim) for line, n in found] for name, found in orders.items()}
    total = 0
    for line, size in (pair for found in sizes.values() for pair in found):
        with line.blamed():
            require_size(total := total + size)
    starts = {name: [0, *accumulate(size for _, size in found)] for name, found in sizes.items()}
    forms = _forms(sections, starts, {name: [n for _, n in found] for name, found in orders.items()})
    forms["VAR"] = [model.variable(f"x{j}") for j in range(starts["VAR"][-1])]
    forms["PSDVAR"] = [
        model.variable(f"X{p}[{i},{j}]")
        for p, (_, n) in enumerate(orders["PSDVAR"])
        for i, j in PSD(n).positions
    ]
    constant = _only(sections["OBJBCOORD"]) if "OBJBCOORD" in sections else None
    model.objective = Affine(
        forms[None][0].terms, constant[0].rational(constant[1]) if constant else Fraction(0)
    )
    for scalar in cones:
        for (line, cone, n), start in zip(cones[scalar], starts[scalar], strict=False):
            with line.blamed():
                _constrain(model, cone, forms[scalar][start : start + n], weights)
    for matrix in orders:
        for (_, n), start in zip(orders[matrix], starts[matrix], strict=False):
            model.inside(PSD(n), forms[matrix][start : start + PSD(n).dim])
    if not model.count:
        raise text[-1].error("there are no variables: VAR and PSDVAR are missing or empty")
    return program_of(model)


def _sections(text: Text) -> dict[str, Section]:
    sections: dict[str, Section] = {}
    current = None
    for whole in text:
        line = Line(whole.path, whole.number, whole.text.partition("#")[0].strip())
        word = line.text.upper()
        if word in _UNSUPPORTED:
            raise line.error(f"{word}: {_UNSUPPORTED[word]} are not supported")
        if word in sections:
            raise line.error(f"{word} is given twice")
        if word in _KEYWORDS:
            current = sections[word] = [line]
        elif word and (
            current is None or (word.isalpha() and len(current) > 1 and word not in ("NAN", "INF"))
        ):
            raise line.error(f"{line.text[:40]!r} is not a keyword of CBF")
        elif word and current:
            current.append(line)
    return sections


def _fields(line: Line, count: int, meaning: str) -> list[str]:
    if len(fields := line.text.split()) != count:
        raise line.error(f"{meaning} has {count} field{'s' * (count > 1)}, but this has {len(fields)}")
    return fields


def _only(section: Section) -> tuple[Line, str]:
    if len(section) != 2:
        raise section[-1].error(f"{section[0].text} is followed by one line, not {len(section) - 1}")
    return section[1], _fields(section[1], 1, f"the line of {section[0].text}")[0]


def _maximise(sections: dict[str, Section], end: Line) -> bool:
    if "VER" in sections:
        line, version = _only(sections["VER"])
        line.integer(version, "the version")
    if "OBJSENSE" not in sections:
        raise end.error("OBJSENSE is missing")
    line, sense = _only(sections["OBJSENSE"])
    if sense.upper() not in ("MIN", "MAX"):
        raise line.error(f"OBJSENSE is MIN or MAX, not {sense[:40]!r}")
    return sense.upper() == "MAX"


def _header(section: Section, count: int) -> list[int]:
    if len(section) < 2:
        raise section[0].error(f"{section[0].text} has no header: the file may be cut off")
    meaning = f"the header of {section[0].text}"
    return [section[1].integer(field, meaning) for field in _fields(section[1], count, meaning)]


def _body(section: Section, count: int) -> list[Line]:
    if len(section) - 2 != count:
        line = section[count + 2] if 0 <= count < len(section) - 2 else section[-1]
        raise line.error(f"{section[0].text} announces {count} lines, but has {len(section) - 2}")
    return section[2:]


def _size(line: Line, field: str) -> int:
    if (size := line.integer(field, "a size")) < 1:
        raise line.error(f"a size should be at least 1, not {size}")
    return size


def _cones(section: Section | None) -> list[tuple[Line, str, int]]:
    if section is None:
        return []
    total, count = _header(section, 2)
    cones = []
    for line in _body(section, count):
        name, size = _fields(line, 2, "a cone")
        cones.append((line, name.upper(), _size(line, size)))
    if (found := sum(size for _, _, size in cones)) != total:
        raise section[1].error(f"{section[0].text} announces {total} entries, but its cones have {found}")
    return cones


def _orders(section: Section | None) -> list[tuple[Line, int]]:
    return (
        [(line, _size(line, line.text)) for line in _body(section, *_header(section, 1))] if section else []
    )


def _weights(section: Section | None) -> list[list[Fraction]]:
    if section is None:
        return []
    count, total = _header(section, 2)
    lines, vectors, at = _body(section, count + total), [], 0
    while at < len(lines):
        length = _size(lines[at], lines[at].text)
        vectors.append([line.rational(line.text) for line in lines[at + 1 : at + 1 + length]])
        at += 1 + length
    if (len(vectors), at) != (count, len(lines)):
        raise section[1].error(f"the lengths do not make {count} vectors with {total} weights in all")
    return vectors


def _forms(
    sections: dict[str, Section], starts: dict[str, list[int]], orders: dict[str, list[int]]
) -> dict[str | None, list[Affine]]:
    """The rows of CON and of PSDCON, and under None the objective."""
    counts = {None: 1, "CON": starts["CON"][-1], "PSDCON": starts["PSDCON"][-1]}
    rows: dict[str | None, list[dict[int, Fraction]]] = {k: [{} for _ in range(n)] for k, n in counts.items()}
    for keyword, (owner, _) in _TABLES.items():
        for line, row, column, value in _entries(sections.get(keyword), keyword, starts, orders):
            if column in rows[owner][row]:
                raise line.error("this position, or its transpose, was given earlier")
            rows[owner][row][column] = value
    zero = Fraction(0)
    return {
        owner: [Affine({j: a for j, a in row.items() if a and j >= 0}, row.get(-1, zero)) for row in found]
        for owner, found in rows.items()
    }


def _entries(
    section: Section | None, keyword: str, starts: dict[str, list[int]], orders: dict[str, list[int]]
) -> Iterator[tuple[Line, int, int, Fraction]]:
    """The row, the variable (−1 for the constant) and the coefficient."""
    owner, variable = _TABLES[keyword]
    kinds = [kind for kind in (owner, variable) if kind]
    matrix = next((kind for kind in kinds if kind in orders), None)
    counts = {kind: len(orders[kind]) if kind == matrix else starts[kind][-1] for kind in kinds}
    for line in _body(section, *_header(section, 1)) if section else []:
        fields = _fields(line, len(kinds) + (3 if matrix else 1), f"an entry of {keyword}")
        at: dict[str | None, int] = {
            kind: line.index(field, f"the index in {kind}", 0, counts[kind] - 1)
            for kind, field in zip(kinds, fields, strict=False)
        }
        value = line.rational(fields[-1])
        if matrix:
            last = orders[matrix][at[matrix]] - 1
            i, j = line.index(fields[-3], "the row", 0, last), line.index(fields[-2], "the column", 0, last)
            at[matrix] = starts[matrix][at[matrix]] + PSD.index(i, j)
            if matrix == "PSDVAR":  # ⟨F,X⟩ counts an entry off the diagonal twice
                at[matrix], value = at[matrix] + starts["VAR"][-1], value * (1 + (i != j))
        yield line, at.get(owner, 0), at.get(variable, -1), value


def _constrain(model: Model, cone: str, rows: Sequence[Affine], weights: Weights) -> None:
    if power := _POWER.fullmatch(cone):
        if int(power[1]) >= len(table := weights[power[2]]):
            raise InputError(f"{cone} needs vector {power[1]} of {power[2]}CONES, which has {len(table)}")
        model.power(table[int(power[1])], rows, dual=power[2] == "POW*")
    elif cone in ("EXP", "EXP*"):  # x₁ ≥ x₂·exp(x₃/x₂) is our (x₃, x₁, x₂)
        model.inside(Exponential() if cone == "EXP" else Exponential().dual(), [rows[-1], *rows[:-1]])
    elif cone in ("L+", "L-"):
        model.inequalities += rows if cone == "L+" else [weighted_sum([(-1, row)]) for row in rows]
    elif cone == "L=":
        model.equations += rows
    elif cone in ("Q", "QR"):
        (model.lorentz if cone == "Q" else model.rotated)(rows)
    elif cone in ("GMEANABS", "GMEANABS*"):
        model.power([Fraction(1)] * (len(rows) - 1), rows, dual=cone.endswith("*"))
    elif cone != "F":
        raise InputError(
            f"the cone {cone[:40]!r} is not supported: use F, L+, L-, L=, Q, QR, EXP, POW or a dual"
        )
