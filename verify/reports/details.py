"""One claim in full, as lines of text: for `show`, and for a failure wherever it is reported."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from verify.claims import Claim, Instance
from verify.language.printing import definitions
from verify.numerics import cases
from verify.plain_text import one_line
from verify.reports.wording import Line, Results, gap_text, repair_of, tally_text, titled, witness_title
from verify.targets import Request
from verify.verdicts import Result, Verdict

STYLES = {Verdict.PROVED: "green", Verdict.TESTED: "cyan", Verdict.NOTED: "dim"}


def safe(lines: Iterable[Line], indent: str = "") -> list[Line]:
    return [(indent + one_line(text), style) for text, style in lines]


def failure(result: Result, request: Request) -> list[Line]:
    """The claim, the witness, and the one command that reproduces it."""
    claim = result.claim
    body = [*_statement(claim), *_witness(result), (f"Reproduce: {request.command(claim)}", None)]
    title = f"FAILED {titled(claim)}: {result.failure(strict=request.strict)}"
    return safe([(title, "bold red")]) + safe(body, "  ")


def failure_text(result: Result, request: Request) -> str:
    return "\n".join(text for text, _ in failure(result, request))


def details(claim: Claim, results: Results) -> list[Line]:
    return safe(_details(results[claim.id], results))


def _details(result: Result, results: Results) -> Iterator[Line]:
    claim = result.claim
    yield titled(claim), "bold"
    yield from _statement(claim)
    if claim.remark and claim.remark != result.reason:
        yield claim.remark, None
    yield (
        f"Verdict: {result.verdict}" + (f": {result.reason}" if result.reason else ""),
        "bold " + STYLES.get(result.verdict, "red"),
    )
    if claim.erratum:
        yield f"Recorded {claim.erratum.kind}: {claim.erratum.reason}", None
    if repair := repair_of(claim, results):
        yield f"Repair ({repair.verdict}): {repair.claim.statement}", None
    if result.gaps:
        yield f"Gap: {gap_text(result, results)}", None
    yield from _witness(result)
    if claim.role != "note":
        yield f"Search: {tally_text(result.evidence.constructed)}", None
    if claim.on:
        yield f"Live iterates: {tally_text(result.evidence.live)}", None
    if result.evidence.attempt and not result.evidence.attempt.failure:
        yield "Proof:", "bold"
        yield from _tree(result, results, "  ", "  ", "", set())


def _statement(claim: Claim) -> Iterator[Line]:
    if claim.on:
        yield f"On {claim.on.name}: {claim.on.about}", None
    yield f"  {claim.statement}", None
    for place, (name, meaning) in enumerate(definitions([*claim.assume, *claim.show])):
        yield f"  {'where' if place == 0 else '     '} {name} = {meaning}", "dim"


def _witness(result: Result) -> Iterator[Line]:
    witness, suspect = result.evidence.witness, result.evidence.suspect
    if witness:
        yield f"{witness_title(witness)}:", "bold"
    elif suspect is not None:
        yield "Suspect case:", "bold"
    for name, value in (witness.case if witness else suspect or {}).items():
        yield f"  {name} = {cases.as_text(value)}", None
    if witness:
        yield f"  {witness.explanation}", None


def _tree(
    result: Result, results: Results, lead: str, indent: str, at: str, seen: set[Claim]
) -> Iterator[Line]:
    """Down to the standard facts and the definitions. A claim is opened only the first time."""
    claim, attempt = result.claim, result.evidence.attempt
    if claim in seen:
        yield f"{lead}{claim.id}{at} (above)", "dim"
        return
    seen.add(claim)
    proved = claim.proof and result.verdict is Verdict.PROVED
    label = f"proved by {claim.proof.prover}" if claim.proof and proved else str(result.verdict)
    yield (
        f"{lead}{claim.id}{at} [{label if claim.role == 'claim' else f'{claim.role}, {label}'}]",
        STYLES.get(result.verdict, "red"),
    )
    steps = [claim.proof.steps[place] for place in attempt.used] if claim.proof and attempt else []
    cited = [step for step in steps if isinstance(step, Instance)]
    cited = [Instance(x) for x in claim.definitions if x in result.rests_on and x not in seen] + cited
    yield f"{indent}{'│' if cited else ' '}   {claim.statement}", None
    for place, step in enumerate(cited, 1):
        branch, below = ("└─ ", "   ") if place == len(cited) else ("├─ ", "│  ")
        values = ", ".join(f"{old} := {new}" for old, new in step.mapping.items() if old is not new)
        yield from _tree(
            results[step.claim.id], results, indent + branch, indent + below, values and f" at {values}", seen
        )
