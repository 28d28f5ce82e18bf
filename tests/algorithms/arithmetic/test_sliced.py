import operator
import random
from fractions import Fraction

import numpy as np
import pytest

from algorithms.arithmetic.sliced import Precision, floats, fractions, largest, reshaped, scattered


def drawn(seed, shape, scale):
    rng = random.Random(seed)
    values = [Fraction(rng.randint(-999, 999), rng.randint(1, 99)) * scale for _ in range(np.prod(shape))]
    return np.array(values, dtype=object).reshape(shape)


def sliced(x, ar):
    return reshaped(ar.vector(x.ravel().tolist()), *x.shape)


def exact(x):
    return np.array(fractions(reshaped(x, -1), Fraction(1)), dtype=object).reshape(x.shape)


@pytest.mark.parametrize("bits", [64, 1000])
@pytest.mark.parametrize("operation", [operator.add, operator.sub, operator.mul, operator.matmul])
@pytest.mark.parametrize("shapes", [((3, 4, 4), (4, 4)), ((5, 1, 1), (5, 1, 1)), ((800, 2, 1), (1, 1, 1))])
def test_operations_keep_their_bits_at_any_scale(shapes, operation, bits):
    ar = Precision(bits)
    for scales in ((1, 1), (Fraction(10) ** 500, Fraction(10) ** 490), (Fraction(10) ** -700, 1), (1, 0)):
        a, b = (drawn(seed, *pair) for seed, pair in enumerate(zip(shapes, scales, strict=True)))
        wanted = operation(a, b)
        error = exact(operation(sliced(a, ar), sliced(b, ar))) - wanted
        assert abs(error).max() <= abs(wanted).max() / 2 ** (bits - 22)


def test_floats_enter_exactly_and_a_difference_keeps_what_is_left():
    ar, x = Precision(400), np.array([1 / 3, -1e-70, 0.0])
    assert list(exact(ar(x))) == list(map(Fraction, x))
    tiny = Fraction(1, 10**90)
    rest = ar.vector([1 + tiny, 1 - 2 * tiny]) - np.ones(2)
    assert floats(rest, tiny) == pytest.approx([1, -2], rel=1e-15)
    assert float(largest(rest) / tiny) == pytest.approx(2)


def test_scattering_adds_up():
    x = Precision(100).vector([Fraction(k) for k in range(5)])
    assert exact(scattered(x, np.array([3, 0, 3, 3, 1]), 2, 2)).tolist() == [[1, 4], [0, 5]]
