"""Problems with free variables, dependent equations or no interior, hidden by a change of coordinates."""

import json
import random
from dataclasses import replace
from fractions import Fraction

import mpmath
import pytest
import sympy

from algorithms.arithmetic import rational
from algorithms.cones import PSD
from algorithms.solver import conic, sdp, solve
from algorithms.solver.lattice import null_basis, short_vectors
from algorithms.solver.recheck import recheck_conic
from algorithms.solver.reductions import DependentRows, Face, FreeVariables, Rejected, rows
from algorithms.solver.reductions.rows import adjoint, relations_among

ONE = Fraction(1)


def checked(program, digits=12):
    result = solve(program, digits)
    assert recheck_conic(json.loads(json.dumps(result.certificate()))).startswith(result.status)
    return result


def assert_value(program, value):
    result = checked(program)
    assert result.status == "optimal", result.reason
    assert rational(result.lower) <= value <= rational(result.upper)
    return result


def invertible(rng, n):
    while True:
        T = sympy.Matrix(n, n, lambda *_: sympy.Rational(rng.randint(-3, 3), rng.randint(1, 3)))
        if T.det():
            return T


def hidden(C, A, b, seed, **options):
    """The SDP after a random rational congruence and a mixing of its equations."""
    rng = random.Random(seed)
    T, R = invertible(rng, C.rows), invertible(rng, len(A))
    mixed = [sum((r * Ai for r, Ai in zip(row, A, strict=True)), 0 * C) for row in R.tolist()]
    return replace(sdp(T.T * C * T, [T.T * Ai * T for Ai in mixed], R * sympy.Matrix(b)), **options)


def E(i, j, n=3):
    return sympy.Matrix(n, n, lambda k, l: int({k, l} == {i, j}))


@pytest.mark.parametrize(("as_dual", "value"), [(False, 1), (True, 0)])
def test_each_side_of_a_duality_gap_has_its_own_value(as_dual, value):
    """X₀₀ = 0 forces X₁₁ = 1. The dual's slack has a 0 in the last corner, which forces its value to 0."""
    assert_value(hidden(E(1, 1), [E(0, 0), E(0, 2) + E(1, 1)], [0, 1], 1, stated_as_dual=as_dual), value)


def test_weak_infeasibility_is_infeasibility():
    """X₀₀ = 0 and X₀₁ = 1, which [[ε, 1], [1, 1/ε]] comes close to."""
    program = hidden(E(1, 1, 2), [E(0, 0, 2), E(0, 1, 2)], [0, 2], 2)
    assert checked(program).status == "primal_infeasible"
    unbounded = checked(replace(program, stated_as_dual=True))
    assert (unbounded.status, unbounded.reason.endswith("is unbounded")) == ("dual_infeasible", True)


def test_a_finite_value_comes_before_an_infeasible_dual():
    """X₀₀ = 0 forces the objective X₀₁ to 0, but no slack [[−y, 1], [1, 0]] is semidefinite."""
    program = hidden(E(0, 1, 2), [E(0, 0, 2)], [0], 3)
    assert_value(program, 0)
    assert checked(replace(program, stated_as_dual=True)).status == "primal_infeasible"


def test_weak_infeasibility_comes_before_a_ray_against_the_dual():
    assert checked(hidden(-E(2, 2), [E(0, 0), E(0, 1)], [0, 2], 4)).status == "primal_infeasible"


def test_an_unattained_value_has_a_feasible_point_near_it():
    """X₀₀ falls to 0 as X₁₁ grows."""
    result = assert_value(hidden(E(0, 0, 2), [E(0, 1, 2)], [2], 5), 0)
    with mpmath.workdps(200):
        assert min(mpmath.eigsy(result.X, eigvals_only=True)) > 0


@pytest.mark.parametrize("as_dual", [False, True])
def test_faces_within_faces(as_dual):
    """X₀₀ = 0 and Xₖₖ = X₀,ₖ₊₁… in turn: each zero on the diagonal shows only once the one before is known."""
    n = 5
    A = [E(0, 0, n), *(E(k, k, n) - E(k - 1, n - 1, n) for k in range(1, n - 1)), E(n - 1, n - 1, n)]
    program = hidden(E(n - 2, n - 1, n) + 3 * E(n - 1, n - 1, n), A, [0] * (n - 1) + [1], 6)
    result = assert_value(replace(program, stated_as_dual=as_dual), -3 if as_dual else 3)
    steps = max((chain["steps"] for chain in result.certificate()["chains"]), key=len)
    assert sum(step["step"] == "face" for step in steps) == n - 1


@pytest.mark.parametrize("seed", range(8))
def test_planted_optima_on_a_face(seed):
    """X and S are complementary, often not strictly, and one equation confines X to a face."""
    rng, n = random.Random(seed), 4
    kinds = ["x", *(rng.choice("xsn") for _ in range(n - 2)), rng.choice("sn")]
    X, S = (sympy.diag(*(rng.randint(1, 5) * (kind == own) for kind in kinds)) for own in "xs")
    noise = [sympy.Matrix(n, n, lambda *_: rng.randint(-2, 2)) for _ in range(rng.randint(1, 3))]
    A = [E(n - 1, n - 1, n), *(M + M.T for M in noise)]
    C = sum((rng.randint(-2, 2) * Ai for Ai in A), S)
    program = hidden(C, A, [(Ai * X).trace() for Ai in A], seed, stated_as_dual=seed % 2 == 1)
    assert_value(program, program.sign * rational((C * X).trace()))


@pytest.mark.parametrize(
    ("cone", "c", "A", "b", "value"),
    [
        ("lorentz(3)", [1, 1, 0], [[5, -3, -4], [1, 0, 0]], [0, 5], 8),
        ("lorentz(3) x orthant(2)", [0, 0, 1, 1, 1], [[6, -3, -4, 1, 1], [1, 0, 0, 0, 1]], [5, 5], 4),
        ("exp", [-1, 1, 0], [[0, 0, 1], [-1, 2, 0]], [0, 4], 2),
        ("dual(exp)", [0, 1, 3], [[1, 0, 0], [0, 1, 1]], [0, 4], 4),
        ("power(3)", [0, 1, 1], [[1, 0, 0], [0, 1, 0]], [0, 2], 2),
        ("complex(2) x orthant(1)", [0, 1, 0, 0, 1], [[1, 0, 0, 1, 0], [0, 0, 1, 0, 1]], [0, 2], 2),
    ],
)
def test_faces_of_other_cones(cone, c, A, b, value):
    program = conic(cone, c, A, b)
    assert_value(program, value)
    with mpmath.workdps(40):
        X = solve(program, 12).X
        x = [entry for block in (X if isinstance(X, tuple) else [X]) for entry in block]
        assert abs(mpmath.fdot(c, x) - value) < 1e-10


def test_a_slack_on_the_edge_of_a_lorentz_cone():
    """The slack (5 − 5y₁, 3 − 3y₁ − 4y₂, 4 − 4y₁ + 3y₂) needs y₂ = 0 and y₁ ≤ 1."""
    program = conic("lorentz(3)", [5, 3, 4], [[5, 3, 4], [0, 4, -3]], [1, 1])
    result = assert_value(replace(program, stated_as_dual=True), -1)
    assert abs(result.y[0] - 1) < 1e-10 and result.y[1] == 0


def test_free_variables_come_back_on_both_sides():
    """min u + 2v + tr X with u + v = X₀₀ + 1, u − v = 2X₀₁ and X₁₁ = 1."""
    c, A, b = [1, 2, 1, 0, 1], [[1, 1, -1, 0, 0], [1, -1, 0, -2, 0], [0, 0, 0, 0, 1]], [1, 0, 1]
    program = replace(conic("free(2) x psd(2)", c, A, b), maximise=True, constant=Fraction(10))
    result = assert_value(program, 10 - Fraction(12, 5))
    assert [round(float(result.variables[name]), 4) for name in ("x1", "x2")] == [0.72, 0.32]
    assert [round(float(value), 4) for value in result.y] == [1.5, -0.5, 0.9]
    assert mpmath.norm(result.S[0]) == 0


@pytest.mark.parametrize(
    ("cone", "c", "A", "b", "status"),
    [
        ("free(2)", [1, 1], [[1, 1]], [3], "optimal"),
        ("free(2)", [1, 2], [[1, 1]], [3], "dual_infeasible"),
        ("free(1) x orthant(1)", [1, 0], [[0, 1]], [-1], "primal_infeasible"),
        ("free(1)", [1], [[1], [2]], [1, 3], "primal_infeasible"),
        ("psd(2)", [1, 0, 1], [], [], "optimal"),
    ],
)
def test_programs_that_reduce_to_nothing(cone, c, A, b, status):
    result = checked(conic(cone, c, A, b))
    assert (result.status, result.to_json()["status"]) == (status, status)


@pytest.mark.parametrize("dense_entries", [0, 10**6])
def test_relations_among_rows(monkeypatch, dense_entries):
    monkeypatch.setattr(rows, "DENSE_ENTRIES", dense_entries)
    A = [[1, -1, 0, 0], [0, 1, -1, 0], [-2, 0, 2, 0], [0, 0, 1, 1], [0, 0, 0, 0]]
    program = conic("orthant(4)", [0] * 4, A, [0] * 5)
    relations = relations_among(program.a)
    assert len(relations) == 2 and not any(adjoint(program, y) for y in relations.values())
    assert DependentRows(program, relations).reduced.m == 3


def test_a_rational_line_is_found_from_a_few_digits():
    normals = [{0: Fraction(-7, 31) + Fraction(1, 10**5), 1: ONE}, {0: Fraction(12, 31), 2: ONE}]
    [vector] = short_vectors(normals, 3, 10**4)
    assert [vector[k] / vector[0] * 31 for k in range(3)] == [31, 7, -12]


def test_the_basis_of_a_face_keeps_the_data_sparse():
    """The null space of eeᵀ, for the data Eᵢᵢ: all but one stay single entries, or all stay short."""
    cone = PSD(30)
    basis = null_basis(cone, dict.fromkeys(range(cone.dim), ONE), [{PSD.index(i, i): ONE} for i in range(30)])
    assert len(basis) == 29 and all(sorted(vector.values()) == [-1, 1] for vector in basis)


CORNER = sdp([[0, 0], [0, 1]], [[[1, 0], [0, 0]], [[0, 1], [1, 0]], [[0, 0], [0, 1]]], [0, 0, 1])
FREE = conic("free(2) x orthant(1)", [0, 0, 1], [[1, 0, 1], [0, 1, 1]], [1, 1])


@pytest.mark.parametrize(
    ("step", "cause"),
    [
        (lambda: Face(CORNER, "x", {0: ONE}, {0: [{1: ONE}]}), "not semidefinite"),
        (lambda: Face(CORNER, "x", {1: ONE}, {0: []}), "not semidefinite"),
        (lambda: Face(CORNER, "x", {2: -ONE}, {0: [{0: ONE}]}), "bᵀy < 0"),
        (lambda: Face(CORNER, "x", {0: -ONE}, {0: [{0: ONE}]}), "null space"),
        (lambda: Face(CORNER, "x", {0: -ONE}, {0: []}), "null space"),
        (lambda: Face(CORNER, "x", {}, {}), "exposes nothing"),
        (lambda: Face(CORNER, "y", {0: ONE}, {0: [{1: ONE}]}), "𝒜z = 0"),
        (lambda: Face(conic("orthant(2)", [1, 0], [[0, 1]], [1]), "y", {0: ONE}, {}), "⟨c,z⟩ > 0"),
        (lambda: Face(conic("orthant(2)", [0, 0], [[1, -1]], [0]), "x", {0: ONE}, {}), "not proved"),
        (lambda: Face(conic("lorentz(3)", [0] * 3, [[5, 3, 5]], [0]), "x", {0: -ONE}, {}), "not proved"),
        (lambda: Face(conic("exp", [0] * 3, [[1, 0, 0]], [0]), "x", {0: ONE}, {}), "not proved"),
        (lambda: DependentRows(CORNER, {1: {1: ONE, 0: -ONE}}), "not the stated combination"),
        (lambda: DependentRows(CORNER, {1: {}}), "not given by those that are kept"),
        (lambda: FreeVariables(FREE, [(0, 2)]), "does not give"),
        (lambda: FreeVariables(FREE, [(0, 0)]), "left in an equation"),
    ],
)
def test_a_false_step_is_rejected(step, cause):
    with pytest.raises(Rejected, match=cause):
        step()
