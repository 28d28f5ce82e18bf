"""Where the cases come from: constructed steps and systems, and passes of the real method.

A run from the start keeps δ far below τ. So single passes also start from points of (P_ν) at δ ≈ τ and beyond.
A case is admissible only if exact weights prove its problem to be P*(κ).
"""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from functools import partial
from random import Random
from typing import Any

from hypothesis import strategies as st

from algorithms.arithmetic import Arithmetic, Float64, rational_matrix
from algorithms.arithmetic.field import QQ
from algorithms.cones import SymmetricCone
from algorithms.errors import Imprecise, InputError
from algorithms.methods import FullStep
from algorithms.methods.hlcp.iterates import random_iterate
from algorithms.methods.hlcp.parameters import printed, repaired
from algorithms.methods.hlcp.system import System
from algorithms.problems import hlcp_families as families
from algorithms.problems.complementarity import HLCP, hlcp
from algorithms.problems.elements import in_cone, on_frame, random_element, random_frame, symmetric_cone
from lemmas.hlcp import symbols as s
from verify import Case, Constructed, Runs, Term, Values, choice, var

_SMALL = ["orthant(1)", "orthant(2)", "psd(2)", "lorentz(3)", "orthant(1) x psd(2)", "lorentz(3) x psd(2)"]
PROBLEM_CONES = [*_SMALL, *_SMALL, "orthant(2) x lorentz(3) x psd(2)", "orthant(1) x complex(2)", "psd(3)"]
STEP_CONES = [*PROBLEM_CONES * 6, "orthant(10)", "complex(3)", "quaternion(2) x lorentz(5)", "octonion(3)"]
SMALL_KAPPAS = ["0", "1/4", "2/5"]  # for which the paper's condition (ii) holds
KAPPAS = [*SMALL_KAPPAS, "1/2", "1", "5"]
RULES = FullStep.choices["parameters"]


def _rule(name: str) -> str:
    if name not in RULES:
        raise InputError(f"there are no {name} parameters")
    return name


rule = choice("parameters", "rule", _rule, RULES)
x_plus_s = var("x_plus_s", "element")  # with ν it fixes a point of (P_ν), however the search edits it


def _drawn(draw: Callable[..., Case], *args: Any) -> Any:
    return st.randoms(use_true_random=True).map(lambda rng: draw(rng, *args))


def _one_of(rng: Random, *values: str) -> Fraction:
    return Fraction(rng.choice(values))


def _flat(column: Any) -> list[Fraction]:
    return [a for (a,) in column]


def _step(rng: Random, cone: SymmetricCone) -> Case:
    """dx and ds come first, so that δ and ω take every size from 0 to beyond the hypotheses."""
    size = _one_of(rng, "1/100", "1/10", "1/4", "1/3", "1/2", "2/3", "9/10", "3/2")
    frames, active = [random_frame(cone, rng) for _ in range(2)], rng.choice([1, 2, cone.rank])
    frames[1] = rng.choice([frames[0], frames[1], frames[1]])

    def part(frame: Any) -> Any:
        places = rng.sample(range(cone.rank), min(active, cone.rank))
        return QQ.column(
            on_frame([size * rng.randint(-4, 5) / 5 * (i in places) for i in range(cone.rank)], frame)
        )

    dx, ds, e = part(frames[0]), part(frames[1]), cone.column(cone.unit(QQ))
    if rng.random() < 0.3:  # one eigenvalue of v is near 0, where the kernel is not e-convex
        place, length = rng.randrange(cone.rank), _one_of(rng, "8/9", "99/100")
        first = _one_of(rng, "0", "1/20", "1/4", "1")
        dx, ds = (
            QQ.column(frame[place]) * (length * t)
            for frame, t in zip(frames, (first, 1 - first), strict=True)
        )
    while not in_cone(cone, (e - dx - ds).entries(), strictly=True):
        dx, ds = dx * Fraction(3, 4), ds * Fraction(3, 4)
    spread = _one_of(rng, "1", "2", "3", "100")
    w = random_element(cone, [spread ** rng.randint(-1, 1) for _ in range(cone.rank)], rng)
    columns = {"v": e - dx - ds, "dx": dx, "w": QQ.column(w)}
    scalars = {"mu": _one_of(rng, "1", "4", "1e-6"), "theta": _one_of(rng, "1e-6", "1/100", "1/10", "1/2")}
    return {"K": str(cone)} | {name: rational_matrix(z) for name, z in columns.items()} | scalars


def step_witness(v: Any, dx: Any, cone: str = "orthant(1)") -> Case:
    """A step at w = e and μ = 1, as an erratum records it."""
    w = symmetric_cone(cone).coordinates(symmetric_cone(cone).unit(QQ))
    return {"K": cone, "v": v, "dx": dx, "w": w, "mu": 1, "theta": "1/2"}


def observe_step(case: Case, ar: Arithmetic) -> dict[Term, Any]:
    cone = symmetric_cone(case["K"])
    v, dx, w = (cone.element(ar, _flat(case[name])) for name in ("v", "dx", "w"))
    mu, root = ar.number(case["mu"]), cone.sqrt(w)
    pair = {
        s.x: cone.quadratic(root, v) * ar.sqrt(mu),
        s.s: cone.quadratic(cone.inverse(root), v) * ar.sqrt(mu),
    }
    elements = pair | {s.v: v, s.w: w, s.dx: dx, s.ds: cone.unit(ar) - v - dx}
    return _on_cone(cone, ar, elements) | {s.mu: mu, s.theta: ar.number(case["theta"])}


def observe_interior_step(case: Case, ar: Arithmetic) -> Values:
    cone = symmetric_cone(case["K"])
    v, dx = QQ.matrix(case["v"]), QQ.matrix(case["dx"])
    if not all(in_cone(cone, z.entries(), strictly=True) for z in (v + dx, cone.column(cone.unit(QQ)) - dx)):
        raise InputError("the step leaves the cone")
    return observe_step(case, ar)


def _on_cone(cone: SymmetricCone, ar: Arithmetic, elements: dict[Term, Any]) -> dict[Term, Any]:
    return {s.K: cone, s.r: ar.number(cone.rank)} | {name: cone.column(z) for name, z in elements.items()}


def _problem(rng: Random, cones: list[str] = PROBLEM_CONES, kappas: list[str] = KAPPAS) -> HLCP:
    kappa = _one_of(rng, *kappas)
    if rng.random() < 0.25:
        h = 2 + 2 * kappa / (1 + kappa)
        return rng.choice([families.family_w(), families.family_a(kappa), families.family_b(h, rng)])
    return families.random_hlcp(symmetric_cone(rng.choice(cones)), kappa, rng)


def _operators(problem: HLCP) -> Case:
    return {"K": str(problem.cone), "Q": problem.Q, "R": problem.R, "kappa": problem.kappa}


def _certified(case: Case) -> HLCP:
    """The problem of a case. Where it plants no solution, q = 0."""
    zero = ((Fraction(0),),) * len(case["Q"])
    x, s = case.get("x_star", zero), case.get("s_star", zero)
    q = QQ.matrix(case["Q"]) @ QQ.matrix(x) + QQ.matrix(case["R"]) @ QQ.matrix(s)
    bounds = {name: case.get(name, 1) for name in ("rho_p", "rho_d")}
    solution = (x, s) if "x_star" in case else None
    problem = hlcp(case["K"], case["Q"], case["R"], q, kappa=case["kappa"], solution=solution, **bounds)
    if not families.is_scaled_monotone(problem):
        raise InputError("the problem is not known to be P*(kappa)")
    return problem


def _system(rng: Random) -> Case:
    problem = _problem(rng)
    return _step(rng, problem.cone) | _operators(problem)


def observe_operators(case: Case, ar: Arithmetic) -> dict[Term, Any]:
    problem = _certified(case)
    maps = {s.Q: ar.matrix(problem.Q), s.R: ar.matrix(problem.R)}
    return maps | {s.K: problem.cone, s.kappa: ar.number(problem.kappa)}


def observe_orthant(case: Case, ar: Arithmetic) -> Values:
    if any(block.dim > 1 for block in symmetric_cone(case["K"]).blocks):
        raise InputError("the cone is not an orthant")
    return observe_operators(case, ar)


def _start(problem: HLCP, parameters: str) -> Case:
    assert problem.solution
    solution = {"x_star": rational_matrix(problem.solution.x), "s_star": rational_matrix(problem.solution.s)}
    bounds = {"rho_p": problem.rho_p, "rho_d": problem.rho_d}
    return _operators(problem) | solution | bounds | {"parameters": parameters}


def _roomy_problem(rng: Random, kappas: list[str] = KAPPAS) -> HLCP:
    problem, room = _problem(rng, kappas=kappas), rng.choice([1, 1, 2, 10])
    return replace(problem, rho_p=room * problem.rho_p, rho_d=rng.choice([1, room]) * problem.rho_d)


def _run(rng: Random, parameters: str) -> Case:
    """ε is a share of M. A share near 1 tries the iteration bounds where they are tightest."""
    problem = _roomy_problem(rng, SMALL_KAPPAS if parameters == "printed" else KAPPAS)
    M = round(Fraction(FullStep(problem, arithmetic="float64").M), 9)
    return _start(problem, parameters) | {"eps": M * _one_of(rng, "0.999999", "0.99", "1/100", "1e-6")}


def _edge(rng: Random, parameters: str) -> Case:
    problem = _roomy_problem(rng)
    case = _start(problem, parameters)
    tau = (printed(Float64(), problem.kappa, 1) if parameters == "printed" else repaired(problem.kappa, 1))[1]
    delta = rng.choice([tau, tau, tau, tau, Fraction(1, 2), Fraction(9, 10)])
    point = random_iterate(problem, delta, _one_of(rng, "1", "9/10", "1/2", "1/10", "1/100"), rng)
    return case | {"x_plus_s": rational_matrix(QQ.column(point.x) + QQ.column(point.s)), "nu": point.nu}


def build(case: Case, ar: Arithmetic) -> FullStep:
    problem = _certified(case)
    method = FullStep(
        problem, arithmetic=ar, **{name: case[name] for name in ("parameters", "eps") if name in case}
    )
    if "nu" not in case:
        return method
    exact, cone = System(problem, QQ), problem.cone
    pair = problem.split(QQ.matrix(case["x_plus_s"]), cone.column(exact.q - exact.r0 * case["nu"]))
    if case["nu"] > 1 or not all(in_cone(cone, z.entries(), strictly=True) for z in pair):
        raise InputError("the point is not strictly feasible for (P_nu) with nu <= 1")
    return method.starting_at(method.state(pair[0].entries(), pair[1].entries(), case["nu"]))


def read_pass(method: FullStep, step: Any) -> Values:
    """A pass has a number k only where θ is the same in every pass, and x*, s* only where they are planted."""
    ar, cone, before, after = method.ar, method.cone, step.before, step.after
    elements = {s.x: before.x, s.s: before.s, s.x_end: after.x, s.s_end: after.s, s.q: method.q}
    values = _on_cone(cone, ar, elements | {s.w: step.w, s.v: step.v, s.dx: step.dx, s.ds: step.ds})
    values |= {
        s.Q: method.Q,
        s.R: method.R,
        s.kappa: method.kappa,
        s.rho_p: method.rho_p,
        s.rho_d: method.rho_d,
    }
    values |= {s.mu: before.mu, s.nu: before.nu, s.mu_end: after.mu, s.nu_end: after.nu}
    values |= {s.theta: step.theta, s.tau: method.tau, s.target: method.tau, s.eps: method.eps}
    if solution := method.problem.solution:
        values |= {s.x_star: ar.column(solution.x), s.s_star: ar.column(solution.s)}
    return values if method.adaptive else values | {s.k: ar.number(step.k)}


def read_interior_pass(method: FullStep, step: Any) -> Values:
    """Nothing, unless the step is known to stay in the cone."""
    with suppress(Imprecise):
        if all(method.cone.is_interior(step.v + d) for d in (step.dx, step.ds)):
            return read_pass(method, step)
    return {}


_STEP, _OPERATORS = [s.K, s.v, s.dx, s.w, s.mu, s.theta], [s.K, s.Q, s.R, s.kappa]
_START = [*_OPERATORS, s.x_star, s.s_star, s.rho_p, s.rho_d, rule]
_steps = partial(
    Constructed, inputs=_STEP, cases=_drawn(lambda rng: _step(rng, symmetric_cone(rng.choice(STEP_CONES))))
)
_passes = partial(Runs, method=FullStep, build=build, read=read_pass)
_runs = partial(_passes, inputs=[*_START, s.eps], passes=4, share=0.04)
_edges = partial(_passes, inputs=[*_START, x_plus_s, s.nu], passes=1, share=0.1)

steps = _steps(name="single steps", observe=observe_step, share=0.5)
interior_steps = _steps(name="single interior steps", observe=observe_interior_step, share=0.5)
systems = Constructed(
    name="Newton systems",
    inputs=[*_STEP, s.Q, s.R, s.kappa],
    cases=_drawn(_system),
    observe=lambda case, ar: observe_step(case, ar) | observe_operators(case, ar),
    share=0.4,
)
orthant_problems = Constructed(
    name="problems on the orthant",
    inputs=_OPERATORS,
    cases=_drawn(lambda rng: _operators(_problem(rng, ["orthant(1)", "orthant(2)", "orthant(4)"]))),
    observe=observe_orthant,
    share=0.5,
)
runs = [_runs(name=f"{name} runs of hlcp-full-step", cases=_drawn(_run, name)) for name in RULES]
edge_passes = [_edges(name=f"{name} passes from the edge", cases=_drawn(_edge, name)) for name in RULES]
interior_runs = _runs(name="runs of hlcp-full-step", cases=_drawn(_run, "adaptive"), read=read_interior_pass)
