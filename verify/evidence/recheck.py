"""Confirms a witness or a proof against the claim itself. It imports neither the search nor the solver.

Nothing that a file says is believed. The file only chooses a case to evaluate, or steps to replay, and what
comes of them must be what the file says, field by field.
"""

from __future__ import annotations

from collections.abc import Callable, Collection, Mapping
from contextlib import ExitStack, suppress

from algorithms.errors import InputError
from verify.claims import Claim, Instance
from verify.evidence.documents import CHECK, Document, proof_content, spelled, statement, witness_content
from verify.evidence.trees import from_tree
from verify.language.terms import Term, unique
from verify.numerics import cases
from verify.numerics.trials import Trial, Unsettled, key
from verify.provers import smt
from verify.provers.proofs import prove
from verify.subjects import Constructed, Runs, Source


class Unconfirmed(Exception):
    """The evidence does not show what it says. The message is the cause."""


def _require(document: Document, found: Document) -> None:
    for field, value in found.items():
        if document[field] != value:
            raise Unconfirmed(f'its "{field}" is not what the claim gives')


def case_variables(claim: Claim, source: Source) -> dict[str, Term]:
    """All that a case can hold, by the names under which it holds them."""
    own = {key(source, v): v for v in claim.variables if v not in source.inputs}
    return {v.name: v for v in source.inputs} | own


def confirm_witness(claim: Claim, document: Document) -> None:
    """The case is admissible, meets the hypotheses and breaks the conclusion, in ball or exact arithmetic."""
    _require(document, statement(claim))
    name, step = document["witness_source"], document["witness_pass"] or 1
    free = Constructed(name="free variables", inputs=(), cases=None, observe=lambda case, ar: {})
    source = next((x for x in (claim.on.sources if claim.on else [free]) if x.name == name), None)
    if source is None or not 1 <= step <= (source.passes if isinstance(source, Runs) else 1):
        raise Unconfirmed("the claim has no such source of cases, or no such pass")
    try:
        values, named = document["witness"], case_variables(claim, source)
        case = {name: cases.parse(named[name], values[name]) for name in named if name in values}
        witness = Trial(source, case).confirm(claim, step - 1)
    except InputError as cause:
        raise Unconfirmed(f"the witness is not an admissible case: {cause}") from None
    except Unsettled:
        witness = None
    if witness is None:
        raise Unconfirmed("the witness does not refute the claim")
    _require(document, witness_content(claim, witness))


def _replay(claim: Claim, document: Document) -> tuple[Claim, ...]:
    """The statement follows from the premises that this returns.

    The prover derives the goals afresh from the statement, and z3 is asked those of them that the file lists.
    """
    _require(document, statement(claim))
    if claim.proof is None or claim.role == "note":
        raise Unconfirmed("the claim has no proof")
    _require(document, {"proof": spelled(claim.proof)})
    with smt.recording({goal.removesuffix(CHECK) for goal in document["goals"]}) as goals:
        attempt = prove(claim)
    if attempt.failure:
        raise Unconfirmed(f"its steps and goals do not prove the statement: {attempt.failure}")
    steps = [claim.proof.steps[place] for place in attempt.used]
    premises = unique([*(step.claim for step in steps if isinstance(step, Instance)), *claim.definitions])
    _require(document, proof_content(claim, attempt.used, premises, goals))
    return premises


class Proofs:
    """`filed` gives the evidence for a premise, or raises Unconfirmed. `facts` are the installed standard facts."""

    def __init__(self, filed: Callable[[Claim], Document], facts: Collection[Claim]) -> None:
        self._filed, self._facts = filed, facts
        self._confirmed: dict[Claim, tuple[Claim, ...]] = {}

    def confirm(self, claim: Claim, document: Document, library: Mapping[str, Claim]) -> tuple[Claim, ...]:
        """Down to the standard facts and the defining equations, which it returns."""
        _require(document, statement(claim))
        with ExitStack() as undo:
            self._attach([claim], document, library, undo, set())
            return self._foot(claim, document)

    def _attach(
        self,
        path: list[Claim],
        document: Document,
        library: Mapping[str, Claim],
        undo: ExitStack,
        seen: set[Claim],
    ) -> None:
        """Gives claims the proofs that the audit chose, before any replay: how a claim may be cited depends on
        how it is proved."""
        seen.add(claim := path[-1])
        if claim.proof is None and document["tree"] is not None:
            try:
                claim.proof = from_tree(document["tree"], library)
            except ValueError as cause:
                raise Unconfirmed(f"the steps of {claim.id} cannot be read: {cause}") from None
            undo.callback(setattr, claim, "proof", None)
        for premise in claim.proof.premises if claim.proof else ():
            if premise in path:
                raise Unconfirmed("the proof is cyclic: " + " rests on ".join(x.id for x in (*path, premise)))
            if premise not in seen:
                self._attach([*path, premise], self._chosen(premise), library, undo, seen)

    def _chosen(self, premise: Claim) -> Document:
        """A premise may lack evidence, so long as no step that is taken cites it."""
        with suppress(Unconfirmed):
            if premise.proof is None and premise not in self._facts:
                return self._filed(premise)
        return {"tree": None}

    def _foot(self, claim: Claim, document: Document) -> tuple[Claim, ...]:
        found: list[Claim] = []
        for premise in _replay(claim, document):
            assumed = premise in self._facts or premise in claim.definitions
            found += [premise] if assumed else self._premise(premise)
        return unique(found)

    def _premise(self, premise: Claim) -> tuple[Claim, ...]:
        if premise.role == "standard fact" and premise.proof is None:
            raise Unconfirmed(f"it rests on {premise.id}, which is not among the installed standard facts")
        if premise not in self._confirmed:
            try:
                self._confirmed[premise] = self._foot(premise, self._filed(premise))
            except Unconfirmed as cause:
                raise Unconfirmed(f"its premise {premise.id} is not proved: {cause}") from None
        return self._confirmed[premise]
