"""The power cone: |z| ≤ x^(1/p)·y^(1/q) with x, y ≥ 0, where 1/p + 1/q = 1."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

from algorithms.arithmetic import Arithmetic, Matrix, Scalar, rational
from algorithms.cones.interface import Cone, lowest
from algorithms.cones.logarithmic import Along, LogarithmicCone
from algorithms.cones.preimage import Dual
from algorithms.errors import InputError


@dataclass(frozen=True)
class Power(LogarithmicCone):
    """F = −log(φ − z²) − (log x)/q − (log y)/p, with φ = x^(2/p)·y^(2/q)."""

    p: Fraction

    inside = (1, 1, 0)

    def __post_init__(self) -> None:
        object.__setattr__(self, "p", rational(self.p))
        if self.p <= 1:
            raise InputError(f"a power cone needs p > 1, not {self.p}")

    def __str__(self) -> str:
        return f"power({self.p})"

    @cached_property
    def beta(self) -> tuple[Fraction | int, ...]:
        return 1 - 1 / self.p, 1 / self.p, 0

    def dual(self) -> Cone:
        """(u,v,w) is in the dual just if (pu, qv, w) is in the cone."""
        return Dual(self, ((self.p, 0, 0), (0, self.p / (self.p - 1), 0), (0, 0, 1)), self.inside)

    def _exponents(self, ar: Arithmetic) -> tuple[Scalar, Scalar]:
        """2/p and 2/q."""
        return 2 * ar.number(self.beta[1]), 2 * ar.number(self.beta[0])

    def _phi(self, point: Matrix) -> Scalar:
        (x, y, _), ar, (a, b) = point.entries(), point.ar, self._exponents(point.ar)
        return ar.exp(a * ar.log(x) + b * ar.log(y))

    def depth(self, point: Matrix) -> Scalar:
        x, y, z = point.entries()
        return self._phi(point) - z * z if x > 0 and y > 0 else lowest([x, y, -abs(z)])

    def psi(self, point: Matrix) -> tuple[Scalar, Matrix]:
        (x, y, z), (a, b), phi = point.entries(), self._exponents(point.ar), self._phi(point)
        return phi - z * z, point.ar.column([a * phi / x, b * phi / y, -2 * z])

    def psi_along(self, point: Matrix, h: Matrix) -> Along:
        """φ′[h] = φ·slope and φ″[h,h] = φ·bend, in the relative changes u and v of x and y."""
        (x, y, _), (dx, dy, dz), column = point.entries(), h.entries(), point.ar.column
        (a, b), phi, u, v = self._exponents(point.ar), self._phi(point), dx / x, dy / y
        slope = a * u + b * v
        bend, phi_x, phi_y = slope * slope - a * u * u - b * v * v, a * phi / x, b * phi / y
        return Along(
            column([phi_x * (slope - u), phi_y * (slope - v), -2 * dz]),
            column([phi_x * (bend - 2 * u * (slope - u)), phi_y * (bend - 2 * v * (slope - v)), 0]),
        )

    def inverse_hessian(self, point: Matrix, g: Matrix) -> Matrix:
        """Eliminating z leaves a diagonal matrix less one of rank one. Nothing cancels near the boundary."""
        (x, y, z), (gx, gy, gz) = point.entries(), g.entries()
        (a, b), phi = self._exponents(point.ar), self._phi(point)
        psi, total = phi - z * z, phi + z * z
        r, t = phi / psi, z * phi / total
        d1, d2 = r * a + b / 2, r * b + a / 2
        u, v = (x * gx + t * a * gz) / d1, (y * gy + t * b * gz) / d2
        share = r * z * z * (a * u + b * v) / (psi + z * z * a * b * (1 / d1 + 1 / d2) / 2)
        u, v = u + share * a / d1, v + share * b / d2
        return point.ar.column([x * u, y * v, gz * psi * psi / (2 * total) + t * (a * u + b * v)])
