"""Where the cases of §8.4 on come from: Hypothesis draws a problem and a point, and the real code runs.

δ_p is linear in C − μX⁻¹, and δ_d in Z − μS⁻¹. So a drawn pair can be stretched to any δ, and the
cases lie on the path, at the edge of each neighbourhood, and beyond it.
"""

from __future__ import annotations

from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from functools import partial
from typing import Any

from hypothesis import strategies as st

from algorithms.arithmetic import Arithmetic, Flint, Matrix, RationalMatrix
from algorithms.arithmetic.field import QQ
from algorithms.errors import Imprecise, Undefined
from algorithms.methods import barrier
from algorithms.methods.barrier.full_step import FullStepMethod
from algorithms.methods.barrier.newton import DualNewton, Parts, PrimalNewton, local_inner
from algorithms.methods.barrier.path import BarrierMethod, require_sdp
from algorithms.problems import ConicProgram
from algorithms.problems.feasible import Point, Standard
from algorithms.problems.interior import nearest_solution, sparse
from algorithms.problems.linear_map import dense
from algorithms.problems.random_sdp import random_matrix
from lemmas.barrier import symbols as s
from lemmas.nt.cases import RNG, pairs, program
from verify import Case, Constructed, Runs, Term, Values, m, n, var

SIZES = st.sampled_from([2, 1, 3, 2, 3, 4, 2, 3, 2, 5, 3, 10])
ROUGH = Flint(200)


def fractions(*values: str) -> Any:
    return st.sampled_from([Fraction(value) for value in values])


def plain(A: Matrix) -> RationalMatrix:
    return tuple(map(tuple, A.rationals()))


def _program(case: Case) -> ConicProgram:
    """The start is (X, 0, S). A case may name C for S, or Z for X, where that side need not be definite."""
    sides = {"X": case.get("X", case.get("Z")), "S": case.get("S", case.get("C"))}
    problem = program({"A": case["A"], "mu": case["mu"]} | sides)
    require_sdp("a case", problem)
    return problem


def _space(problem: ConicProgram, ar: Arithmetic) -> Standard:
    assert problem.start
    return Standard(problem, problem.start, ar)


def _null_part(problem: ConicProgram, W: RationalMatrix, ar: Arithmetic) -> Matrix:
    homogeneous = replace(problem, b=(Fraction(0),) * problem.m)
    return dense(problem.cone, ar, nearest_solution(homogeneous, sparse(problem.cone, QQ.matrix(W))))


def _stretch(square: Any, wanted: Fraction) -> Fraction:
    """A short factor that takes a norm with this square to just below `wanted`; 1 if the norm is 0."""
    size = ROUGH.rational(ROUGH.sqrt_of_nonnegative(square))
    return Fraction(f"{float(wanted / size) * (1 - 1e-6):.7g}") if size > 1e-20 else Fraction(1)


@st.composite
def points(draw: Any, Newton: Any, deltas: Any) -> Case:
    """A, X, C and μ with δ_p close to a drawn value; or A, Z, S and μ with δ_d close to it."""
    case = draw(pairs(fractions("1/2", "1/10", "2"), SIZES))
    own, other, name = ("X", "S", "C") if Newton is PrimalNewton else ("S", "X", "Z")
    space, centre = _space(_program(case), ROUGH), QQ.matrix(case[own]).inv() * case["mu"]
    factor = _stretch(Newton(space, space.start).delta_squared(space.mu), draw(deltas))
    offset = QQ.matrix(case.pop(other)) - centre
    return case | {name: plain(centre + offset * factor)}


@st.composite
def with_direction(draw: Any, cases: Any) -> Case:
    """H is the part of W that keeps the equations. It reaches to a drawn share of Dikin's ellipsoid."""
    case = draw(cases)
    problem, size = _program(case), len(case["X"])
    W = random_matrix(draw(RNG), size, size, parity=1)
    H = _null_part(problem, W, ROUGH)
    reach = draw(fractions("1", "1/2", "1/100", "1", "3"))
    factor = _stretch(local_inner(problem.cone, ROUGH.matrix(case["X"]), H, H), reach)
    return case | {"W": plain(QQ.matrix(W) * factor)}


@st.composite
def starts(draw: Any, cases: Any, shares: Any, **settings: Any) -> Case:
    """ε is a share of nμ⁰. A share near 1 tries the iteration bounds where they are tightest."""
    case = draw(cases) | {name: draw(values) for name, values in settings.items()}
    return case | {"eps": len(case["A"][0]) * case["mu"] * draw(shares)}


def _read_point(space: Standard, point: Point, mu: Any) -> dict[Term, Any]:
    matrix, ar = space.cone.as_matrix, point.y.ar
    return {
        n: ar.number(space.cone.rank),
        m: ar.number(space.b.rows),
        s.A: tuple(map(matrix, space.A.elements)),
        s.b: space.b,
        s.C: matrix(space.c),
        s.X: matrix(point.x),
        s.y: point.y,
        s.S: matrix(point.s),
        s.mu: mu,
        s.Z: matrix(space.start.x),
        s.H: matrix(space.start.x - point.x),
    }


def _read_parts(Newton: Any, parts: Parts, following: Parts | None) -> dict[Term, Any]:
    primal = Newton is PrimalNewton
    a, c, at_next = (s.y_a, s.y_c, s.PRIMAL_NEXT) if primal else (s.dy_a, s.dy_c, s.DUAL_NEXT)
    values = {a: parts.affine, c: parts.centring}
    if following:
        values |= {at_next[a.name]: following.affine, at_next[c.name]: following.centring}
    return values


def _observe(Newton: Any, case: Case, ar: Arithmetic) -> Values:
    problem = _program(case)
    space = _space(problem, ar)
    point, mu = space.start, space.mu
    newton, following = Newton(space, point), None
    direction = newton.direction(mu)
    with suppress(Undefined, Imprecise):  # a step onto the boundary may leave no normal equations
        moved = replace(point, x=point.x + direction) if Newton is PrimalNewton else point.moved(direction, 1)
        following = Newton(space, moved).parts
    values = _read_point(space, point, mu) | _read_parts(Newton, newton.parts, following)
    return values | ({s.H: _null_part(problem, case["W"], ar)} if "W" in case else {})


def read_pass(method: BarrierMethod, step: Any) -> Values:
    space, matrix, end = method.space, method.cone.as_matrix, step.after
    values = _read_point(space, step.before.point, step.before.mu)
    values |= _read_parts(method.Newton, step.parts, step.parts_next)
    values |= {s.k: method.ar.number(step.k), s.eps: method.eps, s.mu0: space.mu}
    values |= {s.X0: matrix(space.start.x), s.S0: matrix(space.start.s), s.mu_end: end.mu}
    values |= {s.X_end: matrix(end.point.x), s.y_end: end.point.y, s.S_end: matrix(end.point.s)}
    values |= {v: getattr(method, v.name) for v in (s.theta, s.nu) if v.name in method.parameters}
    return values | ({} if step.alpha is None else {s.alpha: step.alpha})


def _build(method: type[BarrierMethod], case: Case, ar: Arithmetic) -> BarrierMethod:
    return method(
        _program(case), arithmetic=ar, **{key: case[key] for key in method.parameters if key in case}
    )


def _runs(method: type[BarrierMethod], inputs: list[Term], cases: Any, **settings: Any) -> Runs:
    slow = issubclass(method, FullStepMethod)  # a few passes must be enough to end some of the runs
    shares = fractions("9/10", "7/10", "1/2", "1/50") if slow else fractions("1/100", "1/2", "1e-6")
    return Runs(
        name=f"{method.name} runs",
        inputs=[s.A, *inputs, s.mu, s.eps, *(getattr(s, name) for name in settings)],
        cases=starts(cases, shares, **settings),
        share=0.08,
        method=method,
        build=partial(_build, method),
        read=read_pass,
        passes=6,
    )


W = var("W", "symmetric")
_ANYWHERE = fractions("1/2", "0", "1e-6", "1/4", "1/10", "1/2", "0.9", "1", "3/2", "5")
_NEAR = fractions("1/2", "1/2", "0", "1/5")
_PAIRS = pairs(fractions("1/2", "0", "1e-6", "2", "10"), SIZES)

any_pairs = Constructed(
    name="strictly feasible pairs",
    inputs=[s.A, s.X, s.S, s.mu, W],
    cases=with_direction(_PAIRS),
    observe=partial(_observe, PrimalNewton),
    share=0.5,
)
primal_points = Constructed(
    name="single primal Newton steps",
    inputs=[s.A, s.X, s.C, s.mu, W],
    cases=with_direction(points(PrimalNewton, _ANYWHERE)),
    observe=partial(_observe, PrimalNewton),
    share=0.6,
)
dual_points = Constructed(
    name="single dual Newton steps",
    inputs=[s.A, s.Z, s.S, s.mu],
    cases=points(DualNewton, _ANYWHERE),
    observe=partial(_observe, DualNewton),
    share=0.6,
)
fixed_runs, dynamic_runs, largest_runs = (
    _runs(method, [s.X, s.C], points(PrimalNewton, _NEAR))
    for method in (barrier.PrimalShortStep, barrier.DynamicStep, barrier.LargestStep)
)
split_runs = replace(_runs(barrier.SplitStep, [s.X, s.C], points(PrimalNewton, _NEAR)), share=0.04)
dual_short_runs = _runs(barrier.DualShortStep, [s.Z, s.S], points(DualNewton, _NEAR))
dual_long_runs = _runs(
    barrier.DualLongStep,
    [s.Z, s.S],
    points(DualNewton, fractions("0.7071", "0")),
    theta=fractions("1/2", "19/20", "1/4"),
)
printed_scaling_runs, scaling_runs = (
    _runs(method, [s.X, s.S], _PAIRS, nu=fractions("1", "2", "10"))
    for method in (barrier.PrintedDualScaling, barrier.DualScaling)
)
