import random
from fractions import Fraction

import pytest

from algorithms.arithmetic import Balls, Flint, Float64, Mpmath
from algorithms.cones import PSD, Orthant, SymmetricProduct
from algorithms.problems.linear_map import LinearMap, dense


class Unlisted(PSD):
    """A cone for which the map has no special code."""


CONE = SymmetricProduct((PSD(6), SymmetricProduct((Orthant(3), Unlisted(3))), PSD(1), Orthant(2)))


def sparse(rng, size):
    """The last block stays untouched."""
    return {
        k: Fraction(rng.randint(1, 9), rng.choice([-7, 3])) for k in rng.sample(range(CONE.dim - 2), size)
    }


def sample(ar):
    rng = random.Random(1)
    rows = [sparse(rng, size) for size in (2, 25, 0, 1, 7, 31, 3)]
    return LinearMap(CONE, rows, ar), dense(CONE, ar, sparse(rng, 28)), ar.column(range(1, 8))


def by_definition(A, w, y):
    image = [CONE.inner(a, w) for a in A.elements]
    terms = [a * factor for a, factor in zip(A.elements, y.entries(), strict=True)]
    schur = [CONE.inner(a, CONE.quadratic(w, b)) for a in A.elements for b in A.elements]
    return image + CONE.coordinates(sum(terms[1:], terms[0])) + schur


def by_the_map(A, w, y):
    return A(w).entries() + CONE.coordinates(A.adjoint(y)) + A.schur(w).entries()


@pytest.mark.parametrize("ar", [Float64(), Mpmath(200), Flint(200)], ids=repr)
def test_the_map_its_adjoint_and_its_schur_complement_match_their_definitions(ar):
    for found, wanted in zip(by_the_map(*sample(ar)), by_definition(*sample(ar)), strict=True):
        assert abs(ar.rational(found - wanted)) <= Fraction(2) ** (20 - ar.bits)


def test_balls_enclose_the_true_values():
    coarse, fine = Balls(30), Balls(300)
    for found, wanted in zip(by_the_map(*sample(coarse)), by_definition(*sample(fine)), strict=True):
        (low, high), (true_low, true_high) = coarse.bounds(found), fine.bounds(wanted)
        assert low <= true_high and true_low <= high
        assert high - low < Fraction(1, 1000)
