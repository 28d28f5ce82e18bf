"""Points (x, w, y, z), their residuals, and the Newton system (3.1)–(3.4)."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import reduce

from algorithms.arithmetic import Arithmetic, Matrix, Rationals, Scalar
from algorithms.cones import Orthant
from algorithms.errors import Imprecise
from algorithms.problems.linear import LinearProgram
from algorithms.problems.linear_map import LinearMap


@dataclass(frozen=True)
class Point:
    """An iterate or a direction."""

    x: Matrix
    w: Matrix
    y: Matrix
    z: Matrix

    def __iter__(self) -> Iterator[Matrix]:
        return iter((self.x, self.w, self.y, self.z))

    def entries(self) -> list[Scalar]:
        return [a for v in self for a in v.entries()]

    def moved(self, direction: Point, theta: Scalar) -> Point:
        return Point(*(v + dv * theta for v, dv in zip(self, direction, strict=True)))

    def gamma(self) -> Scalar:
        """γ = zᵀx + yᵀw."""
        return self.z.inner(self.x) + self.y.inner(self.w)


def largest(values: Iterable[Scalar]) -> Scalar:
    """max, also of balls that overlap."""

    def larger(a: Scalar, b: Scalar) -> Scalar:
        try:
            return a if a >= b else b
        except Imprecise:
            return (a + b + abs(a - b)) / 2

    return reduce(larger, values)


def norm_1(v: Matrix) -> Scalar:
    return sum(map(abs, v.entries()))


def norm_inf(v: Matrix) -> Scalar:
    return largest(map(abs, v.entries()))


def times(u: Matrix, v: Matrix) -> Matrix:
    """Uv, where U is the diagonal matrix of u."""
    return Orthant(u.rows).product(u, v)


def over(u: Matrix, v: Matrix) -> Matrix:
    """V⁻¹u."""
    return times(u, Orthant(v.rows).inverse(v))


class System:
    """A linear program in one arithmetic."""

    def __init__(self, program: LinearProgram, ar: Arithmetic) -> None:
        self.ar, self.m, self.n = ar, len(program.b), len(program.c)
        self.A, self.b, self.c = ar.matrix(program.A), ar.column(program.b), ar.column(program.c)
        self.start = Point(*map(ar.column, program.start))
        rows = [
            {j: a for j, a in enumerate(row) if a} | {self.n + i: Fraction(1)}
            for i, row in enumerate(program.A)
        ]
        self._with_slacks = LinearMap(Orthant(self.n + self.m), rows, ar)

    def residuals(self, point: Point) -> tuple[Matrix, Matrix]:
        """ρ = b − Ax − w and σ = c − Aᵀy + z."""
        return self.b - self.A @ point.x - point.w, self.c - self.A.T @ point.y + point.z

    def direction(self, point: Point, mu: Scalar) -> Point:
        """(3.2), (3.3) and (3.4) give Δz, Δx and Δw from Δy, and then (3.1) is a system in Δy alone."""
        (x, w, y, z), (rho, sigma) = point, self.residuals(point)
        to_x = Orthant(self.n).inverse(z) * mu - x  # Δx + XZ⁻¹Δz
        to_w = Orthant(self.m).inverse(y) * mu - w  # Δw + WY⁻¹Δy
        x_z, w_y = over(x, z), over(w, y)
        dy = self._schur(x_z, w_y).solve(self.A @ (to_x + times(x_z, sigma)) + to_w - rho)
        dz = self.A.T @ dy - sigma
        return Point(to_x - times(x_z, dz), to_w - times(w_y, dy), dy, dz)

    def _schur(self, x_z: Matrix, w_y: Matrix) -> Matrix:
        """AXZ⁻¹Aᵀ + WY⁻¹, which is positive definite whatever the rank of A."""
        d, cone, schur = [*x_z.entries(), *w_y.entries()], self._with_slacks.cone, self._with_slacks.schur
        if isinstance(self.ar, Rationals):  # `schur` squares its weights, and 4d = (d + 1)² − (d − 1)²
            return (schur(self.ar.column(a + 1 for a in d)) - schur(self.ar.column(a - 1 for a in d))) / 4
        return schur(cone.sqrt(self.ar.column(d)))
