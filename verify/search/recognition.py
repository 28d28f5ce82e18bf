"""Guesses the exact object behind a numerical one. A wrong guess is only a case that does not refute."""

from __future__ import annotations

import math
from collections.abc import Iterator
from fractions import Fraction
from typing import Any

import numpy as np
from flint import fmpz, fmpz_mat

from algorithms.arithmetic import Flint, to_text
from verify.language import variables as sorts
from verify.language.terms import Term
from verify.numerics import irrationals
from verify.search.edits import decade

AR = Flint(800)
AGREEMENT = Fraction(1, 10**120)
MAX_COEFFICIENT = 10**12


def _ratio(x: Fraction, digits: int = 50) -> Fraction | None:
    guess = x.limit_denominator(10**digits)
    return guess if abs(guess - x) < AGREEMENT else None


def _relation(x: Fraction, y: Fraction) -> tuple[Fraction, Fraction] | None:
    """Short p and q with y = p + qx, by lattice reduction."""
    rows = [[int(i == j) for j in range(3)] + [round(z * 10**100)] for i, z in enumerate((Fraction(1), x, y))]
    p, q, r, _ = map(int, fmpz_mat(rows).lll().tolist()[0])
    return (Fraction(-p, r), Fraction(-q, r)) if r and max(map(abs, (p, q, r))) < MAX_COEFFICIENT else None


def _irrationals(x: Fraction) -> Iterator[str]:
    if found := _relation(x, x * x):
        middle = found[1] / 2
        if (square := found[0] + middle**2) > 0:
            whole = square.numerator * square.denominator
            root = math.prod(int(p) ** (k // 2) for p, k in fmpz(whole).factor_smooth(12))
            factor = Fraction(root if x > middle else -root, square.denominator)
            yield irrationals.written(middle, factor, f"sqrt({whole // root**2})")
    if cube := _ratio(abs(x) ** 3, 12):
        yield irrationals.written(Fraction(0), Fraction(1 if x > 0 else -1), f"cbrt({to_text(cube)})")
    if power := _ratio(AR.rational(AR.log(abs(x))), 12):
        yield irrationals.written(Fraction(0), Fraction(1 if x > 0 else -1), f"exp({to_text(power)})")
    if abs(x) < 30 and (power := _ratio(AR.rational(AR.exp(x)), 12)):
        yield f"log({to_text(power)})"
    for unit in ("pi", "exp(1)", "exp(-1)", "log(2)"):
        if found := _relation(AR.rational(irrationals.value(unit, irrationals.FINE)), x):
            yield irrationals.written(*found, unit)


def recognised(x: Fraction, *, irrational: bool) -> Fraction | str | None:
    """A short number that agrees with x to 120 places."""
    if (guess := _ratio(x)) is not None or not irrational or not 1e-12 < abs(x) < 1e12:
        return guess
    return next(_irrationals(x), None)


def _reflected(A: np.ndarray, normal: np.ndarray) -> np.ndarray:
    """The columns of A, in the plane with that normal. A reflection is rational."""
    square = (normal * normal).sum()
    return A - np.outer(normal, 2 * (normal @ A) / square) if square else A


def _towards(column: np.ndarray, rough: np.ndarray, step: Fraction) -> np.ndarray:
    """The normal of a reflection that takes the column close to `rough`."""
    return np.array([round((x - y) / step) for x, y in zip(column, rough, strict=True)], dtype=object)


def on_quadric(near: Any, rough: Any, variable: Term) -> Any:
    """If `near` seems to be orthogonal, or to have a simple length, a matrix close to `rough` that truly is or has."""
    if not isinstance(near, tuple) or np.ndim(near) != 2 or not 1e-6 < decade(near) < 1e6:
        return None
    A, B = np.array(near, dtype=float), np.array(rough, dtype=object)
    step = Fraction(1, min(10**12, math.lcm(*(x.denominator for x in B.flat))))
    rows, cols = A.shape
    if sorts.sort_of(variable) is sorts.GENERAL and np.abs(A.T @ A - np.eye(cols)).max() < 1e-7:
        Q = np.array([[Fraction(i == j) for j in range(rows)] for i in range(rows)])
        for j in range(cols):  # Q is the product of the reflections so far, and B is written in its basis
            normal = _towards(
                (np.arange(rows) == j).astype(object), (Q.T @ B[:, j]) * (np.arange(rows) >= j), step
            )
            Q = _reflected(Q.T, normal * (j < rows - 1 or abs(normal[j]) * step > 1)).T
        return tuple(map(tuple, Q[:, :cols]))
    for base in (np.arange(rows * cols) == 0, np.ones(rows * cols, dtype=bool)):
        radius = math.sqrt((A * A).sum() / base.sum())
        simple = Fraction(radius).limit_denominator(20)
        if simple and abs(simple / radius - 1) < 1e-8 and sorts.sort_of(variable).parity >= 0:
            start = np.array([simple * bool(x) for x in base])
            point = _reflected(start[:, None], _towards(start, B.flatten(), step))
            return tuple(map(tuple, point.reshape(rows, cols)))
    return None
