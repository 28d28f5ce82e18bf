"""§4.1: the full step stays in the cone, and what its scaled point v⁺ is."""

from lemmas import facts
from lemmas.hlcp import algebra, at
from lemmas.hlcp.cases import step_witness
from lemmas.hlcp.scaling import scaling_point
from lemmas.hlcp.subjects import hlcp_direction, hlcp_step
from lemmas.hlcp.symbols import *
from verify import *

alpha, alpha_bar = var("alpha"), var("alpha_bar", "positive")

product_polarisation = Claim(
    "hlcp.product-polarisation",
    source=at("(15)"),
    on=hlcp_direction,
    show=Eq(circ(dx, ds), (p**2 - q_v**2) / 4),
    proof=by_algebra(),
)

qv_norm = Claim(
    "hlcp.qv-norm",
    source=at("(16)"),
    on=hlcp_direction,
    show=Eq(norm(q_v) ** 2, norm(p) ** 2 - 4 * dot(dx, ds)),
    proof=deduce(),
)

_x_scaled = Eq(x_next, sqrt(mu) * G * (v + dx))
new_point_scaled = Claim(
    "hlcp.new-point-scaled",
    source=at("(17)"),
    on=hlcp_direction,
    show=[_x_scaled, Eq(s_next, sqrt(mu) * G * (v + ds))],
    erratum=misprint("The new s needs inv(G)."),
)
new_point_corrected = new_point_scaled.corrected(
    show=[_x_scaled, Eq(s_next, sqrt(mu) * inv(G) * (v + ds))], proof=by_algebra()
)

interior_iff_scaled = Claim(
    "hlcp.interior-iff-scaled",
    source=at("after (17)"),
    on=hlcp_direction,
    show=Iff(And(x_next > 0, s_next > 0), And(*INTERIOR)),
    proof=deduce(
        *(algebra.scaled_interior.at(c=sqrt(mu), u=w, b=b) for b in (v + dx, v + ds)),
        *(algebra.scaled_interior.at(c=1 / sqrt(mu), u=w, b=b) for b in (x_next, s_next)),
    ),
)

interior_by_continuity = Claim(
    "hlcp.interior-by-continuity",
    source=at("Lemma 4.3"),
    assume=throughout(alpha, 0, alpha_bar, circ(x + alpha * dx, s + alpha * ds) > 0),
    show=[x + alpha_bar * dx > 0, s + alpha_bar * ds > 0],
)

_product = circ(v + alpha * dx, v + alpha * ds)
_loss = (1 - alpha / 2) * p**2 + alpha / 2 * q_v**2
step_product = Claim(
    "hlcp.step-product",
    source=at("(18)"),
    on=hlcp_direction,
    show=[
        Eq(_product, (1 - alpha / 2) * v**2 + alpha / 2 * (e - _loss)),
        Eq(e, v**2 + 2 * circ(v, p) + p**2),
    ],
    proof=by_algebra(),
)

step_product_norm = Claim(
    "hlcp.step-product-norm",
    source=at("proof of Lemma 4.4"),
    on=hlcp_direction,
    assume=[alpha >= 0, alpha <= 1],
    show=[
        norm(_loss) <= delta**2 - 2 * alpha * dot(dx, ds),
        delta**2 - 2 * alpha * dot(dx, ds) <= delta**2 + 2 * omega,
        Implies(norm(_loss) < 1, _product > 0),
    ],
    proof=deduce(
        algebra.weighted_squares.at(c=1 - alpha / 2, x=p, t=alpha / 2, s=q_v),
        algebra.lifted_square.at(c=1 - alpha / 2, u=v, t=alpha / 2, s=_loss),
        *(norm(z) >= 0 for z in (dx, ds)),
    ),
)

# The paper argues by continuity in α. This proof is direct: v + dx = e − ds and v + ds = e − dx.
scaled_step_interior = Claim(
    "hlcp.scaled-step-interior",
    source=at("Lemma 4.4, sharpened"),
    on=hlcp_direction,
    assume=2 * omega < 1,
    show=INTERIOR,
    proof=deduce(algebra.perturbation.at(x=e, s=-ds), algebra.perturbation.at(x=e, s=-dx)),
)

strict_feasibility = Claim(
    "hlcp.strict-feasibility",
    source=at("Lemma 4.4"),
    on=hlcp_direction,
    assume=delta**2 + 2 * omega < 1,
    show=[x_next > 0, s_next > 0],
    proof=deduce(scaled_step_interior, interior_iff_scaled),
    leans_on=[interior_by_continuity, step_product, step_product_norm],
)

new_w_formula = Claim(
    "hlcp.new-w-formula",
    source=at("after (19)"),
    on=hlcp_step,
    show=Eq(w_next, P(sqrt(x_next)) * sqrt(P(sqrt(x_next)) * s_next)),
    erratum=misprint("The last exponent is -1/2, as in Lemma 2.1."),
)
new_w_corrected = new_w_formula.corrected(
    show=[w_next > 0, Eq(P(w_next) * s_next, x_next)],
    remark="With the exponent -1/2, which defines w_next, it is the scaling point of the new pair.",
    proof=deduce(interior_iff_scaled, scaling_point.at(x=x_next, s=s_next), unfold=[w_next]),
)

_H = let("G_next", P(sqrt(w_next)))
new_v_formula = Claim(
    "hlcp.new-v-formula",
    source=at("(19)"),
    on=hlcp_step,
    show=[Eq(v_next, _H * z) for z in (x_next / sqrt(mu), s_next / sqrt(mu), G * (v + dx), G * (v + ds))],
    erratum=misprint("Read inv(G_next) for the two forms with x and dx, and inv(G) for the form with ds."),
)
_new_scaling = (interior_iff_scaled, new_w_corrected, algebra.quadratic_root.at(u=w_next))
new_v_corrected = new_v_formula.corrected(
    show=[
        Eq(v_next, z)
        for z in (
            inv(_H) * x_next / sqrt(mu),
            _H * s_next / sqrt(mu),
            inv(_H) * G * (v + dx),
            _H * inv(G) * (v + ds),
        )
    ],
    proof=deduce(*_new_scaling, unfold=[v_next]),
)

_similar = sqrt(P(sqrt(v + dx)) * (v + ds))
new_v_similar = Claim(
    "hlcp.new-v-similar",
    source=at("(20)"),
    on=hlcp_step,
    show=[Eq(eigenvalues(v_next), eigenvalues(_similar)), Eq(Psi_next, Psi(_similar))],
)

# The proofs below need only these parts of (20).
new_v_interior = Claim(
    "hlcp.new-v-interior",
    source=at("(19), implicit"),
    on=hlcp_step,
    show=[v_next > 0, Eq(norm(v_next) ** 2, dot(v + dx, v + ds)), Eq(gap_next, mu * norm(v_next) ** 2)],
    proof=deduce(
        *_new_scaling, algebra.scaled_interior.at(c=1 / sqrt(mu), u=w_next, b=x_next), unfold=[v_next]
    ),
)

new_v_overlap = Claim(
    "hlcp.new-v-overlap",
    source=at("from (19)"),
    on=hlcp_step,
    show=tr(v_next) >= dot(sqrt(v + dx), sqrt(v + ds)),
    remark="inv(G)*w_next is the scaling point of v + dx and v + ds.",
    proof=deduce(
        *_new_scaling,
        algebra.quadratic_root.at(u=w),
        algebra.scaled_interior.at(c=1, u=w, b=w_next),
        facts.fundamental_formula.at(x=inv(sqrt(w)), s=w_next),
        algebra.root_overlap.at(u=inv(G) * w_next, b=v + ds),
        unfold=[v_next],
    ),
)

new_v_square_norm = Claim(
    "hlcp.new-v-square-norm",
    source=at("from (19)"),
    on=hlcp_step,
    show=norm(v_next**2) <= norm(circ(v + dx, v + ds)),
    proof=deduce(
        *_new_scaling,
        algebra.quadratic_root.at(u=w),
        algebra.scaled_form.at(u=w_next, x=inv(_H) * x_next / sqrt(mu), s=inv(_H) * x_next / sqrt(mu)),
        algebra.scaled_form.at(u=w, x=v + dx, s=v + ds),
        algebra.quadratic_form.at(x=v_next, s=v_next),
        algebra.quadratic_form_bound.at(x=v + dx, s=v + ds),
        unfold=[v_next],
    ),
)

_square = v**2 / 2 + (e - p**2 / 2 - q_v**2 / 2) / 2
new_v_squared = Claim(
    "hlcp.new-v-squared",
    source=at("(21)"),
    on=hlcp_step,
    show=Eq(v_next**2, _square),
    erratum=error(
        "It needs dx and ds to commute; otherwise even the spectra differ. Only its trace is used.",
        **step_witness(["5/4", "1/4", "3/4"], [0, "-1/4", 0], "psd(2)"),
    ),
)
new_v_squared_corrected = new_v_squared.corrected(
    show=Eq(tr(v_next**2), tr(_square)), proof=deduce(new_v_interior)
)
