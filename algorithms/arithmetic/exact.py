"""Balls that also keep their exact value, as long as it stays a short SymPy expression.

Balls cannot show that two numbers are equal. This back end can, so it settles the ties: a strict
inequality at its point of equality, a divisor that is 0, a hypothesis such as XS = μI.
It is slow and imports SymPy, so it is imported only where it is needed.
"""

from __future__ import annotations

import operator
from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import reduce
from typing import Any, Self

import sympy
from flint import arb, arb_mat
from sympy.polys.polyerrors import NotAlgebraic

from algorithms.arithmetic.flint import Ball, BallMatrix, Balls
from algorithms.arithmetic.interface import Arithmetic, Matrix, Scalar
from algorithms.arithmetic.rationals import rational
from algorithms.errors import Imprecise, Undefined

MAX_OPERATIONS, MAX_BITS, MAX_RADICALS = 60, 4000, 4


def _tidied(value: Any) -> Any:
    """The expanded value, or None if it is not worth keeping."""
    if value is None:
        return None
    if not value.is_Rational:
        value = sympy.expand(value) if sympy.count_ops(value) <= 4 * MAX_OPERATIONS else None
        if value is None or sympy.count_ops(value) > MAX_OPERATIONS:
            return None
    return (
        value
        if all(max(abs(x.p), x.q).bit_length() <= MAX_BITS for x in value.atoms(sympy.Rational))
        else None
    )


def _is_zero(value: Any) -> bool:
    """True only if it is proved."""
    value = sympy.expand(value)
    if value.is_Rational:
        return value == 0
    if sum(not power.exp.is_Integer for power in value.atoms(sympy.Pow)) > MAX_RADICALS:
        return False
    try:
        return sympy.minimal_polynomial(value).is_Symbol
    except (NotAlgebraic, NotImplementedError):
        return sympy.expand(sympy.expand_log(value, factor=True)) == 0


def enclosed(value: Any, ar: Balls) -> Scalar:
    """Of a real SymPy expression in numbers."""
    if value.is_Rational:
        return ar.number(value)
    if value is sympy.pi or value is sympy.E:
        return ar.pi() if value is sympy.pi else ar.exp(1)
    parts = [enclosed(arg, ar) for arg in value.args]
    if value.is_Add or value.is_Mul:
        return sum(parts) if value.is_Add else sympy.prod(parts, ar.number(1))
    if value.is_Pow:
        return parts[0] ** int(value.exp) if value.exp.is_Integer else ar.exp(parts[1] * ar.log(parts[0]))
    if value.func in (sympy.log, sympy.exp):
        return getattr(ar, value.func.__name__)(parts[0])
    raise Imprecise(f"cannot enclose {value}")


def _reciprocal(x: Any) -> Any:
    return 1 / x if x.is_Rational else sympy.radsimp(1 / x, symbolic=False)


class Exact(Balls):
    name = "exact"

    def wrap(self, x: arb) -> ExactBall:
        return ExactBall(self, x, None)

    def wrap_matrix(self, A: arb_mat) -> ExactMatrix:
        return ExactMatrix(self, A, A.nrows(), A.ncols())

    def known(self, ball: Ball, formula: Callable[..., Any], *args: Any) -> ExactBall:
        """`ball`, which is `formula` of the exact values `args` unless one of them is lost."""
        exact = None if any(arg is None for arg in args) else _tidied(formula(*args))
        if exact is not None and exact.is_Rational:
            return self.number(rational(exact))
        return ExactBall(self, ball.arb, exact)

    def number(self, value: Any) -> ExactBall:
        if isinstance(value, Ball):
            return ExactBall(self, value.arb, getattr(value, "exact", None))
        x = rational(value)
        return ExactBall(self, self.unwrap(x), sympy.Rational(x.numerator, x.denominator))

    def rational(self, x: Scalar) -> Fraction:
        exact = getattr(x, "exact", None)
        return rational(exact) if exact is not None and exact.is_Rational else super().rational(x)

    def from_entries(self, rows: int, cols: int, entries: Sequence[Any]) -> ExactMatrix:
        values = [self.number(x) for x in entries]
        matrix = self.wrap_matrix(arb_mat(rows, cols, [x.arb for x in values]))
        matrix.values = values
        return matrix

    diagonal, zeros = Arithmetic.diagonal, Arithmetic.zeros  # entry by entry, to keep the exact values

    def identity(self, n: int) -> Any:
        return self.diagonal([1] * n)

    def midpoint(self, x: Scalar) -> Ball:
        return self.number(Balls.rational(self, x))

    def within(self, x: Scalar, radius: Scalar) -> Ball:
        return self.number(x) if self.unwrap(radius).is_zero() else super().within(x, radius)

    def pi(self) -> Ball:
        return self.known(super().pi(), lambda: sympy.pi)

    def sqrt(self, x: Scalar) -> Ball:
        if self.number(x) < 0:
            raise Undefined("a root of a negative number")
        return self.sqrt_of_nonnegative(x)

    def sqrt_of_nonnegative(self, x: Scalar) -> Ball:
        return self.known(super().sqrt_of_nonnegative(x), sympy.sqrt, self.number(x).exact)

    def log(self, x: Scalar) -> Ball:
        return self.known(super().log(x), sympy.log, self.number(x).exact)

    def exp(self, x: Scalar) -> Ball:
        return self.known(super().exp(x), sympy.exp, self.number(x).exact)


def _operation(name: str, formula: Callable[[Any, Any], Any]) -> Callable[[Ball, Any], Any]:
    def method(self: Any, other: Any) -> Any:
        ball = getattr(Ball, name)(self, other)
        if ball is NotImplemented:
            return ball
        other = self.ar.number(other)
        if ball.arb.is_zero():
            return self.ar.number(0)
        return self.ar.known(ball, formula, self.exact, other.exact)

    return method


def _comparison(name: str) -> Callable[..., bool]:
    def method(self: Any, other: Any) -> bool:
        try:
            return getattr(Ball, name)(self, other)
        except Imprecise:
            a, b = self.exact, self.ar.number(other).exact
            if a is None or b is None:
                raise
            try:  # what cancels exactly no longer hides the rest, as in (1 + exp(−10¹²)) − 1
                return getattr(Ball, name)(enclosed(a - b, Balls(self.ar.bits)), 0)
            except (Imprecise, Undefined):
                if not _is_zero(a - b):
                    raise Imprecise("two balls overlap") from None
            return getattr(operator, name)(0, 0)

    return method


class ExactBall(Ball):
    __slots__ = ("exact",)
    ar: Exact

    def __init__(self, ar: Exact, value: arb, exact: Any) -> None:
        super().__init__(ar, value)
        self.exact = exact

    __add__ = __radd__ = _operation("__add__", operator.add)
    __mul__ = __rmul__ = _operation("__mul__", operator.mul)
    __sub__ = _operation("__sub__", operator.sub)
    __rsub__ = _operation("__rsub__", lambda a, b: b - a)
    __truediv__ = _operation("__truediv__", lambda a, b: a * _reciprocal(b))
    __rtruediv__ = _operation("__rtruediv__", lambda a, b: b * _reciprocal(a))
    __lt__, __le__ = _comparison("__lt__"), _comparison("__le__")
    __gt__, __ge__ = _comparison("__gt__"), _comparison("__ge__")
    __eq__ = _comparison("__eq__")

    def __abs__(self) -> Ball:
        try:
            return -self if self < 0 else self
        except Imprecise:
            return super().__abs__()


class ExactMatrix(BallMatrix):
    """Works entry by entry while some entry is exact, and as a matrix of balls after that."""

    __slots__ = ("values",)
    values: list[ExactBall]

    def entries(self) -> list[Scalar]:
        return self.values if hasattr(self, "values") else [self.ar.wrap(x) for x in self.data.entries()]

    def _is_exact(self) -> bool:
        return hasattr(self, "values") and all(x.exact is not None for x in self.values)

    def _like(self, entries: Any) -> Self:
        return self.ar.from_entries(self.rows, self.cols, list(entries))

    def __add__(self, other: Self) -> Self:
        return self._like(map(operator.add, self.entries(), other.entries()))

    def __sub__(self, other: Self) -> Self:
        return self._like(map(operator.sub, self.entries(), other.entries()))

    def __mul__(self, factor: Scalar) -> Self:
        return self._like(x * factor for x in self.entries())

    def __matmul__(self, other: Self) -> Self:
        if not (self._is_exact() or other._is_exact()):
            return super().__matmul__(other)
        columns = other.T.tolist()
        return self.ar.matrix(
            [[sum(map(operator.mul, row, column)) for column in columns] for row in self.tolist()]
        )

    @property
    def T(self) -> Self:
        return self.ar.matrix(list(zip(*self.tolist(), strict=True)))

    symmetrised = Matrix.symmetrised

    def trace(self) -> Scalar:
        return sum(self.entries()[:: self.cols + 1])

    def inner(self, other: Self) -> Scalar:
        return sum(map(operator.mul, self.entries(), other.entries()))

    def solve(self, rhs: Self) -> Self:
        if not self._is_exact():
            return super().solve(rhs)
        rows = [left + right for left, right in zip(self.tolist(), rhs.tolist(), strict=True)]
        if _eliminate(rows) == 0:
            raise Undefined("the inverse of a singular matrix")
        return self.ar.matrix([row[self.cols :] for row in rows])

    def det(self) -> Ball:
        return self.ar.number(_eliminate(self.tolist())) if self._is_exact() else super().det()

    def eigenvalues(self) -> list[Scalar]:
        """A ball that meets just one of the distinct eigenvalues is that one."""
        balls, (roots, others) = super().eigenvalues(), self._spectrum()
        found = []
        for ball in balls:
            near = [root for root in roots if root.arb.overlaps(ball.arb)]
            alone = near and not any(_value(factor, ball).arb.contains(0) for factor in others)
            same = alone and all(x.exact is not None and x.exact == near[0].exact for x in near)
            found.append(near[0] if same else ball)
        return found

    def _spectrum(self) -> tuple[list[ExactBall], list[list[Fraction]]]:
        """Every eigenvalue is in the first list, or is a root of a polynomial in the second."""
        n, entries = self.rows, self.entries()
        if all(x.arb.is_zero() for k, x in enumerate(entries) if k % (n + 1)):
            return entries[:: n + 1], []
        if n == 2:
            return self._roots([1, -self.trace(), entries[0] * entries[3] - entries[1] * entries[2]]), []
        if not (self._is_exact() and all(x.exact.is_Rational for x in entries)):
            return [], []
        _, factors = sympy.Matrix(n, n, [x.exact for x in entries]).charpoly().factor_list()
        polynomials = [[rational(c) for c in factor.monic().all_coeffs()] for factor, _ in factors]
        roots = [root for p in polynomials if len(p) <= 3 for root in self._roots(p)]
        return roots, [p for p in polynomials if len(p) > 3]

    def _roots(self, monic: list[Any]) -> list[ExactBall]:
        p = self.ar.number(monic[1])
        if len(monic) == 2:
            return [-p]
        root = self.ar.sqrt_of_nonnegative(p * p - 4 * monic[2])  # a symmetric matrix has real eigenvalues
        return [(-p - root) / 2, (-p + root) / 2]

    def sqrt(self) -> Self:
        if self.eigenvalues()[0] < 0:
            raise Undefined("a root of a matrix that is not positive semidefinite")
        return self.sqrt_of_nonnegative()

    def sqrt_of_nonnegative(self) -> Self:
        """√A = Σ √λ Π (A − κI)/(λ − κ), over the distinct eigenvalues λ and the others κ."""
        distinct = {x.exact: x for x in self.eigenvalues()}
        if None in distinct or not self._is_exact():
            return super().sqrt_of_nonnegative()
        I, total = self.ar.identity(self.rows), self * 0
        for value in distinct.values():
            factors = [
                (self - I * other) / (value - other) for other in distinct.values() if other is not value
            ]
            total = total + reduce(operator.matmul, factors, I) * self.ar.sqrt_of_nonnegative(value)
        return total


def _value(polynomial: list[Fraction], x: Ball) -> Ball:
    return reduce(lambda total, coefficient: total * x + coefficient, polynomial, x.ar.number(0))


def _eliminate(rows: list[list[Any]]) -> Any:
    """Gauss-Jordan in place, on the leading square. Returns its determinant."""
    determinant: Any = 1
    for k in range(len(rows)):
        pivot = next((i for i in range(k, len(rows)) if rows[i][k] != 0), None)
        if pivot is None:
            return 0
        rows[k], rows[pivot] = rows[pivot], rows[k]
        determinant = determinant * rows[k][k] * (1 if pivot == k else -1)
        rows[k] = [x / rows[k][k] for x in rows[k]]
        for i, row in enumerate(rows):
            if i != k:
                rows[i] = [x - row[k] * y for x, y in zip(row, rows[k], strict=True)]
    return determinant
