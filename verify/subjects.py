"""Subjects, which claims are about, and the sources of their cases."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from algorithms.arithmetic import Arithmetic
from algorithms.methods import Method, Step
from verify.claims import Definition
from verify.language.terms import Term, unique, variables

Case = dict[str, Any]
"""Exact values by name: Fractions, and matrices as tuples of rows."""

Values = Mapping[Term, Any]
"""Values of variables, in some arithmetic."""


@dataclass(frozen=True, eq=False, kw_only=True)
class Source:
    """Where cases come from. `cases` is a Hypothesis strategy for exact values of the `inputs`."""

    name: str
    inputs: Sequence[Term]
    cases: Any
    share: float = 1.0
    """How many cases to draw, as a share of `--examples`."""


@dataclass(frozen=True, eq=False, kw_only=True)
class Constructed(Source):
    """`observe(case, ar)` gives the subject's variables. It raises InputError if the case is not admissible."""

    observe: Callable[[Case, Arithmetic], Values]


@dataclass(frozen=True, eq=False, kw_only=True)
class Runs(Source):
    """Live iterates: `build(case, ar)` sets up the real method, and `read` takes the variables off a pass.

    A claim is checked on the passes that give all its variables.
    """

    method: type[Method]
    build: Callable[[Case, Arithmetic], Method]
    read: Callable[[Any, Step], Values]
    passes: int = 40
    """The search looks no further into a run."""


class Subject:
    """Names the quantities, gives their defining equations to the provers, and says where cases come from.

    `given` holds in every case, by construction. Each entry becomes the claim `NAME.KEY`, and is checked.
    `unless_set` lists the method's parameters that must have their default values.
    """

    def __init__(
        self,
        name: str,
        about: str,
        *,
        quantities: Sequence[Term],
        sources: Sequence[Source],
        given: Mapping[str, Term | Sequence[Term]] | None = None,
        extends: Subject | None = None,
        unless_set: Sequence[str] = (),
    ) -> None:
        self.name, self.about, self.sources, self.unless_set = name, about, tuple(sources), tuple(unless_set)
        self.quantities: tuple[Term, ...] = unique([*(extends.quantities if extends else ()), *quantities])
        self.own_definitions = tuple(
            Definition(f"{name}.{key}", on=self, show=show, source=f"the subject {name}")
            for key, show in (given or {}).items()
        )
        self.definitions: tuple[Definition, ...] = (
            *(extends.definitions if extends else ()),
            *self.own_definitions,
        )
        self.variables = unique(
            [
                *(v for quantity in self.quantities for v in variables(quantity)),
                *(v for claim in self.definitions for v in claim.variables),
            ]
        )
