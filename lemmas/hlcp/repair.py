"""The repaired analysis, which is not in the paper: R1 to R3. R4 is in counts.py, and R5 in barrier.py.

Lemma 4.9 loses too much: for θ → 0 its bound tends to δ√((1 + 2κ)/2), while a step halves δ. R1 sees that.
"""

from lemmas import facts
from lemmas.hlcp import algebra
from lemmas.hlcp.full_step import new_v_interior, new_v_square_norm, scaled_step_interior
from lemmas.hlcp.residual import short_step
from lemmas.hlcp.subjects import hlcp_direction, hlcp_iterate, hlcp_step
from lemmas.hlcp.symbols import *
from verify import *

_drift = delta + omega + theta * sqrt(r)

product_near_unit = Claim(
    "hlcp.product-near-unit",
    source="R1, a step",
    on=hlcp_direction,
    assume=theta > 0,
    show=norm((1 - theta) * e - circ(v + dx, v + ds)) <= _drift,
    proof=deduce(
        algebra.submultiplicative.at(x=dx, s=ds),
        norm(circ(dx, ds)) <= omega,
        Eq(norm(theta * e), theta * sqrt(r)),
        algebra.triangle.at(x=p, s=-theta * e),
        algebra.triangle.at(x=p - theta * e, s=-circ(dx, ds)),
    ),
)

_off = norm(e - (beta * v_next) ** 2)
square_near_unit = Claim(
    "hlcp.square-near-unit",
    source="R1, a step",
    on=hlcp_step,
    assume=UPDATE,
    show=[beta * v_next > 0, (1 - theta) * _off <= _drift],
    proof=deduce(
        new_v_interior,
        new_v_square_norm,
        facts.jordan_shifted_spectrum.at(c=beta, x=v_next, t=0),
        product_near_unit,
        (1 - theta) * _off <= norm((1 - theta) * e - circ(v + dx, v + ds)),
    ),
)

_delta, _omega, _f, _room, _used, _miss = map(var, ["delta", "omega", "f", "room", "used", "off"])
root_arithmetic = Claim(
    "hlcp.root-arithmetic",
    source="R1, a step",
    assume=[
        target >= 0,
        target < 1,
        _miss <= 2 * target - target**2,
        _delta <= _miss,
        (2 - _delta) * _delta <= _miss,
    ],
    show=_delta <= target,
    proof=deduce(),
)

rho = let("rho", _drift / (1 - theta))
one_step = Claim(
    "hlcp.one-step",
    source="R1",
    on=hlcp_direction,
    assume=[*UPDATE, rho < 1, 2 * omega < 1],
    show=[*INTERIOR, delta_updated <= 1 - sqrt(1 - rho)],
    proof=deduce(
        scaled_step_interior,
        square_near_unit,
        algebra.near_unit.at(u=beta * v_next),
        root_arithmetic.at(delta=delta_updated, off=_off, target=1 - sqrt(1 - rho)),
    ),
)

target_arithmetic = Claim(
    "hlcp.target-arithmetic",
    source="R1, a step",
    assume=[
        *UPDATE,
        _delta <= tau,
        _omega <= _f,
        tau + _f + theta * sqrt(r) <= _room,
        _delta + _omega + theta * sqrt(r) >= _used,
    ],
    show=_used / (1 - theta) <= _room / (1 - theta),
    proof=deduce(),
)

repaired_conditions_suffice = Claim(
    "hlcp.repaired-conditions-suffice",
    source="R1: conditions (i) and (ii')",
    on=hlcp_iterate,
    assume=[
        *BOUNDED,
        delta <= tau,
        tau < 1,
        target >= 0,
        target < 1,
        feasible_step(tau),
        repaired_condition(tau, theta, target),
    ],
    show=[*INTERIOR, delta_updated <= target],
    remark="With target = tau, as on live passes, the last hypothesis is (ii').",
    proof=deduce(
        short_step,
        scaled_step_interior,
        square_near_unit,
        target_arithmetic.at(
            delta=delta,
            omega=omega,
            f=f(tau),
            used=(1 - theta) * _off,
            room=(1 - theta) * (2 * target - target**2),
        ),
        algebra.near_unit.at(u=beta * v_next),
        root_arithmetic.at(delta=delta_updated, off=_off),
    ),
)

printed_parameters = Claim(
    "hlcp.printed-parameters",
    source="R2, for the printed theta or any smaller one",
    assume=[kappa >= 0, theta > 0, theta <= theta_printed],
    show=[
        f(tau_printed) <= 0.0145 * tau_printed,
        theta * sqrt(r) <= 0.0069 * tau_printed,
        feasible_step(tau_printed),
        repaired_condition(tau_printed, theta, 0.515 * tau_printed),
    ],
    proof=bisect(),
)

printed_step_halves = Claim(
    "hlcp.printed-step-halves",
    source="R2",
    on=hlcp_iterate,
    assume=[*BOUNDED, Eq(theta, theta_printed), delta <= tau_printed],
    show=[*INTERIOR, delta_updated <= 0.515 * tau_printed],
    proof=deduce(
        printed_parameters, repaired_conditions_suffice.at(tau=tau_printed, target=0.515 * tau_printed)
    ),
)

better_parameter_range = Claim(
    "hlcp.better-parameter-range",
    source="R3, for its theta or any smaller one",
    assume=[kappa >= 0, theta > 0, theta <= theta_repaired],
    show=[feasible_step(tau_repaired), repaired_condition(tau_repaired, theta, tau_repaired)],
    proof=bisect(),
)

better_parameters = Claim(
    "hlcp.better-parameters",
    source="R3",
    assume=kappa >= 0,
    show=[part.at(theta=theta_repaired) for part in better_parameter_range.show],
    proof=deduce(better_parameter_range.at(theta=theta_repaired)),
)

better_neighbourhood_kept = Claim(
    "hlcp.better-neighbourhood-kept",
    source="R3, on an iterate",
    on=hlcp_iterate,
    assume=[*BOUNDED, theta <= theta_repaired, delta <= tau_repaired],
    show=[*INTERIOR, delta_updated <= tau_repaired],
    proof=deduce(
        better_parameter_range, repaired_conditions_suffice.at(tau=tau_repaired, target=tau_repaired)
    ),
)
