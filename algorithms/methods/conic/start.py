"""A strictly feasible point of a program on any cone. The lecture leaves the start open."""

from __future__ import annotations

from fractions import Fraction
from typing import Any

from algorithms.arithmetic import Flint
from algorithms.cones import Orthant, product_of
from algorithms.errors import InputError, Undefined
from algorithms.methods.conic.system import Local
from algorithms.problems import ConicProgram
from algorithms.problems.interior import nearest_solution, sparse, surely_interior
from algorithms.problems.linear_map import LinearMap
from algorithms.problems.program import Sparse

BITS = 400
THINNEST = Fraction(1, 2**100)  # the share of the first residual at which the search gives up


def interior_point(program: ConicProgram) -> Sparse:
    """An exact x in the cone's interior with 𝒜x = b: the program's own, or else one that is found."""
    if program.start:
        if not surely_interior(program.cone, program.start.x, BITS):
            raise InputError("the start needs x in the interior of the cone")
        return program.start.x
    try:
        if (point := _homogeneous_point(program)) is not None:
            x, t = point.parts
            found = nearest_solution(program, sparse(program.cone, x / t.entries()[0]))
            if surely_interior(program.cone, found, BITS):
                return found
    except Undefined:
        pass
    raise InputError("no strictly feasible point was found: the problem is infeasible, or has no interior")


def _homogeneous_point(program: ConicProgram) -> Any:
    """z = (x,t) inside K × ℝ₊ with 𝒜x = tb, or None.

    The first z minimises F(z) + ⟨e,z⟩ among the points with its own residual. The residual is cut as
    far as the cone allows, and damped Newton steps bring z back near the minimiser for what is left.
    """
    ar, cone, last = Flint(BITS), product_of((program.cone, Orthant(1))), program.cone.dim
    A = LinearMap(cone, [{**row, last: -value} for row, value in zip(program.a, program.b, strict=True)], ar)
    z, left = cone.element(ar, cone.inside), Fraction(1)
    e = -cone.gradient(z)
    while left > THINNEST:
        local = Local(A, z)
        centring = local.reduced(local.gradient + e)
        if (rho := local.norm(centring)) > 1:
            z = z - centring.image / (1 + rho)
            continue
        h, alpha = local.shortest(-A(z)), Fraction(1)
        z = z - centring.image / (1 + rho)
        while not cone.is_interior(z + h * (2 * alpha)):
            alpha /= 2
        z, left = z + h * alpha, left * (1 - alpha)
    return None if left else z
