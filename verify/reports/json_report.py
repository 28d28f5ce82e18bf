"""Results as JSON. A number that carries digits is always a string."""

from __future__ import annotations

from typing import Any

from verify.numerics import cases
from verify.plain_text import one_line
from verify.reports.wording import Results, digits
from verify.targets import Request
from verify.verdicts import Result


def as_json(results: Results, request: Request) -> dict[str, Any]:
    claims = [_entry(result, request) for result in results.values()]
    return {"format": 1, "seed": request.seed, "examples": request.examples, "claims": claims}


def _entry(result: Result, request: Request) -> dict[str, Any]:
    claim, witness = result.claim, result.evidence.witness
    return {
        "id": claim.id,
        "statement": claim.statement,
        "verdict": str(result.verdict),
        "erratum": claim.erratum.kind if claim.erratum else None,
        "witness": cases.as_json(witness.case) if witness else None,
        "cases": result.tally.cases,
        "live_cases": result.evidence.live.cases,
        "min_slack": digits(result.tally.least_slack),
        "rests_on": [premise.id for premise in result.rests_on],
        "role": claim.role,
        "source": claim.source,
        "subject": claim.on.name if claim.on else None,
        "where": result.tally.places(),
        "witness_source": witness.source if witness else None,
        "witness_pass": witness.step if witness else None,
        "violation": witness.explanation if witness else None,
        "reason": result.reason or None,
        "proof_gaps": [gap.id for gap in result.gaps],
        "failure": result.failure(strict=request.strict),
        "command": one_line(request.command(claim)),
    }
