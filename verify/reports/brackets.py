"""What `sharpen` found, as lines of text and as JSON."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from algorithms.arithmetic import to_decimal
from verify.language.terms import Term
from verify.language.variables import var
from verify.numerics import cases
from verify.reports.details import safe
from verify.reports.wording import Line, counted, witness_title
from verify.sharpening.brackets import Bracket, End, value_of
from verify.sharpening.parameters import Parameter
from verify.verdicts import Verdict


def _family(parameter: Parameter) -> str:
    taken = {v.name for v in parameter.probe.variables}
    letter = next(name for k in range(len(taken) + 1) if (name := "t" + "_" * k) not in taken)
    return str(parameter.relation(var(letter)))


def _decimal(value: Term) -> str | None:
    return None if (x := value_of(value)) is None else to_decimal(x, 40 if x.denominator < 10**40 else 15)


def _number(value: Term) -> str:
    """A short fraction or an expression as it is, and a long fraction as the decimal that it is."""
    text, decimal = str(value), _decimal(value)
    return (
        decimal
        if decimal and "/" in text and len(text) > 7 and len(decimal) < 40 and text[-1].isdigit()
        else text
    )


def _basis(end: End) -> str:
    result = end.result
    if result.verdict is not Verdict.PROVED or result.claim.proof is None:
        return f"tested, in {counted(result.tally.cases, 'case')}; not proved"
    cited = ", ".join(x.id for x in result.rests_on if x.role != "definition")
    return f"proved by {result.claim.proof.prover}" + f" from {cited}" * bool(cited)


def lines(bracket: Bracket) -> list[Line]:
    parameter = bracket.parameter
    stated = "a new limit" if parameter.stated is None else f"stated with {parameter.stated}"
    title = f"{parameter.name}: {'assume' if parameter.assumed else 'show'} {_family(parameter)}  ({stated})"
    return safe([(title, "bold")]) + safe(_ends(bracket), "  ")


def _ends(bracket: Bracket) -> Iterator[Line]:
    for end in filter(None, (bracket.proved, bracket.holds)):
        place = "without this hypothesis" if end.value is None else f"at {_number(end.value)}"
        yield f"holds {place}: {_basis(end)}", "green" if end.result.verdict is Verdict.PROVED else "cyan"
    if bracket.exact:
        yield "exactly: it is proved that the conclusion fails in every case beyond that", "green"
    fails = bracket.fails
    if fails and fails.value is not None and (witness := fails.result.evidence.witness):
        if not bracket.holds:
            yield "no value was found at which it holds", "dim"
        yield f"fails at {_number(fails.value)}. {witness_title(witness)}:", "red"
        yield from ((f"  {name} = {cases.as_text(value)}", None) for name, value in witness.case.items())
        yield f"  {witness.explanation}", None
    elif not bracket.holds:
        yield "no case was found that this parameter decides", "dim"


def as_json(bracket: Bracket) -> dict[str, Any]:
    parameter = bracket.parameter
    return {
        "parameter": parameter.name,
        "in": "hypothesis" if parameter.assumed else "conclusion",
        "relation": _family(parameter),
        "stated": None if parameter.stated is None else str(parameter.stated),
        "holds": _end(bracket.holds),
        "fails": _end(bracket.fails),
        "proved": _end(bracket.proved),
        "exact": bracket.exact,
    }


def _end(end: End | None) -> dict[str, Any] | None:
    if end is None:
        return None
    result, witness = end.result, end.result.evidence.witness
    proof = result.claim.proof if result.verdict is Verdict.PROVED else None
    return {
        "value": None if end.value is None else str(end.value),
        "decimal": None if end.value is None else _decimal(end.value),
        "statement": result.claim.statement,
        "verdict": str(result.verdict),
        "prover": proof.prover if proof else None,
        "rests_on": [premise.id for premise in result.rests_on],
        "cases": None if witness else result.tally.cases,
        "witness": cases.as_json(witness.case) if witness else None,
        "witness_source": witness.source if witness else None,
        "witness_pass": witness.step if witness else None,
    }
