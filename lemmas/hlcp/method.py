"""§3: the start, the perturbed problems, the search direction and the proximity δ."""

from lemmas import facts, scalars
from lemmas.hlcp import algebra, at
from lemmas.hlcp.subjects import hlcp_direction, hlcp_iterate, hlcp_run, hlcp_system
from lemmas.hlcp.symbols import *
from verify import *


def _between(z: Term, rho: Term) -> list[Term]:
    return [z >= 0, z <= rho * e]


start_dominates_solution = Claim(
    "hlcp.start-dominates-solution",
    source=at("(2)"),
    on=hlcp_iterate,
    assume=BOUNDED,
    show=[*_between(x_star - x0, rho_p), *_between(s_star - s0, rho_d)],
    erratum=misprint("Read x0 - x_star and s0 - s_star."),
)
dominates_corrected = start_dominates_solution.corrected(
    show=[*_between(x0 - x_star, rho_p), *_between(s0 - s_star, rho_d)], proof=deduce()
)

_W = {"K": "orthant(1)", "Q": [[1]], "R": [[-1]], "kappa": 0, "x_star": [0], "s_star": [0]}
INSTANCE_W = _W | {"rho_p": 1, "rho_d": 1, "parameters": "printed"}

start_is_infeasible = Claim(
    "hlcp.start-is-infeasible",
    source=at("after (2)"),
    on=hlcp_iterate,
    show=Ne(Q * x0 + R * s0, q),
    erratum=error(
        "The start need not be feasible, but it can be. Nothing rests on this.", **INSTANCE_W, eps="1/2"
    ),
)
_ones = matrix([[1], [1]])
infeasible_corrected = start_is_infeasible.corrected(
    on=None,
    show=Ne(matrix([[0, -3], [1, 0]]) * _ones + _ones, matrix([[0], [2]])),
    remark="The problem hlcp-a, with R = I and rho_p = rho_d = 1, has a start that is not feasible.",
    proof=calculate(),
)

_ratio = rho_d / sqrt(mu)  # v is this multiple of w
multiples_of_unit = Claim(
    "hlcp.multiples-of-unit-are-centred",
    source=at("after (3), for any such pair"),
    on=hlcp_direction,
    assume=[Eq(mu, mu0), Eq(x, x0), Eq(s, s0)],
    show=Eq(v, e),
    proof=deduce(
        algebra.quadratic_root.at(u=w),
        Eq(rho_p * inv(G) * e, rho_d * G * e),
        facts.jordan_shifted_spectrum.at(c=_ratio, x=w, t=0),
        algebra.root_of_unit.at(u=w, t=_ratio, c=rho_p / rho_d),
        Eq(P(w) * e, rho_p / rho_d * e),
        Eq(_ratio * w, e),
    ),
)

first_pass = Claim(
    "hlcp.first-pass",
    source=at("(2)"),
    on=hlcp_run,
    show=Implies(Eq(k, 1), And(Eq(x, x0), Eq(s, s0), Eq(nu, 1))),
    proof=induction(),
)

start_is_centred = Claim(
    "hlcp.start-is-centred",
    source=at("after (3)"),
    on=hlcp_run,
    assume=Eq(k, 1),
    show=[x0 > 0, s0 > 0, Eq(x, x0), Eq(s, s0), Eq(q - Q * x - R * s, 1 * r0), Eq(mu, mu0), Eq(v, e)],
    proof=deduce(
        first_pass,
        Eq(x, x0),
        Eq(s, s0),
        multiples_of_unit,
        algebra.equal_multiples.at(c=nu, t=1, s=r0, x=q - Q * x - R * s),
    ),
)

_x, _s = var("x", "nonnegative"), var("s", "nonnegative")
_q = let("q", Q * _x + R * _s)
_x_nu, _s_nu = nu * x0 + (1 - nu) * _x, nu * s0 + (1 - nu) * _s
perturbed_interior = Claim(
    "hlcp.perturbed-interior",
    source=at("Lemma 3.1"),
    assume=nu <= 1,
    show=[_x_nu > 0, _s_nu > 0, Eq(_q - Q * _x_nu - R * _s_nu, nu * r0.at(q=_q))],
    remark="(x, s) is any feasible pair of (P), and the statement names the strictly feasible point.",
    proof=deduce(
        facts.jordan_shifted_spectrum.at(c=1 - nu, x=_x, t=nu * rho_p),
        facts.jordan_shifted_spectrum.at(c=1 - nu, x=_s, t=nu * rho_d),
    ),
)

central_path_unique = Note(
    "hlcp.central-path-unique",
    source=at("(4)"),
    says="Under P*(kappa), if (P) is feasible, then (P_nu) has exactly one point with circ(x, s) = mu*e.",
    reason="No formula gives the point, so its existence cannot be stated. Uniqueness is hlcp.centres-differ.",
)

_other = var("u", "interior")
centres_differ = Claim(
    "hlcp.centres-differ",
    source=at("(4), uniqueness"),
    assume=Ne(x, _other),
    show=Not(p_star(x - _other, mu * inv(x) - mu * inv(_other))),
    remark="Two centres of (P_nu) would differ by a pair with Qx + Rs = 0, on which P*(kappa) would fail.",
)

_X, _S = matrix([[5, 0], [0, 1]]), matrix([[5, 2], [2, 1]])
_dX, _dS = matrix([[5, -9], [-9, 10]]), matrix([[number("-7/5"), 4], [4, 8]])
unscaled_newton_singular = Claim(
    "hlcp.unscaled-newton-singular",
    source=at("(6)"),
    show=[
        _X > 0,
        _S > 0,
        Ne(_dX, 0),
        Eq(-_dS * dot(_dS, _dX) + _dS, 0),
        Eq(_S * _dX + _dX * _S + _X * _dS + _dS * _X, 0),
    ],
    remark="A null direction (dX, dS) of (6) on psd(2), for the monotone pair Q = -dS*dot(dS, .) and R = I.",
    proof=calculate(),
)

_ex, _es = var("ex", "element"), var("es", "element")


def _centring_forms_agree(ex: Term, es: Term) -> Term:
    """The second equations of (7), for u = w^−½, and of (9)."""
    Dx, Ds = sqrt(mu) * (G * ex), sqrt(mu) * (inv(G) * es)
    linearised = circ(G * s, inv(G) * Dx) + circ(inv(G) * x, G * Ds)
    return Iff(Eq(linearised, mu * e - circ(inv(G) * x, G * s)), Eq(ex + es, inv(v) - v))


scaled_nt_system = Claim(
    "hlcp.scaled-nt-system",
    source=at("(7) and (9)"),
    on=hlcp_system,
    show=[
        Eq(Q * (sqrt(mu) * G * _ex) + R * (sqrt(mu) * inv(G) * _es), sqrt(mu) * rhs.at(dx=_ex, ds=_es)),
        _centring_forms_agree(_ex, _es),
        _centring_forms_agree(_ex, inv(v) - v - _ex),
    ],
    remark="(ex, es) is any scaled direction. The last part is the second at the one es for which its sides hold.",
    proof=deduce(algebra.centred.at(u=v, s=_ex + _es + v, mu=1)),
)

_h, _t = var("h", "element"), var("t")


def _slope(barrier: Term) -> Term:
    """Along h, at v."""
    return derivative(barrier.at(v=v + _t * _h), _t).at(t=0)


log_barrier_gradient = Claim(
    "hlcp.log-barrier-gradient",
    source=at("(10)"),
    show=Eq(-_slope(log_barrier(v)), dot(inv(v) - v, _h)),
    proof=deduce(invertible(v)),
)

finite_kernel_gradient = Claim(
    "hlcp.finite-kernel-gradient",
    source=at("(11) to (14)"),
    show=[Eq(-_slope(Psi(v)), dot(e - v, _h)), Eq(delta, sqrt(2 * Psi(v)))],
    proof=deduce(delta >= 0),
)

nu_update = Claim(
    "hlcp.nu-update",
    source=at("after (14)"),
    on=hlcp_iterate,
    show=Eq(mu_end, mu_end / mu0),
    erratum=misprint("The left side is the new nu."),
)
nu_update_corrected = nu_update.corrected(show=Eq(nu_end, mu_end / mu0), proof=deduce())

residual_after_step = Claim(
    "hlcp.residual-after-step",
    source=at("(5)"),
    on=hlcp_iterate,
    show=Eq(q - Q * x_end - R * s_end, (1 - theta) * nu * r0),
    proof=by_algebra(),
)

nu_schedule = Claim(
    "hlcp.nu-schedule",
    source=at("proof of Theorem 4.13"),
    on=hlcp_run,
    show=[Eq(q - Q * x - R * s, nu * r0), Eq(nu, (1 - theta) ** (k - 1))],
    remark="The first part is what hlcp-iterate assumes of a pass. Here each pass is shown to hand it on.",
    proof=induction(*scalars.schedule(1 - theta, k)),
)

after_steps = algebra.equal_multiples.at(c=nu, t=(1 - theta) ** (k - 1), s=r0, x=q - Q * x - R * s)
residual_contracts = Claim(
    "hlcp.residual-contracts",
    source=at("(5), and the proof of Theorem 4.13"),
    on=hlcp_run,
    show=[*residual_after_step.show, Eq(q - Q * x - R * s, (1 - theta) ** (k - 1) * r0)],
    remark="Pass k starts from iterate k - 1.",
    proof=deduce(residual_after_step, nu_schedule, after_steps),
)

eigenvalue_band = Claim(
    "hlcp.eigenvalue-band",
    source=at("Lemma 3.2"),
    on=hlcp_direction,
    show=[lambda_min(v) >= 1 - delta, lambda_max(v) <= 1 + delta],
    proof=deduce(algebra.perturbation.at(x=e, s=-p), algebra.perturbation.at(x=-e, s=p)),
)
