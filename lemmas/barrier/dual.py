"""§8.9: the dual Newton step. Its analysis is the primal one, with X and S exchanged."""

from lemmas import facts, matrices
from lemmas.barrier import at, general
from lemmas.barrier.direction import hessian, s
from lemmas.barrier.subjects import dual_point, dual_step
from lemmas.barrier.symbols import *
from lemmas.barrier.update import bound
from verify import *

TRANSFER = at("§8.9, by exchanging X and S")
INSTANCE_U = {"A": [[[1]]], "Z": [[1]], "S": [[1]], "mu": 2}


def updated(theta: Term, **point: Term) -> Term:
    return let("delta_updated", delta_d.at(**point, mu=(1 - theta) * mu))


optimality_conditions = Claim(
    "barrier.dual-optimality-conditions",
    source=at("(8.17) and (8.18)"),
    on=dual_point,
    show=[Eq(S * (X_S * S / mu - I) - combine(A, dy), 0), Eq(traces(A, X_S), b)],
    proof=by_algebra(unfold=[X_S]),
)

least_squares = Claim(
    "barrier.dual-least-squares",
    source=at("§8.9, the definition of X(S, mu)"),
    on=dual_point,
    show=Eq(distance(S, Z, mu) ** 2, delta_d**2 + norm(sqrt(S) * (Z - X_S) * sqrt(S) / mu) ** 2),
    proof=deduce(facts.linear_trace.at(y=dy, B=Z - X_S), unfold=[X_S]),
)


def _printed_distance(X: Term) -> Term:
    return norm((sqrt(S) * X * sqrt(S) - I) / mu)


centrality_definition = Claim(
    "barrier.dual-centrality-definition",
    source=at("§8.9"),
    on=dual_point,
    show=[
        _printed_distance(X_S) <= _printed_distance(Z),
        Implies(Eq(Z * S, mu * I), Eq(_printed_distance(X_S), 0)),
    ],
    erratum=misprint("Only the first term is divided by mu.", **INSTANCE_U | {"S": [[2]]}),
    remark="A distance from the path must vanish on it.",
)
nearest_solution = centrality_definition.corrected(
    show=[delta_d <= distance(S, Z, mu), Implies(Eq(Z * S, mu * I), Eq(delta_d, 0))],
    proof=deduce(least_squares),
)

normal_equations = Claim(
    "barrier.dual-normal-equations",
    source=at("(8.19)"),
    on=dual_point,
    show=Eq(schur(inv(S), dy), -b / mu + traces(A, inv(S))),
    erratum=misprint("For the dy of (8.17), the right side has the opposite sign.", **INSTANCE_U),
)
normal_equations_corrected = normal_equations.corrected(
    show=Eq(schur(inv(S), dy), b / mu - traces(A, inv(S))), proof=by_algebra()
)

_moved = d(dot(b, y) + t * dot(b, z) + s * dot(b, dy), S - t * combine(A, z) + s * dS)
newton_direction = Claim(
    "barrier.dual-newton-direction",
    source=at("(8.20)"),
    on=dual_point,
    show=[
        Eq(let("gradient", slope(_moved).at(s=0)) + let("hessian_times_dy", hessian(_moved)), 0),
        Eq(dS, sqrt(S) * (I - U) * sqrt(S)),
        Eq(S + dS, 2 * S - S * X_S * S / mu),
    ],
    proof=deduce(general.positive_determinant.at(R=S), facts.linear_trace.at(y=z, B=X_S), unfold=[X_S]),
    remark="The first part is Newton's equation for d_mu, applied to any vector z.",
)

direction_sign = Claim(
    "barrier.dual-direction-sign",
    source=at("(8.20)"),
    on=dual_point,
    show=[Eq(S - S * X_S * S / mu, combine(A, dy)), Eq(S - S * X_S * S / mu, -combine(A, dy))],
    erratum=misprint("Keep the minus sign, with dy from (8.17).", **INSTANCE_U),
    remark="The left side is dS.",
)
direction_sign_corrected = direction_sign.corrected(
    show=Eq(S - S * X_S * S / mu, -combine(A, dy)), proof=by_algebra(unfold=[X_S])
)

step_factorisation = Claim(
    "barrier.dual-step-factorisation",
    source=TRANSFER,
    on=dual_point,
    show=Eq(S_next, sqrt(S) * (2 * I - U) * sqrt(S)),
    proof=by_algebra(unfold=[X_S, S_next]),
)

step_positive = Claim(
    "barrier.dual-step-positive",
    source=TRANSFER,
    on=dual_point,
    assume=delta_d < 1,
    show=[X_S > 0, S_next > 0],
    proof=deduce(
        step_factorisation,
        general.spectrum_near_identity.at(P=U),
        matrices.positive_congruence.at(P=U, B=sqrt(mu) * inv(sqrt(S))),
        matrices.positive_congruence.at(P=2 * I - U, B=sqrt(S)),
    ),
)

residual_squares = Claim(
    "barrier.dual-residual-squares",
    source=TRANSFER,
    on=dual_point,
    show=tr((X_S * S_next / mu - I) ** 2) <= delta_d**4,
    proof=deduce(step_factorisation, facts.submultiplicative.at(A=U - I, B=U - I)),
)

keeps_equations = Claim(
    "barrier.dual-estimate-keeps-equations",
    source=at("(8.18)"),
    on=dual_point,
    show=Eq(traces(A, X_S), b),
    proof=by_algebra(unfold=[X_S]),
)

quadratic_convergence = Claim(
    "barrier.dual-quadratic-convergence",
    source=TRANSFER,
    on=dual_step,
    assume=delta_d < 1,
    show=delta_d_next <= delta_d**2,
    proof=deduce(step_positive, keeps_equations, nearest_solution.at(**DUAL_NEXT, Z=X_S), residual_squares),
)

mu_update_bound = Claim(
    "barrier.dual-mu-update-bound",
    source=TRANSFER,
    on=dual_point,
    assume=[theta >= 0, theta < 1],
    show=updated(theta) <= bound(delta_d, theta),
    proof=deduce(
        keeps_equations, nearest_solution.at(mu=(1 - theta) * mu, Z=X_S), general.rescaled_distance.at(P=U)
    ),
)

invariant = Claim(
    "barrier.dual-short-step-invariant",
    source=TRANSFER,
    on=dual_step,
    assume=delta_d <= HALF,
    show=updated(THETA, **DUAL_NEXT) <= HALF,
    proof=deduce(step_positive, quadratic_convergence, mu_update_bound.at(**DUAL_NEXT, theta=THETA)),
)

dynamic_keeps_centrality = Claim(
    "barrier.dual-dynamic-theta-keeps-centrality",
    source=TRANSFER,
    on=dual_point,
    assume=delta_d <= HALF,
    show=updated(dynamic_theta(delta_d)) <= HALF,
    proof=deduce(mu_update_bound.at(theta=dynamic_theta(delta_d))),
)

lemmas_transfer = Claim(
    "barrier.dual-lemmas-transfer",
    source=at("§8.9"),
    on=dual_step,
    assume=[delta_d < 1, theta > 0, theta < 1],
    show=[X_S > 0, S_next > 0, delta_d_next <= delta_d**2, updated(theta) <= bound(delta_d, theta)],
    proof=deduce(step_positive, quadratic_convergence, mu_update_bound),
    remark="Lemmas 8.10 to 8.13. barrier.dual-mu-update-bound is the last part for any delta_d.",
)

psd_test = Claim(
    "barrier.primal-estimate-psd-test",
    source=at("after Algorithm 8.16"),
    on=dual_point,
    show=Iff(X_S >= 0, S + combine(A, dy) >= 0),
    proof=deduce(
        facts.congruence.at(P=X_S, B=S / sqrt(mu)),
        facts.congruence.at(P=S + combine(A, dy), B=sqrt(mu) * inv(S)),
        unfold=[X_S],
    ),
)

gap_formula = Claim(
    "barrier.dual-gap-formula",
    source=at("after Algorithm 8.16"),
    on=dual_point,
    assume=X_S >= 0,
    show=Eq(tr(X_S * S), mu * tr(S - dS)),
    erratum=error("A factor inv(S) is missing under the trace.", **INSTANCE_U | {"S": [[2]]}),
)
gap_formula_corrected = gap_formula.corrected(
    assume=[],
    show=[Eq(tr(X_S * S), mu * tr(inv(S) * (S - dS))), Eq(tr(X_S * S), mu * (n - tr(inv(S) * dS)))],
    proof=by_algebra(unfold=[X_S]),
)

gap_bound = Claim(
    "barrier.dual-gap-bound",
    source=TRANSFER,
    on=dual_point,
    show=tr(X_S * S) <= mu * (n + sqrt(n) * delta_d),
    proof=deduce(general.trace_near_identity.at(P=U)),
)
