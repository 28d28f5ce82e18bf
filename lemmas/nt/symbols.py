"""The symbols of chapter 9. dX, dy and dS are its ΔX, Δy and ΔS, with Δy in the sign that keeps y feasible."""

from verify import *

# The problem, a strictly feasible pair, and a target.
A, b, C = constraints("A"), var("b", "vector", m), var("C", "symmetric")
X, S, mu = var("X", "pd"), var("S", "pd"), var("mu", "positive")


def scaling(X: Term, S: Term) -> Term:
    return opaque(inv(sqrt(S)) * sqrt(sqrt(S) * X * sqrt(S)) * inv(sqrt(S)))


def primal_scaled(W: Term, D: Term) -> Term:
    return inv(sqrt(D)) * W * inv(sqrt(D))


def dual_scaled(W: Term, D: Term) -> Term:
    return sqrt(D) * W * sqrt(D)


def proximity(V: Term, mu: Term) -> Term:
    return norm(sqrt(mu) * inv(V) - V / sqrt(mu)) / 2


def pair(suffix: str, X: Term, S: Term) -> tuple[Term, Term]:
    """D and V for any pair."""
    D = let(f"D{suffix}", scaling(X, S))
    return D, let(f"V{suffix}", opaque(primal_scaled(X, D)))


D, V = pair("", X, S)
delta = let("delta", proximity(V, mu))
gap = let("gap", tr(X * S))
f = let("f", tr(X * S) / mu - log(det(X * S / mu)) - n)

# The NT direction.
dX, dy, dS = var("dX", "symmetric"), var("dy", "vector", m), var("dS", "symmetric")
DX, DS = let("DX", opaque(primal_scaled(dX, D))), let("DS", opaque(dual_scaled(dS, D)))
DV, QV = let("DV", DX + DS), let("QV", DX - DS)
DXS = let("DXS", (DX * DS + DS * DX) / 2)

# A step of any length. M_alpha and N_alpha are the text's M(α) and N(α).
alpha = var("alpha")
X_alpha, S_alpha = let("X_alpha", X + alpha * dX), let("S_alpha", S + alpha * dS)
M_alpha = let("M_alpha", V**2 + alpha * (mu * I - V**2) + alpha**2 * DXS)
N_alpha = let("N_alpha", alpha**2 * (DX * DS - DS * DX) / 2 + alpha * (DX * V + V * DS - V * DX - DS * V) / 2)

# The full step. A `_next` value is taken at the same μ.
X_next, S_next = let("X_next", X + dX), let("S_next", S + dS)
M = let("M", (DX * DS - DS * DX) / 2 + (DX * V + V * DS - V * DX - DS * V) / 2)
D_next, V_next = pair("_next", X_next, S_next)
delta_next = let("delta_next", proximity(V_next, mu))
gap_next = let("gap_next", tr(X_next * S_next))

# Pass k of a method. An `_end` value is what the method holds when the pass is over.
k, eps, tau, theta = var("k", "natural"), var("eps", "positive"), var("tau", "positive"), var("theta")
THETA = 1 / (2 * sqrt(n))  # of Algorithm 9.1
mu0, gap0, delta0_squared = var("mu0", "positive"), var("gap0", "positive"), var("delta0_squared")
X_end, S_end, mu_end = var("X_end", "symmetric"), var("S_end", "symmetric"), var("mu_end")
gap_end = let("gap_end", tr(X_end * S_end))
D_end, V_end = pair("_end", X_end, S_end)
delta_end = let("delta_end", proximity(V_end, mu_end))
residual_end = var("residual_end")  # the norm by which the new point misses the linear constraints
updates = var("updates", "integer")  # of μ, by the end of the pass
step_length = var("step_length")  # of an inner pass of Algorithm 9.11

# The predictor of Algorithm 9.13: the affine direction at the corrected point.
dXa, dya, dSa = var("dXa", "symmetric"), var("dya", "vector", m), var("dSa", "symmetric")
DXa = let("DXa", opaque(primal_scaled(dXa, D_next)))
DSa = let("DSa", opaque(dual_scaled(dSa, D_next)))
DXSa = let("DXSa", (DXa * DSa + DSa * DXa) / 2)
X_predicted, S_predicted = X_next + theta * dXa, S_next + theta * dSa
