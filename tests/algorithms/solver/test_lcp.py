"""LCPs end in an exactly feasible pair with a small gap, or in a checked ray."""

from dataclasses import replace
from fractions import Fraction
from random import Random

import numpy as np
import pytest

from algorithms.cones import parse_cone
from algorithms.problems import hlcp
from algorithms.problems.complementarity import Pair
from algorithms.problems.hlcp_families import family_w, random_hlcp
from algorithms.solver import solve
from algorithms.solver.documents import sealed
from algorithms.solver.lcp.proof import KIND, proved_gap, recheck_lcp
from algorithms.solver.reductions import Rejected


def standard(cone, M, q):
    """s = Mx + q."""
    return hlcp(
        cone, [[-Fraction(v) for v in row] for row in M], np.eye(len(q)), q, kappa=0, rho_p=1, rho_d=1
    )


def assert_solved(problem, digits=30):
    steps = []
    result = solve(problem, digits, on_step=steps.append)
    assert result.status == "optimal" and 0 <= Fraction(result.upper) * 10**digits <= 1
    assert result.objective is None and recheck_lcp(result.certificate()).startswith("optimal")
    return result, len(steps)


@pytest.mark.parametrize("kappa", [0, 1, 50])
@pytest.mark.parametrize("cone", ["orthant(12)", "lorentz(4) x psd(3) x orthant(2)", "psd(4)", "complex(2)"])
def test_planted_problems_take_tens_of_steps_whatever_they_assume(cone, kappa):
    problem, tiny = random_hlcp(parse_cone(cone), kappa, Random(kappa)), Fraction(1, 10**9)
    assert assert_solved(replace(problem, solution=None, kappa=Fraction(0), rho_p=tiny, rho_d=tiny))[1] < 80


def test_an_irrational_solution_to_many_digits():
    problem = standard("lorentz(3)", np.eye(3), [0, -1, -1])
    result, steps = assert_solved(problem, 300)
    assert abs(result.X[0][0] - 0.5**0.5) < 1e-15 and steps < 80


def test_a_solution_of_size_1e40():
    result, _ = assert_solved(standard("orthant(2)", [["1e-40", 0], [0, 1]], [-1, -1]))
    assert abs(result.X[0][0] / 10**40 - 1) < 1e-15


def test_no_interior_and_no_strict_complementarity():
    assert_solved(standard("orthant(3)", [[1, -1, 1], [-1, 1, -1], [-1, 1, 0]], ["-1/70001", "1/70001", 2]))
    assert_solved(standard("orthant(2)", [[2, 1], [1, 2]], ["-2/70001", "-1/70001"]))


@pytest.mark.parametrize("by", ["-1", "-1e-40"])
def test_infeasible_constraints(by):
    result = solve(standard("orthant(2)", [[0, 1], [-1, 0]], [-1, by]))
    assert result.status == recheck_lcp(result.certificate()) == "primal_infeasible"
    assert result.y[1] < 0


def test_a_feasible_problem_with_no_solution_stays_unknown():
    result = solve(standard("orthant(2)", [[0, 0], [1, 0]], [1, -1]))
    assert result.status == "unknown" and "P*(κ)" in result.reason


def test_the_check_says_no():
    problem, one = standard("orthant(1)", [[1]], [1]), Fraction(1)
    assert proved_gap(problem, Pair((one,), (2 * one,))) == 2
    assert proved_gap(problem, Pair((one,), (2 + Fraction(1, 10**50),))) is None
    assert proved_gap(problem, Pair((-one,), (0 * one,))) is None


@pytest.mark.parametrize(
    "change",
    [
        {"pair": {"x": ["1"], "s": ["3"]}},
        {"pair": {"x": ["1"], "s": ["2"]}},
        {"pair": {"x": ["1"], "s": ["2"]}, "upper": "2"},
        {"status": "primal_infeasible"},
    ],
)
def test_a_forged_certificate_is_rejected(change):
    certificate = solve(standard("orthant(1)", [[1]], [1])).certificate()
    with pytest.raises(Rejected, match=r"not feasible|does not follow"):
        recheck_lcp(sealed(KIND, certificate | change))


def test_an_interrupted_run_resumes(tmp_path):
    def interrupt(step):
        if step.iteration == 4:
            raise KeyboardInterrupt

    whole, rest, path = assert_solved(family_w())[1], [], tmp_path / "saved.json"
    assert solve(family_w(), checkpoint=path, on_step=interrupt).status == "unknown"
    assert solve(family_w(), checkpoint=path, on_step=rest.append).status == "optimal" and len(rest) < whole
