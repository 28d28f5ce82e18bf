"""An HLCP in a chosen arithmetic: the NT scaling, the Newton system and the proximity δ."""

from __future__ import annotations

from dataclasses import dataclass

from algorithms.arithmetic import Arithmetic, Matrix, Scalar
from algorithms.cones import Element, SymmetricCone
from algorithms.errors import Breakdown, Undefined
from algorithms.problems.complementarity import HLCP


@dataclass(frozen=True)
class State:
    """x, s ∈ int K with q − Qx − Rs = νr⁰, and μ = νμ⁰."""

    x: Element
    s: Element
    mu: Scalar
    nu: Scalar


@dataclass(frozen=True)
class Scaling:
    """G = P(w)^½ = P(w^½), and v = G⁻¹x/√μ = Gs/√μ as in (8)."""

    w: Element
    v: Element
    G: Matrix
    G_inverse: Matrix
    root_mu: Scalar


@dataclass(frozen=True)
class Directions:
    """The solutions of the Newton system for every θ: dx = dx0 + θ·dx1, and ds = p − dx."""

    p: Element
    dx0: Element
    dx1: Element

    def at(self, theta: Scalar) -> tuple[Element, Element]:
        dx = self.dx0 + self.dx1 * theta
        return dx, self.p - dx


class System:
    """Q and R are matrices on coordinates; q, r⁰ and e are elements."""

    def __init__(self, problem: HLCP, ar: Arithmetic) -> None:
        self.ar, self.cone = ar, problem.cone
        self.Q, self.R, self.q = ar.matrix(problem.Q), ar.matrix(problem.R), self.cone.element(ar, problem.q)
        self.e, self.mu0 = self.cone.unit(ar), ar.number(problem.rho_p * problem.rho_d)
        self.start = State(self.e * problem.rho_p, self.e * problem.rho_d, self.mu0, ar.number(1))
        self.r0 = self.residual(self.start)

    def _element(self, column: Matrix) -> Element:
        return self.cone.element(self.ar, column.entries())

    def residual(self, state: State) -> Element:
        """q − Qx − Rs."""
        return self.q - self._element(self.Q @ self.cone.column(state.x) + self.R @ self.cone.column(state.s))

    def scaling(self, state: State) -> Scaling:
        cone, root_mu = self.cone, self.ar.sqrt(state.mu)
        w = cone.nt_point(state.x, state.s)
        root = cone.sqrt(w)
        return Scaling(
            w, cone.quadratic(root, state.s) / root_mu, cone.P(root), cone.P(cone.inverse(root)), root_mu
        )

    def directions(self, state: State, scaling: Scaling, p: Element) -> Directions:
        """QG·dx + RG⁻¹·ds = θνr⁰/√μ and dx + ds = p, so (QG − RG⁻¹)dx = −RG⁻¹p + θνr⁰/√μ."""
        cone, QG, RG = self.cone, self.Q @ scaling.G, self.R @ scaling.G_inverse
        sides = [-(RG @ cone.column(p)), cone.column(self.r0) * (state.nu / scaling.root_mu)]
        try:
            solved = (QG - RG).solve(self.ar.matrix([side.entries() for side in sides]).T)
        except Undefined:
            raise Breakdown(
                "the Newton system is singular: P*(kappa) fails, or the precision is too low"
            ) from None
        dx0, dx1 = (cone.element(self.ar, column) for column in solved.T.tolist())
        return Directions(p, dx0, dx1)

    def unscaled(self, scaling: Scaling, dx: Element, ds: Element) -> tuple[Element, Element]:
        """Δx = √μ·G·dx and Δs = √μ·G⁻¹·ds."""
        return (
            self._element(scaling.G @ self.cone.column(dx) * scaling.root_mu),
            self._element(scaling.G_inverse @ self.cone.column(ds) * scaling.root_mu),
        )

    def moved(self, state: State, scaling: Scaling, dx: Element, ds: Element, theta: Scalar) -> State:
        """The full step with the old μ, and then the cut of μ and ν by 1 − θ."""
        Dx, Ds = self.unscaled(scaling, dx, ds)
        return State(state.x + Dx, state.s + Ds, (1 - theta) * state.mu, (1 - theta) * state.nu)


def proximity(cone: SymmetricCone, x: Element, s: Element, mu: Scalar) -> Scalar | None:
    """δ = ‖e − v‖, or None unless x, s ∈ int K. v² has the eigenvalues of P(x^½)s/μ, as in (20)."""
    if not cone.is_interior(x):
        return None
    ar, squares = x.ar, cone.eigenvalues(cone.quadratic(cone.sqrt(x), s))
    if not all(square > 0 for square in squares):
        return None
    return ar.sqrt_of_nonnegative(sum((1 - ar.sqrt(square / mu)) ** 2 for square in squares))
