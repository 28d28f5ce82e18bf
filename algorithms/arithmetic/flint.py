"""The FLINT back ends. `Flint` keeps midpoints and is fast; `Balls` keeps radii and is rigorous."""

from __future__ import annotations

import operator
from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import lru_cache
from typing import Any, Self

from flint import arb, arb_mat, ctx, fmpq

from algorithms.arithmetic import arb_definite, arb_eigen
from algorithms.arithmetic.interface import Arithmetic, Matrix, Scalar
from algorithms.arithmetic.rationals import rational, to_decimal
from algorithms.errors import Imprecise, Undefined

MAX_EXPONENT = 2**22  # binary, of a number that is to become a fraction


class Flint(Arithmetic):
    name = "flint"
    rigorous = False

    def __init__(self, bits: int) -> None:
        self.bits = bits

    def call(self, function: Callable[..., Any], *args: Any, **options: Any) -> Any:
        """Run a function of FLINT's own types at our precision, which FLINT keeps in a global."""
        saved, ctx.prec = ctx.prec, self.bits
        try:
            return function(*args, **options)
        finally:
            ctx.prec = saved

    def wrap(self, x: arb) -> Ball:
        return Ball(self, x if self.rigorous else x.mid())

    def wrap_matrix(self, A: arb_mat) -> FlintMatrix:
        if self.rigorous:
            return BallMatrix(self, A, A.nrows(), A.ncols())
        return FlintMatrix(self, A.mid(), A.nrows(), A.ncols())

    def unwrap(self, value: Any) -> arb:
        if isinstance(value, Ball):
            return value.arb
        if isinstance(value, int):
            return arb(value)
        x = rational(value)
        return _ratio(x.numerator, x.denominator, self.bits)

    def number(self, value: Any) -> Ball:
        return self.wrap(self.unwrap(value))

    def rational(self, x: Scalar) -> Fraction:
        mantissa, exponent = self.unwrap(x).mid().man_exp()
        if abs(exponent := int(exponent)) > MAX_EXPONENT + self.bits:
            raise Imprecise("a number is too large or too small to write down")
        return Fraction(int(mantissa) << max(exponent, 0), 1 << max(-exponent, 0))

    def from_entries(self, rows: int, cols: int, entries: Sequence[Any]) -> Any:
        balls = [x.arb if type(x) is Ball else self.unwrap(x) for x in entries]
        return self.wrap_matrix(arb_mat(rows, cols, balls))

    def diagonal(self, entries: Sequence[Any]) -> Any:
        return self.wrap_matrix(arb_eigen.diagonal([self.unwrap(x) for x in entries]))

    def zeros(self, rows: int, cols: int) -> Any:
        return self.wrap_matrix(arb_mat(rows, cols))

    def identity(self, n: int) -> FlintMatrix:
        return self.wrap_matrix(arb_eigen.diagonal([arb(1)] * n))

    def sqrt(self, x: Scalar) -> Ball:
        x = self.number(x)
        if x < 0:
            raise Undefined("a root of a negative number")
        return self.wrap(self.call(arb.sqrt, x.arb))

    def sqrt_of_nonnegative(self, x: Scalar) -> Ball:
        return self.wrap(self.call(lambda: self.unwrap(x).nonnegative_part().sqrt()))

    def log(self, x: Scalar) -> Ball:
        x = self.number(x)
        if x <= 0:
            raise Undefined("a logarithm of a number that is not positive")
        return self.wrap(self.call(arb.log, x.arb))

    def exp(self, x: Scalar) -> Ball:
        return self.wrap(self.call(arb.exp, self.unwrap(x)))


class Balls(Flint):
    """Every result encloses the true one. A comparison that the balls cannot decide raises Imprecise."""

    name = "balls"
    rigorous = True

    def midpoint(self, x: Scalar) -> Ball:
        return Ball(self, self.unwrap(x).mid())

    def within(self, x: Scalar, radius: Scalar) -> Ball:
        return self.wrap(self.call(lambda: self.unwrap(x) + arb(0, self.unwrap(radius).abs_upper())))

    def pi(self) -> Ball:
        return self.wrap(self.call(arb.pi))

    def bounds(self, x: Scalar) -> tuple[Fraction, Fraction]:
        """The ends of the ball, exactly."""
        ball = self.unwrap(x)
        if not ball.is_finite():
            raise Imprecise("a ball is unbounded")
        middle, radius = self.rational(x), self.rational(Ball(self, ball.rad()))
        return middle - radius, middle + radius


@lru_cache(maxsize=4096)
def _ratio(top: int, bottom: int, bits: int) -> arb:
    return Flint(bits).call(arb, fmpq(top, bottom))


def _quotient(a: arb, b: arb) -> arb:
    if b.is_zero():
        raise Undefined("a division by zero")
    if b.contains(0):
        raise Imprecise("a divisor may be zero")
    return a / b


def _operation(function: Callable[[arb, arb], arb]) -> Callable[[Ball, Any], Any]:
    def method(self: Ball, other: Any) -> Any:
        ar = self.ar
        if isinstance(other, Ball):
            b = other.arb
        elif isinstance(other, int) or type(other) is Fraction:
            b = ar.unwrap(other)
        else:
            return NotImplemented
        saved, ctx.prec = ctx.prec, ar.bits  # as in `call`, which would cost as much again
        try:
            return ar.wrap(function(self.arb, b))
        finally:
            ctx.prec = saved

    return method


def _comparison(holds: Callable[[arb, arb], bool], fails: Callable[[arb, arb], bool]) -> Callable[..., bool]:
    def method(self: Ball, other: Any) -> bool:
        b = arb(other) if type(other) is int else self.ar.number(other).arb
        if holds(self.arb, b):
            return True
        if fails(self.arb, b):
            return False
        raise Imprecise("two balls overlap")

    return method


class Ball:
    """An `arb` that knows its precision, and whose comparisons never guess."""

    __slots__ = ("ar", "arb")

    def __init__(self, ar: Flint, value: arb) -> None:
        self.ar, self.arb = ar, value

    __add__ = __radd__ = _operation(operator.add)
    __mul__ = __rmul__ = _operation(operator.mul)
    __sub__ = _operation(operator.sub)
    __rsub__ = _operation(lambda a, b: b - a)
    __truediv__ = _operation(_quotient)
    __rtruediv__ = _operation(lambda a, b: _quotient(b, a))
    __lt__ = _comparison(operator.lt, operator.ge)
    __le__ = _comparison(operator.le, operator.gt)
    __gt__ = _comparison(operator.gt, operator.le)
    __ge__ = _comparison(operator.ge, operator.lt)
    __eq__ = _comparison(operator.eq, operator.ne)

    def __neg__(self) -> Ball:
        return self * -1

    def __abs__(self) -> Ball:
        return self.ar.wrap(self.ar.call(abs, self.arb))

    def __pow__(self, exponent: int) -> Ball:
        """By squaring: arb's own power is nan on a ball that holds 0."""
        if exponent < 0:
            return 1 / self**-exponent
        if exponent < 2:
            return self if exponent else self.ar.number(1)
        half = self ** (exponent // 2)
        return half * half * self if exponent % 2 else half * half

    def __float__(self) -> float:
        return float(self.arb)

    def __repr__(self) -> str:
        if self.ar.rigorous:
            return self.arb.str(20, more=True)
        return to_decimal(self.ar.rational(self), 20)


class FlintMatrix(Matrix):
    __slots__ = ()

    def _computed(self, function: Callable[..., arb_mat], *args: Any) -> Self:
        saved, ctx.prec = ctx.prec, self.ar.bits
        try:
            return self.ar.wrap_matrix(function(self.data, *args))
        finally:
            ctx.prec = saved

    def entries(self) -> list[Scalar]:
        return [Ball(self.ar, x) for x in self.data.entries()]

    def __add__(self, other: Self) -> Self:
        return self._computed(operator.add, other.data)

    def __sub__(self, other: Self) -> Self:
        return self._computed(operator.sub, other.data)

    def __mul__(self, factor: Scalar) -> Self:
        return self._computed(operator.mul, self.ar.unwrap(factor))

    def __matmul__(self, other: Self) -> Self:
        return self._computed(operator.mul, other.data)

    @property
    def T(self) -> Self:
        return type(self)(self.ar, self.data.transpose(), self.cols, self.rows)

    def symmetrised(self) -> Self:
        return self._computed(lambda A: (A + A.transpose()) / 2)

    def trace(self) -> Ball:
        return self.ar.wrap(self.ar.call(self.data.trace))

    def inner(self, other: Self) -> Ball:
        if self.cols <= 6:  # the wasted products cost less than taking the entries through Python
            return self.ar.wrap(self.ar.call(lambda: (self.data.transpose() * other.data).trace()))
        size = self.rows * self.cols
        row, column = arb_mat(1, size, self.data.entries()), arb_mat(size, 1, other.data.entries())
        return self.ar.wrap(self.ar.call(operator.mul, row, column)[0, 0])

    def solve(self, rhs: Self) -> Self:
        try:
            return self._computed(lambda A: A.solve(rhs.data, algorithm="approx"))
        except ZeroDivisionError:
            raise Undefined("the inverse of a singular matrix") from None

    def det(self) -> Ball:
        return self.ar.wrap(self.ar.call(self.data.det))

    def is_positive_definite(self) -> bool:
        if self.ar.rigorous:
            return super().is_positive_definite()
        return self.ar.call(arb_definite.cholesky, self.data) is not None

    def factor(self) -> Self:
        L = None if self.ar.rigorous else self.ar.call(arb_definite.cholesky, self.data)
        return self.sqrt() if L is None else self.ar.wrap_matrix(L)

    def eigh(self) -> tuple[list[Scalar], Self]:
        values, Q = self.ar.call(arb_eigen.approximate_eigh, self.data)
        return [self.ar.wrap(value) for value in values], self.ar.wrap_matrix(Q)


class BallMatrix(FlintMatrix):
    """Where a method asks for a symmetric matrix, the result holds for every symmetric one in the balls."""

    __slots__ = ("_eigh",)

    def solve(self, rhs: Self) -> Self:
        try:
            return self._computed(lambda A: A.solve(rhs.data, algorithm="precond"))
        except ZeroDivisionError:
            if self.det().arb.is_zero():
                raise Undefined("the inverse of a singular matrix") from None
            raise Imprecise("a matrix may be singular") from None

    def within(self, radius: Scalar) -> Self:
        """An unknown matrix whose entries are within `radius` of these."""
        return self._computed(lambda A: arb_eigen.blurred(A, self.ar.unwrap(radius).abs_upper()))

    def nearby_eigh(self) -> tuple[list[Ball], Self, Ball]:
        """Exact d and e, and balls U around an orthogonal matrix, with ‖A − U diag(d) Uᵀ‖_F ≤ e."""
        if not hasattr(self, "_eigh"):  # a root follows the check of its eigenvalues
            self._eigh = self.ar.call(arb_eigen.enclosed_eigh, self.data)
        d, U, e = self._eigh
        if not e.is_finite():
            raise Imprecise("a ball is unbounded")
        return [self.ar.wrap(value) for value in d], self.ar.wrap_matrix(U), self.ar.wrap(e)

    def eigh(self) -> tuple[list[Scalar], Self]:
        """The eigenvalues are enclosed (Weyl). Q holds eigenvectors of a nearby matrix, not of A itself."""
        d, U, e = self.nearby_eigh()
        return [self.ar.within(value, e) for value in d], U

    def eigenvalues(self) -> list[Scalar]:
        return self.entries() if self.rows == 1 else self.eigh()[0]

    def sqrt(self) -> Self:
        d, _, e = decomposition = self.nearby_eigh()
        if self.ar.within(d[0], e) < 0:
            raise Undefined("a root of a matrix that is not positive semidefinite")
        return self._root(*decomposition)

    def sqrt_of_nonnegative(self) -> Self:
        """√A where A ⪰ 0 is known, although the balls may not show it."""
        return self._root(*self.nearby_eigh())

    def _root(self, d: list[Ball], U: Self, e: Ball) -> Self:
        """For A, B ⪰ 0, ‖√A − √B‖₂ is at most both √‖A − B‖₂ and ‖A − B‖₂/√λ_min(B)."""
        ar = self.ar
        if d[0] < 0:
            e, d = e - d[0], [value if value > 0 else ar.number(0) for value in d]
        error = e / ar.sqrt(d[0]) if d[0].arb > e.arb else ar.sqrt_of_nonnegative(e)
        return (U @ ar.diagonal([ar.sqrt(value) for value in d]) @ U.T).within(error)

    def least_real_part(self) -> Ball:
        """min Re λ over the eigenvalues of any square matrix."""
        return self.ar.wrap(self.ar.call(arb_eigen.least_real_part, self.data))
