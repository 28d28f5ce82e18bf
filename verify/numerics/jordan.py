"""Values of the operators on Jordan elements.

Cases and subjects give the cone's own coordinates, which keep exact data rational. The evaluator works in
orthonormal ones, which are those times the roots of the cone's weights.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import lru_cache
from typing import TYPE_CHECKING, Any

from algorithms.arithmetic import Balls, Matrix, Scalar
from algorithms.cones import Element, SymmetricCone
from algorithms.errors import Imprecise, Undefined
from algorithms.problems.complementarity import block_products
from verify.language import elements
from verify.language.arithmetic import least
from verify.language.terms import Operator, Term, make

if TYPE_CHECKING:
    from verify.numerics.evaluator import Evaluator

# Not in the language: as terms, their values are computed once for each element.
_NATIVE, _SPECTRUM = Operator("native"), Operator("spectrum")


@lru_cache(maxsize=256)
def _roots(cone: SymmetricCone, kind: type[Balls], bits: int) -> tuple[Matrix, Matrix] | None:
    """W^½ and W^−½, or None if W = I."""
    ar = kind(bits)
    roots = [ar.sqrt(ar.number(weight)) for weight in cone.weights]
    return (ar.diagonal(roots), ar.diagonal([1 / x for x in roots])) if max(cone.weights) > 1 else None


def rescaled(ev: Evaluator, term: Term, A: Matrix, *, back: bool = False) -> Matrix:
    """A value of the term's shape, from the cone's coordinates to orthonormal ones, or back."""
    for side, size in enumerate(term.shape):
        if size.op is elements.DIM and (roots := _roots(ev.values[size.args[0]], type(ev.ar), ev.ar.bits)):
            A = A @ roots[not back] if side else roots[back] @ A
    return A


def _cone(ev: Evaluator, x: Term) -> SymmetricCone:
    return ev.values[elements.cone_of(x)]


def _native(ev: Evaluator, term: Term, column: Matrix) -> Element:
    x = term.args[0]
    return _cone(ev, x).element(ev.ar, rescaled(ev, x, column, back=True).entries())


def _operands(ev: Evaluator, term: Term) -> list[Element]:
    return [ev(make(_NATIVE, x))[0] for x in term.args]


def _element(compute: Callable[..., Element]) -> Callable[..., Matrix]:
    def rule(ev: Evaluator, term: Term, *columns: Matrix) -> Matrix:
        cone = _cone(ev, term)
        return rescaled(ev, term, ev.ar.column(cone.coordinates(compute(cone, *_operands(ev, term)))))

    return rule


def _root(cone: SymmetricCone, x: Element) -> Element:
    try:
        return cone.sqrt(x)
    except (Imprecise, Undefined):  # on the boundary, where the evaluator has taken x to be in the cone
        return cone.sqrt_of_nonnegative(x)


def spectrum(ev: Evaluator, x: Term) -> list[Scalar]:
    """The eigenvalues of an element that has a value, in no promised order."""
    values = ev(make(_SPECTRUM, x))[0]
    if not isinstance(values, list):
        raise Imprecise("the eigenvalues could not be enclosed")
    return values


def _rising(ev: Evaluator, term: Term, x: Matrix) -> Matrix:
    """Sorting moves no value further than the largest error in any of them."""
    ar, values = ev.ar, spectrum(ev, term.args[0])
    radius = max(high - low for low, high in map(ar.bounds, values))
    return ar.column(ar.within(value, radius) for value in sorted(values, key=ar.rational))


def _positive_dot(ev: Evaluator, term: Term, *columns: Matrix) -> Scalar:
    cone = _cone(ev, term.args[0])
    return sum(t + abs(t) for t in block_products(cone, *map(cone.coordinates, _operands(ev, term)))) / 2


RULES: dict[Operator, Callable[..., Any]] = {
    _NATIVE: _native,
    _SPECTRUM: lambda ev, term, x: _cone(ev, term.args[0]).eigenvalues(*_operands(ev, term)),
    elements.UNIT: lambda ev, term: rescaled(ev, term, _cone(ev, term).column(_cone(ev, term).unit(ev.ar))),
    elements.CIRC: _element(lambda cone, x, s: cone.product(x, s)),
    elements.SQRT: _element(_root),
    elements.INVERSE: _element(lambda cone, x: cone.inverse(x)),
    elements.LEFT: lambda ev, term, x: rescaled(ev, term, _cone(ev, term).L(*_operands(ev, term))),
    elements.QUADRATIC: lambda ev, term, x: rescaled(ev, term, _cone(ev, term).P(*_operands(ev, term))),
    elements.EIGENVALUES: _rising,
    elements.LAMBDA_MIN: lambda ev, term, x: least(*spectrum(ev, term.args[0])),
    elements.DET: lambda ev, term, x: math.prod(spectrum(ev, term.args[0])),
    elements.POSITIVE_DOT: _positive_dot,
}
