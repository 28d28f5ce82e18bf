"""Primal-dual methods: the central path as an intersection, the gap and the potential."""

from lemmas import facts
from lemmas.conic import at
from lemmas.conic.subjects import conic_pair, conic_program, nt_pass, primal_dual_pass
from lemmas.conic.symbols import *
from verify import *

_onto_D = let("onto_D", A.T * inv(A * A.T) * A)
_onto_P = let("onto_P", I - _onto_D)
_H = var("H", "symmetric")
_G = inv(I + _H**2)
dimensions = Claim(
    "conic.primal-dual-dimensions",
    source=at("primal-dual methods"),
    assume=[m <= n, invertible(A * A.T)],
    show=[
        Eq(A * _onto_P, 0),
        Eq(_onto_D * A.T, A.T),
        Eq(tr(_onto_P), n - m),
        Eq(tr(_onto_D), m),
        Eq(tr(_onto_P) + tr(_onto_D), n),
        Eq(tr(_G) + tr(_H * _G * _H), n),
    ],
    proof=deduce(
        Eq(A * A.T * inv(A * A.T), identity(m)),
        Eq(inv(A * A.T) * A * A.T, identity(m)),
        facts.congruence.at(B=_H, P=I),
        facts.shifted_spectrum.at(c=1, A=_H**2, t=1),
        Eq((I + _H**2) * _G, I),
    ),
    remark="A dimension is the trace of a projection. The last is onto a tangent plane {(h, -H*h)} of M.",
)

s_tau = let("s_tau", -F1(K, x_tau) / tau)
path_as_intersection = Claim(
    "conic.path-as-intersection",
    source=at("primal-dual methods"),
    on=conic_program,
    show=[
        Eq(A * x_tau, b),
        Eq(Z.T * (s_tau - c), 0),
        tau * dot(c, x_tau) + F(K, x_tau) <= tau * dot(c, x) + F(K, x),
        Eq(A * -F1(F_star, s_tau), tau * b),
        tau * dot(x, s_tau) + F(F_star, s_tau) <= tau * dot(x, s) + F(F_star, s),
    ],
    remark="(x_tau, tau*s_tau) and (tau*x_tau, s_tau) are in M, and each point minimises its own barrier problem.",
)

path_bijection = Claim(
    "conic.path-bijection",
    source=at("the primal-dual path"),
    on=conic_pair,
    show=Eq(alpha * s + F1(K, x), alpha * (s + F1(K, alpha * x))),
    remark="The left side is 0 just if (x, alpha*s) is in M, and the right side just if (alpha*x, s) is.",
)

_mu = let("mu", 1 / tau)
path_parameter = Claim(
    "conic.path-parameter",
    source=at("the primal-dual path"),
    on=conic_program,
    show=Eq(sqrt(_mu) * s_tau, -F1(K, sqrt(_mu) * x_tau)),
    erratum=misprint(
        "Divide by sqrt(mu). As printed, mu = tau.",
        K="orthant(1)",
        A=[[0]],
        x=[1],
        y=[0],
        s=[1],
        tau=4,
        target=[1],
    ),
)
path_parameter_corrected = path_parameter.corrected(show=Eq(s_tau / sqrt(_mu), -F1(K, x_tau / sqrt(_mu))))

pass_identities = Claim(
    "conic.pass-identities",
    source=at("logarithmically homogeneous barriers, on a pass"),
    on=nt_pass,
    show=[Eq(dot(F1(K, x), x), -nu(K)), gap > 0],
)

gap_monotone = Claim(
    "conic.gap-monotone",
    source=at("the primal-dual path"),
    on=nt_pass,
    assume=[sigma <= 1, length >= 0],
    show=[Eq(gap_next, (1 - length * (1 - sigma)) * gap), gap_next <= gap],
    proof=deduce(pass_identities),
)


def potential(x: Term, s: Term, kappa: Term) -> Term:
    return F(K, x) + F(F_star, s) + kappa * log(dot(x, s))


_least = nu(K) * log(nu(K)) - nu(K)
potential_lower_bound = Claim(
    "conic.potential-lower-bound",
    source=at("derived from the potential"),
    on=conic_pair,
    show=[
        potential(x, s, nu(K)) >= _least,
        Iff(Eq(potential(x, s, nu(K)), _least), Eq(s, -mu * F1(K, x))),
        Eq(potential(x, -alpha * F1(K, x), nu(K)), _least),
    ],
)

potential_falls = Claim(
    "conic.potential-falls",
    source=at("potential reduction"),
    on=primal_dual_pass,
    show=potential(x_next, s_next, kappa) < potential(x, s, kappa),
)
