"""§8.9 and §8.10: Algorithms 8.16, 8.17 and 8.19."""

from lemmas.barrier import at, dual, general, update
from lemmas.barrier.subjects import (
    dual_point,
    dual_short_pass,
    dual_step,
    long_pass,
    printed_scaling_pass,
    scaling_pass,
)
from lemmas.barrier.symbols import *
from verify import *

FEASIBLE = [Eq(traces(A, X_end), b), Eq(combine(A, y_end) + S_end, C), X_end > 0, S_end > 0]

mu_schedule = Claim(
    "barrier.dual-short-step-mu-schedule",
    source=at("Algorithm 8.16"),
    on=dual_short_pass,
    show=update.mu_schedule.show,
    proof=update.mu_schedule.proof,
)

starts_close = Claim(
    "barrier.dual-short-step-stays-close",
    source=at("Algorithm 8.16"),
    on=dual_short_pass,
    show=delta_d <= HALF,
    proof=induction(dual.invariant),
)

_X_end, _mu_end = X_S.at(**DUAL_END), DUAL_END["mu"]
pass_ends_feasible = Claim(
    "barrier.dual-short-step-ends-feasible",
    source=at("Algorithm 8.16"),
    on=dual_step,
    assume=delta_d <= HALF,
    show=[S_next > 0, _X_end > 0, Implies(n * _mu_end <= eps, tr(_X_end * S_next) <= 3 * eps / 2)],
    proof=deduce(
        dual.step_positive,
        dual.invariant,
        dual.step_positive.at(**DUAL_END),
        dual.gap_bound.at(**DUAL_END),
        general.last_gap.at(mu=_mu_end, delta=delta_d.at(**DUAL_END)),
    ),
)

pass_ends_on_equations = Claim(
    "barrier.dual-short-step-keeps-equations",
    source=at("Algorithm 8.16"),
    on=dual_short_pass,
    show=FEASIBLE[:2],
    proof=deduce(
        starts_close,
        dual.step_positive,
        dual.keeps_equations.at(**DUAL_END),
        Eq(S_next, S + dS),
        unfold=[S_next],
    ),
)

_other = var("mu_other", "positive")
_scaled = [X_S.at(mu=value) for value in (mu, _other)]
same_target = Claim(
    "barrier.dual-delta-at-equal-targets",
    source=at("Algorithm 8.16"),
    on=dual_point,
    show=Implies(Eq(mu, _other), Eq(delta_d, delta_d.at(mu=_other))),
    proof=deduce(unfold=_scaled),
)

stays_close = Claim(
    "barrier.dual-stays-close",
    source=at("Algorithm 8.16"),
    on=dual_short_pass,
    show=[delta_d <= HALF, delta_d_end <= HALF, *FEASIBLE],
    proof=deduce(
        starts_close,
        dual.invariant,
        pass_ends_feasible,
        pass_ends_on_equations,
        same_target.at(**DUAL_END, mu_other=mu_end),
    ),
    leans_on=[dual.invariant],
)

short_step_complexity = Claim(
    "barrier.dual-short-step-complexity",
    source=at("after Algorithm 8.16"),
    on=dual_short_pass,
    show=[k <= ceil(STEPS), Implies(n * mu_end <= eps, gap_end <= 3 * eps / 2)],
    proof=deduce(mu_schedule, general.pass_count.at(M=n * mu0), starts_close, pass_ends_feasible),
    leans_on=[dual.lemmas_transfer, stays_close, dual.gap_bound],
    remark="The bound of Theorem 8.15, rounded up as it must be there too.",
)

scaling_output = Claim(
    "barrier.dual-scaling-output-feasible",
    source=at("Theorem 8.18"),
    on=printed_scaling_pass,
    assume=gap_end <= eps,
    show=[X_end >= 0, S_end >= 0],
    erratum=error(
        "The full step can leave the cone, and a negative gap then ends the loop.",
        A=[[[1]]],
        X=[[1]],
        S=[[1]],
        mu=1,
        eps="1/2",
        nu=2,
    ),
    remark="The hypothesis picks the last pass.",
)
scaling_output_corrected = scaling_output.corrected(
    on=scaling_pass,
    assume=[],
    show=FEASIBLE,
    remark="If delta_d <= 1/2, store X(S, mu). Otherwise take the step dS/(1 + delta_d).",
)

scaling_order = Note(
    "barrier.dual-scaling-iteration-order",
    source=at("Theorem 8.18"),
    says="Algorithm 8.17 stops after O(nu*sqrt(n)*log(tr(X0*S0)/eps)) iterations.",
    reason="No constant is given, and the printed method can leave the cone."
    " barrier.dual-scaling-pass-count is an explicit form for the repaired one.",
)


def potential(X: Term, S: Term) -> Term:
    return (n + nu * sqrt(n)) * log(tr(X * S)) - log(det(X * S))


potential_drop = Claim(
    "barrier.dual-scaling-potential-drop",
    source=at("derived from Theorem 8.18"),
    on=scaling_pass,
    show=let("Psi_end", potential(X_end, S_end)) <= let("Psi", potential(X, S)) - number("1/20"),
)

_c0 = let("c0", n * log(tr(X0 * S0) / n) - log(det(X0 * S0)))
scaling_count = Claim(
    "barrier.dual-scaling-pass-count",
    source=at("derived from Theorem 8.18"),
    on=scaling_pass,
    show=k <= ceil(20 * (nu * sqrt(n) * log(tr(X0 * S0) / eps) + _c0)),
    leans_on=[potential_drop],
)

long_step_order = Note(
    "barrier.long-step-iteration-order",
    source=at("after Algorithm 8.19"),
    says="Algorithm 8.19 needs O(n*L) iterations if theta = O(1), and O(sqrt(n)*L) if theta = O(1/sqrt(n)).",
    reason="No constant is given, and L is not defined."
    " barrier.long-step-outer-pass and barrier.long-step-inner-pass are what each pass guarantees.",
)

TAU = let("tau", 1 / sqrt(2))
outer_pass = Claim(
    "barrier.long-step-outer-pass",
    source=at("Algorithm 8.19"),
    on=long_pass,
    assume=mu_end < mu,
    show=[
        delta_d <= TAU,
        Eq(mu_end, (1 - theta) * mu),
        Eq(X_end, X_S),
        X_end > 0,
        gap_end <= mu * (n + TAU * sqrt(n)),
    ],
    leans_on=[dual.step_positive, dual.gap_bound],
)

_along = d(dot(b, y) + t * dot(b, dy), S + t * dS)
inner_pass = Claim(
    "barrier.long-step-inner-pass",
    source=at("Algorithm 8.19"),
    on=long_pass,
    show=[
        delta_d >= TAU,
        Eq(S_end, S + alpha * dS),
        S_end > 0,
        Eq(let("slope", derivative(_along, t).at(t=alpha)), 0),
        let("d_mu_end", _along.at(t=alpha)) <= let("d_mu", _along.at(t=0)) - (delta_d - log(1 + delta_d)),
    ],
    remark="It ends where d_mu is least along the direction, and gains at least what a damped step would.",
)
