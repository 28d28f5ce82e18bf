"""Smooth coordinates around an exact case. They keep a variable symmetric, skew, positive or definite."""

from __future__ import annotations

from collections.abc import Callable
from fractions import Fraction
from typing import Any

import numpy as np

from verify.language import variables as sorts
from verify.language.terms import Term
from verify.search.edits import Variables, largest, mapped
from verify.subjects import Case

LARGE = 8  # rows
RIDGE = 1e-13  # keeps a rounded semidefinite matrix semidefinite
Move = Callable[[np.ndarray], Any]


def _exact(A: np.ndarray, scale: Fraction) -> Any:
    if A.ndim > 1:
        return tuple(_exact(part, scale) for part in A)
    return tuple(map(Fraction, A.tolist())) if scale == 1 else tuple(Fraction(x) * scale for x in A.tolist())


def _power_of_two(x: Fraction) -> Fraction:
    return Fraction(2) ** (x.numerator.bit_length() - x.denominator.bit_length())


def _scalar(variable: Term, x: Fraction) -> Move:
    if sorts.sort_of(variable) in (sorts.POSITIVE, sorts.NATURAL):
        return lambda z: x * Fraction(np.exp(z[0]))
    return lambda z: x + _power_of_two(abs(x) or Fraction(1)) * Fraction(np.sinh(z[0]))


def _directions(A: np.ndarray, parity: int) -> np.ndarray:
    """One for each free entry. A large matrix gets only a few, as extremal ones mostly have two or three levels."""
    rows, cols = A.shape[-2:]
    free = np.ones(A.shape, dtype=bool)
    free = np.tril(free, -(parity < 0)) if parity else free
    if max(rows, cols) < LARGE:
        return np.eye(A.size)[free.flatten()].reshape(-1, *A.shape)
    i, j = np.indices((rows, cols))
    level = (i == j) | (cols == 1)
    few = [level, level & (i == 0), level & (i == 1), *([(i == 1) & (j == 0), 1 / cols] if cols > 1 else [])]
    return np.array([free * D for D in few], dtype=float)


def _array(variable: Term, value: Any) -> tuple[int, Move]:
    sort, scale = sorts.sort_of(variable), _power_of_two(largest(value) or Fraction(1))
    A = np.array(mapped(value, lambda path, x: x / scale), dtype=float)
    directions = _directions(A, sort.parity)
    if definite := sort in (sorts.PD, sorts.PSD):
        values, Q = np.linalg.eigh(A)
        root = (Q * np.sqrt(values.clip(0))) @ Q.T

    def move(z: np.ndarray) -> Any:
        Z = np.tensordot(z, directions, 1)
        Z = Z + sort.parity * np.tril(Z, -1).swapaxes(-1, -2) if sort.parity else Z
        if not definite:
            return _exact(A + Z, scale)
        if sort is sorts.PD:
            values, Q = np.linalg.eigh(Z)
            factor = root @ (Q * np.exp(values / 2))
        else:
            factor = root + Z / 2
        B = factor @ factor.T
        return _exact((B + B.T) / 2 + RIDGE * np.diag(B.diagonal()), scale)

    return len(directions), move


class Chart:
    """A unit step changes a variable by about its own size."""

    def __init__(self, case: Case, named: Variables) -> None:
        self.size, self._case = 0, case
        self._moves: dict[str, tuple[slice, Move]] = {}
        self._last: dict[str, tuple[bytes, Any]] = {}
        for name, v in named.items():
            count, move = (
                _array(v, case[name]) if isinstance(case[name], tuple) else (1, _scalar(v, case[name]))
            )
            self._moves[name] = slice(self.size, self.size + count), move
            self.size += count

    def __call__(self, z: np.ndarray) -> Case:
        for name, (span, move) in self._moves.items():
            if self._last.get(name, (None,))[0] != z[span].tobytes():
                self._last[name] = z[span].tobytes(), move(z[span].clip(-500, 500))
        return self._case | {name: value for name, (_, value) in self._last.items()}
