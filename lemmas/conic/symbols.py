"""The symbols of the lecture. K is a cone with its barrier F, and n is its number of coordinates."""

from collections.abc import Callable

from algorithms import barriers
from algorithms.cones import Cone, parse_cone
from algorithms.methods.conic.damping import RULES
from lemmas.conic.oracles import *
from verify import *

ORTHANTS = ["orthant(2)", "orthant(1)", "orthant(4)"]
SIMPLE = ["lorentz(3)", "psd(2)", "orthant(1)", "lorentz(5)", "psd(3)", "complex(2)"]
SYM = [*SIMPLE, "orthant(3)", "lorentz(2) x lorentz(3)", "orthant(1) x lorentz(3) x psd(2)"]
NOT_SYM = ["exp", "power(3)", "dual(exp)", "dual(power(3/2))", "power(10)", "square", "dual(square)"]
ALL = [*NOT_SYM, *SYM, "exp x power(2) x psd(2)"]
OTHER_BARRIERS = ["canonical(exp)", "universal(square)", "legendre(exp)", "legendre(power(3))"]

_MADE: dict[str, Callable[[Cone], Cone]] = {
    "legendre": barriers.Legendre,
    "canonical": barriers.canonical,
    "universal": barriers.universal,
}


def read_barrier(text: str) -> Cone:
    """A cone with its standard barrier, or one such as canonical(exp)."""
    name, _, rest = text.partition("(")
    return _MADE[name](parse_cone(rest.removesuffix(")"))) if name in _MADE else parse_cone(text)


K = choice("K", "barrier", read_barrier, ALL)
K_star, F_star = let("K_star", dual(K)), let("F_star", legendre(K))

# x and w are in the interior of K, s in that of K*, and h is any direction.
x, w, s, h = (var(name, "vector") for name in "xwsh")
alpha, t = var("alpha", "positive"), var("t")


def form(H: Term, h: Term) -> Term:
    return dot(h, H * h)


def local_norm(K: Term, x: Term, h: Term) -> Term:
    return sqrt(form(F2(K, x), h))


def self_concordant(K: Term, x: Term, h: Term) -> Term:
    return abs(F3(K, x, h)) <= 2 * form(F2(K, x), h) ** number("3/2")


def homogeneous(K: Term, x: Term, parameter: Term | int) -> Term:
    return Eq(F(K, alpha * x), F(K, x) - parameter * log(alpha))


def convex(K: Term, x: Term) -> Term:
    """F″ ≻ 0. Balls cannot show a matrix to be symmetric, so it is written as its symmetric part."""
    return F2(K, x) + F2(K, x).T > 0


def within_dikin(K: Term, x: Term, h: Term) -> Term:
    """A point of the open Dikin ellipsoid is interior. With self-concordance, F → ∞ at the boundary."""
    return interior(K, x + h / (local_norm(K, x, h) + number("1e-6")))


# A program. The columns of Z are a basis of ker A.
d = var("d", "natural")
A, Z = var("A", "matrix", m, n), var("Z", "matrix", n, d)
b, y, c, r = var("b", "vector", m), var("y", "vector", m), var("c", "vector"), var("r", "vector")
tau = var("tau", "positive")
target = var("target", "vector")  # positive
x_tau = let("x_tau", centre(K, Z, x, tau * c))

# A Newton step on f = τ⟨c,·⟩ + F. g = Zᵀf′(x) and H = Zᵀf″(x)Z are its derivatives under Ax = b.
g, H = var("g", "vector", d), var("H", "pd", d)
gamma, x_next = var("gamma"), var("x_next", "vector")
damping = choice("damping", "rule", RULES.__getitem__, list(RULES))
rho = let("rho", sqrt(form(inv(H), g)))


def dual_norm(x: Term, v: Term) -> Term:
    return sqrt(form(inv(Z.T * F2(K, x) * Z), Z.T * v))


def decrement(x: Term, tau: Term) -> Term:
    return dual_norm(x, tau * c + F1(K, x))


def newton_step(gamma: Term | int) -> Term:
    return x - gamma * (Z * (inv(H) * g))


def full_bound(rho: Term) -> Term:
    return (rho / (1 - rho)) ** 2


def damped_bound(rho: Term) -> Term:
    return rho**2 * (2 + rho) / (1 + rho)


def intermediate_bound(rho: Term) -> Term:
    return rho**2 * (1 + rho + rho / (1 + rho + rho**2))


BOUNDS = {"full": full_bound, "damped": damped_bound, "intermediate": intermediate_bound}
DAMPED_GAMMA, INTERMEDIATE_GAMMA = 1 / (1 + rho), (1 + rho) / (1 + rho + rho**2)

# A pass of the short-step method. lam_high and lam_low are λ̄ and λ̲.
tau_next, lam_high, lam_low = var("tau_next"), var("lam_high"), var("lam_low")
rho_next = let("rho_next", decrement(x_next, tau))
rho_raised = let("rho_raised", decrement(x_next, tau_next))

# A pass of a primal-dual method. H_w is F″ at the method's scaling point.
dx, ds, s_next = var("dx", "vector"), var("ds", "vector"), var("s_next", "vector")
H_w, sigma, length = var("H_w", "pd"), var("sigma"), var("length")
width, kappa = var("width"), var("kappa", "positive")  # the γ of N(γ), and the potential's κ
gap, gap_next = let("gap", dot(x, s)), let("gap_next", dot(x_next, s_next))
mu = let("mu", gap / nu(K))
