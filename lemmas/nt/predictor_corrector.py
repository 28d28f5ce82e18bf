"""§9.7: the predictor-corrector method. X_next and S_next are the corrected point."""

from lemmas import facts
from lemmas.nt import at, predictor
from lemmas.nt.convergence import NEXT
from lemmas.nt.full_step import full_step_gap
from lemmas.nt.subjects import nt_predictor_corrector
from lemmas.nt.symbols import *
from verify import *

predictor_direction = Claim(
    "nt.predictor-direction",
    source=at("Algorithm 9.13"),
    on=nt_predictor_corrector,
    show=[Eq(dXa, -(X_next + D_next * dSa) * D_next), Eq(DXa + DSa, -V_next)],
    erratum=misprint("The last D belongs inside the bracket."),
)
predictor_direction_corrected = predictor_direction.corrected(
    show=[Eq(dXa, -(X_next + D_next * dSa * D_next)), Eq(DXa + DSa, -V_next)],
    proof=by_algebra(unfold=[V_next, DXa, DSa]),
)

pass_ends_near = Claim(
    "nt.predictor-pass-ends-near",
    source=at("for Lemma 9.14"),
    on=nt_predictor_corrector,
    assume=[delta <= tau, theta < 1],
    show=[X_predicted > 0, S_predicted > 0, *predictor.near(X_predicted * S_predicted, (1 - theta) * mu)],
    proof=deduce(
        predictor.corrector_centres,
        predictor.step_length_root.at(w=norm(DXSa)),
        predictor.stays_near.at(**NEXT),
    ),
)

stays_close = Claim(
    "nt.predictor-corrector-stays-close",
    source=at("§9.7"),
    on=nt_predictor_corrector,
    show=delta <= number("1/3"),
    proof=induction(
        pass_ends_near, predictor.near_is_close.at(X=X_predicted, S=S_predicted, mu=(1 - theta) * mu)
    ),
)

predictor_orthogonality = Claim(
    "nt.predictor-orthogonality",
    source=at("§9.7"),
    on=nt_predictor_corrector,
    show=Eq(tr(dXa * dSa), 0),
    proof=deduce(facts.linear_trace.at(y=dya, B=dXa)),
)

predictor_gap = Claim(
    "nt.predictor-gap",
    source=at("§9.7"),
    on=nt_predictor_corrector,
    show=Eq(gap_end, n * (1 - theta) * mu),
    proof=deduce(
        stays_close,
        predictor.corrector_centres,
        full_step_gap,
        predictor_orthogonality,
        predictor.unscaled.at(**NEXT),
    ),
)

_theta = let("theta_printed", 2 / (1 + sqrt(1 + 13 * norm((DXa * DSa + DXa * DSa / mu) / 2) ** 2)))
_, _V = pair("_printed", let("X_printed", X_next + _theta * dXa), let("S_printed", S_next + _theta * dSa))
predictor_step_printed = Claim(
    "nt.predictor-step-printed",
    source=at("Lemma 9.14, (9.10)"),
    on=nt_predictor_corrector,
    assume=[delta <= number("1/3"), _theta < 1],
    show=let("delta_printed", proximity(_V, (1 - _theta) * mu)) <= number("1/3"),
    erratum=misprint(
        "Three slips in (9.10): the norm is not squared, mu divides both terms, and the second product is reversed.",
        A=[[[1, 0], [0, 2]]],
        X=[[1, 0], [0, 1]],
        S=[[1, 0], [0, 1]],
        mu=1,
        eps="1/2",
    ),
)

predictor_keeps_proximity = Claim(
    "nt.predictor-keeps-proximity",
    source=at("Lemma 9.14"),
    on=nt_predictor_corrector,
    assume=theta < 1,
    show=[X_end > 0, S_end > 0, delta_end <= number("1/3")],
    proof=deduce(stays_close, pass_ends_near, predictor.near_is_close.at(X=X_end, S=S_end, mu=mu_end)),
)
predictor_step_corrected = predictor_step_printed.corrected(predictor_keeps_proximity)

predictor_corrector_iteration_bound = Claim(
    "nt.predictor-corrector-iteration-bound",
    source=at("Theorem 9.15"),
    on=nt_predictor_corrector,
    assume=eps < gap0,
    show=k <= ceil((1 + sqrt(1 + 13 * n / 2)) * log(gap0 / eps)),
)

predictor_corrector_final_interior = Claim(
    "nt.predictor-corrector-final-interior",
    source=at("Theorem 9.15"),
    on=nt_predictor_corrector,
    assume=gap_end <= eps,
    show=[X_end > 0, S_end > 0],
    erratum=error(
        "If DXSa = 0, as always for n = 1, then theta = 1 and the method ends on the boundary.",
        A=[[[1]]],
        X=[[1]],
        S=[[1]],
        mu=1,
        eps="1/2",
    ),
)
final_interior_corrected = predictor_corrector_final_interior.corrected(
    show=Or(And(X_end > 0, S_end > 0), And(X_end >= 0, S_end >= 0, Eq(gap_end, 0))),
    remark="Strictly feasible, or exactly optimal.",
)
