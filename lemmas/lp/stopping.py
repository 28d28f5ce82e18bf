"""§3.6: the stop rules and the duality gap."""

from lemmas import facts
from lemmas.lp import at, vectors
from lemmas.lp.cases import run_witness
from lemmas.lp.progress import holder
from lemmas.lp.subjects import lp_iterate
from lemmas.lp.symbols import *
from verify import *

STOP_RULE = at("§3.6, the stop rule")
UNBOUNDED = "An unbounded problem leaves its dual no feasible point. It is this consequence that is checked."
level = var("level")

stop_primal_unbounded = Claim(
    "lp.stop-primal-unbounded",
    source=STOP_RULE,
    on=lp_iterate,
    assume=norm_inf(x) > M,
    show=Not(And(y_other >= 0, A.T * y_other >= c)),
    erratum=error("The solution itself may lie beyond M.", **run_witness(b=200, y_other=2)),
    remark=UNBOUNDED,
)
_rise = (level - dot(c, x)) / dot(c, x_ray)
x_far = let("x_far", x + abs(_rise) * x_ray)
stop_primal_corrected = stop_primal_unbounded.corrected(
    assume=[x >= 0, A * x <= b, x_ray >= 0, A * x_ray <= 0, dot(c, x_ray) > 0],
    show=[x_far >= 0, A * x_far <= b, dot(c, x_far) >= level],
    proof=deduce(
        vectors.orthant.at(u=x, v=x_ray, s=_rise), vectors.orthant.at(u=b - A * x, v=-A * x_ray, s=_rise)
    ),
    remark="A feasible point and an improving ray give a feasible point beyond any level.",
)

stop_dual_unbounded = Claim(
    "lp.stop-dual-unbounded",
    source=STOP_RULE,
    on=lp_iterate,
    assume=norm_inf(y) > M,
    show=Not(And(x_other >= 0, A * x_other <= b)),
    erratum=error("The dual solution itself may lie beyond M.", **run_witness(c=200, x_other="1/2")),
    remark=UNBOUNDED,
)
_fall = (level - dot(b, y)) / dot(b, y_ray)
y_far = let("y_far", y + abs(_fall) * y_ray)
stop_dual_corrected = stop_dual_unbounded.corrected(
    assume=[y >= 0, A.T * y >= c, y_ray >= 0, A.T * y_ray >= 0, dot(b, y_ray) < 0],
    show=[y_far >= 0, A.T * y_far >= c, dot(b, y_far) <= level],
    proof=deduce(
        vectors.orthant.at(u=y, v=y_ray, s=_fall), vectors.orthant.at(u=A.T * y - c, v=A.T * y_ray, s=_fall)
    ),
    remark=stop_primal_corrected.remark,
)

gamma_gap_identity = Claim(
    "lp.gamma-gap-identity",
    source=at("§3.6"),
    on=lp_iterate,
    show=Eq(gamma, dot(b, y) - dot(c, x) + dot(sigma, x) - dot(rho, y)),
    proof=by_algebra(),
)

_middle = gamma + abs(dot(sigma, x)) + abs(dot(y, rho))

duality_gap_bound = Claim(
    "lp.duality-gap-bound",
    source=at("§3.6"),
    on=lp_iterate,
    show=[abs(gap) <= _middle, _middle <= gamma + norm_1(sigma) * norm_inf(x) + norm_1(rho) * norm_inf(y)],
    proof=deduce(
        vectors.orthant.at(u=x, v=z, s=0),
        vectors.orthant.at(u=y, v=w, s=0),
        facts.holder.at(u=x, v=sigma),
        facts.holder.at(u=y, v=rho),
    ),
    leans_on=[gamma_gap_identity, holder],
)

stop_optimal = Claim(
    "lp.stop-optimal",
    source=STOP_RULE,
    on=lp_iterate,
    assume=[norm_1(rho) < eps, norm_1(sigma) < eps, gamma < eps, norm_inf(x) <= M, norm_inf(y) <= M],
    show=[
        Eq(A * x + w, b - rho),
        Eq(A.T * y - z, c - sigma),
        Eq(dot(b - rho, y) - dot(c - sigma, x), gamma),
        abs(gap) < (1 + 2 * M) * eps,
    ],
    proof=deduce(
        vectors.norms.at(u=rho, s=1),
        vectors.norms.at(u=sigma, s=1),
        norm_1(sigma) * norm_inf(x) <= eps * M,
        norm_1(rho) * norm_inf(y) <= eps * M,
        duality_gap_bound,
    ),
    leans_on=[duality_gap_bound],
    remark="Optimal within the tolerance means nearly optimal for nearby data. The LP itself may be infeasible.",
)
