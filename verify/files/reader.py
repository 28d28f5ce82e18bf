"""The `[[claim]]` tables of a file, as claims."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from algorithms.errors import InputError
from verify.claims import Claim, Erratum, Instance, Proof
from verify.files import limits
from verify.files.located import Misread, Node, read_toml
from verify.files.powers import narrowed
from verify.files.scope import Scope
from verify.files.spelling import nearest, plain_name, quoted
from verify.language import arithmetic as a
from verify.language.terms import Term, dimensions, unique
from verify.language.variables import n
from verify.numerics import cases
from verify.subjects import Subject

FORMAT = 1
KEYS = (
    *("id", "show", "assume", "vars", "let", "on"),
    *("source", "remark", "prover", "using", "unfold", "erratum", "leans_on"),
)
PROVERS = {
    "calculation": "calculation",
    "algebra": "identity",
    "deduction": "deduction",
    "intervals": "bisection",
    "entries": "entries",
    "induction": "induction",
}
AUTOMATIC, NONE = "automatic", "none"
_LISTED = "`centralpath list` shows them all"


def read_claims(path: Path, catalogue: Sequence[Claim]) -> tuple[list[Claim], list[Claim]]:
    """The claims, and those of them that are to be left without a proof."""
    try:
        reader = _Reader(read_toml(path), catalogue)
        claims = [reader.claim(id, []) for id in reader.tables]
    except Misread as slip:
        raise InputError(str(slip)) from None
    return claims, [claim for claim in claims if reader.tables[claim.id].value.get("prover") == NONE]


@contextmanager
def _blaming(node: Node) -> Iterator[None]:
    try:
        yield
    except InputError as cause:
        raise node.error(str(cause)) from None


def _tables(root: Node, catalogue: Sequence[str]) -> dict[str, Node]:
    if "format" in root.value and (type(version := root.value["format"]), version) != (int, FORMAT):
        raise root["format"].error(f"this version reads format = {FORMAT}, not {quoted(str(version))}")
    if stray := [key for key in root.value if key in KEYS]:
        raise root[stray[0]].error(f"{stray[0]} stands outside a claim: put a line [[claim]] above it")
    if not root.table(("format", "claim")).get("claim") or not root.value["claim"]:
        raise root.error("the file has no claim: open each with a line [[claim]]")
    found: dict[str, Node] = {}
    for table in root["claim"].listed():
        node = table.table(KEYS, required=("id", "show"))["id"]
        if (id := node.of_kind(str)) in found or id in catalogue:
            owner = f"the claim on line {found[id].line}" if id in found else "a claim of the catalogue"
            raise node.error(f"{quoted(id)} is already the id of {owner}: choose another")
        found[id] = table
    return found


class _Reader:
    def __init__(self, root: Node, catalogue: Sequence[Claim]) -> None:
        self._claims = {claim.id: claim for claim in catalogue}
        self._subjects = {claim.on.name: claim.on for claim in catalogue if claim.on}
        self.tables = _tables(root, list(self._claims))

    def claim(self, id: str, waiting: list[str]) -> Claim:
        """`waiting` are the claims that cite it, and are not yet built."""
        if id not in self._claims:
            self._claims[id] = self._built(self.tables[id].table(), [*waiting, id])
        return self._claims[id]

    def _built(self, fields: dict[str, Node], waiting: list[str]) -> Claim:
        def listed(key: str) -> list[Node]:
            return fields[key].listed() if key in fields else []

        subject = self._subject(fields["on"]) if "on" in fields else None
        scope = Scope(subject, *(fields[key].table() if key in fields else {} for key in ("vars", "let")))
        # A chain is taken apart, so that the search sees each limit and a report names the link that fails.
        assume, show = (
            [x for node in listed(key) for x in _links(scope.formula(node))] for key in ("assume", "show")
        )
        if not show:
            raise fields["show"].error('there is nothing to show: write show = "..."')
        steps = tuple(self._step(node, scope, waiting) for node in listed("using"))
        unfold = tuple(map(scope.term, listed("unfold")))
        with _blaming(fields["id"]):
            claim = Claim(
                waiting[-1],
                on=subject,
                assume=narrowed(assume, assume),
                show=narrowed(assume, show),
                proof=_proof(fields.get("prover"), steps, unfold),
                leans_on=[self._cited(node, waiting) for node in listed("leans_on")],
                **{key: fields[key].of_kind(str) for key in ("source", "remark") if key in fields},
            )
        claim.erratum = _erratum(fields["erratum"], claim) if "erratum" in fields else None
        return claim

    def _subject(self, node: Node) -> Subject:
        if (name := node.of_kind(str)) not in self._subjects:
            raise node.error(f"there is no subject {quoted(name)}: {nearest(name, self._subjects, _LISTED)}")
        return self._subjects[name]

    def _cited(self, node: Node, waiting: list[str]) -> Claim:
        if (id := node.of_kind(str)) in waiting:
            cycle = " cites ".join([*waiting[waiting.index(id) :], id])
            raise node.error(f"{cycle}: a claim cannot rest on itself, so drop one citation")
        if id not in self._claims and id not in self.tables:
            raise node.error(
                f"there is no claim {quoted(id)}: {nearest(id, [*self._claims, *self.tables], _LISTED)}"
            )
        if len(waiting) > limits.MAX_NESTING:
            raise node.error(f"more than {limits.MAX_NESTING} claims wait on each other: state them in order")
        return self.claim(id, waiting)

    def _step(self, node: Node, scope: Scope, waiting: list[str]) -> Instance | Term:
        """An id, {claim = id, at = {...}}, or {show = relation}."""
        if isinstance(node.value, dict) and "show" in node.value:
            return scope.formula(node.table(["show"])["show"])
        fields = node.table(("claim", "at"), ["claim"]) if isinstance(node.value, dict) else {"claim": node}
        cited = self._cited(fields["claim"], waiting)
        own = [v for v in cited.variables if not cited.on or v not in cited.on.variables]
        values = {v.name: scope[v.name] for v in own if v.name in scope and scope[v.name].shape == v.shape}
        given = fields["at"].table() if "at" in fields else {}
        with _blaming(node):
            return cited.at(**values | {plain_name(name): scope.term(x) for name, x in given.items()})


def _links(formula: Term) -> list[Term]:
    return [x for part in formula.args for x in _links(part)] if formula.op is a.AND else [formula]


def _proof(node: Node | None, steps: tuple[Instance | Term, ...], unfold: tuple[Term, ...]) -> Proof | None:
    name, known = node.of_kind(str) if node else AUTOMATIC, [*PROVERS, AUTOMATIC, NONE]
    if node and name not in known:
        raise node.error(f"there is no prover {quoted(name)}: {nearest(name, known)}")
    if name == NONE or (name == AUTOMATIC and not steps and not unfold):
        return None
    return Proof(PROVERS.get(name, "deduction"), steps, unfold)


def _erratum(node: Node, claim: Claim) -> Erratum:
    fields = (
        node.table(("kind", "reason", "witness"), ["kind"])
        if isinstance(node.value, dict)
        else {"kind": node}
    )
    if (kind := fields["kind"].of_kind(str)) not in ("misprint", "error"):
        raise fields["kind"].error(f"an erratum is a misprint or an error, not {quoted(kind)}")
    reason = fields["reason"].of_kind(str) if "reason" in fields else ""
    return Erratum(kind, reason, _witness(fields["witness"], claim) if "witness" in fields else None)


def _witness(node: Node, claim: Claim) -> dict[str, Any]:
    inputs = [v for source in claim.on.sources for v in source.inputs] if claim.on else []
    known, case = {v.name: v for v in unique([*claim.variables, *inputs])}, {}
    for typed, entry in node.table().items():
        if (name := plain_name(typed)) not in known:
            raise entry.error(f"the claim has no variable {quoted(typed)}: {nearest(name, known)}")
        if dimensions(known[name]):
            entry.of_kind(list)
        with _blaming(entry):
            case[name] = cases.parse(known[name], entry.value)
        if not claim.on and dimensions(known[name])[:1] == (n,):
            case.setdefault("n", len(case[name]))
    return case
