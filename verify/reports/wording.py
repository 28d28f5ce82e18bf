"""What every kind of report says about a result, in words."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from fractions import Fraction

from algorithms.arithmetic import to_decimal
from verify.claims import Claim
from verify.numerics.trials import Witness
from verify.search.tally import Tally
from verify.verdicts import Result, Verdict

Results = Mapping[str, Result]
Line = tuple[str, str | None]
"""Text, and a Rich style."""


@dataclass(frozen=True)
class Overview:
    """What a reader must see first. A result that fails the audit is listed only as a failure."""

    failures: list[Result]
    errors: list[Result]
    gapped: list[Result]
    """Their printed proofs lean on a real error, and not merely on a misprint."""
    misprints: list[Result]


def overview(results: Results, *, strict: bool) -> Overview:
    failures = [result for result in results.values() if result.failure(strict=strict)]
    errata = [result for result in results.values() if result.claim.erratum and result not in failures]
    return Overview(
        failures,
        [result for result in errata if not is_misprint(result.claim)],
        [result for result in results.values() if not all(map(is_misprint, result.gaps))],
        [result for result in errata if is_misprint(result.claim)],
    )


def is_misprint(claim: Claim) -> bool:
    return claim.erratum is not None and claim.erratum.kind == "misprint"


def digits(x: Fraction | float | None) -> str | None:
    return None if x is None else to_decimal(Fraction(x), 4)


def counted(count: int, noun: str) -> str:
    return f"{count} {noun}{'s' * (count != 1)}"


def text_of(claim: Claim) -> str:
    """The prefix of its id."""
    return claim.id.partition(".")[0]


def by_text(results: Iterable[Result]) -> dict[str, list[Result]]:
    groups: dict[str, list[Result]] = {}
    for result in results:
        groups.setdefault(text_of(result.claim), []).append(result)
    return groups


def titled(claim: Claim) -> str:
    return claim.id + f" ({claim.source})" * bool(claim.source)


def counts(results: Results) -> str:
    roles = Counter(result.claim.role for result in results.values())
    claims = Counter(result.verdict for result in results.values() if result.claim.role in ("claim", "note"))
    verdicts = ", ".join(f"{claims[verdict]} {verdict}" for verdict in Verdict if claims[verdict])
    others = [counted(roles[role], role) for role in ("standard fact", "definition") if roles[role]]
    parts = [f"{counted(claims.total(), 'claim')}: {verdicts}."] if claims else []
    return " ".join([*parts, f"Searched: {' and '.join(others)}."] if others else parts)


def repair_of(claim: Claim, results: Results) -> Result | None:
    return results.get(f"{claim.id}.corrected")


def repaired(claim: Claim, results: Results) -> str:
    repair = repair_of(claim, results)
    return f"; its repair is {repair.verdict}" if repair else ""


def standing(result: Result, results: Results) -> str:
    """What is left of a statement whose printed proof has a gap."""
    if result.verdict is Verdict.PROVED:
        by_repair = _proved_from(result, results) & {f"{gap.id}.corrected" for gap in result.gaps}
        return "stands, proved through the repair" if by_repair else "stands, by a repaired proof"
    if result.verdict is Verdict.TESTED:
        return "held in every case tried, but is not proved"
    if result.verdict is Verdict.REFUTED:
        return f"is false too{repaired(result.claim, results)}"
    return f"is left open ({result.verdict})"


def _proved_from(result: Result, results: Results) -> set[str]:
    found, waiting = set(), list(result.rests_on)
    while waiting:
        if (claim := waiting.pop()).id not in found:
            found.add(claim.id)
            waiting += results[claim.id].rests_on
    return found


def gap_text(result: Result, results: Results) -> str:
    steps = [
        f"{gap.id} ({'a misprint' if is_misprint(gap) else 'false'}{repaired(gap, results)})"
        for gap in sorted(result.gaps, key=is_misprint)
    ]
    return f"The printed proof leans on {', '.join(steps)}. The statement {standing(result, results)}."


def witness_title(witness: Witness) -> str:
    place = witness.source + f", pass {witness.step}" * bool(witness.step)
    return f"Witness ({place}), confirmed in exact and ball arithmetic"


def tally_text(tally: Tally) -> str:
    parts = [f"{counted(tally.cases, 'case')} met the hypotheses"]
    parts += [
        f"{name} = {', '.join(values[:12])}" + f" and {len(values) - 12} more" * (len(values) > 12)
        for name, values in tally.places().items()
    ]
    if tally.slack is not None:
        least = f"{digits(tally.slack)} (relative: {digits(tally.margin)})"
        parts.append(
            f"least slack 0, in {counted(tally.tight, 'case')} of equality, and otherwise {least}"
            if tally.tight
            else f"least slack {least}"
        )
    elif tally.tight:
        parts.append("least slack 0")
    return "; ".join(parts)
