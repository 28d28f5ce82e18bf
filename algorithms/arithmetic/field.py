"""The field of rationals, for building and checking exact data. It has no roots and no eigenvalues."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from typing import Any, NoReturn, Self

from flint import fmpq, fmpq_mat

from algorithms.arithmetic.interface import Arithmetic, Matrix, Scalar
from algorithms.arithmetic.rationals import rational, to_mpf
from algorithms.arithmetic.reference import Mpmath
from algorithms.errors import Undefined

LONGEST = 4000  # bits in the denominator of an exact iterate


def _irrational(self: object, x: Scalar = None) -> NoReturn:
    raise TypeError("the field of rationals has only + − × ÷")


def _to_fmpq(value: Any) -> fmpq:
    x = rational(value)
    return fmpq(x.numerator, x.denominator)


def _to_fraction(x: fmpq) -> Fraction:
    return Fraction(int(x.p), int(x.q))


class RationalField(Arithmetic):
    """Its numbers are Fractions."""

    name = "rationals"
    sqrt = log = exp = _irrational

    def number(self, value: Any) -> Fraction:
        return rational(value)

    def rational(self, x: Scalar) -> Fraction:
        return rational(x)

    def from_entries(self, rows: int, cols: int, entries: Sequence[Any]) -> FieldMatrix:
        return FieldMatrix(self, fmpq_mat(rows, cols, [_to_fmpq(x) for x in entries]), rows, cols)

    def __repr__(self) -> str:
        return self.name


class Rationals(RationalField):
    """The field as a method's back end. Exact iterates grow severalfold in length at each pass, so a
    method rounds those that are too long to `bits`."""

    name = "rational"

    def __init__(self, bits: int) -> None:
        self.bits = bits

    def rounded(self, x: Fraction) -> Fraction:
        return rational(to_mpf(x, self.bits))

    def is_too_long(self, x: Fraction) -> bool:
        return x.denominator.bit_length() > max(self.bits, LONGEST)

    def sqrt_of_nonnegative(self, x: Scalar) -> Fraction:
        """Rounded. It serves norms, which only measure a pass."""
        return rational(Mpmath(self.bits).sqrt(x))

    def __repr__(self) -> str:
        return "rationals"


class FieldMatrix(Matrix):
    __slots__ = ()
    eigh = _irrational

    def _like(self, data: fmpq_mat) -> Self:
        return type(self)(self.ar, data, data.nrows(), data.ncols())

    def entries(self) -> list[Scalar]:
        return [_to_fraction(x) for x in self.data.entries()]

    def __add__(self, other: Self) -> Self:
        return self._like(self.data + other.data)

    def __sub__(self, other: Self) -> Self:
        return self._like(self.data - other.data)

    def __mul__(self, factor: Scalar) -> Self:
        return self._like(self.data * _to_fmpq(factor))

    def __matmul__(self, other: Self) -> Self:
        return self._like(self.data * other.data)

    @property
    def T(self) -> Self:
        return self._like(self.data.transpose())

    def solve(self, rhs: Self) -> Self:
        try:
            return self._like(self.data.solve(rhs.data))
        except ZeroDivisionError:
            raise Undefined("the inverse of a singular matrix") from None

    def det(self) -> Fraction:
        return _to_fraction(self.data.det())

    def echelon(self) -> Self:
        """The reduced row echelon form."""
        return self._like(self.data.rref()[0])


QQ = RationalField()
