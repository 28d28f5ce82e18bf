"""The named functions and connectives of the claim language."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

from algorithms.arithmetic import Arithmetic, Matrix, Scalar
from algorithms.errors import InputError
from verify.language import elements
from verify.language.arithmetic import (
    ONE,
    TRACE,
    And,
    Eq,
    Not,
    alike,
    formula,
    is_matrix,
    lambda_min,
    least,
    number,
    operand,
    scalar,
    square,
    symmetric,
)
from verify.language.elements import is_element
from verify.language.terms import (
    FORMULA,
    OPAQUE,
    SCALAR,
    VARIABLE,
    Operator,
    Shape,
    Term,
    make,
    notation,
    substitute,
)

IMPLICATION, DISJUNCTION = 0, 1  # precedences; see printing.py

PI = Operator("pi", lambda ar: ar.pi())
LOG = Operator("log", lambda ar, x: ar.log(x), lambda x: [x > 0])
EXP = Operator("exp", lambda ar, x: ar.exp(x))
MIN = Operator("min", lambda ar, *values: least(*values))
FLOOR = Operator("floor")
WHOLE_POWER = Operator(
    "whole_power", lambda ar, x, k: x ** round(ar.rational(k)), lambda x, k: [k >= 0, Eq(k, floor(k))]
)
NORM = Operator("norm")
DET = Operator("det", lambda ar, A: A.det())
EIGENVALUES = Operator("eigenvalues", lambda ar, A: ar.column(A.eigenvalues()), lambda A: [symmetric(A)])
LITERAL = Operator("matrix")
IFF = Operator("iff")
THROUGHOUT = Operator("throughout", needs=None, binds=True)
LIMIT = Operator("limit", needs=None, binds=True)
BOUNDED = Operator("bounded", needs=None, binds=True)

pi = make(PI)


def let(name: str, value: Any) -> Term:
    """A name for a term. Provers see through it."""
    return notation(name, number(value))


def opaque(value: Term) -> Term:
    """A matrix that provers treat as one letter, until a proof says `unfold=[...]`."""
    return make(OPAQUE, value, shape=value.shape)


def function(
    name: str,
    compute: Callable[..., Any],
    *,
    shape: Shape | Callable[..., Shape] = SCALAR,
    needs: Callable[..., Sequence[Term]] | None = None,
) -> Callable[..., Term]:
    """A new function for claims. Provers know only that equal arguments give equal values.

    `compute(ar, *values)` must enclose the true value in balls, or raise Undefined or Imprecise.
    `shape` is () or (rows, columns), or a function of the arguments that gives it.
    `needs(*arguments)` lists conditions under which it is defined; without them no proof can use it.
    """
    op = Operator(name, compute, needs)

    def call(*arguments: Any) -> Term:
        args = [number(x) for x in arguments]
        return make(op, *args, shape=tuple(map(number, shape(*args) if callable(shape) else shape)))

    return call


def log(x: Any) -> Term:
    return make(LOG, scalar(x, "log"))


def exp(x: Any) -> Term:
    return make(EXP, scalar(x, "exp"))


def whole_power(x: Any, k: Any) -> Term:
    """x^k for a whole k ≥ 0 that is not a constant. Unlike `**` it is defined for x ≤ 0."""
    return make(WHOLE_POWER, scalar(x, "whole_power"), scalar(k, "whole_power"))


def Min(*values: Any) -> Term:
    return make(MIN, *(scalar(x, "min") for x in values))


def Max(*values: Any) -> Term:
    terms = [scalar(x, "max") for x in values]
    return notation(f"max({', '.join('{}' for _ in terms)})", -Min(*(-x for x in terms)), *terms)


def floor(x: Any) -> Term:
    return make(FLOOR, scalar(x, "floor"))


def ceil(x: Any) -> Term:
    return notation("ceil({})", -floor(-scalar(x, "ceil")), number(x))


def tr(A: Term) -> Term:
    if is_element(number(A)):
        return notation("tr({})", dot(elements.unit_like(A), A), A)
    return make(TRACE, square(A, "tr"))


def det(A: Term) -> Term:
    return make(elements.DET, A) if is_element(number(A)) else make(DET, square(A, "det"))


def dot(u: Term, v: Term) -> Term:
    """uᵀv for vectors, tr(UᵀV) for matrices, and tr(u∘v) for elements."""
    u, v = alike(u, v, "take the inner product of")
    product = u.T * v
    return notation("dot({}, {})", tr(product) if is_matrix(product) else product, u, v)


def norm(value: Any) -> Term:
    """Frobenius or Euclidean."""
    A = operand(value)
    return make(NORM, A) if is_matrix(A) else abs(A)


def lambda_max(A: Term) -> Term:
    return notation("lambda_max({})", -lambda_min(-A), A)


def eigenvalues(A: Term) -> Term:
    """The rising eigenvalues of a symmetric matrix or of an element, as a vector."""
    if is_element(number(A)):
        return make(elements.EIGENVALUES, A, shape=(make(elements.RANK, elements.cone_of(A)), ONE))
    return make(EIGENVALUES, square(A, "eigenvalues"), shape=(A.shape[0], ONE))


def spectral_norm(A: Term) -> Term:
    """‖A‖₂, the largest singular value."""
    return make(SPECTRAL_NORM, square(A, "spectral_norm"))


def _spectral_norm(ar: Arithmetic, A: Matrix) -> Scalar:
    return ar.sqrt_of_nonnegative((A.T @ A).eigenvalues()[-1])


SPECTRAL_NORM = Operator("spectral_norm", _spectral_norm)


def matrix(rows: Sequence[Sequence[Any]]) -> Term:
    """A matrix of a fixed size, from its entries."""
    if not rows or len({len(row) for row in rows}) != 1 or len(rows) * len(rows[0]) < 2:
        raise InputError("a matrix needs rows of one length, and at least two entries")
    entries = (scalar(x, "a matrix entry") for row in rows for x in row)
    return make(LITERAL, *entries, shape=(number(len(rows)), number(len(rows[0]))))


def Or(*parts: Any) -> Term:
    terms = [formula(part) for part in parts]
    return notation(
        " or ".join("{}" for _ in terms), Not(And(*map(Not, terms))), *terms, precedence=DISJUNCTION
    )


def Implies(condition: Any, consequence: Any) -> Term:
    """Both sides must be defined, even where the condition fails."""
    a, b = formula(condition), formula(consequence)
    return notation("{} implies {}", Or(Not(a), b), a, b, precedence=IMPLICATION)


def Iff(left: Any, right: Any) -> Term:
    return make(IFF, formula(left), formula(right), shape=FORMULA)


def _binder(op: Operator, x: Term, body: Term, *rest: Term) -> Term:
    """The bound variable is a copy that only prints like x, so that x may also occur freely."""
    if x.op is not VARIABLE:
        raise InputError(f"{op.name} binds a variable, not {x}")
    bound = make(VARIABLE, data=(*scalar(x, op.name).data, "bound"))
    shape = FORMULA if op is BOUNDED else body.shape
    return make(op, bound, substitute(body, {x: bound}), *rest, shape=shape)


def throughout(x: Term, low: Any, high: Any, relation: Any) -> Term:
    """The relation holds for every x from low to high."""
    return _binder(THROUGHOUT, x, formula(relation), scalar(low, "throughout"), scalar(high, "throughout"))


def limit(k: Term, value: Any) -> Term:
    """The finite limit as k → ∞. It is undefined if the value diverges to ±∞."""
    return _binder(LIMIT, k, scalar(value, "limit"))


def bounded(k: Term, value: Any) -> Term:
    """value = O(1) as k → ∞."""
    return _binder(BOUNDED, k, scalar(value, "bounded"))
