"""Long steps, and the wide neighbourhood N(γ)."""

from lemmas import facts
from lemmas.conic import at
from lemmas.conic.subjects import linear_program, primal_dual_pass
from lemmas.conic.symbols import *
from verify import *

complexity = Note(
    "conic.long-step-complexity",
    source=at("long-step methods"),
    says="Long steps are faster in practice, and no better in theory.",
    reason="No bound is stated.",
)

stays_wide = Claim(
    "conic.wide-invariant",
    source=at("long-step methods"),
    on=primal_dual_pass,
    show=[interior(K, x_next), interior(K_star, s_next), spread(K, x_next, s_next) <= width, gap_next < gap],
    remark="For each step to the edge, along a line or an arc.",
)

x_i, p_i, rest = var("x_i"), var("p_i"), var("rest")
D_i, _mu = var("D_i", "positive"), var("mu", "positive")
product_invariance = Claim(
    "conic.lp-product-invariance",
    source=at("the wide neighbourhood"),
    assume=[x_i >= 0, p_i >= 0, rest >= 0],
    show=[
        Eq((D_i * x_i) * (p_i / D_i), x_i * p_i),
        Eq(alpha * (-_mu * derivative(-log(alpha), alpha)), _mu),
        Implies(Eq(x_i * p_i + rest, 0), Eq(x_i * p_i, 0)),
    ],
    proof=deduce(),
    remark="One coordinate at a time. On the path x_i = alpha has p_i = -mu*F'(alpha). At a solution the gap, "
    "which is this product and the rest, is 0.",
)

_x = let("x_target", weighted_centre(Z, x, c, target))
product_bijection = Claim(
    "conic.lp-product-bijection",
    source=at("the wide neighbourhood"),
    on=linear_program,
    show=[
        _x > 0,
        Eq(A * _x, b),
        Eq(Z.T * (inv(diag(_x)) * target - c), 0),
        Eq(weighted_centre(Z, _x, c, diag(x) * s), x),
    ],
    remark="The positive vector target is the products of a feasible pair, and the same map takes the products "
    "of (x, s) back to x.",
)

X, P, B = var("X", "pd"), var("P", "pd"), var("A", "matrix")
_moved = let("moved", (B * X * B.T) * (inv(B).T * P * inv(B)))
spectrum_invariance = Claim(
    "conic.sdp-spectrum-invariance",
    source=at("the wide neighbourhood"),
    assume=invertible(B),
    show=[
        Eq(_moved, B * X * P * inv(B)),
        Eq(lambda_min(_moved), lambda_min(X * P)),
        Eq(lambda_max(_moved), lambda_max(X * P)),
    ],
    proof=deduce(
        facts.commuted_spectrum.at(A=B, B=X * P * inv(B)),
        facts.commuted_spectrum.at(A=B, B=-(X * P * inv(B))),
    ),
    remark="Similar matrices have one spectrum, and N(gamma) looks only at its two ends.",
)
