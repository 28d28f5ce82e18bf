"""§9.4: quadratic convergence to the central path."""

from lemmas import facts
from lemmas.nt import at
from lemmas.nt.direction import (
    orthogonality,
    scaled_direction,
    scaling_identity,
    scaling_positive,
    v_squared_similar,
)
from lemmas.nt.full_step import (
    cross_term_spectral_bound,
    full_step_feasible,
    full_step_product_printed,
    polarisation,
)
from lemmas.nt.subjects import nt_pair, nt_step
from lemmas.nt.symbols import *
from verify import *

NEXT = {"X": X_next, "S": S_next}
FEASIBLE = [X_next > 0, S_next > 0]

v_squared_spectrum = Claim(
    "nt.v-squared-spectrum",
    source=at("from (9.4)"),
    on=nt_pair,
    show=[
        Eq(lambda_min(V**2), lambda_min(X * S)),
        Eq(norm(mu * I - V**2) ** 2, tr((X * S - mu * I) ** 2)),
        lambda_min(V**2) > 0,
    ],
    proof=deduce(
        scaling_identity,
        v_squared_similar,
        facts.commuted_spectrum.at(A=inv(sqrt(D)), B=X * S * sqrt(D)),
        facts.congruence.at(B=V, P=I),
        unfold=[V],
    ),
)

product_spectrum = Claim(
    "nt.product-spectrum",
    source=at("from (9.9)"),
    on=nt_step,
    show=[
        Eq(lambda_min(X_next * S_next), lambda_min(mu * I + DXS + M)),
        Eq(tr((X_next * S_next - mu * I) ** 2), tr((DXS + M) ** 2)),
    ],
    proof=deduce(
        scaling_identity,
        facts.commuted_spectrum.at(A=inv(sqrt(D)), B=X_next * S_next * sqrt(D)),
        unfold=[V, DX, DS],
    ),
)

skew_eigenvalue_bound = Claim(
    "nt.skew-eigenvalue-bound",
    source=at("proof of Lemma 9.5"),
    on=nt_step,
    show=[
        lambda_min(mu * I + DXS + M) >= lambda_min(mu * I + DXS),
        lambda_min(mu * I + DXS) >= mu - spectral_norm(DXS),
    ],
    proof=deduce(
        scaled_direction,
        facts.bendixson.at(P=mu * I + DXS, K=M),
        facts.shifted_spectrum.at(c=1, A=DXS, t=mu),
        facts.spectral_radius.at(P=DXS),
    ),
)

min_eigenvalue_bound = Claim(
    "nt.min-eigenvalue-bound",
    source=at("Lemma 9.5"),
    on=nt_step,
    assume=FEASIBLE,
    show=lambda_min(V_next**2) >= mu * (1 - delta**2),
    proof=deduce(
        v_squared_spectrum.at(**NEXT), product_spectrum, skew_eigenvalue_bound, cross_term_spectral_bound
    ),
    leans_on=[full_step_product_printed, skew_eigenvalue_bound, cross_term_spectral_bound],
)

cross_term_trace_expansion = Claim(
    "nt.cross-term-trace-expansion",
    source=at("proof of Lemma 9.6"),
    on=nt_step,
    show=Eq(norm(DXS) ** 2, tr(DV**4 + QV**4 - DV**2 * QV**2) / 16),
    erratum=misprint("The last term needs a factor 2."),
)
trace_expansion_corrected = cross_term_trace_expansion.corrected(
    show=Eq(norm(DXS) ** 2, tr(DV**4 + QV**4 - 2 * DV**2 * QV**2) / 16), proof=by_algebra(scaled_direction)
)


def _through(middle: Term) -> list[Term]:
    return [norm(DXS) ** 2 <= middle, middle <= (norm(DV) ** 4 + norm(QV) ** 4) / 16]


cross_term_middle_bound = Claim(
    "nt.cross-term-middle-bound",
    source=at("proof of Lemma 9.6"),
    on=nt_step,
    show=_through((norm(DV) ** 2 + norm(QV) ** 2) / 16),
    erratum=misprint("The middle term has the norms of DV^2 and QV^2."),
)
middle_bound_corrected = cross_term_middle_bound.corrected(
    show=_through((norm(DV**2) ** 2 + norm(QV**2) ** 2) / 16),
    proof=deduce(
        polarisation,
        norm(DV * QV) >= 0,
        facts.submultiplicative.at(A=DV, B=DV),
        facts.submultiplicative.at(A=QV, B=QV),
    ),
)

cross_term_frobenius_bound = Claim(
    "nt.cross-term-frobenius-bound",
    source=at("Lemma 9.6"),
    on=nt_step,
    show=norm(DXS) ** 2 <= norm(DV) ** 4 / 8,
    proof=deduce(orthogonality, middle_bound_corrected),
    leans_on=[polarisation, cross_term_trace_expansion, cross_term_middle_bound],
)

proximity_by_residual = Claim(
    "nt.proximity-by-residual",
    source=at("proof of Theorem 9.7, for any pair"),
    on=nt_pair,
    show=4 * mu * delta**2 * lambda_min(V**2) <= norm(mu * I - V**2) ** 2,
    proof=deduce(scaling_positive, facts.rayleigh.at(P=V**2, B=mu * inv(V) - V)),
)

_residual = norm(mu * I - V_next**2) ** 2
proximity_residual_bound = Claim(
    "nt.proximity-residual-bound",
    source=at("proof of Theorem 9.7"),
    on=nt_step,
    assume=delta < 1,
    show=[
        delta_next**2 <= _residual / (4 * mu * lambda_min(V_next**2)),
        _residual / (4 * mu * lambda_min(V_next**2)) <= _residual / (4 * mu**2 * (1 - delta**2)),
    ],
    proof=deduce(full_step_feasible, proximity_by_residual.at(**NEXT), min_eigenvalue_bound),
    leans_on=[min_eigenvalue_bound],
)

residual_cross_term = Claim(
    "nt.residual-cross-term",
    source=at("proof of Theorem 9.7"),
    on=nt_step,
    assume=FEASIBLE,
    show=[
        Eq(_residual, tr((DXS + M) ** 2)),
        Eq(tr((DXS + M) ** 2), tr(DXS**2 - M * M.T)),
        tr(DXS**2 - M * M.T) <= norm(DXS) ** 2,
    ],
    proof=deduce(v_squared_spectrum.at(**NEXT), product_spectrum, norm(M) >= 0),
    remark="V_next exists only if the step is feasible, which Theorem 9.7 assumes.",
)

quadratic_convergence = Claim(
    "nt.quadratic-convergence",
    source=at("Theorem 9.7"),
    on=nt_step,
    assume=delta < 1,
    show=delta_next <= delta**2 / sqrt(2 * (1 - delta**2)),
    proof=deduce(
        full_step_feasible,
        scaled_direction,
        proximity_residual_bound,
        residual_cross_term,
        cross_term_frobenius_bound,
        delta_next**2 <= delta**4 / (2 * (1 - delta**2)),
    ),
    leans_on=[proximity_residual_bound, residual_cross_term, cross_term_frobenius_bound],
)

convergence_regions = Claim(
    "nt.convergence-regions",
    source=at("Corollary 9.8"),
    on=nt_step,
    assume=delta < sqrt(number("2/3")),
    show=delta_next < delta,
    erratum=misprint(
        "Hypotheses and conclusions are run together. Taken apart, the strict decrease still fails at delta = 0."
    ),
)
convergence_regions_corrected = convergence_regions.corrected(
    assume=[delta > 0, delta < sqrt(number("2/3"))],
    show=[delta_next < delta, Implies(delta < 1 / sqrt(2), delta_next < delta**2)],
    proof=deduce(quadratic_convergence),
)
