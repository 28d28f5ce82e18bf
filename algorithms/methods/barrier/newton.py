"""The Newton directions of the primal barrier p_μ and of the dual barrier d_μ.

Both normal equations are linear in μ or 1/μ. So each is solved for two right sides, once for all μ.
"""

from __future__ import annotations

from dataclasses import dataclass

from algorithms.arithmetic import Matrix, Scalar
from algorithms.cones import Element, SymmetricCone
from algorithms.methods.line_search import minimise_barrier, relative_eigenvalues
from algorithms.problems.feasible import Point, Standard


@dataclass(frozen=True)
class Parts:
    """The solutions that belong to the objective and to the barrier."""

    affine: Matrix
    centring: Matrix


def local_inner(cone: SymmetricCone, at: Element, U: Element, W: Element) -> Scalar:
    """tr(Z⁻¹UZ⁻¹W) at Z: the inner product of Z^(−½)UZ^(−½) and Z^(−½)WZ^(−½), without the roots."""
    return cone.inner(U, cone.hessian(at, W))


class PrimalNewton:
    """At X: Σᵢ yᵢ tr(XAᵢXAⱼ) = tr(XAⱼXC) − μ tr(AⱼX)  (8.13), so y(X,μ) = affine − μ·centring."""

    def __init__(self, space: Standard, point: Point) -> None:
        """The point's y is only a first guess. Solving for its correction loses fewer digits as μ falls."""
        self.space, self.cone, self.X = space, space.cone, point.x
        A, schur = space.A, space.A.schur(point.x)
        correction = schur.solve(A(self.cone.quadratic(self.X, self._slack(point.y))))
        self.parts = Parts(point.y + correction, schur.solve(A(self.X)))

    def _slack(self, y: Matrix) -> Element:
        return self.space.c - self.space.A.adjoint(y)

    def point(self, mu: Scalar) -> Point:
        """X, y(X,μ) and S(X,μ) = C − ΣyᵢAᵢ."""
        y = self.parts.affine - self.parts.centring * mu
        return Point(self.X, y, self._slack(y))

    def direction(self, mu: Scalar) -> Element:
        """ΔX = X − XS(X,μ)X/μ  (Theorem 8.8)."""
        return self.X - self.cone.quadratic(self.X, self.point(mu).s) / mu

    def split(self) -> tuple[Element, Element]:
        """ΔX_a = −X½Π(X½CX½)X½ and ΔX_c = X½Π(I)X½."""
        X, quadratic = self.X, self.cone.quadratic
        affine = -quadratic(X, self._slack(self.parts.affine))
        return affine, X - quadratic(X, self.space.A.adjoint(self.parts.centring))

    def delta_squared(self, mu: Scalar) -> Scalar:
        """δ_p(X,μ) = ‖X½S(X,μ)X½/μ − I‖ = ‖X^(−½)ΔX X^(−½)‖."""
        dX = self.direction(mu)
        return local_inner(self.cone, self.X, dX, dX)


class DualNewton:
    """At S: Σᵢ Δyᵢ tr(AᵢS⁻¹AⱼS⁻¹) = bⱼ/μ − tr(AⱼS⁻¹), so Δy = affine/μ − centring.

    This is (8.19) with the sign of (8.17), in which Δy is the step in y.
    """

    def __init__(self, space: Standard, point: Point) -> None:
        self.space, self.cone, self.start = space, space.cone, point
        self.inverse = self.cone.inverse(point.s)
        schur = space.A.schur(self.inverse)
        self.parts = Parts(schur.solve(space.b), schur.solve(space.A(self.inverse)))

    def direction(self, mu: Scalar) -> Point:
        """Δy and ΔS = −ΣΔyᵢAᵢ. X does not move."""
        dy = self.parts.affine / mu - self.parts.centring
        return Point(self.start.x * 0, dy, -self.space.A.adjoint(dy))

    def point(self, mu: Scalar) -> Point:
        """X(S,μ) = μS⁻¹(S − ΔS)S⁻¹, y and S."""
        X = (self.inverse - self.cone.quadratic(self.inverse, self.direction(mu).s)) * mu
        return Point(X, self.start.y, self.start.s)

    def delta_squared(self, mu: Scalar) -> Scalar:
        """δ_d(S,μ) = ‖S½X(S,μ)S½/μ − I‖ = ‖S^(−½)ΔS S^(−½)‖."""
        dS = self.direction(mu).s
        return local_inner(self.cone, self.start.s, dS, dS)

    def best_length(self, mu: Scalar) -> Scalar:
        """The α that minimises d_μ = −bᵀy/μ − log det S along the direction."""
        direction, b = self.direction(mu), self.space.b
        eigenvalues = relative_eigenvalues(self.cone, self.start.s, direction.s)
        return minimise_barrier(b.ar, -b.inner(direction.y) / mu, eigenvalues)
