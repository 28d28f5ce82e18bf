"""Whether a matrix term is symmetric by its form alone. Balls could never show it."""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable
from functools import cache

from verify.language import arithmetic as a
from verify.language.constraints import COMBINE, GRAM
from verify.language.elements import LEFT, QUADRATIC
from verify.language.functions import LITERAL
from verify.language.terms import OPAQUE, VARIABLE, Term
from verify.language.variables import sort_of
from verify.language.vectors import DIAG

_ALWAYS = (a.ZERO, a.IDENTITY, a.SQRT, COMBINE, GRAM, LEFT, QUADRATIC, DIAG)


@cache
def is_symmetric(term: Term) -> bool:
    """Of a core term. False means only that its form does not show it."""
    return a.is_square(term) and _form(term, False) == _form(term, True)


@cache
def _form(term: Term, transposed: bool) -> Hashable:
    """Two matrices with one form are equal. Sums have no order, and scalar factors move freely."""
    if term.op is OPAQUE:
        return _form(term.args[0], transposed)
    if term.op is a.TRANSPOSE:
        return _form(term.args[0], not transposed)
    if term.op is a.ADD:
        return frozenset(Counter(_form(part, transposed) for part in _flattened(term)).items())
    if term.op is a.MULTIPLY:
        factors = _flattened(term)
        scalars = frozenset(Counter(x for x in factors if not a.is_matrix(x)).items())
        matrices = tuple(_form(x, transposed) for x in factors if a.is_matrix(x))
        return scalars, matrices[::-1] if transposed else matrices
    if term.op in (a.NEGATE, a.DIVIDE, a.INVERSE):
        return term.op, _form(term.args[0], transposed), *term.args[1:]
    return term, transposed and not _is_symmetric_atom(term)


def _flattened(term: Term) -> list[Term]:
    return [x for arg in term.args for x in (_flattened(arg) if arg.op is term.op else [arg])]


def _is_symmetric_atom(term: Term) -> bool:
    if not a.is_square(term):
        return False
    if term.op is LITERAL:
        size = int(term.shape[0].data)
        return all(term.args[i::size] == term.args[i * size : (i + 1) * size] for i in range(size))
    return term.op in _ALWAYS or (term.op is VARIABLE and sort_of(term).parity == 1)
