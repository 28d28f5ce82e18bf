"""Exact rationals: the form in which every number enters and leaves."""

from __future__ import annotations

import decimal
import numbers
import re
from fractions import Fraction
from typing import Any

import gmpy2
import mpmath
from mpmath.libmp import from_rational, to_rational

from algorithms.errors import InputError
from algorithms.limits import MAX_EXPONENT

_DECIMAL = re.compile(r"([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:[ed]([+-]?\d+))?", re.ASCII | re.IGNORECASE)

RationalMatrix = tuple[tuple[Fraction, ...], ...]


def rational(value: Any) -> Fraction:
    """The exact value of an int, fraction, float, mpmath number or string such as 0.1, 1e-40 or 1/3."""
    if isinstance(value, Fraction):
        return value
    if isinstance(value, str):
        return _parse(value)
    if isinstance(value, numbers.Rational):
        return Fraction(int(value.numerator), int(value.denominator))
    try:
        if not hasattr(value, "_mpf_"):
            return Fraction(*value.as_integer_ratio())
        if mpmath.isfinite(value):
            return Fraction(*map(int, to_rational(value._mpf_)))
    except (AttributeError, OverflowError, ValueError):
        pass
    raise InputError(f"{value!r} is not a finite real number")


def _parse(text: str) -> Fraction:
    top, slash, bottom = text.strip().partition("/")
    numerator, denominator = _decimal(top, text), _decimal(bottom, text) if slash else 1
    if denominator == 0:
        raise InputError(f"{text!r} divides by zero")
    return numerator / denominator


def _decimal(part: str, text: str) -> Fraction:
    match = _DECIMAL.fullmatch(part.strip())
    if not match:
        raise InputError(f"{text[:40]!r} is not a number")
    sign, whole, decimals, exponent = match.groups("")
    power = _integer(exponent or "0")
    if abs(power) > MAX_EXPONENT:
        raise InputError(f"the exponent of {text[:40]!r} is beyond the limit of ±{MAX_EXPONENT}")
    return _integer(sign + whole + decimals) * Fraction(10) ** (power - len(decimals))


def _integer(digits: str) -> int:
    return int(gmpy2.mpz(digits.lstrip("+")))  # int() refuses more than 4300 digits


def rational_matrix(value: Any) -> RationalMatrix:
    """The exact entries of nested lists, or of an mpmath, NumPy or SymPy matrix. A flat list is a column."""
    rows = value.tolist() if hasattr(value, "tolist") else value
    if not isinstance(rows, list | tuple) or not rows:
        raise InputError(f"{value!r} is not a matrix")
    rows = [row if isinstance(row, list | tuple) else [row] for row in rows]
    if len({len(row) for row in rows}) > 1:
        raise InputError("the rows of a matrix differ in length")
    return tuple(tuple(rational(x) for x in row) for row in rows)


def to_mpf(x: Fraction, bits: int) -> mpmath.mpf:
    """x rounded to `bits`, whatever mpmath's precision is."""
    return mpmath.mp.make_mpf(from_rational(x.numerator, x.denominator, bits, "n"))


def to_decimal(x: Fraction, digits: int, rounding: str = decimal.ROUND_HALF_EVEN) -> str:
    """x to `digits` significant digits. With ROUND_FLOOR or ROUND_CEILING the text is a true bound."""
    context = decimal.Context(prec=digits, rounding=rounding, Emin=decimal.MIN_EMIN, Emax=decimal.MAX_EMAX)
    return format(context.divide(decimal.Decimal(x.numerator), decimal.Decimal(x.denominator)), "g")


def to_text(x: Fraction) -> str:
    """x exactly, as `rational` reads it."""
    return str(gmpy2.mpq(x.numerator, x.denominator))
