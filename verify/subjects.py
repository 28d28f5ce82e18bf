"""Subjects, which claims are about, and the sources of their cases."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from algorithms.arithmetic import Arithmetic
from algorithms.errors import InputError
from algorithms.methods import Method, Step
from verify.claims import Definition
from verify.handover import Handover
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
    `handover` allows induction over its passes, and is checked as `NAME.first-pass` and `NAME.hand-over`.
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
        handover: Handover | None = None,
    ) -> None:
        self.name, self.about, self.sources, self.unless_set = name, about, tuple(sources), tuple(unless_set)
        self.quantities: tuple[Term, ...] = unique([*(extends.quantities if extends else ()), *quantities])
        self.extends = extends
        self.handover: Handover | None = handover or (extends.handover if extends else None)
        if self.handover and not all(isinstance(source, Runs) for source in sources):
            raise InputError(f"{name} has a hand-over, so all its cases must be passes of runs")
        self.own_definitions = self._definitions(given or {})
        run = self.handover
        self.run_definitions = self._definitions(
            {"first-pass": run.start, "hand-over": run.equations} if run else {}
        )
        self.definitions: tuple[Definition, ...] = (
            *(extends.definitions if extends else ()),
            *self.own_definitions,
        )
        self.variables = unique(
            [
                *(v for quantity in self.quantities for v in variables(quantity)),
                *(v for claim in self.definitions + self.run_definitions for v in claim.variables),
            ]
        )

    def _definitions(self, given: Mapping[str, Term | Sequence[Term]]) -> tuple[Definition, ...]:
        return tuple(
            Definition(f"{self.name}.{key}", on=self, show=show, source=f"the subject {self.name}")
            for key, show in given.items()
        )

    def is_part_of(self, other: Subject) -> bool:
        """Whether each of its cases is one of the other's, which is more than sharing its equations."""
        if self is other or self.extends is None:
            return self is other
        narrower = {*self.sources} <= {*self.extends.sources} and {*self.extends.unless_set} <= {
            *self.unless_set
        }
        return narrower and self.extends.is_part_of(other)
