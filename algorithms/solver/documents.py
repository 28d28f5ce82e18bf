"""Programs, steps and chains as JSON with exact numbers. Reading a chain checks all of it."""

from __future__ import annotations

import hashlib
import json
from collections.abc import Iterator
from contextlib import contextmanager
from fractions import Fraction
from typing import Any

from algorithms.arithmetic import rational, to_text
from algorithms.cones import parse_cone
from algorithms.errors import InputError
from algorithms.limits import MAX_COORDINATES
from algorithms.problems.program import ConicProgram, Sparse
from algorithms.solver import certificate
from algorithms.solver.evidence import Bound, Evidence
from algorithms.solver.proof import Chain, Interior, bits_for, sides, value_at
from algorithms.solver.reductions import DependentRows, Face, FreeVariables, Rejected, Step
from algorithms.solver.reductions.free import free_coordinates
from algorithms.solver.reductions.layout import Layout

FORMAT = 1
MORE_BITS = (2, 8)  # times a point's own precision. Narrower balls can only help
Document = dict[str, Any]


def digest(document: Document) -> str:
    content = {key: value for key, value in document.items() if key != "sha256"}
    return hashlib.sha256(json.dumps(content, sort_keys=True, separators=(",", ":")).encode()).hexdigest()


def sealed(kind: str, content: Document) -> Document:
    """The digest shows a change that would leave a valid proof, of something else. No proof rests on it."""
    document = {"format": FORMAT, "type": kind, **content}
    return document | {"sha256": digest(document)}


def require_seal(document: Document) -> None:
    if document.get("format") != FORMAT:
        raise InputError(f"format should be {FORMAT}, but is {str(document.get('format', 'missing'))[:40]}")
    if document["sha256"] != digest(document):
        raise Rejected("it has been changed since it was written")


@contextmanager
def well_formed() -> Iterator[None]:
    """A field that is missing, or has the wrong shape, is bad input."""
    try:
        yield
    except InputError:
        raise
    except KeyError as error:
        raise InputError(f"the field {error} is missing") from None
    except (AttributeError, IndexError, TypeError, ValueError) as error:
        raise InputError(f"a field has the wrong shape: {str(error)[:80]}") from None


def _written(x: Sparse) -> dict[str, str]:
    return {str(k): to_text(value) for k, value in sorted(x.items()) if value}


def _index(key: Any, size: int) -> int:
    if not 0 <= (index := int(key)) < size:
        raise InputError(f"the index {index} should be from 0 to {size - 1}")
    return index


def _sparse(entries: Document, size: int) -> dict[int, Fraction]:
    return {_index(key, size): value for key, text in entries.items() if (value := rational(text))}


def program_document(program: ConicProgram) -> Document:
    return {
        "cone": str(program.cone),
        "c": _written(program.c),
        "a": [_written(row) for row in program.a],
        "b": [to_text(value) for value in program.b],
        "stated": "dual" if program.stated_as_dual else "primal",
        "sense": "max" if program.maximise else "min",
        "constant": to_text(program.constant),
    }


def read_program(document: Document) -> ConicProgram:
    cone = parse_cone(document["cone"])
    if cone.dim > MAX_COORDINATES:
        raise InputError(f"the cone has more than {MAX_COORDINATES} coordinates")
    rows = list(zip(document["a"], document["b"], strict=True))
    dim = cone.dim
    return ConicProgram(
        cone,
        _sparse(document["c"], dim),
        tuple(_sparse(a, dim) for a, _ in rows),
        tuple(rational(b) for _, b in rows),
        stated_as_dual=bool(["primal", "dual"].index(document["stated"])),
        maximise=bool(["min", "max"].index(document["sense"])),
        constant=rational(document["constant"]),
    )


def _step_document(step: Step) -> Document:
    if isinstance(step, FreeVariables):
        return {"step": "free variables", "pivots": [list(pivot) for pivot in step.pivots]}
    if isinstance(step, DependentRows):
        return {
            "step": "dependent rows",
            "relations": {str(i): _written(y) for i, y in step.relations.items()},
        }
    assert isinstance(step, Face)
    bases = {str(j): [_written(vector) for vector in basis] for j, basis in step.bases.items()}
    return {"step": "face", "side": step.side, "direction": _written(step.direction), "bases": bases}


def _read_step(program: ConicProgram, document: Document) -> Step:
    m = program.m
    match document["step"], document.get("side"):
        case "free variables", None:
            return FreeVariables(program, [(int(i), int(k)) for i, k in document["pivots"]])
        case "dependent rows", None:
            return DependentRows(
                program, {_index(i, m): _sparse(y, m) for i, y in document["relations"].items()}
            )
        case "face", ("x" | "y") as side:
            factors, bases = Layout(program.cone).factors, {}
            for key, basis in document["bases"].items():
                j = _index(key, len(factors))
                bases[j] = [_sparse(vector, factors[j].nu) for vector in basis]
            direction = _sparse(document["direction"], m if side == "x" else program.cone.dim)
            return Face(program, side, direction, bases)
    raise InputError(f"unknown step {str(document['step'])[:40]!r}")


def step_documents(chain: Chain) -> list[Document]:
    return [_step_document(step) for step in chain.steps]


def chain_document(chain: Chain) -> Document:
    document: Document = {"steps": step_documents(chain)}
    for side in sides(chain.program):
        if (bound := chain.bound(side)) is not None:
            document[side] = _written(bound.point)
        if (ray := chain.ray(side)) is not None:
            document[f"{side}_ray"] = _written(ray)
    if chain.interior is not None:
        document["interior"] = {
            "point": _written(chain.interior.point),
            "margin": to_text(chain.interior.margin),
        }
    return document


def read_chain(program: ConicProgram, document: Document) -> Chain:
    """Raises Rejected unless every step and every point passes its check."""
    chain = Chain((), Evidence(program))
    for number, step in enumerate(document["steps"], 1):
        try:
            chain = chain.then(_read_step(chain.program, step))
        except Rejected as cause:
            raise Rejected(f"step {number}: {cause}") from None
    program, evidence = chain.program, chain.evidence
    if free_coordinates(program):
        raise Rejected("the steps leave free variables")
    sizes = {"x": program.cone.dim, "y": program.m}
    points = {
        name: _sparse(document[name], sizes[name[0]])
        for name in ("x", "y", "x_ray", "y_ray")
        if name in document
    }
    for name, point in points.items():
        if not any(_enter(evidence, name, point, times * bits_for(point)) for times in MORE_BITS):
            raise Rejected(f"{name} is not proved {'a ray' if 'ray' in name else 'feasible'}")
    if (interior := document.get("interior")) is not None:
        point, margin = _sparse(interior["point"], sizes[sides(program)[0]]), rational(interior["margin"])
        for times in MORE_BITS:
            chain.offer_interior(Interior(point, margin), times * bits_for(point))
        if chain.interior is None:
            raise Rejected("the interior point is not proved interior")
    return chain


def _enter(evidence: Evidence, name: str, point: Sparse, bits: int) -> bool:
    """This very point, and not a simpler one near it, as the offers would also try."""
    program = evidence.program
    if name == "x" and (value := value_at(program, "x", point, bits)) is not None:
        evidence.upper = Bound(value, point)
    elif name == "y" and (value := value_at(program, "y", point, bits)) is not None:
        evidence.lower = Bound(value, point)
    elif name == "x_ray" and certificate.proves_dual_infeasible(program, point, bits):
        evidence.x_ray = point
    elif name == "y_ray" and certificate.proves_primal_infeasible(program, evidence.listed(point), bits):
        evidence.y_ray = point
    else:
        return False
    return True
