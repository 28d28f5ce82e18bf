"""Logarithmically homogeneous barriers, their duals, and the standard ones."""

from lemmas.conic import at
from lemmas.conic.cones import K_exp, column, exp_closure_corrected
from lemmas.conic.subjects import conic_pair, conic_point, exponential_pair, symmetric_pair
from lemmas.conic.symbols import *
from verify import *


def parameter(K: Term) -> Term:
    """‖F′‖ₓ*², which ν must bound."""
    return form(inv(F2(K, x)), F1(K, x))


homogeneity_identities = Claim(
    "conic.log-homogeneity-identities",
    source=at("logarithmically homogeneous barriers"),
    on=conic_point,
    show=[
        homogeneous(K, x, nu(K)),
        Eq(alpha * F1(K, alpha * x), F1(K, x)),
        Eq(F2(K, x) * x, -F1(K, x)),
        Eq(dot(F1(K, x), x), -nu(K)),
        Eq(parameter(K), nu(K)),
    ],
)

_H = var("H", "pd")
_g = let("g", -(_H * x))
homogeneity_norm = Claim(
    "conic.log-homogeneity-norm",
    source=at("logarithmically homogeneous barriers"),
    show=Eq(form(inv(_H), _g), -dot(_g, x)),
    proof=by_algebra(),
    remark="The last identity follows from the two before it, for any Hessian H with the gradient g = -H*x.",
)

dual_barrier = Claim(
    "conic.dual-barrier",
    source=at("the lemma on the dual barrier"),
    on=conic_pair,
    show=[
        F(F_star, s) >= -dot(s, x) - F(K, x),
        Eq(-F1(K, -F1(F_star, s)), s),
        homogeneous(F_star, s, nu(K)),
        convex(F_star, s),
        self_concordant(F_star, s, h),
        Implies(Ne(h, 0), within_dikin(F_star, s, h)),
    ],
    remark="F_star(s) is the Legendre transform at -s. The first two relations say so.",
)

dual_scaling = Claim(
    "conic.dual-barrier-scaling",
    source=at("the dual barrier"),
    on=conic_pair,
    show=Eq(F(F_star, alpha * s), F(F_star, s) / alpha),
    erratum=misprint(
        "The primes are lost: it is the gradient that scales so.",
        K="orthant(1)",
        x=[1],
        w=[1],
        s=[1],
        h=[1],
        alpha=2,
    ),
)
dual_scaling_corrected = dual_scaling.corrected(
    show=[Eq(F1(F_star, alpha * s), F1(F_star, s) / alpha), homogeneous(F_star, s, nu(K))]
)

complete_metric = Claim(
    "conic.complete-metric",
    source=at("the dual barrier"),
    on=symmetric_pair,
    show=distance(K, x, w) >= abs(F(K, x) - F(K, w)) / sqrt(nu(K)),
    remark="F is infinite on the boundary, so the boundary is infinitely far away.",
)

_s, _k = let("s_x", -F1(K, x)), let("k", -(F2(K, x) * h))
isometry = Claim(
    "conic.legendre-isometry",
    source=at("the lemma on the isometry"),
    on=conic_pair,
    show=[
        interior(K_star, _s),
        Eq(-F1(F_star, _s), x),
        Eq(form(F2(F_star, _s), _k), form(F2(K, x), h)),
        Eq(F3(F_star, _s, _k), -F3(K, x, h)),
    ],
)

standard_barriers = Claim(
    "conic.standard-barriers",
    source=at("barriers of symmetric cones"),
    on=symmetric_pair,
    show=[homogeneous(K, x, rank(K)), convex(K, x), self_concordant(K, x, h), within_dikin(K, x, h)],
    remark="The rank is n for an orthant or a PSD cone, 2 for a Lorentz cone, and adds over products.",
)

parameters_optimal = Claim(
    "conic.standard-parameters-optimal",
    source=at("barriers of symmetric cones"),
    on=symmetric_pair,
    show=[parameter(barrier) >= rank(K) for barrier in (K, canonical(K), entropic(K))],
    remark="It is about all barriers, and is tried on those that have a formula.",
)

_x, _y, _z = (let(name, entry(x, k)) for k, name in enumerate(("x1", "x2", "x3"), 1))
exp_barrier = Claim(
    "conic.exp-barrier",
    source=at("the exponential cone"),
    on=exponential_pair,
    show=[
        Eq(F(K, x), -log(_z * log(_y / _z) - _x) - log(_y) - log(_z)),
        homogeneous(K, x, 3),
        convex(K, x),
        self_concordant(K, x, h),
        within_dikin(K, x, h),
    ],
    remark=f"The closure is {exp_closure_corrected.id}.",
)

T = var("T")
_point = column(-T, 1, 1)
_RAYS = [  # a direction p in the cone, an α, and a β
    (column(-1, 0, 0), T - log(T), T),
    (column(0, 1, 0), 1 - 1 / T, number(1)),
    (column(-log(T), 1 / T, 1), number(1), number(1)),
]
exp_parameter_optimal = Claim(
    "conic.exp-parameter-optimal",
    source=at("the exponential cone"),
    assume=T > 1,
    show=[
        interior(K_exp, _point),
        *(And(member(K_exp, ray), depth(K_exp, _point - beta * ray) <= 0) for ray, _, beta in _RAYS),
        Eq(_point, sum(share * ray for ray, share, _ in _RAYS)),
        Eq(limit(T, sum(share / beta for _, share, beta in _RAYS)), 3),
    ],
    remark="Nesterov's lower bound: every barrier has nu >= sum alpha_i/beta_i, if the p_i are in the cone, "
    "x - sum alpha_i*p_i is too, and no x - beta_i*p_i is interior.",
)
