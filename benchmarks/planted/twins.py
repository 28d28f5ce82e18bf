"""A planted claim is a false statement with a true twin that differs from it as little as possible."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from verify import Claim, Term, number, var

x, y, z, t = (var(name) for name in "xyzt")
a, b, c = (var(name, "positive") for name in "abc")
j, k = var("j", "natural"), var("k", "natural")
u, v = var("u", "vector"), var("v", "vector")
A, B, N = var("A", "symmetric"), var("B", "symmetric"), var("N", "skew")
F, G = var("F", "matrix"), var("G", "matrix")
P, Q, R, W = var("P", "pd"), var("Q", "pd"), var("R", "pd"), var("W", "psd")
g, h = var("g", "element"), var("h", "element")
p, q = var("p", "interior"), var("q", "interior")
TINY, NARROW = number("1e-40"), number("1e-15")


@dataclass(frozen=True)
class Twins:
    kind: str
    false: Claim
    true: Claim


def twins(id: str, false: dict[str, Any], true: dict[str, Any], **shared: Any) -> Twins:
    """The id starts with the kind."""
    return Twins(id.split(".")[0], Claim(id, **shared | false), Claim(f"{id}.true", **shared | true))


def varied(id: str, show: Callable[[Any], Any], false: Any, true: Any, **shared: Any) -> Twins:
    return twins(id, {"show": show(number(false))}, {"show": show(number(true))}, **shared)


def upper(name: str, low: Any, high: Any, **shared: Any) -> Twins:
    """low ≤ high is sharp, and high is positive."""
    return varied(f"tightened.{name}", lambda share: low <= share * high, "0.99", 1, **shared)


def needs(id: str, hypothesis: Any, show: Any, assume: Sequence[Term] = (), **shared: Any) -> Twins:
    """False without the hypothesis."""
    more = hypothesis if isinstance(hypothesis, list) else [hypothesis]
    return twins(id, {"assume": assume}, {"assume": [*assume, *more]}, show=show, **shared)


def tiny(name: str, low: Any, high: Any, **shared: Any) -> Twins:
    """low ≤ high holds, with equality somewhere or in a limit."""
    return twins(f"tiny.{name}", {"show": low + TINY <= high}, {"show": low <= high}, **shared)


def strict(name: str, low: Any, high: Any, **shared: Any) -> Twins:
    """low ≤ high holds, with equality at exceptional points."""
    return twins(f"equality.{name}", {"show": low < high}, {"show": low <= high}, **shared)
