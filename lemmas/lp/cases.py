"""Where chapter 3's cases come from: Hypothesis draws a problem and a start, and the real code runs."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from random import Random
from typing import Any

from hypothesis import strategies as st

from algorithms.arithmetic import Arithmetic
from algorithms.errors import InputError
from algorithms.methods.lp.path_following import Pass, PathFollowing
from algorithms.problems.linear import lp
from lemmas.lp import starts
from lemmas.lp import symbols as s
from verify import Case, Constructed, Runs, Term, Values

RNG = st.randoms(use_true_random=True)
DATA = [s.A, s.b, s.c, *s.POINT]
SETTINGS = [s.delta, s.r, s.M, s.eps]


def witness(**entries: Any) -> dict[str, Any]:
    """A case with m = n = 1, in which the data and the point are 1 unless given."""
    return {name: [[value]] for name, value in ({v.name: 1 for v in DATA} | entries).items()}


def run_witness(M: int = 100, **entries: Any) -> dict[str, Any]:
    """The same, as a run with the exercises' δ and r."""
    return witness(**entries) | {"delta": "1/10", "r": "9/10", "rule": 0, "eps": "1/100", "M": M}


def _build(case: Case, ar: Arithmetic) -> PathFollowing:
    if case["rule"] not in (0, 1):
        raise InputError("the rule is 0 or 1")
    problem = lp(**{v.name: case[v.name] for v in DATA})
    settings = {v.name: case[v.name] for v in SETTINGS}
    return PathFollowing(problem, arithmetic=ar, rule="absolute" if case["rule"] else "signed", **settings)


def _with_sizes(values: dict[Term, Any]) -> dict[Term, Any]:
    """The number of rows of the vectors gives n and m."""
    return values | {v.shape[0]: x.ar.number(x.rows) for v, x in values.items() if v.shape}


def _with_diagonals(values: dict[Term, Any]) -> dict[Term, Any]:
    diagonals = {V: values[v].ar.diagonal(values[v].entries()) for v, V in s.DIAGONAL.items()}
    return values | diagonals | {s.mu_point: values[s.x].entries()[0] * values[s.z].entries()[0]}


def _read_point(method: PathFollowing, point: Any) -> dict[Term, Any]:
    values = dict(zip(DATA, (method.system.A, method.system.b, method.system.c, *point), strict=True))
    return _with_sizes(values) | {v: getattr(method, v.name) for v in SETTINGS}


def read_pass(method: PathFollowing, step: Pass) -> Values:
    values = _read_point(method, step.before.point)
    values |= dict(zip((*s.DIRECTION, *s.NEXT_POINT), (*step.direction, *step.after.point), strict=True))
    numbers = {s.mu: step.mu, s.theta: step.theta, s.rule: int(method.absolute)}
    return _with_diagonals(values) | {v: method.ar.number(value) for v, value in numbers.items()}


def read_run(method: PathFollowing, step: Pass) -> Values:
    start, before, after = method.system.start, step.before, step.after
    numbers = {s.k: step.k, s.gamma0: start.gamma(), s.least_theta: after.least_theta, s.reach: after.reach}
    numbers |= {s.least_before: before.least_theta, s.reach_before: before.reach}
    values = dict(zip((s.rho0, s.sigma0), method.system.residuals(start), strict=True))
    return {**read_pass(method, step), **values, **{v: method.ar.number(x) for v, x in numbers.items()}}


def read_iterate(method: PathFollowing, step: Pass) -> Values:
    """Of the point that the pass ends at."""
    end = step.after.point
    return _read_point(method, end) | {s.k: method.ar.number(step.k), s.x_ray: end.x, s.y_ray: end.y}


def _load(inputs: Sequence[Term], case: Case, ar: Arithmetic) -> dict[Term, Any]:
    return _with_sizes({v: (ar.matrix if v.shape else ar.number)(case[v.name]) for v in inputs})


def _observe_move(case: Case, ar: Arithmetic) -> Values:
    lp(**{v.name: case[v.name] for v in DATA})  # it refuses a point that is not positive
    return _with_diagonals(_load(moves.inputs, case, ar))


def _runs(read: Callable, name: str, start: Callable[[Random], Case], share: float, passes: int = 2) -> Runs:
    return Runs(
        name=f"{PathFollowing.name} {name}",
        inputs=[*DATA, *SETTINGS, s.rule],
        cases=RNG.map(start),
        share=share,
        method=PathFollowing,
        build=_build,
        read=read,
        passes=passes,
    )


passes = [
    _runs(read_pass, "passes", starts.any_start, 0.6, passes=4),
    _runs(read_pass, "passes, from the central path", starts.central_start, 0.14),
    _runs(read_pass, "passes, aimed exactly at the path", starts.landing_start, 0.06),
]
runs = _runs(read_run, "runs", starts.any_start, 0.3, passes=8)
iterates = [
    _runs(read_iterate, "iterates", starts.any_start, 0.4, passes=8),
    _runs(read_iterate, "iterates, on a bounded set", starts.bounded_start, 0.1, passes=4),
    _runs(read_iterate, "iterates, with a primal ray", partial(starts.ray_start, -1), 0.06),
    _runs(read_iterate, "iterates, with a dual ray", partial(starts.ray_start, 1), 0.06),
    _runs(read_iterate, "iterates, about to stop", starts.nearly_done_start, 0.06),
]
moves: Constructed = Constructed(
    name="steps to the central path",
    inputs=[*DATA, *s.DIRECTION, s.mu],
    cases=RNG.map(starts.move),
    observe=_observe_move,
    share=0.4,
)


def _as_drawn(name: str, inputs: Sequence[Term], case: Callable[[Random], Case]) -> Constructed:
    return Constructed(name=name, inputs=inputs, cases=RNG.map(case), observe=partial(_load, inputs))


optima = _as_drawn("optimal points", [*DATA, s.x_other, s.y_other], starts.optimum)
