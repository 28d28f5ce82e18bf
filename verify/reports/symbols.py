"""Names, numbers and exact values in MathML: `mu0` is μ₀, and `x_bar` is x̄."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Sequence
from typing import Any

from verify.reports.markup import Content, Markup, tag

_LETTERS = "αβγδεζηθικλμνξπρστυφχψω"
GREEK = {unicodedata.name(x).split()[-1].lower().replace("lamda", "lambda"): x for x in _LETTERS}
GREEK |= {name.title(): x.upper() for name, x in GREEK.items()} | {"eps": "ε", "lam": "λ", "inf": "∞"}
_ACCENTS = {"bar": "¯", "hat": "^", "tilde": "~"}
_RAISED = {"star": "∗", "prime": "′", "plus": "+", "minus": "−", "squared": "2"}


def row(*parts: Content) -> Markup:
    return tag("mrow", *parts)


def sign(symbol: str) -> Markup:
    space = "0" if symbol == "/" else None
    return tag("mo", symbol, lspace=space, rspace=space)


def word(text: str) -> Markup:
    return tag("mtext", text.replace(" ", "\N{NO-BREAK SPACE}"))


def fenced(inner: Content, left: str = "(", right: str = ")") -> Markup:
    """Browsers pad a fence that stretches, so only tall content gets one."""
    body = row(inner)
    stretchy = "true" if "<mfrac" in body or "<mtable" in body else "false"
    ends = [tag("mo", x, stretchy=stretchy, lspace="0", rspace="0") for x in (left, right)]
    return row(ends[0], body, ends[1])


def listed(parts: Sequence[Content]) -> Markup:
    return row([sign(",") if place else None, part] for place, part in enumerate(parts))


def name(text: str) -> Markup:
    head, *rest = [part for part in text.split("_") if part] or [text]
    if numbered := re.fullmatch(r"([^\W\d]+)(\d+)", head):
        head, rest = numbered[1], [numbered[2], *rest]
    base = _letter(head)
    for accent in (part for part in rest if part in _ACCENTS):
        base = tag("mover", base, tag("mo", _ACCENTS[accent], stretchy="false"), accent="true")
    low = [_letter(part) for part in rest if part not in _ACCENTS and part not in _RAISED]
    high = [tag("mn", _RAISED[part]) for part in rest if part in _RAISED]
    if low and high:
        return tag("msubsup", base, listed(low), row(high))
    return tag("msub", base, listed(low)) if low else tag("msup", base, row(high)) if high else base


def _letter(text: str) -> Markup:
    letter = GREEK.get(text, text)
    upright = letter != text and letter.isupper()
    return tag("mn" if text.isdigit() else "mi", letter, mathvariant="normal" if upright else None)


def numeral(text: str) -> Markup:
    """Such as -2/3 or 1.5e-40. Anything else, such as the name of a cone, stays text."""
    parts = re.fullmatch(r"(-?)([\d.]+)(?:/(\d+)|e\+?(-?\d+))?", text, re.IGNORECASE)
    if not parts:
        return word(text)
    minus, digits, denominator, exponent = parts.groups()
    size = tag("mn", digits)
    if denominator:
        size = tag("mfrac", size, tag("mn", denominator))
    if exponent:
        power = tag("msup", tag("mn", "10"), numeral(exponent))
        size = power if digits == "1" else row(size, sign("×"), power)
    return row(sign("−"), size) if minus else size


def table(rows: Sequence[Sequence[Content]]) -> Markup:
    return fenced(tag("mtable", (tag("mtr", (tag("mtd", x) for x in cells)) for cells in rows)), "[", "]")


def exact(value: Any) -> Markup:
    """A value of a witness, as `cases.as_json` gives it. A column is written as a transposed row."""
    if not isinstance(value, list):
        return numeral(str(value))
    if not all(isinstance(line, list) and all(isinstance(x, str) for x in line) for line in value):
        return listed([exact(x) for x in value])
    if len(value) > 1 and len(value[0]) == 1:
        return transposed(fenced(listed([numeral(x) for (x,) in value])))
    return table([[numeral(x) for x in line] for line in value])


def transposed(base: Markup) -> Markup:
    return tag("msup", base, tag("mi", "T", mathvariant="normal"))
