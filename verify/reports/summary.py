"""The terminal summary. Failures are printed in full; the rest says as much as fits one screen."""

from __future__ import annotations

import textwrap
from collections.abc import Iterator, Sequence

from verify.plain_text import one_line
from verify.reports.details import failure, safe
from verify.reports.wording import (
    Line,
    Results,
    by_text,
    counted,
    counts,
    gap_text,
    is_misprint,
    overview,
    repair_of,
    repaired,
    standing,
    titled,
)
from verify.targets import Request
from verify.verdicts import Result

FULL, BRIEF, NAMES, FEW = range(4)
"""How much is said of each finding: everything, one line, its name, or the names that fit one line."""
_LAYOUTS = [  # of errors, gaps and misprints
    (FULL, FULL, NAMES),
    (FULL, FULL, FEW),
    (BRIEF, FULL, FEW),
    (BRIEF, BRIEF, FEW),
    (BRIEF, NAMES, FEW),
    (BRIEF, FEW, FEW),
    (NAMES, NAMES, FEW),
    (NAMES, FEW, FEW),
    (FEW, FEW, FEW),
]


def summary(results: Results, request: Request, width: int, height: int) -> list[Line]:
    """Failures first, then errors, gaps and misprints, then the counts."""
    found = overview(results, strict=request.strict)
    ids = [result.claim.id for result in found.failures]
    verdict = _names(f"The audit fails on {len(ids)}: ", ids, FEW, width)[0] if ids else "The audit passes."
    for errors, gaps, misprints in _LAYOUTS:
        lines = [
            *_errors(found.errors, results, errors, width),
            *_gaps(found.gapped, results, gaps, width),
            *_misprints(found.misprints, misprints, width),
            *((text, None) for text in _wrapped(counts(results), width, "")),
        ]
        if errors != FULL or misprints == FEW:
            lines.append(("More: `centralpath show ID` for one claim, `--html F` for all.", "dim"))
        lines.append((verdict, "bold red" if ids else "bold green"))
        if len(lines) < height:  # the prompt takes a line
            break
    return [line for result in found.failures for line in failure(result, request)] + safe(lines)


def _errors(errors: Sequence[Result], results: Results, detail: int, width: int) -> Iterator[Line]:
    if not errors:
        return
    repairs = [repair.verdict for result in errors if (repair := repair_of(result.claim, results))]
    mended = ", ".join(f"{repairs.count(verdict)} {verdict}" for verdict in sorted(set(repairs)))
    yield f"{counted(len(errors), 'error')}: false as meant" + f" (repairs: {mended})" * bool(mended), "bold"
    if detail >= NAMES:
        yield from ((text, "red") for text in _names_by_text(errors, detail, width))
        return
    for result in errors:
        claim = result.claim
        assert claim.erratum
        if detail == BRIEF:
            yield _clipped(f"  {claim.id}: {claim.erratum.reason}", width), "red"
            continue
        title = f"{titled(claim)}: {result.verdict}{repaired(claim, results)}"
        yield from ((text, "red") for text in _wrapped(title, width, "  "))
        yield from ((text, None) for text in _wrapped(claim.erratum.reason, width, "    "))


def _gaps(gapped: Sequence[Result], results: Results, detail: int, width: int) -> Iterator[Line]:
    if gapped:
        yield f"{counted(len(gapped), 'printed proof')} with a gap: a step is false as meant", "bold"
    groups: dict[str, list[Result]] = {}
    for result in gapped:
        groups.setdefault(standing(result, results), []).append(result)
    for meaning, group in groups.items():
        if detail == FULL:
            lines = [
                text
                for result in group
                for part, indent in ((titled(result.claim), "  "), (gap_text(result, results), "    "))
                for text in _wrapped(part, width, indent)
            ]
        elif detail == BRIEF:
            lines = [f"  The statement {meaning}:"]
            for result in group:
                steps = [gap.id for gap in result.gaps if not is_misprint(gap)]
                lines += _names(f"    {result.claim.id} leans on ", steps, FEW, width)
        else:
            ids = [result.claim.id for result in group]
            lines = _names(f"  The statement {meaning} ({len(ids)}): ", ids, detail, width)
        yield from ((text, None) for text in lines)


def _misprints(misprints: Sequence[Result], detail: int, width: int) -> Iterator[Line]:
    title = f"{counted(len(misprints), 'misprint')}, which may be the copy's"
    if misprints and detail == FEW:
        tallies = [f"{text} {len(group)}" for text, group in by_text(misprints).items()]
        yield _names(f"{title}: ", tallies, FEW, width)[0], "bold"
    elif misprints:
        yield title, "bold"
        yield from ((text, None) for text in _names_by_text(misprints, detail, width))


def _names_by_text(results: Sequence[Result], detail: int, width: int) -> Iterator[str]:
    for text, group in by_text(results).items():
        names = [result.claim.id.removeprefix(f"{text}.") for result in group]
        yield from _names(f"  {text}: ", names, detail, width)


def _names(lead: str, names: Sequence[str], detail: int, width: int) -> list[str]:
    if detail != FEW:
        return _wrapped(lead.lstrip() + ", ".join(names), width, "  ", "    ")
    for shown in range(len(names), 0, -1):
        line = lead + ", ".join(names[:shown]) + f" and {len(names) - shown} more" * (shown < len(names))
        if len(line) <= width:
            break
    return [_clipped(line, width)]


def _wrapped(text: str, width: int, indent: str, hanging: str = "") -> list[str]:
    return textwrap.wrap(
        one_line(text),
        width,
        initial_indent=indent,
        subsequent_indent=hanging or indent,
        break_on_hyphens=False,
    )


def _clipped(text: str, width: int) -> str:
    line = one_line(text)
    return line if len(line) <= width else line[: width - 1] + "…"
