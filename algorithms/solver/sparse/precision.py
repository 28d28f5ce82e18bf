"""NumPy arrays of float64, or of MPFR numbers beyond 53 bits. The same array code serves both."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from fractions import Fraction
from typing import Any

import gmpy2
import numpy as np

DOUBLE = 53

Array = np.ndarray


@contextmanager
def working(bits: int) -> Iterator[None]:
    """Arithmetic within has `bits`, and a failure gives NaN, which no comparison accepts."""
    with gmpy2.context(precision=bits), np.errstate(all="ignore"):
        yield


def rounded(values: Iterable[Any], bits: int) -> Array:
    """Floats, MPFR numbers or fractions, at the given precision."""
    if bits == DOUBLE:
        return np.fromiter(map(float, values), dtype=float)
    return np.fromiter((gmpy2.mpfr(value, bits) for value in values), dtype=object)


def exact(value: Any) -> Fraction:
    return Fraction(*map(int, value.as_integer_ratio()))


def log2(value: Any) -> float:
    """Of a positive number, which may be beyond the range of float64."""
    return float(gmpy2.log2(gmpy2.mpfr(value)))


def elementary(name: str, x: Array) -> Array:
    """sqrt, log or exp, entry by entry."""
    return (np.frompyfunc(getattr(gmpy2, name), 1, 1) if x.dtype == object else getattr(np, name))(x)


def sums(places: Array, terms: Array, size: int) -> Array:
    """For each place, the sum of its terms."""
    if terms.dtype != object:
        return np.bincount(places, terms, size).astype(float, copy=False)
    total = np.zeros(size, dtype=object)
    np.add.at(total, places, terms)
    return total


def largest(x: Array) -> Any:
    return np.abs(x).max(initial=0)
