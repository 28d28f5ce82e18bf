"""§9.5: the update of μ, and the short-step method."""

from lemmas import scalars
from lemmas.nt import at
from lemmas.nt.convergence import NEXT, quadratic_convergence
from lemmas.nt.direction import gap_is_v_norm, scaling_positive
from lemmas.nt.full_step import full_step_feasible, full_step_gap
from lemmas.nt.subjects import nt_pair, nt_short_step, nt_step
from lemmas.nt.symbols import *
from verify import *

U = let("U", V / sqrt(mu))
delta_updated = let("delta_updated", proximity(V, (1 - theta) * mu))
AVERAGE = Eq(mu, gap / n)

mu_update_printed = Claim(
    "nt.mu-update-printed",
    source=at("Theorem 9.9"),
    on=nt_short_step,
    show=Eq(mu_end * I, (1 - theta) * mu * I + theta * V),
    erratum=misprint("A matrix is added to a scalar. Drop theta*V."),
    remark="The sum has a meaning only if each scalar stands for its multiple of I.",
)
mu_update_corrected = mu_update_printed.corrected(show=Eq(mu_end, (1 - theta) * mu))

mu_update_orthogonality = Claim(
    "nt.mu-update-orthogonality",
    source=at("proof of Theorem 9.9"),
    on=nt_pair,
    assume=AVERAGE,
    show=[
        Eq(norm(U) ** 2, tr(U**2) / mu),
        Eq(tr(U**2) / mu, n),
        Eq(dot(U, inv(U)), 0),
        Eq(tr(U * (inv(U) - U)), n - norm(V) ** 2),
        Eq(n - norm(V) ** 2, 0),
    ],
    erratum=misprint("Read tr(V^2)/mu; U is orthogonal to inv(U) - U; and read n - norm(U)^2."),
)
orthogonality_corrected = mu_update_orthogonality.corrected(
    show=[
        Eq(norm(U) ** 2, tr(V**2) / mu),
        Eq(tr(V**2) / mu, n),
        Eq(dot(U, inv(U) - U), 0),
        Eq(tr(U * (inv(U) - U)), n - norm(U) ** 2),
        Eq(n - norm(U) ** 2, 0),
    ],
    proof=deduce(scaling_positive, invertible(V), Eq(V * inv(V), I), gap_is_v_norm),
)

_split = norm(theta * U / sqrt(1 - theta) - sqrt(1 - theta) * (inv(U) - U)) ** 2
mu_update_decomposition = Claim(
    "nt.mu-update-decomposition",
    source=at("proof of Theorem 9.9"),
    on=nt_pair,
    assume=[AVERAGE, theta > 0, theta < 1],
    show=[
        Eq(4 * delta_updated**2, _split),
        Eq(_split, theta**2 * norm(U) ** 2 / (1 - theta) + (1 - theta) * norm(inv(U) - U) ** 2),
    ],
    proof=deduce(orthogonality_corrected),
    leans_on=[mu_update_orthogonality],
)

mu_update_identity = Claim(
    "nt.mu-update-identity",
    source=at("Theorem 9.9"),
    on=nt_pair,
    assume=[AVERAGE, theta > 0, theta < 1],
    show=Eq(delta_updated**2, n * theta**2 / (4 * (1 - theta)) + (1 - theta) * delta**2),
    proof=deduce(orthogonality_corrected, mu_update_decomposition),
    leans_on=[mu_update_decomposition],
)

update_keeps_proximity = Claim(
    "nt.update-keeps-proximity",
    source=at("after Theorem 9.9"),
    on=nt_pair,
    assume=[Eq(gap, n * mu), delta <= number("1/2")],
    show=let("delta_updated", delta_updated.at(theta=THETA)) <= 1 / sqrt(2),
    proof=deduce(mu_update_identity.at(theta=THETA)),
    leans_on=[mu_update_identity],
)

step_recentres = Claim(
    "nt.step-recentres",
    source=at("after Theorem 9.9"),
    on=nt_step,
    assume=delta <= 1 / sqrt(2),
    show=[X_next > 0, S_next > 0, Eq(gap_next, n * mu), delta_next <= number("1/2")],
    proof=deduce(full_step_feasible, full_step_gap, quadratic_convergence),
)

stays_close = Claim(
    "nt.short-step-stays-close",
    source=at("§9.5"),
    on=nt_short_step,
    show=[delta <= 1 / sqrt(2), Implies(k >= 2, Eq((1 - THETA) * gap, n * mu))],
    proof=induction(step_recentres, update_keeps_proximity.at(**NEXT)),
)

short_step_invariant = Claim(
    "nt.short-step-invariant",
    source=at("§9.5"),
    on=nt_short_step,
    show=[
        X_next > 0,
        S_next > 0,
        delta_next <= number("1/2"),
        Implies(k >= 2, Eq(gap_next, (1 - theta) * gap)),
    ],
    proof=deduce(stays_close, step_recentres),
    leans_on=[update_keeps_proximity],
)

short_step_tau_printed = Claim(
    "nt.short-step-tau-printed",
    source=at("Theorem 9.10"),
    on=nt_short_step,
    assume=delta0_squared <= theta**2 / 2,
    show=delta <= theta / sqrt(2),
    erratum=misprint("The radius is 1/sqrt(2), not theta/sqrt(2)."),
    remark="A radius is a bound on delta that every pass keeps, if the start has it.",
)
short_step_tau_corrected = short_step_tau_printed.corrected(
    assume=[], show=delta <= 1 / sqrt(2), proof=deduce(stays_close)
)

_count = ceil(2 * sqrt(n) * log(n * mu0 / eps))
short_step_iteration_bound = Claim(
    "nt.short-step-iteration-bound",
    source=at("Theorem 9.10"),
    on=nt_short_step,
    show=k <= _count,
    erratum=error(
        "Off by one: the step comes before the update, so the first pass only sets the gap to n*mu0.",
        A=[[[1]]],
        X=[[1]],
        S=[[1]],
        mu=1,
        eps="9/10",
    ),
    remark="The method stops within N passes just if every pass has k <= N.",
)

mu_schedule = Claim(
    "nt.short-step-mu-schedule",
    source=at("Algorithm 9.1"),
    on=nt_short_step,
    show=Eq(mu, (1 - THETA) ** (k - 1) * mu0),
    proof=induction(*scalars.schedule(1 - THETA, k)),
)

gap_schedule = Claim(
    "nt.short-step-gap-schedule",
    source=at("derived from Theorem 9.10"),
    on=nt_short_step,
    show=Implies(k >= 2, Eq(gap, (1 - THETA) ** (k - 2) * n * mu0)),
    proof=deduce(stays_close, mu_schedule, scalars.next_power.at(x=1 - THETA, p=k - 2)),
)

passes_needed = Claim(
    "nt.short-step-passes-needed",
    source=at("derived from Theorem 9.10"),
    on=nt_short_step,
    show=Implies(k >= 2, k - 2 < 2 * sqrt(n) * log(n * mu0 / eps)),
    proof=deduce(gap_schedule, scalars.geometric_decay.at(theta=THETA, p=k - 2, M=n * mu0)),
)

short_step_iteration_bound_repaired = Claim(
    "nt.short-step-iteration-bound-repaired",
    source=at("derived from Theorem 9.10"),
    on=nt_short_step,
    show=k <= 1 + Max(0, _count),
    proof=deduce(passes_needed),
)
iteration_bound_corrected = short_step_iteration_bound.corrected(short_step_iteration_bound_repaired)
