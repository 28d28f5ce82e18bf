import importlib
import sys
from decimal import Decimal
from fractions import Fraction

import mpmath
import numpy as np
import pytest

from algorithms.errors import InputError
from algorithms.solver.recheck import recheck_conic

cp = pytest.importorskip("cvxpy")
CentralPath = importlib.import_module("algorithms.cvxpy_solver").CentralPath

C = np.array([[2.0, 1, 0], [1, 3, -1], [0, -1, 5]])


def solved(problem, **options):
    problem.solve(solver=CentralPath(), **options)
    return problem.solver_stats.extra_stats


def linear():
    x = cp.Variable(3)
    return cp.Maximize(x @ [3, 2, -1] + 7), [cp.sum(x) == 4, x >= 0, x[0] - x[1] <= 1]


def only_bounds():
    x = cp.Variable(2)
    return cp.Minimize(x @ [3, 2]), [x >= [1, 2]]


def matrix_variable():
    X = cp.Variable((3, 3), symmetric=True)
    return cp.Minimize(cp.trace(C @ X)), [cp.trace(X) == 1, X >> 0]


def matrix_inequality():
    t, u = cp.Variable(), cp.Variable()
    return cp.Maximize(t), [C - t * np.eye(3) + u * np.ones((3, 3)) >> 0, t + 2 * u == 1]


def second_order():
    x = cp.Variable(3)
    return cp.Minimize(x[0] + 2 * x[1]), [cp.SOC(x[2], x[:2]), x[2] == 2]


def least_squares():
    x = cp.Variable(2)
    return cp.Minimize(cp.sum_squares(C[:, :2] @ x - 1)), [x[0] >= 1]


def exponential():
    x = cp.Variable(3)
    return cp.Minimize(x[2] - 3 * x[0]), [cp.ExpCone(*x), x[1] == 2]


def exponential_rows():
    x = cp.Variable(2)
    return cp.Minimize(x[1] - 3 * x[0]), [cp.ExpCone(x[0], 2, x[0] + x[1]), x[0] + 2 * x[1] <= 100]


def power():
    x = cp.Variable(3)
    return cp.Maximize(x[2]), [cp.PowCone3D(*x, 0.25), x[0] + 2 * x[1] <= 3]


def hermitian():
    X = cp.Variable((2, 2), hermitian=True)
    return cp.Minimize(cp.real(cp.trace(np.array([[1, 2 + 1j], [2 - 1j, 3]]) @ X))), [
        cp.real(cp.trace(X)) == 1,
        X >> 0,
    ]


def numbers(problem):
    duals = [c.dual_value if isinstance(c.dual_value, list) else [c.dual_value] for c in problem.constraints]
    values = [
        problem.value,
        *(v.value for v in problem.variables()),
        *(part for dual in duals for part in dual),
    ]
    return np.concatenate([np.ravel(value) for value in values])


@pytest.mark.parametrize(
    "make",
    [
        linear,
        only_bounds,
        matrix_variable,
        matrix_inequality,
        second_order,
        least_squares,
        exponential,
        exponential_rows,
        power,
        hermitian,
    ],
)
def test_values_and_duals_agree_with_another_solver(make):
    ours, theirs = cp.Problem(*make()), cp.Problem(*make())
    solved(ours, digits=16)
    theirs.solve(solver=cp.CLARABEL)
    assert ours.status == cp.OPTIMAL
    assert numbers(ours) == pytest.approx(numbers(theirs), abs=1e-3)


def test_fifty_digits_are_certified_with_no_root_in_the_data():
    t = cp.Variable()
    stats = solved(cp.Problem(cp.Minimize(t + 1), [cp.bmat([[t, 1], [1, t / 2]]) >> 0]), digits=50)
    result = stats["result"]
    with mpmath.workdps(80):
        assert result.lower <= Decimal(str(1 + mpmath.sqrt(2))) <= result.upper
    assert result.upper - result.lower < Decimal("3e-50")
    assert "optimal" in recheck_conic(stats["certificate"])


def test_what_is_certified_is_the_doubles_and_a_minimum():
    x = cp.Variable()
    stats = solved(cp.Problem(cp.Maximize(x), [x <= 0.1]))
    assert stats["result"].exact == -Fraction(0.1) != Fraction(-1, 10)
    assert "double" in stats["certified"] and "Maximize" in stats["certified"]


def test_infeasible_and_unbounded():
    x = cp.Variable(2)
    problem = cp.Problem(cp.Minimize(x[0]), [x >= 1, cp.sum(x) <= 1])
    assert "primal_infeasible" in recheck_conic(solved(problem)["certificate"])
    assert (problem.status, problem.value, x.value) == (cp.INFEASIBLE, np.inf, None)
    lower, total = (constraint.dual_value for constraint in problem.constraints)
    assert total > 0 and lower == pytest.approx([total, total])
    problem = cp.Problem(cp.Maximize(x[0]), [x >= 1, x[1] <= x[0]])
    solved(problem)
    assert (problem.status, problem.value) == (cp.UNBOUNDED, np.inf)


def test_refusals():
    with pytest.raises(InputError, match="no option 'eps'"):
        solved(cp.Problem(*linear()), eps=1e-3)
    with pytest.raises(cp.SolverError):
        solved(cp.Problem(cp.Minimize(n := cp.Variable(integer=True)), [n >= 0.5]))


def test_a_missing_extra_says_how_to_install_it(monkeypatch):
    monkeypatch.setitem(sys.modules, "cvxpy", None)
    monkeypatch.delitem(sys.modules, "algorithms.cvxpy_solver")
    with pytest.raises(ImportError, match=r"pip install '\.\[cvxpy\]'"):
        importlib.import_module("algorithms.cvxpy_solver")
