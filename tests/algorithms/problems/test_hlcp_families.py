from dataclasses import replace
from fractions import Fraction
from random import Random

import pytest

from algorithms.arithmetic import Flint
from algorithms.arithmetic.field import QQ
from algorithms.cones import parse_cone
from algorithms.errors import InputError
from algorithms.problems import hlcp
from algorithms.problems.complementarity import block_products
from algorithms.problems.elements import in_cone
from algorithms.problems.examples import EXAMPLES
from algorithms.problems.hlcp_families import (
    direct_sum,
    family_a,
    family_b,
    family_c,
    family_d,
    family_w,
    random_hlcp,
    swapped,
    transformed,
)

MIXED = parse_cone("orthant(2) x lorentz(3) x psd(2) x complex(2)")


def products(problem, z):
    """The ⟨xʲ,sʲ⟩ of the pair with Qx + Rs = 0 and x + s = z."""
    x, s = problem.split(QQ.column(z), QQ.zeros(len(z), 1))
    return block_products(problem.cone, x.entries(), s.entries())


def products_at(problem, x):
    """The same for the pair (x, Hx)."""
    return block_products(problem.cone, x, (-QQ.matrix(problem.Q) @ QQ.column(x)).entries())


def slack(kappa, terms):
    return sum(t * (1 + 4 * kappa) if t > 0 else t for t in terms)


def problems(rng):
    yield from (family_w(), family_a(2), family_b(6, rng), family_c(MIXED, 1, rng), family_d(MIXED, 1, rng))
    yield direct_sum(family_a(1), family_d(parse_cone("quaternion(2)"), 0, rng))
    yield transformed(swapped(family_c(MIXED, "1/2", rng), [0, 3]), rng)
    yield random_hlcp(parse_cone("orthant(1) x octonion(3)"), 3, rng)


@pytest.mark.parametrize("seed", range(3))
def test_generated_problems_are_p_star_kappa_with_a_planted_solution(seed):
    rng = Random(seed)
    for problem in problems(rng):
        assert not any(problem.residual(problem.solution).entries())
        for _ in range(10):
            z = [rng.choice((0, rng.randint(-9, 9))) for _ in range(problem.cone.dim)]
            assert slack(problem.kappa, products(problem, z)) >= 0


def test_handicaps_are_attained():
    in_two_blocks = [1] + [0] * (MIXED.dim - 2) + [1]
    for problem, x in [
        (family_a("1/2"), [1, 1]),
        (family_b(6, Random(0)), [-3, 1]),
        (family_c(MIXED, 2, Random(0)), in_two_blocks),
    ]:
        terms = products_at(problem, x)
        assert any(terms)
        flipped = products_at(problem, [-x[0], *x[1:]])
        assert min(slack(problem.kappa, terms), slack(problem.kappa, flipped)) == 0


def test_hlcp_d_is_not_monotone():
    problem = EXAMPLES["hlcp-d"].problem()
    assert problem.kappa == 1
    assert products_at(problem, [1, 1, 0, 0, 0, 0, 0, 0]) == [4, -5, 0, 0]


def test_hlcp_d_is_a_scaled_strictly_monotone_map_with_a_strictly_complementary_solution():
    problem = EXAMPLES["hlcp-d"].problem()
    cone, solution, ar = problem.cone, problem.solution, Flint(64)
    WH = QQ.diagonal(cone.weights) @ -QQ.matrix(problem.Q)
    form = QQ.diagonal([1, 5, 1, 1, 1, 5, 5, 5]).solve(WH).symmetrised() - QQ.identity(8)
    matrices = parse_cone("psd(8)")
    assert in_cone(matrices, matrices.coordinates(form))
    assert cone.is_interior(cone.element(ar, solution.x) + cone.element(ar, solution.s) - cone.unit(ar) / 4)


def test_a_swap_can_make_R_singular():
    problem = swapped(family_a(1), [0])
    assert QQ.matrix(problem.R).det() == 0
    assert (problem.solution.x, problem.solution.s) == ((0, 0), (1, 1))


def test_the_same_seed_gives_the_same_problem():
    assert (
        random_hlcp(MIXED, 1, Random(5))
        == random_hlcp(MIXED, 1, Random(5))
        != random_hlcp(MIXED, 1, Random(6))
    )


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"kappa": -1}, "kappa must not be negative"),
        ({"rho_d": 0}, "rho_d must be positive"),
        ({"rho_p": "1/2"}, "rho_p = 1/2 is too small"),
        ({"Q": [[1, 0]]}, "Q should be 2×2"),
        ({"q": [1]}, "q has 1 entries"),
        ({"cone": "lorentz(2)"}, "not simple"),
        ({"solution": ([-1, 0], [0, 1])}, "solution.x is not in the cone"),
        ({"solution": ([0, 0], [0, 1])}, "does not satisfy"),
        ({"solution": ([1, 1], [1, 0]), "q": [2, 1]}, "not complementary"),
    ],
)
def test_bad_data_are_refused(change, message):
    data = {"cone": "orthant(2)", "Q": [[1, 0], [0, 1]], "R": [[1, 0], [0, 1]], "q": [1, 1]}
    data |= {"kappa": 0, "rho_p": 1, "rho_d": 1, "solution": ([1, 0], [0, 1])}
    with pytest.raises(InputError, match=message):
        hlcp(**data | change)


def test_the_bound_on_the_solution_is_checked_exactly():
    problem = family_d(parse_cone("psd(3)"), 0, Random(3))
    with pytest.raises(InputError, match="rho_p"):
        replace(problem, rho_p=problem.rho_p - Fraction(1, 10**99))
