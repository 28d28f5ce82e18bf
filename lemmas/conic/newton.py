"""Newton's method: its model, its invariance, and the decrement after a step."""

from lemmas.conic import at
from lemmas.conic.subjects import newton_pass
from lemmas.conic.symbols import *
from verify import *

p, step = var("p", "vector", d), let("step", -(inv(H) * g))


def model(g: Term, H: Term, p: Term) -> Term:
    """q(x + p) − f(x)."""
    return dot(g, p) + form(H, p) / 2


minimises_model = Claim(
    "conic.newton-minimises-model",
    source=at("Newton's method"),
    on=newton_pass,
    show=model(g, H, step) <= model(g, H, p),
    proof=deduce(norm(sqrt(H) * (p - step)) >= 0),
)

B, shift, u = var("B", "matrix", d), var("shift", "vector", d), var("u", "vector", d)
g_new, H_new = let("g_new", inv(B).T * g), let("H_new", inv(B).T * H * inv(B))
affine_invariance = Claim(
    "conic.newton-affine-invariance",
    source=at("affine invariance"),
    on=newton_pass,
    assume=invertible(B),
    show=[
        Eq(model(g_new, H_new, t * (B * p)), model(g, H, t * p)),
        Eq(B * u + shift - gamma * (inv(H_new) * g_new), B * (u + gamma * step) + shift),
        Eq(sqrt(form(inv(H_new), g_new)), rho),
    ],
    proof=deduce(),
    remark="In the coordinates B*u + shift. The first equation makes g_new and H_new the derivatives there.",
)

decrement_identities = Claim(
    "conic.decrement-identities",
    source=at("the Newton decrement"),
    on=newton_pass,
    show=[
        Eq(sqrt(form(H, step)), rho),
        Eq(-model(g, H, step), rho**2 / 2),
        Eq(rho.at(g=0 * g), 0),
        Eq(g + H * step, 0),
    ],
    proof=deduce(),
    remark="A minimiser has g = 0, and g + H*step is the next gradient of a quadratic f.",
)

# The three thresholds, exactly. The slides round them to 0.3820, 0.6180 and 0.5437.
lam = var("lam", "positive")
FULL_LIMIT, DAMPED_LIMIT = (3 - sqrt(5)) / 2, (sqrt(5) - 1) / 2


def cubic(lam: Term) -> Term:
    """It rises, and λ* is its root."""
    return lam**3 + lam**2 + lam - 1


def _threshold(rule: str, distance: Term, rounded: str) -> Claim:
    """`distance` has the sign of λ less the threshold."""
    bound, half = BOUNDS[rule](lam), number("0.00005")
    return Claim(
        f"conic.{rule}-newton-threshold",
        source=at("the theorem on the decrement"),
        assume=lam < 1,
        show=[
            Iff(bound < lam, distance < 0),
            Iff(bound > lam, distance > 0),
            distance.at(lam=number(rounded) - half) < 0,
            distance.at(lam=number(rounded) + half) > 0,
        ],
        proof=deduce(),
        remark=f"The threshold rounds to {rounded}.",
    )


full_threshold = _threshold("full", lam - FULL_LIMIT, "0.3820")
damped_threshold = _threshold("damped", lam - DAMPED_LIMIT, "0.6180")
intermediate_threshold = _threshold("intermediate", cubic(lam), "0.5437")


def _decrement(rule: str, gamma: Term | int, in_range: Term) -> Claim:
    after, bound = let(f"rho_{rule}", decrement(newton_step(gamma), tau)), BOUNDS[rule](rho)
    return Claim(
        f"conic.{rule}-newton-decrement",
        source=at("the theorem on the decrement"),
        on=newton_pass,
        assume=[rho > 0, in_range],
        show=[after <= bound, bound < rho],
        remark="At every iterate, whichever rule the run itself follows.",
    )


full_decrement = _decrement("full", 1, rho < FULL_LIMIT)
damped_decrement = _decrement("damped", DAMPED_GAMMA, rho < DAMPED_LIMIT)
intermediate_decrement = _decrement("intermediate", INTERMEDIATE_GAMMA, cubic(rho) < 0)

optimal_damping = Note(
    "conic.optimal-damping",
    source=at("optimal bounds"),
    says="With an optimal gamma(rho), any rho < 1 gives a smaller decrement.",
    reason="gamma(rho) is given only in a figure, which our copy has lost.",
)
