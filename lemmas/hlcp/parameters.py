"""§4.4: the conditions (i) and (ii) on θ and τ, and the choice (30)."""

from lemmas.hlcp import at
from lemmas.hlcp.full_step import interior_iff_scaled, strict_feasibility
from lemmas.hlcp.repair import printed_step_halves
from lemmas.hlcp.residual import short_step
from lemmas.hlcp.subjects import hlcp_iterate
from lemmas.hlcp.symbols import *
from lemmas.hlcp.update import proximity_after_update
from verify import *

_B, _new, _delta, _omega, _f = map(var, ["B", "delta_updated", "delta", "omega", "f"])

target_exponent = Claim(
    "hlcp.target-exponent",
    source=at("(29)"),
    assume=[_B >= 0, _B**2 <= tau, _new <= sqrt(_B)],
    show=_new <= tau,
    erratum=misprint("The exponent is 1/2, not 2.", B="1/9", tau="1/40", delta_updated="1/4"),
)
target_corrected = target_exponent.corrected(
    assume=[_B >= 0, sqrt(_B) <= tau, _new <= sqrt(_B)], proof=deduce()
)

_under_root = 2 * A * (1 + 4 * kappa) * r * theta * (2 + (1 + tau) ** 2)
f_definition = Claim(
    "hlcp.f-definition",
    source=at("after (29)"),
    assume=[kappa >= 0, *UPDATE, tau > 0, tau < 1],
    show=Eq(f(tau), (sqrt(1 + 2 * kappa) * tau + sqrt(_under_root)) / (1 - tau) / 2),
    erratum=misprint(
        "The root covers only the 2, 1 - tau divides only the second term, and the bracket is squared."
    ),
)
f_corrected = f_definition.corrected(
    show=Eq(f(tau), (sqrt(1 + 2 * kappa) * tau + _under_root / sqrt(2) / (1 - tau)) ** 2 / 2), proof=deduce()
)

bound_rises = Claim(
    "hlcp.update-bound-rises",
    source=at("before (i) and (ii)"),
    assume=[
        *UPDATE,
        tau > 0,
        _delta <= tau,
        _omega <= _f,
        _new <= sqrt(B(_omega, _delta)),
        B(_f, tau) <= tau**2,
    ],
    show=_new <= tau,
    proof=deduce(B(_omega, _delta) <= B(_f, tau), B(_omega, _delta) <= tau**2),
)

conditions_suffice = Claim(
    "hlcp.conditions-suffice",
    source=at("(i) and (ii)"),
    on=hlcp_iterate,
    assume=[*BOUNDED, tau > 0, tau < 1, feasible_step(tau), printed_condition(tau), delta <= tau],
    show=[x_next > 0, s_next > 0, delta_updated <= tau],
    remark="For kappa >= 1/2 no theta and tau meet (ii).",
    proof=deduce(
        short_step,
        strict_feasibility,
        proximity_after_update,
        bound_rises.at(delta_updated=delta_updated, delta=delta, omega=omega, f=f(tau)),
    ),
)

condition_i = Claim(
    "hlcp.condition-i",
    source=at("(i) and (30)"),
    assume=kappa >= 0,
    show=feasible_step(tau_printed, theta_printed),
    proof=bisect(),
)

condition_ii = Claim(
    "hlcp.condition-ii",
    source=at("(ii) and (30)"),
    assume=kappa >= 0,
    show=printed_condition(tau_printed, theta_printed),
    erratum=error(
        "It holds only up to kappa = 0.418 or so. Above that the printed proof of hlcp.neighbourhood-kept has a"
        " gap. That statement stands by the repair: the same theta and tau meet (ii') for every kappa and r."
    ),
)
condition_ii_corrected = condition_ii.corrected(
    show=repaired_condition(tau_printed, theta_printed, tau_printed),
    remark="This is (ii'), which can stand in for (ii) by hlcp.repaired-conditions-suffice.",
    proof=bisect(),
)

condition_ii_small_kappa = Claim(
    "hlcp.condition-ii-small-kappa",
    source=at("(ii) and (30), where they hold"),
    assume=[kappa >= 0, kappa <= number("2/5")],
    show=condition_ii.show,
    proof=bisect(),
)

condition_ii_large_kappa = Claim(
    "hlcp.condition-ii-large-kappa",
    source=at("(ii) and (30), where they fail"),
    assume=kappa >= 0.45,
    show=Not(condition_ii.show[0]),
    proof=bisect(),
)

neighbourhood_kept = Claim(
    "hlcp.neighbourhood-kept",
    source=at("§4.4"),
    on=hlcp_iterate,
    assume=printed_step_halves.assume,
    show=[x_next > 0, s_next > 0, delta_updated <= tau_printed],
    remark=(
        "The printed proof has a gap above kappa = 0.418 or so, where condition (ii) fails. The statement stands"
        " for every kappa by the repair, hlcp.printed-step-halves."
    ),
    proof=deduce(printed_step_halves, interior_iff_scaled),
    leans_on=[conditions_suffice, condition_i, condition_ii],
)
