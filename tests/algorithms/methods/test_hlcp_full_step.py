from dataclasses import replace
from fractions import Fraction
from itertools import islice
from random import Random

import pytest

from algorithms.arithmetic import Balls, Flint, Float64, Mpmath
from algorithms.arithmetic.field import QQ
from algorithms.cones import parse_cone
from algorithms.errors import Breakdown, InputError
from algorithms.methods import METHODS, FullStep
from algorithms.methods.hlcp.iterates import random_iterate
from algorithms.methods.hlcp.system import proximity
from algorithms.problems import hlcp
from algorithms.problems.examples import EXAMPLES
from algorithms.problems.hlcp_families import direct_sum, family_a, family_w, random_hlcp

D = EXAMPLES["hlcp-d"].problem()


def delta(method, state):
    return proximity(method.cone, state.x, state.s, state.mu)


def holds_zero(ar, values):
    return all(low <= 0 <= high < Fraction(1, 10**20) for low, high in map(ar.bounds, values))


def test_hlcp_d_to_30_digits():
    outcome = METHODS["hlcp-full-step"](D, digits=30, arithmetic="flint").run()
    found = [Flint(400).rational(a) for a in (*outcome["x"], *outcome["s"])]
    error = max(abs(a - b) for a, b in zip(found, D.solution.x + D.solution.s, strict=True))
    assert error < Fraction(1, 10**30)
    assert float(outcome["distance"]) == pytest.approx(float(error), abs=0)
    assert max(outcome["gap"], outcome["residual"]) <= 1e-30


def test_count_of_instance_w_with_the_printed_theta():
    method = FullStep(family_w(), arithmetic="float64", parameters="printed", eps="1/2")
    assert sum(1 for _ in method) == method.expected_steps() == 4042


@pytest.mark.parametrize(
    ("problem", "parameters", "eps", "count"),
    [
        (family_w(), "printed", "1/10", 13422),
        (family_w(), "printed", "1e-3", 40260),
        (family_w(), "printed", "1", 0),
        (family_a("1/2"), "repaired", "1e-6", 8700),
        (family_a(1), "repaired", "1e-6", 22796),
        (family_a("1/2"), "printed", "0.1", 4367779),
        (family_a("1/2"), "adaptive", "0.1", None),
    ],
)
def test_expected_steps(problem, parameters, eps, count):
    assert FullStep(problem, parameters=parameters, eps=eps).expected_steps() == count


def test_parameters():
    printed = FullStep(family_a("1/2"), arithmetic="float64", parameters="printed")
    assert (1 / printed.theta, 1 / printed.tau, printed.M) == pytest.approx((2 * 729000, 1080, 2))
    repaired = FullStep(family_a("1/2"), arithmetic="float64", parameters="repaired", kappa=1, rho_p=3)
    assert (1 / repaired.theta, 1 / repaired.tau, repaired.start().mu) == pytest.approx((1500, 15, 3))


def test_the_adaptive_theta_is_the_largest_that_keeps_tau():
    method = FullStep(D, digits=5, arithmetic="flint")
    for step in islice(method, 0, 100, 9):
        assert step.theta > method.theta and delta(method, step.after) <= method.tau
        larger = FullStep(D, digits=5, arithmetic="flint", theta=method.ar.rational(step.theta) * 1001 / 1000)
        assert delta(method, larger.step(1, step.before).after) > method.tau


def test_every_arithmetic_chooses_the_same_theta():
    thetas = [
        [ar.rational(step.theta) for step in islice(FullStep(D, digits=5, arithmetic=ar), 6)]
        for ar in (Float64(), Mpmath(100), Flint(100), Balls(1000))
    ]
    assert thetas[0] == thetas[1] == thetas[2] == thetas[3]


@pytest.mark.parametrize("parameters", ["printed", "repaired", "adaptive"])
@pytest.mark.parametrize(
    ("text", "kappa", "nu"),
    [
        ("orthant(1)", 0, "1/3"),
        ("orthant(3)", 5, "1e-4"),
        ("lorentz(4) x psd(3)", 1, "1/100"),
        ("complex(2) x quaternion(2)", "1/2", "1/10"),
        ("orthant(1) x octonion(3)", 1, 1),
    ],
)
def test_a_pass_from_the_edge_in_balls(text, kappa, nu, parameters):
    rng, ar = Random(text + parameters), Balls(300)
    problem = random_hlcp(parse_cone(text), kappa, rng)
    method = FullStep(problem, arithmetic=ar, parameters=parameters)
    cone, tau = method.cone, ar.rational(method.tau)
    point = random_iterate(problem, tau, nu, rng)
    exact = type(method.system)(problem, QQ)
    residual = problem.residual(replace(problem.solution, x=point.x, s=point.s))
    assert residual.entries() == cone.coordinates(exact.r0 * Fraction(nu))

    step = method.step(1, method.state(point.x, point.s, point.nu))
    before, after, e = step.before, step.after, cone.unit(ar)
    assert tau * Fraction("0.999") < cone.norm(e - step.v) < tau
    assert delta(method, after) < tau
    assert holds_zero(ar, cone.coordinates(cone.quadratic(step.w, before.s) - before.x))
    assert holds_zero(ar, cone.coordinates(step.dx + step.ds - (e - step.v)))
    moved = cone.quadratic(cone.sqrt(step.w), step.v + step.dx) * ar.sqrt(before.mu)
    assert holds_zero(ar, cone.coordinates(moved - after.x))
    assert holds_zero(ar, cone.coordinates(method.system.residual(after) - method.r0 * after.nu))
    assert holds_zero(ar, [after.nu - (1 - step.theta) * before.nu, after.mu - after.nu * method.system.mu0])


@pytest.mark.parametrize("name", [name for name in EXAMPLES if name.startswith("hlcp")])
def test_examples_are_solved(name):
    outcome = FullStep(EXAMPLES[name].problem(), digits=3, arithmetic="float64").run()
    assert max(outcome["gap"], outcome["residual"]) <= 1e-3


def line(slope, q, rho=1):
    """s = slope·x + q on the half-line."""
    return hlcp("orthant(1)", [[-slope]], [[1]], [q], kappa=0, rho_p=rho, rho_d=rho)


@pytest.mark.parametrize(
    ("problem", "settings", "message"),
    [
        (D, {"kappa": 0}, r"kappa = 0 is too small.*needs kappa >= 0\.2"),
        (D, {"rho_p": 1}, "rho_p = 1 is too small"),
        (line(-2, 1), {"kappa": 9}, "for any kappa"),
        (line(-1, 1), {}, "Q − R is singular"),
        (D, {"parameters": "best"}, "parameters must be one of"),
        (D, {"parameters": "adaptive", "theta": "0.1"}, "theta cannot be set"),
        (D, {"theta": 1}, "strictly between"),
        (D, {"theta": "1e-30"}, "mu would never fall"),
        (D, {"rho_p": "1e200", "rho_d": "1e200"}, "beyond the range of float64"),
        (EXAMPLES["nt-example-9.16"].problem(), {}, "needs a horizontal LCP"),
    ],
)
def test_refusals(problem, settings, message):
    with pytest.raises(InputError, match=message):
        FullStep(problem, arithmetic="float64", **settings)


@pytest.mark.parametrize(
    ("problem", "settings", "message"),
    [
        (line(0, -1), {}, "Lemma 4.12.*infeasible"),
        (line(0, -1), {"parameters": "repaired"}, "Lemma 4.12.*infeasible"),
        (line(1, -10), {}, "no solution lies within rho_p = 1 and rho_d = 1"),
        (line(1, -(10**6)), {}, "no solution lies within rho_p = 1 and rho_d = 1"),
        (D, {"theta": "0.9"}, "left the cone, so theta is too large"),
        (line(Fraction(1, 3), "-1/7", rho=10**12), {"digits": 12}, "float64"),
    ],
)
def test_breakdowns_name_the_assumption(problem, settings, message):
    with pytest.raises(Breakdown, match=message):
        FullStep(problem, arithmetic="float64", **settings).run()


def test_a_direction_can_show_that_kappa_is_too_small():
    """H = 100·[[1, 6], [0, 1]] has handicap 2. Beside family A, the check of the data misses it."""
    steep = hlcp("orthant(2)", [[-100, -600], [0, -100]], [[1, 0], [0, 1]], [0, 0], kappa=1, rho_p=1, rho_d=1)
    method = FullStep(direct_sum(family_a(1), steep), arithmetic="flint")
    with pytest.raises(Breakdown, match=r"kappa = 1 is too small.*needs kappa >= (2|1\.999)"):
        method.step(1, method.state([1, 1, "0.1", "0.08"], [1, 1, 10, 8], 1))
