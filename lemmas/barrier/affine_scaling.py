"""§8.6: the affine-scaling and centring directions."""

from lemmas import facts, inequalities
from lemmas.barrier import at, general
from lemmas.barrier.direction import PROJECTION, projects, two_forms
from lemmas.barrier.subjects import primal_point
from lemmas.barrier.symbols import *
from verify import *

COST, W = sqrt(X) * C * sqrt(X), let("W", scaled(H))  # W is any element of the null space
INSTANCE_W = {
    "A": [[[1, 0], [0, 1]]],
    "X": [[1, 0], [0, 1]],
    "C": [[2, 0], [0, -2]],
    "mu": 1,
    "W": [[1, 0], [0, -1]],
}

direction_split = Claim(
    "barrier.direction-split",
    source=at("§8.6"),
    on=primal_point,
    show=[Eq(dX, dX_a / mu + dX_c), *projects(COST, -scaled(dX_a), y_a), *projects(I, scaled(dX_c), y_c)],
    proof=by_algebra(unfold=[S_X, D_a, D_c]),
    leans_on=[two_forms],
    remark=PROJECTION,
)

cost_along_null_space = Claim(
    "barrier.cost-along-null-space",
    source=at("§8.6, implicit"),
    on=primal_point,
    show=[Eq(tr(C * H), -tr(D_a * W)), Eq(traces(A, dX_a), 0), Eq(tr(C * dX_a), -(norm(D_a) ** 2))],
    proof=deduce(facts.linear_trace.at(y=y_a, B=H), facts.linear_trace.at(y=y_a, B=dX_a), unfold=[D_a]),
)

affine_projection = Claim(
    "barrier.affine-scaling-projection",
    source=at("(8.14)"),
    on=primal_point,
    show=norm(scaled(dX_a) - COST) <= norm(W - COST),
    erratum=misprint("The minimiser of that norm is -D_a. Read a plus sign.", **INSTANCE_W),
)
affine_projection_corrected = affine_projection.corrected(
    show=[Eq(traces(A, dX_a), 0), norm(scaled(dX_a) + COST) <= norm(W + COST)],
    proof=deduce(cost_along_null_space, norm(W - D_a) >= 0),
)


def _solves_8_15(step: Term) -> list[Term]:
    return [
        Eq(traces(A, step), 0),
        norm(scaled(step)) ** 2 <= 1,
        Implies(norm(W) ** 2 <= 1, tr(C * step) <= tr(C * H)),
    ]


affine_equivalence = Claim(
    "barrier.affine-scaling-equivalence",
    source=at("(8.15)"),
    on=primal_point,
    show=_solves_8_15(dX_a),
    erratum=error(
        "The two have one direction, but (8.15) scales it to the edge of the ellipsoid.", **INSTANCE_W
    ),
    leans_on=[affine_projection],
)
affine_equivalence_corrected = affine_equivalence.corrected(
    assume=norm(D_a) > 0,
    show=_solves_8_15(dX_a / norm(D_a)),
    proof=deduce(cost_along_null_space, inequalities.cauchy_schwarz.at(U=D_a, W=W)),
)

dikin_ellipsoid = Claim(
    "barrier.dikin-ellipsoid",
    source=at("Lemma 8.9"),
    on=primal_point,
    assume=norm(W) ** 2 <= 1,
    show=[Eq(traces(A, X + H), b), X + H >= 0],
    proof=deduce(general.spectrum_near_identity.at(P=I + W), facts.congruence.at(P=I + W, B=sqrt(X))),
)

affine_step = Claim(
    "barrier.affine-step-feasible",
    source=at("after (8.15)"),
    on=primal_point,
    show=[Eq(traces(A, X + dX_a), b), X + dX_a >= 0],
    erratum=error("dX_a can reach beyond the ellipsoid of Lemma 8.9, and beyond the cone.", **INSTANCE_W),
    leans_on=[affine_equivalence, dikin_ellipsoid],
)
_cut = dX_a / Max(1, norm(D_a))
affine_step_corrected = affine_step.corrected(
    show=[Eq(traces(A, X + _cut), b), X + _cut >= 0],
    proof=deduce(cost_along_null_space, dikin_ellipsoid.at(H=_cut)),
)
