"""Inequalities that claims files often need. The automatic prover finds their instances by matching."""

from lemmas import facts
from lemmas.facts import B, P, Q, c, t
from lemmas.matrices import SOURCE
from verify import *

U, W = var("U", "matrix", n, m), var("W", "matrix", n, m)  # vectors, if m = 1

cauchy_schwarz = Claim(
    "matrix.cauchy-schwarz",
    source=SOURCE,
    show=dot(U, W) ** 2 <= norm(U) ** 2 * norm(W) ** 2,
    proof=deduce(
        norm(norm(W) ** 2 * U - dot(U, W) * W) >= 0,
        norm((norm(U) ** 2 + 1) * W - dot(U, W) * U) >= 0,  # for W = 0
    ),
)

triangle = Claim(
    "matrix.triangle",
    source=SOURCE,
    show=norm(U + W) <= norm(U) + norm(W),
    proof=deduce(cauchy_schwarz),
)

homogeneous_norm = Claim(
    "matrix.homogeneous-norm", source=SOURCE, assume=c >= 0, show=Eq(norm(c * U), c * norm(U)), proof=deduce()
)

weighted_triangle = Claim(
    "matrix.weighted-triangle",
    source=SOURCE,
    assume=[c >= 0, t >= 0],
    show=norm(c * U + t * W) <= c * norm(U) + t * norm(W),
    proof=deduce(triangle.at(U=c * U, W=t * W), homogeneous_norm, homogeneous_norm.at(U=W, c=t)),
)

trace_of_product = Claim(
    "matrix.trace-of-product",
    source=SOURCE,
    assume=Q >= 0,
    show=[lambda_min(P) * tr(Q) <= tr(P * Q), tr(P * Q) <= lambda_max(P) * tr(Q), tr(Q) >= 0],
    proof=deduce(facts.rayleigh.at(B=sqrt(Q)), facts.rayleigh.at(P=-P, B=sqrt(Q)), norm(sqrt(Q)) >= 0),
)

trace_between = Claim(
    "matrix.trace-between",
    source=SOURCE,
    show=[n * lambda_min(P) <= tr(P), tr(P) <= n * lambda_max(P), tr(P) ** 2 <= n * norm(P) ** 2],
    proof=deduce(facts.rayleigh.at(B=I), facts.rayleigh.at(P=-P, B=I), cauchy_schwarz.at(U=P, W=I)),
)

gram = Claim(
    "matrix.gram",
    source=SOURCE,
    show=[B * B.T >= 0, B.T * B >= 0],
    proof=deduce(facts.congruence.at(P=I), facts.congruence.at(B=B.T, P=I)),
)

square = Claim("matrix.square", source=SOURCE, show=dot(U, U) >= 0, proof=deduce(norm(U) >= 0))

positive_inverse = Claim(
    "matrix.positive-inverse",
    source=SOURCE,
    assume=P > 0,
    show=inv(P) > 0,
    proof=deduce(facts.congruence.at(B=inv(P))),
)
