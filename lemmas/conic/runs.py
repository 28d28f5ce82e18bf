"""Live cases: the real methods, from starts at a chosen decrement or at a spread of the products."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from functools import lru_cache, partial
from random import Random
from typing import Any

from algorithms.arithmetic import Arithmetic, Float64, RationalMatrix, rational_matrix
from algorithms.arithmetic.field import QQ
from algorithms.cones import parse_cone
from algorithms.errors import Imprecise, InputError, Undefined
from algorithms.methods import Method
from algorithms.methods.conic import (
    HigherOrder,
    Newton,
    PotentialReduction,
    PrimalShortStep,
    WideLongStep,
    WidePredictorCorrector,
)
from algorithms.methods.conic.primal import PrimalMethod
from algorithms.methods.conic.primal_dual import NTPass, PrimalDualMethod
from algorithms.methods.conic.wide import WideMethod
from algorithms.problems import ConicProgram, conic
from algorithms.problems.feasible import Standard
from lemmas.conic import symbols as v
from lemmas.conic.cases import CLOSENESS, constraints, direction, dual_point, kernel, point, seeded
from lemmas.conic.oracles import covector, oracle
from verify import Case, Runs, Term, Values, m, n

EVERY_KIND = [
    "orthant(2)",
    "lorentz(3)",
    "psd(3)",
    "complex(2)",
    "quaternion(2)",
    "octonion(3)",
    "exp",
    "dual(exp)",
    "power(3)",
    "dual(power(3/2))",
    "square",
    "orthant(2) x exp x psd(2)",
]
MOST_COORDINATES = 200  # beyond them the monitor forms no Hessian, and leaves out the claims that need one


def _program(case: Case, c: RationalMatrix, **start: Any) -> ConicProgram:
    """With b = Ax. A row of zeros is no constraint."""
    b = QQ.matrix(case["A"]) @ QQ.matrix(case["x"])
    program = conic(case["K"], c, case["A"], b.entries(), x=case["x"], **start)
    if any(program.a) or not program.start:
        return program
    return replace(program, a=(), b=(), start=replace(program.start, y=()))


def _primal_start(names: list[str], decrements: list[str], rng: Random) -> Case:
    """τc = ρv/‖v‖ₓ* − F′(x). The bounds are tightest where v points at the nearest part of the boundary."""
    cone, ar = parse_cone(name := rng.choice(names)), Float64()
    A, x = constraints(rng, cone.dim), point(rng, cone, CLOSENESS[:4])
    here, Z = oracle(cone, ar.matrix(x)), ar.matrix(kernel(A))
    g, H = here.first(), here.second()
    u = rng.choice([ar.matrix(direction(rng, Z.cols)), (Z.T @ H @ Z).solve(Z.T @ g)])
    if u.norm() < 1e-6:
        u = ar.column([1] * Z.cols)
    rho, tau = (
        Fraction(rng.choice(decrements)) * rng.choice([1, -1]),
        Fraction(rng.choice(["1", "1", "1000", "1/10"])),
    )
    c = (H @ Z @ u * rho / ar.sqrt((Z @ u).inner(H @ Z @ u)) - g) / tau
    short = rational_matrix([f"{value:.10g}" for value in c.entries()])
    return {
        "K": name,
        "A": A,
        "x": x,
        "c": short,
        "tau": tau,
        "damping": rng.choice(list(v.BOUNDS)),
    }


def _build_primal(method: type[PrimalMethod], case: Case, ar: Arithmetic) -> Method:
    return method(_program(case, case["c"]), arithmetic=ar, tau=case["tau"], damping=case["damping"])


@lru_cache(maxsize=8)
def _data(method: Any) -> dict[Term, Any]:
    """The program's own variables."""
    program, ar = method.problem, method.ar
    c, *A = ([x.get(k, 0) * w for k, w in enumerate(program.cone.weights)] for x in (program.c, *program.a))
    A, b = (A, program.b) if A else ([[0] * len(c)], [0])
    values = {v.c: ar.column(c), v.A: ar.matrix(A), v.b: ar.column(b), m: ar.number(len(A))}
    with suppress(InputError):
        Z = ar.matrix(kernel(rational_matrix(A)))
        values |= {v.Z: Z, v.d: ar.number(Z.cols)}
    return values


def read_newton(method: PrimalMethod, step: Any) -> Values:
    cone, before = method.cone, step.before
    if cone.dim > MOST_COORDINATES or v.Z not in (data := _data(method)):
        return {}
    x, x_next, Z = cone.column(before.x), cone.column(step.after.x), data[v.Z]
    values = data | {v.K: cone, n: method.ar.number(cone.dim), v.x: x, v.x_next: x_next, v.h: x_next - x}
    values |= {v.tau: before.tau, v.gamma: step.gamma}
    with suppress(Imprecise, Undefined):  # the allowance may reach the boundary
        g, H = data[v.c] * before.tau + oracle(cone, x).first(), oracle(cone, x).second()
        values |= {v.g: Z.T @ g, v.H: Z.T @ H @ Z}
    if isinstance(method, PrimalShortStep) and before.in_window and not method.constant:
        window = {v.lam_high: method.window, v.lam_low: method.rule.beta(method.window)}
        return values | window | {v.tau_next: step.after.tau}
    return values


def _primal_runs(method: type[PrimalMethod], name: str, cases: Any, **options: Any) -> Runs:
    inputs, build = [v.K, v.A, v.x, v.c, v.tau, v.damping], partial(_build_primal, method)
    return Runs(
        name=name, method=method, inputs=inputs, cases=cases, build=build, read=read_newton, **options
    )


_NEAR_THRESHOLDS = ["0.3819", "0.3819", "0.5436", "0.618", "1/5", "1/20"]
newton_runs = [
    _primal_runs(
        Newton,
        f"conic-newton runs on {name}",
        seeded(partial(_primal_start, [name], _NEAR_THRESHOLDS)),
        share=0.02 if name.startswith("octonion") else 0.06,
        passes=3,
    )
    for name in EVERY_KIND
]
short_step_runs = _primal_runs(
    PrimalShortStep,
    "conic-short-step runs",
    seeded(partial(_primal_start, v.ALL, ["0", "1/5", "0.229", "0.29", "3/4"])),
    share=0.24,
    passes=4,
)


def _pair(rng: Random) -> Case:
    cone = parse_cone(name := rng.choice(v.SYM))
    x, s = point(rng, cone, CLOSENESS[:3]), dual_point(rng, cone, CLOSENESS[:3])
    A = constraints(rng, cone.dim)
    return {"K": name, "A": A if any(map(any, A)) else (tuple(Fraction(1) for _ in x),), "x": x, "s": s}


def _build_primal_dual(method: type[PrimalDualMethod], case: Case, ar: Arithmetic) -> Method:
    program = _program(case, case["s"])
    if not program.a:
        raise InputError("a primal-dual method needs a constraint")
    return method(program, arithmetic=ar)


def read_primal_dual(method: PrimalDualMethod, step: Any) -> Values:
    """The embedding is not a program in standard form, so it gives no A, b, c or y."""
    cone, before, after = method.cone, step.before.point, step.after.point
    values = {
        v.K: cone,
        n: method.ar.number(cone.dim),
        v.x: cone.column(before.x),
        v.s: covector(cone, before.s),
    }
    values |= {v.x_next: cone.column(after.x), v.s_next: covector(cone, after.s)}
    small = cone.dim <= MOST_COORDINATES
    if small and isinstance(method.space, Standard):
        values |= _data(method) | {v.y: before.y}
    if isinstance(step, NTPass):
        values |= {v.dx: cone.column(step.direction.x), v.ds: covector(cone, step.direction.s)}
        values |= {v.sigma: step.sigma, v.length: step.alpha}
        with suppress(Imprecise, Undefined):
            values |= {v.H_w: oracle(cone, cone.column(step.w)).second()} if small else {}
    if isinstance(method, PotentialReduction):
        values[v.kappa] = method.kappa
    if isinstance(method, WideMethod) and not (
        isinstance(step, NTPass) and method.ar.rational(step.sigma) == 1
    ):
        values[v.width] = method.gamma
    return values


primal_dual_runs = [
    Runs(
        name=f"{method.name} runs",
        method=method,
        inputs=[v.K, v.A, v.x, v.s],
        cases=seeded(_pair),
        build=partial(_build_primal_dual, method),
        read=read_primal_dual,
        share=0.06,
        passes=4,
    )
    for method in (WidePredictorCorrector, WideLongStep, PotentialReduction, HigherOrder)
]
