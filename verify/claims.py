"""Claims: what is stated, where it is printed, how it is proved, and what is known to be wrong with it."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any

from algorithms.errors import InputError
from verify.language.arithmetic import formula
from verify.language.terms import Term, unique, variables
from verify.language.variables import bindings

if TYPE_CHECKING:
    from verify.subjects import Subject


@dataclass(frozen=True)
class Erratum:
    kind: str
    reason: str
    witness: Mapping[str, Any] | None


def misprint(reason: str, **witness: Any) -> Erratum:
    """A slip of the pen, the press or the scanner. The witness, if any, is only the search's first guess."""
    return Erratum("misprint", reason, witness or None)


def error(reason: str, **witness: Any) -> Erratum:
    """A statement that is false as it was meant."""
    return Erratum("error", reason, witness or None)


@dataclass(frozen=True, eq=False)
class Instance:
    """A claim with terms in place of some of its variables."""

    claim: Claim
    mapping: Mapping[Term, Term] = field(default_factory=dict)


@dataclass(frozen=True, eq=False)
class Proof:
    """Which prover to use, and what it may use: claims, instances, and relations to establish on the way."""

    prover: str
    steps: tuple[Instance | Term, ...] = ()
    unfold: tuple[Term, ...] = ()

    @property
    def premises(self) -> tuple[Claim, ...]:
        return unique(step.claim for step in self.steps if isinstance(step, Instance))


def _proof(prover: str, steps: Iterable[Any], unfold: Iterable[Term]) -> Proof:
    cited = (Instance(step) if isinstance(step, Claim) else step for step in steps)
    return Proof(prover, tuple(s if isinstance(s, Instance) else formula(s) for s in cited), tuple(unfold))


def by_algebra(*steps: Claim | Instance | Term, unfold: Iterable[Term] = ()) -> Proof:
    """Prove equations by normal forms. The steps supply equations, and show that terms are defined."""
    return _proof("identity", steps, unfold)


def deduce(*steps: Claim | Instance | Term, unfold: Iterable[Term] = ()) -> Proof:
    """Prove by z3 over the reals. Each step is taken, in order, once its own hypotheses are established."""
    return _proof("deduction", steps, unfold)


def bisect(*steps: Claim | Instance | Term) -> Proof:
    """Prove a claim about scalars by interval branch and bound. The steps add to its hypotheses."""
    return _proof("bisection", steps, ())


def entrywise(*steps: Claim | Instance | Term) -> Proof:
    """Prove a claim about a few vectors by looking at a few of their entries."""
    return _proof("entries", steps, ())


def induction(*steps: Claim | Instance | Term, unfold: Iterable[Term] = ()) -> Proof:
    """Deduce that a claim holds on the first pass of a run, and that each pass hands it on to the next."""
    return _proof("induction", steps, unfold)


def calculate() -> Proof:
    """Prove a claim that has no variables, in exact and ball arithmetic."""
    return Proof("calculation")


def _formulas(value: Any) -> tuple[Term, ...]:
    return tuple(map(formula, value if isinstance(value, list | tuple) else [value]))


class Claim:
    """For all values of its variables, in all dimensions: if `assume` holds, then so does `show`.

    With `on`, the variables are those of a subject, and its defining equations are assumed too.
    `leans_on` lists the claims that the text's own proof uses; if one is refuted, that proof has a gap.
    """

    role = "claim"

    def __init__(
        self,
        id: str,
        *,
        show: Term | Sequence[Term],
        assume: Term | Sequence[Term] = (),
        on: Subject | None = None,
        source: str = "",
        proof: Proof | None = None,
        erratum: Erratum | None = None,
        leans_on: Sequence[Claim] = (),
        remark: str = "",
    ) -> None:
        if not re.fullmatch(r"\w[\w.-]*", id):
            raise InputError(f"{id!r} is not an id: use letters, digits, dots and hyphens")
        try:
            self.show, self.assume = _formulas(show), _formulas(assume)
        except InputError as problem:
            raise InputError(f"{id}: {problem}") from None
        self.id, self.on, self.source, self.proof = id, on, source, proof
        self.erratum, self.leans_on, self.remark = erratum, tuple(leans_on), remark
        names = [variable.name for variable in self.variables]
        if twice := [name for name in names if names.count(name) > 1]:
            raise InputError(f"{id}: two different variables are both named {twice[0]}")
        if not self.show and self.role != "note":
            raise InputError(f"{id}: there is nothing to show")

    @cached_property
    def variables(self) -> tuple[Term, ...]:
        return unique(v for part in (*self.assume, *self.show) for v in variables(part))

    @property
    def statement(self) -> str:
        conclusion = ";  ".join(map(str, self.show))
        return f"if {', '.join(map(str, self.assume))}:  {conclusion}" if self.assume else conclusion

    @property
    def definitions(self) -> tuple[Claim, ...]:
        """The subject's defining equations, which a proof of this claim may use."""
        if self.on is None or self.role == "definition":
            return ()
        inductive = self.proof is not None and self.proof.prover == "induction"
        return self.on.definitions + (self.on.run_definitions if inductive else ())

    def at(self, **values: Any) -> Instance:
        """For use in a proof. Its hypotheses, sorts and definitions are all proved there before it is used."""
        known = unique([*self.variables, *(v for claim in self.definitions for v in claim.variables)])
        return Instance(self, bindings(known, values))

    def corrected(self, same_as: Claim | None = None, **parts: Any) -> Claim:
        """The repair `ID.corrected`: another claim's statement, or this one with some parts replaced."""
        model = same_as or self
        inherited: dict[str, Any] = {"show": model.show, "assume": model.assume, "on": model.on}
        if same_as:
            inherited |= {"proof": deduce(same_as) if same_as.proof else None, "remark": f"As {same_as.id}."}
        return Claim(f"{self.id}.corrected", source=f"repair of {self.source}", **inherited | parts)

    def __repr__(self) -> str:
        return f"{self.id}: {self.statement}"

    def _repr_html_(self) -> str:
        from verify.reports.notebook import display  # it imports this module

        return display(self)


class StandardFact(Claim):
    """A textbook fact that proofs may rest on. Only an installed catalogue can declare one."""

    role = "standard fact"


class Definition(Claim):
    """A defining equation of a subject. It is checked on the real method, so the algebra cannot drift."""

    role = "definition"


class Note(Claim):
    """A statement that no machine can check, with the reason."""

    role = "note"

    def __init__(
        self, id: str, *, says: str, reason: str, source: str = "", erratum: Erratum | None = None
    ) -> None:
        super().__init__(id, show=(), source=source, erratum=erratum, remark=reason)
        self.says = says

    @property
    def statement(self) -> str:
        return self.says


def with_dependencies(claims: Iterable[Claim]) -> list[Claim]:
    """The claims and all that their verdicts depend on, each after what it depends on.

    A proof may be attached to a claim later, so there may be a cycle. That is an InputError.
    """
    found: dict[Claim, None] = {}

    def visit(claim: Claim, *path: Claim) -> None:
        if claim in path:
            raise InputError(f"{claim.id} rests on itself, through {path[0].id}")
        if claim not in found:
            for other in (
                *claim.definitions,
                *(claim.proof.premises if claim.proof else ()),
                *claim.leans_on,
            ):
                visit(other, claim, *path)
            found[claim] = None

    for claim in claims:
        visit(claim)
    ids = [claim.id for claim in found]
    if len(set(ids)) < len(ids):
        raise InputError(f"two claims have the id {next(id for id in ids if ids.count(id) > 1)}")
    return list(found)
