"""The engine for linear programs ends in the exact value, or in an exact ray."""

import json
import tracemalloc
from dataclasses import replace
from fractions import Fraction
from itertools import islice
from pathlib import Path
from random import Random

import pytest

from algorithms.cones import Orthant
from algorithms.problems import ConicProgram, conic
from algorithms.problems.program import combination
from algorithms.solver import solve
from algorithms.solver.evidence import Evidence
from algorithms.solver.linear import LinearSearch
from algorithms.solver.linear.simplex import pivots
from algorithms.solver.result import status_of
from algorithms.solver.sparse.basis import Basis, exact_rows, to_sparse, to_vector

DATA = Path(__file__).parents[4] / "shared" / "data"
TINY = Fraction(1, 10**40)


def planted(rng, m, n, *, shares=(0.4, 0.4), reach=None):
    """And its value. The shares are those of the columns with x > 0 and with s > 0; the rest have neither."""
    rows = [{} for _ in range(m)]
    for k in range(n):
        for _ in range(3):
            i = rng.randrange(m) if reach is None else (k * m // n + rng.randrange(reach)) % m
            rows[i][k] = Fraction(rng.choice([-1, 1]) * rng.randint(1, 99), 10)
    draws = [rng.random() for _ in range(n)]
    x = {k: Fraction(rng.randint(1, 50), 7) for k in range(n) if draws[k] < shares[0]}
    s = {k: Fraction(rng.randint(1, 50), 3) for k in range(n) if draws[k] > 1 - shares[1]}
    c = combination([1, *(rng.randint(-5, 5) for _ in rows)], [s, *rows])
    program = ConicProgram(Orthant(n), c, tuple(rows), ())
    return replace(program, b=program.apply(x)), sum(c.get(k, 0) * value for k, value in x.items())


def searched(program):
    evidence = Evidence(program)
    list(LinearSearch(evidence, 30))
    return evidence


@pytest.mark.parametrize("shares", [(0.5, 0.5), (0.1, 0.9), (0.9, 0.1), (0.2, 0.2), (0, 0.5), (0.5, 0)])
@pytest.mark.parametrize("seed", range(5))
def test_planted_values_are_met_exactly(seed, shares):
    rng = Random(seed)
    program, value = planted(rng, rng.randint(1, 25), rng.randint(1, 50), shares=shares)
    assert searched(program).stated_bounds == (value, value)


@pytest.mark.parametrize("seed", range(3))
def test_dependent_rows_and_no_interior(seed):
    program, value = planted(Random(seed), 10, 25)
    a = [*program.a, combination([2, -3], program.a[:2]), {25: Fraction(1), 26: Fraction(1)}]
    b = [*program.b, 2 * program.b[0] - 3 * program.b[1], Fraction(0)]
    program = ConicProgram(Orthant(27), {**program.c, 25: Fraction(-1)}, tuple(a), tuple(b))
    assert searched(program).stated_bounds == (value, value)
    b[-2] += TINY
    assert searched(replace(program, b=tuple(b))).stated_infeasible[0]


@pytest.mark.parametrize("seed", range(3))
def test_data_beyond_the_range_of_float64(seed):
    rng = Random(seed)
    program, value = planted(rng, 8, 20)
    rows, columns = ([Fraction(10) ** rng.randint(-400, 400) for _ in range(count)] for count in (8, 20))
    a = [{k: v * row * columns[k] for k, v in ai.items()} for ai, row in zip(program.a, rows, strict=True)]
    b = [bi * row for bi, row in zip(program.b, rows, strict=True)]
    program = ConicProgram(
        program.cone, {k: v * columns[k] for k, v in program.c.items()}, tuple(a), tuple(b)
    )
    assert searched(program).stated_bounds == (value, value)


@pytest.mark.parametrize("eps", [TINY, TINY**10])
def test_what_hangs_on_a_tiny_number(eps):
    huge = conic("orthant(2)", [1, 0], [[1, -1], [1 + eps, -1]], [0, 1])
    assert searched(huge).stated_bounds == (1 / eps, 1 / eps)
    A = [[1, 1, 1, 0], [1, 1, 0, -1]]
    assert searched(conic("orthant(4)", [1, 2, 0, 0], A, [1, 1 + eps])).stated_infeasible[0]
    assert searched(conic("orthant(4)", [1, 2, 0, 0], A, [1, 1 - eps])).stated_bounds == (1 - eps, 1 - eps)
    assert searched(conic("orthant(2)", [1, 1 - eps], [[1, 1]], [1])).stated_bounds == (1 - eps, 1 - eps)


@pytest.mark.parametrize("as_dual", [False, True])
def test_infeasibility_of_the_stated_side_comes_first(as_dual):
    both = conic("orthant(3)", [-1, -1, 0], [[1, -1, 0], [0, 0, 1]], [0, -1])
    assert searched(replace(both, stated_as_dual=as_dual)).stated_infeasible[0]


def test_an_unbounded_program_has_a_ray_and_a_point():
    evidence = searched(conic("orthant(3)", [-1, 0, 0], [[1, -1, 1]], [2]))
    assert evidence.stated_infeasible == (False, True) and evidence.stated_feasible


def test_a_search_goes_on_from_its_state():
    program, value = planted(Random(0), 20, 50)
    whole = list(LinearSearch(Evidence(program), 30))
    state = json.loads(json.dumps(next(islice(whole, 2, None)).state()))
    rest = list(LinearSearch(evidence := Evidence(program), 30, resume=state))
    assert evidence.stated_bounds == (value, value) and len(rest) < len(whole)


def test_memory_follows_the_non_zeros():
    m, n = 1200, 3000
    program, value = planted(Random(0), m, n, reach=4)
    tracemalloc.start()
    result = solve(program)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert result.exact == value and peak < 8 * m * n


@pytest.mark.skipif(not DATA.is_dir(), reason="the public problems are absent")
def test_netlib():
    rows = [line.split("\t") for line in (DATA / "reference.tsv").read_text().splitlines()]
    rows = [row for row in rows if row[0].startswith("netlib")]
    assert rows
    for name, status, value, *_ in rows:
        result = solve(DATA / name)
        assert result.status == status, name
        assert status != "optimal" or abs(result.exact / Fraction(value) - 1) < Fraction(1, 10**48), name


@pytest.mark.parametrize("seed", range(12))
def test_pivots_alone_agree_with_the_path(seed):
    rng = Random(seed)
    program, _ = planted(rng, 6, 14, shares=(0.2, 0.3))
    if seed % 3 == 1:
        program = replace(program, b=tuple(b - 9 for b in program.b))
    if seed % 3 == 2:
        program = replace(program, c={k: Fraction(rng.randint(-5, 2)) for k in range(14)})
    rows, b, c = exact_rows(program), to_vector(dict(enumerate(program.b))), to_vector(program.c)
    *_, (x, y, solvable) = pivots(rows, Basis(rows).columns, b, c)
    evidence, truth = Evidence(program), searched(program)
    (evidence.offer_x if solvable else evidence.offer_x_ray)(to_sparse(x), 64)
    (evidence.offer_y if solvable else evidence.offer_y_ray)(to_sparse(y), 64)
    assert status_of(evidence, 99) == status_of(truth, 99) != "unknown"
