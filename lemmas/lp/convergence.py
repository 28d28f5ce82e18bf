"""Theorem 3.2, by induction over the passes. `bound` is its M."""

from typing import Any

from lemmas import facts
from lemmas.lp import at, vectors
from lemmas.lp.progress import gamma_holder_bound
from lemmas.lp.step_length import step_in_unit_interval, step_stays_positive
from lemmas.lp.subjects import lp_run, lp_step
from lemmas.lp.symbols import *
from verify import *

THEOREM, PROOF = at("Theorem 3.2"), at("proof of Theorem 3.2")
t, bound = var("t", "positive"), var("bound", "positive")
tau = let("tau", 1 - t * (1 - delta))
_RESIDUALS = [(rho0, rho, rho_next), (sigma0, sigma, sigma_next)]
_first, _now = norm_1(rho0) + norm_1(sigma0), norm_1(rho) + norm_1(sigma)

residuals_shrink = Claim(
    "lp.residuals-shrink",
    source=PROOF,
    on=lp_step,
    show=[Eq(norm_1(new), (1 - theta) * norm_1(old)) for _, old, new in _RESIDUALS],
    proof=deduce(step_in_unit_interval, *(vectors.norms.at(u=old, s=1 - theta) for _, old, _ in _RESIDUALS)),
)

moves_within_bound = Claim(
    "lp.moves-within-bound",
    source=PROOF,
    on=lp_step,
    show=[
        norm_inf(theta * dv) <= Max(norm_inf(v), norm_inf(new))
        for v, dv, new in ((x, dx, x_next), (y, dy, y_next))
    ],
    proof=deduce(step_stays_positive, vectors.apart.at(u=x_next, v=x), vectors.apart.at(u=y_next, v=y)),
)

# The arithmetic of one pass, in plain variables.
_old, _start, _power, _tau_power, _g = map(var, ("old", "start", "a", "p", "g"))

residual_arithmetic = Claim(
    "lp.residual-arithmetic",
    source=PROOF,
    assume=[_old >= 0, theta <= 1],
    show=Implies(And(t <= theta, _old <= _power * _start), (1 - theta) * _old <= (1 - t) * _power * _start),
    proof=deduce(),
)


def _gamma_most(a: Term, p: Term, start: Term = _first) -> Term:
    """The sum of the text's geometric series, where a = (1 − t)^k and p = τ^k."""
    return p * gamma0 + bound * start * (p - a) / (delta * t)


gamma_arithmetic = Claim(
    "lp.gamma-arithmetic",
    source=PROOF,
    assume=[t <= 1, delta < 1],
    show=Implies(
        And(_old <= _power * _start, _g <= _gamma_most(_power, _tau_power, _start)),
        tau * _g + bound * _old <= _gamma_most((1 - t) * _power, tau * _tau_power, _start),
    ),
    proof=deduce(
        tau > 0,
        tau * _g <= tau * _gamma_most(_power, _tau_power, _start),
        bound * _old <= bound * _power * _start,
    ),
)

_excess = norm_1(rho) * norm_inf(theta * dy) + norm_1(sigma) * norm_inf(theta * dx)
gamma_shrinks = Claim(
    "lp.gamma-shrinks",
    source=PROOF,
    on=lp_step,
    assume=[t <= theta, *(norm_inf(v) <= bound for v in (x, y, x_next, y_next))],
    show=gamma_next <= tau * gamma + bound * _now,
    proof=deduce(
        step_in_unit_interval,
        moves_within_bound,
        *(vectors.norms.at(u=old, s=1) for _, old, _ in _RESIDUALS),
        _excess <= bound * _now,
        theta * _excess <= bound * _now,
        (1 - (1 - delta) * theta) * gamma <= tau * gamma,
        gamma_holder_bound,
    ),
)

_a, _p = whole_power(1 - t, k - 1), whole_power(tau, k - 1)
_RESIDUAL_STEPS: list[Any] = [
    step_in_unit_interval,
    facts.whole_powers.at(c=1 - t),
    residuals_shrink,
    *(vectors.norms.at(u=old, s=1) for _, old, _ in _RESIDUALS),
    *(residual_arithmetic.at(old=norm_1(old), start=norm_1(first), a=_a) for first, old, _ in _RESIDUALS),
]

residuals_so_far = Claim(
    "lp.residuals-so-far",
    source=PROOF,
    on=lp_run,
    show=Implies(
        t <= least_before, And(_a >= 0, *(norm_1(old) <= _a * norm_1(first) for first, old, _ in _RESIDUALS))
    ),
    proof=induction(*_RESIDUAL_STEPS),
)

_GEOMETRIC = [norm_1(new) <= whole_power(1 - t, k) * norm_1(first) for first, _, new in _RESIDUALS]
residuals_geometric = Claim(
    "lp.residuals-geometric",
    source=THEOREM,
    on=lp_run,
    show=Implies(t <= least_theta, And(*_GEOMETRIC)),
    proof=deduce(residuals_so_far, *_RESIDUAL_STEPS),
    remark="A _next value is that of iterate k, and least_theta is the shortest of the k steps.",
)

within_reach = Claim(
    "lp.within-reach",
    source=PROOF,
    on=lp_run,
    show=[norm_inf(x) <= reach_before, norm_inf(y) <= reach_before],
    proof=induction(),
)

_GAMMA_STEPS: list[Any] = [
    step_in_unit_interval,
    facts.whole_powers.at(c=1 - t),
    facts.whole_powers.at(c=tau),
    within_reach,
    residuals_so_far,
    gamma_shrinks,
    gamma_arithmetic.at(old=_now, start=_first, a=_a, p=_p, g=gamma),
]

gamma_so_far = Claim(
    "lp.gamma-so-far",
    source=PROOF,
    on=lp_run,
    show=Implies(And(t <= least_before, reach_before <= bound), gamma <= _gamma_most(_a, _p)),
    proof=induction(*_GAMMA_STEPS),
)

M_bar = let("M_bar", gamma0 + bound * _first / (delta * t))
_gamma_bound = gamma_next <= whole_power(tau, k) * M_bar

gamma_geometric = Claim(
    "lp.gamma-geometric",
    source=THEOREM,
    on=lp_run,
    show=Implies(And(t <= least_theta, reach <= bound), _gamma_bound),
    proof=deduce(
        gamma_so_far,
        *_GAMMA_STEPS,
        *(vectors.norms.at(u=first, s=1) for first, _, _ in _RESIDUALS),
        gamma_next <= _gamma_most((1 - t) * _a, tau * _p),
        (1 - t) * _a * _first >= 0,
    ),
    remark="reach is the largest sup-norm of x or y in iterates 0 to k. The text names no M_bar.",
)

best_constants = Claim(
    "lp.geometric-at-best-constants",
    source=THEOREM,
    on=lp_run,
    show=[*(part.at(t=least_theta) for part in _GEOMETRIC), _gamma_bound.at(t=least_theta, bound=reach)],
    remark="The theorem with the best t and M that the run so far allows, where its bounds are tightest.",
)
