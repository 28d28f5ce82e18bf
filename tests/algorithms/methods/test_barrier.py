from dataclasses import replace
from fractions import Fraction
from itertools import islice

import mpmath
import pytest

from algorithms.arithmetic import Balls, Flint, rational
from algorithms.arithmetic.field import QQ
from algorithms.cones import Lorentz
from algorithms.errors import Breakdown, InputError, OutsideNeighbourhood
from algorithms.methods import barrier
from algorithms.methods.barrier.newton import DualNewton, PrimalNewton
from algorithms.methods.barrier.start import centred_start
from algorithms.problems import ConicProgram, sdp
from algorithms.problems.examples import EXAMPLES
from algorithms.problems.feasible import Standard
from algorithms.problems.interior import surely_interior
from algorithms.solver import solve

each_method = pytest.mark.parametrize("method", barrier.METHODS, ids=lambda method: method.name)
I2, E11 = [[1, 0], [0, 1]], [[1, 0], [0, 0]]


def example(name):
    return EXAMPLES[f"barrier-{name}"].problem()


def least_eigenvalue_problem():
    """Its value is 2 − √2, the least eigenvalue of C. It comes with no start."""
    return sdp([[2, 1, 0], [1, 2, 1], [0, 1, 2]], [[[1, 0, 0], [0, 1, 0], [0, 0, 1]]], [1])


def distance_from_optimum(result):
    with mpmath.workdps(60):
        return abs(result["objective"] - (2 - mpmath.sqrt(2)))


@each_method
def test_reaches_an_irrational_optimum_to_30_digits(method):
    result = method(least_eigenvalue_problem(), digits=31, arithmetic="flint").run()
    assert distance_from_optimum(result) < 1e-30
    assert result["infeasibility"] < 1e-30


@each_method
@pytest.mark.parametrize("arithmetic", ["mpmath", "float64"])
def test_the_other_arithmetics_reach_it_too(method, arithmetic):
    result = method(least_eigenvalue_problem(), digits=5, arithmetic=arithmetic).run()
    assert distance_from_optimum(result) < 1e-4


@each_method
def test_balls_enclose_the_iterates(method):
    fine, enclosed = (method(least_eigenvalue_problem(), arithmetic=ar) for ar in (Flint(2000), Balls(400)))
    point, ball = (list(islice(run, 4))[-1].after.point.y.entries()[0] for run in (fine, enclosed))
    low, high = enclosed.ar.bounds(ball)
    assert low <= fine.ar.rational(point) <= high < low + Fraction(1, 10**20)


@pytest.mark.parametrize(
    ("problem", "suggests"),
    [
        (example("exercise-8.2"), "a solution"),
        (example("infeasible"), "an infeasible primal"),
        (sdp([[1, 0], [0, -1]], [E11], [1]), "an infeasible dual"),
        (example("unattained"), "neither"),
        (example("duality-gap"), "neither"),
        (example("infeasible-dual"), "neither"),
    ],
)
def test_the_three_outcomes_of_the_embedding(problem, suggests):
    result = barrier.SelfDualEmbedding(problem, digits=12, arithmetic="flint").run()
    assert result["suggests"].startswith(suggests)


def test_exercise_8_1():
    result = barrier.SelfDualEmbedding(example("exercise-8.1-symmetrised"), arithmetic="flint").run()
    assert abs(result["tau"] - 0.75) < 1e-14
    assert result["rho"] < 1e-29
    for name, stated in {"X": [[0, 0], [0, 1]], "y": [-2, 2], "S": [[2, 0], [0, 0]]}.items():
        assert mpmath.norm(result[name] - mpmath.matrix(stated)) < 1e-14


def test_exercise_8_2_has_no_strictly_complementary_solution():
    result = barrier.DualLongStep(example("exercise-8.2"), arithmetic="flint").run()
    assert abs(result["objective"]) < 1e-30
    assert mpmath.norm(result["X"] - mpmath.diag([1, 0, 0])) < 1e-14
    assert mpmath.norm(result["S"] - mpmath.diag([0, 0, 1])) < 1e-14


def test_exercise_8_3():
    """det X = det S = 1 there, so p_μ = d_μ = 2/μ and f_μ = 4/μ − 3."""
    problem = example("exercise-8.3")
    space, X = Standard(problem, problem.start, QQ), QQ.matrix([[1, -1, -1], [-1, 2, 1], [-1, 1, 2]])
    y, S = space.start.y, space.start.s
    assert space.A(X).entries() == space.b.entries()
    assert (X.det(), S.det(), space.c.inner(X), -space.b.inner(y), X.inner(S)) == (1, 1, 2, 2, 4)


@pytest.mark.parametrize(("t", "mu"), [("1/4", 1), ("1/10", "1/3"), ("2/5", 7)])
def test_exercise_8_5(t, mu):
    t, mu, problem = rational(t), rational(mu), example("exercise-8.5")
    space = Standard(problem, problem.start, QQ)
    newton = PrimalNewton(space, replace(space.start, x=QQ.matrix([[t, t], [t, 1 - t]])))
    assert newton.delta_squared(mu) == (2 * t * (1 - 2 * t) / mu - 1 + 4 * t) ** 2 / (8 * t**2 - 4 * t + 1)
    if mu == 1:
        assert (newton.point(mu).s * 2).tolist() == [[13, -3], [-3, 3]]


@pytest.mark.parametrize("number", ["8.1", "8.4", "8.6"])
def test_an_ill_posed_exercise_is_refused(number):
    with pytest.raises(InputError, match=rf"Exercise {number} is ill-posed: A\d is not symmetric"):
        example(f"exercise-{number}")


@each_method
def test_exercise_8_4_cannot_start_even_when_symmetrised(method):
    with pytest.raises(InputError, match="A3 is a combination"):
        method(example("exercise-8.4-symmetrised"))


def test_exercise_8_4_is_infeasible():
    assert solve(example("exercise-8.4-symmetrised")).status == "primal_infeasible"


def test_a_found_start_is_exactly_feasible_and_central():
    problem = example("exercise-8.2")
    start = centred_start(problem)
    space = Standard(problem, start, QQ)
    assert problem.apply(start.x) == problem.b
    assert all(surely_interior(problem.cone, x, 200) for x in (start.x, problem.slack(start.y)))
    assert all(
        16 * Newton(space, space.start).delta_squared(start.mu) <= 1 for Newton in (PrimalNewton, DualNewton)
    )


def test_a_boundary_point_is_not_taken_for_an_interior_one():
    third = Fraction(1, 3)
    assert not surely_interior(example("unattained").cone, {0: third, 1: third, 2: third}, 200)


def test_a_thin_interior_is_found():
    problem = sdp(I2, [E11], ["1e-40"])
    assert centred_start(problem).x[0] == Fraction(1, 10**40)


@pytest.mark.parametrize(
    ("name", "reason"),
    [
        ("infeasible", "feasible X.*to be infeasible"),
        ("duality-gap", "feasible X.*no interior"),
        ("unattained", "feasible S.*no interior"),
    ],
)
def test_a_problem_with_no_interior_is_refused(name, reason):
    with pytest.raises(InputError, match=reason):
        barrier.PrimalShortStep(example(name))


def test_the_edge_of_the_neighbourhood_is_judged_exactly():
    """δ_p = |1/μ − 1|."""
    for ar in (Balls(100), "float64"):
        barrier.PrimalShortStep(sdp(I2, [E11], [1], X=I2, y=[0], mu="2/3"), arithmetic=ar)
    beyond = Fraction(2, 3) - Fraction(1, 10**200)
    with pytest.raises(OutsideNeighbourhood):
        barrier.PrimalShortStep(sdp(I2, [E11], [1], X=I2, y=[0], mu=beyond))


@pytest.mark.parametrize(
    ("method", "problem", "settings", "reason"),
    [
        (barrier.DualScaling, example("exercise-8.5"), {"nu": "1/2"}, "at least 1"),
        (barrier.BigM, example("exercise-8.5"), {"M": 8}, "M must exceed"),
        (barrier.DualShortStep, sdp([[-1]], [[[1]]], [1], X=[[1]], y=[0], mu=1), {}, "strictly feasible"),
        (
            barrier.SplitStep,
            ConicProgram(Lorentz(3), {}, ({0: Fraction(1)},), (Fraction(1),)),
            {},
            "needs an SDP",
        ),
    ],
)
def test_bad_input_is_refused(method, problem, settings, reason):
    with pytest.raises(InputError, match=reason):
        method(problem, **settings)


def test_big_m_needs_no_primal_interior_and_says_when_m_binds():
    no_interior = sdp(I2, [E11], [0])
    assert abs(barrier.BigM(no_interior, digits=10, arithmetic="flint").run()["objective"]) < 1e-9
    far = sdp([[1, 0], [0, 1]], [[[1, 0], [0, -5]]], [1])  # S* = diag(0, 6)
    small, large = (barrier.BigM(far, digits=10, arithmetic="flint", M=M).run() for M in (3, 7))
    assert small["suggests"].startswith("a larger M")
    assert abs(large["objective"] - 1) < 1e-9


def test_the_printed_dual_scaling_leaves_the_cone_and_its_repair_does_not():
    with pytest.raises(Breakdown, match=r"pass 1: S left the cone: its least eigenvalue is -1$"):
        barrier.PrintedDualScaling(example("overshoot")).run()
    assert abs(barrier.DualScaling(example("overshoot"), digits=8).run()["objective"] - 1) < 1e-8


def test_the_long_step_does_not_stop_at_an_indefinite_estimate():
    """After the first cut, X(S,μ) = diag(−17/100, 4/25), with a negative gap."""
    problem = sdp(I2, [[[2, 0], [0, -1]]], ["-1/2"], X=[["1/4", 0], [0, 1]], y=[0], mu=1)
    result = barrier.DualLongStep(problem, digits=8, theta="19/20").run()
    assert abs(result["objective"] - 0.5) < 1e-8


def test_larger_updates_take_fewer_passes():
    methods = (barrier.PrimalShortStep, barrier.DynamicStep, barrier.LargestStep)
    runs = [method(example("exercise-8.5"), digits=6, arithmetic="flint") for method in methods]
    fixed, dynamic, largest = (len(list(run)) for run in runs)
    assert runs[0].expected_steps() == fixed > dynamic > largest


def test_the_largest_update_stops_at_once_if_the_objective_is_constant():
    assert len(list(barrier.LargestStep(sdp(I2, [I2], [2])))) == 1
