import random
from fractions import Fraction

import numpy as np
import pytest

from algorithms.arithmetic.sliced import DOUBLE, Precision, fractions, reshaped
from algorithms.cones import parse_cone
from algorithms.problems import ConicProgram
from algorithms.solver.symmetric import stack
from algorithms.solver.symmetric.lifting import Lifted


def program_on(text, sizes):
    rng, cone = random.Random(1), parse_cone(text)
    rows = [{k: Fraction(rng.randint(1, 9), -7) for k in rng.sample(range(cone.dim), size)} for size in sizes]
    return ConicProgram(cone, {}, tuple(rows), (Fraction(0),) * len(rows))


def exact(x):
    return np.array(fractions(reshaped(x, -1), Fraction(1)), dtype=object).reshape(x.shape)


def symmetric_parts(lifted):
    parts = (np.random.default_rng(2).integers(-3, 4, part.identity.shape) for part in lifted.stacks)
    return [(part + part.mT).astype(float) for part in parts]


@pytest.mark.parametrize("ar", [DOUBLE, Precision(150)], ids=repr)
@pytest.mark.parametrize("chunk", [stack.CHUNK, 1])
@pytest.mark.parametrize("text", ["psd(12)", "psd(8) x orthant(9) x psd(8)"])
def test_the_schur_complement_of_light_and_heavy_rows(text, chunk, ar, monkeypatch):
    monkeypatch.setattr(stack, "CHUNK", chunk)
    lifted = Lifted(program_on(text, [1, 2, 0, 70, 3, 60, *[2] * 14]))
    m = lifted.m
    for part, W in zip(lifted.stacks, symmetric_parts(lifted), strict=True):
        A = [exact(part.adjoint(ar(row[None]), ar)) for row in np.eye(m)]
        images = [W.astype(int) @ a @ W.astype(int) for a in A]
        wanted = np.array([[(a * image).sum() for a in A] for image in images])
        H = exact(part.half_schur(ar(W), ar))
        assert abs(H + H.T - wanted).max() <= abs(wanted).max() / 2 ** (ar.bits - 10)


@pytest.mark.parametrize(
    "text", ["psd(3) x orthant(2)", "lorentz(40) x complex(3)", "quaternion(3) x octonion(3)"]
)
def test_a_lifted_point_meets_the_same_equations(text):
    program, ar = program_on(text, [1, 5, 8]), Precision(100)
    lifted = Lifted(program)
    X = list(map(ar, symmetric_parts(lifted)))
    found = exact(lifted.apply(X, ar))[0, : program.m]
    assert abs(found - program.apply(lifted.coordinates(X, Fraction(1)))).max() < 2.0**-85
    assert found.any()
