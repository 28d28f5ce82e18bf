"""§8.4: the barriers, the central path and the centrality δ_p."""

from lemmas import facts
from lemmas.barrier import at, general
from lemmas.barrier.subjects import pair, primal_point
from lemmas.barrier.symbols import *
from verify import *

_central = Eq(X * S, mu * I)
_along = f(X + t * H, S - t * combine(A, z))
central_path_minimiser = Claim(
    "barrier.central-path-minimiser",
    source=at("§8.4"),
    on=pair,
    assume=X + H / 4 > 0,
    show=[
        f(X, S) >= -n * log(mu),
        Iff(Eq(f(X, S), -n * log(mu)), _central),
        Implies(norm(H) + norm(z) > 0, slope(derivative(_along, t)) > 0),
        Implies(And(_central, norm(H) > 0), p(X + H / 4) > p(X)),
    ],
    remark="The least value is taken just on the path, and strict convexity leaves room for one such point."
    " That it exists is not checked. H/4 stands for any direction that stays inside the cone.",
)

_p, _d, _f = let("p_mu", p(X)), let("d_mu", d(dot(b, y), S)), let("f_mu", f(X, S))
barrier_split = Claim(
    "barrier.primal-dual-barrier-split",
    source=at("§8.4"),
    on=pair,
    show=Eq(_f, _p - _d - n),
    erratum=misprint("With this d_mu, f_mu is the sum of the two barriers, less n."),
)
barrier_split_corrected = barrier_split.corrected(
    show=Eq(_f, _p + _d - n),
    proof=deduce(
        general.positive_determinant.at(R=X),
        general.positive_determinant.at(R=S),
        facts.determinant_product.at(A=X, B=S),
        facts.log_product.at(x=det(X), y=det(S)),
        facts.linear_trace.at(B=X),
    ),
)

least_squares = Claim(
    "barrier.least-squares",
    source=at("§8.4, the definition of S(X, mu)"),
    on=primal_point,
    show=Eq(
        distance(X, slack(z), mu) ** 2,
        delta_p**2 + norm(sqrt(X) * (slack(z) - S_X) * sqrt(X) / mu) ** 2,
    ),
    proof=deduce(facts.linear_trace.at(y=z - y_X, B=dX), unfold=[S_X, slack(z)]),
    remark="By Pythagoras, the solution of the normal equations is the nearest dual slack.",
)

nearest_slack = Claim(
    "barrier.nearest-slack",
    source=at("§8.4, the definition of S(X, mu)"),
    on=primal_point,
    show=delta_p <= distance(X, slack(z), mu),
    proof=deduce(least_squares),
)

delta_zero = Claim(
    "barrier.delta-zero-iff-central",
    source=at("§8.4"),
    on=primal_point,
    show=[
        Implies(Eq(delta_p, 0), And(Eq(X * S_X, mu * I), S_X > 0)),
        Implies(Eq(X * slack(z), mu * I), Eq(delta_p, 0)),
        Implies(Eq(X * S_X, mu * I), Eq(delta_p, 0)),
    ],
    proof=deduce(
        nearest_slack,
        general.spectrum_near_identity.at(P=V),
        facts.congruence.at(P=V, B=sqrt(mu) * inv(sqrt(X))),
        Eq(V, I),
    ),
    remark="X = X(mu) means that X*S = mu*I for some dual slack S.",
)
