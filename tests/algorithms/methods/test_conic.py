from dataclasses import replace
from fractions import Fraction
from itertools import islice
from pathlib import Path

import mpmath
import pytest

from algorithms.arithmetic import Balls, Flint, rational
from algorithms.errors import Breakdown, InputError, OutsideNeighbourhood
from algorithms.formats import read_problem
from algorithms.methods.conic import (
    METHODS,
    HigherOrder,
    Newton,
    PotentialReduction,
    PrimalShortStep,
    WideLongStep,
    WidePredictorCorrector,
)
from algorithms.methods.conic.damping import RULES
from algorithms.methods.conic.higher_order import ArcPass
from algorithms.methods.conic.start import interior_point
from algorithms.problems import conic, sdp
from algorithms.problems.examples import EXAMPLES
from algorithms.problems.interior import surely_interior

FILES = Path(__file__).parents[3] / "examples"
PRIMAL_DUAL = [PotentialReduction, WideLongStep, WidePredictorCorrector, HigherOrder]
mp = mpmath.mp.clone()
mp.dps = 60
VALUES = {"conic-entropy": -mp.log(2), "conic-mean": -mp.cbrt(4), "conic-distance": 1 / mp.sqrt(5)}
STARTED = sdp([[2, 1], [1, 3]], [[[1, 0], [0, 1]]], [3], X=[[1, "1/2"], ["1/2", 2]], y=[0])


def error(outcome, value):
    return abs(rational(outcome["objective"]) - rational(value))


@pytest.mark.parametrize("damping", RULES)
def test_newton_reaches_the_central_point_to_30_digits(damping):
    """min τy + F on x = 0, z = 1 has τ = 1/(y log y) + 1/y, which y = 2 meets for one τ."""
    tau = rational(1 / (2 * mp.log(2)) + mp.mpf(1) / 2)
    outcome = Newton(conic("exp", [0, 1, 0], [[1, 0, 0], [0, 0, 1]], [0, 1]), tau=tau, damping=damping).run()
    assert error(outcome, 2) < 1e-30


@pytest.mark.parametrize(
    ("name", "damping", "arithmetic"),
    [
        ("conic-mean", "damped", "mpmath"),
        ("conic-entropy", "intermediate", "flint"),
        ("conic-distance", "full", "flint"),
    ],
)
def test_the_short_step_method_reaches_30_digits(name, damping, arithmetic):
    outcome = PrimalShortStep(EXAMPLES[name].problem(), arithmetic=arithmetic, damping=damping).run()
    assert error(outcome, VALUES[name]) < 1e-30


@pytest.mark.parametrize("method", PRIMAL_DUAL)
def test_primal_dual_methods_reach_30_digits(method):
    assert error(method(EXAMPLES["conic-distance"].problem()).run(), VALUES["conic-distance"]) < 1e-30
    assert error(method(STARTED, arithmetic="flint").run(), 3 * (5 - mp.sqrt(5)) / 2) < 1e-30


@pytest.mark.parametrize("method", [PrimalShortStep, *PRIMAL_DUAL])
def test_a_file_with_no_start_in_float64(method):
    assert (
        error(method(read_problem(FILES / "pentagon.dat-s"), arithmetic="float64").run(), mp.sqrt(5)) < 1e-7
    )


@pytest.mark.parametrize(
    ("problem", "value"),
    [
        (read_problem(FILES / "exponentials.json"), 2 * mp.e),
        (conic("dual(exp)", [0, 1, 0], [[1, 0, 0], [0, 0, 1]], [-1, 0]), 1 / mp.e),
        (conic("dual(power(2))", [1, 1, 0], [[0, 0, 1]], [3]), 3),
        (replace(EXAMPLES["conic-mean"].problem(), maximise=True, constant=Fraction(2)), 2 + mp.cbrt(4)),
        (conic("square", [1, 0, 0], [[0, 1, 2]], [3]), 1),
        (conic("exp x orthant(1)", [0, 2, 0, 2], [[0, 1, 0, 1]], [3]), 6),
    ],
)
def test_the_short_step_method_on_other_cones(problem, value):
    assert error(PrimalShortStep(problem, arithmetic="float64", digits=6).run(), value) < 1e-6


@pytest.mark.parametrize("method", METHODS)
def test_balls_enclose_the_first_passes(method):
    def third(ar):
        run = method(STARTED, arithmetic=ar)
        state = list(islice(run, 3))[-1].after
        return getattr(state, "point", state).x.entries()

    balls, fine = Balls(300), Flint(900)
    for ball, value in zip(third(balls), third(fine), strict=True):
        low, high = balls.bounds(ball)
        assert low <= fine.rational(value) <= high < low + Fraction(1, 10**30)


def test_the_arc_leaves_products_of_third_order():
    method = HigherOrder(STARTED, arithmetic="flint")
    step = next(step for step in method if isinstance(step, ArcPass))
    cone, point, alpha = method.cone, step.before.point, Fraction(1, 10**10)
    root = cone.sqrt(cone.nt_point(point.x, point.s))

    def products(p):
        return cone.product(cone.quadratic(cone.inverse(root), p.x), cone.quadratic(root, p.s))

    def left(direction):
        return cone.norm(products(point.moved(direction, alpha)) - products(point) * (1 - alpha))

    assert left(step.first.moved(step.second, alpha)) < 1e-28 < 1e-23 < left(step.first)


def test_a_thin_interior_is_found_exactly():
    program = conic(
        "exp x orthant(1)", [0] * 4, [[1, 0, 0, 0], [0, 0, 1, 0], [0, 1, 0, 1]], [1, 1, "2.7182818285"]
    )
    x = interior_point(program)
    assert program.apply(x) == program.b and surely_interior(program.cone, x, 400)


@pytest.mark.parametrize("b", [0, -1])
def test_a_problem_with_no_interior_is_refused(b):
    with pytest.raises(InputError, match="no strictly feasible point was found"):
        Newton(conic("orthant(2)", [1, 1], [[1, 1]], [b]))


@pytest.mark.parametrize("method", [Newton, PrimalShortStep])
@pytest.mark.parametrize("c", [[1, 0, 0], [1, -1, 0]])
def test_a_missing_central_path_is_a_breakdown(method, c):
    with pytest.raises(Breakdown, match="diverge"):
        method(conic("orthant(3)", c, [[0, 0, 1]], [1]), arithmetic="float64").run()


@pytest.mark.parametrize(
    ("method", "settings", "message"),
    [
        (Newton, {"damping": "half"}, "damping must be one of"),
        (PrimalShortStep, {"damping": "full", "window": "0.4"}, "beyond the range"),
        (PotentialReduction, {"kappa": 2}, "kappa must exceed nu = 2"),
        (WideLongStep, {"gamma": 1}, "gamma must exceed 1"),
        (WideLongStep, {"sigma": 1}, "sigma must be strictly between"),
    ],
)
def test_bad_settings_are_refused(method, settings, message):
    with pytest.raises(InputError, match=message):
        method(STARTED, **settings)


@pytest.mark.parametrize("method", METHODS)
def test_bad_problems_are_refused(method):
    outside = replace(STARTED, start=replace(STARTED.start, x={0: Fraction(4), 2: Fraction(-1)}))
    twice = replace(STARTED, a=STARTED.a * 2, b=STARTED.b * 2, start=None)
    for problem, message in ((outside, "interior"), (twice, "A2 is a combination"), (None, "conic program")):
        with pytest.raises(InputError, match=message):
            method(problem)


@pytest.mark.parametrize("method", PRIMAL_DUAL)
def test_primal_dual_methods_refuse_other_cones(method):
    with pytest.raises(InputError, match=f"{method.name} needs a symmetric cone"):
        method(EXAMPLES["conic-mean"].problem())


def test_a_narrow_neighbourhood():
    with pytest.raises(OutsideNeighbourhood):
        WidePredictorCorrector(STARTED, gamma=2)
    outcome = WidePredictorCorrector(replace(STARTED, start=None), gamma=2, arithmetic="float64").run()
    assert error(outcome, 3 * (5 - mp.sqrt(5)) / 2) < 1e-7
