import random
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import flint
import mpmath
import pytest

from algorithms.arithmetic import rational
from algorithms.cones import PSD, Lorentz, Orthant, SymmetricProduct
from algorithms.errors import InputError
from algorithms.formats import read_problem
from algorithms.problems import ConicProgram, sdp
from algorithms.problems.program import combination
from algorithms.solver import solve

DATA = Path(__file__).parents[4] / "shared" / "data"
IDENTITY = [[1, 0], [0, 1]]
TINY = Fraction(1, 10**40)
GOLDEN = sdp([[0, -1], [-1, -1]], [IDENTITY], [1])  # the value is −(1 + √5)/2


def assert_proves(result, value):
    assert result.status == "optimal", result.reason
    lower, objective, upper = map(rational, (result.lower, result.objective, result.upper))
    assert lower <= value <= upper
    assert lower <= objective <= upper
    assert (upper - lower) * 10**result.digits <= max(1, abs(objective))


def lp(c, rows, b, **options):
    c, *rows = ({k: Fraction(value) for k, value in enumerate(row) if value} for row in (c, *rows))
    size = 1 + max(k for row in (c, *rows) for k in row)
    return ConicProgram(Orthant(size), c, tuple(rows), tuple(map(Fraction, b)), **options)


def complementary_pair(rng, block):
    """x∘s = 0, off the axes, and at times with x + s singular."""
    n = block.rank
    sides = [rng.choice("xxssn") for _ in range(n)]
    x, s = ([Fraction(rng.randint(1, 9) if side == own else 0) for side in sides] for own in "xs")
    if isinstance(block, Orthant):
        return x, s
    u = [rng.randint(1, 4) for _ in range(n)]
    Q = [[(i == j) - Fraction(2 * u[i] * u[j], sum(a * a for a in u)) for j in range(n)] for i in range(n)]
    return ([sum(Q[i][k] * d[k] * Q[j][k] for k in range(n)) for i, j in block.positions] for d in (x, s))


def planted(seed):
    """A program and its value. One row is the trace, so the dual has an interior; the primal need not."""
    rng = random.Random(seed)
    cone = SymmetricProduct((PSD(rng.randint(2, 4)), Orthant(rng.randint(1, 3)), PSD(rng.randint(1, 2))))
    pairs = [tuple(complementary_pair(rng, block)) for block in cone.factors]
    x, s = (dict(enumerate(value for pair in pairs for value in pair[side])) for side in (0, 1))
    rows = [{k: Fraction(1) for k, weight in enumerate(cone.weights) if weight == 1}]
    rows += [{k: Fraction(rng.randint(-5, 5), 7) for k in range(cone.dim)} for _ in range(rng.randint(1, 5))]
    rows.append(combination([2, -1], rows[:2]))
    y = [rng.randint(-3, 3) for _ in rows]
    c = combination([1, *y], [s, *rows])
    rows = [combination([Fraction(10) ** rng.randint(-30, 30)], [row]) for row in rows]
    program = ConicProgram(cone, c, tuple(rows), ())
    value = replace(program, a=(c,)).apply(x)[0]
    return replace(program, b=program.apply(x), stated_as_dual=seed % 2 == 1), -value if seed % 2 else value


@pytest.mark.parametrize("seed", range(16))
def test_bounds_enclose_planted_optima(seed):
    program, value = planted(seed)
    assert_proves(solve(program, digits=20), value)


@pytest.mark.parametrize("digits", [1, 30, 400])
def test_an_irrational_value(digits):
    with mpmath.workdps(500):
        value = rational(-mpmath.phi)
    assert_proves(solve(GOLDEN, digits), value)


def test_the_solution_is_feasible_and_attains_the_bounds():
    result = solve(GOLDEN)
    with mpmath.workdps(60):
        C = mpmath.matrix([[0, -1], [-1, -1]])
        assert abs(result.X[0, 0] + result.X[1, 1] - 1) < 1e-30
        assert abs(mpmath.fdot(C, result.X) + mpmath.phi) < 1e-29
        assert abs(result.y[0] + mpmath.phi) < 1e-29
        assert mpmath.norm(C - result.y[0] * mpmath.eye(2) - result.S) < 1e-40


def test_a_lorentz_cone():
    """x₀ ≥ ‖(3, 4)‖. The trace inner product doubles every row."""
    half = Fraction(1, 2)
    assert_proves(solve(ConicProgram(Lorentz(3), {0: half}, ({1: half}, {2: half}), (3, 4))), 5)


@pytest.mark.parametrize(
    ("program", "value"),
    [
        (sdp([[1, 0], [0, 0]], [[[0, 0], [0, 1]], [[0, 1], [1, 0]]], [TINY, 2]), 1 / TINY),
        (sdp([["1e400", 0], [0, "2e400"]], [IDENTITY], ["1e-500"]), Fraction(1, 10**100)),
        (lp([1, 2, 3], [[1, 1, 1], [1, 1 + TINY, 1 - TINY]], [1, 1 + TINY / 2]), Fraction(3, 2)),
        (sdp([[0, 0], [0, 0]], [IDENTITY], [1]), 0),
        (sdp(IDENTITY, [[[0, 0], [0, 0]]], [0]), 0),
    ],
    ids=["huge solution", "beyond float64", "nearly dependent", "no objective", "no equation"],
)
def test_awkward_data_need_no_tuning(program, value):
    assert_proves(solve(program), value)


@pytest.mark.parametrize(
    ("program", "as_primal", "as_dual"),
    [
        (sdp(IDENTITY, [IDENTITY], [-1]), "primal_infeasible", "dual_infeasible"),
        (sdp(IDENTITY, [IDENTITY, IDENTITY], [1, 1 + TINY]), "primal_infeasible", "dual_infeasible"),
        (lp([1, 1, 1], [[1, 1, 0], [1, 0, -1]], [1, 1 + TINY]), "primal_infeasible", "dual_infeasible"),
        (lp([-1, 0], [[1, -1]], [1]), "dual_infeasible", "primal_infeasible"),
        (lp([-1, 0], [[0, 1]], [-1]), "primal_infeasible", "primal_infeasible"),
    ],
    ids=["cone", "equations", "barely", "unbounded", "both"],
)
def test_infeasibility_is_named_for_the_stated_problem(program, as_primal, as_dual):
    for stated_as_dual, status in ((False, as_primal), (True, as_dual)):
        result = solve(replace(program, stated_as_dual=stated_as_dual))
        assert (result.status, result.objective) == (status, None)
        assert (result.X is None) != (result.y is None)


def test_precision_rises_from_float64_and_the_global_ones_stay(capsys):
    before, steps = (mpmath.mp.prec, flint.ctx.prec), []
    solve(GOLDEN, 60, on_step=steps.append)
    bits = [step.bits for step in steps]
    assert bits[0] == 53 and bits[-1] > 200 and bits == sorted(bits)
    assert (mpmath.mp.prec, flint.ctx.prec) == before
    assert capsys.readouterr() == ("", "")


@pytest.mark.parametrize("digits", [0, -3, 10**6, 2.5])
def test_bad_digits_are_refused(digits):
    with pytest.raises(InputError, match="digits"):
        solve(GOLDEN, digits)


@pytest.mark.skipif(not DATA.is_dir(), reason="the public problems are absent")
class TestPublicProblems:
    def reference(self, name):
        rows = (line.split("\t") for line in (DATA / "reference.tsv").read_text().splitlines())
        return next(row[1:3] for row in rows if row[0] == f"sdplib/{name}.dat-s")

    def test_fifty_digits(self):
        result = solve(read_problem(DATA / "sdplib/control1.dat-s"), 50)
        assert result.status == "optimal"
        assert result.lower <= Decimal("17.78462671752340475650936946942626189159626652128519")
        assert result.upper >= Decimal("17.78462671752340475650936946942626189159626652128518")

    @pytest.mark.parametrize("name", ["truss1", "truss4", "infp1", "infd1"])
    def test_published_answers(self, name):
        result, (status, value) = solve(read_problem(DATA / f"sdplib/{name}.dat-s")), self.reference(name)
        assert result.status == status
        assert value == "-" or abs(result.objective - Decimal(value)) < 1e-15
