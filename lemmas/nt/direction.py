"""§9.2: the scaling, the NT direction and the proximity δ."""

from lemmas import facts, inequalities, matrices
from lemmas.nt import at
from lemmas.nt.subjects import nt_pair, nt_short_step, nt_step
from lemmas.nt.symbols import *
from verify import *

EX, ES = var("EX", "symmetric"), var("ES", "symmetric")  # any ΔX and ΔS
W = var("W", "symmetric")

centre_gap = Claim(
    "nt.centre-gap",
    source=at("§9.2"),
    on=nt_pair,
    assume=Eq(X * S, mu * I),
    show=Eq(gap, n * mu),
    proof=by_algebra(),
)

centre_gap_restated = Claim(
    "nt.centre-gap-restated",
    source=at("§9.2"),
    on=nt_pair,
    assume=Eq(X * S, mu * I),
    show=Eq(gap, mu),
    erratum=misprint("The gap at the centre is n*mu."),
)
centre_gap_corrected = centre_gap_restated.corrected(centre_gap)

_middle = sqrt(S) * X * sqrt(S)
scaling_positive = Claim(
    "nt.scaling-positive",
    source=at("(9.2), implicit"),
    on=nt_pair,
    show=[D > 0, V > 0],
    proof=deduce(
        matrices.positive_congruence.at(B=sqrt(S), P=X),
        facts.positive_root.at(P=_middle),
        matrices.positive_congruence.at(B=inv(sqrt(S)), P=sqrt(_middle)),
        matrices.positive_congruence.at(B=inv(sqrt(D)), P=X),
        unfold=[D, V],
    ),
)

scaling_identity = Claim(
    "nt.scaling-identity",
    source=at("(9.3)"),
    on=nt_pair,
    show=[Eq(inv(D) * X, S * D), Eq(inv(sqrt(D)) * X * inv(sqrt(D)), sqrt(D) * S * sqrt(D)), V > 0],
    proof=deduce(scaling_positive, unfold=[D, V]),
)

_D_printed = let("D_printed", inv(sqrt(S)) * (sqrt(S) * X * sqrt(S)) * inv(sqrt(S)))
scaling_matrix_printed = Claim(
    "nt.scaling-matrix-printed",
    source=at("(9.2)"),
    on=nt_pair,
    show=Eq(inv(_D_printed) * X, S * _D_printed),
    erratum=misprint("The bracket needs the exponent 1/2. As printed, D = X."),
)
scaling_matrix_corrected = scaling_matrix_printed.corrected(scaling_identity)

scaling_matrix_symbol_list = Claim(
    "nt.scaling-matrix-symbol-list",
    source=at("list of symbols"),
    on=nt_pair,
    show=Eq(D, sqrt(X) * sqrt(sqrt(X) * S * sqrt(X)) * sqrt(X)),
    erratum=misprint("The middle exponent is -1/2."),
)
_root = inv(sqrt(X)) * D * inv(sqrt(X))
symbol_list_corrected = scaling_matrix_symbol_list.corrected(
    show=Eq(D, sqrt(X) * inv(sqrt(sqrt(X) * S * sqrt(X))) * sqrt(X)),
    proof=deduce(
        scaling_positive,
        scaling_identity,
        matrices.positive_congruence.at(B=inv(_root) * inv(sqrt(X)), P=D),
        matrices.positive_congruence.at(B=sqrt(X), P=S),
        facts.unique_root.at(P=inv(_root)),
    ),
)

v_squared_similar = Claim(
    "nt.v-squared-similar",
    source=at("(9.4)"),
    on=nt_pair,
    show=Eq(V**2, inv(sqrt(D)) * X * S * sqrt(D)),
    proof=by_algebra(scaling_identity, unfold=[V]),
    remark="The right side is similar to XS.",
)

gap_is_v_norm = Claim(
    "nt.gap-is-v-norm",
    source=at("after (9.4)"),
    on=nt_pair,
    show=[Eq(gap, tr(V**2)), Eq(tr(V**2), norm(V) ** 2), Eq(norm(V) ** 2, norm(eigenvalues(V)) ** 2)],
    proof=deduce(scaling_identity, facts.eigenvalue_norm.at(P=V), unfold=[V]),
)

orthogonality = Claim(
    "nt.orthogonality",
    source=at("§9.2"),
    on=nt_step,
    show=Eq(tr(DX * DS), 0),
    proof=deduce(scaling_positive, facts.linear_trace.at(y=dy, B=dX), unfold=[DX, DS]),
)

scaled_centring_equation = Claim(
    "nt.scaled-centring-equation",
    source=at("(9.1) and (9.5)"),
    on=nt_pair,
    show=Iff(
        Eq((X + EX) * (S + ES), mu * I), Eq((V + primal_scaled(EX, D)) * (V + dual_scaled(ES, D)), mu * I)
    ),
    proof=by_algebra(scaling_identity, unfold=[V]),
)


def _lyapunov(W: Term) -> Term:
    return Eq((W * V + V * W) / 2, mu * I - V**2)


lyapunov_solution = Claim(
    "nt.lyapunov-solution",
    source=at("(9.6)"),
    on=nt_pair,
    show=[_lyapunov(mu * inv(V) - V), Implies(_lyapunov(W), Eq(W, mu * inv(V) - V))],
    proof=deduce(scaling_positive, matrices.lyapunov_coercive.at(P=V, Q=W - (mu * inv(V) - V))),
)

direction_equation = Claim(
    "nt.direction-equation",
    source=at("(9.7)"),
    on=nt_pair,
    show=Iff(
        Eq(primal_scaled(EX, D) + dual_scaled(ES, D), mu * inv(V) - V), Eq(EX + D * ES * D, mu * inv(S) - X)
    ),
    proof=by_algebra(scaling_identity, unfold=[V]),
)

scaled_direction = Claim(
    "nt.scaled-direction",
    source=at("after (9.6)"),
    on=nt_step,
    show=Eq(DV, mu * inv(V) - V),
    proof=by_algebra(scaling_identity, unfold=[V, DX, DS]),
)


def _unscaled_by(factor: Term) -> list[Term]:
    return [
        Eq(factor * DV * factor, dX + D * dS * D),
        Eq(factor * (mu * inv(V) - V) * factor, mu * inv(S) - X),
    ]


unscaling_factor = Claim(
    "nt.unscaling-factor",
    source=at("before (9.7)"),
    on=nt_step,
    show=_unscaled_by(sqrt(DV)),
    erratum=misprint("The factor is the root of D. DV need not have a root."),
)
unscaling_factor_corrected = unscaling_factor.corrected(
    show=_unscaled_by(sqrt(D)), proof=by_algebra(scaling_identity, unfold=[V, DX, DS])
)

schur_system = Note(
    "nt.schur-system",
    source=at("after (9.8)"),
    says="The sum over j = 1..n of dy_j tr(A_i D A_j D) is mu tr(A_i inv(S)) - b_i.",
    reason="There are m matrices A_j, so a sum to n has no meaning unless m = n.",
    erratum=misprint("The sum runs to m."),
)
schur_system_corrected = schur_system.corrected(
    on=nt_step,
    show=Eq(traces(A, D * combine(A, -dy) * D), mu * traces(A, inv(S)) - b),
    proof=by_algebra(),
    remark="The text's Δy, with ΔS = ΣΔyᵢAᵢ, is our -dy.",
)

_z = var("z", "vector", m)
_schur = traces(A, D * combine(A, _z) * D)
schur_positive_definite = Claim(
    "nt.schur-positive-definite",
    source=at("after (9.8)"),
    on=nt_step,
    assume=[independent(A), norm(_z) > 0],
    show=[dot(_z, _schur) > 0, Ne(_schur, 0)],
    proof=deduce(
        scaling_positive,
        facts.gram_criterion.at(y=_z),
        facts.linear_trace.at(y=_z, B=D * combine(A, _z) * D),
        matrices.congruence_keeps_nonzero.at(P=D, Q=combine(A, _z)),
        inequalities.cauchy_schwarz.at(U=_z, W=_schur),
    ),
    remark="The matrix tr(A_i D A_j D) times z. As that is not 0, the direction is unique.",
)

proximity_forms = Claim(
    "nt.proximity-forms",
    source=at("§9.2"),
    on=nt_step,
    show=Eq(norm(DV) / (2 * sqrt(mu)), norm(sqrt(mu) * inv(V) - V / sqrt(mu)) / 2),
    proof=deduce(scaled_direction),
)

proximity_zero = Claim(
    "nt.proximity-zero",
    source=at("§9.2"),
    on=nt_pair,
    show=[delta >= 0, Iff(Eq(delta, 0), Eq(V**2, mu * I)), Iff(Eq(V**2, mu * I), Eq(X * S, mu * I))],
    proof=deduce(scaling_positive, v_squared_similar, Eq(mu * inv(V), V)),
)

barrier_defined = Claim(
    "nt.barrier-defined",
    source=at("§9.2, implicit"),
    on=nt_pair,
    show=det(X * S / mu) > 0,
    proof=deduce(
        matrices.positive_congruence.at(B=sqrt(S) / sqrt(mu), P=X),
        facts.commuted_spectrum.at(A=sqrt(S), B=X * sqrt(S) / mu),
        facts.positive_determinant.at(A=X * S / mu),
    ),
)

_slope = let("slope", derivative(f.at(X=X_alpha, S=S_alpha), alpha).at(alpha=0))
directional_derivative = Claim(
    "nt.directional-derivative",
    source=at("§9.2"),
    on=nt_step,
    show=[
        Eq(_slope, tr((V / mu - inv(V)) * DV)),
        Eq(tr((V / mu - inv(V)) * DV), -(norm(DV) ** 2) / mu),
        Eq(-(norm(DV) ** 2) / mu, -4 * delta**2),
    ],
    proof=deduce(scaling_identity, barrier_defined, unfold=[V, DX, DS]),
)

short_step_listing = Note(
    "nt.short-step-listing",
    source=at("Algorithm 9.1"),
    says="The direction comes from (9.7) and (7.9), and the step length is X in (0, 1].",
    reason="A wrong reference and a wrong letter in a listing state nothing that could be false.",
    erratum=misprint("Read (9.7) and (9.8), and alpha in (0, 1]."),
)
short_step_listing_corrected = short_step_listing.corrected(
    on=nt_short_step,
    show=[
        Eq(dX + D * dS * D, mu * inv(S) - X),
        Eq(traces(A, dX), 0),
        Eq(dS, -combine(A, dy)),
        Eq(X_end, X + dX),
        Eq(S_end, S + dS),
    ],
    remark="The analysis, and so the method here, takes alpha = 1.",
)
