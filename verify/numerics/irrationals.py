"""Exact irrational values of scalar variables. A case holds one as text, such as `1/2 + 1/2*sqrt(5)`."""

from __future__ import annotations

import re
from fractions import Fraction
from typing import Any

from algorithms.arithmetic import Balls, Scalar, rational, to_text
from algorithms.errors import Imprecise, InputError

FINE = Balls(800)
_RATIO = r"\d{1,40}(?:/\d{1,40})?"
_FORM = re.compile(
    rf"(?:(?P<shift>-?{_RATIO}) (?=[+-] ))?(?P<sign>[+-] |-)?(?:(?P<factor>{_RATIO})\*)?"
    rf"(?:pi|(?P<function>sqrt|cbrt|log|exp)\((?P<argument>-?{_RATIO})\))"
)


def is_irrational(value: Any) -> bool:
    return isinstance(value, str) and _FORM.fullmatch(value) is not None


def written(shift: Fraction, factor: Fraction, unit: str) -> str:
    """shift + factor·unit."""
    multiple = unit if abs(factor) == 1 else f"{to_text(abs(factor))}*{unit}"
    return (
        f"{to_text(shift)} {'-' if factor < 0 else '+'} {multiple}"
        if shift
        else "-" * (factor < 0) + multiple
    )


def value(text: str, ar: Any) -> Scalar:
    """In `Exact` arithmetic it keeps its exact value."""
    if not (form := _FORM.fullmatch(text)):
        raise InputError(f"{text!r} is not a number")
    name, x = form["function"], rational(form["argument"] or 1)
    if (abs(x) > 1000) if name == "exp" else (x <= 0):
        raise InputError(f"{text!r} is out of range")
    unit = ar.exp(ar.log(x) / 3) if name == "cbrt" else getattr(ar, name)(x) if name else ar.pi()
    factor = rational(form["factor"] or 1) * (-1 if "-" in (form["sign"] or "") else 1)
    return unit * factor + rational(form["shift"] or 0)


def is_positive(text: str) -> bool:
    """True only if it is shown."""
    try:
        return value(text, FINE) > 0
    except Imprecise:
        return False
