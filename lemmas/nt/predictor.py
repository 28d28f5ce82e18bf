"""The steps of a proof of Lemma 9.14. Here (X, S) is any pair, and (dXa, dSa) its affine direction."""

from lemmas import facts, inequalities, matrices
from lemmas.facts import P, Q
from lemmas.nt import at
from lemmas.nt.convergence import (
    cross_term_frobenius_bound,
    proximity_by_residual,
    residual_cross_term,
    v_squared_spectrum,
)
from lemmas.nt.direction import scaled_direction, scaling_identity, scaling_positive
from lemmas.nt.full_step import full_step_feasible
from lemmas.nt.subjects import nt_affine, nt_pair, nt_step
from lemmas.nt.symbols import *
from verify import *

SOURCE = at("for Lemma 9.14")
CENTRED, NEAR = number("0.16"), number("0.47")  # 0.16 + 4/13 < 0.47
_c, _w = var("c", "positive"), var("w")


def near(product: Term, mu: Term) -> list[Term]:
    """The eigenvalues of a product of two matrices are within 0.47μ of μ."""
    return [lambda_min(product) >= (1 - NEAR) * mu, tr((product - mu * I) ** 2) <= (NEAR * mu) ** 2]


corrector_centres = Claim(
    "nt.corrector-centres",
    source=SOURCE,
    on=nt_step,
    assume=delta <= number("1/3"),
    show=[X_next > 0, S_next > 0, norm(mu * I - V_next**2) <= CENTRED * mu],
    proof=deduce(
        full_step_feasible,
        scaled_direction,
        cross_term_frobenius_bound,
        Eq(norm(DV) ** 2, 4 * mu * delta**2),
        norm(DV) ** 2 <= 4 * mu / 9,
        norm(DXS) <= CENTRED * mu,
        residual_cross_term,
    ),
)

near_is_close = Claim(
    "nt.near-is-close",
    source=SOURCE,
    on=nt_pair,
    assume=near(X * S, mu),
    show=delta <= number("1/3"),
    proof=deduce(
        v_squared_spectrum, proximity_by_residual, 4 * mu * delta**2 * (1 - NEAR) * mu <= (NEAR * mu) ** 2
    ),
)

step_length_root = Claim(
    "nt.predictor-length-is-a-root",
    source=SOURCE,
    assume=_w >= 0,
    show=Implies(
        Eq(theta, 2 / (1 + sqrt(1 + 13 * _w / mu))),
        And(theta > 0, Eq(13 * theta**2 * _w, 4 * (1 - theta) * mu)),
    ),
    proof=deduce(),
)

_H, _skew = (P * Q + Q * P) / 2, (P * Q - Q * P) / 2
symmetric_part_near = Claim(
    "nt.symmetric-part-near",
    source=SOURCE,
    show=Implies(norm(_H - _c * I) <= NEAR * _c, And(_H > 0, *near(P * Q, _c))),
    proof=deduce(
        matrices.perturbation.at(P=_c * I, Q=_H - _c * I), facts.bendixson.at(P=_H, K=_skew), norm(_skew) >= 0
    ),
)

factors_positive = Claim(
    "nt.factors-positive",
    source=SOURCE,
    assume=[P + Q >= 0, _H > 0],
    show=[P > 0, Q > 0],
    proof=deduce(
        *(matrices.positive_multiple.at(c=c, P=x) for c, x in ((4, _H), (2, P), (2, Q))),
        facts.monotone_root.at(P=P + Q, Q=Q - P),
        facts.monotone_root.at(P=P + Q, Q=P - Q),
    ),
)

# Q is the scaled dXa, and so -P - Q is the scaled dSa.
_primal, _dual, _cross = P + theta * Q, P + theta * (-P - Q), (Q * (-P - Q) + (-P - Q) * Q) / 2
_target, _residual = (1 - theta) * mu, mu * I - P**2
scaled_predictor = Claim(
    "nt.scaled-predictor",
    source=SOURCE,
    assume=[theta > 0, theta < 1, P > 0],
    show=Implies(
        And(norm(_residual) <= CENTRED * mu, 13 * theta**2 * norm(_cross) <= 4 * _target),
        And(_primal > 0, _dual > 0, *near(_primal * _dual, _target)),
    ),
    proof=deduce(
        inequalities.weighted_triangle.at(U=-_residual, W=_cross, c=1 - theta, t=theta**2),
        (1 - theta) * norm(_residual) + theta**2 * norm(_cross) <= NEAR * _target,
        symmetric_part_near.at(P=_primal, Q=_dual, c=_target),
        matrices.positive_multiple.at(c=2 - theta),
        factors_positive.at(P=_primal, Q=_dual),
    ),
)

EX, ES = opaque(primal_scaled(dXa, D)), opaque(dual_scaled(dSa, D))
_X, _S = X + theta * dXa, S + theta * dSa
_scaled_product = (V + theta * EX) * (V + theta * ES)

unscaled = Claim(
    "nt.predictor-unscaled",
    source=SOURCE,
    on=nt_affine,
    show=[
        Eq(EX + ES, -V),
        Eq(tr(_X * _S), (1 - theta) * gap + theta**2 * tr(dXa * dSa)),
        Eq(lambda_min(_X * _S), lambda_min(_scaled_product)),
        Eq(tr((_X * _S - _target * I) ** 2), tr((_scaled_product - _target * I) ** 2)),
        Implies(And(V + theta * EX > 0, V + theta * ES > 0), And(_X > 0, _S > 0)),
    ],
    proof=deduce(
        scaling_identity,
        facts.commuted_spectrum.at(A=inv(sqrt(D)), B=_X * _S * sqrt(D)),
        matrices.positive_congruence.at(B=sqrt(D), P=V + theta * EX),
        matrices.positive_congruence.at(B=inv(sqrt(D)), P=V + theta * ES),
        unfold=[V, EX, ES],
    ),
)

stays_near = Claim(
    "nt.predictor-stays-near",
    source=SOURCE,
    on=nt_affine,
    assume=[
        theta > 0,
        theta < 1,
        norm(mu * I - V**2) <= CENTRED * mu,
        13 * theta**2 * norm((EX * ES + ES * EX) / 2) <= 4 * _target,
    ],
    show=[_X > 0, _S > 0, *near(_X * _S, _target)],
    proof=deduce(scaling_positive, unscaled, scaled_predictor.at(P=V, Q=EX)),
)
