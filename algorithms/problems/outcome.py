"""What a method's last iterate suggests about a conic program. None of it is certified."""

from __future__ import annotations

from typing import Any

from algorithms.arithmetic import Scalar
from algorithms.arithmetic.rationals import to_mpf
from algorithms.problems.embedding import Embedding
from algorithms.problems.feasible import Point
from algorithms.problems.linear_map import LinearMap, dense
from algorithms.problems.program import ConicProgram


def outcome(program: ConicProgram, point: Point, *, embedded: bool) -> dict[str, Any]:
    """`suggests`; and for a solution its `objective`, `gap`, `infeasibility`, `X`, `y` and `S`."""
    ar, cone = point.y.ar, program.cone
    A, b, c = LinearMap(cone, program.a, ar), ar.column(program.b), dense(cone, ar, program.c)
    if embedded:
        mu = (cone.inner(point.x.parts[0], point.s.parts[0])) / cone.rank
        point, tau, rho = Embedding.split(point)
        # τρ ≈ μ. The one that stays away from 0 ends far above √μ; if both vanish they end near it.
        if tau <= rho or tau**3 <= mu:
            ray = rho > tau and rho**3 > mu
            return {"suggests": _ray(program, b.inner(point.y), cone.inner(c, point.x)) if ray else _NEITHER}
        point = Point(point.x / tau, point.y / tau, point.s / tau)
    primal, dual = cone.inner(c, point.x), b.inner(point.y)
    infeasibility = max((A(point.x) - b).norm(), cone.norm(A.adjoint(point.y) + point.s - c))
    numbers = {
        "objective": -dual if program.stated_as_dual else primal,
        "gap": primal - dual,
        "infeasibility": infeasibility,
    }
    matrices = {"X": cone.as_matrix(point.x), "y": point.y, "S": cone.as_matrix(point.s)}
    return (
        {"suggests": "a solution"}
        | {name: to_mpf(ar.rational(value), ar.bits) for name, value in numbers.items()}
        | {name: value.to_mpmath() for name, value in matrices.items()}
    )


_NEITHER = "neither a solution nor a ray, at this accuracy"


def _ray(program: ConicProgram, by: Scalar, cx: Scalar) -> str:
    """ρ = bᵀy − ⟨c,x⟩ > 0. With bᵀy > 0 the primal is infeasible, and with ⟨c,x⟩ < 0 the dual."""
    return "an infeasible primal" if (by > -cx) != program.stated_as_dual else "an infeasible dual"
