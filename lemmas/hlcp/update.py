"""§4.2: the update of μ, Lemmas 4.6 to 4.9."""

from lemmas.hlcp import algebra, at
from lemmas.hlcp.barrier import barrier_after_short_step, barrier_after_step
from lemmas.hlcp.full_step import new_v_interior, new_v_squared, scaled_step_interior, strict_feasibility
from lemmas.hlcp.subjects import hlcp_direction, hlcp_step
from lemmas.hlcp.symbols import *
from verify import *

_b, _t, _u = var("b"), var("t"), var("u", "element")

kernel_scaling = Claim(
    "hlcp.kernel-scaling",
    source=at("Lemma 4.6"),
    assume=_b > 1,
    show=Eq(psi(_b * _t), _b * psi(_t) + _b * (_b - 1) * (_t**2 - 1 / _b) / 2),
    proof=by_algebra(),
)

_root = sqrt(1 - theta)
barrier_scaling = Claim(
    "hlcp.barrier-scaling",
    source=at("Lemma 4.7"),
    on=hlcp_direction,
    assume=UPDATE,
    show=Eq(Psi(beta * v), beta * Psi(v) + (1 - _root) * (norm(v) ** 2 - r * _root) / (2 * (1 - theta))),
    proof=deduce(),
    leans_on=[kernel_scaling],
)

new_v_trace = Claim(
    "hlcp.new-v-trace",
    source=at("proof of Lemma 4.8"),
    on=hlcp_step,
    show=Eq(norm(v_next) ** 2, norm(v) ** 2 / 2 + r / 2 - norm(p) ** 2 / 4 - norm(q_v) ** 2 / 4),
    proof=deduce(new_v_interior),
    leans_on=[new_v_squared],
)

new_v_norm = Claim(
    "hlcp.new-v-norm",
    source=at("Lemma 4.8"),
    on=hlcp_step,
    show=norm(v_next) ** 2 <= r + sqrt(r) * delta + omega,
    proof=deduce(algebra.trace_bound.at(x=-p), tr(v) <= r + sqrt(r) * delta, norm(q_v) >= 0, new_v_interior),
    leans_on=[new_v_trace],
)

_omega, _delta, _Psi, _square, _new = map(var, ["omega", "delta", "Psi", "square", "new"])
update_arithmetic = Claim(
    "hlcp.update-arithmetic",
    source=at("proof of Lemma 4.9"),
    assume=[*UPDATE, _Psi <= _omega / 2, _square <= r + sqrt(r) * _delta + _omega],
    show=2 * beta * _Psi + beta * (beta - 1) * _square + r * (1 - beta) <= B(_omega, _delta),
    proof=deduce(beta >= 1),
)

proximity_after_update = Claim(
    "hlcp.proximity-after-update",
    source=at("Lemma 4.9"),
    on=hlcp_direction,
    assume=[delta**2 + 2 * omega < 1, *UPDATE],
    show=delta_updated <= sqrt(B(omega, delta)),
    remark="The printed proof also needs (22). Here hlcp.barrier-after-short-step does without it.",
    proof=deduce(
        scaled_step_interior,
        barrier_after_short_step,
        new_v_norm,
        update_arithmetic.at(Psi=Psi_next, square=norm(v_next) ** 2, omega=omega, delta=delta),
        delta_updated**2 <= B(omega, delta),
    ),
    leans_on=[strict_feasibility, barrier_after_step, barrier_scaling, new_v_norm],
)
