"""A proof that a symmetric matrix of balls is semidefinite, at FLINT's current precision.

    X = LLᵀ + δI + E  with  ‖E‖_F ≤ δ   gives   X ⪰ 0,

whatever L and δ are. So only the last inequality is trusted, and the factor is a guess.
Matrices are NumPy arrays of `arb`s.
"""

from __future__ import annotations

import numpy as np
from flint import arb, arb_mat, ctx

from algorithms.arithmetic.arb_eigen import norm_bound

SCALAR_ORDER = 6  # up to which a factor is found entry by entry


def is_semidefinite(X: np.ndarray) -> bool:
    """True only if every symmetric matrix in the balls is ⪰ 0. A singular one is not recognised."""
    if not all(x > 0 for x in X.diagonal()):
        return False
    return _is_factored(_matrix(X)) or _is_factored(_balanced(X))


def _is_factored(A: arb_mat) -> bool:
    delta = _margin(A)
    L = _factor(_array((A - delta).mid()))
    if L is None:
        return False
    factor = _matrix(L)
    return norm_bound(A - delta - factor * factor.transpose()) <= delta


def is_nearly_semidefinite(X: np.ndarray) -> bool:
    """A quick guess, which says whether an exact test is worth its cost."""
    if not all(x > 0 for x in X.diagonal()):
        return False
    A = _balanced(X)
    return _factor(_array((A + _margin(A)).mid())) is not None


def cholesky(A: arb_mat) -> arb_mat | None:
    """Cholesky's factor of the midpoints, if the method goes through. It proves nothing."""
    L = _factor(_array(A))
    return None if L is None else _matrix(L)


def _balanced(X: np.ndarray) -> arb_mat:
    """DXD, with powers of two that bring the diagonal near 1. This spares a graded matrix many bits."""
    sizes = (x.mid().man_exp() for x in X.diagonal())
    d = np.array([arb(2) ** -((int(power) + mantissa.bit_length()) // 2) for mantissa, power in sizes])
    return _matrix(X * d * d[:, None])


def _margin(A: arb_mat) -> arb:
    """Exceeds the radii, and the rounding errors of a factorisation."""
    return (2 * norm_bound(A - A.mid()) + A.nrows() * A.trace() * arb(2) ** (6 - ctx.prec)).upper()


def _factor(A: np.ndarray) -> np.ndarray | None:
    """Roughly Cholesky's L, by halves, so that FLINT's products do the work."""
    n = len(A)
    L = np.zeros((n, n), dtype=object)
    if n <= SCALAR_ORDER:
        for j in range(n):
            column = A[j:, j] - L[j:, :j] @ L[j, :j]
            if not (pivot := column[0].mid()) > 0:
                return None
            root = pivot.sqrt().mid()
            L[j:, j] = [(entry / root).mid() for entry in column]
        return L
    h = n // 2
    if (first := _factor(A[:h, :h])) is None:
        return None
    Z = _matrix(first).solve(_matrix(A[:h, h:]), algorithm="approx").mid()
    if (last := _factor(_array((_matrix(A[h:, h:]) - Z.transpose() * Z).mid()))) is None:
        return None
    L[:h, :h], L[h:, :h], L[h:, h:] = first, _array(Z).T, last
    return L


def _matrix(A: np.ndarray) -> arb_mat:
    return arb_mat(*A.shape, A.ravel().tolist())


def _array(A: arb_mat) -> np.ndarray:
    return np.fromiter(A.entries(), dtype=object).reshape(A.nrows(), A.ncols())
