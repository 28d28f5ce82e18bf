"""General lemmas about symmetric matrices, proved from the standard facts."""

from lemmas import facts
from lemmas.facts import B, P, Q, c
from verify import *

SOURCE = "a general lemma"

positive_congruence = Claim(
    "matrix.positive-congruence",
    source=SOURCE,
    assume=[P > 0, invertible(B)],
    show=B * P * B.T > 0,
    proof=deduce(facts.congruence),
)

positive_multiple = Claim(
    "matrix.positive-multiple",
    source=SOURCE,
    assume=c >= 0,
    show=Eq(lambda_min(c * P), c * lambda_min(P)),
    proof=deduce(facts.shifted_spectrum.at(A=P, t=0)),
)

eigenvalues_within_norm = Claim(
    "matrix.eigenvalues-within-norm",
    source=SOURCE,
    show=[lambda_min(P) >= -norm(P), lambda_max(P) <= norm(P)],
    proof=deduce(facts.spectral_radius, facts.spectral_below_frobenius.at(A=P)),
)

perturbation = Claim(
    "matrix.perturbation",
    source=SOURCE,
    show=lambda_min(P + Q) >= lambda_min(P) - norm(Q),
    proof=deduce(facts.weyl, eigenvalues_within_norm.at(P=Q)),
)

difference_of_squares = Claim(
    "matrix.difference-of-squares",
    source=SOURCE,
    show=lambda_min(P**2 - Q**2) >= -(norm(Q) ** 2),
    proof=deduce(
        facts.congruence.at(B=P, P=I),
        perturbation.at(P=P**2, Q=-(Q**2)),
        facts.submultiplicative.at(A=Q, B=Q),
    ),
)

lyapunov_coercive = Claim(
    "matrix.lyapunov-coercive",
    source=SOURCE,
    show=2 * lambda_min(P) * norm(Q) ** 2 <= dot(Q, P * Q + Q * P),
    proof=deduce(facts.rayleigh.at(B=Q)),
)

mean_with_inverse = Claim(
    "matrix.mean-with-inverse",
    source=SOURCE,
    assume=P > 0,
    show=lambda_min((P + c**2 * inv(P)) / 2) >= c,
    proof=deduce(
        facts.congruence.at(B=(P - c * I) * inv(P), P=P),
        facts.shifted_spectrum.at(c=number("1/2"), A=(P - c * I) * inv(P) * (P - c * I), t=c),
    ),
)

congruence_keeps_nonzero = Claim(
    "matrix.congruence-keeps-nonzero",
    source=SOURCE,
    assume=[P > 0, norm(Q) > 0],
    show=tr(Q * P * Q * P) > 0,
    proof=deduce(
        facts.rayleigh.at(B=Q), tr(Q * P * Q) > 0, facts.rayleigh.at(B=Q * sqrt(P)), norm(Q * sqrt(P)) > 0
    ),
)
