"""The universal, entropic and canonical barriers, on the cones where they have a formula."""

from lemmas.conic import at
from lemmas.conic.cones import K_exp, column
from lemmas.conic.subjects import canonical_pair, simple_pair, symmetric_pair, universal_pair
from lemmas.conic.symbols import *
from verify import *

F_uni, F_can, F_ent = let("F_uni", universal(K)), let("F_can", canonical(K)), let("F_ent", entropic(K))


def _is_barrier(barrier: Term) -> list[Term]:
    """With ν = n."""
    return [
        homogeneous(barrier, x, n),
        convex(barrier, x),
        self_concordant(barrier, x, h),
        within_dikin(barrier, x, h),
    ]


def _change(barrier: Term) -> Term:
    """Free of the barrier's constant."""
    return F(barrier, x) - F(barrier, w)


universal_barrier = Claim(
    "conic.universal-barrier",
    source=at("the theorem on the universal barrier"),
    on=universal_pair,
    show=_is_barrier(F_uni),
    remark="With c = 1.",
)

_A = let("A", inv(F2(K, w)) * weights(K, w))  # the automorphism P(w)
automorphism = Claim(
    "conic.universal-automorphism",
    source=at("the universal barrier"),
    on=symmetric_pair,
    show=Eq(F(F_uni, _A * x), F(F_uni, x) + log(det(_A))),
    erratum=misprint(
        "Read -log|det A|, also for the canonical barrier.", K="orthant(1)", x=[1], w=[2], s=[1], h=[1]
    ),
)
automorphism_corrected = automorphism.corrected(
    show=[Eq(F(barrier, _A * x), F(barrier, x) - log(abs(det(_A)))) for barrier in (F_uni, F_can)]
)

SQUARE, DIAMOND = let("square", cone("square")), let("diamond", cone("dual(square)"))
u, v, margin = var("u"), var("v"), var("margin", "positive")
_entries = Max(abs(u), abs(v)) + margin, u, v
_in_square = let("p", column(*_entries))
_F_square = F(universal(SQUARE), _in_square)


def _log_volume(simplices: list[Term], x: Term, factorial: int) -> Term:
    """log vol{p ∈ K*: ⟨x,p⟩ < 1}, where K* is cut into simplicial cones whose rays are the columns of each R."""
    return log(sum(abs(det(R)) / (factorial * det(diag(R.T * x))) for R in simplices))


_HALVES = [[[1, 1, 1], [1, 0, -1], [0, side, 0]] for side in (1, -1)]  # of the square's dual
_TIMES_A_RAY = [matrix([*([*row, 0] for row in rows), [0, 0, 0, 1]]) for rows in _HALVES]
B, B3 = var("B", "matrix"), var("B3", "matrix", 3)
_U, _U3 = let("U", B / abs(det(B)) ** (1 / n)), let("U3", B3 / abs(det(B3)) ** number("1/3"))
invariance = Claim(
    "conic.universal-invariance",
    source=at("the universal and canonical barriers"),
    on=canonical_pair,
    assume=[invertible(B), invertible(B3)],
    show=[
        Eq(_log_volume([inv(_U3).T * matrix(rows) for rows in _HALVES], _U3 * _in_square, 6), _F_square),
        Eq(_log_volume(_TIMES_A_RAY, column(*_entries, alpha), 24), _F_square - log(alpha) - log(4)),
        Eq(log(det(inv(_U).T * F2(F_can, x) * inv(_U))), 2 * F(F_can, x)),
        Eq(log(det(F2(F_can, x)) * det(F2(F_can, w))), 2 * (F(F_can, x) + F(F_can, w))),
    ],
    remark="U and U3 keep volumes. In turn: the log-volume for the square cone's image, and for its product "
    "with a half-line; the canonical equation on the image of K, and on K x K.",
)


def _excess(x: Term) -> Term:
    """The dual of the square's universal barrier, less its dual cone's own, at s = −F′(x)."""
    return -3 - F(universal(SQUARE), x) - F(universal(DIAMOND), -F1(universal(SQUARE), x))


not_self_dual = Claim(
    "conic.universal-not-self-dual",
    source=at("the universal barrier"),
    show=_excess(column(1, 0, 0)) < _excess(column(2, 1, 1)),
    proof=calculate(),
    remark="The two barriers do not even differ by a constant. F_*(-F'(x)) = -nu - F(x).",
)

canonical_exists = Claim(
    "conic.canonical-exists",
    source=at("the theorem of Cheng and Yau"),
    on=canonical_pair,
    show=[Eq(log(det(F2(F_can, x))), 2 * F(F_can, x)), convex(F_can, x), within_dikin(F_can, x, h)],
    remark="Only that the known formulas solve the equation can be tried, and not that nothing else does.",
)

canonical_barrier = Claim(
    "conic.canonical-barrier",
    source=at("the theorem on the canonical barrier"),
    on=canonical_pair,
    show=_is_barrier(F_can),
)

canonical_duality = Claim(
    "conic.canonical-duality",
    source=at("the theorem on the canonical barrier"),
    on=canonical_pair,
    show=Eq(log(det(F2(legendre(F_can), s))), 2 * (F(legendre(F_can), s) + n)),
    remark="F_* + n solves the canonical equation on the dual cone.",
)

_x_to_w = log(det(F2(K, x)) / det(F2(K, w))) / 2  # log|det A|, for any automorphism with Ax = w
canonical_equals_universal = Claim(
    "conic.canonical-equals-universal",
    source=at("the canonical barrier"),
    on=symmetric_pair,
    show=[Eq(_change(barrier), _x_to_w) for barrier in (F_can, F_uni, F_ent)],
    remark="The right side is log|det A| for an automorphism with Ax = w, which is how the volume changes.",
)

three_barriers = Claim(
    "conic.three-barriers-standard",
    source=at("the canonical barrier"),
    on=simple_pair,
    show=[Eq(_change(barrier), _change(K)) for barrier in (F_can, F_uni, F_ent)],
    erratum=error(
        "They have nu = n, so they are dim/rank times the standard barrier on each simple factor.",
        K="lorentz(3)",
        x=[2, 0, 0],
        w=[1, 0, 0],
        s=[1, 0, 0],
        h=[1, 0, 0],
    ),
)
three_barriers_corrected = three_barriers.corrected(
    show=[Eq(_change(barrier), n / rank(K) * _change(K)) for barrier in (F_can, F_uni, F_ent)]
)

x2, x3 = var("x2", "positive"), var("x3", "positive")
_point = let("p", column(x3 * (log(x2 / x3) - kappa - log(1 + kappa) / 2), x2, x3))
_F = let("F_printed", -log(x2) - 2 * log(x3) + log(1 + kappa) / 2 - 3 * log(kappa) / 2)
exp_canonical = Claim(
    "conic.exp-canonical-barrier",
    source=at("an example of the canonical barrier"),
    show=[Eq(F(canonical(K_exp), _point), _F), Eq(det(F2(canonical(K_exp), _point)) / exp(2 * _F), 1)],
    remark="Every interior point is p for one kappa > 0.",
)
