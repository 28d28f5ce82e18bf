"""Results as JSON and as text. A number that carries digits is always a string."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Mapping
from fractions import Fraction
from typing import Any

from algorithms.arithmetic import to_decimal
from verify.claims import Claim, Instance
from verify.language.printing import definitions
from verify.numerics import cases
from verify.search.tally import Tally
from verify.verdicts import Result, Verdict

Results = Mapping[str, Result]
Line = tuple[str, str | None]
"""Text, and a Rich style."""

STYLES = {Verdict.PROVED: "green", Verdict.TESTED: "cyan", Verdict.NOTED: "dim"}


def digits(x: Fraction | float | None) -> str | None:
    return None if x is None else to_decimal(Fraction(x), 4)


def as_json(results: Results, *, seed: int, examples: int, strict: bool) -> dict[str, Any]:
    claims = [_entry(result, strict) for result in results.values()]
    return {"format": 1, "seed": seed, "examples": examples, "claims": claims}


def _entry(result: Result, strict: bool) -> dict[str, Any]:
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
        "failure": result.failure(strict=strict),
    }


def summary(results: Results, *, strict: bool) -> Iterator[Line]:
    """Failures first, then errors, gaps and misprints, then the counts."""
    failures = [result for result in results.values() if result.failure(strict=strict)]
    for result in failures:
        yield f"FAILED {result.claim.id}: {result.failure(strict=strict)}", "bold red"
        yield f"  {result.claim.statement}", None
        yield from _indented(_witness(result))
    errata = [result for result in results.values() if result.claim.erratum and result not in failures]
    errors = [result for result in errata if result.claim.erratum and result.claim.erratum.kind == "error"]
    if errors:
        yield "Errors: false as meant", "bold"
    for result in errors:
        assert result.claim.erratum
        yield (
            f"  {result.claim.id} ({result.claim.source}): {result.verdict}{_repair(result, results)}",
            "red",
        )
        yield f"    {result.claim.erratum.reason}", None
    gapped = [r for r in results.values() if any(not _is_misprint(gap) for gap in r.gaps)]
    if gapped:
        yield "Printed proofs that have a gap", "bold"
    for result in gapped:
        yield f"  {result.claim.id} ({result.claim.source}): {_gap(result, results)}", None
    if misprints := [result for result in errata if result not in errors]:
        yield "Misprints, which may be those of our copy", "bold"
        yield "  " + ", ".join(result.claim.id for result in misprints), None
    yield _counts(results), None
    yield (
        (f"The audit fails on {len(failures)}.", "bold red")
        if failures
        else ("The audit passes.", "bold green")
    )


def _is_misprint(claim: Claim) -> bool:
    return claim.erratum is not None and claim.erratum.kind == "misprint"


def _counts(results: Results) -> str:
    roles = Counter(result.claim.role for result in results.values())
    claims = Counter(result.verdict for result in results.values() if result.claim.role in ("claim", "note"))
    verdicts = ", ".join(f"{claims[verdict]} {verdict}" for verdict in Verdict if claims[verdict])
    others = [
        f"{roles[role]} {role}{'s' * (roles[role] > 1)}"
        for role in ("standard fact", "definition")
        if roles[role]
    ]
    parts = [f"{claims.total()} claim{'s' * (claims.total() != 1)}: {verdicts}."] if claims else []
    return " ".join([*parts, f"Searched: {' and '.join(others)}."] if others else parts)


def _repair(result: Result, results: Results) -> str:
    repair = results.get(f"{result.claim.id}.corrected")
    return f"; its repair is {repair.verdict}" if repair else ""


def _gap(result: Result, results: Results) -> str:
    steps = [
        f"{gap.id} ({'a misprint' if _is_misprint(gap) else 'false'}{_repair(results[gap.id], results)})"
        for gap in result.gaps
    ]
    return f"it leans on {', '.join(steps)}. The statement itself is {result.verdict}."


def _indented(lines: Iterator[Line]) -> Iterator[Line]:
    return ((f"  {text}", style) for text, style in lines)


def _witness(result: Result) -> Iterator[Line]:
    witness, suspect = result.evidence.witness, result.evidence.suspect
    if witness:
        place = witness.source + (f", pass {witness.step}" if witness.step else "")
        yield f"Witness ({place}), confirmed in exact and ball arithmetic:", "bold"
    elif suspect is not None:
        yield "Suspect case:", "bold"
    for name, value in (witness.case if witness else suspect or {}).items():
        yield f"  {name} = {cases.as_text(value)}", None
    if witness:
        yield f"  {witness.explanation}", None


def details(claim: Claim, results: Results) -> Iterator[Line]:
    result = results[claim.id]
    yield claim.id + (f"  ({claim.source})" if claim.source else ""), "bold"
    if claim.on:
        yield f"On {claim.on.name}: {claim.on.about}", None
    yield f"  {claim.statement}", None
    for place, (name, meaning) in enumerate(definitions([*claim.assume, *claim.show])):
        yield f"  {'where' if place == 0 else '     '} {name} = {meaning}", "dim"
    if claim.remark and claim.remark != result.reason:
        yield claim.remark, None
    yield (
        f"Verdict: {result.verdict}" + (f": {result.reason}" if result.reason else ""),
        "bold " + STYLES.get(result.verdict, "red"),
    )
    if claim.erratum:
        yield f"Recorded {claim.erratum.kind}: {claim.erratum.reason}", None
    if repair := results.get(f"{claim.id}.corrected"):
        yield f"Repair ({repair.verdict}): {repair.claim.statement}", None
    if result.gaps:
        yield f"The printed proof has a gap: {_gap(result, results)}", None
    yield from _witness(result)
    if claim.role != "note":
        yield f"Search: {tally_text(result.evidence.constructed)}", None
    if claim.on:
        yield f"Live iterates: {tally_text(result.evidence.live)}", None
    if result.evidence.attempt and not result.evidence.attempt.failure:
        yield "Proof:", "bold"
        yield from _indented(_tree(result, results, "", "", "", set()))


def tally_text(tally: Tally) -> str:
    parts = [f"{tally.cases} case{'s' * (tally.cases != 1)} met the hypotheses"]
    parts += [
        f"{name} = {', '.join(values[:12])}" + f" and {len(values) - 12} more" * (len(values) > 12)
        for name, values in tally.places().items()
    ]
    if tally.slack is not None:
        least = f"{digits(tally.slack)} (relative: {digits(tally.margin)})"
        parts.append(
            f"least slack 0, in {tally.tight} cases of equality, and otherwise {least}"
            if tally.tight
            else f"least slack {least}"
        )
    elif tally.tight:
        parts.append("least slack 0")
    return "; ".join(parts)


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
