"""The operators on elements of a Euclidean Jordan algebra, on which `sqrt`, `tr` and the rest dispatch.

An element is a column of length dim(K), in a basis that is orthonormal for tr(x∘s), and a linear map is a
square matrix of that size. So sums, transposes, `dot`, `norm` and every fact about matrices apply unchanged.
"""

from __future__ import annotations

from verify.language.terms import Operator, Term, make, notation

DIM = Operator("dim", lambda ar, cone: ar.number(cone.dim))
RANK = Operator("rank", lambda ar, cone: ar.number(cone.rank))
UNIT = Operator("unit")
CIRC = Operator("circ")
LEFT, QUADRATIC = Operator("L"), Operator("P")
SQRT = Operator("sqrt", needs=lambda x: [x >= 0])
INVERSE = Operator("inv", needs=lambda x: [_invertible(x)])
EIGENVALUES, LAMBDA_MIN, DET = Operator("eigenvalues"), Operator("lambda_min"), Operator("det")
POSITIVE_DOT = Operator("positive_dot")


def _invertible(x: Term) -> Term:
    from verify.language.arithmetic import invertible  # it dispatches on elements, so it imports this module

    return invertible(x)


def is_element(term: Term) -> bool:
    match term.shape:
        case (rows, cols):
            return rows.op is DIM and cols.data == 1
    return False


def cone_of(x: Term) -> Term:
    """Of an element or a linear map."""
    return x.shape[0].args[0]


def unit_like(x: Term) -> Term:
    """The e of x's algebra."""
    return notation("e", make(UNIT, shape=x.shape), cone_of(x))


def product(x: Term, s: Term) -> Term:
    return make(CIRC, x, s, shape=x.shape)
