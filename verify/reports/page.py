"""The page for a referee: the findings, then every claim. It is one file, and loads nothing."""

from __future__ import annotations

import base64
import hashlib
from collections import Counter
from collections.abc import Iterator, Sequence

from verify.reports import cards
from verify.reports.assets import CARD_STYLE, PAGE_STYLE, SCRIPT
from verify.reports.markup import Content, Markup, joined, tag
from verify.reports.wording import (
    Overview,
    Results,
    counted,
    counts,
    gap_text,
    overview,
    repair_of,
    text_of,
)
from verify.targets import Request
from verify.verdicts import Result, Verdict

_MEANINGS = {
    Verdict.PROVED: "Derived by machine for every dimension and value, from proved claims, standard facts "
    "and its subject's equations.",
    Verdict.TESTED: "Not proved. It held in every case tried.",
    Verdict.REFUTED: "False at an exact witness, confirmed in exact and ball arithmetic.",
    Verdict.VACUOUS: "No case met the hypotheses.",
    Verdict.UNDECIDED: "A suspected violation was neither confirmed nor cleared.",
    Verdict.NOTED: "Nothing that a machine can check.",
}
_GRAPHS = (
    "In a proof graph a claim rests on the steps to its right. Solid lines are the machine's proof, and dashed "
    "lines the printed one. ✗ marks a broken step, ! a proof that fails, and grey a standard fact. A step is "
    "drawn once, and links to its own proof. A plot on a logarithmic scale leaves out values of 0."
)


def as_html(results: Results, request: Request) -> str:
    found = overview(results, strict=request.strict)
    title = f"Audit of {', '.join(request.targets) or 'the catalogue'}"
    digest = base64.b64encode(hashlib.sha256(SCRIPT.encode()).digest()).decode()
    policy = f"default-src 'none'; style-src 'unsafe-inline'; script-src 'sha256-{digest}'"
    head = tag(
        "head",
        tag("meta", charset="utf-8"),
        tag("meta", http_equiv="Content-Security-Policy", content=policy),
        tag("meta", name="viewport", content="width=device-width, initial-scale=1"),
        tag("title", title),
        tag("style", Markup(CARD_STYLE + PAGE_STYLE)),
    )
    outcome = f"The audit fails on {counted(len(found.failures), 'claim')}." if found.failures else ""
    sections = _sections(results, request)
    body = tag(
        "body",
        tag("h1", title),
        tag("p", tag("b", outcome or "The audit passes."), " ", counts(results)),
        tag("p", f"centralpath, with seed {request.seed} and {request.examples} examples.", class_="quiet"),
        _legend(),
        _filters(list(sections), results),
        tag("h2", "Findings"),
        _findings(found, results, request),
        tag("h2", "Claims"),
        (_card(result, results, request) for group in sections.values() for result in group),
        tag("script", Markup(SCRIPT)),
        class_="centralpath",
    )
    return f"<!DOCTYPE html>\n{tag('html', head, body, lang='en')}\n"


def _text(result: Result) -> str:
    return "definitions" if result.claim.role == "definition" else text_of(result.claim)


def _sections(results: Results, request: Request) -> dict[str, list[Result]]:
    """The texts that were asked for, the longest first, and then what their proofs cite."""
    sections: dict[str, list[Result]] = {}
    for result in results.values():
        sections.setdefault(_text(result), []).append(result)
    asked = Counter(text_of(claim) for claim in request.claims if claim.role in ("claim", "note"))
    return dict(sorted(sections.items(), key=lambda section: -asked[section[0]]))


def _legend() -> Markup:
    rows = (tag("p", tag("span", str(x), class_=f"badge {x}"), " ", text) for x, text in _MEANINGS.items())
    return tag("details", tag("summary", "How to read this page"), rows, tag("p", _GRAPHS))


def _filters(texts: Sequence[str], results: Results) -> Markup:
    def menu(name: str, options: Sequence[str]) -> Markup:
        choices = [tag("option", "all", value=""), *(tag("option", x) for x in options)]
        return tag("label", f"{name.title()} ", tag("select", choices, name=name))

    present = {result.verdict for result in results.values()}
    return tag(
        "nav",
        menu("text", texts),
        menu("verdict", [str(verdict) for verdict in Verdict if verdict in present]),
        tag("input", type="search", name="words", placeholder="Id, source or symbol", aria_label="Search"),
        tag("output"),
    )


def _filterable(element: str, result: Result, *content: Content, **attributes: object) -> Markup:
    claim = result.claim
    words = [claim.id, claim.source, claim.statement, claim.remark]
    words += [claim.erratum.kind, claim.erratum.reason] if claim.erratum else []
    data = {"data_text": _text(result), "data_verdict": result.verdict, "data_words": " ".join(words)}
    return tag(element, *content, **data, **attributes)


def _findings(found: Overview, results: Results, request: Request) -> Iterator[Markup]:
    def erratum(result: Result) -> Markup:
        assert result.claim.erratum
        repair = repair_of(result.claim, results)
        mended = (
            [" The ", tag("a", "repair", href=f"#{repair.claim.id}"), f" is {repair.verdict}."]
            if repair
            else []
        )
        return joined(result.claim.erratum.reason, mended)

    def failure(result: Result) -> Markup:
        witness = result.evidence.witness
        reason = result.failure(strict=request.strict)
        return joined(
            reason,
            [": ", tag("code", witness.explanation)] if witness else None,
            cards.statement(result.claim),
        )

    kinds = [
        ("Failures", found.failures, failure),
        ("Errors: false as meant", found.errors, erratum),
        ("Printed proofs with a gap", found.gapped, lambda result: gap_text(result, results)),
        ("Misprints, which may be the copy's", found.misprints, erratum),
    ]
    if not any(group for _, group, _ in kinds):
        yield tag("p", "No claim was refuted.")
    for title, group, explain in kinds:
        rows = [
            _filterable(
                "li", x, tag("div", cards.link(x.claim), tag("small", x.claim.source)), tag("div", explain(x))
            )
            for x in group
        ]
        if rows:
            folded = group is found.misprints and any(other for _, other, _ in kinds[:-1])
            heading = tag("summary", f"{title} ({len(rows)})")
            yield tag("details", heading, tag("ul", rows), class_="findings", open=None if folded else "")


def _card(result: Result, results: Results, request: Request) -> Markup:
    claim, reason = result.claim, result.failure(strict=request.strict)
    return _filterable(
        "article",
        result,
        cards.heading(claim, cards.badges(result)),
        reason and tag("p", tag("b", "Fails the audit: "), reason),
        cards.body(result, results),
        tag("p", "Reproduce: ", tag("code", request.command(claim)), class_="quiet"),
        id=claim.id,
        class_=result.verdict,
    )
