"""What chapter 3's claims are about."""

from lemmas.lp.cases import iterates, moves, optima, passes, runs
from lemmas.lp.symbols import *
from verify import *

_DATA = [n, m, A, b, c, *POINT, rho, sigma, gamma, gap]
_POSITIVE = [v > 0 for v in POINT]

lp_move = Subject(
    "lp-move",
    "any positive point, any direction and any mu > 0",
    quantities=[*_DATA, *DIRECTION, *DIAGONAL.values(), e_n, e_m, mu, mu_point],
    given={
        "positive": _POSITIVE,
        "notation": [
            Eq(dot(e_n, e_n), n),
            Eq(dot(e_m, e_m), m),
            *(Eq(V, diag(v)) for v, V in DIAGONAL.items()),
        ],
    },
    sources=[moves, *passes],
)

lp_step = Subject(
    "lp-step",
    "every pass of Algorithm 3.1, under either step rule",
    extends=lp_move,
    quantities=[
        *(delta, r, M, theta, absolute_rule, q_signed, q_absolute, theta_signed),
        *(*NEXT_POINT, rho_next, sigma_next, gamma_next),
    ],
    given={
        "parameters": [delta < 1, r < 1, Eq(mu, delta * gamma / (n + m))],
        "direction": NEWTON_SYSTEM,
        "length": [
            Implies(absolute_rule, Eq(theta, r / Max(r, q_absolute))),
            Implies(Not(absolute_rule), Eq(theta, r / Max(r, q_signed))),
        ],
        "update": [Eq(new, v + theta * dv) for new, (v, dv) in zip(NEXT_POINT, PAIRS, strict=True)],
    },
    sources=passes,
)

lp_run = Subject(
    "lp-run",
    "pass k of Algorithm 3.1, with the shortest step and the largest x or y before it and after it",
    extends=lp_step,
    quantities=[k, rho0, sigma0, gamma0, least_before, reach_before, least_theta, reach],
    given={
        "record": [
            Eq(least_theta, Min(least_before, theta)),
            Eq(reach, Max(reach_before, norm_inf(x_next), norm_inf(y_next))),
        ]
    },
    sources=[runs],
    handover=Handover(
        index=k,
        carries=dict(zip(POINT, NEXT_POINT, strict=True)) | {least_before: least_theta, reach_before: reach},
        constants=[n, m, A, b, c, delta, rho0, sigma0, gamma0],
        first=[
            Eq(rho0, rho),
            Eq(sigma0, sigma),
            Eq(gamma0, gamma),
            Eq(reach_before, Max(norm_inf(x), norm_inf(y))),
        ],
    ),
)

lp_iterate = Subject(
    "lp-iterate",
    "the point that Algorithm 3.1 holds after k passes, under either step rule",
    quantities=[*_DATA, k, delta, eps, M, x_ray, y_ray],
    given={"positive": _POSITIVE},
    sources=iterates,
)

lp_points = Subject(
    "lp-points",
    "any point of an LP, and any other x and y to compare it with",
    quantities=[*_DATA, x_other, y_other],
    sources=[optima],
)
