"""One small matrix interface with four back ends: mpmath (the reference), FLINT, float64 and rationals."""

import math

from algorithms.arithmetic.double import Float64
from algorithms.arithmetic.field import Rationals
from algorithms.arithmetic.flint import Balls, Flint
from algorithms.arithmetic.interface import Arithmetic, Matrix, Scalar
from algorithms.arithmetic.rationals import RationalMatrix, rational, rational_matrix, to_decimal, to_text
from algorithms.arithmetic.reference import Mpmath
from algorithms.errors import InputError

__all__ = [
    "Arithmetic",
    "Balls",
    "Flint",
    "Float64",
    "Matrix",
    "Mpmath",
    "RationalMatrix",
    "Rationals",
    "Scalar",
    "arithmetic_named",
    "rational",
    "rational_matrix",
    "to_decimal",
    "to_text",
]


def arithmetic_named(name: str, working_digits: int) -> Arithmetic:
    bits = math.ceil(working_digits * math.log2(10))
    match name:
        case "mpmath":
            return Mpmath(bits)
        case "flint":
            return Flint(bits)
        case "float64":
            return Float64()
        case "rational":
            return Rationals(bits)
    raise InputError(f"unknown arithmetic {name!r}: choose mpmath, flint, float64 or rational")
