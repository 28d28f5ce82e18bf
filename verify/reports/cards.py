"""One claim in HTML: its statement, verdict, witness, repair, proof and plots."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from verify.claims import Claim
from verify.language.terms import NOTATION, Term, subterms
from verify.language.variables import sort_of
from verify.numerics import cases
from verify.reports import symbols
from verify.reports.graph import graph
from verify.reports.markup import Content, Markup, tag
from verify.reports.mathml import formula, math, typeset
from verify.reports.plots import plot
from verify.reports.wording import Results, gap_text, repair_of, tally_text, witness_title
from verify.search.curves import Curve, inequalities
from verify.verdicts import Result

MAX_TYPESET = 700  # characters of a value; a longer one is folded away as text


def link(claim: Claim) -> Markup:
    return tag("a", claim.id, href=f"#{claim.id}", class_="id")


def badges(result: Result) -> Iterator[Markup]:
    claim = result.claim
    yield tag("span", str(result.verdict), class_=f"badge {result.verdict}")
    if claim.erratum:
        yield tag("span", claim.erratum.kind, class_=f"badge {claim.erratum.kind}")
    if claim.role not in ("claim", "note"):
        yield tag("span", claim.role, class_="badge noted")
    if result.gaps:
        yield tag("span", "printed proof has a gap", class_="badge misprint")


def _line(label: str, *content: Content) -> Markup:
    return tag("div", tag("span", label, class_="label"), tag("div", *content, class_="parts"), class_="line")


def _list(parts: Sequence[Term]) -> Iterator[Markup]:
    """A formula cannot break across lines, so each part is one of its own."""
    for place, part in enumerate(parts, 1):
        yield math(typeset(part).markup, symbols.sign(",") if place < len(parts) else None)


def statement(claim: Claim) -> Markup:
    if claim.role == "note":
        return tag("p", claim.statement, class_="statement", dir="auto")
    return tag(
        "div",
        _line("If", _list(claim.assume)) if claim.assume else None,
        _line("then" if claim.assume else "", _list(claim.show)),
        class_="statement",
        title=claim.statement,
    )


def setting(claim: Claim) -> Iterator[Markup]:
    """What the symbols of the statement stand for."""
    if claim.on:
        yield tag("p", "On ", tag("code", claim.on.name), f": {claim.on.about}.", class_="quiet")
    if own := [x for x in claim.variables if not (claim.on and x in claim.on.variables)]:
        sorts = [[", " * bool(place), formula(x), f" ({_sort(x)})"] for place, x in enumerate(own)]
        yield tag("p", "For all ", sorts, ".", class_="quiet")
    terms = subterms([*claim.assume, *claim.show])
    if named := [term for term in terms if term.op is NOTATION and len(term.args) == 1]:
        meanings = (math(typeset(x).markup, symbols.sign("="), typeset(x.args[0]).markup) for x in named)
        yield tag("details", tag("summary", "Definitions"), _line("where", meanings))


def _sort(variable: Term) -> str:
    sort = sort_of(variable).name
    return "vector" if sort == "matrix" and variable.shape[1].data == 1 else sort


def _witness(result: Result) -> Markup | None:
    witness = result.evidence.witness
    case = witness.case if witness else result.evidence.suspect
    if case is None:
        return None
    values = [
        math(symbols.name(name), symbols.sign("="), symbols.exact(cases.as_json(value)))
        if len(cases.as_text(value)) <= MAX_TYPESET
        else tag("details", tag("summary", name), tag("code", cases.as_text(value)))
        for name, value in case.items()
    ]
    return tag(
        "div",
        tag("h4", witness_title(witness) if witness else "Suspect case"),
        tag("div", values, class_="parts"),
        tag("p", tag("code", witness.explanation)) if witness else None,
        class_="witness",
    )


def _figure(claim: Claim, curve: Curve) -> Markup:
    left, right = inequalities(claim)[curve.part]
    keys = [
        tag("span", tag("i", class_=look), formula(side), class_="key")
        for look, side in (("left", left), ("right", right))
    ]
    note = f"One of the {curve.source}." + " Shaded passes seem to break it." * bool(curve.violations)
    return tag("figure", plot(curve), tag("figcaption", tag("div", keys, class_="parts"), note))


def _proof(result: Result, results: Results) -> Iterator[Content]:
    claim, attempt, picture = result.claim, result.evidence.attempt, graph(result, results)
    if claim.proof and attempt:
        yield tag("h4", f"Proof by {claim.proof.prover}" + (", which fails" if attempt.failure else ""))
    elif picture:
        yield tag("h4", "The printed proof")
    yield picture and tag("div", picture, class_="wide")
    if used := [x for x in claim.definitions if x in result.rests_on]:
        yield tag("p", "From the equations", ([" ", link(x)] for x in used), class_="quiet")


def body(result: Result, results: Results | None = None) -> Iterator[Content]:
    """Without the other results there is no repair and no graph."""
    claim, evidence = result.claim, result.evidence
    yield statement(claim)
    yield setting(claim)
    if claim.remark and claim.remark != result.reason:
        yield tag("p", claim.remark, dir="auto")
    if result.reason:
        yield tag("p", tag("b", f"{result.verdict.title()}: "), result.reason)
    if claim.erratum:
        yield tag("p", tag("b", f"Recorded {claim.erratum.kind}: "), claim.erratum.reason)
    yield _witness(result)
    if results:
        if repair := repair_of(claim, results):
            title = tag("h4", "Repair ", link(repair.claim), badges(repair))
            yield tag("div", title, statement(repair.claim), class_="repair")
        if result.gaps:
            yield tag("p", tag("b", "Gap: "), gap_text(result, results))
        yield _proof(result, results)
    if evidence.curves:
        yield tag("h4", "Along a live run")
        yield tag("div", (_figure(claim, curve) for curve in evidence.curves), class_="figures")
    if claim.role != "note":
        yield tag("p", f"Search: {tally_text(evidence.constructed)}.", class_="quiet")
    if claim.on:
        yield tag("p", f"Live iterates: {tally_text(evidence.live)}.", class_="quiet")


def heading(claim: Claim, *marks: Content) -> Markup:
    return tag("header", tag("h3", tag("code", claim.id), *marks), tag("span", claim.source, dir="auto"))
