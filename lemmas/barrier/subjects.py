"""What the claims of §8.4 on are about."""

from lemmas.barrier import cases, symbols
from lemmas.barrier.symbols import *
from verify import *

_PRIMAL = [independent(A), Eq(traces(A, X), b), Eq(traces(A, H), 0)]
_PRIMAL_EQUATIONS = [Eq(schur(X, y_a), traces(A, X * C * X)), Eq(schur(X, y_c), traces(A, X))]
_DUAL_EQUATIONS = [Eq(schur(inv(S), dy_a), b), Eq(schur(inv(S), dy_c), traces(A, inv(S)))]
_PRIMAL_RUNS = [cases.fixed_runs, cases.dynamic_runs, cases.largest_runs, cases.split_runs]
_END = [k, eps, mu0, X_end, y_end, S_end, mu_end, gap_end]
_FEASIBLE_END = [Eq(traces(A, X_end), b), Eq(combine(A, y_end) + S_end, C)]
_FIXED = [Eq(theta, THETA), Eq(mu_end, (1 - theta) * mu)]


def _after(equations: list[Term], step: dict[str, Term]) -> list[Term]:
    """The i-th equation has the i-th unknown."""
    (point, value), *unknowns = step.items()
    return [eq.at(**{point: value, name: new}) for eq, (name, new) in zip(equations, unknowns, strict=True)]


def _handover(step: dict[str, Term], delta: Term) -> Handover:
    """With the fixed θ. Theorem 8.15 assumes that the start has δ ≤ 1/2, and the method refuses any other."""
    return Handover(
        index=k,
        carries={getattr(symbols, name): new for name, new in step.items()},
        constants=[n, m, A, b, C, eps, mu0],
        first=[Eq(mu, mu0), delta <= HALF],
    )


pair = Subject(
    "barrier-pair",
    "any strictly feasible pair, any mu > 0, and any direction H that keeps the primal equations",
    quantities=[n, m, A, b, C, mu, X, y, S, H, gap],
    given={"feasible": [*_PRIMAL, Eq(combine(A, y) + S, C)]},
    sources=[cases.any_pairs, cases.scaling_runs, cases.dual_long_runs],
)

primal_point = Subject(
    "barrier-primal-point",
    "any strictly feasible X, any mu > 0, and any direction H that keeps the equations",
    quantities=[n, m, A, b, C, mu, X, H, y_a, y_c, y_X, S_X, V, delta_p, dX, D_a, D_c, dX_a, dX_c, X_next],
    given={"feasible": _PRIMAL, "normal-equations": _PRIMAL_EQUATIONS},
    sources=[cases.primal_points, *_PRIMAL_RUNS],
)

primal_step = Subject(
    "barrier-primal-step",
    "one full primal Newton step after which y(X, mu) exists, as it does if X_next > 0",
    extends=primal_point,
    quantities=[delta_p_next],
    given={"normal-equations": _after(_PRIMAL_EQUATIONS, PRIMAL_NEXT)},
    sources=primal_point.sources,
)

primal_pass = Subject(
    "barrier-primal-pass",
    "every pass of Algorithm 8.3, with any of its three updates",
    extends=primal_step,
    quantities=[*_END, delta_p_end],
    given={
        "loop": n * mu > eps,
        "update": [
            Eq(X_end, X_next),
            Eq(S_end, S_X.at(y_a=PRIMAL_NEXT["y_a"], y_c=PRIMAL_NEXT["y_c"], mu=mu_end)),
        ],
    },
    sources=_PRIMAL_RUNS,
    unless_set=["theta"],
)

fixed_pass = Subject(
    "barrier-short-step",
    "every pass of Algorithm 8.3 with theta = 1/(4*sqrt(n) + 2)",
    extends=primal_pass,
    quantities=[theta],
    given={"schedule": _FIXED, "slack": Eq(S_end, S_fixed)},
    sources=[cases.fixed_runs],
    handover=_handover(PRIMAL_END, delta_p),
    unless_set=["theta"],
)

dynamic_pass = Subject(
    "barrier-dynamic-step",
    "every pass of Algorithm 8.3 with the dynamic update",
    extends=primal_pass,
    quantities=[],
    given={"schedule": Eq(mu_end, (1 - dynamic_theta(delta_p_next)) * mu)},
    sources=[cases.dynamic_runs],
)

largest_pass = Subject(
    "barrier-largest-step",
    "every pass of Algorithm 8.3 with the largest update",
    extends=primal_pass,
    quantities=[],
    sources=[cases.largest_runs, cases.split_runs],
)

dual_point = Subject(
    "barrier-dual-point",
    "any strictly feasible S, any mu > 0, and any symmetric Z that solves the primal equations",
    quantities=[n, m, A, b, mu, y, S, Z, dy_a, dy_c, dy, dS, X_S, U, delta_d, S_next],
    given={"feasible": [independent(A), Eq(traces(A, Z), b)], "normal-equations": _DUAL_EQUATIONS},
    sources=[
        cases.dual_points,
        cases.dual_short_runs,
        cases.dual_long_runs,
        cases.scaling_runs,
        cases.printed_scaling_runs,
    ],
)

dual_step = Subject(
    "barrier-dual-step",
    "one full dual Newton step after which X(S, mu) exists, as it does if S_next > 0",
    extends=dual_point,
    quantities=[delta_d_next],
    given={"normal-equations": _after(_DUAL_EQUATIONS, DUAL_NEXT)},
    sources=[cases.dual_points, cases.dual_short_runs],
)

dual_short_pass = Subject(
    "barrier-dual-short-step",
    "every pass of Algorithm 8.16 with theta = 1/(4*sqrt(n) + 2)",
    extends=dual_step,
    quantities=[*_END, C, theta, delta_d_end],
    given={
        "loop": n * mu > eps,
        "slack": Eq(combine(A, y) + S, C),
        "update": [Eq(S_end, S_next), Eq(y_end, y + dy), Eq(X_end, X_S.at(**DUAL_END))],
        "schedule": _FIXED,
    },
    sources=[cases.dual_short_runs],
    handover=_handover(DUAL_END, delta_d),
    unless_set=["theta"],
)

_SCALING = [gap > eps, nu >= 1, Eq(mu, gap / (n + nu * sqrt(n)))]
printed_scaling_pass = Subject(
    "barrier-dual-scaling-printed",
    "every pass of Algorithm 8.17 as printed, for any nu >= 1",
    extends=dual_point,
    quantities=[*_END, C, X, gap, nu],
    given={"loop": _SCALING, "update": [*_FEASIBLE_END, Eq(S_end, S_next)]},
    sources=[cases.printed_scaling_runs],
)

scaling_pass = Subject(
    "barrier-dual-scaling",
    "every pass of Algorithm 8.17 with damped steps, for any nu >= 1",
    extends=dual_point,
    quantities=[*_END, C, X, gap, nu, X0, S0],
    given={
        "loop": _SCALING,
        "update": [
            *_FEASIBLE_END,
            Or(
                And(delta_d <= HALF, Eq(X_end, X_S), Eq(S_end, S)),
                And(delta_d >= HALF, Eq(X_end, X), Eq(S_end, S + dS / (1 + delta_d))),
            ),
        ],
    },
    sources=[cases.scaling_runs],
)

long_pass = Subject(
    "barrier-dual-long-step",
    "every pass of Algorithm 8.19, for any 0 < theta < 1; only an inner pass has an alpha",
    extends=dual_point,
    quantities=[*_END, C, X, gap, theta, alpha],
    given={"loop": gap > eps, "update": _FEASIBLE_END},
    sources=[cases.dual_long_runs],
)
