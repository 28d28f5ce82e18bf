"""§9.3: when the full NT step is feasible."""

from lemmas import facts, matrices
from lemmas.nt import at
from lemmas.nt.direction import (
    ES,
    EX,
    orthogonality,
    proximity_forms,
    scaled_direction,
    scaling_identity,
    scaling_positive,
)
from lemmas.nt.subjects import nt_pair, nt_step
from lemmas.nt.symbols import *
from verify import *

alpha_bar = var("alpha_bar", "positive")

determinant_feasibility = Claim(
    "nt.determinant-feasibility",
    source=at("Theorem 9.2"),
    on=nt_pair,
    assume=throughout(alpha, 0, alpha_bar, det((X + alpha * EX) * (S + alpha * ES)) > 0),
    show=[X + alpha_bar * EX > 0, S + alpha_bar * ES > 0],
)

polarisation = Claim(
    "nt.polarisation",
    source=at("proof of Lemma 9.6"),
    on=nt_step,
    show=[Eq(DX * DS + DS * DX, (DV**2 - QV**2) / 2), Eq(norm(QV), norm(DV))],
    proof=deduce(orthogonality),
)

product_expansion = Claim(
    "nt.product-expansion",
    source=at("proof of Lemma 9.3"),
    on=nt_step,
    show=[
        Eq(inv(sqrt(D)) * X_alpha * S_alpha * sqrt(D), (V + alpha * DX) * (V + alpha * DS)),
        Eq((V + alpha * DX) * (V + alpha * DS), M_alpha + N_alpha),
        Eq(N_alpha.T, -N_alpha),
    ],
    proof=by_algebra(scaling_identity, unfold=[V, DX, DS]),
)

_P, _N = var("P", "pd"), var("N", "skew")
skew_determinant = Claim(
    "nt.skew-determinant",
    source=at("proof of Lemma 9.3"),
    show=det(_P + _N) > 0,
    proof=deduce(facts.bendixson.at(P=_P, K=_N), facts.positive_determinant.at(A=_P + _N)),
)

m_alpha_positive = Claim(
    "nt.m-alpha-positive",
    source=at("proof of Lemma 9.3"),
    on=nt_step,
    show=[
        Eq(M_alpha, (1 - alpha) * V**2 + alpha * mu * (I + alpha * DXS / mu)),
        Implies(And(alpha >= 0, alpha <= 1, spectral_norm(DXS) < mu), M_alpha > 0),
    ],
    proof=deduce(
        scaled_direction,
        matrices.positive_congruence.at(B=V, P=I),
        facts.spectral_radius.at(P=DXS),
        matrices.positive_multiple.at(c=1 - alpha, P=V**2),
        facts.shifted_spectrum.at(c=alpha**2, A=DXS, t=alpha * mu),
        facts.weyl.at(P=(1 - alpha) * V**2, Q=alpha**2 * DXS + alpha * mu * I),
    ),
)

cross_term_spectral_bound = Claim(
    "nt.cross-term-spectral-bound",
    source=at("proof of Lemma 9.3"),
    on=nt_step,
    show=[spectral_norm(DXS) / mu <= norm(DV) ** 2 / (4 * mu), Eq(norm(DV) ** 2 / (4 * mu), delta**2)],
    proof=deduce(
        orthogonality,
        proximity_forms,
        facts.spectral_radius.at(P=DXS),
        matrices.difference_of_squares.at(P=DV / 2, Q=QV / 2),
        matrices.difference_of_squares.at(P=QV / 2, Q=DV / 2),
    ),
)

# The text argues by continuity in α. This proof is direct: V + DX and V + DS are (V + μV⁻¹)/2 ± QV/2,
# where the first term is at least √μ I and the second has norm δ√μ.
_mean = (V + mu * inv(V)) / 2
scaled_step_feasible = Claim(
    "nt.scaled-step-feasible",
    source=at("Lemma 9.3, scaled"),
    on=nt_step,
    assume=delta < 1,
    show=[V + DX > 0, V + DS > 0],
    proof=deduce(
        scaling_positive,
        scaled_direction,
        orthogonality,
        matrices.mean_with_inverse.at(P=V, c=sqrt(mu)),
        matrices.perturbation.at(P=_mean, Q=QV / 2),
        matrices.perturbation.at(P=_mean, Q=-QV / 2),
    ),
)

full_step_feasible = Claim(
    "nt.full-step-feasible",
    source=at("Lemma 9.3"),
    on=nt_step,
    assume=delta < 1,
    show=[X_next > 0, S_next > 0],
    proof=deduce(
        scaling_identity,
        scaled_step_feasible,
        matrices.positive_congruence.at(B=sqrt(D), P=V + DX),
        matrices.positive_congruence.at(B=inv(sqrt(D)), P=V + DS),
        unfold=[V, DX, DS],
    ),
    leans_on=[
        determinant_feasibility,
        product_expansion,
        skew_determinant,
        m_alpha_positive,
        cross_term_spectral_bound,
    ],
)

full_step_product = Claim(
    "nt.full-step-product",
    source=at("(9.9), with its sign repaired"),
    on=nt_step,
    show=[Eq(inv(sqrt(D)) * X_next * S_next * sqrt(D), mu * I + DXS + M), Eq(M.T, -M)],
    proof=by_algebra(product_expansion.at(alpha=1)),
)

_B = let("B", (DX * DS - DS * DX) / 2 + (DX * V - V * DS - V * DX - DS * V) / 2)
_t = var("t")
full_step_product_printed = Claim(
    "nt.full-step-product-printed",
    source=at("(9.9)"),
    on=nt_step,
    show=[Eq(_B.T, -_B), Eq(det(X_next * S_next - _t * I), det(mu * I + DXS + _B - _t * I))],
    erratum=misprint("Read +V*DS in the bracket, which is then the skew matrix M."),
    remark="Similar matrices have one characteristic polynomial.",
)
full_step_product_corrected = full_step_product_printed.corrected(full_step_product)

full_step_gap = Claim(
    "nt.full-step-gap",
    source=at("Corollary 9.4"),
    on=nt_step,
    assume=delta < 1,
    show=Eq(gap_next, n * mu),
    proof=deduce(scaling_identity, orthogonality, unfold=[V, DX, DS]),
    leans_on=[full_step_product_printed],
)
