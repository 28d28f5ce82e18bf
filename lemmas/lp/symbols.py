"""The symbols of chapter 3. dx is its Δx, dX its ΔX, and x_next its x̃."""

from verify import *

# The problem, a point, and how far the point is from optimal.
A, b, c = var("A", "matrix", m, n), var("b", "vector", m), var("c", "vector")
x, w, y, z = var("x", "vector"), var("w", "vector", m), var("y", "vector", m), var("z", "vector")
POINT = (x, w, y, z)
rho, sigma = let("rho", b - A * x - w), let("sigma", c - A.T * y + z)
gamma = let("gamma", dot(z, x) + dot(y, w))
gap = let("gap", dot(b, y) - dot(c, x))

# A direction, and the diagonal matrices.
dx, dw, dy, dz = DIRECTION = tuple(var(f"d{v.name}", "vector", v.shape[0]) for v in POINT)
DIAGONAL = {v: var(v.name[:-1] + v.name[-1].upper(), "symmetric", v.shape[0]) for v in (*POINT, *DIRECTION)}
X, W, Y, Z, dX, dW, dY, dZ = DIAGONAL.values()
PAIRS = tuple(zip(POINT, DIRECTION, strict=True))
e_n, e_m = let("e_n", ones(n)), let("e_m", ones(m))
mu = var("mu", "positive")
mu_point = var("mu_point", "positive")  # x₁z₁, which is the point's own μ if it lies on the central path

NEWTON_SYSTEM = [  # (3.1)–(3.4)
    Eq(A * dx + dw, rho),
    Eq(A.T * dy - dz, sigma),
    Eq(Z * dx + X * dz, mu * e_n - X * Z * e_n),
    Eq(W * dy + Y * dw, mu * e_m - Y * W * e_m),
]

# The two step rules. `rule` is 1 under the absolute rule (3.5), and 0 under the signed one.
delta, r, theta, rule = var("delta", "positive"), var("r", "positive"), var("theta"), var("rule")
absolute_rule = let("absolute_rule", Eq(rule, 1))
q_signed = let("q_signed", Max(*(largest(-quotient(dv, v)) for v, dv in PAIRS)))
q_absolute = let("q_absolute", Max(*(norm_inf(quotient(dv, v)) for v, dv in PAIRS)))
theta_signed = let("theta_signed", Min(1, r / q_signed))

# The point after the step.
x_next, w_next, y_next, z_next = NEXT_POINT = tuple(
    var(f"{v.name}_next", "vector", v.shape[0]) for v in POINT
)
rho_next, sigma_next = let("rho_next", b - A * x_next - w_next), let("sigma_next", c - A.T * y_next + z_next)
gamma_next = let("gamma_next", dot(z_next, x_next) + dot(y_next, w_next))

# Iterate k of a run, and the run so far.
k, eps, M = var("k", "natural"), var("eps", "positive"), var("M", "positive")
rho0, sigma0, gamma0 = var("rho0", "vector", m), var("sigma0", "vector"), var("gamma0", "positive")
least_theta = var("least_theta", "positive")  # of the k steps
reach = var("reach", "positive")  # the largest ‖x‖∞ or ‖y‖∞ of iterates 0 to k
least_before, reach_before = var("least_before"), var("reach_before")  # the same, before pass k

# Candidates for a ray of the primal and of the dual. A run offers its own x and y.
x_ray, y_ray = var("x_ray", "vector"), var("y_ray", "vector", m)

# Any two vectors.
u, v = var("u", "vector"), var("v", "vector")

# Any other points of the primal and of the dual.
x_other, y_other = var("x_other", "vector"), var("y_other", "vector", m)
