"""Exact points of a conic program: on its equations, and inside its cone."""

from __future__ import annotations

from fractions import Fraction

from algorithms.arithmetic import Balls
from algorithms.arithmetic.field import QQ
from algorithms.cones import Cone, Element, SymmetricCone
from algorithms.errors import Imprecise
from algorithms.problems.linear_map import dense
from algorithms.problems.program import ConicProgram, Sparse, combination


def sparse(cone: Cone, x: Element) -> Sparse:
    """The exact value of a computed element."""
    return {k: value for k, value in enumerate(map(x.ar.rational, cone.coordinates(x))) if value}


def unit(cone: SymmetricCone) -> Sparse:
    return sparse(cone, cone.unit(QQ))


def inner(cone: SymmetricCone, x: Sparse, s: Sparse) -> Fraction:
    weights = cone.weights
    return sum((weights[k] * value * s.get(k, 0) for k, value in x.items()), Fraction(0))


def nearest_solution(program: ConicProgram, x: Sparse) -> Sparse:
    """x + 𝒜*(𝒜𝒜*)⁻¹(b − 𝒜x), the nearest point with 𝒜x = b. The aᵢ must be independent."""
    gram = QQ.matrix([program.apply(row) for row in program.a])
    factors = gram.solve(QQ.column(program.b) - QQ.column(program.apply(x)))
    return combination([1, *factors.entries()], [x, *program.a])


def surely_interior(cone: Cone, x: Sparse, bits: int) -> bool:
    """True only if balls of that precision prove it."""
    try:
        return cone.is_interior(dense(cone, Balls(bits), x))
    except Imprecise:
        return False
