"""§8.3: the homogeneous system (8.5) and the self-dual embedding (8.6)."""

from lemmas import facts
from lemmas.barrier import at, general
from lemmas.barrier.embedding_subjects import *
from lemmas.barrier.skew import self_dual as skew_self_dual
from lemmas.barrier.symbols import A, C, b, y
from verify import *

START = {"X": I, "y": 0 * b, "S": I, "tau": 1, "theta": 1, "rho": 1, "nu": 1}
TRIVIAL = {"X": 0 * I, "y": 0 * b, "S": 0 * I, "tau": 0, "theta": 0, "rho": 0, "nu": beta}
LINEAR = facts.linear_trace

no_interior = Claim(
    "barrier.homogeneous-no-interior",
    source=at("after (8.5)"),
    on=homogeneous,
    show=[Eq(tr(X_star * S_star), 0), Eq(tau_star * rho_star, 0), Not(And(tau_star > 0, rho_star > 0))],
    proof=deduce(LINEAR.at(y=y_star, B=X_star), general.product_trace.at(P=X_star, Q=S_star)),
)

recovers_optimum = Claim(
    "barrier.homogeneous-recovers-optimum",
    source=at("after (8.5)"),
    on=homogeneous,
    assume=tau_star >= 0,
    show=Eq(traces(A, S_star / tau_star), b),
    erratum=misprint("It needs tau > 0, and the pair is X/tau and (y, S)/tau."),
    remark="The printed y = X/tau equates a vector with a matrix, so only X = S/tau is stated.",
)
_X, _y, _S = X_star / tau_star, y_star / tau_star, S_star / tau_star
optimal_pair = recovers_optimum.corrected(
    assume=tau_star > 0,
    show=[Eq(traces(A, _X), b), Eq(combine(A, _y) + _S, C), _X >= 0, _S >= 0, Eq(tr(C * _X), dot(b, _y))],
    proof=deduce(
        no_interior,
        facts.shifted_spectrum.at(A=X_star, c=1 / tau_star, t=0),
        facts.shifted_spectrum.at(A=S_star, c=1 / tau_star, t=0),
        Eq(traces(A, _X), b),
    ),
)

start_feasible = Claim(
    "barrier.embedding-start-feasible",
    source=at("(8.6)"),
    show=system(ROW_4_PRINTED).at(**START),
    erratum=misprint("In row 4, tr(C_bar*X) and tau*alpha have the wrong signs."),
)
start_feasible_corrected = start_feasible.corrected(show=system().at(**START), proof=by_algebra())

trivial_optimum = Claim(
    "barrier.embedding-trivial-optimum",
    source=at("after (8.6)"),
    on=embedded,
    show=[system().at(**TRIVIAL), objective >= 0, Implies(objective <= 0, Eq(theta, 0))],
    proof=deduce(),
    remark="The trivial point is feasible with objective 0, and no point is below it.",
)


def _skew(row_4: Term) -> Term:
    """uᵀ𝓜u = 0 for the linear map 𝓜 of the system, on u = (y,X,τ,θ)."""
    form = dot(y, ROW_1) + dot(X, ROW_2) + tau * ROW_3 + theta * row_4
    return Eq(form.at(X=_any), 0)


_any = var("W", "symmetric")
self_dual = Claim(
    "barrier.embedding-self-dual",
    source=at("Corollary 8.2"),
    show=_skew(ROW_4_PRINTED),
    erratum=misprint("With row 4 as printed, the matrix of the system is not skew."),
    leans_on=[skew_self_dual],
    remark="By Theorem 8.1 it is self-dual if its matrix is skew: the right side is minus the objective's vector.",
)
self_dual_corrected = self_dual.corrected(show=_skew(ROW_4), proof=deduce(LINEAR.at(B=_any), LINEAR.at(B=I)))

gap_identity = Claim(
    "barrier.embedding-gap-identity",
    source=at("before (8.8)"),
    on=embedded,
    show=Eq(objective, products),
    proof=deduce(self_dual_corrected.at(W=X)),
    leans_on=[self_dual],
)

duality_gap = let("duality_gap", objective - -objective)
gap = Claim(
    "barrier.embedding-gap",
    source=at("before (8.8)"),
    on=embedded,
    show=Eq(duality_gap, theta * beta**2),
    erratum=misprint("The 2 is a factor, not an exponent."),
    remark="The point is taken as both primal and dual, and the dual objective is -theta*beta.",
)
gap_corrected = gap.corrected(
    show=[Eq(duality_gap, 2 * theta * beta), Eq(duality_gap, 2 * products)], proof=deduce(gap_identity)
)

complementarity = Claim(
    "barrier.embedding-complementarity",
    source=at("(8.8)"),
    on=embedded,
    assume=objective <= 0,
    show=[Eq(X * S, 0), Eq(tau * rho, 0), Eq(theta * nu, 0)],
    proof=deduce(
        gap_identity,
        general.product_trace.at(P=X, Q=S),
        Eq(tr(X * S), 0),
        general.complementary.at(P=X, Q=S),
    ),
    leans_on=[gap_identity],
    remark="The optimal value is 0.",
)

_size = let("size", tr(X) + tr(S) + tau + theta + rho + nu)
bounded_points = Claim(
    "barrier.embedding-bounded",
    source=at("§8.3, implicit"),
    on=embedded,
    show=Eq(_size, (1 + theta) * beta),
    proof=deduce(LINEAR.at(B=I)),
    remark="So the feasible points below any objective form a compact set.",
)

self_dual_solvable = Claim(
    "barrier.self-dual-solvable",
    source=at("§8.1"),
    on=embedded,
    show=[Eq(objective, products), products >= 0, Eq(_size, objective + beta), system().at(**TRIVIAL)],
    leans_on=[skew_self_dual],
    remark="Stated for the strictly feasible self-dual SDPs (8.6): the objective is the gap, so never negative;"
    " its level sets are bounded; and a point with objective 0 is exhibited.",
)


def _on_path(mu: Term | int) -> Term:
    return And(Eq(X * S, mu * I), Eq(tau * rho, mu), Eq(theta * nu, mu))


_mean = let("mu", products / beta)
central_path = Claim(
    "barrier.embedding-central-path",
    source=at("after (8.8)"),
    on=embedded,
    show=[
        And(system(), _on_path(1)).at(**START),
        Eq(_mean, theta),
        Implies(And(_on_path(_mean), theta > 0), Eq(nu, 1)),
        Eq(tr((X - I) * (S - I)) + (tau - 1) * (rho - 1) + (theta - 1) * (nu - 1), 0),
    ],
    leans_on=[start_feasible, bounded_points],
    remark="Stated by what it rests on: the start is the point mu = 1, the path has theta = mu and nu = 1, and"
    " feasible directions are orthogonal, which makes the barrier strictly convex with bounded level sets.",
)

max_complementary = Claim(
    "barrier.max-complementary-tau",
    source=at("before Theorem 8.1"),
    on=embedded,
    assume=[objective <= 0, X + S > 0, tau + rho > 0, nu > 0],
    show=tau > 0,
    erratum=misprint(
        "The condition is misplaced: tau > 0 there if any optimal solution has tau > 0.",
        A=[[[1]]],
        b=[-1],
        C=[[1]],
        X=[[0]],
        y=[-1],
        tau=0,
        theta=0,
    ),
    remark="A strictly complementary solution is maximally complementary.",
)
_star_size = tr(X_star) + tr(S_star) + tau_star + rho_star
limit_keeps_support = max_complementary.corrected(
    on=embedded_and_optimal,
    assume=[],
    show=tau_star * rho + rho_star * tau <= theta * _star_size,
    proof=deduce(
        LINEAR.at(B=X_star),
        LINEAR.at(y=y_star, B=X),
        LINEAR.at(y=y_star, B=I),
        Eq(tr(X * S_star) + tr(X_star * S) + tau_star * rho + rho_star * tau, theta * _star_size),
        general.product_trace.at(P=X, Q=S_star),
        general.product_trace.at(P=X_star, Q=S),
    ),
    remark="On the path tau*rho = theta. So if some optimal solution has tau_star > 0, tau stays away from 0"
    " all the way to the path's maximally complementary end; and likewise rho.",
)

# min x₁₁ with x₁₂ = 1. In (8.5) it has x₁₂ = τ, S = [[τ, −y/2], [−y/2, 0]] and ρ = y − x₁₁.
x11, x12, x22, y1 = var("x11"), var("x12"), var("x22"), var("y1")
third_case = Claim(
    "barrier.third-case-example",
    source=at("§8.2, an example of the third case"),
    assume=[x11 >= 0, y1 - x11 >= 0],
    show=Implies(And(x11 * x22 - x12**2 >= 0, -((y1 / 2) ** 2) >= 0), And(Eq(x12, 0), Eq(y1 - x11, 0))),
    proof=deduce(),
    remark="For min x11 with x12 = 1, every solution of (8.5) has tau = x12 = 0 and rho = y1 - x11 = 0."
    " The conditions are det(X) >= 0 and det(S) >= 0.",
)

trichotomy = Claim(
    "barrier.embedding-trichotomy",
    source=at("§8.2"),
    assume=Eq(x12, 1),
    show=Not(matrix([[x11, x12], [x12, x22]]) > 0),
    erratum=misprint("In the third case neither problem is strongly infeasible.", x11=2, x12=1, x22=1),
    remark="Stated for min x11 with x12 = 1, which barrier.third-case-example puts in the third case.",
)
trichotomy_corrected = trichotomy.corrected(
    on=homogeneous,
    assume=[],
    show=[
        Implies(tau_star > 0, And(Eq(X_star * S_star, 0), Eq(rho_star, 0))),
        Implies(
            rho_star > 0,
            And(
                Eq(traces(A, X_star), 0),
                Eq(combine(A, y_star) + S_star, 0),
                Or(dot(b, y_star) > 0, tr(C * X_star) < 0),
            ),
        ),
    ],
    proof=deduce(no_interior, general.complementary.at(P=X_star, Q=S_star), Eq(tau_star, 0)),
    leans_on=[optimal_pair, limit_keeps_support],
    remark="tau > 0 gives a complementary pair, and rho > 0 an improving ray. By"
    " barrier.max-complementary-tau.corrected the path ends at tau = rho = 0 only if neither exists.",
)
