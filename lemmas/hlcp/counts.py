"""§4.4: Theorem 4.13, the number of iterations, and its repair R4.

The method stops within N passes just if every pass has k ≤ N.
"""

from lemmas import facts, scalars
from lemmas.hlcp import algebra, at
from lemmas.hlcp.full_step import new_v_interior
from lemmas.hlcp.method import INSTANCE_W, after_steps, nu_schedule, residual_contracts
from lemmas.hlcp.parameters import neighbourhood_kept
from lemmas.hlcp.scaling import scaled_pair
from lemmas.hlcp.subjects import hlcp_direction, hlcp_run, hlcp_step
from lemmas.hlcp.symbols import *
from verify import *

_gap_end, SMALL = dot(x_end, s_end), theta <= number("1/50")

gap_formula = Claim(
    "hlcp.gap-formula",
    source=at("proof of Theorem 4.13"),
    on=hlcp_run,
    show=[Eq(_gap_end, (1 - theta) ** k * dot(x0, s0)), Eq(_gap_end, jordan.dim * mu_end)],
    erratum=error("The iterates are not on the path, so the gap lags behind r*mu. Also, n should be r."),
)
gap_corrected = gap_formula.corrected(
    on=hlcp_direction, show=Eq(gap_next, mu * (tr(v) + dot(dx, ds))), proof=by_algebra()
)

step_averages_norm = Claim(
    "hlcp.step-averages-norm",
    source="R4, one step",
    on=hlcp_step,
    show=[dot(dx, ds) <= delta**2 / 4, norm(v_next) <= norm(v + e) / 2],
    proof=deduce(norm(q_v) >= 0, new_v_interior),
)

_lag = (2 * sqrt(1 - theta) - 1) ** 2
_size, _trace = var("size"), var("trace")
lag_arithmetic = Claim(
    "hlcp.lag-arithmetic",
    source="R4, the gap",
    assume=[theta < number("3/4"), _size >= 0, _trace <= sqrt(r) * _size, _size**2 <= r / _lag],
    show=(_size**2 + 2 * _trace + r) / 4 <= r * (1 - theta) / _lag,
    proof=deduce(_size <= sqrt(r) / (2 * sqrt(1 - theta) - 1), _trace <= r / (2 * sqrt(1 - theta) - 1)),
)

lag_is_kept = Claim(
    "hlcp.lag-is-kept",
    source="R4, one step",
    on=hlcp_direction,
    assume=[theta < number("3/4"), dot(x, s) <= r * mu / _lag],
    show=gap_next <= r * (1 - theta) * mu / _lag,
    proof=deduce(
        scaled_pair,
        algebra.trace_bound.at(x=v),
        lag_arithmetic.at(size=norm(v), trace=tr(v)),
        norm(q_v) >= 0,
        gap_next <= mu * norm(v + e) ** 2 / 4,
    ),
)

gap_lags = Claim(
    "hlcp.gap-lags",
    source="R4, the gap before a pass",
    on=hlcp_run,
    assume=theta < number("3/4"),
    show=dot(x, s) <= r * mu / _lag,
    proof=induction(_lag <= 1, lag_is_kept),
)

gap_bound = Claim(
    "hlcp.gap-bound",
    source="R4, the gap",
    on=hlcp_run,
    assume=theta < number("3/4"),
    show=_gap_end <= r * mu_end / _lag,
    proof=deduce(gap_lags, lag_is_kept),
)

_M, _residual = var("M", "positive"), var("residual", "positive")
stop_test_index = Claim(
    "hlcp.stop-test-index",
    source=at("(31) and (32)"),
    assume=[*UPDATE, (1 - theta) ** k * _residual <= eps],
    show=_residual <= eps,
    erratum=misprint(
        "The hypothesis should have the first residual, not the one after k steps.",
        theta="1/2",
        k=1,
        residual="3/2",
        eps=1,
    ),
)
stop_test_corrected = stop_test_index.corrected(
    on=hlcp_run,
    assume=[],
    show=norm(q - Q * x - R * s) <= (1 - theta) ** (k - 1) * norm(r0),
    remark="So the left side is at most any eps that bounds the right side. Pass k starts from iterate k - 1.",
    proof=deduce(nu_schedule, after_steps),
)

_T = let("T", log(_M / eps) / theta)
geometric_count = Claim(
    "hlcp.geometric-count",
    source=at("after (32)"),
    assume=[*UPDATE, eps <= _M, _T <= k],
    show=(1 - theta) ** k * _M <= eps,
    proof=deduce(scalars.geometric_decay.at(p=k)),
)

# A share t stands for ε/M. The gap's bound is below ε after each of these numbers of steps.
_share = var("share", "positive")
_steps = let("T", -log(_share) / theta)
count_thresholds = Claim(
    "hlcp.count-thresholds",
    source="R4, the count",
    assume=[theta > 0, SMALL, _share < 1],
    show=[
        (1 - theta) ** (_steps + 3) / _lag <= _share,
        Implies(_share <= number("1/61"), (1 - theta) ** _steps / _lag <= _share),
        Implies(_share <= number("1/450"), (1 - theta) ** (_steps - 1) / _lag <= _share),
    ],
    remark="share is eps/M. With hlcp.gap-bound these give ceil(T) + 3, ceil(T) and T passes.",
)

T = let("T", log(M / eps) / theta)
_gap, _first = var("gap"), var("first")
lagging_error = Claim(
    "hlcp.lagging-error",
    source="R4, the count",
    assume=[
        theta > 0,
        SMALL,
        _gap <= nu * _size / _lag,
        _size <= _M,
        _first <= _M,
        Max(_gap, nu * _first) > eps,
    ],
    show=eps < nu * _M / _lag,
    proof=deduce(_lag <= 1, nu * _size / _lag <= nu * _M / _lag, nu * _M <= nu * _M / _lag),
)

lagging_count = Claim(
    "hlcp.lagging-count",
    source="R4, the count",
    assume=[theta > 0, SMALL, eps < (1 - theta) ** (k - 1) * _M / _lag],
    show=k <= ceil(_T) + 3,
    proof=deduce(
        1 / _lag - 1 <= 3 * theta,
        facts.log_tangent.at(x=1 / _lag),
        facts.log_product.at(x=_M / eps, y=1 / _lag),
        scalars.geometric_decay.at(p=k - 1, M=_M / _lag),
        (k - 4) * theta < log(_M / eps),
        k - 4 < _T,
    ),
)

count_any_accuracy = Claim(
    "hlcp.count-for-any-accuracy",
    source="R4",
    on=hlcp_run,
    assume=SMALL,
    show=k <= ceil(T) + 3,
    proof=deduce(
        gap_lags,
        algebra.equal_multiples.at(c=nu, t=nu, s=r0, x=q - Q * x - R * s),
        lagging_error.at(gap=dot(x, s), size=dot(x0, s0), first=norm(r0), M=M),
        nu_schedule,
        lagging_count.at(M=M),
    ),
)

count_bound = Claim(
    "hlcp.count-bound",
    source="R4",
    on=hlcp_run,
    assume=SMALL,
    show=[k <= ceil(T) + 3, Implies(M / eps >= 61, k <= ceil(T)), Implies(M / eps >= 450, k <= T)],
)

PRINTED = [*BOUNDED, Eq(theta, theta_printed)]
_constant = 1000 * (1 + 4 * kappa) ** 4 * A**2
_printed_count = ceil(_constant * r * log(M / eps))
iteration_bound = Claim(
    "hlcp.iteration-bound",
    source=at("Theorem 4.13"),
    on=hlcp_run,
    assume=PRINTED,
    show=k <= _printed_count,
    erratum=error(
        "For a coarse eps it falls short, by at most 3 passes. It is true once M/eps >= 450.",
        **INSTANCE_W,
        eps="9999/10000",
    ),
    leans_on=[neighbourhood_kept, gap_formula, residual_contracts, geometric_count],
)

printed_theta_is_small = Claim(
    "hlcp.printed-theta-is-small",
    source=at("(30)"),
    assume=kappa >= 0,
    show=[_constant >= 1000, theta_printed <= number("1/50")],
    proof=deduce(A >= 1, (1 + 4 * kappa) ** 4 >= 1),
)

_c, _log = var("c", "positive"), var("L")
same_count = Claim(
    "hlcp.count-by-constant",
    source="R4, the count",
    assume=[Eq(theta, 1 / _c), k <= ceil(_T) + 3],
    show=k <= ceil(_c * log(_M / eps)) + 3,
    proof=deduce(Eq(_T, _c * log(_M / eps))),
)

count_order = Claim(
    "hlcp.count-order",
    source="R4, the count",
    assume=k <= ceil(_c * r * _log) + 3,
    show=k <= (_c + 4) * r * Max(1, _log),
    proof=deduce(),
)

iteration_bound_corrected = iteration_bound.corrected(
    show=k <= _printed_count + 3,
    proof=deduce(printed_theta_is_small, count_any_accuracy, same_count.at(M=M, c=_constant * r)),
)

iteration_order = Claim(
    "hlcp.iteration-order",
    source=at("abstract and §5"),
    on=hlcp_run,
    assume=PRINTED,
    show=k <= (_constant + 4) * r * Max(1, log(M / eps)),
    proof=deduce(iteration_bound_corrected, count_order.at(c=_constant, L=log(M / eps))),
    remark="This is O(r*log(M/eps)) with a constant that depends on kappa alone.",
)

better_count = Claim(
    "hlcp.better-count",
    source="R3, the count",
    on=hlcp_run,
    assume=[*BOUNDED, Eq(theta, theta_repaired)],
    show=k <= ceil(50 * (1 + 2 * kappa) * (1 + 4 * kappa) * r * log(M / eps)) + 3,
    proof=deduce(count_any_accuracy, same_count.at(M=M, c=50 * (1 + 2 * kappa) * (1 + 4 * kappa) * r)),
)

iteration_cost = Note(
    "hlcp.iteration-cost",
    source=at("Remark 1"),
    says="One iteration costs O(n^3) operations.",
    reason="An order with no constant. A pass solves one linear system of order n.",
)
