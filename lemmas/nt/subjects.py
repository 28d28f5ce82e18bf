"""What chapter 9's claims are about."""

from lemmas.nt.cases import (
    affine_directions,
    all_runs,
    long_runs,
    predictor_corrector_runs,
    short_runs,
    single_steps,
)
from lemmas.nt.symbols import *
from verify import *

nt_pair = Subject(
    "nt-pair",
    "any strictly feasible pair and any mu > 0",
    quantities=[n, mu, X, S, D, V, delta, gap, f],
    sources=[single_steps, *all_runs],
)

nt_step = Subject(
    "nt-step",
    "one full NT step from any strictly feasible pair and any mu > 0",
    extends=nt_pair,
    quantities=[m, A, b, dX, dy, dS, DX, DS, DV, QV, DXS, M, X_next, S_next, V_next, delta_next, gap_next],
    given={
        "feasible": [independent(A), Eq(traces(A, X), b)],
        "direction": Eq(dX + D * dS * D, mu * inv(S) - X),
        "subspaces": [Eq(traces(A, dX), 0), Eq(dS, -combine(A, dy))],
    },
    sources=nt_pair.sources,
)

nt_affine = Subject(
    "nt-affine-direction",
    "any strictly feasible pair, any mu > 0, and the affine direction at that pair",
    quantities=[n, X, S, mu, dXa, dSa],
    given={"direction": Eq(dXa + D * dSa * D, -X)},
    sources=[affine_directions],
)

_PASS = [
    k,
    eps,
    tau,
    theta,
    mu0,
    gap0,
    delta0_squared,
    X_end,
    S_end,
    mu_end,
    gap_end,
    delta_end,
    residual_end,
]
_EVERY_PASS = [gap > eps, Eq(residual_end, 0), delta0_squared <= tau**2]


def _handover(X_new: Term, S_new: Term, mu_new: Term) -> Handover:
    return Handover(
        index=k,
        carries={X: X_new, S: S_new, mu: mu_new},
        constants=[n, eps, tau, mu0, gap0, delta0_squared],
        first=[Eq(mu, mu0), Eq(gap, gap0), Eq(delta**2, delta0_squared)],
    )


nt_short_step = Subject(
    "nt-short-step",
    "every pass of Algorithm 9.1, with full steps, tau = 1/sqrt(2) and theta = 1/(2*sqrt(n))",
    extends=nt_step,
    quantities=_PASS,
    given={
        "loop": _EVERY_PASS,
        "parameters": [Eq(tau, 1 / sqrt(2)), Eq(theta, THETA)],
        "update": [Eq(X_end, X_next), Eq(S_end, S_next), Eq(mu_end, (1 - theta) * mu)],
    },
    sources=short_runs,
    unless_set=["tau", "theta"],
    handover=_handover(X_next, S_next, (1 - THETA) * mu),
)

nt_long_step = Subject(
    "nt-long-step",
    "every pass of Algorithm 9.11, for any tau > 0 and 0 < theta < 1",
    extends=nt_pair,
    quantities=[*_PASS, updates, dX, dS, step_length],
    given={"loop": _EVERY_PASS, "schedule": Eq(mu_end, (1 - theta) ** updates * mu0)},
    sources=long_runs,
)

nt_predictor_corrector = Subject(
    "nt-predictor-corrector",
    "every pass of Algorithm 9.13 with tau = 1/3; a _next value is taken after the corrector",
    extends=nt_step,
    quantities=[*_PASS, dXa, dya, dSa, D_next, DXa, DSa, DXSa],
    given={
        "loop": _EVERY_PASS,
        "predictor": Eq(dXa + D_next * dSa * D_next, -X_next),
        "subspaces": [Eq(dSa, -combine(A, dya)), Eq(traces(A, dXa), 0)],
        "parameters": [Eq(tau, number("1/3")), Eq(theta, 2 / (1 + sqrt(1 + 13 * norm(DXSa) / mu)))],
        "update": [
            Eq(X_end, X_predicted),
            Eq(S_end, S_predicted),
            Eq(mu_end, (1 - theta) * mu),
        ],
    },
    sources=predictor_corrector_runs,
    unless_set=["tau"],
    handover=_handover(X_predicted, S_predicted, (1 - theta) * mu),
)
