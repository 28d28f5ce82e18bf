"""Linear programs in the form of chapter 3, and the exact passage to it from a conic program."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any

from algorithms.arithmetic import RationalMatrix, rational_matrix
from algorithms.arithmetic.field import QQ
from algorithms.cones import SymmetricCone
from algorithms.errors import InputError
from algorithms.problems.program import ConicProgram

Vector = tuple[Fraction, ...]


@dataclass(frozen=True)
class Origin:
    """The program that an LP came from has the variables `shift + slope·x` and the value `constant − cᵀx`."""

    shift: Vector
    slope: RationalMatrix
    constant: Fraction


@dataclass(frozen=True)
class LinearProgram:
    """max cᵀx with Ax + w = b and x, w ≥ 0.  Its dual is min bᵀy with Aᵀy − z = c and y, z ≥ 0."""

    A: RationalMatrix
    b: Vector
    c: Vector
    start: tuple[Vector, ...]
    """x, w, y and z: positive, but not always feasible."""
    origin: Origin | None = None


def lp(
    c: Any, A: Any, b: Any, *, x: Any = None, w: Any = None, y: Any = None, z: Any = None
) -> LinearProgram:
    """max cᵀx with Ax ≤ b and x ≥ 0. A part of the start that is not given is all ones."""
    rows = rational_matrix(A)
    m, n = len(rows), len(rows[0])
    if n == 0:
        raise InputError("A has no columns")

    def vector(name: str, value: Any, size: int) -> Vector:
        entries = tuple(a for row in rational_matrix([1] * size if value is None else value) for a in row)
        if len(entries) != size:
            raise InputError(f"{name} has {len(entries)} entries, but A is {m}×{n}")
        return entries

    start = vector("x", x, n), vector("w", w, m), vector("y", y, m), vector("z", z, n)
    if min(map(min, start)) <= 0:
        raise InputError("the start needs x, w, y and z positive")
    return LinearProgram(rows, vector("b", b, m), vector("c", c, n), start)


def from_conic(program: ConicProgram) -> LinearProgram:
    """The problem that the user stated, with its equations solved for a basis B. N is the other columns.

    Splitting an equation or a free variable in two would leave no interior, and the iterates would diverge.
    """
    cone = program.cone
    if not isinstance(cone, SymmetricCone) or any(b.weights != (1,) for b in cone.blocks):
        raise InputError(f"this is no linear program: its cone is {cone}, not orthants and 1×1 blocks")
    B, N, T, beta, E = _tableau(program)
    cost = [program.c.get(k, Fraction(0)) for k in range(cone.dim)]
    cost_B = [cost[k] for k in B]
    columns = [[row[j] for row in T] for j in range(len(N))]
    reduced = [cost[k] - _dot(column, cost_B) for k, column in zip(N, columns, strict=True)]
    value = _dot(cost_B, beta)
    if program.stated_as_dual:  # x is the slack s_B, so that y = Eᵀ(c_B − x) and s_N = reduced + Tᵀx
        weights = [[row[i] for row in E] for i in range(program.m)]
        shift = [_dot(row, cost_B) for row in weights]
        return _padded(_minus(beta), [*map(_minus, columns)], reduced, shift, [*map(_minus, weights)], -value)
    # x is x_N, and w is x_B = β − Tx
    solved = {k: (constant, _minus(row)) for k, constant, row in zip(B, beta, T, strict=True)}
    solved |= {k: (Fraction(0), [Fraction(k == j) for j in N]) for k in N}
    shift, slope = [solved[k][0] for k in sorted(solved)], [solved[k][1] for k in sorted(solved)]
    return _padded(_minus(reduced), T, beta, shift, slope, value)


def _tableau(program: ConicProgram) -> tuple[list[int], list[int], list[Any], list[Fraction], list[Any]]:
    """B, N, T, β and E, where E turns the equations into x_B + T x_N = β.

    Slacks and plain bounds enter B first, so a problem that is already in the chapter's form keeps it.
    """
    m, dim = program.m, program.cone.dim
    count = Counter(k for row in program.a for k in row)
    order = sorted(range(dim), key=lambda k: (count[k], k in program.c, -k))
    entries = [
        a
        for i, row in enumerate(program.a)
        for a in (*(row.get(k, 0) for k in order), program.b[i], *(int(i == j) for j in range(m)))
    ]
    echelon = QQ.from_entries(m, dim + 1 + m, entries).echelon().tolist()
    pivots = [next(j for j, a in enumerate(row) if a) for row in echelon]
    if dim in pivots:
        raise InputError(
            "the objective changes along a direction that no constraint limits, so there is no optimum"
            if program.stated_as_dual
            else "the equations contradict each other, so there is no feasible point"
        )
    basic = sorted(
        ((order[j], row) for j, row in zip(pivots, echelon, strict=True) if j < dim), key=lambda pair: pair[0]
    )
    free = sorted(set(range(dim)) - set(pivots), key=order.__getitem__)
    return (
        [k for k, _ in basic],
        [order[j] for j in free],
        [[row[j] for j in free] for _, row in basic],
        [row[dim] for _, row in basic],
        [row[dim + 1 :] for _, row in basic],
    )


def _padded(c: list, A: list, b: list, shift: list, slope: list, constant: Fraction) -> LinearProgram:
    """The chapter needs a variable and a row. An idle variable, or the row 0 ≤ 1, changes nothing."""
    if not c:
        c, A, slope = [-1], [[0] for _ in A], [[0] for _ in slope]
    if not b:
        A, b = [[0] * len(c)], [1]
    return replace(lp(c, A, b), origin=Origin(tuple(shift), tuple(map(tuple, slope)), constant))


def _dot(u: Sequence[Fraction], v: Sequence[Fraction]) -> Fraction:
    return sum((a * b for a, b in zip(u, v, strict=True)), Fraction(0))


def _minus(u: Sequence[Fraction]) -> list[Fraction]:
    return [-a for a in u]
