"""A conic program in a chosen arithmetic, as a feasible path-following method sees it."""

from __future__ import annotations

from abc import ABC, abstractmethod
from dataclasses import dataclass

from algorithms.arithmetic import Arithmetic, Matrix, Scalar
from algorithms.cones import Element, SymmetricCone, require_symmetric
from algorithms.problems.linear_map import LinearMap, dense
from algorithms.problems.program import ConicProgram, Start


@dataclass(frozen=True)
class Point:
    """A primal-dual point, or a direction."""

    x: Element
    y: Matrix
    s: Element

    def moved(self, direction: Point, alpha: Scalar) -> Point:
        return Point(self.x + direction.x * alpha, self.y + direction.y * alpha, self.s + direction.s * alpha)


class FeasibleSet(ABC):
    """An affine set of points whose directions have ⟨Δx,Δs⟩ = 0, with an interior point to start from."""

    cone: SymmetricCone
    start: Point
    mu: Scalar

    @abstractmethod
    def direction(self, w: Element, r: Element) -> Point:
        """The direction within the set that has Δx + P(w)Δs = r."""

    @abstractmethod
    def residual(self, point: Point) -> Matrix:
        """A column that is 0 exactly when the point is in the set."""


class Standard(FeasibleSet):
    """𝒜x = b and 𝒜*y + s = c."""

    def __init__(self, program: ConicProgram, start: Start, ar: Arithmetic) -> None:
        self.cone = cone = require_symmetric(program.cone, "a primal-dual method")
        self.A = LinearMap(cone, program.a, ar)
        self.b, self.c = ar.column(program.b), dense(cone, ar, program.c)
        self.start = Point(
            dense(cone, ar, start.x), ar.column(start.y), dense(cone, ar, program.slack(start.y))
        )
        self.mu = ar.number(start.mu)

    def direction(self, w: Element, r: Element) -> Point:
        """Δs = −𝒜*Δy and Δx = r − P(w)Δs, so 𝒜Δx = 0 reads 𝒜P(w)𝒜*Δy = −𝒜r."""
        dy = self.A.schur(w).solve(-self.A(r))
        ds = -self.A.adjoint(dy)
        return Point(r - self.cone.quadratic(w, ds), dy, ds)

    def residual(self, point: Point) -> Matrix:
        primal = self.A(point.x) - self.b
        dual = self.A.adjoint(point.y) + point.s - self.c
        return self.A.ar.column(primal.entries() + self.cone.coordinates(dual))
