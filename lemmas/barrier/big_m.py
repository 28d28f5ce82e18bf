"""§8.2: the big-M start, and how duality can fail in an SDP."""

from lemmas import facts
from lemmas.barrier import at, general
from lemmas.barrier.embedding_subjects import M, S, X, big_m, kappa
from lemmas.barrier.symbols import A, C, Z, b, y, z
from verify import *

value = let("value", tr(C * (X - kappa * I)) + kappa * M)

big_m_gap = Claim(
    "barrier.big-m-gap",
    source=at("(8.3) and (8.4)"),
    on=big_m,
    show=[Eq(value - dot(b, y), tr(X * S) + kappa * (M - tr(S))), tr(X * S) >= 0],
    proof=deduce(facts.linear_trace.at(B=X - kappa * I), general.product_trace.at(P=X, Q=S)),
    remark="So (8.4) is the dual of (8.3).",
)

_other = let("S_other", C - combine(A, y + z / 8))
same_solution = Claim(
    "barrier.big-m-same-solution",
    source=at("(8.3)"),
    on=big_m,
    show=[
        Eq(combine(A, y) + S, C),
        S >= 0,
        Implies(And(_other >= 0, tr(_other) <= M), dot(b, y + z / 8) <= value),
    ],
    remark="Stated by its two halves. A point of (8.3) is a point of (8.1). And any point of (8.1) with trace at"
    " most M, such as its solution, is bounded by every value of (8.4), as a point of (8.3) is.",
)

strict_start = Claim(
    "barrier.big-m-strict-start",
    source=at("(8.4)"),
    assume=kappa > Max(0, -lambda_min(Z)),
    show=[Z + kappa * I > 0, kappa > 0, Eq(traces(A, (Z + kappa * I) - kappa * I), traces(A, Z))],
    proof=deduce(facts.shifted_spectrum.at(A=Z, c=1, t=kappa)),
    remark="The point is X = Z + kappa*I, for any solution Z of the equations.",
)

kappa_certificate = Claim(
    "barrier.big-m-kappa-certificate",
    source=at("after (8.4)"),
    on=big_m,
    show=kappa * (M - tr(S)) <= value - dot(b, y),
    leans_on=[big_m_gap],
    remark="Stated by a consequence for every point. With an optimal S of trace below M, the right side tends"
    " to 0 along a minimising sequence, and so must kappa. The case tr(S) = M is not checked.",
)

u, v, w, r = var("u"), var("v"), var("w"), var("r", "positive")
pathologies = Claim(
    "barrier.sdp-pathologies",
    source=at("§8.2"),
    show=[
        Iff(matrix([[0, u, 0], [u, r, 0], [0, 0, 1 - 2 * u]]) >= 0, Eq(u, 0)),
        Iff(matrix([[r, -v, 0], [-v, 0, 0], [0, 0, 1 - v]]) >= 0, Eq(v, 0)),
        matrix([[r, 1], [1, 1 / r]]) >= 0,
        Not(matrix([[0, 1], [1, w]]) >= 0),
        Iff(matrix([[1, -v / 2], [-v / 2, 0]]) >= 0, Eq(v, 0)),
        Iff(matrix([[0, u], [u, r]]) >= 0, Eq(u, 0)),
        Not(matrix([[-v, 1], [1, 0]]) >= 0),
    ],
    remark="Stated by three problems. Parts 1 and 2: min x33 with x11 = 0 and 2*x12 + x33 = 1 has the value"
    " 1 - 2*u = 1, and its dual v = 0. Parts 3 to 5: min x11 with x12 = 1 comes within any r of its dual's"
    " v = 0, and never attains it. Parts 6 and 7: min 2*x12 with x11 = 0 is solvable, and its dual infeasible.",
)

perfect_duality = Note(
    "barrier.perfect-duality",
    source=at("§8.2"),
    says="If (P) is strictly feasible and (D) is feasible, their values agree and (D) attains its own.",
    reason="It is about an infimum and a maximum over whole feasible sets, which no single case shows."
    " barrier.product-trace is the half that can be checked: a strictly feasible X bounds tr(S) by the gap.",
)
