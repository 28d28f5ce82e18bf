"""Time limits, interruptions and checkpoints; `certify`; and the status `approximate`."""

import json
from dataclasses import replace
from fractions import Fraction

import mpmath
import numpy as np
import pytest
import sympy

from algorithms.arithmetic import rational
from algorithms.errors import InputError
from algorithms.solver import certify, checkpoint, conic, plan, sdp, slater, solve
from algorithms.solver.recheck import recheck_conic

GOLDEN = sdp([[0, -1], [-1, -1]], [[[1, 0], [0, 1]]], [1])
with mpmath.workdps(100):
    VALUE = rational(-mpmath.phi)


def stop_at(count, error):
    def on_step(progress):
        if progress.iteration == count:
            raise error

    return on_step


def steps_of(program, **options):
    steps = []
    return solve(program, on_step=steps.append, **options), len(steps)


def test_an_interruption_returns_the_bounds_so_far():
    result = solve(GOLDEN, on_step=stop_at(steps_of(GOLDEN)[1] - 1, KeyboardInterrupt))
    assert (result.status, result.objective, result.reason) == ("unknown", None, "the search was interrupted")
    assert rational(result.lower) < VALUE < rational(result.upper)
    assert recheck_conic(result.certificate()).startswith("unknown, lower")


def test_a_time_limit_stops_at_the_next_step():
    result, steps = steps_of(GOLDEN, time_limit=1e-9)
    assert (result.status, steps) == ("unknown", 1) and "time limit" in result.reason


def test_a_killed_run_resumes(tmp_path, monkeypatch):
    monkeypatch.setattr(checkpoint, "INTERVAL", 0)
    monkeypatch.setattr(checkpoint, "SHARE", 0)
    path, whole = tmp_path / "state.json", steps_of(GOLDEN)[1]
    with pytest.raises(SystemExit):
        solve(GOLDEN, checkpoint=path, on_step=stop_at(whole // 2, SystemExit))
    result, steps = steps_of(GOLDEN, checkpoint=path)
    assert result.status == "optimal" and steps < whole
    again, steps = steps_of(GOLDEN, checkpoint=path)
    assert (again.status, steps) == ("optimal", 0)
    assert solve(GOLDEN, 60, checkpoint=path).status == "optimal"
    assert list(tmp_path.iterdir()) == [path]


def test_a_wrong_checkpoint_is_refused_and_kept(tmp_path):
    path = tmp_path / "state.json"
    solve(GOLDEN, 5, checkpoint=path)
    saved = json.loads(path.read_text())
    cases = [
        (saved, replace(GOLDEN, b=(Fraction(2),)), "another problem"),
        (saved | {"format": 2}, GOLDEN, "format should be 1"),
        (saved | {"chains": []}, GOLDEN, "has been changed"),
        ({"notes": 1}, GOLDEN, "not a checkpoint"),
    ]
    for document, program, cause in cases:
        path.write_text(json.dumps(document))
        with pytest.raises(InputError, match=cause):
            solve(program, checkpoint=path)
        assert json.loads(path.read_text()) == document


def test_certify_repairs_a_point_that_is_just_outside():
    v = np.linalg.eigh(np.array([[0, -1], [-1, -1]]))[1][:, 0]
    X = np.outer(v, v) - 1e-10 * np.eye(2)
    result = certify(GOLDEN, {"X": X, "y": [float(VALUE) + 1e-10]}, digits=8)
    assert result.status == "optimal" and rational(result.lower) < VALUE < rational(result.upper)
    assert recheck_conic(result.certificate()).startswith("optimal")
    assert certify(GOLDEN, {"X": X, "y": [float(VALUE)]}).status == "unknown"


def test_certify_does_not_believe_a_bad_point():
    result = certify(GOLDEN, {"X": [[5, 9], [9, -3]], "y": [7]})
    assert result.status == "unknown" and rational(result.lower) <= VALUE <= rational(result.upper)
    assert certify(GOLDEN, mpmath.eye(2) / 2).lower is None


def test_certify_finds_the_face_of_a_point():
    """X(1,1)ᵀ = 0 and X₀₀ = 1 leave one point."""
    program = sdp([[1, 0], [0, 2]], [[[1, 1], [1, 1]], [[1, 0], [0, 0]]], [0, 1])
    assert 3 <= certify(program, [[1.001, -1], [-1, 0.999]]).upper < 3.0001


def test_certify_takes_variables_by_name(tmp_path):
    rows = (
        "ROWS\n N cost\n G need\n E tie\nCOLUMNS\n u cost 1 need 1\n u tie 1\n v cost 2 need 3\n v tie -1\n"
    )
    (tmp_path / "p.mps").write_text(f"NAME p\n{rows}RHS\n r need 8\nENDATA\n")
    assert 6 <= certify(tmp_path / "p.mps", {"u": 1.9999999, "v": 2.0}).upper < 6.0001
    assert solve(tmp_path / "p.mps").variables == {"u": 2, "v": 2}
    with pytest.raises(InputError, match="lacks the variable v"):
        certify(tmp_path / "p.mps", {"u": 2})


@pytest.mark.parametrize(("point", "cause"), [({"y": [1, 2]}, "y has 2"), ({"Z": [1]}, '"X" or "y"')])
def test_certify_refuses_a_misshapen_point(point, cause):
    with pytest.raises(InputError, match=cause):
        certify(GOLDEN, point)


def test_any_kind_of_number_goes_in():
    program = sdp(mpmath.matrix([[0, -1], [-1, -1]]), [np.eye(2) * 3], sympy.Matrix([sympy.Rational(1, 3)]))
    assert rational(solve(program, 5).lower) <= VALUE / 9 <= rational(solve(program, 5).upper)
    assert solve(conic("orthant(2)", ["1/3", "0.5"], [[1, 1]], ["1e-2"])).exact == Fraction(1, 300)


def test_an_irrational_face_gives_an_approximate_value():
    """The blocks [[2, y], [y, 1]] and [[2y, 2], [2, y]] are both semidefinite only at y = √2."""
    program = conic("psd(2) x psd(2)", [2, 0, 1, 0, 4, 0], [[0, -2, 0, -2, 0, -1]], [-1])
    result = solve(replace(program, stated_as_dual=True), 10)
    assert result.status == "approximate" and result.upper is None and "no rational face" in result.reason
    assert abs(result.objective**2 - 2) < 1e-10 and not result.certified


def test_a_point_on_a_curved_boundary_gives_an_approximate_value():
    result = solve(conic("power(2)", [1, 1, 1], np.eye(3), [1, 4, 2]), 10)
    assert (result.status, result.objective) == ("approximate", 7)


def test_iterates_that_rest_at_a_false_value_are_not_approximate(monkeypatch):
    """The moments of min t with t ≥ 0 and t² ≥ 4 have the value 0, and iterates rest at 2.

    No face is allowed to be found, so only the guard of `approximate` stands in the way.
    """
    monkeypatch.setattr(plan, "evident_direction", lambda *_: {})
    monkeypatch.setattr(slater, "candidate_spans", lambda *_: ())
    monkeypatch.setattr(slater, "RUNGS", ((60, 100),))
    monkeypatch.setattr(plan, "estimate", lambda *_: pytest.fail("an estimate was asked for"))
    order = 10

    def moments(k):
        blocks = [(order + 1, {0: 1}), (order, {1: 1}), (order, {2: 1, 0: -4})]
        entries = [
            (weights.get(k - i - j, 0), i != j)
            for n, weights in blocks
            for i in range(n)
            for j in range(i + 1)
        ]
        return [value * (1 + twice) * (-1 if k else 1) for value, twice in entries]

    cone = f"psd({order + 1}) x psd({order}) x psd({order})"
    program = conic(
        cone, moments(0), [moments(k) for k in range(1, 2 * order + 1)], [-1] + [0] * (2 * order - 1)
    )
    result = solve(replace(program, stated_as_dual=True), 2)
    assert (result.status, result.objective) == ("unknown", None)
    assert result.upper > 1.9
