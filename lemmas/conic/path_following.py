"""Primal path following: the decrement window, the barrier parameter, and how fast τ grows."""

from algorithms.methods.conic.damping import RULES
from lemmas.conic import at
from lemmas.conic.newton import lam, p
from lemmas.conic.subjects import newton_pass, short_step_pass
from lemmas.conic.symbols import *
from lemmas.inequalities import cauchy_schwarz
from verify import *

_WINDOWS = [(BOUNDS[name], number(rule.window)) for name, rule in RULES.items()]
window_objective = Claim(
    "conic.window-objective",
    source=at("the range of fastest convergence"),
    assume=lam < number("1/3"),
    show=[bound(lam) - lam <= bound(best) - best for bound, best in _WINDOWS],
    erratum=misprint(
        "It maximises rho_k - rho_(k+1). As printed the best step makes no progress.", lam="1/10"
    ),
)


def _rounds_the_maximiser(progress: Term, best: Term) -> Term:
    slope, half = derivative(progress, lam), number("0.00005")
    return And(Implies(lam <= best - half, slope > 0), Implies(lam >= best + half, slope < 0))


window_objective_corrected = window_objective.corrected(
    assume=lam < 1,
    show=[_rounds_the_maximiser(lam - bound(lam), best) for bound, best in _WINDOWS],
    proof=deduce(),
    remark="The three windows of the method are the maximisers, to four decimals.",
)

window_reset = Claim(
    "conic.window-reset",
    source=at("the range of fastest convergence"),
    on=short_step_pass,
    show=Eq(rho_raised, lam_low),
    erratum=misprint(
        "tau is raised until the decrement is the upper end of the window.",
        K="orthant(1)",
        A=[[0]],
        x=[1],
        c=[1],
        tau=1,
        damping="full",
    ),
)
window_reset_corrected = window_reset.corrected(show=Eq(rho_raised, lam_high))

window_invariant = Claim(
    "conic.window-invariant",
    source=at("the range of fastest convergence"),
    on=short_step_pass,
    show=[Eq(rho, lam_high), rho_next <= lam_low],
)

_nu, _worst = var("nu", "positive"), let("worst", inv(H) * g)
parameter_forms = Claim(
    "conic.parameter-forms",
    source=at("the barrier parameter"),
    show=[
        Implies(form(inv(H), g) <= _nu, dot(g, p) <= sqrt(_nu * form(H, p))),
        Implies(dot(g, _worst) <= sqrt(_nu * form(H, _worst)), form(inv(H), g) <= _nu),
    ],
    proof=deduce(
        norm(sqrt(H) * p) >= 0,
        norm(inv(sqrt(H)) * g) >= 0,
        cauchy_schwarz.at(U=inv(sqrt(H)) * g, W=sqrt(H) * p),
    ),
    remark="g and H stand for F' and F''. For the converse one direction is enough.",
)

_c = Z.T * c
_tau = var("tau_new", "positive")
_g_at = g + (_tau - tau) * _c
_rho_at, c_norm = let("rho_at", sqrt(form(inv(H), _g_at))), let("c_norm", sqrt(form(inv(H), _c)))
tau_derivative = Claim(
    "conic.decrement-tau-derivative",
    source=at("updating tau"),
    on=newton_pass,
    assume=_rho_at > 0,
    show=[derivative(_rho_at, _tau) <= c_norm, _tau * derivative(_rho_at, _tau) <= _tau * c_norm],
    proof=deduce(
        norm(inv(sqrt(H)) * _c) >= 0,
        cauchy_schwarz.at(U=inv(sqrt(H)) * _c, W=inv(sqrt(H)) * _g_at),
    ),
    remark="rho_at is the decrement at x for any tau_new.",
)


def _increment(c_norm: Term) -> list[Term]:
    reached = (lam_high - rho_next) / c_norm
    return [tau_next - tau >= reached, reached >= (lam_high - lam_low) / c_norm]


tau_increment = Claim(
    "conic.tau-increment",
    source=at("the rate of convergence"),
    on=short_step_pass,
    show=_increment(c_norm),
    erratum=misprint(
        "The norms belong at x_(k+1), and the bound is a lower one.",
        K="orthant(2)",
        A=[[1, 1]],
        x=["8/7", "6/7"],
        c=[1, 0],
        tau="1/100",
        damping="full",
    ),
)
tau_increment_corrected = tau_increment.corrected(show=_increment(let("c_norm_next", dual_norm(x_next, c))))

tau_growth = Claim(
    "conic.tau-growth",
    source=at("the rate of convergence"),
    on=short_step_pass,
    show=[
        tau * c_norm <= sqrt(nu(K)) + rho,
        tau_next / tau >= 1 + (lam_high - lam_low) / (sqrt(nu(K)) + lam_low),
    ],
    remark="The exact forms of two estimates that the slide gives only roughly.",
)

distance_to_path = Claim(
    "conic.distance-to-path",
    source=at("the rate of convergence"),
    on=short_step_pass,
    assume=rho < 1,
    show=local_norm(K, x, x - x_tau) <= rho / (1 - rho),
    remark="The slide says O(1), with no constant.",
)
