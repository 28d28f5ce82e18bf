"""Linear programs in the form of chapter 3, and the exact passage to it from a conic program."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any

from algorithms.arithmetic import RationalMatrix, rational_matrix
from algorithms.arithmetic.field import QQ
from algorithms.cones import Free, Product, SymmetricCone
from algorithms.errors import InputError
from algorithms.problems.program import ConicProgram

Vector = tuple[Fraction, ...]

_UNLIMITED = "the objective changes along a direction that no constraint limits, so there is no optimum"
_CONTRADICTION = "the equations contradict each other, so there is no feasible point"


@dataclass(frozen=True)
class Origin:
    """The program that an LP came from has the variables `shift + slope·x` and the value `constant + sign·cᵀx`."""

    shift: Vector
    slope: RationalMatrix
    constant: Fraction
    sign: int = -1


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
    cone, free = program.cone, _free_coordinates(program)
    B, N, T, beta, E = _tableau(program, free)
    cost = [program.c.get(k, Fraction(0)) for k in range(cone.dim)]
    cost_B = [cost[k] for k in B]
    columns = [[row[j] for row in T] for j in range(len(N))]
    reduced = [cost[k] - _dot(column, cost_B) for k, column in zip(N, columns, strict=True)]
    if any(r for k, r in zip(N, reduced, strict=True) if k in free):
        raise InputError(_CONTRADICTION if program.stated_as_dual else _UNLIMITED)
    # A free variable has no bound and no slack. One outside B is idle, and may as well be 0.
    rows = [i for i, k in enumerate(B) if k not in free]
    kept = [j for j, k in enumerate(N) if k not in free]
    T_kept, beta_kept = [[T[i][j] for j in kept] for i in rows], [beta[i] for i in rows]
    reduced, value = [reduced[j] for j in kept], program.stated_value(_dot(cost_B, beta))
    sign = 1 if program.maximise else -1
    if program.stated_as_dual:  # x is the slack s_B, so that y = Eᵀ(c_B − x) and s_N = reduced + Tᵀx
        A = [[-T[i][j] for i in rows] for j in kept]
        shift = [_dot([row[i] for row in E], cost_B) for i in range(program.m)]
        slope = [[-E[r][i] for r in rows] for i in range(program.m)]
        return _padded(_minus(beta_kept), A, reduced, *_named(program, shift, slope, len(rows)), value, sign)
    # x is x_N, and w is x_B = β − Tx
    solved = {k: (constant, [-row[j] for j in kept]) for k, constant, row in zip(B, beta, T, strict=True)}
    solved |= {k: (Fraction(0), [Fraction(k == N[j]) for j in kept]) for k in N}
    shift, slope = [solved[k][0] for k in sorted(solved)], [solved[k][1] for k in sorted(solved)]
    return _padded(_minus(reduced), T_kept, beta_kept, *_named(program, shift, slope, len(kept)), value, sign)


def _free_coordinates(program: ConicProgram) -> set[int]:
    cone, free, k = program.cone, set[int](), 0
    for factor in cone.factors if isinstance(cone, Product) else [cone]:
        if isinstance(factor, Free):
            free.update(range(k, k + factor.dim))
        elif not isinstance(factor, SymmetricCone) or any(b.weights != (1,) for b in factor.blocks):
            raise InputError(
                f"this is no linear program: its cone holds {factor}, not orthants and 1×1 blocks"
            )
        k += factor.dim
    return free


def _named(program: ConicProgram, shift: list, slope: list, width: int) -> tuple[list, list]:
    """From the coordinates to the user's variables, where those differ."""
    if not program.names:
        return shift, slope
    forms = program.names.values()
    return (
        [form.at({k: shift[k] for k in form.terms}) for form in forms],
        [[sum(a * slope[k][j] for k, a in form.terms.items()) for j in range(width)] for form in forms],
    )


def _tableau(
    program: ConicProgram, free: set[int]
) -> tuple[list[int], list[int], list[Any], list[Fraction], list[Any]]:
    """B, N, T, β and E, where E turns the equations into x_B + T x_N = β.

    Free variables enter B first. Slacks and plain bounds follow, so a problem that is already in the
    chapter's form keeps it.
    """
    m, dim = program.m, program.cone.dim
    count = Counter(k for row in program.a for k in row)
    order = sorted(range(dim), key=lambda k: (k not in free, count[k], k in program.c, -k))
    entries = [
        a
        for i, row in enumerate(program.a)
        for a in (*(row.get(k, 0) for k in order), program.b[i], *(int(i == j) for j in range(m)))
    ]
    echelon = QQ.from_entries(m, dim + 1 + m, entries).echelon().tolist()
    pivots = [next(j for j, a in enumerate(row) if a) for row in echelon]
    if dim in pivots:
        raise InputError(_UNLIMITED if program.stated_as_dual else _CONTRADICTION)
    basic = sorted(
        ((order[j], row) for j, row in zip(pivots, echelon, strict=True) if j < dim), key=lambda pair: pair[0]
    )
    others = sorted(set(range(dim)) - set(pivots), key=order.__getitem__)
    return (
        [k for k, _ in basic],
        [order[j] for j in others],
        [[row[j] for j in others] for _, row in basic],
        [row[dim] for _, row in basic],
        [row[dim + 1 :] for _, row in basic],
    )


def _padded(
    c: list, A: list, b: list, shift: list, slope: list, constant: Fraction, sign: int
) -> LinearProgram:
    """The chapter needs a variable and a row. An idle variable, or the row 0 ≤ 1, changes nothing."""
    if not c:
        c, A, slope = [-1], [[0] for _ in A], [[0] for _ in slope]
    if not b:
        A, b = [[0] * len(c)], [1]
    return replace(lp(c, A, b), origin=Origin(tuple(shift), tuple(map(tuple, slope)), constant, sign))


def _dot(u: Sequence[Fraction], v: Sequence[Fraction]) -> Fraction:
    return sum((a * b for a, b in zip(u, v, strict=True)), Fraction(0))


def _minus(u: Sequence[Fraction]) -> list[Fraction]:
    return [-a for a in u]
