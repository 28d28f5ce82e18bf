"""Lemmas about symmetric matrices that chapter 8 uses without comment."""

from lemmas import facts, inequalities, matrices, scalars
from lemmas.barrier.symbols import THETA
from lemmas.facts import P, Q
from verify import *

SOURCE = "a general lemma for chapter 8"
R, theta = var("R", "pd"), var("theta")

trace_near_identity = Claim(
    "barrier.trace-near-identity",
    source=SOURCE,
    show=tr(P) <= n + sqrt(n) * norm(P - I),
    proof=deduce(inequalities.cauchy_schwarz.at(U=P - I, W=I)),
)

rescaled_distance = Claim(
    "barrier.rescaled-distance",
    source=SOURCE,
    assume=[theta >= 0, theta < 1],
    show=norm(P / (1 - theta) - I) <= (norm(P - I) + theta * sqrt(n)) / (1 - theta),
    proof=deduce(trace_near_identity),
)

spectrum_near_identity = Claim(
    "barrier.spectrum-near-identity",
    source=SOURCE,
    show=[
        lambda_min(P) >= 1 - norm(P - I),
        lambda_max(P) <= 1 + norm(P - I),
        lambda_min(2 * I - P) >= 1 - norm(P - I),
    ],
    proof=deduce(
        matrices.perturbation.at(P=I, Q=P - I),
        matrices.perturbation.at(P=-I, Q=I - P),
        matrices.perturbation.at(P=I, Q=I - P),
    ),
)

product_trace = Claim(
    "barrier.product-trace",
    source=SOURCE,
    assume=[P >= 0, Q >= 0],
    show=[tr(P * Q) >= lambda_min(P) * tr(Q), tr(Q) >= 0, tr(P * Q) >= 0],
    proof=deduce(facts.rayleigh.at(B=sqrt(Q))),
)

complementary = Claim(
    "barrier.zero-trace-product",
    source=SOURCE,
    assume=[P >= 0, Q >= 0],
    show=Implies(Eq(tr(P * Q), 0), Eq(P * Q, 0)),
    proof=deduce(Eq(sqrt(P) * sqrt(Q), 0)),
)

congruent_to_zero = Claim(
    "barrier.congruent-to-zero",
    source=SOURCE,
    show=Implies(Eq(norm(sqrt(R) * P * sqrt(R)), 0), Eq(P, 0)),
    proof=deduce(Eq(sqrt(R) * P * sqrt(R), 0)),
)

positive_determinant = Claim(
    "barrier.positive-determinant",
    source=SOURCE,
    show=det(R) > 0,
    proof=deduce(facts.positive_determinant.at(A=R)),
)

_k, _eps, _M = var("k", "natural"), var("eps", "positive"), var("M", "positive")
pass_count = Claim(
    "barrier.pass-count",
    source=SOURCE,
    assume=_eps < (1 - THETA) ** (_k - 1) * _M,
    show=_k <= ceil(6 * sqrt(n) * log(_M / _eps)),
    proof=deduce(
        scalars.geometric_decay.at(theta=THETA, p=_k - 1),
        log(_M / _eps) > 0,
        _k - 1 < 6 * sqrt(n) * log(_M / _eps),
    ),
)

_mu, _delta = var("mu", "positive"), var("delta")
last_gap = Claim(
    "barrier.last-gap",
    source=SOURCE,
    assume=[_delta <= number("1/2")],
    show=Implies(n * _mu <= _eps, _mu * (n + sqrt(n) * _delta) <= 3 * _eps / 2),
    proof=deduce(),
)
