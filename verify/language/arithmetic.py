"""What Python's operators build: sums, products, powers and relations, with their shapes checked."""

from __future__ import annotations

from fractions import Fraction
from functools import reduce
from typing import Any

from algorithms.arithmetic import Arithmetic, Matrix, Scalar, rational
from algorithms.errors import InputError
from verify.language import elements
from verify.language.elements import is_element
from verify.language.terms import FORMULA, SCALAR, Operator, Shape, Term, core, make, notation

SUM, PRODUCT, POWER = 5, 6, 8  # precedences; see printing.py
RELATION = 4


def _times(ar: Arithmetic, a: Any, b: Any) -> Any:
    return a @ b if isinstance(a, Matrix) and isinstance(b, Matrix) else a * b


def _root(ar: Arithmetic, x: Any) -> Any:
    return x.sqrt_of_nonnegative() if hasattr(x, "sqrt_of_nonnegative") else ar.sqrt_of_nonnegative(x)


def least(*values: Scalar) -> Scalar:
    """min, without a comparison that overlapping balls could not decide."""
    result = values[0]
    for value in values[1:]:
        if value.arb < result.arb:
            result = value
        elif not value.arb >= result.arb:
            result = (result + value - abs(result - value)) / 2
    return result


NUMBER = Operator("number")  # data: the Fraction
ZERO = Operator("zero")
IDENTITY = Operator("identity")
ADD = Operator("add", lambda ar, a, b: a + b)
NEGATE = Operator("negate", lambda ar, a: -a)
MULTIPLY = Operator("multiply", _times)
DIVIDE = Operator("divide", lambda ar, a, b: a / b, lambda a, b: [Ne(b, 0)])
ABS = Operator("abs", lambda ar, x: abs(x))
SQRT = Operator("sqrt", _root, lambda x: [x >= 0])
REAL_POWER = Operator("power", lambda ar, x, p: ar.exp(p * ar.log(x)), lambda x, p: [x > 0])
TRANSPOSE = Operator("transpose")
INVERSE = Operator("inv", lambda ar, A: A.inv(), lambda A: [invertible(A)])
TRACE = Operator("tr", lambda ar, A: A.trace())
LAMBDA_MIN = Operator("lambda_min")
MIN_ENTRY = Operator("min", lambda ar, x: least(*x.entries()))
LESS, AT_MOST, EQUAL = Operator("<"), Operator("<="), Operator("==")
SYMMETRIC, INVERTIBLE = Operator("symmetric"), Operator("invertible")
AND, NOT = Operator("and"), Operator("not")


def number(value: Any) -> Term:
    """An exact constant, such as number("2/3"). The literal 0.13 means 13/100."""
    if isinstance(value, Term):
        return value
    if isinstance(value, bool):
        raise InputError("a claim holds a Python True or False: write Eq(a, b) for a == b, and Ne for !=")
    if isinstance(value, float):
        if float(f"{value:.12g}") != value:
            raise InputError(f'{value} looks like a rounded fraction: write number("p/q")')
        value = repr(value)
    return make(NUMBER, data=rational(value))


ONE = number(1)


def constant(term: Term) -> Fraction | None:
    """The value of a term that is made of numbers by sign and division alone."""
    term = core(term)
    values = [constant(arg) for arg in term.args] if term.op in (NEGATE, DIVIDE) else []
    match values:
        case [Fraction() as a]:
            return -a
        case [Fraction() as a, Fraction() as b] if b:
            return a / b
    return term.data if term.op is NUMBER else None


def is_matrix(term: Term) -> bool:
    return isinstance(term.shape, tuple) and len(term.shape) == 2


def is_square(term: Term) -> bool:
    return is_matrix(term) and term.shape[0] is term.shape[1]


def describe(shape: Shape) -> str:
    if isinstance(shape, str):
        return f"a {shape}"
    return "×".join(map(str, shape)) or "a scalar"


def scalar(value: Any, where: str) -> Term:
    term = number(value)
    if term.shape != SCALAR:
        raise InputError(f"{where} takes a scalar, but {term} is {describe(term.shape)}")
    return term


def square(value: Any, where: str) -> Term:
    term = number(value)
    if not is_square(term):
        raise InputError(f"{where} takes a square matrix, but {term} is {describe(term.shape)}")
    return term


def formula(value: Any) -> Term:
    term = number(value)
    if term.shape != FORMULA:
        raise InputError(f"{term} is not a relation")
    return term


def operand(value: Any) -> Term:
    term = number(value)
    if term.shape != SCALAR and not is_matrix(term):
        raise InputError(f"{term} is {describe(term.shape)}, not a scalar, vector or matrix")
    return term


def alike(left: Any, right: Any, verb: str) -> tuple[Term, Term]:
    """Both with one shape. A plain 0 takes the shape of the other side."""
    a, b = operand(left), operand(right)
    if a.shape != b.shape and constant(b) == 0:
        b = make(ZERO, shape=a.shape)
    if a.shape != b.shape and constant(a) == 0:
        a = make(ZERO, shape=b.shape)
    if a.shape != b.shape:
        raise InputError(
            f"cannot {verb} {a}, which is {describe(a.shape)}, and {b}, which is {describe(b.shape)}"
        )
    return a, b


def add(left: Any, right: Any) -> Term:
    a, b = alike(left, right, "add")
    return make(ADD, a, b, shape=a.shape)


def negate(a: Term) -> Term:
    return make(NEGATE, operand(a), shape=a.shape)


def subtract(left: Any, right: Any) -> Term:
    a, b = alike(left, right, "subtract")
    return notation("{} - {}", a + -b, a, b, precedence=SUM)


def multiply(left: Any, right: Any) -> Term:
    a, b = operand(left), operand(right)
    if not (is_matrix(a) and is_matrix(b)):
        return make(MULTIPLY, a, b, shape=a.shape or b.shape)
    if a.shape[1] is not b.shape[0]:
        raise InputError(
            f"cannot multiply {a}, which is {describe(a.shape)}, by {b}, which is {describe(b.shape)}"
        )
    product = make(MULTIPLY, a, b, shape=(a.shape[0], b.shape[1]))
    if product.shape == (ONE, ONE):
        return notation("{}*{}", make(TRACE, product), a, b, precedence=PRODUCT)
    return product


def divide(left: Any, right: Any) -> Term:
    a = operand(left)
    return make(DIVIDE, a, scalar(right, "division"), shape=a.shape)


def power(left: Any, right: Any) -> Term:
    """Whole and half powers of scalars, square matrices and elements; any power of a positive scalar."""
    x, p = operand(left), scalar(right, "an exponent")
    value = constant(p)
    if value is None or value.denominator > 2:
        meaning = make(REAL_POWER, scalar(x, f"the power {p}"), p)
    else:
        meaning = _whole_power(sqrt(x) if value.denominator == 2 else x, value.numerator)
    return notation("{}^{}", meaning, x, p, precedence=POWER)


def _whole_power(x: Term, k: int) -> Term:
    if k < 0:
        return _whole_power(inv(x), -k)
    if is_element(x):
        return reduce(elements.product, [x] * k) if k else 0 * x + elements.unit_like(x)
    if k == 0:  # 0·x keeps what x needs in order to be defined
        return 0 * x + (identity(square(x, "a power").shape[0]) if is_matrix(x) else 1)
    if k == 1:
        return x
    half = _whole_power(square(x, "a power") if is_matrix(x) else x, k // 2)
    return half * half * x if k % 2 else half * half


def identity(dimension: Any) -> Term:
    return make(IDENTITY, shape=(number(dimension),) * 2)


def absolute(x: Term) -> Term:
    return make(ABS, scalar(x, "abs"))


def sqrt(value: Any) -> Term:
    """Of a non-negative scalar, a positive semidefinite matrix, or an element of the cone."""
    x = operand(value)
    if is_element(x):
        return make(elements.SQRT, x, shape=x.shape)
    return make(SQRT, square(x, "sqrt") if is_matrix(x) else x, shape=x.shape)


def inv(value: Any) -> Term:
    x = operand(value)
    if is_element(x):
        return make(elements.INVERSE, x, shape=x.shape)
    return make(INVERSE, square(x, "inv"), shape=x.shape) if is_matrix(x) else 1 / x


def transpose(value: Any) -> Term:
    A = operand(value)
    return make(TRANSPOSE, A, shape=A.shape[::-1]) if is_matrix(A) else A


def lambda_min(A: Term) -> Term:
    """The least eigenvalue. For a matrix that is not symmetric, the least real part of one."""
    if is_element(number(A)):
        return make(elements.LAMBDA_MIN, A)
    return make(LAMBDA_MIN, square(A, "lambda_min"))


def symmetric(A: Term) -> Term:
    return make(SYMMETRIC, square(A, "symmetric"), shape=FORMULA)


def invertible(A: Term) -> Term:
    return make(INVERTIBLE, A if is_element(number(A)) else square(A, "invertible"), shape=FORMULA)


def And(*parts: Any) -> Term:
    return make(AND, *map(formula, parts), shape=FORMULA)


def Not(part: Any) -> Term:
    return make(NOT, formula(part), shape=FORMULA)


def Eq(left: Any, right: Any) -> Term:
    """left == right. Python's own == asks whether two terms are written alike."""
    return make(EQUAL, *alike(left, right, "compare"), shape=FORMULA)


def Ne(left: Any, right: Any) -> Term:
    equal = Eq(left, right)
    return notation("{} != {}", Not(equal), *equal.args, precedence=RELATION)


def _order(op: Operator, symbol: str, left: Any, right: Any) -> Term:
    """Between matrices the Loewner order, which holds only if their difference is symmetric.

    Between elements, the order of their cone. Between vectors, entry by entry.
    """
    a, b = alike(left, right, "compare")
    low, high = (b, a) if symbol.startswith(">") else (a, b)
    if is_matrix(a):
        room = high if low.op is ZERO else high - low
        lowest = lambda_min(room) if is_square(room) or is_element(room) else make(MIN_ENTRY, room)
        meaning = make(op, number(0), lowest, shape=FORMULA)
        meaning = And(symmetric(room), meaning) if is_square(room) else meaning
    else:
        meaning = make(op, low, high, shape=FORMULA)
    return notation(f"{{}} {symbol} {{}}", meaning, a, b, precedence=RELATION)


def less(a: Any, b: Any) -> Term:
    return _order(LESS, "<", a, b)


def at_most(a: Any, b: Any) -> Term:
    return _order(AT_MOST, "<=", a, b)


def greater(a: Any, b: Any) -> Term:
    return _order(LESS, ">", a, b)


def at_least(a: Any, b: Any) -> Term:
    return _order(AT_MOST, ">=", a, b)
