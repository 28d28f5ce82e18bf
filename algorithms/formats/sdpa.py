"""The SDPA formats, sparse and dense, which state   min cᵀx  with  x₁F₁ + … + xₘFₘ − F₀ ⪰ 0.

That is the dual of the `ConicProgram` with cost −F₀, rows aᵢ = −Fᵢ and b = −c. Its y is the file's x.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from fractions import Fraction
from itertools import product

from algorithms.cones import PSD, Orthant, SymmetricProduct
from algorithms.formats.text import Line, Text
from algorithms.limits import MAX_COORDINATES
from algorithms.problems import ConicProgram
from algorithms.problems.model import require_size

_COMMENT = re.compile(r'["“”*#%].*')
_EXTENSION = re.compile(r"\*(INTEGER|RANK1)\s*")  # SCIP-SDP writes these constraints as comments
_FIELD = re.compile(r"[^\s,{}()]+")
_LABEL = re.compile(r"=.*|(?<![^\s,{}()])(?!(?i:nan|inf|infinity)\b)[^\W\d].*")
_TIGHT_COMMA, _BARE_BLANK = re.compile(r"[^\s,]{0,20}\d,\d[^\s,]*"), re.compile(r"[\d.]\s++[-+.\d]")


def read_sparse_sdpa(text: Text) -> ConicProgram:
    lines, end = _data_lines(text), text[-1]
    cone, costs = _preamble(lines, end)
    matrices: list[dict[int, Fraction]] = [{} for _ in range(len(costs) + 1)]
    for line in lines:
        matrix, k, value = _entry(line, len(costs), cone)
        if matrices[matrix].setdefault(k, value) != value:
            raise line.error("this entry, or its transpose, was given earlier with another value")
    if not any(matrices):
        raise end.error("the file ends before the first matrix entry")
    return _program(cone, costs, matrices)


def read_dense_sdpa(text: Text) -> ConicProgram:
    """F₀ to Fₘ in turn, block by block: a full block by rows, and a diagonal one by its diagonal."""
    lines, end = _data_lines(text), text[-1]
    cone, costs = _preamble(lines, end)
    fields = ((line, field) for line in lines for field in _fields(line, line.text))
    matrices = [_dense_matrix(fields, end, cone, f"F{i}") for i in range(len(costs) + 1)]
    for line, _ in fields:
        raise line.error("numbers are left over after the last matrix: a sparse file's name ends in .dat-s")
    return _program(cone, costs, matrices)


def _dense_matrix(
    fields: Iterator[tuple[Line, str]], end: Line, cone: SymmetricProduct, name: str
) -> dict[int, Fraction]:
    F: dict[int, Fraction] = {}
    for block, offset in zip(cone.factors, cone.offsets, strict=False):
        full = isinstance(block, PSD)
        for i, j in product(range(block.rank), repeat=2) if full else enumerate(range(block.rank)):
            line, field = next(fields, (end, ""))
            if not field:
                raise end.error(f"the file ends before the end of {name}")
            k, value = offset + (PSD.index(i, j) if full else i), line.rational(field)
            if j < i and F.get(k, 0) != value:
                raise line.error(
                    f"{name} is not symmetric: entry ({i + 1},{j + 1}) differs from its transpose"
                )
            if value:
                F[k] = value
    return F


def _preamble(lines: Iterator[Line], end: Line) -> tuple[SymmetricProduct, list[Fraction]]:
    m = _count(lines, end, "the number of variables")
    cone = _cone(_header(lines, end, _count(lines, end, "the number of blocks"), "the block sizes"))
    return cone, [line.rational(field) for line, field in _header(lines, end, m, "the objective")]


def _program(
    cone: SymmetricProduct, costs: list[Fraction], matrices: list[dict[int, Fraction]]
) -> ConicProgram:
    c, *a = ({k: -value for k, value in F.items() if value} for F in matrices)
    return ConicProgram(cone, c, tuple(a), tuple(-value for value in costs), stated_as_dual=True)


def _data_lines(text: Text) -> Iterator[Line]:
    for line in text:
        if extension := _EXTENSION.fullmatch(line.text):
            raise line.error(f"{extension[1]} constraints are not convex, and are not supported")
        data = _COMMENT.sub("", line.text)
        if _FIELD.search(data):
            yield Line(line.path, line.number, data)


def _fields(line: Line, data: str) -> list[str]:
    """A comma separates fields, so one between digits is suspect where blanks do the separating."""
    if "," in data and (comma := _TIGHT_COMMA.search(data)) and _BARE_BLANK.search(data):
        raise line.error(f"{comma[0][:40]!r} looks like a decimal comma: write a point")
    return _FIELD.findall(data)


def _header(lines: Iterator[Line], end: Line, count: int, meaning: str) -> list[tuple[Line, str]]:
    """`count` fields, which may run over several lines and be followed by a label such as `= mDIM`."""
    found: list[tuple[Line, str]] = []
    for line in lines:
        fields = _fields(line, _LABEL.sub("", line.text))
        if not fields:
            raise line.error(f"expected {meaning}, but found {line.text.strip()[:40]!r}")
        if found and (len(found) + len(fields) > count or _ends_short_list(fields, len(found))):
            raise found[-1][0].error(f"expected {count} numbers for {meaning}, but found {len(found)}")
        if len(fields) > count:
            raise line.error(f"found {len(fields)} numbers for {meaning}, but expected {count}")
        found += [(line, field) for field in fields]
        if len(found) == count:
            return found
    raise end.error(f"the file ends before the end of {meaning}")


def _ends_short_list(fields: list[str], found: int) -> bool:
    """Whether the line is more like a matrix entry than like the rest of a list wrapped in fives."""
    indices = all(field.isdigit() for field in fields[:4]) and "0" not in fields[1:4]
    return len(fields) == 5 and indices and found % 5 != 0


def _count(lines: Iterator[Line], end: Line, meaning: str) -> int:
    [(line, field)] = _header(lines, end, 1, meaning)
    if (count := line.integer(field, meaning)) < 1:
        raise line.error(f"{meaning} should be at least 1, not {count}")
    with line.blamed():
        require_size(count)
    return count


def _cone(sizes: list[tuple[Line, str]]) -> SymmetricProduct:
    """A negative size is a diagonal block."""
    blocks: list[PSD | Orthant] = []
    total = 0
    for line, field in sizes:
        if (n := line.integer(field, "a block size")) == 0:
            raise line.error("a block size is 0")
        blocks.append(PSD(n) if n > 0 else Orthant(-n))
        total += blocks[-1].dim if n > 0 else -n
        if total > MAX_COORDINATES:
            raise line.error(f"a block of size {n} takes the problem beyond {MAX_COORDINATES} matrix entries")
    return SymmetricProduct(tuple(blocks))


def _entry(line: Line, m: int, cone: SymmetricProduct) -> tuple[int, int, Fraction]:
    """The matrix, the coordinate and the value."""
    fields = _fields(line, line.text)
    if len(fields) != 5:
        raise line.error(f"an entry has 5 fields (matrix block row column value), but this has {len(fields)}")
    matrix = line.index(fields[0], "the matrix number", 0, m)
    place = line.index(fields[1], "the block number", 1, len(cone.factors)) - 1
    block = cone.factors[place]
    i = line.index(fields[2], "the row", 1, block.rank) - 1
    j = line.index(fields[3], "the column", 1, block.rank) - 1
    if isinstance(block, Orthant) and i != j:
        raise line.error(f"block {place + 1} is diagonal, but the entry is at ({i + 1},{j + 1})")
    k = PSD.index(i, j) if isinstance(block, PSD) else i
    return matrix, cone.offsets[place] + k, line.rational(fields[4])
