"""The parser of formulas, by precedence climbing. It only ever calls the builders in its own tables."""

from __future__ import annotations

from collections.abc import Callable
from typing import Protocol

from algorithms.errors import InputError
from verify.files import limits
from verify.files.powers import power
from verify.files.spelling import Slip, Token, nearest, plain_name, quoted, tokens
from verify.language import arithmetic as a
from verify.language import functions as f
from verify.language import jordan, vectors
from verify.language.constraints import combine, independent, traces
from verify.language.terms import Term

Builder = Callable[..., Term]

_UNARY = (
    *(a.sqrt, f.log, f.exp, f.ceil, f.floor, f.tr, f.det, a.inv, a.transpose, f.norm, f.spectral_norm),
    *(a.lambda_min, f.lambda_max, f.eigenvalues, a.symmetric, a.invertible, jordan.L, jordan.P),
    *(vectors.diag, vectors.magnitudes, vectors.largest, vectors.norm_1, vectors.norm_inf),
)
FUNCTIONS: dict[str, tuple[Builder, int | None]] = {
    **{builder.__name__: (builder, 1) for builder in _UNARY},
    "abs": (a.absolute, 1),
    "min": (f.Min, None),
    "max": (f.Max, None),
    "dot": (f.dot, 2),
    "quotient": (vectors.quotient, 2),
    "circ": (jordan.circ, 2),
    "positive_dot": (jordan.positive_dot, 2),
    "traces": (traces, 2),
    "combine": (combine, 2),
    "independent": (independent, 1),
}
"""Each with its number of arguments; None is one or more."""

_ON_CONSTRAINTS = (traces, combine, independent)
_ELSEWHERE = {"ln": "log", "trace": "tr", "inverse": "inv", "eig": "eigenvalues"}
_IMPLIES, _OR, _AND, _NOT, _RELATION, _SUM, _PRODUCT, _SIGN, _POWER = range(9)
_RELATIONS = {"<": a.less, "<=": a.at_most, ">": a.greater, ">=": a.at_least, "==": a.Eq, "!=": a.Ne}
_INFIX: dict[str, tuple[int, Builder]] = {
    "implies": (_IMPLIES, f.Implies),
    "iff": (_IMPLIES, f.Iff),
    "or": (_OR, f.Or),
    "and": (_AND, a.And),
    **{symbol: (_RELATION, builder) for symbol, builder in _RELATIONS.items()},
    "+": (_SUM, a.add),
    "-": (_SUM, a.subtract),
    "*": (_PRODUCT, a.multiply),
    "/": (_PRODUCT, a.divide),
    "∘": (_PRODUCT, jordan.circ),
    "^": (_POWER, power),
    "'": (_POWER, a.transpose),
}


class Names(Protocol):
    def __contains__(self, name: str, /) -> bool: ...

    def __getitem__(self, name: str, /) -> Term: ...


def parse(text: str, names: Names) -> Term:
    """Raises Slip, with the place in the text."""
    if len(text) > limits.MAX_LENGTH:
        raise Slip(f"a formula may have {limits.MAX_LENGTH} characters at most; name its parts in let", 0)
    parser = _Parser(list(tokens(text)), names)
    term = parser.expression(_IMPLIES)
    parser.expect("end")
    return term


class _Parser:
    def __init__(self, found: list[Token], names: Names) -> None:
        self._waiting, self._names, self._nesting = found[::-1], names, 0

    @property
    def _next(self) -> Token:
        return self._waiting[-1]

    def _take(self, kind: str) -> Token | None:
        return self._waiting.pop() if self._next.kind == kind else None

    def expect(self, kind: str) -> None:
        if self._take(kind):
            return
        found = self._next
        if found.kind in ("name", "number", "(", "√"):
            raise Slip(
                f"an operator is missing before {quoted(found.text)}; write * for a product", found.offset
            )
        if found.kind == "end":
            raise Slip(f"the formula ends before its closing {kind}", found.offset)
        advice = "; write decimals with a point, and several relations as a list" * (found.kind == ",")
        raise Slip(f"{quoted(found.text)} is out of place{advice}", found.offset)

    def _built(self, at: Token, builder: Builder, *args: object) -> Term:
        try:
            return limits.checked(builder(*args))
        except InputError as cause:
            raise Slip(str(cause), at.offset) from None

    def expression(self, least: int) -> Term:
        """As far as the operators bind at least this tightly."""
        self._nesting += 1
        if self._nesting > limits.MAX_NESTING:
            raise Slip(f"the formula is nested more than {limits.MAX_NESTING} deep", self._next.offset)
        left = self._operand()
        while self._next.kind in _INFIX and _INFIX[self._next.kind][0] >= least:
            left = self._chain(left) if self._next.kind in _RELATIONS else self._operation(left)
        self._nesting -= 1
        return left

    def _operation(self, left: Term) -> Term:
        at = self._waiting.pop()
        level, builder = _INFIX[at.kind]
        if at.kind == "^" and self._next.text == "T" and "T" not in self._names:
            at, builder = self._waiting.pop(), a.transpose
        if builder is a.transpose:
            return self._built(at, builder, left)
        from_the_right = level in (_POWER, _IMPLIES)
        return self._built(at, builder, left, self.expression(level + (not from_the_right)))

    def _chain(self, left: Term) -> Term:
        links = []
        while self._next.kind in _RELATIONS:
            at, right = self._waiting.pop(), self.expression(_SUM)
            links.append(self._built(at, _RELATIONS[at.kind], left, right))
            left = right
        return self._built(at, a.And, *links) if len(links) > 1 else links[0]

    def _operand(self) -> Term:
        at = self._waiting.pop()
        match at.kind:
            case "number":
                return self._built(at, limits.literal, at.text)
            case "name":
                return self._call(at) if self._take("(") else self._named(at)
            case "-" | "+":
                return self._built(at, a.negate if at.kind == "-" else a.operand, self.expression(_SIGN))
            case "not":
                return self._built(at, a.Not, self.expression(_NOT))
            case "√":
                return self._root(at)
            case "(" | "|" | "‖":
                inner = self.expression(_IMPLIES if at.kind == "(" else _SUM)
                self.expect(")" if at.kind == "(" else at.kind)
                return inner if at.kind == "(" else self._built(at, abs if at.kind == "|" else f.norm, inner)
            case "⟨":
                return self._applied(at, f.dot, 2, self._listed("⟩", self.expression))
            case "[":
                return self._built(at, f.matrix, self._listed("]", self._row))
        found = "the formula ends" if at.kind == "end" else f"{quoted(at.text)} stands"
        raise Slip(f"{found} where a number, a name or a bracket should be", at.offset)

    def _root(self, at: Token) -> Term:
        bracketed, radicand = self._next.kind == "(", self.expression(_POWER + 1)
        if self._next.kind == "^" and not bracketed:
            raise Slip("a power after √ can be read in two ways; write √(x^2) or (√x)^2", at.offset)
        return self._built(at, a.sqrt, radicand)

    def _row(self, least: int) -> list[Term]:
        if not self._take("["):
            raise Slip("write a matrix as [[a, b], [c, d]], and group with round brackets", self._next.offset)
        return self._listed("]", self.expression)

    def _listed(self, closing: str, item: Callable[[int], object]) -> list:
        items = [item(_IMPLIES)]
        while self._take(","):
            items.append(item(_IMPLIES))
        self.expect(closing)
        return items

    def _named(self, at: Token) -> Term:
        if at.text not in self._names and plain_name(at.text) in FUNCTIONS and len(at.text) > 1:
            raise Slip(f"{at.text} is a function: write {at.text}(...), or declare the name", at.offset)
        return self._built(at, self._names.__getitem__, at.text)

    def _call(self, at: Token) -> Term:
        name = plain_name(at.text)
        if name in FUNCTIONS:
            return self._applied(at, *FUNCTIONS[name], self._listed(")", self.expression))
        if at.text in self._names:
            raise Slip(f"{at.text} is not a function; write {at.text}*(...) for a product", at.offset)
        advice = nearest(_ELSEWHERE.get(name, name), FUNCTIONS)
        raise Slip(f"there is no function {quoted(at.text)}: {advice}", at.offset)

    def _applied(self, at: Token, builder: Builder, count: int | None, args: list[Term]) -> Term:
        if count not in (None, len(args)):
            raise Slip(f"{at.text} takes {count} argument{'s' * (count != 1)}, not {len(args)}", at.offset)
        if builder in _ON_CONSTRAINTS and len(args[0].shape) != 3:
            raise Slip(f"{at.text} takes the constraint matrices of a subject, not {args[0]}", at.offset)
        return self._built(at, builder, *args)
