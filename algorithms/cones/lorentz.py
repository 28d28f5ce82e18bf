"""The Lorentz cone x₀ ≥ ‖x̄‖, with x∘s = (xᵀs, x₀s̄ + s₀x̄). Elements are columns (x₀, x̄)."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction

from algorithms.arithmetic import Arithmetic, Matrix, Scalar
from algorithms.cones.interface import SymmetricCone
from algorithms.errors import InputError, Undefined


@dataclass(frozen=True)
class Lorentz(SymmetricCone):
    """n counts every coordinate, x₀ too. ⟨x,s⟩ = 2xᵀs."""

    n: int

    def __post_init__(self) -> None:
        if self.n < 2:
            raise InputError(f"a Lorentz cone has at least 2 coordinates, not {self.n}")

    def __str__(self) -> str:
        return f"lorentz({self.n})"

    @property
    def rank(self) -> int:
        return 2

    @property
    def weights(self) -> tuple[int, ...]:
        return (2,) * self.n

    def unit(self, ar: Arithmetic) -> Matrix:
        return ar.column([1] + [0] * (self.n - 1))

    def product(self, x: Matrix, s: Matrix) -> Matrix:
        (x0, *x_bar), (s0, *s_bar) = x.entries(), s.entries()
        return x.ar.column([x.inner(s), *(x0 * b + s0 * a for a, b in zip(x_bar, s_bar, strict=True))])

    def quadratic(self, w: Matrix, x: Matrix) -> Matrix:
        """P(w)x = 2(wᵀx)w − det w·Jx."""
        return w * (2 * w.inner(x)) - _reflected(x) * _det(w)

    def P(self, x: Matrix) -> Matrix:
        """2xxᵀ − det x·J."""
        det = _det(x)
        return (x * 2) @ x.T + x.ar.diagonal([-det] + [det] * (self.n - 1))

    def eigenvalues(self, x: Matrix) -> list[Scalar]:
        """x₀ ∓ ‖x̄‖."""
        x0, *x_bar = x.entries()
        length = x.ar.sqrt_of_nonnegative(sum(a * a for a in x_bar))
        return [x0 - length, x0 + length]

    def sqrt(self, x: Matrix) -> Matrix:
        """(x + √det x·e)/√(tr x + 2√det x)."""
        ar, (x0, *x_bar) = x.ar, x.entries()
        root = ar.sqrt(_det(x))
        if x0 < 0:
            raise Undefined("a root of an element outside the Lorentz cone")
        return ar.column([x0 + root, *x_bar]) / ar.sqrt(2 * (x0 + root)) if x0 > 0 else x

    def inverse(self, x: Matrix) -> Matrix:
        """Jx/det x."""
        return _reflected(x) / _det(x)

    def standard_frame(self, ar: Arithmetic) -> list[Matrix]:
        return _frame_along(ar.column([1] + [0] * (self.n - 2)))

    def nearby_frame(self, x: Matrix) -> list[Matrix]:
        """Along the midpoint of x̄, which is scaled first so that its square cannot underflow."""
        x_bar = [x.ar.rational(a) for a in x.entries()[1:]]
        if not any(x_bar):
            return self.standard_frame(x.ar)
        largest = max(map(abs, x_bar))
        u = x.ar.column(a / largest for a in x_bar)
        return _frame_along(u / u.norm())


def _frame_along(u: Matrix) -> list[Matrix]:
    """(1, ∓u)/2, for a unit vector u."""
    return [u.ar.column([1, *side.entries()]) * Fraction(1, 2) for side in (-u, u)]


def _det(x: Matrix) -> Scalar:
    x0, *x_bar = x.entries()
    return x0 * x0 - sum(a * a for a in x_bar)


def _reflected(x: Matrix) -> Matrix:
    """Jx = (x₀, −x̄)."""
    x0, *x_bar = x.entries()
    return x.ar.column([x0, *(-a for a in x_bar)])
