"""A start for a problem that comes with none.

With C = 0 every feasible X is optimal, so the embedding's path ends inside the primal feasible set;
with b = 0 it ends inside the dual one. A point is taken only once it is exactly on the equations and
balls prove it inside the cone. Nothing here depends on the arithmetic of the run that follows.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction

from algorithms.arithmetic import Flint
from algorithms.errors import Breakdown, InputError
from algorithms.methods.barrier.newton import DualNewton
from algorithms.methods.nt.long_step import LongStep, OuterPass
from algorithms.problems import ConicProgram
from algorithms.problems.embedding import Embedding
from algorithms.problems.feasible import Point, Standard
from algorithms.problems.interior import inner, nearest_solution, sparse, surely_interior
from algorithms.problems.program import Sparse, Start

DEPTH = 100  # the path is followed to μ = 2^−DEPTH, and further if the data are long
MOST_CENTRINGS = 2000


def _depth(program: ConicProgram) -> int:
    data = [*program.b, *(value for row in (program.c, *program.a) for value in row.values())]
    return DEPTH + 2 * max(max(abs(x.numerator), x.denominator).bit_length() for x in data)


def _bits(program: ConicProgram) -> int:
    return 4 * _depth(program)


def _candidates(program: ConicProgram, wanted: str) -> Iterator[Point]:
    """(X,y,S)/τ along the embedding's path, from its start on. Raises InputError when they run out."""
    method = LongStep(
        replace(program, start=None),
        arithmetic=Flint(_bits(program)),
        eps=Fraction(1, 2 ** _depth(program)),
        theta="9/10",
    )
    try:
        for step in method:
            if isinstance(step, OuterPass):
                point, tau, _ = Embedding.split(step.before.point)
                yield Point(point.x / tau, point.y / tau, point.s / tau)
    except Breakdown as reason:
        raise InputError(f"no strictly feasible {wanted} was found, because {reason}") from None
    _, _, rho = Embedding.split(step.after.point)
    finding = "to be infeasible" if rho**3 > step.after.mu else "to have no interior"
    raise InputError(
        f"this method needs a strictly feasible {wanted}, and the self-dual embedding finds none:"
        f" that side appears {finding}. barrier-embedding and `centralpath solve` need no interior"
    )


def primal_interior(program: ConicProgram) -> Sparse:
    cone = program.cone
    points = _candidates(replace(program, c={}), "X")
    solutions = (nearest_solution(program, sparse(cone, point.x)) for point in points)
    return next(x for x in solutions if surely_interior(cone, x, _bits(program)))


def dual_interior(program: ConicProgram) -> tuple[Fraction, ...]:
    points = _candidates(replace(program, b=(Fraction(0),) * program.m), "S")
    vectors = (_exact_y(point) for point in points)
    return next(y for y in vectors if surely_interior(program.cone, program.slack(y), _bits(program)))


def _exact_y(point: Point) -> tuple[Fraction, ...]:
    return tuple(row[0] for row in point.y.rationals())


def centred_start(program: ConicProgram) -> Start:
    """δ_d(S,μ) ≤ 1/4 by damped Newton steps, and X = X(S,μ). Then δ_p(X,μ) ≤ δ_d(S,μ) too."""
    cone, x, y = program.cone, primal_interior(program), dual_interior(program)
    ar = Flint(_bits(program))
    mu = ar.rational(ar.number(inner(cone, x, program.slack(y)) / cone.rank))
    space = Standard(program, Start(x, y, mu), ar)
    point = space.start
    for _ in range(MOST_CENTRINGS):
        newton = DualNewton(space, point)
        if 16 * newton.delta_squared(space.mu) <= 1:
            x = nearest_solution(program, sparse(cone, newton.point(space.mu).x))
            return Start(x, _exact_y(point), mu)
        point = point.moved(newton.direction(space.mu), newton.best_length(space.mu))
    raise InputError(f"{MOST_CENTRINGS} damped Newton steps did not reach the central path: give a start")
