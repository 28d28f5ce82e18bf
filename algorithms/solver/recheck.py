"""The certificate of a solve, and its recheck, which solves nothing."""

from __future__ import annotations

import json
from collections.abc import Sequence
from decimal import Decimal
from pathlib import Path

from algorithms.arithmetic import rational
from algorithms.errors import InputError
from algorithms.problems.program import ConicProgram
from algorithms.solver.documents import (
    Document,
    chain_document,
    program_document,
    read_chain,
    read_program,
    require_seal,
    sealed,
    well_formed,
)
from algorithms.solver.proof import Chain, Proved, needed, proved_by, require_digits
from algorithms.solver.reductions import Rejected

CONIC = "conic certificate"


def read_document(path: Path) -> Document:
    try:
        document = json.loads(path.read_bytes())
    except OSError as error:
        raise InputError(f"{path}: cannot read it: {error.strerror}") from None
    except json.JSONDecodeError as error:
        raise InputError(f"{path}:{error.lineno}: this is not JSON: {error.msg}") from None
    except (RecursionError, ValueError):
        raise InputError(f"{path}: this is not JSON") from None
    if not isinstance(document, dict):
        raise InputError(f'{path}: this should be a JSON object, with "format" and "type"')
    return document


def shown(value: Decimal | None) -> str | None:
    return None if value is None else format(value, "g")


def conic_certificate(program: ConicProgram, chains: Sequence[Chain], digits: int) -> Document:
    proved = proved_by(chains)
    status = proved.status(digits)
    lower, _, upper = (None,) * 3 if status.endswith("infeasible") else proved.decimals(digits)
    claim = {"status": status, "digits": digits, "lower": shown(lower), "upper": shown(upper)}
    proof = {
        "problem": program_document(program),
        "chains": [chain_document(chain) for chain in needed(chains)],
    }
    return sealed(CONIC, claim | proof)


def recheck_conic(document: Document) -> str:
    """What the certificate proves. Raises Rejected if it fails, and InputError if it is malformed."""
    with well_formed():
        require_seal(document)
        program, digits = read_program(document["problem"]), require_digits(document["digits"])
        status, bounds = document["status"], [document["lower"], document["upper"]]
        proved = proved_by([read_chain(program, chain) for chain in document["chains"]])
        lower, upper = (None if text is None else rational(text) for text in bounds)
    if lower is not None and (proved.lower is None or proved.lower < lower):
        raise Rejected("the lower bound does not follow")
    if upper is not None and (proved.upper is None or proved.upper > upper):
        raise Rejected("the upper bound does not follow")
    claimed = Proved(lower, upper, infeasible=proved.infeasible, dual_infeasible=proved.dual_infeasible)
    if claimed.status(digits) != status:
        raise Rejected(f"the status {str(status)[:40]} does not follow")
    named = (f"{name} {text}" for name, text in zip(("lower", "upper"), bounds, strict=True) if text)
    return ", ".join([status, *named])
