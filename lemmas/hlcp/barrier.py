"""§4.1: the barrier after a full step, Lemma 4.5."""

from lemmas import facts
from lemmas.hlcp import algebra, at
from lemmas.hlcp.cases import step_witness
from lemmas.hlcp.full_step import new_v_interior, new_v_overlap, new_v_similar, scaled_step_interior
from lemmas.hlcp.kernel import barrier_mean_above_half
from lemmas.hlcp.method import eigenvalue_band
from lemmas.hlcp.subjects import hlcp_direction, hlcp_step
from lemmas.hlcp.symbols import *
from verify import *

HALF = number("1/2")
ABOVE_HALF = [lambda_min(v + dx) >= HALF, lambda_min(v + ds) >= HALF]

eigenvalue_shift = Claim(
    "hlcp.eigenvalue-shift",
    source=at("(22), left halves"),
    on=hlcp_direction,
    show=[lambda_min(v + d) >= lambda_min(v) - norm(d) for d in (dx, ds)],
    proof=deduce(algebra.perturbation.at(x=v, s=dx), algebra.perturbation.at(x=v, s=ds)),
)

half_condition_chain = Claim(
    "hlcp.half-condition-chain",
    source=at("before Lemma 4.5"),
    on=hlcp_direction,
    assume=delta + 2 * omega <= HALF,
    show=[lambda_min(v) - norm(d) >= HALF for d in (dx, ds)],
    erratum=error(
        "norm(dx) is bounded by sqrt(2*omega), not by 2*omega. The ends of (22) follow all the same.",
        **step_witness(["4/5"], ["2/5"]),
    ),
)
half_condition_corrected = half_condition_chain.corrected(
    assume=delta + sqrt(2 * omega) <= HALF, proof=deduce(eigenvalue_band)
)

half_condition_eigenvalues = Claim(
    "hlcp.half-condition-eigenvalues",
    source=at("before Lemma 4.5, the ends of (22)"),
    on=hlcp_direction,
    assume=delta + 2 * omega <= HALF,
    show=ABOVE_HALF,
    proof=deduce(
        algebra.triangle.at(x=p, s=-dx),
        algebra.triangle.at(x=p, s=-ds),
        *(norm(d) <= HALF for d in (dx, ds)),
        algebra.perturbation.at(x=e, s=-ds),
        algebra.perturbation.at(x=e, s=-dx),
    ),
    leans_on=[half_condition_chain],
)

barrier_average = Claim(
    "hlcp.barrier-average",
    source=at("proof of Lemma 4.5"),
    on=hlcp_direction,
    show=Eq((norm(v + dx - e) ** 2 + norm(v + ds - e) ** 2) / 4, omega / 2),
    proof=deduce(),
)

# The paper goes through Theorem 4.2. These proofs use ω − 2Ψ(v⁺) ≥ ‖y² − z²‖²/2 − ‖y − z‖², for the roots
# y and z of v + dx and v + ds. That is not negative once y + z ⪰ √2·e.
_y, _z = sqrt(v + dx), sqrt(v + ds)
barrier_by_roots = Claim(
    "hlcp.barrier-by-roots",
    source=at("Lemma 4.5, sharpened"),
    on=hlcp_step,
    assume=lambda_min(_y + _z) >= sqrt(2),
    show=Psi_next <= omega / 2,
    proof=deduce(
        algebra.difference_of_squares.at(x=_y, s=_z),
        2 * norm(_y - _z) ** 2 <= norm(q_v) ** 2,
        new_v_interior,
        new_v_overlap,
    ),
)

barrier_after_step = Claim(
    "hlcp.barrier-after-step",
    source=at("Lemma 4.5, under (22)"),
    on=hlcp_step,
    assume=ABOVE_HALF,
    show=Psi_next <= omega / 2,
    proof=deduce(
        facts.jordan_root.at(x=v + dx),
        facts.jordan_root.at(x=v + ds),
        facts.jordan_weyl.at(x=_y, s=_z),
        barrier_by_roots,
    ),
    leans_on=[new_v_similar, barrier_mean_above_half, barrier_average],
)

barrier_after_step_unconditional = Claim(
    "hlcp.barrier-after-step-unconditional",
    source=at("Lemma 4.5, read alone"),
    on=hlcp_step,
    show=Psi_next <= omega / 2,
    erratum=error(
        "The lemma needs (22), which it does not state, or else delta^2 + 2*omega < 1.",
        **step_witness(["1/9"], ["8/9"]),
    ),
)
unconditional_corrected = barrier_after_step_unconditional.corrected(barrier_after_step)

_d = var("d", "element")
_remainder = e - _d / 2 - sqrt(e - _d)
root_near_unit = Claim(
    "jordan.root-near-unit",
    source=algebra.SOURCE,
    assume=norm(_d) <= 0.9,
    show=norm(_remainder) <= 0.3 * norm(_d) ** 2,
    remark="The remainder is half the square of e - sqrt(e - d).",
    proof=deduce(
        algebra.perturbation.at(x=e, s=-_d),
        facts.jordan_root.at(x=e - _d),
        facts.jordan_shifted_spectrum.at(c=1, x=sqrt(e - _d), t=1),
        lambda_min(e + sqrt(e - _d)) >= 1.3,
        algebra.difference_of_squares.at(x=e, s=sqrt(e - _d)),
        1.3 * norm(e - sqrt(e - _d)) <= norm(_d),
        algebra.square_norm.at(x=e - sqrt(e - _d)),
    ),
)

_from_dx, _from_ds = _remainder.at(d=dx), _remainder.at(d=ds)
roots_above_root_two = Claim(
    "hlcp.roots-above-root-two",
    source="R5, a step",
    on=hlcp_direction,
    assume=delta**2 + 2 * omega < 1,
    show=[*INTERIOR, lambda_min(_y + _z) >= sqrt(2)],
    proof=deduce(
        scaled_step_interior,
        norm(dx + 2 * ds) >= 0,
        norm(ds + 2 * dx) >= 0,
        root_near_unit.at(d=dx),
        root_near_unit.at(d=ds),
        algebra.perturbation.at(x=2 * e, s=-p / 2),
        algebra.perturbation.at(x=2 * e - p / 2, s=-_from_dx),
        algebra.perturbation.at(x=2 * e - p / 2 - _from_dx, s=-_from_ds),
    ),
)

barrier_after_short_step = Claim(
    "hlcp.barrier-after-short-step",
    source="R5: Lemma 4.5 under the hypothesis of Lemma 4.4",
    on=hlcp_direction,
    assume=delta**2 + 2 * omega < 1,
    show=Psi_next <= omega / 2,
    proof=deduce(roots_above_root_two, barrier_by_roots),
)
