"""The symbols and subjects of §8.2 and §8.3, where points may lie on the boundary of the cone."""

from __future__ import annotations

from fractions import Fraction
from typing import Any

from hypothesis import strategies as st

from algorithms.arithmetic import Arithmetic, Matrix
from algorithms.arithmetic.field import QQ
from algorithms.errors import InputError
from algorithms.methods.barrier import BigM, SelfDualEmbedding
from algorithms.problems import ConicProgram
from algorithms.problems.elements import in_cone
from algorithms.problems.linear_map import dense
from algorithms.problems.random_sdp import random_constraints, random_matrix, random_positive
from lemmas.barrier.cases import fractions, plain
from lemmas.barrier.symbols import A, C, b, eps, y
from lemmas.nt.cases import RNG, problems, program
from verify import *

X, S, M, kappa = var("X", "psd"), var("S", "psd"), var("M"), var("kappa")
tau, theta, rho, nu = var("tau"), var("theta"), var("rho"), var("nu")
X_star, y_star, S_star = var("X_star", "psd"), var("y_star", "vector", m), var("S_star", "psd")
tau_star, rho_star = var("tau_star"), var("rho_star")
STAR = {"X": X_star, "y": y_star, "S": S_star, "tau": tau_star, "rho": rho_star}

b_bar, C_bar = let("b_bar", b - traces(A, I)), let("C_bar", C - I)
alpha, beta = let("alpha", 1 + tr(C)), let("beta", n + 2)
objective = let("objective", theta * beta)
products = let("products", tr(X * S) + tau * rho + theta * nu)

# The left sides of (8.6), without the slacks S, ρ and ν.
ROW_1 = traces(A, X) - tau * b + theta * b_bar
ROW_2 = -combine(A, y) + tau * C - theta * C_bar
ROW_3 = dot(b, y) - tr(C * X) + theta * alpha
ROW_4 = -dot(b_bar, y) + tr(C_bar * X) - tau * alpha
ROW_4_PRINTED = -dot(b_bar, y) - tr(C_bar * X) + tau * alpha


def system(row_4: Term = ROW_4) -> Term:
    return And(Eq(ROW_1, 0), Eq(ROW_2 - S, 0), Eq(ROW_3 - rho, 0), Eq(row_4 - nu, -beta))


HOMOGENEOUS = And(
    Eq(traces(A, X) - tau * b, 0),
    Eq(-combine(A, y) + tau * C - S, 0),
    Eq(dot(b, y) - tr(C * X) - rho, 0),
    tau >= 0,
    rho >= 0,
)


@st.composite
def _solutions(draw: Any) -> Case:
    """Data built round a solution of (8.5): an optimal pair, a ray of either side, or nothing but 0."""
    size, rng = draw(st.sampled_from([2, 1, 3, 3, 4, 6])), draw(RNG)
    rows, rank = rng.randint(1, min(size * (size + 1) // 2, 6)), rng.randint(0, size)
    As = [QQ.matrix(Ai) for Ai in random_constraints(rng, size, rows)]
    G = QQ.matrix(random_positive(rng, size, size))
    primal = G @ QQ.diagonal([int(i < rank) for i in range(size)]) @ G
    dual = G.inv() @ QQ.diagonal([rng.randint(0, 3) * (i >= rank) for i in range(size)]) @ G.inv()
    ys, bs = (QQ.matrix(random_matrix(rng, rows, 1)) for _ in range(2))
    cost, kind = (
        QQ.matrix(random_matrix(rng, size, size, parity=1)),
        rng.choice(["pair", "pair", "X", "y", "0"]),
    )
    if kind == "pair":
        bs, cost = QQ.column(Ai.inner(primal) for Ai in As), dual + _combined(As, ys)
    elif kind == "X" and rank:
        As = [Ai - primal * (Ai.inner(primal) / primal.inner(primal)) for Ai in As]
        ys, cost = ys * 0, -cost if cost.inner(primal) > 0 else cost
    elif kind == "y":
        As[0], primal, ys = dual, primal * 0, QQ.column([-1] + [0] * (rows - 1))
        bs = -bs if bs.inner(ys) < 0 else bs
    else:
        primal, ys = primal * 0, ys * 0
    case: Case = {
        "A": tuple(map(plain, As)),
        "b": plain(bs),
        "C": plain(cost),
        "X": plain(primal),
        "y": plain(ys),
    }
    return case | {"tau": Fraction(kind == "pair"), "theta": draw(fractions("0", "0", "1", "1/2", "1e-6"))}


def _combined(As: list[Matrix], ys: Matrix) -> Matrix:
    return sum((Ai * yi for Ai, yi in zip(As, ys.entries(), strict=True)), As[0] * 0)


def _read_data(problem: ConicProgram, ar: Arithmetic) -> dict[Term, Any]:
    cone = problem.cone
    cost, *rows = (cone.as_matrix(dense(cone, ar, row)) for row in (problem.c, *problem.a))
    return {
        n: ar.number(cone.rank),
        m: ar.number(problem.m),
        A: tuple(rows),
        b: ar.column(problem.b),
        C: cost,
    }


def _observe_solution(case: Case, ar: Arithmetic) -> Values:
    """The solution, scaled to fit row 4 with ν = β/2; and the point a share θ of the way to the start."""
    problem, weight, t = program(case), case["theta"], case["tau"]
    data, x, v = _read_data(problem, QQ), QQ.matrix(case["X"]), QQ.matrix(case["y"])
    s, r = data[C] * t - _combined(data[A], v), data[b].inner(v) - data[C].inner(x)
    solves = [Ai.inner(x) for Ai in data[A]] == [t * value for value in problem.b]
    if not (
        solves and min(t, r, weight, 1 - weight) >= 0 and in_cone(problem.cone, problem.cone.coordinates(s))
    ):
        raise InputError("this is not a solution of (8.5), or theta is not between 0 and 1")
    half, total = Fraction(x.rows + 2, 2), x.trace() + s.trace() + t + r
    star = {
        name: value * (half / total if total else 0)
        for name, value in zip(STAR, (x, v, s, t, r), strict=True)
    }
    start = {X: QQ.identity(x.rows), y: v * 0, S: QQ.identity(x.rows), tau: 1, rho: 1}
    exact = {STAR[name]: value for name, value in star.items()}
    exact |= {z: value * weight + star[z.name] * (1 - weight) for z, value in start.items()}
    exact |= {theta: weight, nu: weight + (1 - weight) * (half if total else 2 * half)}
    point = {z: ar.matrix(x.tolist()) if isinstance(x, Matrix) else ar.number(x) for z, x in exact.items()}
    return _read_data(problem, ar) | point


def _read_pair(method: Any, point: Any) -> dict[Term, Any]:
    """Both methods append scalars to X and S."""
    matrix = method.problem.cone.as_matrix
    pair = {X: matrix(point.x.parts[0]), y: point.y, S: matrix(point.s.parts[0])}
    return _read_data(method.problem, method.ar) | pair


def _read_embedded(method: SelfDualEmbedding, step: Any) -> Values:
    point = step.before.point
    scalars = point.x.parts[1].entries() + point.s.parts[1].entries()
    return _read_pair(method, point) | dict(zip((tau, theta, rho, nu), scalars, strict=True))


def _read_big_m(method: BigM, step: Any) -> Values:
    point = step.before.point
    return _read_pair(method, point) | {M: method.ar.number(method.M), kappa: point.x.parts[1].entries()[0]}


@st.composite
def _dual_feasible(draw: Any) -> Case:
    """C ≻ 0 makes y = 0 strictly feasible. M may be too small, and the primal may be infeasible."""
    case = draw(problems(fractions("1e-6")))
    cost = QQ.matrix(random_positive(draw(RNG), len(case["C"]), len(case["C"])))
    return case | {"C": plain(cost), "M": cost.trace() * draw(fractions("101/100", "2", "1000"))}


solutions = Constructed(
    name="solutions of (8.5), and points between them and the start",
    inputs=[A, b, C, X, y, tau, theta],
    cases=_solutions(),
    observe=_observe_solution,
    share=0.6,
)
embedding_runs = Runs(
    name="barrier-embedding runs",
    inputs=[A, b, C, eps],
    cases=problems(fractions("1e-6")),
    share=0.08,
    method=SelfDualEmbedding,
    build=lambda case, ar: SelfDualEmbedding(program(case), arithmetic=ar, eps=case["eps"], theta="9/10"),
    read=_read_embedded,
    passes=8,
)
big_m_runs = Runs(
    name="barrier-big-m runs",
    inputs=[A, b, C, eps, M],
    cases=_dual_feasible(),
    share=0.1,
    method=BigM,
    build=lambda case, ar: BigM(program(case), arithmetic=ar, eps=case["eps"], M=case["M"], theta="9/10"),
    read=_read_big_m,
    passes=8,
)

embedded = Subject(
    "barrier-embedding",
    "any feasible point of the embedding (8.6), with its fourth row repaired",
    quantities=[n, m, A, b, C, X, y, S, tau, theta, rho, nu, b_bar, C_bar, alpha, beta, objective, products],
    given={"feasible": [system(), tau >= 0, theta >= 0, rho >= 0, nu >= 0]},
    sources=[solutions, embedding_runs],
)

homogeneous = Subject(
    "barrier-homogeneous",
    "any solution of the homogeneous system (8.5)",
    quantities=[n, m, A, b, C, *STAR.values()],
    given={"feasible": HOMOGENEOUS.at(**STAR)},
    sources=[solutions],
)

embedded_and_optimal = Subject(
    "barrier-embedding-and-optimum",
    "any feasible point of (8.6), and any optimal one",
    extends=embedded,
    quantities=list(STAR.values()),
    given={"optimum": HOMOGENEOUS.at(**STAR)},
    sources=[solutions],
)

big_m = Subject(
    "barrier-big-m",
    "any feasible points of the big-M problems (8.3) and (8.4)",
    quantities=[n, m, A, b, C, M, X, kappa, y, S],
    given={
        "primal": [Eq(traces(A, X - kappa * I), b), X >= 0, kappa >= 0],
        "dual": [Eq(combine(A, y) + S, C), S >= 0, tr(S) <= M],
    },
    sources=[big_m_runs],
)
