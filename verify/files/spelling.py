"""From what people type to plain tokens: ≤ is <=, δ is delta, and x² is x^(2)."""

from __future__ import annotations

import difflib
import re
import unicodedata
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from algorithms.errors import InputError

KEYWORDS = ("and", "or", "not", "implies", "iff")
_VARIANTS = {
    "<=": "≤ ⩽ ≦ ⪯ ≼",
    ">=": "≥ ⩾ ≧ ⪰ ≽",
    "<": "≺",
    ">": "≻",
    "==": "",
    "!=": "≠",
    "^": "**",
    "*": "· ⋅ ∙ • × ∗",
    "/": "÷ ∕ ⁄",
    "-": "− – ‐ ‑",
    "'": "ᵀ ′ .T",
    "‖": "∥ ||",
    "and": "∧",
    "or": "∨",
    "not": "¬",
    "implies": "=> ==> ⇒ ⟹",
    "iff": "<=> ⇔ ⟺",
    **dict.fromkeys("+()[],|√∘⟨⟩", ""),
}
_SYMBOLS = {typed: plain for plain, others in _VARIANTS.items() for typed in (plain, *others.split())}
_ADVICE = {"=": "write ==, <= or >=", "!": "write != or not", "&": "write and", "{": "use round brackets"}
_RAISED, _SHARES = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻", "½⅓⅔¼¾⅛"
_LETTER = rf"[^\W{_RAISED}{_SHARES}ᵀ]"
_SIGNS = "|".join(re.escape(s) for s in sorted(_SYMBOLS, key=len, reverse=True) if s not in KEYWORDS)
_TOKEN = re.compile(
    rf"""(?P<space>[\s\u200b-\u200f]+)
    | (?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+−]?[0-9]+)?)
    | (?P<raised>[{_RAISED}]+) | (?P<share>[{_SHARES}])
    | (?P<name>(?!\d){_LETTER}+) | (?P<symbol>{_SIGNS}) | (?P<other>.)""",
    re.VERBOSE | re.DOTALL,
)


@dataclass(frozen=True)
class Token:
    kind: str
    """`number`, `name`, `end`, or the plain form of a symbol or keyword."""
    text: str
    offset: int


class Slip(InputError):
    """A mistake at one place in an expression."""

    def __init__(self, cause: str, offset: int) -> None:
        super().__init__(cause)
        self.offset = offset


def tokens(text: str) -> Iterator[Token]:
    for match in _TOKEN.finditer(text):
        typed, at = match[0], match.start()
        match match.lastgroup:
            case "number":
                yield Token("number", typed.replace("−", "-"), at)
            case "name":
                yield Token(typed if typed in KEYWORDS else "name", typed, at)
            case "symbol":
                yield Token(_SYMBOLS[typed], typed, at)
            case "raised" | "share":
                plain = "^" * (match.lastgroup == "raised") + f"({unicodedata.normalize('NFKC', typed)})"
                yield from (Token(token.kind, token.text, at) for token in tokens(plain) if token.text)
            case "other":
                advice = "; " + _ADVICE[typed] if typed in _ADVICE else ""
                raise Slip(f"{typed!r} has no meaning in a formula{advice}", at)
    yield Token("end", "", len(text))


def plain_name(typed: str) -> str:
    """μ₀ is mu0, and Ψ_next is Psi_next."""
    return "".join(map(_spelled, unicodedata.normalize("NFKC", typed)))


def _spelled(letter: str) -> str:
    match unicodedata.name(letter, "").replace("LAMDA", "LAMBDA").split():
        case ["GREEK", size, "LETTER", name]:
            return name.lower() if size == "SMALL" else name.capitalize()
    return letter


def readings(typed: str) -> list[str]:
    """The names that it may stand for, best first. Subjects write ε as eps and ΔX as dX."""
    return [plain_name(typed), plain_name(re.sub("^Δ", "d", re.sub("[εϵ]", "eps", typed)))]


def is_name(typed: str) -> bool:
    match = _TOKEN.fullmatch(typed)
    return bool(match and match.lastgroup == "name" and plain_name(typed).isidentifier()) and (
        typed not in KEYWORDS
    )


def nearest(name: str, known: Iterable[str], otherwise: str = "") -> str:
    """A suggestion for a name that is not known."""
    by_lower = {other.lower(): other for other in known}
    if close := difflib.get_close_matches(name[:80].lower(), list(by_lower), n=1):
        return f"did you mean {by_lower[close[0]]}?"
    return otherwise or f"choose from {', '.join(by_lower.values())}"


def quoted(text: str) -> str:
    """Short, and safe on one line of a terminal."""
    return repr(text if len(text) <= 60 else text[:57] + "...")
