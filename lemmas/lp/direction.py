"""§3.1 to §3.4: the central path, and the Newton direction towards it."""

from typing import Any

from lemmas.lp import at, vectors
from lemmas.lp.cases import run_witness, witness
from lemmas.lp.operations import blocks, resized
from lemmas.lp.subjects import lp_move, lp_step
from lemmas.lp.symbols import *
from verify import *

converges_from_any_start = Note(
    "lp.converges-from-any-start",
    source=at("§3.1"),
    says="From any positive start, feasible or not, the method reaches an optimal solution.",
    reason="It speaks of the limit of an endless run and gives no rate, so no finite run can decide it."
    " It needs an LP that has a solution, and the text proves only the conditional Theorem 3.2.",
)

ON_PATH = [
    Eq(A * x + w, b),
    Eq(A.T * y - z, c),
    Eq(X * Z * e_n, mu_point * e_n),
    Eq(Y * W * e_m, mu_point * e_m),
]

mu_on_central_path = Claim(
    "lp.mu-on-central-path",
    source=at("§3.2"),
    on=lp_move,
    assume=ON_PATH,
    show=[Eq(X * z, mu_point * e_n), Eq(Y * w, mu_point * e_m), Eq(gamma / (n + m), mu_point)],
    proof=deduce(vectors.notation),
)

LANDS = [
    Eq(A * (x + dx) + (w + dw), b),
    Eq(A.T * (y + dy) - (z + dz), c),
    Eq((X + dX) * (Z + dZ) * e_n, mu * e_n),
    Eq((Y + dY) * (W + dW) * e_m, mu * e_m),
]

shifted_path_equations = Claim(
    "lp.shifted-path-equations",
    source=at("§3.3"),
    on=lp_move,
    assume=[Eq(m, n), *LANDS],
    show=[LANDS[0], Eq(A.T * (resized(x, m, 1) + dy) - (z + dz), c), *LANDS[2:]],
    erratum=misprint(
        "x + dy should be y + dy. As printed it has a meaning only for m = n.",
        **witness(b=2, c=0, x=2, dx=-1, dw=0, dy=0, dz=0),
        mu=1,
    ),
)
shifted_path_corrected = shifted_path_equations.corrected(assume=LANDS, show=LANDS, proof=by_algebra())

exact_step_equations = Claim(
    "lp.exact-step-equations",
    source=at("§3.3"),
    on=lp_move,
    show=Iff(
        And(*LANDS),
        And(
            *NEWTON_SYSTEM[:2],
            Eq(Z * dx + X * dz + dX * dZ * e_n, mu * e_n - X * Z * e_n),
            Eq(W * dy + Y * dw + dY * dW * e_m, mu * e_m - Y * W * e_m),
        ),
    ),
    proof=by_algebra(vectors.notation),
    leans_on=[shifted_path_equations],
)


def _entries(vectors: Any) -> Term:
    first, *rest = (v.shape[0] for v in vectors)
    return sum(rest, first)


equations = let("equations", _entries(equation.args[0] for equation in NEWTON_SYSTEM))
unknowns = let("unknowns", _entries(DIRECTION))

newton_system_size = Claim(
    "lp.newton-system-size",
    source=at("(3.1) to (3.4)"),
    on=lp_step,
    show=[Eq(equations, 2 * n + 2 * m), Eq(unknowns, 2 * n + m)],
    erratum=misprint("There are 2n + 2m unknowns.", **run_witness()),
)
newton_system_size_corrected = newton_system_size.corrected(
    show=[Eq(equations, 2 * n + 2 * m), Eq(unknowns, 2 * n + 2 * m)], proof=by_algebra()
)


def _F(x: Term, w: Term, y: Term, z: Term, X: Term, W: Term, Y: Term, Z: Term) -> list[Term]:
    return [A * x + w - b, A.T * y - z - c, X * Z * e_n - mu * e_n, Y * W * e_m - mu * e_m]


def _jacobian(X: Term, W: Term, Y: Term, Z: Term) -> list[list[Any]]:
    """Here the text orders ξ as (x, y, w, z)."""
    return [[A, 0, identity(m), 0], [0, A.T, 0, -I], [Z, 0, 0, X], [0, W, Y, 0]]


def _applied(row: list[Any]) -> Term:
    """A block row of F′(ξ)Δξ."""
    first, second = (B * dv for B, dv in zip(row, (dx, dy, dw, dz), strict=True) if isinstance(B, Term))
    return first + second


newton_system_nonsingular = Claim(
    "lp.newton-system-nonsingular",
    source=at("after (3.4)"),
    on=lp_step,
    assume=Or(invertible(A * A.T), invertible(A.T * A)),
    show=invertible(let("jacobian", blocks(_jacobian(X, W, Y, Z), 2 * n + 2 * m))),
    remark="The hypothesis says that A has full rank. It is not needed: the method solves the system for any A.",
)

t = var("t")
_LINE = [v + t * dv for v, dv in PAIRS]
_DIAGONALS = [X + t * dX, W + t * dW, Y + t * dY, Z + t * dZ]
_ALONG_LINE = zip(_F(*_LINE, *_DIAGONALS), _jacobian(*_DIAGONALS), strict=True)
_AT_POINT = zip(_F(x, w, y, z, X, W, Y, Z), _jacobian(X, W, Y, Z), strict=True)

jacobian = Claim(
    "lp.jacobian",
    source=at("§3.4"),
    on=lp_move,
    show=[Eq(derivative(F, t), _applied(row)) for F, row in _ALONG_LINE],
    proof=by_algebra(vectors.notation),
    remark="Row by row, as the derivative of F along any direction.",
)

direction_is_newton = Claim(
    "lp.direction-is-newton",
    source=at("§3.4"),
    on=lp_move,
    show=Iff(And(*(Eq(_applied(row), -F) for F, row in _AT_POINT)), And(*NEWTON_SYSTEM)),
    proof=by_algebra(vectors.notation),
    leans_on=[jacobian],
)
