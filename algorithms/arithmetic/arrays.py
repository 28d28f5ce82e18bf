"""Matrices as NumPy arrays of a back end's bare numbers, for sparse and entrywise work.

NumPy's loops then run without our wrappers. An array of `arb`s keeps its radii, so balls stay rigorous.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, TypeVar

import numpy as np
from flint import arb_mat

from algorithms.arithmetic.double import Float64, Float64Matrix
from algorithms.arithmetic.flint import Balls, Flint
from algorithms.arithmetic.interface import Arithmetic, Matrix

T = TypeVar("T")
_BARE_ARB = (Flint, Balls)  # a subclass may keep more in a number than its ball, so its wrappers stay on


def to_array(A: Matrix) -> np.ndarray:
    if isinstance(A, Float64Matrix):
        return A.data
    entries = A.data.entries() if type(A.ar) in _BARE_ARB else A.entries()
    return np.fromiter(entries, dtype=object, count=len(entries)).reshape(A.rows, A.cols)


def from_array(ar: Arithmetic, array: np.ndarray) -> Matrix:
    """The entries are ints, floats or bare numbers of `ar`."""
    rows, cols = array.shape
    if isinstance(ar, Float64):
        return Float64Matrix(ar, array.astype(float), rows, cols)
    if isinstance(ar, Flint) and type(ar) in _BARE_ARB:
        return ar.wrap_matrix(arb_mat(rows, cols, array.ravel().tolist()))
    return ar.from_entries(rows, cols, array.ravel().tolist())


def at_precision(ar: Arithmetic, function: Callable[..., T], *args: Any) -> T:
    """Call a function that computes with bare numbers. FLINT's do not know their precision."""
    return ar.call(function, *args) if isinstance(ar, Flint) else function(*args)
