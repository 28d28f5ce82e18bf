"""What a file of evidence says. The audit writes this, and a recheck must arrive at the very same."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from dataclasses import fields
from typing import Any

from verify.claims import Claim, Instance, Proof
from verify.language.printing import definitions
from verify.language.terms import Term
from verify.numerics import cases
from verify.numerics.trials import Witness

PROOF, WITNESS = "proof", "witness"
CHECK = "\n(check-sat)\n"
Document = dict[str, Any]


def file_name(claim: Claim) -> str:
    return f"{claim.id}.json"


def statement(claim: Claim) -> Document:
    return {
        "id": claim.id,
        "subject": claim.on.name if claim.on else None,
        "statement": claim.statement,
        "where": [f"{name} = {meaning}" for name, meaning in definitions([*claim.assume, *claim.show])],
    }


def witness_content(claim: Claim, witness: Witness) -> Document:
    return statement(claim) | {
        "verdict": "refuted",
        "witness": cases.as_json(witness.case),
        "witness_source": witness.source,
        "witness_pass": witness.step,
        "violation": witness.explanation,
    }


def proof_content(
    claim: Claim, used: Iterable[int], premises: Iterable[Claim], goals: Iterable[str]
) -> Document:
    return statement(claim) | {
        "verdict": "proved",
        "proof": spelled(claim.proof),
        "steps_taken": [place + 1 for place in used],
        "rests_on": [{"id": x.id, "role": x.role, "statement": x.statement} for x in premises],
        "goals": [goal + CHECK for goal in goals],
    }


def spelled(value: Any, term: Callable[[Term], Any] = str) -> Any:
    """A proof, or a part of one, as JSON. It goes by the fields of Proof, and so knows no particular prover."""
    match value:
        case Proof():
            return {field.name: spelled(getattr(value, field.name), term) for field in fields(value)}
        case Instance():
            return {"claim": value.claim.id, "at": spelled(value.mapping, term)}
        case Mapping():
            return {str(name): spelled(x, term) for name, x in value.items()}
        case tuple() | list():
            return [spelled(part, term) for part in value]
        case Term():
            return term(value)
    return value if value is None or isinstance(value, int) else str(value)
