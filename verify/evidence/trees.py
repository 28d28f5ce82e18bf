"""A proof with its terms as trees, so that one which the audit chose can be replayed without seeking it again.

A file could describe an ill-formed term, and the provers assume that there is none. So a node is read only if
a node of some known statement has the same operator and, up to the names of the dimensions, the same shapes.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from algorithms.arithmetic import to_text
from verify.claims import Claim, Instance, Proof
from verify.evidence.documents import Document, spelled
from verify.language import arithmetic as a
from verify.language.terms import SCALAR, VARIABLE, Shape, Term, core, dimensions, make, unique
from verify.language.variables import sort_of


def _label(term: Term) -> str:
    if term.op is a.NUMBER:
        return to_text(term.data)
    if term.op is VARIABLE:
        return f"{sort_of(term).name} {term.name}"
    return term.op.name if term.data is None else f"{term.op.name} {term.data}"


def _nodes(term: Term, places: dict[Term, int]) -> int:
    """Gives each node a place, after its parts, and returns the term's."""
    if term not in places:
        for part in (*term.args, *dimensions(term)):
            _nodes(part, places)
        places[term] = len(places)
    return places[term]


def as_tree(proof: Proof) -> Document:
    """A node is [label, arguments, dimensions], the last two as places in the list of nodes."""
    places: dict[Term, int] = {}
    parts = spelled(proof, lambda term: {"node": _nodes(term, places)})
    nodes = [[_label(x), *([places[y] for y in row] for row in (x.args, dimensions(x)))] for x in places]
    return {"nodes": nodes, "proof": parts}


def from_tree(tree: Document, library: Mapping[str, Claim]) -> Proof:
    """Raises ValueError for a term that is not well formed, or a claim that is not in the library."""
    models, terms = _models(library.values()) if tree["nodes"] else {}, list[Term]()
    for label, *rows in tree["nodes"]:
        args, sizes = ([terms[place] for place in row] for row in rows)
        terms.append(_rebuilt(label, args, tuple(sizes), models))

    def read(value: Any) -> Any:
        match value:
            case {"node": place}:
                return terms[place]
            case {"claim": id, "at": values}:
                if id not in library:
                    raise ValueError(f"it cites {str(id)[:80]}, and there is no such claim")
                mapping = library[id].at(**{name: read(x) for name, x in values.items()}).mapping
                kept = {old: new for old, new in mapping.items() if old is not new or old.name in values}
                return Instance(library[id], kept)
        return tuple(map(read, value)) if isinstance(value, list) else value

    parts = {name: read(value) for name, value in tree["proof"].items()}
    steps = tuple(step if isinstance(step, Instance) else a.formula(step) for step in parts.pop("steps"))
    return Proof(steps=steps, **parts)


def _models(claims: Iterable[Claim]) -> dict[str, list[Term]]:
    places: dict[Term, int] = {}
    for claim in claims:
        for term in (*claim.assume, *claim.show, *(claim.on.quantities if claim.on else ())):
            _nodes(term, places)
            _nodes(core(term), places)
    models: dict[str, dict[Any, Term]] = {}
    for term in places:
        signature = (term.op, term.data, term.shape, *(arg.shape for arg in term.args))
        models.setdefault(_label(term), {}).setdefault(signature, term)
    return {label: list(found.values()) for label, found in models.items()}


def _rebuilt(label: str, args: Sequence[Term], sizes: Shape, models: Mapping[str, list[Term]]) -> Term:
    if label.lstrip("-")[:1].isdigit():
        return a.number(label)
    for model in models.get(label, []):
        shape = sizes if isinstance(model.shape, tuple) else model.shape
        binds_a_variable = not model.op.binds or (args and args[0].op is VARIABLE)
        if binds_a_variable and _alike(
            [model.shape, *(arg.shape for arg in model.args)], [shape, *(arg.shape for arg in args)]
        ):
            return make(model.op, *args, shape=shape, data=model.data)
    raise ValueError(f"no statement has a term like its {label[:40]}")


def _alike(models: Sequence[Shape], shapes: Sequence[Shape]) -> bool:
    """Whether one substitution for dimension variables turns the first shapes into the second."""
    pairs = list(zip(models, shapes, strict=False))
    if len(models) != len(shapes) or any(
        old != new if isinstance(old, str) or isinstance(new, str) else len(old) != len(new)
        for old, new in pairs
    ):
        return False
    changes = unique(x for old, new in pairs if isinstance(old, tuple) for x in zip(old, new, strict=True))
    allowed = (old is new or (old.op is VARIABLE and new.shape == SCALAR) for old, new in changes)
    return all(allowed) and len(dict(changes)) == len(changes)
