"""§8.8: the updates of μ, and the analysis of Algorithm 8.3."""

from lemmas import scalars
from lemmas.barrier import at, general
from lemmas.barrier.affine_scaling import INSTANCE_W, direction_split
from lemmas.barrier.barriers import nearest_slack
from lemmas.barrier.direction import keeps_equations
from lemmas.barrier.full_step import gap_bound, quadratic_convergence, slack_positive, step_positive
from lemmas.barrier.subjects import (
    dynamic_pass,
    fixed_pass,
    largest_pass,
    primal_pass,
    primal_point,
    primal_step,
)
from lemmas.barrier.symbols import *
from verify import *


def updated(theta: Term, **point: Term) -> Term:
    return let("delta_updated", delta_p.at(**point, mu=(1 - theta) * mu))


def bound(delta: Term, theta: Term) -> Term:
    return (delta + theta * sqrt(n)) / (1 - theta)


any_update = Claim(
    "barrier.any-update-bound",
    source=at("Lemma 8.13, with theta = 0 allowed"),
    on=primal_point,
    assume=[theta >= 0, theta < 1],
    show=updated(theta) <= bound(delta_p, theta),
    proof=deduce(nearest_slack.at(mu=(1 - theta) * mu, z=y_X), general.rescaled_distance.at(P=V)),
)

mu_update_bound = Claim(
    "barrier.mu-update-bound",
    source=at("Lemma 8.13"),
    on=primal_point,
    assume=[theta > 0, theta < 1],
    show=updated(theta) <= bound(delta_p, theta),
    proof=deduce(any_update),
)

short_step_constant = Claim(
    "barrier.short-step-constant",
    source=at("proof of Lemma 8.14"),
    show=Eq((4 * sqrt(n) + 2) / (4 * sqrt(n) + 1) * (number("1/4") + sqrt(n) / (4 * sqrt(n) + 2)), HALF),
    proof=by_algebra(),
)


def _chain(middle: Term) -> list[Term]:
    return [
        updated(THETA, **PRIMAL_NEXT) <= bound(middle, THETA),
        bound(middle, THETA) <= bound(delta_p**2, THETA),
    ]


proof_chain = Claim(
    "barrier.short-step-proof-chain",
    source=at("proof of Lemma 8.14"),
    on=primal_step,
    assume=delta_p <= HALF,
    show=_chain(delta_p),
    erratum=misprint("The middle term has delta_p at the new X."),
)
proof_chain_corrected = proof_chain.corrected(
    show=_chain(delta_p_next),
    proof=deduce(
        step_positive, keeps_equations, quadratic_convergence, any_update.at(**PRIMAL_NEXT, theta=THETA)
    ),
)

invariant_printed = Note(
    "barrier.short-step-invariant",
    source=at("Lemma 8.14"),
    says="If delta_p(X, mu) <= 1/2 and theta = 1/(4*sqrt(n) + 2), then after the step and the update",
    reason="The lemma has no conclusion.",
    erratum=misprint("The conclusion is delta_p <= 1/2 again, as the proof ends."),
)
invariant = invariant_printed.corrected(
    on=primal_step,
    assume=delta_p <= HALF,
    show=updated(THETA, **PRIMAL_NEXT) <= HALF,
    proof=deduce(proof_chain_corrected),
    leans_on=[mu_update_bound, quadratic_convergence, proof_chain, short_step_constant],
)

dynamic_lower_bound = Claim(
    "barrier.dynamic-theta-lower-bound",
    source=at("after Lemma 8.14"),
    on=primal_point,
    assume=delta_p <= HALF,
    show=dynamic_theta(delta_p) >= THETA,
    erratum=error(
        "It needs delta_p <= 1/4, which holds after the Newton step. At delta_p = 1/2 this theta is 0.",
        **INSTANCE_W | {"A": [[[1, 0], [0, 0]]], "C": [[1, 0], [0, 1]], "mu": "2/3"},
    ),
)
dynamic_lower_bound_corrected = dynamic_lower_bound.corrected(
    on=primal_step, show=dynamic_theta(delta_p_next) >= THETA, proof=deduce(quadratic_convergence)
)

dynamic_keeps_centrality = Claim(
    "barrier.dynamic-theta-keeps-centrality",
    source=at("after Lemma 8.14"),
    on=primal_point,
    assume=delta_p <= HALF,
    show=updated(dynamic_theta(delta_p)) <= HALF,
    proof=deduce(any_update.at(theta=dynamic_theta(delta_p))),
    leans_on=[mu_update_bound],
)

_aa, _ac, _cc = tr(D_a**2), tr(D_a * D_c), tr(D_c**2)
delta_from_directions = Claim(
    "barrier.delta-from-directions",
    source=at("§8.8"),
    on=primal_point,
    show=[
        Eq(delta_p, norm(D_c + D_a / mu)),
        Iff(Eq(delta_p, HALF), Eq(norm(D_a) ** 2 / mu**2 + 2 * _ac / mu + norm(D_c) ** 2 - number("1/4"), 0)),
    ],
    proof=deduce(unfold=[S_X, D_a, D_c]),
    leans_on=[direction_split],
)

mu_least = let("mu_least", _aa / (sqrt(_ac**2 - _aa * (_cc - number("1/4"))) - _ac))
mu_other = var("mu_other", "positive")
largest_root = Claim(
    "barrier.largest-update-root",
    source=at("§8.8"),
    on=primal_point,
    assume=[delta_p <= HALF, norm(D_a) > 0],
    show=[
        mu_least > 0,
        mu_least <= mu,
        Eq(delta_p.at(mu=mu_least), HALF),
        Implies(delta_p.at(mu=mu_other) <= HALF, mu_other >= mu_least),
    ],
    proof=deduce(
        delta_from_directions,
        mu_least > 0,
        delta_from_directions.at(mu=mu_least),
        delta_from_directions.at(mu=mu_other),
    ),
    leans_on=[delta_from_directions],
    remark="The text takes for granted that there is a root, which is so just if D_a != 0.",
)

start_condition = Claim(
    "barrier.short-step-start-condition",
    source=at("Theorem 8.15"),
    on=primal_point,
    assume=HALF <= delta_p,
    show=X_next > 0,
    erratum=misprint("The inequality is reversed.", **INSTANCE_W),
    remark="The first pass must already stay strictly feasible.",
)
start_condition_corrected = start_condition.corrected(
    assume=delta_p <= HALF, show=[X_next > 0, S_X > 0], proof=deduce(step_positive, slack_positive)
)

stays_close = Claim(
    "barrier.primal-stays-close",
    source=at("proof of Theorem 8.15, for each update"),
    on=primal_pass,
    show=[delta_p <= HALF, X_end > 0, S_end > 0, delta_p_end <= HALF, mu_end > 0],
    leans_on=[invariant, dynamic_keeps_centrality, largest_root],
)

dynamic_is_faster = Claim(
    "barrier.dynamic-update-is-faster",
    source=at("after Lemma 8.14"),
    on=dynamic_pass,
    assume=delta_p <= HALF,
    show=mu_end <= (1 - THETA) * mu,
    proof=deduce(dynamic_lower_bound_corrected),
)

largest_is_largest = Claim(
    "barrier.largest-update-reaches-edge",
    source=at("§8.8"),
    on=largest_pass,
    assume=norm(D_a) > 0,
    show=[Eq(delta_p_end, HALF), mu_end <= (1 - dynamic_theta(delta_p_next)) * mu],
    leans_on=[largest_root],
)

mu_schedule = Claim(
    "barrier.short-step-mu-schedule",
    source=at("proof of Theorem 8.15"),
    on=fixed_pass,
    show=Eq(mu, (1 - THETA) ** (k - 1) * mu0),
    proof=induction(*scalars.schedule(1 - THETA, k)),
)

iteration_bound = Claim(
    "barrier.short-step-iteration-bound",
    source=at("Theorem 8.15"),
    on=fixed_pass,
    show=k <= STEPS,
    erratum=error("The count must be rounded up.", A=[[[1]]], X=[[1]], C=[[1]], mu=1, eps="9/10"),
    remark="The method stops within N passes just if every pass has k <= N.",
)
iteration_bound_corrected = iteration_bound.corrected(
    show=k <= ceil(STEPS), proof=deduce(mu_schedule, general.pass_count.at(M=n * mu0))
)

fixed_stays_close = Claim(
    "barrier.short-step-stays-close",
    source=at("proof of Theorem 8.15"),
    on=fixed_pass,
    show=delta_p <= HALF,
    proof=induction(invariant),
)

pass_ends_feasible = Claim(
    "barrier.short-step-ends-feasible",
    source=at("proof of Theorem 8.15"),
    on=primal_step,
    assume=delta_p <= HALF,
    show=[X_next > 0, S_fixed > 0, Implies(n * PRIMAL_END["mu"] <= eps, tr(X_next * S_fixed) <= 3 * eps / 2)],
    proof=deduce(
        step_positive,
        keeps_equations,
        invariant,
        slack_positive.at(**PRIMAL_END),
        gap_bound.at(**PRIMAL_END),
        general.last_gap.at(mu=PRIMAL_END["mu"], delta=delta_p.at(**PRIMAL_END)),
    ),
)

final_gap = Claim(
    "barrier.short-step-final-gap",
    source=at("Theorem 8.15"),
    on=fixed_pass,
    assume=n * mu_end <= eps,
    show=[X_end > 0, S_end > 0, gap_end <= 3 * eps / 2],
    proof=deduce(fixed_stays_close, pass_ends_feasible),
    leans_on=[invariant, slack_positive, gap_bound],
    remark="The hypothesis picks the last pass.",
)
