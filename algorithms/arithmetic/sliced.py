"""Arrays of any precision, kept as float64 slices so that BLAS multiplies them. For searches, not proofs.

An array is Σ slicesᵢ·2^(20(exponent − i)), where each slice holds whole numbers of at most 20 bits. Sums of
their products are then exact in float64. All entries share the exponent, so errors are relative to the largest.

The functions here take plain float64 arrays too, so one algorithm serves both.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import numpy as np

WIDTH = 20
BASE = 2.0**WIDTH
FLOAT_SLICES = 4  # which hold the 53 bits of a float wherever they begin
ZERO_EXPONENT = -(10**7)
LONG_SLICE = 1500  # entries, beyond which a loop over the slices costs less than a second pass

Array = Any
"""A `Sliced`, or a NumPy array of float64."""


class Sliced:
    __slots__ = ("exponent", "size", "slices")
    __array_ufunc__ = None  # so that NumPy leaves mixed operations to us

    def __init__(self, slices: np.ndarray, exponent: int, size: int) -> None:
        """`size` is how many slices a result may keep. Those that are absent are zero."""
        self.slices, self.exponent, self.size = slices[:size], exponent, size

    @property
    def shape(self) -> tuple[int, ...]:
        return self.slices.shape[1:]

    @property
    def mT(self) -> Sliced:
        return Sliced(self.slices.mT, self.exponent, self.size)

    def __neg__(self) -> Sliced:
        return Sliced(-self.slices, self.exponent, self.size)

    def __add__(self, other: Array) -> Sliced:
        return _sum(self, _promoted(other), np.add)

    def __sub__(self, other: Array) -> Sliced:
        return _sum(self, _promoted(other), np.subtract)

    def __mul__(self, other: Array) -> Sliced:
        return _product(self, _promoted(other), entrywise=True)

    def __matmul__(self, other: Array) -> Sliced:
        return _product(self, _promoted(other), entrywise=self.shape[-1] == 1)

    def __rmatmul__(self, other: Array) -> Sliced:
        return _promoted(other) @ self

    __radd__, __rmul__ = __add__, __mul__


@dataclass(frozen=True)
class Precision:
    """53 bits mean plain float64."""

    bits: int

    @property
    def is_double(self) -> bool:
        return self.bits == 53

    @property
    def size(self) -> int:
        """The first slice may be nearly empty."""
        return -(-self.bits // WIDTH) + 1

    def __call__(self, x: Array) -> Array:
        """x at this precision, which its sums and products then keep."""
        if self.is_double:
            return floats(x)
        x = _promoted(x, self.size)
        return Sliced(x.slices, x.exponent, self.size)

    def vector(self, values: Sequence[Fraction]) -> Array:
        if self.is_double:
            return np.array([value.numerator / value.denominator for value in values])
        return _from_fractions(values, self.size)

    def number(self, value: Fraction) -> Array:
        return self.vector([value])


DOUBLE = Precision(53)


def magnitude(x: Fraction) -> int:
    """log₂|x|, to within 1."""
    return x.numerator.bit_length() - x.denominator.bit_length()


def largest(x: Array) -> Fraction:
    """About max |xᵢ|."""
    unit = _unit(x)
    return Fraction(float(np.abs(floats(x, unit)).max(initial=0))) * unit


def norm(x: Array) -> Fraction:
    """About √Σxᵢ²."""
    unit = _unit(x)
    return Fraction(float(np.linalg.norm(floats(x, unit)))) * unit


def floats(x: Array, unit: Fraction | None = None) -> np.ndarray:
    """x/unit in float64. Neither x nor the unit need be within its range."""
    power = 0 if unit is None else magnitude(unit)
    if isinstance(x, Sliced):
        top = x.slices[: 4 * FLOAT_SLICES]
        values = (BASE ** -np.arange(len(top)) @ top.reshape(len(top), -1)).reshape(x.shape)
        x = np.ldexp(values, max(WIDTH * x.exponent - power, -5000))
    elif power:
        x = np.ldexp(x, -power)
    return x if unit is None else x / float(unit / Fraction(2) ** power)


def fractions(x: Array, unit: Fraction) -> list[Fraction]:
    """The entries of a vector times the unit, exactly."""
    if not isinstance(x, Sliced):
        return [Fraction(value) * unit for value in x.tolist()]
    if x.exponent == ZERO_EXPONENT:
        return [Fraction(0)] * x.shape[0]
    total, slices = np.zeros(x.shape, dtype=object), x.slices.astype(np.int64)
    for start in range(0, len(slices), 3):
        three = slices[start : start + 3]
        word = (1 << WIDTH * np.arange(len(three)))[::-1] @ three
        total = (total << WIDTH * len(three)) + word.astype(object)
    top, bottom = (unit * Fraction(2) ** (WIDTH * (x.exponent + 1 - len(slices)))).as_integer_ratio()
    return [Fraction(value * top, bottom) for value in total.tolist()]


def reshaped(x: Array, *shape: int) -> Array:
    if not isinstance(x, Sliced):
        return x.reshape(shape)
    return Sliced(x.slices.reshape(len(x.slices), *shape), x.exponent, x.size)


def rearranged(x: Array, f: Callable[[np.ndarray], np.ndarray]) -> Array:
    """f(x), for an f that acts on the last axes, and only moves entries or multiplies them by 1 or 2."""
    return Sliced(f(x.slices), x.exponent, x.size) if isinstance(x, Sliced) else f(x)


def taken(x: Array, places: np.ndarray) -> Array:
    """x[..., places]."""
    return rearranged(x, lambda z: z.take(places, axis=-1))


def scattered(x: Array, places: np.ndarray, *shape: int) -> Array:
    """The array whose flat entry p is the sum of the entries of x with place p."""
    places, length = places.ravel(), math.prod(shape)
    if not isinstance(x, Sliced):
        return np.bincount(places, x.ravel(), length).reshape(shape)
    total = np.zeros((len(x.slices) + 2, length))
    for row, values in zip(total[2:], x.slices, strict=True):
        row[:] = np.bincount(places, values.ravel(), length)
    return _carried(total.reshape(len(total), *shape), x.exponent + 2, x.size)


def _unit(x: Array) -> Fraction:
    in_range = not isinstance(x, Sliced) or x.exponent == ZERO_EXPONENT
    return Fraction(1) if in_range else Fraction(2) ** (WIDTH * x.exponent)


def _promoted(x: Array, size: int = FLOAT_SLICES) -> Sliced:
    if isinstance(x, Sliced):
        return x
    if not (top := float(np.abs(x).max(initial=0))):
        return Sliced(np.zeros((1, *np.shape(x))), ZERO_EXPONENT, 1)
    exponent = math.frexp(top)[1] // WIDTH
    rest, slices = np.ldexp(x, -WIDTH * exponent), list[np.ndarray]()
    while len(slices) < size and rest.any():
        slices.append(np.rint(rest))
        rest = (rest - slices[-1]) * BASE
    return Sliced(np.array(slices), exponent, size)


def _from_fractions(values: Sequence[Fraction], size: int) -> Sliced:
    """Through the bytes of whole numbers: five of them make two slices."""
    exponent = max((magnitude(value) for value in values if value), default=0) // WIDTH + 1
    pairs = size // 2 + 1
    shift = WIDTH * (2 * pairs - 1 - exponent)
    up, down = max(shift, 0), max(-shift, 0)
    whole = [(abs(value.numerator) << up) // (value.denominator << down) for value in values]
    data = np.frombuffer(b"".join(value.to_bytes(5 * pairs) for value in whole), dtype=np.uint8)
    words = data.reshape(len(values), pairs, 5) @ 256.0 ** np.arange(4, -1, -1)
    slices = np.zeros((2 * pairs + 1, len(values)))
    slices[1::2], slices[2::2] = np.divmod(words.T, BASE)
    x = _carried(slices * [-1 if value.numerator < 0 else 1 for value in values], exponent + 1, size)
    used = np.flatnonzero(x.slices.any(axis=1))
    return Sliced(x.slices[: used.max(initial=0) + 1], x.exponent, size)


def _sum(a: Sliced, b: Sliced, operation: np.ufunc) -> Sliced:
    size, top = max(a.size, b.size), max(a.exponent, b.exponent) + 1
    length = min(size + 1, max(top - x.exponent + len(x.slices) for x in (a, b)))
    total = np.zeros((length, *np.broadcast_shapes(a.shape, b.shape)))
    for x, apply in ((a, np.add), (b, operation)):
        part = total[top - x.exponent :][: len(x.slices)]
        apply(part, _aligned(x, total.ndim)[: len(part)], out=part)
    return _carried(total, top, size, passes=1)


def _product(a: Sliced, b: Sliced, *, entrywise: bool) -> Sliced:
    """Slice d is Σ aᵢb_(d−i). For matrices that is one product, of the aᵢ side by side and the bⱼ stacked."""
    size, ndim = max(a.size, b.size), max(a.slices.ndim, b.slices.ndim)
    A, B = _aligned(a, ndim), _aligned(b, ndim)[::-1]
    p, q, n = len(A), len(B), A.shape[-1]
    if entrywise:
        shape = np.broadcast_shapes(A.shape[1:], B.shape[1:])
    else:
        shape = (*np.broadcast_shapes(A.shape[1:-2], B.shape[1:-2]), A.shape[-2], B.shape[-1])
        A, B = np.concatenate(A, axis=-1), np.concatenate(B, axis=-2)
    total = np.empty((min(size, p + q - 1) + 2, *shape))
    total[:2] = 0
    for d, out in enumerate(total[2:]):
        i, end = max(0, d - q + 1), min(d + 1, p)
        j = q - 1 - d
        if entrywise:
            np.einsum("i...,i...->...", A[i:end], B[j + i : j + end], out=out)
        else:
            np.matmul(A[..., i * n : end * n], B[..., (j + i) * n : (j + end) * n, :], out=out)
    return _carried(total, a.exponent + b.exponent + 2, size)


def _aligned(x: Sliced, ndim: int) -> np.ndarray:
    """The slices, with the axes that broadcasting would add."""
    return x.slices[(slice(None), *[None] * (ndim - x.slices.ndim))]


def _carried(total: np.ndarray, exponent: int, size: int, passes: int = 2) -> Sliced:
    """Brings every slice back to about ±2¹⁹, and drops empty ones in front. Overwrites `total`."""
    if total[0].size > LONG_SLICE:
        spans = [(total[i - 1], total[i]) for i in range(len(total) - 1, 0, -1)]
    else:
        spans = [(total[:-1], total[1:])] * passes
    for higher, lower in spans:
        carry = lower * (1 / BASE)
        np.rint(carry, out=carry)
        higher += carry
        carry *= BASE
        lower -= carry
    for first, values in enumerate(total):
        if values.any():
            return Sliced(total[first:], exponent - first, size)
    return Sliced(total[:1], ZERO_EXPONENT, size)
