"""How one pass of a run leads to the next. Induction rests on this, so it is checked on the real method."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from typing import Any

from algorithms.arithmetic import Arithmetic, Scalar
from algorithms.errors import InputError
from verify.language.arithmetic import And, Eq, is_matrix, number
from verify.language.functions import Implies, function
from verify.language.terms import SCALAR, VARIABLE, Term, make, substitute, unique, variables


@cache
def previous(variable: Term) -> Term:
    """Its value one pass earlier."""
    name, sort, *_ = variable.data
    return make(VARIABLE, shape=variable.shape, data=(f"{name}_previous", sort, "previous"))


def with_previous(values: Mapping[Term, Any], earlier: Mapping[Term, Any]) -> dict[Term, Any]:
    """The values of a pass, together with those of the pass before it."""
    return {**values, **{previous(v): value for v, value in earlier.items()}}


def _change(ar: Arithmetic, new: Any, old: Any) -> Scalar:
    if isinstance(new, tuple):
        return sum(((A - B).inner(A - B) for A, B in zip(new, old, strict=True)), ar.number(0))
    return ar.number(int(new != old))


change = function("change", _change)
"""0 just if two cones, or two lists of constraint matrices, are the same."""


@dataclass(frozen=True, eq=False, kw_only=True)
class Handover:
    """Pass `index` + 1 starts with `carries[v]` for v, and with the same `constants`. Pass 1 meets `first`."""

    index: Term
    carries: Mapping[Term, Term]
    constants: Sequence[Term]
    first: Sequence[Term] = ()

    def __post_init__(self) -> None:
        named = [self.index, *self.carries, *self.constants]
        if wrong := [v for v in named if v.op is not VARIABLE or named.count(v) > 1]:
            raise InputError(f"a hand-over names each variable once, and nothing else: see {wrong[0]}")
        for variable, value in self.carries.items():
            if variable.shape != number(value).shape:
                raise InputError(f"{value} cannot be handed over as {variable}: their shapes differ")
        sizes = (size for v in named for size in variables(v) if size is not v)
        if missing := [size for size in sizes if size not in self.constants]:
            raise InputError(f"a hand-over must list {missing[0]} among its constants")

    @cached_property
    def successor(self) -> dict[Term, Term]:
        return {self.index: self.index + 1} | {v: number(value) for v, value in self.carries.items()}

    @property
    def start(self) -> Term:
        return Implies(Eq(self.index, 1), And(*self.first))

    @property
    def equations(self) -> list[Term]:
        """Between a pass and the one before it."""
        handed = self.successor | {v: v for v in self.constants}
        earlier = {v: previous(v) for v in unique(v for x in handed.values() for v in variables(x))}
        kept = {v: earlier[v] for v in earlier if v not in self.constants}
        return [
            *(_same(v, earlier[v]) for v in self.constants),
            *(Eq(v, substitute(value, kept)) for v, value in self.successor.items()),
        ]


def _same(new: Term, old: Term) -> Term:
    return Eq(new, old) if new.shape == SCALAR or is_matrix(new) else Eq(change(new, old), 0)
