"""Chooses a prover and its premises for a claim that names none.

It only proposes. What it returns is an ordinary Proof, which the audit checks like one written by hand.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache

from algorithms.errors import InputError
from verify.claims import Claim, Instance, Proof, StandardFact
from verify.language import arithmetic as a
from verify.language.terms import FORMULA, OPAQUE, SCALAR, VARIABLE, Term, core, substitute, subterms
from verify.provers.induction import needs_a_run
from verify.provers.matching import atoms, instances
from verify.provers.proofs import prove

SINGLES = 6  # premises that are tried alone
GROUPS = (4, 10, 20)  # premises that are tried together
MAX_DEGREE = 16  # beyond it z3 can spend minutes on algebraic numbers, which its budget does not count
ROUNDS = 2  # of matching; the second also sees the terms that the best of the first brought in


def find_proof(claim: Claim, library: Sequence[Claim]) -> Proof | None:
    """The budget is a number of attempts, so the outcome does not depend on the machine."""
    for proof in _proposals(claim, library):
        if (working := _working(claim, proof)) is not None:
            return _pruned(claim, working)
    return None


def _proposals(claim: Claim, library: Sequence[Claim]) -> Iterator[Proof]:
    parts = subterms(map(core, (*claim.assume, *claim.show)))
    if not claim.variables:
        yield Proof("calculation")
    tractable = max(_degree(part) for part in parts if part.shape in (SCALAR, FORMULA)) <= MAX_DEGREE
    if all(core(part).op is a.EQUAL for part in claim.show):
        yield Proof("identity")
    if tractable:
        yield Proof("deduction")
    if all(part.shape in (SCALAR, FORMULA) for part in parts):
        yield Proof("bisection")
    if not tractable:
        return
    if any(part.op is a.MIN_ENTRY for part in parts) and claim.on is None:
        yield Proof("entries")
    ranked = _ranked(claim, [lemma for lemma in library if _is_proved(lemma) and _applies(lemma, claim)])
    yield from (Proof("deduction", (step,)) for step in ranked[:SINGLES])
    # In the library's order, a premise comes after those that establish its hypotheses.
    place = {lemma: k for k, lemma in enumerate(library)}
    sizes = sorted({min(size, len(ranked)) for size in GROUPS} - {0, 1})
    groups = [tuple(sorted(ranked[:size], key=lambda step: place[step.claim])) for size in sizes]
    yield from (Proof("deduction", group) for group in groups)
    if letters := tuple(q for q in (claim.on.quantities if claim.on else ()) if _is_letter(q, parts)):
        yield Proof("deduction", groups[-1] if groups else (), letters)


@cache
def _degree(term: Term) -> int:
    """As a polynomial in what z3 takes for its unknowns."""
    if term.op in (a.MULTIPLY, a.DIVIDE):
        return sum(map(_degree, term.args))
    return max(map(_degree, term.args)) if term.op in (a.ADD, a.NEGATE) else int(term.op is not a.NUMBER)


def _is_letter(quantity: Term, parts: Sequence[Term]) -> bool:
    """An opaque matrix that the proof may unfold. One that others are made of is better left closed."""
    inner = core(quantity)
    return inner.op is OPAQUE and inner in parts and any(x.op is OPAQUE for x in subterms(inner.args))


@cache
def _is_proved(lemma: Claim) -> bool:
    """As far as can be told without an audit, which has the last word."""
    if isinstance(lemma, StandardFact):
        return True
    return bool(lemma.proof and not lemma.erratum and all(map(_is_proved, lemma.proof.premises)))


def _applies(lemma: Claim, claim: Claim) -> bool:
    if lemma.on is None or claim.on is None:
        return lemma.on is None
    if needs_a_run(lemma):
        return claim.on.is_part_of(lemma.on)
    return {*lemma.definitions} <= {*claim.definitions} and {*lemma.on.variables} <= {*claim.on.variables}


def _ranked(claim: Claim, lemmas: Sequence[Claim]) -> list[Instance]:
    """Best first: those that say most about the conclusion's atoms and bring in the fewest others."""
    goal, stated = {*atoms(claim.show)}, atoms((*claim.show, *claim.assume))
    known = {*claim.variables, *(claim.on.variables if claim.on else ())}
    found: dict[tuple[Term, ...], tuple[float, Instance]] = {}
    targets = stated
    for round in range(ROUNDS):
        for lemma in lemmas:
            for step in _steps(lemma, targets, known):
                said = _conclusion(step)
                own = atoms(said)
                weights = [_weight(x) * (3 if x in goal else 2 if x in stated else x in targets) for x in own]
                if any(weights) or (lemma.on and not own):
                    score = sum(weights) / (2 + len(own)) * (2 if lemma.on else 1) / (1 + round)
                    found.setdefault(said, (score, step))
        best = sorted(found.values(), key=lambda pair: -pair[0])
        targets = atoms([*stated, *(part for _, step in best[:SINGLES] for part in _conclusion(step))])
    return [step for _, step in best]


def _weight(atom: Term) -> float:
    """Nearly every lemma mentions n or μ."""
    return 0.2 if atom.op is VARIABLE else 1


def _steps(lemma: Claim, targets: Sequence[Term], known: set[Term]) -> Iterator[Instance]:
    if known.issuperset(lemma.variables):
        yield Instance(lemma)
    if not needs_a_run(lemma):
        yield from instances(lemma, targets, lemma.on.variables if lemma.on else ())


def _conclusion(step: Instance) -> tuple[Term, ...]:
    try:
        return tuple(core(substitute(part, step.mapping)) for part in step.claim.show)
    except InputError:  # it would capture a bound variable
        return ()


def _working(claim: Claim, proof: Proof) -> Proof | None:
    """The proof with only the steps that were taken, if it goes through."""
    attempt = prove(Claim(claim.id, show=claim.show, assume=claim.assume, on=claim.on, proof=proof))
    return None if attempt.failure else replace(proof, steps=tuple(proof.steps[k] for k in attempt.used))


def _pruned(claim: Claim, proof: Proof) -> Proof:
    """Without each step that it can do without. The late ones go first: they rest on the most."""
    for step in proof.steps[::-1]:
        if len(proof.steps) > 1 and any(step is other for other in proof.steps):
            shorter = replace(proof, steps=tuple(other for other in proof.steps if other is not step))
            proof = _working(claim, shorter) or proof
    return proof
