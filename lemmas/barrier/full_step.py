"""§8.7: the full primal step near the central path."""

from lemmas import facts, matrices
from lemmas.barrier import at, general
from lemmas.barrier.barriers import nearest_slack
from lemmas.barrier.direction import keeps_equations, two_forms
from lemmas.barrier.subjects import primal_point, primal_step
from lemmas.barrier.symbols import *
from verify import *

eigenvalue_form = Claim(
    "barrier.delta-eigenvalue-form",
    source=at("proofs of Lemmas 8.10 and 8.11"),
    on=primal_point,
    show=[
        Eq(delta_p**2, norm(eigenvalues(V)) ** 2 - 2 * tr(V) + n),
        Implies(delta_p < 1, And(V > 0, lambda_max(V) < 2, 2 * I - V > 0, lambda_max(2 * I - V) < 2)),
    ],
    proof=deduce(
        facts.eigenvalue_norm.at(P=V),
        general.spectrum_near_identity.at(P=V),
        general.spectrum_near_identity.at(P=2 * I - V),
    ),
    remark="The sum of the (lambda_i - 1)^2 is multiplied out.",
)

slack_positive_printed = Note(
    "barrier.dual-slack-positive",
    source=at("Lemma 8.10"),
    says="If S(X, mu) > 0 and delta_p(X, mu) < 1, then",
    reason="The lemma has no conclusion.",
    erratum=misprint("The hypothesis is X > 0, and S(X, mu) > 0 is the conclusion."),
)
slack_positive = slack_positive_printed.corrected(
    on=primal_point,
    assume=delta_p < 1,
    show=S_X > 0,
    proof=deduce(eigenvalue_form, matrices.positive_congruence.at(P=V, B=sqrt(mu) * inv(sqrt(X)))),
    leans_on=[eigenvalue_form],
)

objective_error = Claim(
    "barrier.objective-error-bound",
    source=at("after Lemma 8.10"),
    on=primal_point,
    assume=[delta_p < 1, X + H >= 0],
    show=tr(C * X) - tr(C * (X + H)) <= tr(X * S_X),
    proof=deduce(
        slack_positive,
        general.product_trace.at(P=S_X, Q=X + H),
        facts.linear_trace.at(y=y_X, B=H),
        unfold=[S_X],
    ),
    remark="X + H is any feasible point, and the optimal value is the infimum over them.",
)

factorisation = Claim(
    "barrier.full-step-factorisation",
    source=at("proof of Lemma 8.11"),
    on=primal_point,
    show=[
        Eq(X_next, 2 * X - X * S_X * X / mu),
        Eq(X_next, sqrt(X) * (2 * I - V) * sqrt(X)),
        Eq(traces(A, X_next), b),
        Eq(combine(A, y_X) + S_X, C),
    ],
    proof=by_algebra(unfold=[S_X, X_next]),
    leans_on=[two_forms],
)

step_positive_printed = Note(
    "barrier.full-step-positive",
    source=at("Lemma 8.11"),
    says="If 1 < delta_p(X, mu) < 0, then X_next > 0.",
    reason="No point meets the hypothesis.",
    erratum=misprint("Read delta_p(X, mu) < 1."),
)
step_positive = step_positive_printed.corrected(
    on=primal_point,
    assume=delta_p < 1,
    show=X_next > 0,
    proof=deduce(eigenvalue_form, matrices.positive_congruence.at(P=2 * I - V, B=sqrt(X)), unfold=[X_next]),
    leans_on=[eigenvalue_form, factorisation],
)

_residual = tr((S_X * X_next / mu - I) ** 2)
residual_squares = Claim(
    "barrier.residual-squares",
    source=at("proof of Lemma 8.12"),
    on=primal_point,
    show=[
        Eq(_residual, tr((S_X * X / mu - I) ** 4)),
        Eq(tr((S_X * X / mu - I) ** 4), norm((V - I) ** 2) ** 2),
        norm((V - I) ** 2) ** 2 <= norm(V - I) ** 4,
    ],
    proof=deduce(facts.submultiplicative.at(A=V - I, B=V - I), unfold=[X_next]),
)

convergence_chain = Claim(
    "barrier.quadratic-convergence-chain",
    source=at("proof of Lemma 8.12"),
    on=primal_step,
    assume=delta_p < 1,
    show=[delta_p_next**2 <= _residual, *residual_squares.show],
    proof=deduce(step_positive, keeps_equations, nearest_slack.at(**PRIMAL_NEXT, z=y_X), residual_squares),
    leans_on=[factorisation],
)

quadratic_convergence = Claim(
    "barrier.quadratic-convergence",
    source=at("Lemma 8.12"),
    on=primal_step,
    assume=delta_p < 1,
    show=delta_p_next <= delta_p**2,
    proof=deduce(convergence_chain),
    leans_on=[convergence_chain],
)

gap_bound = Claim(
    "barrier.gap-bound",
    source=at("proof of Theorem 8.15"),
    on=primal_point,
    show=tr(X * S_X) <= mu * (n + sqrt(n) * delta_p),
    proof=deduce(general.trace_near_identity.at(P=V)),
)
