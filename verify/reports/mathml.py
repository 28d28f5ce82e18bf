"""Terms as MathML. An operator that has no form here is set as a call, and a notation by its template."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from string import Formatter
from typing import NamedTuple

from verify.language import arithmetic as a
from verify.language import elements
from verify.language import functions as f
from verify.language.printing import text
from verify.language.terms import ATOM, NOTATION, OPAQUE, VARIABLE, Term
from verify.reports.markup import Content, Markup, tag
from verify.reports.symbols import fenced, listed, name, numeral, row, sign, table, transposed, word

_CONJUNCTION, _NEGATION, _FRACTION = 2, 3, 7  # precedences, among those of the language
_SIGNS = {
    "<=": "≤",
    ">=": "≥",
    "==": "=",
    "!=": "≠",
    "-": "−",
    "*": "⋅",
    "->": "→",
    "implies": "⟹",
    "iff": "⟺",
}
_CONE_ORDER = {"<=": "⪯", ">=": "⪰", "<": "≺", ">": "≻"}
_TEMPLATES = {
    a.ADD: ("{} + {}", a.SUM),
    a.NEGATE: ("-{}", a.SUM),
    a.EQUAL: ("{} == {}", a.RELATION),
    a.LESS: ("{} < {}", a.RELATION),
    a.AT_MOST: ("{} <= {}", a.RELATION),
    a.NOT: ("not {}", _NEGATION),
    a.SYMMETRIC: ("{} is symmetric", a.RELATION),
    a.INVERTIBLE: ("{} is invertible", a.RELATION),
    f.IFF: ("{} iff {}", f.IMPLICATION),
    f.THROUGHOUT: ("{1} for all {0} ∈ [{2}, {3}]", f.IMPLICATION),
    f.BOUNDED: ("{1} is bounded as {0} -> ∞", a.RELATION),
}
_BUILT = {a.MULTIPLY: "{}*{}", a.DIVIDE: "{}/{}"}


class Typeset(NamedTuple):
    markup: Markup
    precedence: int = ATOM

    def tight(self, precedence: int) -> Markup:
        return self.markup if self.precedence >= precedence else fenced(self.markup)


def math(*content: Content) -> Markup:
    return tag("math", row(*content), displaystyle="true")


def formula(term: Term) -> Markup:
    return math(typeset(term).markup)


def typeset(term: Term) -> Typeset:
    if term.op is VARIABLE or (term.op is NOTATION and len(term.args) == 1):
        return Typeset(name(term.name))
    if term.op is OPAQUE:
        return typeset(term.args[0])
    if term.op is a.NUMBER:
        written = text(term)
        compound = "e" in written.lower() or "/" in written
        return Typeset(numeral(written), a.SUM if term.data < 0 else _FRACTION if compound else ATOM)
    if term.op.name == "inv" and term.args[0].op in (a.SQRT, elements.SQRT):
        return _raised(typeset(term.args[0].args[0]), row(numeral("-1"), sign("/"), numeral("2")))
    shown = term.args[1:] if term.op is NOTATION else term.args
    parts = [typeset(part) for part in shown]
    key = term.data[0] if term.op is NOTATION else _BUILT.get(term.op, term.op.name)
    call = re.fullmatch(r"(\w+)\(\{\}(, \{\})*\)", key)
    if form := _FORMS.get((call[1] if call else key, len(parts))):
        return form(*parts)
    if term.op is NOTATION and not call:
        ordered = any(a.is_square(x) or elements.is_element(x) for x in shown)
        return _filled(key, term.data[1], parts, _SIGNS | _CONE_ORDER if ordered else _SIGNS)
    if term.op is a.AND:
        return _filled(" and ".join("{}" for _ in parts) or "true", _CONJUNCTION, parts, _SIGNS)
    if term.op in _TEMPLATES:
        return _filled(*_TEMPLATES[term.op], parts, _SIGNS)
    if term.op is f.LITERAL:
        columns = int(term.shape[1].data)
        return Typeset(
            table([[x.markup for x in parts[k : k + columns]] for k in range(0, len(parts), columns)])
        )
    return _call(call[1] if call else key, parts) if parts else Typeset(_constant(text(term)))


def _constant(written: str) -> Markup:
    return name(written.removesuffix("()"))


def _call(function: str, parts: Sequence[Typeset]) -> Typeset:
    subscripted = re.fullmatch(r"(lambda|sigma|[^\W\d])(_\w+)?|[^\W_]+", function)
    head = name(function) if subscripted else tag("mi", function)
    return Typeset(row(head, fenced(listed([part.markup for part in parts]))))


def _filled(template: str, precedence: int, parts: Sequence[Typeset], signs: dict[str, str]) -> Typeset:
    """Sums, products and conjunctions read from the left. Any other part in a tie gets brackets."""
    chained = precedence in (a.SUM, a.PRODUCT, _CONJUNCTION) and len(parts) > 1
    pieces: list[Markup] = []
    for turn, (literal, field, _, _) in enumerate(Formatter().parse(template)):
        for token in re.findall(r" ?[^\W\d]\w* ?|\d+|[<>=!]=|->|\S", literal):
            pieces.append(_token(token, signs, precedence))
        if field is not None:
            least = 0 if precedence == ATOM else precedence + (turn > 0 or not chained)
            least = _NEGATION if precedence == f.DISJUNCTION else least  # (a and b) or c
            pieces.append(parts[int(field) if field else turn].tight(least))
    return Typeset(row(pieces), precedence)


def _token(token: str, signs: dict[str, str], precedence: int) -> Markup:
    if token.strip() in signs:
        return sign(signs[token.strip()])
    if token.isdigit():
        return numeral(token)
    if token.strip().isidentifier():
        return name(token) if precedence == ATOM and token == token.strip() else word(token)
    return tag("mo", token, stretchy="false")


def _product(left: Typeset, right: Typeset) -> Typeset:
    """Side by side, unless a number or a name of several letters would run into its neighbour."""
    first, second = left.tight(a.PRODUCT), right.tight(a.PRODUCT)
    runs_on = re.match(r"(<m(row|sup|frac)>)*<mn>", second) or (
        re.search(r"<mi>[^<]{2,}</mi>(</mrow>)*$", first) and re.match(r"(<m(row|sup|sub)>)*<mi", second)
    )
    between = sign("⋅") if runs_on else tag("mspace", width="0.17em")
    return Typeset(row(first, between, second), a.PRODUCT)


def _raised(base: Typeset, exponent: Markup) -> Typeset:
    markup = base.tight(ATOM)
    if markup.startswith(("<msup>", "<msubsup>")):  # a name such as x_star
        markup = fenced(markup)
    if markup.startswith("<msub>"):
        inner = Markup(markup.removeprefix("<msub>").removesuffix("</msub>"))
        return Typeset(tag("msubsup", inner, exponent), a.POWER)
    return Typeset(tag("msup", markup, exponent), a.POWER)


def _between(left: str, right: str, index: str = "") -> Callable[..., Typeset]:
    def form(*parts: Typeset) -> Typeset:
        inner = fenced(listed([part.markup for part in parts]), left, right)
        return Typeset(tag("msub", inner, name(index)) if index else inner)

    return form


def _indexed(x: Typeset) -> Markup:
    return tag("msub", x.markup if x.markup.startswith("<mi") else fenced(x.markup), name("i"))


def _combination(A: Typeset, y: Typeset) -> Typeset:
    total = tag("msub", tag("mo", "∑", largeop="false"), name("i"))
    return Typeset(row(total, _indexed(y), _indexed(A)), a.SUM)


def _traces(A: Typeset, W: Typeset) -> Typeset:
    return Typeset(tag("msub", fenced(_call("tr", [_product(Typeset(_indexed(A)), W)]).markup), name("i")))


def _limit(k: Typeset, value: Typeset) -> Typeset:
    under = tag("munder", sign("lim"), row(k.markup, sign("→"), tag("mn", "∞")))
    return Typeset(row(under, value.tight(a.PRODUCT)), a.SUM)


def _derivative(value: Typeset, x: Typeset, point: Typeset) -> Typeset:
    d, body = tag("mi", "d", mathvariant="normal"), fenced(value.markup)
    if point.markup != x.markup:
        body = tag("msub", body, row(x.markup, sign("="), point.markup))
    return Typeset(row(tag("mfrac", d, row(d, x.markup)), body), a.SUM)


_FORMS: dict[tuple[str, int], Callable[..., Typeset]] = {  # by name or template, and number of arguments
    ("{}*{}", 2): _product,
    ("{}/{}", 2): lambda x, y: Typeset(tag("mfrac", x.markup, y.markup), _FRACTION),
    ("{}^{}", 2): lambda x, p: _raised(x, p.markup),
    ("power", 2): lambda x, p: _raised(x, p.markup),
    ("inv", 1): lambda x: _raised(x, numeral("-1")),
    ("transpose", 1): lambda x: Typeset(transposed(x.tight(ATOM)), a.POWER),
    ("sqrt", 1): lambda x: Typeset(tag("msqrt", x.markup), a.POWER),
    ("circ", 2): lambda x, y: Typeset(row(x.tight(a.POWER), sign("∘"), y.tight(a.POWER)), a.SUM),
    ("abs", 1): _between("|", "|"),
    ("norm", 1): _between("‖", "‖"),
    ("norm_1", 1): _between("‖", "‖", "1"),
    ("norm_inf", 1): _between("‖", "‖", "inf"),
    ("norm_p", 2): lambda x, p: Typeset(tag("msub", fenced(x.markup, "‖", "‖"), p.markup)),
    ("spectral_norm", 1): _between("‖", "‖", "2"),
    ("floor", 1): _between("⌊", "⌋"),
    ("ceil", 1): _between("⌈", "⌉"),
    ("dot", 2): _between("⟨", "⟩"),
    ("combine", 2): _combination,
    ("traces", 2): _traces,
    ("limit", 2): _limit,
    ("derivative({}, {} = {})", 3): _derivative,
}
