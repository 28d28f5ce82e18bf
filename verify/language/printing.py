"""Terms as text, in the syntax of claims files."""

from __future__ import annotations

from fractions import Fraction

from algorithms.arithmetic import to_decimal, to_text
from verify.language import arithmetic as a
from verify.language import functions as f
from verify.language.elements import UNIT
from verify.language.terms import ATOM, LETTER, NOTATION, OPAQUE, VARIABLE, Term, subterms

_CONJUNCTION, _NEGATION = 2, 3
_FORMS = {
    a.ADD: ("{} + {}", a.SUM),
    a.NEGATE: ("-{}", a.SUM),
    a.MULTIPLY: ("{}*{}", a.PRODUCT),
    a.DIVIDE: ("{}/{}", a.PRODUCT),
    a.EQUAL: ("{} == {}", a.RELATION),
    a.LESS: ("{} < {}", a.RELATION),
    a.AT_MOST: ("{} <= {}", a.RELATION),
    a.NOT: ("not {}", _NEGATION),
    f.IFF: ("{} iff {}", f.IMPLICATION),
    a.ZERO: ("0", ATOM),
    a.IDENTITY: ("I", ATOM),
    UNIT: ("e", ATOM),
    f.PI: ("pi", ATOM),
    f.THROUGHOUT: ("({1} for all {0} in [{2}, {3}])", ATOM),
    f.LIMIT: ("limit({1} as {0} -> oo)", ATOM),
    f.BOUNDED: ("bounded({1} as {0} -> oo)", ATOM),
}


def text(term: Term) -> str:
    return _printed(term)[0]


def _printed(term: Term) -> tuple[str, int]:
    """The text, and how tightly it binds."""
    if term.op in (VARIABLE, LETTER):
        return term.name, ATOM
    if term.op is a.NUMBER:
        return _number(term.data)
    if term.op is OPAQUE:
        return _printed(term.args[0])
    template, precedence = _form(term)
    shown = term.args[1:] if term.op is NOTATION else term.args
    # Sums, products and conjunctions read from the left. Any other part in a tie gets brackets.
    chained = precedence in (a.SUM, a.PRODUCT, _CONJUNCTION) and len(shown) > 1
    parts = []
    for place, (part, tightness) in enumerate(map(_printed, shown)):
        loose = tightness < precedence or (tightness == precedence and (place > 0 or not chained))
        parts.append(f"({part})" if loose and precedence != ATOM else part)
    return template.format(*parts), precedence


def _form(term: Term) -> tuple[str, int]:
    holes = ["{}"] * len(term.args)
    if term.op is NOTATION:
        return term.data
    if term.op is a.AND:
        return " and ".join(holes) or "true", _CONJUNCTION
    if term.op is f.LITERAL:
        rows, cols = (int(size.data) for size in term.shape)
        return f"[{', '.join(['[' + ', '.join(holes[:cols]) + ']'] * rows)}]", ATOM
    return _FORMS.get(term.op, (f"{term.op.name}({', '.join(holes)})", ATOM))


def _number(x: Fraction) -> tuple[str, int]:
    exact, decimal = to_text(x), to_decimal(x, 17)
    shortest = decimal if len(decimal) < len(exact) and Fraction(decimal) == x else exact
    return shortest, a.SUM if x < 0 else a.PRODUCT if "/" in shortest else ATOM


def definitions(terms: list[Term]) -> list[tuple[str, str]]:
    """The name and text of every `let` in the terms, each after those that it uses."""
    named = [term for term in subterms(terms) if term.op is NOTATION and len(term.args) == 1]
    return [(term.name, text(term.args[0])) for term in named]
