"""How large a formula may be, so that a slip such as 9^9^9 is refused at once."""

from __future__ import annotations

from fractions import Fraction
from functools import cache

from algorithms.arithmetic import Balls, rational
from algorithms.errors import InputError
from verify.language import arithmetic as a
from verify.language import functions as f
from verify.language.terms import OPAQUE, SCALAR, Term, core, variables
from verify.numerics.evaluator import Evaluator, NoValue

MAX_LENGTH = 10_000  # characters of one formula
MAX_NESTING = 40  # brackets and signs within each other, or `let`s that use each other
MAX_DEPTH = 150  # operations, each on the result of the last
MAX_SIZE = 20_000  # operations, with every power and `let` written out
MAX_EXPONENT = 1000  # of a power or a decimal, and the digits of a number


def literal(text: str) -> Term:
    digits, _, exponent = text.lower().partition("e")
    if len(digits) > MAX_EXPONENT or len(exponent) > 9 or abs(int(exponent or 0)) > MAX_EXPONENT:
        raise InputError(
            f"a number may have {MAX_EXPONENT} digits and an exponent of ±{MAX_EXPONENT} at most"
        )
    return a.number(rational(text))


def check_exponent(p: Fraction) -> None:
    if abs(p) > MAX_EXPONENT:
        raise InputError(f"an exponent is beyond the limit of ±{MAX_EXPONENT}")


def checked(term: Term) -> Term:
    """Call it on each term as it is built, so that no recursion goes deep."""
    inner = core(term)
    if _depth(term) > MAX_DEPTH:
        raise InputError(f"the formula is more than {MAX_DEPTH} operations deep; group long sums in brackets")
    if _size(inner) > MAX_SIZE:
        raise InputError(f"with its powers written out, the formula has more than {MAX_SIZE} operations")
    if inner.op in (f.EXP, a.REAL_POWER) and inner.shape == SCALAR and not variables(inner):
        value, _ = Evaluator(Balls(64), {})(inner)
        bound = Fraction(10) ** (10 * MAX_EXPONENT)
        if not isinstance(value, NoValue) and not value.ar.number(1 / bound).arb < value.arb < int(bound):
            raise InputError(f"a constant is beyond the limit of 10^±{10 * MAX_EXPONENT}")
    return term


@cache
def _depth(term: Term) -> int:
    return 1 + max(map(_depth, term.args), default=0)


@cache
def _size(term: Term) -> int:
    if term.op is a.NUMBER:
        return 1 + max(abs(term.data.numerator), term.data.denominator).bit_length() // 32
    return 1 if term.op is OPAQUE else 1 + sum(map(_size, term.args))
