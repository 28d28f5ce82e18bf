"""§4.4: Theorem 4.13, the number of iterations, and its repair R4.

The method stops within N passes just if every pass has k ≤ N.
"""

from lemmas.hlcp import at
from lemmas.hlcp.full_step import new_v_interior
from lemmas.hlcp.method import INSTANCE_W, after_steps, residual_contracts
from lemmas.hlcp.parameters import neighbourhood_kept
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
gap_bound = Claim(
    "hlcp.gap-bound",
    source="R4, the gap",
    on=hlcp_run,
    assume=theta < number("3/4"),
    show=_gap_end <= r * mu_end / _lag,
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
    proof=deduce(after_steps),
)

_T = let("T", log(_M / eps) / theta)
geometric_count = Claim(
    "hlcp.geometric-count",
    source=at("after (32)"),
    assume=[*UPDATE, eps <= _M, _T <= k],
    show=(1 - theta) ** k * _M <= eps,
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
iteration_bound_corrected = iteration_bound.corrected(show=k <= _printed_count + 3)

iteration_order = Claim(
    "hlcp.iteration-order",
    source=at("abstract and §5"),
    on=hlcp_run,
    assume=PRINTED,
    show=k <= (_constant + 4) * r * Max(1, log(M / eps)),
    remark="This is O(r*log(M/eps)) with a constant that depends on kappa alone.",
)

better_count = Claim(
    "hlcp.better-count",
    source="R3, the count",
    on=hlcp_run,
    assume=[*BOUNDED, Eq(theta, theta_repaired)],
    show=k <= ceil(50 * (1 + 2 * kappa) * (1 + 4 * kappa) * r * log(M / eps)) + 3,
)

iteration_cost = Note(
    "hlcp.iteration-cost",
    source=at("Remark 1"),
    says="One iteration costs O(n^3) operations.",
    reason="An order with no constant. A pass solves one linear system of order n.",
)
