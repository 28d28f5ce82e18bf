"""Theorem 8.1: a problem with a skew matrix is its own dual, over any closed convex cone."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction

from algorithms.arithmetic import Matrix, Scalar
from algorithms.errors import InputError
from lemmas.barrier import at
from verify import *


@dataclass(frozen=True)
class VectorCone:
    """The orthant, or the circular cone x₁ ≥ a‖(x₂,…)‖, whose dual has 1/a."""

    a: Fraction | None = None

    def __str__(self) -> str:
        return "orthant" if self.a is None else f"circular({self.a})"

    def dual(self) -> VectorCone:
        return self if self.a is None else VectorCone(1 / self.a)

    def _floor(self, rest: list[Scalar], v: Matrix) -> Scalar:
        return v.ar.column([0, *rest]).norm() * self.a

    def point(self, v: Matrix) -> Matrix:
        """Every point of the cone is one of these, and v > 0 gives an interior one."""
        first, *rest = v.entries()
        if self.a is None:
            return v.ar.column(map(abs, v.entries()))
        return v.ar.column([abs(first) + self._floor(rest, v), *rest])

    def excess(self, v: Matrix) -> Scalar:
        """Positive just if v is outside the cone."""
        first, *rest = v.entries()
        return sum(abs(x) - x for x in v.entries()) if self.a is None else self._floor(rest, v) - first

    def against(self, g: Matrix) -> Matrix:
        """A point x of the cone with gᵀx < 0, if there is one."""
        first, *rest = g.entries()
        return self.point(
            g.ar.column([abs(first) - first, *(abs(x) - x if self.a is None else -x for x in rest)])
        )


CONES = {str(cone): cone for cone in (VectorCone(), VectorCone(Fraction(1)), VectorCone(Fraction(3)))}


def _cone(name: str) -> VectorCone:
    if name not in CONES:
        raise InputError(f"there is no cone {name!r}: choose from {', '.join(CONES)}")
    return CONES[name]


K = choice("K", "cone", _cone, list(CONES))
point = function("point", lambda ar, K, v: K.point(v), shape=(n, 1))
dual_point = function("dual_point", lambda ar, K, v: K.dual().point(v), shape=(n, 1))
against = function("against", lambda ar, K, g: K.against(g), shape=(n, 1))
dual_against = function("dual_against", lambda ar, K, g: K.dual().against(g), shape=(n, 1))
excess = function("excess", lambda ar, K, v: K.excess(v))
dual_excess = function("dual_excess", lambda ar, K, v: K.dual().excess(v))

A = var("A", "skew")
c, v, w, y = (var(name, "vector") for name in "cvwy")
x, s = let("x", point(K, v)), let("s", dual_point(K, w))  # any x in K, and any s in K*

g = let("g", A.T * y + c)
_terms = dot(g, x) - dot(y, s)
lagrangian = Claim(
    "barrier.skew-lagrangian",
    source=at("proof of Theorem 8.1"),
    show=[
        Eq(dot(c, x) + dot(y, A * x - s + c), _terms + dot(y, c)),
        Implies(And(dual_excess(K, g) <= 0, excess(K, -y) <= 0), _terms >= 0),
        Implies(dual_excess(K, g) > 0, dot(g, against(K, g)) < 0),
        Implies(excess(K, -y) > 0, dot(-y, dual_against(K, -y)) < 0),
    ],
    remark="An excess is positive outside the cone. There the terms fall without bound along the ray through"
    " `against`, a point of K, or `dual_against`, a point of K*.",
)

self_dual = Claim(
    "barrier.skew-self-dual",
    source=at("Theorem 8.1"),
    assume=[v > 0, w > 0],
    show=dot(let("c", A * x - s), x) >= 0,
    erratum=misprint(
        "The constraint of (8.7) is A*x - s = -c, as in the proof.", n=1, K="orthant", A=[[0]], v=[1], w=[1]
    ),
    leans_on=[lagrangian],
    remark="(x, s) is strictly feasible for this c. If the value is 0, no feasible point is below it.",
)
_c = let("c", s - A * x)
self_dual_corrected = self_dual.corrected(
    assume=[],
    show=[Eq(A.T * -x + _c, s), Eq(dot(_c, x), dot(x, s)), dot(_c, x) >= 0],
    remark="For any feasible (x, s), y = -x is dual feasible with the opposite value, so the two values lie on"
    " either side of 0. That strict feasibility closes the gap is strong duality, which is not checked.",
)
