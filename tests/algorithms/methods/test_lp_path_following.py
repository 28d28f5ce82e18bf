from fractions import Fraction
from itertools import islice

import pytest

from algorithms.arithmetic import Balls, rational
from algorithms.cones import PSD, Lorentz, Orthant
from algorithms.errors import Breakdown, InputError
from algorithms.formats import read_problem
from algorithms.methods import ShortStep
from algorithms.methods.lp import PathFollowing
from algorithms.problems import ConicProgram
from algorithms.problems.examples import EXAMPLES
from algorithms.problems.linear import from_conic, lp

RULES = ["signed", "absolute"]
FIRST_STEPS = {  # θ, a common denominator, and the numerators of x, w, y and z
    "3.1": ("35/79", 790, [677, 821, 646, 79, 573, 1098, 1186, 692, 167, 588, 444, 619]),
    "3.2": ("671/1347", 13470, [7145, 1347, 2513, 8705, 5169, 12196, 15732, 13756, 19554, 18388]),
    "3.3": ("126/325", 3250, [4519, 3673, 2296, 2197, 1270, 325, 4096, 5041, 847, 1693, 3070, 3169]),
    "3.4": (
        "229767/696865",
        6968650,
        [
            *(5268457, 696865, 8668150, 9856336, 6723163, 4289776, 7994761),
            *(5146234, 7579621, 3874636, 6600940, 11172532, 3201247, 2013061),
        ],
    ),
}
OPTIMA = {  # the value and y
    "3.1": ("27/5", ["6/5", "3/5", 0]),
    "3.2": (-12, [0, 4]),
    "3.3": (17, [1, 4]),
    "3.4": ("83/19", ["1/38", "53/38", 0]),
}


def exercise(number):
    return EXAMPLES[f"lp-exercise-{number}"].problem()


def near(values, wanted, digits=29):
    return all(abs(rational(a) - rational(b)) * 10**digits < 1 for a, b in zip(values, wanted, strict=True))


def iterates(method, passes):
    return [method.ar.rational(a) for step in islice(method, passes) for a in step.after.point.entries()]


def orthant_program(c, rows, b, **options):
    def sparse(row):
        return {k: Fraction(a) for k, a in enumerate(row) if a}

    return ConicProgram(
        Orthant(len(c)), sparse(c), tuple(map(sparse, rows)), tuple(map(Fraction, b)), **options
    )


@pytest.mark.parametrize("rule", RULES)
@pytest.mark.parametrize("number", FIRST_STEPS)
def test_one_step_gives_the_exercises_fractions(number, rule):
    theta, denominator, numerators = FIRST_STEPS[number]
    step = next(iter(PathFollowing(exercise(number), arithmetic="rational", rule=rule)))
    assert (step.mu, step.theta) == (Fraction(1, 10), Fraction(theta))
    assert step.after.point.entries() == [Fraction(a, denominator) for a in numerators]


@pytest.mark.parametrize(("arithmetic", "rule"), [("mpmath", "signed"), ("flint", "absolute")])
@pytest.mark.parametrize("number", OPTIMA)
def test_it_reaches_the_optimum_to_30_digits(number, arithmetic, rule):
    value, y = OPTIMA[number]
    answer = PathFollowing(exercise(number), arithmetic=arithmetic, rule=rule).run()
    assert answer["suggests"] == "a solution"
    assert near([answer["objective"]], [value], 30) and near(answer["y"], y)


def test_float64_reaches_its_eight_digits():
    assert near([PathFollowing(exercise("3.3"), arithmetic="float64").run()["objective"]], [17], 7)


def test_the_arithmetics_give_the_same_iterates():
    mpmath, flint = (iterates(PathFollowing(exercise("3.4"), arithmetic=a), 40) for a in ("mpmath", "flint"))
    assert len(mpmath) > 30 * 14 and near(mpmath, flint, 70)
    exact = iterates(PathFollowing(exercise("3.4"), arithmetic="rational"), 6)
    assert near(exact, mpmath[: len(exact)], 100)


def test_balls_enclose_the_exact_iterates_even_where_ratios_tie():
    problem, ar = lp([1, 1], [[3, 3]], [1]), Balls(200)
    exact, balls = (list(islice(PathFollowing(problem, arithmetic=a), 3))[-1] for a in ("rational", ar))
    for value, ball in zip(exact.after.point.entries(), balls.after.point.entries(), strict=True):
        low, high = ar.bounds(ball)
        assert low <= value <= high < low + Fraction(1, 10**40)


def test_the_rules_differ_where_a_component_grows_fast():
    problem = lp([-1], [[0]], [1], y=[59])
    signed, absolute = (
        next(iter(PathFollowing(problem, arithmetic="rational", rule=rule))) for rule in RULES
    )
    assert (signed.direction.x * signed.theta).entries() == [Fraction(531, 280)]
    assert (absolute.direction.x * absolute.theta).entries() == [Fraction(9, 10)]


def test_long_fractions_are_rounded_and_the_outcome_says_so():
    answer = PathFollowing(exercise("3.1"), arithmetic="rational").run()
    assert answer["iterates"].startswith("rounded to 399 bits from pass")
    assert near([answer["objective"]], ["27/5"], 30) and answer["x"][0][0].denominator.bit_length() < 600


@pytest.mark.parametrize(("problem", "name"), [(lp([1], [[1]], [200]), "x"), (lp([200], [[1]], [1]), "y")])
def test_passing_the_bound_is_not_called_unbounded(problem, name):
    assert PathFollowing(problem, M=100).run()["suggests"] == f"nothing: bound M exceeded by {name}"


@pytest.mark.parametrize("problem", [lp([1], [[1]], [-1]), lp([1], [[-1]], [1])])
def test_a_collapsing_step_ends_the_run(problem):
    with pytest.raises(Breakdown, match="step length has collapsed"):
        PathFollowing(problem, arithmetic="flint").run()


def test_the_passes_are_capped():
    method = PathFollowing(exercise("3.1"))
    with pytest.raises(Breakdown, match="stalled"):
        method.step(method.most_passes + 1, method.start())


def test_an_sdpa_file_with_free_variables_and_small_blocks(tmp_path):
    """min x₁ + 2x₂ with x₁ + x₂ ≥ −1, x₂ − x₁ ≥ −4 and 5 − x₂ ≥ 0."""
    entries = ["0 1 1 1 -1", "1 1 1 1 1", "2 1 1 1 1", "0 2 1 1 -4", "1 2 1 1 -1", "2 2 1 1 1"]
    (tmp_path / "p.dat-s").write_text(
        "\n".join(["2", "2", "1 -2", "1 2", *entries, "0 2 2 2 -5", "2 2 2 2 -1"])
    )
    answer = PathFollowing(read_problem(tmp_path / "p.dat-s"), arithmetic="flint").run()
    assert near([answer["objective"], *answer["solution"]], ["-7/2", "3/2", "-5/2"])


@pytest.mark.parametrize(
    ("program", "wanted"),
    [
        (orthant_program([1, 3, 5], [[1, 1, 1], [1, -1, 2], [2, 0, 3]], [4, 0, 4]), [8, 2, 2, 0]),
        (orthant_program([2, 1], [[1, 1], [1, -1]], [3, 1]), [5, 2, 1]),
        (orthant_program([2, 1], [], []), [0, 0, 0]),
        (orthant_program([3], [[2]], [4], stated_as_dual=True), [-6, "3/2"]),
    ],
    ids=["a dependent row", "no freedom", "no rows", "one bound"],
)
def test_a_conic_program_keeps_its_value_and_its_variables(program, wanted):
    answer = PathFollowing(program, arithmetic="flint").run()
    assert near([answer["objective"], *answer["solution"]], wanted)


def test_a_program_with_slacks_keeps_its_form():
    converted = from_conic(orthant_program([-3, -2, 0, 0], [[1, 1, 1, 0], [2, 1, 0, 1]], [4, 6]))
    assert (converted.c, converted.A, converted.b) == ((3, 2), ((1, 1), (2, 1)), (4, 6))


@pytest.mark.parametrize(
    ("attempt", "cause"),
    [
        (lambda: PathFollowing(ConicProgram(PSD(2), {}, (), ())), "no linear program"),
        (lambda: PathFollowing(ConicProgram(Lorentz(2), {}, (), ())), "no linear program"),
        (lambda: PathFollowing(orthant_program([1, 1], [[1, 1], [2, 2]], [1, 3])), "contradict"),
        (lambda: PathFollowing("text"), "needs a linear program"),
        (lambda: PathFollowing(exercise("3.1"), delta=1), "between 0 and 1"),
        (lambda: PathFollowing(exercise("3.1"), rule="long"), "signed, absolute"),
        (lambda: lp([1], [[1]], [1], x=[0]), "positive"),
        (lambda: lp([1, 2], [[1]], [1]), "c has 2 entries"),
        (lambda: ShortStep(EXAMPLES[ShortStep.example].problem(), arithmetic="rational"), "takes roots"),
    ],
)
def test_bad_input_is_refused(attempt, cause):
    with pytest.raises(InputError, match=cause):
        attempt()
