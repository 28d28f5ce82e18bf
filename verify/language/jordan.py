"""Names for claims about every Euclidean Jordan algebra at once. `verify` offers this module as `jordan`.

They stay in a namespace of their own, because a text about matrices has other uses for e, K, L and P.
"""

from __future__ import annotations

from typing import Any

from algorithms.errors import InputError
from verify.language import elements
from verify.language.arithmetic import ONE, describe, number
from verify.language.terms import Term, make, notation
from verify.language.variables import K, dim

__all__ = ["K", "L", "P", "circ", "dim", "e", "positive_dot", "rank"]

rank = make(elements.RANK, K)
e = notation("e", make(elements.UNIT, shape=(dim, ONE)), K)


def _element(value: Any, where: str) -> Term:
    x = number(value)
    if not elements.is_element(x):
        raise InputError(f"{where} takes an element of a Jordan algebra, but {x} is {describe(x.shape)}")
    return x


def circ(x: Any, s: Any) -> Term:
    """x∘s."""
    return elements.product(_element(x, "circ"), _element(s, "circ"))


def L(x: Any) -> Term:
    """The map s ↦ x∘s."""
    return make(elements.LEFT, _element(x, "L"), shape=(dim, dim))


def P(x: Any) -> Term:
    """2L(x)² − L(x²). It is one letter to the provers, until a proof says `unfold=[P(x)]`."""
    return make(elements.QUADRATIC, _element(x, "P"), shape=(dim, dim))


def positive_dot(x: Any, s: Any) -> Term:
    """Σ max(0, ⟨xʲ,sʲ⟩) over the factors in `cone.blocks`."""
    return make(elements.POSITIVE_DOT, _element(x, "positive_dot"), _element(s, "positive_dot"))
