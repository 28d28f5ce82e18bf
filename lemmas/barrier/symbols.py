"""The symbols of chapter 8 from §8.4 on. dX, dy and dS are its ΔX, Δy and ΔS, with Δy as in (8.17)."""

from verify import *

HALF = number("1/2")

# The problem, strictly feasible points, and a target.
A, b, C = constraints("A"), var("b", "vector", m), var("C", "symmetric")
X, y, S, mu = var("X", "pd"), var("y", "vector", m), var("S", "pd"), var("mu", "positive")
H = var("H", "symmetric")  # any direction with tr(AᵢH) = 0
Z = var("Z", "symmetric")  # any solution of tr(AᵢZ) = bᵢ
z, t = var("z", "vector", m), var("t")  # any vector, and any step length
gap = let("gap", tr(X * S))


def p(X: Term) -> Term:
    return tr(C * X) / mu - log(det(X))


def d(by: Term, S: Term) -> Term:
    """d_μ, given bᵀy."""
    return -by / mu - log(det(S))


def f(X: Term, S: Term) -> Term:
    return tr(X * S) / mu - log(det(X * S)) - n


def slack(y: Term) -> Term:
    return opaque(C - combine(A, y))


def distance(P: Term, Q: Term, mu: Term) -> Term:
    return norm(sqrt(P) * Q * sqrt(P) / mu - I)


def scaled(W: Term, P: Term = X) -> Term:
    return inv(sqrt(P)) * W * inv(sqrt(P))


def schur(P: Term, y: Term) -> Term:
    """The matrix of the tr(PAᵢPAⱼ), times y."""
    return traces(A, P * combine(A, y) * P)


def slope(value: Term, t: Term = t) -> Term:
    """The derivative at t = 0."""
    return derivative(value, t).at(**{t.name: 0})


# The primal side. The normal equations are linear in μ, so y(X,μ) = y_a − μ·y_c for every μ.
y_a, y_c = var("y_a", "vector", m), var("y_c", "vector", m)
y_X = let("y_X", y_a - mu * y_c)
S_X = let("S_X", slack(y_X))
V = let("V", sqrt(X) * S_X * sqrt(X) / mu)
delta_p = let("delta_p", norm(V - I))
dX = let("dX", X - X * S_X * X / mu)
D_a = let("D_a", opaque(-(sqrt(X) * (C - combine(A, y_a)) * sqrt(X))))
D_c = let("D_c", opaque(I - sqrt(X) * combine(A, y_c) * sqrt(X)))
dX_a, dX_c = let("dX_a", sqrt(X) * D_a * sqrt(X)), let("dX_c", sqrt(X) * D_c * sqrt(X))

# The dual side, where Δy = dy_a/μ − dy_c for every μ.
dy_a, dy_c = var("dy_a", "vector", m), var("dy_c", "vector", m)
dy = let("dy", dy_a / mu - dy_c)
dS = let("dS", -combine(A, dy))
X_S = let("X_S", opaque(mu * (inv(S) * (S - dS) * inv(S))))
U = let("U", sqrt(S) * X_S * sqrt(S) / mu)
delta_d = let("delta_d", norm(U - I))

# The full steps. A `_next` value is taken at the same μ.
X_next, S_next = let("X_next", opaque(X + dX)), let("S_next", opaque(S + dS))
PRIMAL_NEXT = {"X": X_next, "y_a": var("y_a_next", "vector", m), "y_c": var("y_c_next", "vector", m)}
DUAL_NEXT = {"S": S_next, "dy_a": var("dy_a_next", "vector", m), "dy_c": var("dy_c_next", "vector", m)}
delta_p_next = let("delta_p_next", delta_p.at(**PRIMAL_NEXT))
delta_d_next = let("delta_d_next", delta_d.at(**DUAL_NEXT))

# Pass k of a method. An `_end` value is what the method holds when the pass is over.
k, eps, theta, nu = var("k", "natural"), var("eps", "positive"), var("theta"), var("nu", "positive")
mu0, X0, S0 = var("mu0", "positive"), var("X0", "symmetric"), var("S0", "symmetric")
X_end, y_end, S_end = var("X_end", "symmetric"), var("y_end", "vector", m), var("S_end", "symmetric")
mu_end, alpha = var("mu_end"), var("alpha")
gap_end = let("gap_end", tr(X_end * S_end))
delta_p_end = let("delta_p_end", delta_p.at(**PRIMAL_NEXT, mu=mu_end))
delta_d_end = let("delta_d_end", delta_d.at(**DUAL_NEXT, mu=mu_end))

THETA = let("theta_fixed", 1 / (4 * sqrt(n) + 2))
PRIMAL_END, DUAL_END = (step | {"mu": (1 - THETA) * mu} for step in (PRIMAL_NEXT, DUAL_NEXT))
S_fixed = S_X.at(
    y_a=PRIMAL_END["y_a"], y_c=PRIMAL_END["y_c"], mu=PRIMAL_END["mu"]
)  # S(X,μ) after that update
STEPS = 6 * sqrt(n) * log(n * mu0 / eps)


def dynamic_theta(delta: Term) -> Term:
    return let("theta_dynamic", (HALF - delta) / (sqrt(n) + HALF))
