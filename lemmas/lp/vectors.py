"""General lemmas about vectors, proved one entry at a time."""

from lemmas import facts
from lemmas.lp.subjects import lp_move
from lemmas.lp.symbols import *
from lemmas.matrices import SOURCE
from verify import *

s, alpha = var("s"), var("alpha", "positive")

magnitudes_scale = Claim(
    "vector.magnitudes",
    source=SOURCE,
    show=[magnitudes(u) >= 0, e_n > 0, Eq(magnitudes(s * u), abs(s) * magnitudes(u))],
    proof=entrywise(),
)

sup_norm = Claim(
    "vector.sup-norm",
    source=SOURCE,
    show=[norm_inf(u) >= 0, Eq(norm_inf(s * u), abs(s) * norm_inf(u))],
    proof=entrywise(),
)

norms = Claim(
    "vector.norms",
    source=SOURCE,
    show=[norm_1(u) >= 0, Eq(norm_1(s * u), abs(s) * norm_1(u)), *sup_norm.show],
    proof=deduce(magnitudes_scale, facts.orthant.at(u=e_n, v=magnitudes(u)), sup_norm),
)

orthant = Claim(
    "vector.orthant",
    source=SOURCE,
    assume=[u >= 0, v >= 0],
    show=[dot(u, v) >= 0, u + abs(s) * v >= 0],
    proof=entrywise(facts.orthant),
)

ratio, fall = norm_inf(quotient(u, v)), largest(-quotient(u, v))

ratio_bounds_entries = Claim(
    "vector.ratio-bounds-entries",
    source=SOURCE,
    assume=[v > 0, s >= 0, s <= 1],
    show=s * magnitudes(u) <= ratio * v,
    proof=entrywise(),
)

ratios = Claim(
    "vector.ratios",
    source=SOURCE,
    assume=v > 0,
    show=[ratio >= 0, norm_inf(u) <= ratio * norm_inf(v)],
    proof=entrywise(),
)

fall_below_ratio = Claim(
    "vector.fall-below-ratio", source=SOURCE, assume=v > 0, show=fall <= ratio, proof=entrywise()
)

ratio_test = Claim(
    "vector.ratio-test",
    source=SOURCE,
    assume=v > 0,
    show=Iff(v + alpha * u > 0, 1 / alpha > fall),
    proof=entrywise(),
)

ratio_test_by_entries = Claim(
    "vector.ratio-test-by-entries",
    source=SOURCE,
    assume=v > 0,
    show=Iff(v + alpha * u > 0, -quotient(u, v) < e_n / alpha),
    proof=entrywise(),
)

limiting_step = Claim(
    "vector.limiting-step",
    source=SOURCE,
    assume=[v > 0, fall <= alpha],
    show=[largest(-(v + u / alpha)) <= 0, Implies(Eq(fall, alpha), largest(-(v + u / alpha)) >= 0)],
    proof=entrywise(),
)

no_fall = Claim(
    "vector.no-fall", source=SOURCE, assume=v > 0, show=Implies(fall <= 0, u >= 0), proof=entrywise()
)

_w = var("w", "vector")
no_fall_no_loss = Claim(
    "vector.no-fall-no-loss",
    source=SOURCE,
    assume=[v > 0, _w > 0],
    show=Implies(fall <= 0, dot(u, _w) >= 0),
    proof=deduce(no_fall, facts.orthant.at(v=_w)),
)

apart = Claim(
    "vector.apart",
    source=SOURCE,
    assume=[u >= 0, v >= 0],
    show=norm_inf(u - v) <= Max(norm_inf(u), norm_inf(v)),
    proof=entrywise(),
)

diagonal = Claim(
    "vector.diagonal",
    source=SOURCE,
    show=[Eq(u, diag(u) * e_n), Eq(diag(u) * v, diag(v) * u)],
    proof=entrywise(),
)

diagonal_undoes_quotient = Claim(
    "vector.diagonal-undoes-quotient",
    source=SOURCE,
    assume=v > 0,
    show=Eq(diag(v) * quotient(u, v), u),
    proof=entrywise(),
)

diagonal_inverse = Claim(
    "vector.diagonal-inverse",
    source=SOURCE,
    assume=v > 0,
    show=Eq(inv(diag(v)) * u, quotient(u, v)),
    proof=deduce(facts.diagonal_spectrum.at(u=v), diagonal_undoes_quotient),
)

_COMMUTED = ((dx, z), (dx, dz), (dy, w), (dy, dw))
notation = Claim(
    "lp.diagonal-notation",
    source="the notation of chapter 3",
    on=lp_move,
    show=[
        *(Eq(p, P * ones(p.shape[0])) for p, P in DIAGONAL.items()),
        *(Eq(DIAGONAL[p] * q, DIAGONAL[q] * p) for p, q in _COMMUTED),
    ],
    proof=by_algebra(*(diagonal.at(u=p, v=q) for p, q in (*_COMMUTED, *((p, p) for p in DIAGONAL)))),
)
