"""What the paper's claims are about."""

from lemmas.hlcp import cases
from lemmas.hlcp.symbols import *
from verify import *


def _p_star_at(x: Term, s: Term) -> Term:
    """P*(κ) speaks of every pair. A subject lists those on which the analysis uses it."""
    return Implies(Eq(Q * x + R * s, 0), p_star(x, s))


hlcp_direction = Subject(
    "hlcp-direction",
    "any interior v and w, any mu > 0, and any dx + ds = e - v",
    quantities=[K, r, mu, theta, x, s, w, v, G, dx, ds, p, q_v, delta, omega, x_next, s_next, gap_next],
    given={
        "rank": Eq(r, jordan.rank),
        "scaling": [Eq(x, sqrt(mu) * G * v), Eq(s, sqrt(mu) * inv(G) * v)],
        "sum": Eq(dx + ds, e - v),
    },
    sources=[cases.steps, *cases.runs, *cases.edge_passes],
)

hlcp_step = Subject(
    "hlcp-step",
    "any interior v with dx + ds = e - v whose step stays interior",
    extends=hlcp_direction,
    quantities=[w_next, v_next, Psi_next, delta_updated],
    given={"interior": INTERIOR},
    sources=[cases.interior_steps, cases.interior_runs],
)

hlcp_system = Subject(
    "hlcp-system",
    "the Newton system of a P*(kappa) problem, at any interior v and w and with any right side",
    extends=hlcp_direction,
    quantities=[kappa, Q, R, rhs, hx, hs, ax, bs, xi],
    given={
        "homogeneous": Eq(Q * G * hx + R * inv(G) * hs, 0),
        "least": Eq(Q * G * ax + R * inv(G) * bs, rhs),
        "p-star": [
            kappa >= 0,
            _p_star_at(G * hx, inv(G) * hs),
            _p_star_at(G * (dx - ax), inv(G) * (ds - bs)),
        ],
    },
    sources=[cases.systems, *cases.runs, *cases.edge_passes],
)

hlcp_iterate = Subject(
    "hlcp-iterate",
    "one pass of Algorithm 1 from any strictly feasible point of (P_nu), with any theta",
    extends=hlcp_system,
    quantities=[
        q,
        x_star,
        s_star,
        rho_p,
        rho_d,
        nu,
        tau,
        target,
        r0,
        x_end,
        s_end,
        mu_end,
        nu_end,
        delta_updated,
    ],
    given={
        "solution": [Eq(q, Q * x_star + R * s_star), Eq(dot(x_star, s_star), 0)],
        "perturbed": [nu <= 1, Eq(mu, nu * mu0), Eq(q - Q * x - R * s, nu * r0)],
        "newton": [*UPDATE, Eq(rhs, theta * nu * r0 / sqrt(mu))],
        "p-star": _p_star_at(x_nu - x, s_nu - s),
        "update": [
            Eq(x_end, x_next),
            Eq(s_end, s_next),
            Eq(mu_end, (1 - theta) * mu),
            Eq(nu_end, (1 - theta) * nu),
        ],
    },
    sources=[*cases.runs, *cases.edge_passes],
)

hlcp_run = Subject(
    "hlcp-run",
    "pass k of Algorithm 1 from its own start, with one theta for all passes",
    extends=hlcp_iterate,
    quantities=[k, eps, M],
    given={"loop": Max(dot(x, s), norm(q - Q * x - R * s)) > eps},
    sources=cases.runs,
    handover=Handover(
        index=k,
        carries={x: x_next, s: s_next, mu: (1 - theta) * mu, nu: (1 - theta) * nu},
        constants=[K, r, Q, R, q, rho_p, rho_d, theta],
        first=[Eq(x, x0), Eq(s, s0), Eq(nu, 1)],
    ),
)

hlcp_orthant = Subject(
    "hlcp-orthant",
    "any P*(kappa) horizontal LCP over an orthant",
    quantities=[K, kappa, Q, R],
    sources=[cases.orthant_problems],
)
