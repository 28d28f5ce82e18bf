"""The JSON type `model`: named variables, and constraints written as linear formulas."""

from __future__ import annotations

import re
from fractions import Fraction
from typing import Any

from algorithms.errors import InputError
from algorithms.formats.json_fields import at, check_fields, listed, numbers, shown, word
from algorithms.formats.text import number
from algorithms.problems.model import Model, require_size, weighted_sum
from algorithms.problems.model_input import MATRIX_KINDS, constrain, constrain_matrix
from algorithms.problems.model_program import program_of
from algorithms.problems.program import Affine, ConicProgram

SENSES = {"minimise": False, "minimize": False, "maximise": True, "maximize": True}

_NAME = r"[^\W\d]\w*+(?:\[[0-9,]+\])?"
_NUMBER = r"(?:[0-9]++\.?+[0-9]*+|\.[0-9]++)(?:[eEdD][+-]?[0-9]++)?+"
_TERM = re.compile(
    rf"\s*+(?P<sign>[+-]?)\s*+(?:(?P<factor>{_NUMBER}(?:/{_NUMBER})?+)(?:(?:\s*+\*\s*+|\s++)(?={_NAME})|(?!\w)))?"
    rf"(?P<name>{_NAME})?(?:\s*+/\s*+(?P<divisor>{_NUMBER}))?\s*+"
)
_TYPED = str.maketrans("–·×", "-**")
_RELATION = re.compile("(<=|>=|==?|≤|≥)")


def read_model(document: dict[str, Any]) -> ConicProgram:
    check_fields(document, "", ("format", "type", "variables", "constraints"), tuple(SENSES))
    senses = [key for key in document if key in SENSES]
    if len(senses) != 1:
        raise InputError(
            f"{senses[1]} is a second objective" if senses else "minimise or maximise is missing"
        )
    model = Model(maximise=SENSES[senses[0]])
    for name, place in listed(document["variables"], "variables"):
        if not isinstance(name, str) or not re.fullmatch(_NAME, name):
            raise InputError(f"{place} should be a name such as x, t_1 or X[0,1], not {shown(name)}")
        if name in model.names:
            raise InputError(f"{place}: {shown(name)} is given twice")
        model.variable(name)
        with at(place):
            require_size(model.count)
    model.objective = _form(model, document[senses[0]], senses[0])
    for constraint, place in listed(document["constraints"], "constraints"):
        (_relation if isinstance(constraint, str) else _membership)(model, constraint, place)
    return program_of(model)


def _form(model: Model, text: Any, place: str) -> Affine:
    """A sum of terms such as 3*x, 1/3 y, x/2 and 0.1."""
    if type(text) not in (str, int):
        raise InputError(f"{place} should be a linear formula, not {shown(text)}")
    text, terms, start = str(text).translate(_TYPED), list[tuple[Fraction, Affine]](), 0
    with at(place):
        while start < len(text) or not terms:
            term = _TERM.match(text, start)
            if not term or not (term["factor"] or term["name"]) or (terms and not term["sign"]):
                raise InputError(
                    f"expected a linear term such as + 3*x, but found {text[start : start + 40]!r}"
                )
            if term["name"] and term["name"] not in model.names:
                raise InputError(f"{shown(term['name'])} is not among the variables")
            factor = number(term["sign"] + (term["factor"] or "1")) * number(f"1/{term['divisor'] or 1}")
            terms.append((factor, model.names.get(term["name"], Affine({}, Fraction(1)))))
            start = term.end()
    return weighted_sum(terms)


def _relation(model: Model, text: str, place: str) -> None:
    """It may be a chain, such as 0 <= x <= 1."""
    pieces = _RELATION.split(text)
    if len(pieces) == 1:
        raise InputError(f"{place} should hold <=, >= or =, but is {shown(text)}")
    sides = [_form(model, side, place) for side in pieces[::2]]
    for left, relation, right in zip(sides, pieces[1::2], sides[1:], strict=False):
        sign = -1 if relation in ("<=", "≤") else 1
        rows = model.equations if relation in ("=", "==") else model.inequalities
        rows.append(weighted_sum([(sign, left), (-sign, right)]))


def _membership(model: Model, fields: Any, place: str) -> None:
    def forms(value: Any, where: str) -> list[Affine]:
        return [_form(model, *entry) for entry in listed(value, where)]

    kind = word(fields.get("cone")) if isinstance(fields, dict) else ""
    if kind in MATRIX_KINDS:
        keys = ("of",) if kind == "psd" else ("real", "imaginary")
        check_fields(fields, f"{place}.", ("cone", *keys))
        parts = [[forms(*row) for row in listed(fields[key], f"{place}.{key}")] for key in keys]
        with at(place):
            constrain_matrix(model, *parts)
        return
    check_fields(fields, f"{place}.", ("cone", "of"), ("weights",))
    rows = forms(fields["of"], f"{place}.of")
    weights = listed(fields["weights"], f"{place}.weights") if "weights" in fields else []
    exact = [numbers(*weight) for weight in weights]
    with at(place):
        constrain(model, kind, rows, exact)
