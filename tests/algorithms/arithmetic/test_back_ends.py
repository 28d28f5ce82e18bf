from fractions import Fraction
from random import Random

import flint
import mpmath
import numpy as np
import pytest
import sympy

from algorithms.arithmetic import (
    Balls,
    Flint,
    Float64,
    Mpmath,
    rational,
    rational_matrix,
    to_decimal,
    to_text,
)
from algorithms.arithmetic.exact import Exact
from algorithms.errors import Imprecise, InputError, Undefined
from algorithms.problems.random_sdp import random_matrix, random_positive

EVERY = [Mpmath(200), Flint(200), Float64(), Balls(200), Exact(200)]
TINY = Fraction(1, 10**30)


def distance(A, rows):
    return max(
        abs(x - y)
        for ours, theirs in zip(A.rationals(), rows, strict=True)
        for x, y in zip(ours, theirs, strict=True)
    )


def encloses(ball, value):
    low, high = ball.ar.bounds(ball)
    return low <= value <= high


def with_spectrum(values, seed):
    """An exact symmetric matrix with these eigenvalues, turned by a rational Cayley transform."""
    n = len(values)
    K = sympy.Matrix(random_matrix(Random(seed), n, n, parity=-1))
    Q = (sympy.eye(n) - K) * (sympy.eye(n) + K).inv()
    return rational_matrix(Q * sympy.diag(*map(sympy.Rational, values)) * Q.T)


@pytest.mark.parametrize("ar", EVERY, ids=repr)
@pytest.mark.parametrize("n", [1, 2, 4])
def test_operations_agree_with_exact_algebra(ar, n):
    rows = random_positive(Random(n), n, n)
    A, exact, error = ar.matrix(rows), sympy.Matrix(rows), Fraction(2) ** (24 - ar.bits)
    assert distance(2 * A @ A.T - A / 4, rational_matrix(2 * exact * exact - exact / 4)) < error
    assert distance(A.inv(), rational_matrix(exact.inv())) < error
    assert distance(A.sqrt() @ A.sqrt(), rows) < error
    assert abs(ar.rational(A.det()) - rational(exact.det())) < error
    assert abs(ar.rational(sum(A.eigenvalues()) - A.trace())) < error
    assert abs(ar.rational(A.norm() ** 2) - rational((exact * exact).trace())) < error


@pytest.mark.parametrize("ar", EVERY, ids=repr)
def test_what_does_not_exist_is_undefined(ar):
    for attempt in (
        lambda: ar.sqrt(-1),
        lambda: ar.log(0),
        ar.matrix([[1, 1], [1, 1]]).inv,
        ar.matrix([[1, 2], [2, 1]]).sqrt,
    ):
        with pytest.raises(Undefined):
            attempt()


@pytest.mark.parametrize(
    "roots",
    [
        [1, 1, 1, 1],
        [1, 1, 2, 3],
        [1, 1 + TINY, 1 + 2 * TINY, 2],
        [TINY, TINY, 1, 7],
        [1, 2],
        [3, 3 + TINY],
        range(1, 9),
    ],
)
def test_balls_enclose_eigenvalues_and_roots_however_they_cluster(roots):
    A = Balls(400).matrix(with_spectrum([x * x for x in roots], seed=1))
    for ball, root in zip(A.eigenvalues(), roots, strict=True):
        assert encloses(ball, root * root) and ball.arb.rad() < 1e-110
    for ball, entry in zip(
        A.sqrt().entries(), (x for row in with_spectrum(roots, seed=1) for x in row), strict=True
    ):
        assert encloses(ball, entry) and ball.arb.rad() < 1e-80


def test_wide_balls_enclose_the_root_of_every_matrix_in_them():
    ar, root = Balls(100), with_spectrum([Fraction(1, 100), 1, 2], seed=2)
    square = ar.matrix(root) @ ar.matrix(root)
    for radius in (Fraction(1, 10**6), Fraction(1, 10)):
        moved = (square - ar.identity(3) * radius).within(radius)
        entries = zip(moved.sqrt_of_nonnegative().entries(), (x for row in root for x in row), strict=True)
        assert all(encloses(ball, x) for ball, x in entries)


@pytest.mark.parametrize(
    "rows, least", [([[1, 5], [-5, 1]], 1), ([[2, 1], [0, 2]], 2), ([[0, 9], [1, 0]], -3)]
)
def test_least_real_part(rows, least):
    ball = Balls(200).matrix(rows).least_real_part()
    assert encloses(ball, least) and ball.arb.rad() < 1e-9


def test_balls_do_not_guess_at_a_tie_and_exact_numbers_settle_it():
    def both_sides(ar):
        return (ar.sqrt(2) + ar.sqrt(3)) ** 2, 5 + 2 * ar.sqrt(6)

    with pytest.raises(Imprecise):
        left, right = both_sides(Balls(200))
        assert left <= right
    left, right = both_sides(Exact(200))
    assert left == right and left <= right and not left < right
    with pytest.raises(Undefined):
        assert 1 / (left - right)


def test_exact_numbers_do_not_take_a_near_tie_for_one():
    ar = Exact(64)
    assert ar.number(1) / 3 < ar.number(1) / 3 + TINY
    with pytest.raises(Imprecise):
        assert ar.sqrt(2) == ar.sqrt(2 + TINY)


def test_exact_eigenvalue_of_a_singular_matrix():
    assert Exact(100).matrix(with_spectrum([0, 0, 1, 4], seed=3)).eigenvalues()[1] == 0


def test_no_global_precision_is_changed_or_used():
    before = mpmath.mp.prec, flint.ctx.prec
    for ar in (Mpmath(300), Flint(300)):
        root = ar.matrix([[2]]).sqrt().to_mpmath()
        assert isinstance(root, mpmath.matrix) and abs(rational(root[0]) ** 2 - 2) < Fraction(1, 2**290)
    assert (mpmath.mp.prec, flint.ctx.prec) == before


def test_numbers_enter_exactly():
    assert [rational(x) for x in ("0.1", "1e-40", "1/3", "-.5D1", 0.5, np.int64(3), sympy.Rational(2, 7))] == [
        Fraction(1, 10), Fraction(1, 10**40), Fraction(1, 3), -5, Fraction(1, 2), 3, Fraction(2, 7),
    ]  # fmt: skip
    long = Fraction(10**5000 + 1, 3)
    assert rational(to_text(long)) == long
    assert to_decimal(Fraction(2, 3), 3, "ROUND_FLOOR") == "0.666"


@pytest.mark.parametrize("bad", ["", "1,5", "nan", "1/0", "1e999999999", float("inf"), None, mpmath.nan])
def test_what_is_no_number_is_refused(bad):
    with pytest.raises(InputError):
        rational(bad)
