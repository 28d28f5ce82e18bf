"""Induction over the passes of a run, and the limits on citing what it proves.

An ordinary claim follows from its subject's equations, so it holds wherever they do. An invariant holds
only on the passes that a run reaches. So does every claim whose proof cites one.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from verify.claims import Claim, Instance, with_dependencies
from verify.language.arithmetic import Eq, number
from verify.language.terms import SCALAR, Term, substitute, variables
from verify.language.variables import sort_of
from verify.provers.fractions import GiveUp


class Obligation(NamedTuple):
    where: str
    assume: list[Term]
    show: list[Term]


def obligations(claim: Claim) -> Iterator[Obligation]:
    """The claim on the first pass; and on the next pass, given that it holds on this one."""
    if claim.on is None or (run := claim.on.handover) is None:
        raise GiveUp("induction needs a subject with a hand-over")
    changing = [v for v in claim.variables if v in claim.on.variables and v not in run.constants]
    if lost := [v for v in changing if v not in run.successor]:
        raise GiveUp(f"{lost[0]} is not handed over from one pass to the next")
    if moving := [v for part in claim.assume for v in variables(part) if v in changing]:
        raise GiveUp(f"a hypothesis speaks of {moving[0]}, which changes from pass to pass")
    yield Obligation("on the first pass, ", [Eq(run.index, 1), *run.first], [*claim.show])
    # There is something to show only if a next pass exists, and then its scalars are of their sorts.
    sorts = [
        x for v, new in run.carries.items() if v.shape == SCALAR for x in sort_of(v).conditions(number(new))
    ]
    handed_on = [substitute(part, run.successor) for part in claim.show]
    yield Obligation("on the next pass, ", [*claim.show, *sorts], handed_on)


def needs_a_run(claim: Claim) -> bool:
    """A claim with no hand-over cannot cite an invariant, so its premises need not be looked at."""
    if claim.on is None or claim.on.handover is None or claim.proof is None:
        return False
    return claim.proof.prover == "induction" or any(map(needs_a_run, claim.proof.premises))


def check_citations(claim: Claim) -> None:
    if claim.on and claim.on.handover:
        with_dependencies([claim])  # it refuses a cycle, on which `needs_a_run` would not end
    for step in claim.proof.steps if claim.proof else ():
        if not isinstance(step, Instance):
            continue
        if step.claim.role == "definition":  # it has no hypotheses, so an instance of it could say anything
            raise GiveUp(f"{step.claim.id} is a definition: a proof has its own subject's, and can cite none")
        if needs_a_run(step.claim):
            assert step.claim.on
            if step.mapping or claim.on is None or not claim.on.is_part_of(step.claim.on):
                raise GiveUp(f"{step.claim.id} holds only on the passes of {step.claim.on.name}, as they are")
