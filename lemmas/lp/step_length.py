"""§3.5 and (3.5): the two rules for the step length."""

from typing import Any

from lemmas.lp import at, vectors
from lemmas.lp.subjects import lp_step
from lemmas.lp.symbols import *
from verify import *

alpha, x_j, dx_j = var("alpha", "positive"), var("x_j", "positive"), var("dx_j")

ratio_test_entry = Claim(
    "lp.ratio-test-entry",
    source=at("§3.5, for one component"),
    show=Iff(x_j + alpha * dx_j > 0, 1 / alpha > -dx_j / x_j),
    proof=deduce(),
)

_slope = dot(dx, z) + dot(dw, y) + dot(dy, w) + dot(dz, x)  # of γ along the direction


def _for_each(lemma: Claim, **values: Term) -> list[Any]:
    return [lemma.at(u=dv, v=v, **values) for v, dv in PAIRS]


gamma_falls_at_first = Claim(
    "lp.gamma-falls-at-first",
    source=at("§3.5, implicit"),
    on=lp_step,
    show=_slope < 0,
    proof=deduce(vectors.notation, gamma > 0, Eq(_slope, (delta - 1) * gamma)),
)

some_component_falls = Claim(
    "lp.some-component-falls",
    source=at("§3.5, implicit"),
    on=lp_step,
    show=q_signed > 0,
    proof=deduce(
        gamma_falls_at_first,
        *(vectors.no_fall_no_loss.at(u=dv, v=v, w=p) for (v, dv), p in zip(PAIRS, (z, y, w, x), strict=True)),
    ),
    remark="So the text may divide by it.",
)

ratio_test = Claim(
    "lp.ratio-test",
    source=at("§3.5"),
    on=lp_step,
    show=[
        Iff(x + alpha * dx > 0, -quotient(dx, x) < e_n / alpha),
        Iff(And(*(v + alpha * dv > 0 for v, dv in PAIRS)), 1 / alpha > q_signed),
        Eq(Max(*(largest(-(v + dv / q_signed)) for v, dv in PAIRS)), 0),
    ],
    proof=deduce(
        some_component_falls,
        vectors.ratio_test_by_entries.at(u=dx, v=x),
        *_for_each(vectors.ratio_test),
        *_for_each(vectors.limiting_step, alpha=q_signed),
    ),
    leans_on=[ratio_test_entry],
    remark="alpha is any positive step. At the limiting step the least component is 0.",
)

signed_step_positive = Claim(
    "lp.signed-step-positive",
    source=at("§3.5 and Algorithm 3.1"),
    on=lp_step,
    show=[theta_signed > 0, theta_signed <= 1, *(v + theta_signed * dv > 0 for v, dv in PAIRS)],
    proof=deduce(some_component_falls, 1 / theta_signed > q_signed, ratio_test.at(alpha=theta_signed)),
    leans_on=[ratio_test],
)

_by_ratios = Min(1, r / Max(*(largest(magnitudes(quotient(dv, v))) for v, dv in PAIRS)))
_by_norms = Min(1, r / Max(*(norm_inf(inv(DIAGONAL[v]) * dv) for v, dv in PAIRS)))

absolute_step_shorter = Claim(
    "lp.absolute-step-shorter",
    source=at("(3.5)"),
    on=lp_step,
    show=[Eq(_by_ratios, _by_norms), _by_norms <= theta_signed],
    proof=deduce(
        some_component_falls,
        *_for_each(vectors.diagonal_inverse),
        *_for_each(vectors.fall_below_ratio),
        q_signed <= q_absolute,
    ),
)

step_in_unit_interval = Claim(
    "lp.step-in-unit-interval",
    source=at("§3.6"),
    on=lp_step,
    show=[theta > 0, theta <= 1],
    proof=deduce(),
)

step_stays_positive = Claim(
    "lp.step-stays-positive",
    source=at("§3.5, under either rule"),
    on=lp_step,
    show=[new > 0 for new in NEXT_POINT],
    proof=deduce(
        step_in_unit_interval,
        *_for_each(vectors.fall_below_ratio),
        q_signed <= q_absolute,
        1 / theta > q_signed,
        *_for_each(vectors.ratio_test, alpha=theta),
    ),
)

_ratio = norm_inf(quotient(dx, x))

step_ratio_bound = Claim(
    "lp.step-ratio-bound",
    source=at("§3.6, from (3.5)"),
    on=lp_step,
    assume=absolute_rule,
    show=[theta * _ratio <= r, r * magnitudes(dx) <= _ratio * x],
    proof=deduce(step_in_unit_interval, vectors.ratio_bounds_entries.at(u=dx, v=x, s=r)),
    remark="The denominators are cleared, since a component of dx may be 0.",
)

step_bounded_by_iterate = Claim(
    "lp.step-bounded-by-iterate",
    source=at("§3.6"),
    on=lp_step,
    assume=absolute_rule,
    show=[norm_inf(theta * dx) <= norm_inf(x), norm_inf(theta * dy) <= norm_inf(y)],
    proof=deduce(
        step_in_unit_interval,
        *(
            step
            for v, dv in ((x, dx), (y, dy))
            for step in (
                theta * norm_inf(quotient(dv, v)) <= 1,
                vectors.ratios.at(u=dv, v=v),
                vectors.norms.at(u=dv, s=theta),
                vectors.norms.at(u=v, s=1),
            )
        ),
    ),
    leans_on=[step_ratio_bound],
)
