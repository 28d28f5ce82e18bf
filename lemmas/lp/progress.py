"""§3.6: the measures of progress, and what one pass does to them."""

from lemmas import facts
from lemmas.lp import at, vectors
from lemmas.lp.cases import run_witness
from lemmas.lp.operations import norm_p, resized
from lemmas.lp.step_length import step_bounded_by_iterate, step_in_unit_interval
from lemmas.lp.subjects import lp_points, lp_step
from lemmas.lp.symbols import *
from verify import *

SECTION = at("§3.6")
p = var("p", "positive")

sup_norm_limit = Claim(
    "lp.sup-norm-limit",
    source=SECTION,
    assume=p >= 1,
    show=[
        norm_inf(x) <= norm_p(x, p),
        norm_p(x, p) <= n ** (1 / p) * norm_inf(x),
        Eq(limit(p, n ** (1 / p)), 1),
    ],
    remark="The limit is stated as a squeeze, since none can be taken through a norm in n dimensions.",
)

optimality_criteria = Claim(
    "lp.optimality-criteria",
    source=SECTION,
    on=lp_points,
    assume=[
        *(v >= 0 for v in POINT),
        *(Eq(rho, 0), Eq(sigma, 0), Eq(gamma, 0)),
        *(x_other >= 0, A * x_other <= b, y_other >= 0, A.T * y_other >= c),
    ],
    show=[dot(c, x_other) <= dot(c, x), dot(b, y) <= dot(b, y_other)],
    proof=deduce(
        vectors.orthant.at(u=x_other, v=z, s=0),
        vectors.orthant.at(u=b - A * x_other, v=y, s=0),
        vectors.orthant.at(u=y_other, v=w, s=0),
        vectors.orthant.at(u=A.T * y_other - c, v=x, s=0),
    ),
)

primal_residual_update = Claim(
    "lp.primal-residual-update",
    source=SECTION,
    on=lp_step,
    show=Eq(rho_next, (1 - theta) * rho),
    proof=by_algebra(),
)

dual_residual_middle_line = Claim(
    "lp.dual-residual-middle-line",
    source=SECTION,
    on=lp_step,
    assume=Eq(m, n),
    show=Eq(sigma_next, c - A.T * y + z - theta * (resized(A, n, m) * dy - dz)),
    erratum=misprint(
        "A should be transposed. As printed it has a meaning only for m = n.",
        **run_witness() | {"A": [[0, 1], [0, 0]]} | {name: [1, 1] for name in "bcxwyz"},
    ),
)
middle_line_corrected = dual_residual_middle_line.corrected(
    assume=[], show=Eq(sigma_next, c - A.T * y + z - theta * (A.T * dy - dz)), proof=by_algebra()
)

dual_residual_update = Claim(
    "lp.dual-residual-update",
    source=SECTION,
    on=lp_step,
    show=Eq(sigma_next, (1 - theta) * sigma),
    proof=by_algebra(),
    leans_on=[dual_residual_middle_line],
)

infeasibility_decreases = Claim(
    "lp.infeasibility-decreases",
    source=SECTION,
    on=lp_step,
    show=[
        part
        for old, new in ((norm_1(rho), norm_1(rho_next)), (norm_1(sigma), norm_1(sigma_next)))
        for part in (new <= old, Implies(old > 0, new < old))
    ],
    proof=deduce(
        step_in_unit_interval, vectors.norms.at(u=rho, s=1 - theta), vectors.norms.at(u=sigma, s=1 - theta)
    ),
    leans_on=[primal_residual_update, dual_residual_update],
)

gamma_expansion = Claim(
    "lp.gamma-expansion",
    source=SECTION,
    on=lp_step,
    show=Eq(
        gamma_next,
        gamma
        + theta * (dot(z, dx) + dot(dz, x) + dot(y, dw) + dot(dy, w))
        + theta**2 * (dot(dz, dx) + dot(dy, dw)),
    ),
    proof=by_algebra(),
)

linear_term_xz = Claim(
    "lp.linear-term-xz",
    source=at("§3.6, from (3.3)"),
    on=lp_step,
    show=Eq(dot(z, dx) + dot(dz, x), mu * n - dot(z, x)),
    proof=deduce(vectors.notation),
)

linear_term_yw = Claim(
    "lp.linear-term-yw",
    source=at("§3.6, from (3.4)"),
    on=lp_step,
    show=Eq(dot(y, dw) + dot(dy, w), mu * m - dot(y, w)),
    proof=deduce(vectors.notation),
    remark="The text cites (3.3).",
)

quadratic_term = Claim(
    "lp.quadratic-term",
    source=at("§3.6, from (3.1) and (3.2)"),
    on=lp_step,
    show=Eq(dot(dz, dx) + dot(dy, dw), dot(dy, rho) - dot(sigma, dx)),
    proof=by_algebra(),
)

_contracted = (1 - (1 - delta) * theta) * gamma
_EXPANSION = [gamma_expansion, linear_term_xz, linear_term_yw, quadratic_term]

gamma_update = Claim(
    "lp.gamma-update",
    source=SECTION,
    on=lp_step,
    show=Eq(gamma_next, _contracted + theta**2 * (dot(dy, rho) - dot(sigma, dx))),
    proof=deduce(*_EXPANSION),
    leans_on=_EXPANSION,
)

holder = Claim(
    "lp.holder",
    source=SECTION,
    on=lp_step,
    show=[
        abs(dot(u, v)) <= norm_inf(u) * norm_1(v),
        abs(dot(dy, rho)) <= norm_1(rho) * norm_inf(dy),
        abs(dot(sigma, dx)) <= norm_1(sigma) * norm_inf(dx),
    ],
    remark="Its first part is the standard fact fact.holder, so a proof from that would show nothing.",
)

_excess = norm_1(rho) * norm_inf(theta * dy) + norm_1(sigma) * norm_inf(theta * dx)

gamma_holder_bound = Claim(
    "lp.gamma-holder-bound",
    source=SECTION,
    on=lp_step,
    show=gamma_next <= _contracted + theta * _excess,
    proof=deduce(
        step_in_unit_interval,
        facts.holder.at(u=theta * dy, v=rho),
        facts.holder.at(u=theta * dx, v=sigma),
        theta * (dot(dy, rho) - dot(sigma, dx)) <= _excess,
        gamma_update,
    ),
    leans_on=[gamma_update, holder],
)

gamma_bound_with_m = Claim(
    "lp.gamma-bound-with-m",
    source=SECTION,
    on=lp_step,
    assume=[absolute_rule, norm_inf(x) <= M, norm_inf(y) <= M],
    show=gamma_next <= _contracted + M * norm_1(rho) + M * norm_1(sigma),
    proof=deduce(
        step_in_unit_interval,
        step_bounded_by_iterate,
        vectors.norms.at(u=rho, s=1),
        vectors.norms.at(u=sigma, s=1),
        _excess <= M * norm_1(rho) + M * norm_1(sigma),
        theta * _excess <= M * norm_1(rho) + M * norm_1(sigma),
        gamma_holder_bound,
    ),
    leans_on=[gamma_holder_bound, step_bounded_by_iterate],
)
