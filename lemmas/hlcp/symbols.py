"""The symbols of the paper. A `_next` value is taken after the step, at the old μ."""

from verify import *

K, e, circ, L, P = jordan.K, jordan.e, jordan.circ, jordan.L, jordan.P
r, kappa, theta, tau = var("r", "natural"), var("kappa"), var("theta"), var("tau")


def nt_point(x: Term, s: Term) -> Term:
    """Lemma 2.1."""
    return P(sqrt(x)) * (P(sqrt(x)) * s) ** number("-1/2")


def psi(t: Term) -> Term:
    """The kernel (12), of a number or of an element."""
    return (t - (e if t.shape else 1)) ** 2 / 2


def Psi(v: Term) -> Term:
    """Σψ(λᵢ(v))."""
    return tr(psi(v))


def log_barrier(v: Term) -> Term:
    """The same for the kernel (t² − 1)/2 − log t of (10)."""
    return tr(v**2 - e) / 2 - log(det(v))


def p_star(x: Term, s: Term) -> Term:
    """(1 + 4κ)Σ₊⟨xʲ,sʲ⟩ + Σ₋⟨xʲ,sʲ⟩ ≥ 0."""
    return dot(x, s) + 4 * kappa * jordan.positive_dot(x, s) >= 0


# A pair, its scaling, and a step.
x, s, w, v = (var(name, "interior") for name in "xswv")
mu, dx, ds = var("mu", "positive"), var("dx", "element"), var("ds", "element")
G = let("G", P(sqrt(w)))
delta = let("delta", norm(e - v))
omega = let("omega", (norm(dx) ** 2 + norm(ds) ** 2) / 2)
p, q_v = let("p", e - v), let("q_v", dx - ds)
x_next, s_next = let("x_next", x + sqrt(mu) * G * dx), let("s_next", s + sqrt(mu) * inv(G) * ds)
w_next = let("w_next", opaque(nt_point(x_next, s_next)))
v_next = let("v_next", opaque(inv(P(sqrt(w_next))) * x_next / sqrt(mu)))
Psi_next, gap_next = let("Psi_next", Psi(v_next)), let("gap_next", dot(x_next, s_next))
INTERIOR = [v + dx > 0, v + ds > 0]

# The update of μ. delta_updated is δ(v₊₊).
UPDATE = [theta > 0, theta < 1]
beta = let("beta", 1 / sqrt(1 - theta))
delta_updated = let("delta_updated", norm(e - beta * v_next))

# The Newton system. (hx, hs) solves it with the right side 0, and (ax, bs) is the least solution of its
# first equation, which is the one in the row space.
Q, R = var("Q", "operator"), var("R", "operator")
rhs = let("rhs", Q * G * dx + R * inv(G) * ds)


def solved(right: Term, total: Term) -> Term:
    """The dx with QG·dx + RG⁻¹·ds = right and dx + ds = total."""
    return inv(Q * G - R * inv(G)) * (right - R * inv(G) * total)


hx = let("hx", opaque(solved(0 * e, p)))
hs = let("hs", p - hx)
y = let("y", opaque(inv(Q * G**2 * Q.T + R * inv(G) ** 2 * R.T) * rhs))
ax, bs = let("ax", G * (Q.T * y)), let("bs", inv(G) * (R.T * y))
xi = let("xi", sqrt(norm(ax) ** 2 + norm(bs) ** 2))
A = let("A", 1 + sqrt(2 + 4 * kappa))

# The problem, its start, and a point of (P_ν). An `_end` value is what the method holds after the pass.
q, x_star, s_star = var("q", "element"), var("x_star", "nonnegative"), var("s_star", "nonnegative")
rho_p, rho_d, nu = (var(name, "positive") for name in ("rho_p", "rho_d", "nu"))
x0, s0, mu0 = let("x0", rho_p * e), let("s0", rho_d * e), let("mu0", rho_p * rho_d)
r0 = let("r0", q - Q * x0 - R * s0)
BOUNDED = [x_star <= rho_p * e, s_star <= rho_d * e]  # (1)
x_nu, s_nu = let("x_nu", nu * x0 + (1 - nu) * x_star), let("s_nu", nu * s0 + (1 - nu) * s_star)
x_end, s_end, mu_end, nu_end = var("x_end", "element"), var("s_end", "element"), var("mu_end"), var("nu_end")
target = var("target")  # a bound that δ is to meet after the pass
k, eps = var("k", "natural"), var("eps", "positive")
M = let("M", Max(dot(x0, s0), norm(r0)))

# The parameters (30), those of the repair, and the conditions on them.
tau_printed = let("tau_printed", 1 / (40 * (1 + 4 * kappa) ** 3))
theta_printed = let("theta_printed", 1 / (1000 * (1 + 4 * kappa) ** 4 * A**2 * r))
tau_repaired = let("tau_repaired", 1 / (5 * (1 + 2 * kappa)))
theta_repaired = let("theta_repaired", 1 / (50 * (1 + 2 * kappa) * (1 + 4 * kappa) * r))


def xi_most(t: Term, theta: Term = theta) -> Term:
    """The right side of (27) at δ = t."""
    return sqrt(2) * (1 + 4 * kappa) * r * theta * (2 + (1 + t) ** 2) / (1 - t)


def f(t: Term, theta: Term = theta) -> Term:
    """The right side of (28) at δ = t."""
    return let(f"f({t})", (sqrt(1 + 2 * kappa) * t + A * xi_most(t, theta)) ** 2 / 2)


def B(omega: Term, delta: Term, theta: Term = theta) -> Term:
    """The bound of Lemma 4.9 on δ(v₊₊)²."""
    root = sqrt(1 - theta)
    bound = omega / (1 - theta) + (1 - root) * (r + sqrt(r) * delta) / (1 - theta) + r * (1 - 1 / root)
    return let(f"B({omega}, {delta})", bound)


def feasible_step(tau: Term, theta: Term = theta) -> Term:
    """Condition (i)."""
    return tau**2 + 2 * f(tau, theta) < 1


def printed_condition(tau: Term, theta: Term = theta) -> Term:
    """Condition (ii)."""
    return B(f(tau, theta), tau, theta) <= tau**2


def repaired_condition(tau: Term, theta: Term, target: Term) -> Term:
    """It gives δ(v₊₊) ≤ target. With target = τ it is condition (ii′)."""
    return tau + f(tau, theta) + theta * sqrt(r) <= (1 - theta) * (2 * target - target**2)
