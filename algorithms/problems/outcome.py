"""What a method's last iterate suggests about a conic program. None of it is certified."""

from __future__ import annotations

from contextlib import suppress
from fractions import Fraction
from typing import Any

from algorithms.arithmetic import Matrix, Scalar
from algorithms.arithmetic.rationals import to_mpf
from algorithms.cones import Cone, Element, SymmetricCone
from algorithms.errors import Imprecise
from algorithms.problems.embedding import Embedding
from algorithms.problems.feasible import Point
from algorithms.problems.linear_map import LinearMap, dense
from algorithms.problems.program import ConicProgram

STEADY = Fraction(1, 20)
RESOLVED = 2**10
_NEITHER = "neither a solution nor a ray, at this accuracy"


def outcome(program: ConicProgram, point: Point, *, embedded: bool) -> dict[str, Any]:
    """`suggests`; and for a solution its `objective`, `gap`, `infeasibility`, `X`, `y` and `S`."""
    ar, cone = point.y.ar, program.cone
    A, b, c = LinearMap(cone, program.a, ar), ar.column(program.b), dense(cone, ar, program.c)
    if embedded:
        mu = (cone.inner(point.x.parts[0], point.s.parts[0])) / cone.rank
        rate = _rate(program, point)
        point, tau, rho = Embedding.split(point)
        # τρ ≈ μ. The one that stays away from 0 ends far above √μ; if both vanish they end near it.
        if tau <= rho or tau**3 <= mu or (rate is not None and abs(rate) > STEADY):
            ray = rho > tau and rho**3 > mu and (rate is None or abs(1 - rate) <= STEADY)
            return {"suggests": _ray(program, b.inner(point.y), cone.inner(c, point.x)) if ray else _NEITHER}
        point = Point(point.x / tau, point.y / tau, point.s / tau)
    primal, dual = cone.inner(c, point.x), b.inner(point.y)
    infeasibility = max((A(point.x) - b).norm(), cone.norm(A.adjoint(point.y) + point.s - c))
    numbers = {
        "objective": (dual if program.stated_as_dual else primal) * program.sign
        + ar.number(program.constant),
        "gap": primal - dual,
        "infeasibility": infeasibility,
    }
    matrices = {"X": shown(cone, point.x), "y": point.y, "S": shown(cone, point.s)}
    return (
        {"suggests": "a solution"}
        | {name: to_mpf(ar.rational(value), ar.bits) for name, value in numbers.items()}
        | {name: value.to_mpmath() for name, value in matrices.items()}
    )


def shown(cone: Cone, x: Element) -> Matrix:
    """A symmetric matrix where the cone is one of those, and otherwise the column of coordinates."""
    if isinstance(cone, SymmetricCone):
        with suppress(NotImplementedError):
            return cone.as_matrix(x)
    return cone.column(x)


def _rate(program: ConicProgram, point: Point) -> Fraction | None:
    """The p with τ ∼ μᵖ and ρ ∼ μ¹⁻ᵖ, from the path's tangent. None at a point that has no tangent.

    τ can vanish as slowly as μ^⅓, and slower, so its size alone does not tell whether it will.
    """
    ar = point.y.ar
    space = Embedding(program, ar)
    if ar.rational(space.cone.inner(point.x, point.s)) ** 2 * 2**ar.bits < RESOLVED:
        return None  # the tangent's system has a condition of up to 1/μ², so rounding would decide
    try:
        tangent = space.direction(space.cone.nt_point(point.x, point.s), -point.x)
        return ar.rational(-Embedding.split(tangent)[1] / Embedding.split(point)[1])
    except (ArithmeticError, Imprecise):
        return None


def _ray(program: ConicProgram, by: Scalar, cx: Scalar) -> str:
    """ρ = bᵀy − ⟨c,x⟩ > 0. With bᵀy > 0 the primal is infeasible, and with ⟨c,x⟩ < 0 the dual."""
    return "an infeasible primal" if (by > -cx) != program.stated_as_dual else "an infeasible dual"
