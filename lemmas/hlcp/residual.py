"""§4.3: what the residual adds to the direction, (25) to (28)."""

from lemmas import facts
from lemmas.hlcp import algebra, at
from lemmas.hlcp.directions import direction_bound
from lemmas.hlcp.method import eigenvalue_band
from lemmas.hlcp.subjects import hlcp_direction, hlcp_iterate
from lemmas.hlcp.symbols import *
from verify import *

residual_split = Claim(
    "hlcp.residual-split",
    source=at("(25)"),
    on=hlcp_iterate,
    show=[
        Eq(r0, Q * (x_star - x0) + R * (s_star - s0)),
        Eq(r0, Q * G * (inv(G) * (x_star - x0)) + R * G * (inv(G) * (s_star - s0))),
    ],
    proof=by_algebra(),
)

_z, _rho = var("z", "nonnegative"), var("rho", "positive")
scaled_slack = Claim(
    "hlcp.scaled-slack",
    source=at("(26), the last step"),
    assume=_z <= _rho * e,
    show=[
        norm(G * (_z - _rho * e)) ** 2 <= _rho**2 * tr(w**2),
        norm(inv(G) * (_z - _rho * e)) ** 2 <= _rho**2 * tr(w**-2),
    ],
    proof=deduce(
        algebra.quadratic_root.at(u=w),
        facts.quadratic_inverse.at(x=w),
        facts.jordan_shifted_spectrum.at(c=1, x=_rho * e - _z, t=_rho),
        *(facts.quadratic_keeps_cone.at(x=u, s=_z) for u in (w, inv(w))),
        *(facts.self_dual.at(x=2 * _rho * e - _z, s=P(u) * _z) for u in (w, inv(w))),
        *(algebra.quadratic_square.at(x=u) for u in (w, inv(w))),
    ),
)

_factor = theta**2 * nu**2 / mu
_a, _b = inv(G) * (x_star - x0), G * (s_star - s0)
_by_slacks = _factor * (norm(_a) ** 2 + norm(_b) ** 2)
_by_w = _factor * (rho_p**2 * tr(w**-2) + rho_d**2 * tr(w**2))
xi_by_scaling_point = Claim(
    "hlcp.xi-by-scaling-point",
    source=at("(26)"),
    on=hlcp_iterate,
    assume=BOUNDED,
    show=[xi**2 <= _by_slacks, _by_slacks <= _by_w],
    proof=deduce(
        norm(theta * nu / sqrt(mu) * _a - ax) >= 0,
        norm(theta * nu / sqrt(mu) * _b - bs) >= 0,
        scaled_slack.at(z=x_star, rho=rho_p),
        scaled_slack.at(z=s_star, rho=rho_d),
    ),
    leans_on=[residual_split],
)

_u, _least = var("u", "interior"), lambda_min(v)
scaled_unit = Claim(
    "hlcp.scaled-unit",
    source=at("before (26)"),
    show=_least**2 * norm(P(_u) * e) ** 2 <= norm(P(_u) * v) ** 2,
    proof=deduce(
        facts.jordan_shifted_spectrum.at(c=1, x=v, t=-_least),
        facts.quadratic_keeps_cone.at(x=_u, s=v - _least * e),
        facts.jordan_shifted_spectrum.at(c=1, x=v, t=_least),
        facts.quadratic_keeps_cone.at(x=_u, s=v + _least * e),
        facts.self_dual.at(x=P(_u) * (v - _least * e), s=P(_u) * (v + _least * e)),
    ),
)

scaling_point_trace = Claim(
    "hlcp.scaling-point-trace",
    source=at("after (26)"),
    on=hlcp_direction,
    show=[tr(w**2) <= tr(x**2) / (mu * _least**2), tr(w**-2) <= tr(s**2) / (mu * _least**2)],
    proof=deduce(
        algebra.quadratic_root.at(u=w),
        algebra.inverse_interior.at(u=sqrt(w)),
        facts.quadratic_inverse.at(x=w),
        scaled_unit.at(u=sqrt(w)),
        scaled_unit.at(u=inv(sqrt(w))),
    ),
)

_traces = tr(s) ** 2 / rho_d**2 + tr(x) ** 2 / rho_p**2
inverse_traces = Claim(
    "hlcp.scaling-point-by-traces",
    source=at("after (26)"),
    on=hlcp_direction,
    assume=delta < 1,
    show=[mu * (1 - delta) ** 2 * tr(w**2) <= tr(x) ** 2, mu * (1 - delta) ** 2 * tr(w**-2) <= tr(s) ** 2],
    proof=deduce(
        scaling_point_trace,
        eigenvalue_band,
        facts.jordan_norms.at(x=x),
        facts.jordan_norms.at(x=s),
        norm(w) >= 0,
        norm(inv(w)) >= 0,
    ),
)

xi_by_traces = Claim(
    "hlcp.xi-by-traces",
    source=at("after (26)"),
    on=hlcp_iterate,
    assume=[*BOUNDED, delta < 1],
    show=xi**2 <= theta**2 * _traces / (1 - delta) ** 2,
    proof=deduce(xi_by_scaling_point, inverse_traces),
    leans_on=[xi_by_scaling_point, scaling_point_trace],
)

blend_product = Claim(
    "hlcp.blend-product",
    source=at("proof of Lemma 4.12"),
    on=hlcp_iterate,
    assume=BOUNDED,
    show=[x_nu >= 0, s_nu >= 0, dot(x_nu, s_nu) <= 2 * r * mu],
    proof=deduce(
        facts.jordan_shifted_spectrum.at(c=1 - nu, x=x_star, t=nu * rho_p),
        facts.jordan_shifted_spectrum.at(c=1 - nu, x=s_star, t=nu * rho_d),
        facts.self_dual.at(x=x0 - x_star, s=s0 - s_star),
        rho_p * tr(s_star) + rho_d * tr(x_star) <= r * mu0,
        dot(x_nu, s_nu) <= 2 * r * nu * mu0,
    ),
)

gap_near_path = Claim(
    "hlcp.gap-near-path",
    source=at("proof of Lemma 4.12"),
    on=hlcp_direction,
    show=dot(x, s) <= r * mu * (1 + delta) ** 2,
    proof=deduce(algebra.triangle.at(x=e, s=-p), norm(v) ** 2 <= r * (1 + delta) ** 2),
)

_x1, _s1 = var("x1", "nonnegative"), var("s1", "nonnegative")
cross_products = Claim(
    "hlcp.cross-products",
    source=at("proof of Lemma 4.12"),
    assume=[kappa >= 0, p_star(_x1 - x, _s1 - s)],
    show=dot(_x1, s) + dot(x, _s1) <= (1 + 4 * kappa) * (dot(_x1, _s1) + dot(x, s)),
    proof=deduce(facts.ideal_self_dual.at(x=_x1, s=_s1, u=x, z=s)),
)

_tr_x, _tr_s, _delta, _xi, _cross, _blend, _gap = map(
    var, ["tr_x", "tr_s", "delta", "xi", "cross", "blend", "gap"]
)
_MOST = (1 + 4 * kappa) * r * (2 + (1 + _delta) ** 2)
_most = _MOST.at(delta=delta)
trace_arithmetic = Claim(
    "hlcp.trace-arithmetic",
    source=at("proof of Lemma 4.12"),
    assume=[
        kappa >= 0,
        _tr_x >= 0,
        _tr_s >= 0,
        Eq(nu * mu0, mu),
        2 * r * mu >= _blend,
        r * mu * (1 + _delta) ** 2 >= _gap,
        nu * (rho_p * _tr_s + rho_d * _tr_x) <= _cross,
        _cross <= (1 + 4 * kappa) * (_blend + _gap),
    ],
    show=[_tr_x <= rho_p * _MOST, _tr_s <= rho_d * _MOST],
    proof=deduce(_cross <= mu * _MOST, rho_p * _tr_s + rho_d * _tr_x <= mu0 * _MOST),
)

trace_bound = Claim(
    "hlcp.trace-bound",
    source=at("Lemma 4.12"),
    on=hlcp_iterate,
    assume=BOUNDED,
    show=[tr(x) <= rho_p * _most, tr(s) <= rho_d * _most],
    proof=deduce(
        blend_product,
        gap_near_path,
        cross_products.at(x1=x_nu, s1=s_nu),
        facts.self_dual.at(x=x_star, s=s),
        facts.self_dual.at(x=x, s=s_star),
        facts.jordan_norms.at(x=x),
        facts.jordan_norms.at(x=s),
        trace_arithmetic.at(
            tr_x=tr(x),
            tr_s=tr(s),
            delta=delta,
            cross=dot(x_nu, s) + dot(x, s_nu),
            blend=dot(x_nu, s_nu),
            gap=dot(x, s),
        ),
    ),
)

_size = var("size", "positive")
xi_arithmetic = Claim(
    "hlcp.xi-arithmetic",
    source=at("before (27)"),
    assume=[
        theta > 0,
        _delta < 1,
        _tr_x >= 0,
        _tr_s >= 0,
        _tr_x <= _size,
        _tr_s <= _size,
        _xi**2 <= theta**2 * (_tr_s**2 + _tr_x**2) / (1 - _delta) ** 2,
    ],
    show=_xi <= sqrt(2) * theta * _size / (1 - _delta),
    proof=deduce(),
)

xi_bound = Claim(
    "hlcp.xi-bound",
    source=at("(27)"),
    on=hlcp_iterate,
    assume=[*BOUNDED, delta < 1],
    show=xi <= xi_most(delta),
    proof=deduce(
        xi_by_traces,
        trace_bound,
        facts.jordan_norms.at(x=x),
        facts.jordan_norms.at(x=s),
        xi_arithmetic.at(xi=xi, delta=delta, size=_most, tr_x=tr(x) / rho_p, tr_s=tr(s) / rho_d),
    ),
    leans_on=[xi_by_traces, trace_bound],
)

_omega, _top = var("omega"), var("top")
omega_arithmetic = Claim(
    "hlcp.omega-arithmetic",
    source=at("before (28)"),
    assume=[
        kappa >= 0,
        _delta >= 0,
        _delta <= tau,
        _xi >= 0,
        _xi <= _top,
        (sqrt(1 + 2 * kappa) * _delta + A * _xi) ** 2 / 2 >= _omega,
    ],
    show=_omega <= (sqrt(1 + 2 * kappa) * tau + A * _top) ** 2 / 2,
    proof=deduce(),
)

xi_most_rises = Claim(
    "hlcp.xi-bound-rises",
    source=at("after (28)"),
    assume=[kappa >= 0, theta > 0, tau < 1, _delta >= 0, _delta <= tau],
    show=[xi_most(_delta) >= 0, xi_most(_delta) <= xi_most(tau)],
    proof=deduce(),
)

omega_bound = Claim(
    "hlcp.omega-bound",
    source=at("(28)"),
    on=hlcp_iterate,
    assume=[*BOUNDED, delta <= tau, tau < 1],
    show=[omega <= f(delta), f(delta) <= f(tau)],
    proof=deduce(
        direction_bound,
        xi_bound,
        xi_most_rises.at(delta=delta),
        omega_arithmetic.at(omega=omega, delta=delta, xi=xi, tau=delta, top=xi_most(delta)),
        omega_arithmetic.at(omega=f(delta), delta=delta, xi=xi_most(delta), top=xi_most(tau)),
    ),
    leans_on=[direction_bound, xi_bound],
)

_near, _far = var("near"), var("far")
short_step_arithmetic = Claim(
    "hlcp.short-step-arithmetic",
    source=at("before (i)"),
    assume=[_delta >= 0, _delta <= tau, _far < (1 - tau**2) / 2, _near <= _far, _omega <= _near],
    show=[_omega <= _far, 2 * _omega < 1, _delta**2 + 2 * _omega < 1],
    proof=deduce(),
)

short_step = Claim(
    "hlcp.short-step",
    source=at("what (i) is for"),
    on=hlcp_iterate,
    assume=[*omega_bound.assume, feasible_step(tau)],
    show=[omega <= f(tau), 2 * omega < 1, delta**2 + 2 * omega < 1],
    proof=deduce(omega_bound, short_step_arithmetic.at(delta=delta, omega=omega, near=f(delta), far=f(tau))),
)
