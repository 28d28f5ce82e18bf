"""Where chapter 9's cases come from: Hypothesis draws a problem and a start, and the real code runs.

Ordinary runs stay far inside their bounds. So starts also lie on the path, at the edge of the
neighbourhood, and on badly conditioned data that do not commute; n runs from 1 to 10.
"""

from __future__ import annotations

from fractions import Fraction
from functools import partial
from typing import Any

from hypothesis import strategies as st

from algorithms.arithmetic import Arithmetic
from algorithms.errors import InputError
from algorithms.methods import LongStep, PredictorCorrector, ShortStep
from algorithms.methods.nt.path import NTMethod, delta_squared, nt_direction
from algorithms.problems import ConicProgram, sdp
from algorithms.problems.feasible import FeasibleSet, Point, Standard
from algorithms.problems.random_sdp import random_constraints, random_matrix, random_pair
from lemmas.nt import symbols as s
from verify import Case, Constructed, Runs, Term, Values, m, n

SIZES = st.sampled_from([2, 1, 3, 2, 3, 4, 2, 3, 5, 10])
RNG = st.randoms(use_true_random=True)


def _fractions(*values: str) -> Any:
    return st.sampled_from([Fraction(value) for value in values])


@st.composite
def pairs(draw: Any, deltas: Any, sizes: Any = SIZES) -> Case:
    size, rng, mu = draw(sizes), draw(RNG), draw(_fractions("1", "1/2", "3", "1e-6", "1000"))
    decades, exact_gap = draw(st.sampled_from([0, 0, 1, 3])), draw(st.booleans())
    X, S = random_pair(rng, size, mu, draw(deltas), decades=decades, exact_gap=exact_gap)
    rows = rng.randint(1, max(1, min(size * (size + 1) // 2 - rng.choice([0, 1, 1, 1]), 12)))
    return {"A": random_constraints(rng, size, rows), "X": X, "S": S, "mu": mu}


@st.composite
def starts(draw: Any, deltas: Any, accuracies: Any, **settings: Any) -> Case:
    """ε is a share of nμ⁰. A share near 1 tries the iteration bounds where they are tightest."""
    case = draw(pairs(deltas)) | {name: draw(values) for name, values in settings.items()}
    return case | {"eps": len(case["X"]) * case["mu"] * draw(accuracies)}


@st.composite
def problems(draw: Any, accuracies: Any) -> Case:
    """Any data: the problem need not be feasible."""
    size, rng = draw(st.integers(1, 3)), draw(RNG)
    rows = rng.randint(1, size * (size + 1) // 2)
    A, C = random_constraints(rng, size, rows), random_matrix(rng, size, size, parity=1)
    return {"A": A, "b": random_matrix(rng, rows, 1), "C": C, "eps": draw(accuracies)}


def program(case: Case) -> ConicProgram:
    """The problem with C = S and b = 𝒜X, for which (X, 0, S) is feasible."""
    if "C" in case:
        return sdp(case["C"], case["A"], case["b"])
    X = [x for row in case["X"] for x in row]
    b = [sum(a * x for a, x in zip((a for row in Ai for a in row), X, strict=True)) for Ai in case["A"]]
    return sdp(case["S"], case["A"], b, X=case["X"], y=[0] * len(b), mu=case["mu"])


def read_step(space: FeasibleSet, point: Point, mu: Any, direction: Point | None) -> dict[Term, Any]:
    """The embedding is not an SDP in standard form, so it gives no A, b or Δy."""
    matrix, ar = space.cone.as_matrix, point.y.ar
    values = {n: ar.number(space.cone.rank), s.X: matrix(point.x), s.S: matrix(point.s), s.mu: mu}
    if direction:
        values |= {s.dX: matrix(direction.x), s.dS: matrix(direction.s)}
    if isinstance(space, Standard):
        values |= {m: ar.number(space.b.rows), s.A: tuple(map(matrix, space.A.elements)), s.b: space.b}
        values |= {s.dy: direction.y} if direction else {}
    return values


def _space(case: Case, ar: Arithmetic) -> Standard:
    problem = program(case)
    if len(problem.independent_rows()) < problem.m:
        raise InputError("the Ai are dependent")
    assert problem.start
    return Standard(problem, problem.start, ar)


def observe_step(case: Case, ar: Arithmetic) -> Values:
    space = _space(case, ar)
    return read_step(space, space.start, space.mu, nt_direction(space, space.start, space.mu)[1])


def observe_affine(case: Case, ar: Arithmetic) -> Values:
    space = _space(case, ar)
    affine, matrix = nt_direction(space, space.start, 0)[1], space.cone.as_matrix
    return read_step(space, space.start, space.mu, None) | {s.dXa: matrix(affine.x), s.dSa: matrix(affine.s)}


def read_pass(method: NTMethod, step: Any) -> Values:
    space, ar, matrix, end = method.space, method.ar, method.cone.as_matrix, step.after
    values = read_step(space, step.before.point, step.before.mu, getattr(step, "direction", None))
    values |= {
        s.k: ar.number(step.k),
        s.eps: method.eps,
        s.tau: method.tau,
        s.updates: ar.number(end.updates),
    }
    values |= {s.mu0: space.mu, s.gap0: method.error(method.start())}
    values |= {s.delta0_squared: delta_squared(method.cone, space.start, space.mu)}
    values |= {s.X_end: matrix(end.point.x), s.S_end: matrix(end.point.s), s.mu_end: end.mu}
    values |= {s.residual_end: space.residual(end.point).norm()}
    values |= {s.theta: step.theta}
    if hasattr(step, "alpha"):
        values |= {s.step_length: step.alpha}
    if hasattr(step, "affine"):
        values |= {s.dXa: matrix(step.affine.x), s.dSa: matrix(step.affine.s)}
        values |= {s.dya: step.affine.y} if s.dy in values else {}
    return values


def _build(method: type[NTMethod], case: Case, ar: Arithmetic) -> NTMethod:
    settings = {name: case[name] for name in method.parameters if name in case}
    return method(program(case), arithmetic=ar, **settings)


def _runs(method: type[NTMethod], deltas: Any, accuracies: Any, **settings: Any) -> list[Runs]:
    """From a drawn start, and through the self-dual embedding."""
    runs = partial(Runs, method=method, build=partial(_build, method), read=read_pass)
    inputs = [s.A, s.X, s.S, s.mu, s.eps, *(getattr(s, name) for name in settings)]
    return [
        runs(
            name=f"{method.name} runs", inputs=inputs, cases=starts(deltas, accuracies, **settings), share=0.2
        ),
        runs(
            name=f"{method.name} runs, embedded",
            inputs=[s.A, s.b, s.C, s.eps],
            cases=problems(accuracies),
            share=0.04,
        ),
    ]


single_steps = Constructed(
    name="single NT steps",
    inputs=[s.A, s.X, s.S, s.mu],
    cases=pairs(
        _fractions("1/2", "0", "1e-6", "1/10", "1/3", "0.7071", "0.8164", "0.95", "0.99999", "3/2", "5")
    ),
    observe=observe_step,
)
affine_directions = Constructed(
    name="affine NT directions",
    inputs=single_steps.inputs,
    cases=pairs(_fractions("0", "1/20", "0.079", "1/2")),
    observe=observe_affine,
    share=0.4,
)
short_runs = _runs(
    ShortStep, _fractions("0.7071", "0", "1/20", "1/2"), _fractions("9/10", "1/2", "1/5", "1/20")
)
long_runs = _runs(
    LongStep,
    _fractions("1/2", "0"),
    _fractions("1/2", "1/10", "1/100"),
    theta=_fractions("1/2", "9/10", "99/100", "1/4"),
    tau=_fractions("0.7071", "1/2", "2"),
)
predictor_corrector_runs = _runs(
    PredictorCorrector, _fractions("0.3333", "0"), _fractions("9/10", "1/10", "1e-3")
)
all_runs = [*short_runs, *long_runs, *predictor_corrector_runs]
