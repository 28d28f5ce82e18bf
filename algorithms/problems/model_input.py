"""Constraints by the name of their kind, and a whole problem in one call."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from typing import Any

from algorithms.arithmetic import rational, rational_matrix
from algorithms.cones import PSD, ComplexPSD, Exponential
from algorithms.errors import InputError
from algorithms.problems.model import Model, weighted_sum
from algorithms.problems.model_program import program_of
from algorithms.problems.program import Affine, ConicProgram

KINDS = ("zero", "nonnegative", "lorentz", "rotated", "exp", "dual-exp", "power", "dual-power")
MATRIX_KINDS = ("psd", "hermitian")

Square = Sequence[Sequence[Affine]]


def constrain(model: Model, kind: str, rows: Sequence[Affine], weights: Sequence[Fraction] = ()) -> None:
    if kind not in KINDS:
        raise InputError(f"unknown cone {kind[:40]!r}: choose from {', '.join(KINDS + MATRIX_KINDS)}")
    if kind.endswith("power"):
        model.power(weights, rows, dual=kind == "dual-power")
    elif weights:
        raise InputError("only a power cone has weights")
    elif kind.endswith("exp"):
        model.inside(Exponential() if kind == "exp" else Exponential().dual(), rows)
    elif kind in ("zero", "nonnegative"):
        (model.equations if kind == "zero" else model.inequalities).extend(rows)
    else:
        (model.lorentz if kind == "lorentz" else model.rotated)(rows)


def constrain_matrix(model: Model, real: Square, imaginary: Square | None = None) -> None:
    """real + i·imaginary ⪰ 0. Both are given in full."""
    n = len(real)
    parts = [real] if imaginary is None else [real, imaginary]
    for part, sign, name in zip(parts, (-1, 1), ("symmetric", "Hermitian"), strict=False):
        if len(part) != n or any(len(row) != n for row in part):
            raise InputError(f"the matrix should be {n}×{n}")
        for i, j in PSD(n).positions:
            if any(weighted_sum([(1, part[i][j]), (sign, part[j][i])])):
                raise InputError(
                    f"the matrix is not {name}: see entries ({j + 1},{i + 1}) and ({i + 1},{j + 1})"
                )
    if imaginary is None:
        model.inside(PSD(n), [real[i][j] for i, j in PSD(n).positions])
    else:
        model.inside(ComplexPSD(n), [parts[a][i][j] for i, j, a in ComplexPSD(n).positions])


def general(c: Any, *constraints: Sequence[Any], maximise: bool = False, constant: Any = 0) -> ConicProgram:
    """min, or max, cᵀx + constant over free x1, x2, …

    (kind, A, b) puts Ax + b in a cone of `KINDS`; the weights of a power cone follow b.
    ("psd", [F₁, …, Fₙ], F₀) says Σxⱼ·Fⱼ + F₀ ⪰ 0, and "hermitian" takes complex entries.
    Matrices are mpmath or SymPy matrices, NumPy arrays, or lists of ints, fractions or strings.
    """
    costs = _flat(c)
    model = Model(maximise, _form(costs, rational(constant)))
    for j in range(len(costs)):
        model.variable(f"x{j + 1}")
    for i, constraint in enumerate(constraints, 1):
        try:
            if not isinstance(constraint, tuple | list) or len(constraint) not in (3, 4):
                raise InputError("it should be (kind, A, b)")
            _add(model, len(costs), *constraint)
        except InputError as cause:
            raise InputError(f"constraint {i}: {cause}") from None
    return program_of(model)


def _add(model: Model, n: int, kind: Any, A: Any, b: Any, weights: Any = None) -> None:
    if kind in MATRIX_KINDS:
        if weights is not None or not hasattr(A, "__len__") or len(A) != n:
            raise InputError(f"it needs a list of {n} matrices, one for each variable, and then F0")
        parts = ("real", "imag") if kind == "hermitian" else (None,)
        constrain_matrix(model, *(_pencil([_part(F, part) for F in (*A, b)]) for part in parts))
        return
    rows, constants = rational_matrix(A), _flat(b)
    if (len(rows), len(rows[0])) != (len(constants), n):
        raise InputError(f"A is {len(rows)}×{len(rows[0])}, but b and c make it {len(constants)}×{n}")
    forms = list(map(_form, rows, constants))
    constrain(model, str(kind), forms, () if weights is None else _flat(weights))


def _part(value: Any, part: str | None) -> Any:
    """The real or the imaginary parts of the entries."""
    value = value.tolist() if hasattr(value, "tolist") else value
    if part is None:
        return value
    if isinstance(value, list | tuple):
        return [_part(entry, part) for entry in value]
    if hasattr(value, "as_real_imag"):
        return value.as_real_imag()[part == "imag"]
    return getattr(value, part, value if part == "real" else 0)


def _pencil(matrices: Sequence[Any]) -> Square:
    *F, F0 = map(rational_matrix, matrices)
    if len({(len(M), len(M[0])) for M in (*F, F0)}) > 1:
        raise InputError("the matrices differ in size")
    return [[_form([Fj[i][k] for Fj in F], value) for k, value in enumerate(row)] for i, row in enumerate(F0)]


def _flat(value: Any) -> list[Fraction]:
    return [entry for row in rational_matrix(value) for entry in row]


def _form(coefficients: Sequence[Fraction], constant: Fraction) -> Affine:
    return Affine({j: value for j, value in enumerate(coefficients) if value}, constant)
