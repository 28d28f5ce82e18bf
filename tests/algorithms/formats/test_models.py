import json
import math
from fractions import Fraction

import mpmath
import numpy as np
import pytest
import sympy

from algorithms.errors import InputError
from algorithms.methods import METHODS
from algorithms.problems import general


def model(objective, *constraints):
    sense, formula = objective.split(" ", 1)
    document = {"format": 1, "type": "model", "variables": ["x", "y"], sense: formula}
    lines = ",\n".join(map(json.dumps, constraints))
    return json.dumps(document)[:-1] + f',\n"constraints": [\n{lines}\n]}}'


def cone(kind, *entries, **more):
    return {"cone": kind, "of": list(entries), **more}


@pytest.mark.parametrize(
    ("text", "wanted"),
    [
        (model("maximise 3·x + 2 y – 1/3", "x + y <= 4", "0 ≤ x ≤ 1.5e0", "y >= x/2"), 9.5 - 1 / 3),
        (model("minimize -x", "1/3 x - y == 1", "y <= 1"), -6),
        (model("minimise x", "y = 3", cone(" Lorentz", "x", "y", 4)), 5),
        (model("minimise x", "y = 3", cone("rotated", "x", "y", 4)), 16 / 6),
        (model("minimise x + y", cone("psd", ["x", 2], [2, "y"])), 4),
        (model("minimise y", "x = 3", cone("exp", "x", "y", 2)), 2 * math.exp(1.5)),
        (model("minimise y", "x = 3", cone("dual-exp", -2, "y", "x")), 2 * math.exp(-2.5)),
        (model("maximise x", "y = 8", cone("power", "y", 1, "x", weights=[1, 2])), 2),
        (model("maximise x", "y = 1", cone("dual-power", "y", 1, "x", weights=[1, 1])), 2),
        (
            model(
                "minimise x",
                {"cone": "hermitian", "real": [["x", 3], [3, "x"]], "imaginary": [[0, -4], [4, 0]]},
            ),
            5,
        ),
    ],
)
def test_a_model_means_what_it_says(read, judge, text, wanted):
    assert judge(read("p.json", text))[0] == pytest.approx(wanted)


@pytest.mark.parametrize(
    ("constraint", "message"),
    [
        ("x*y <= 1", "expected a linear term"),
        ("x y <= 1", "expected a linear term"),
        ("1/2x <= 1", "expected a linear term"),
        ("2 3 <= x", "expected a linear term"),
        ("0,5 <= x", "expected a linear term"),
        ("x + <= 1", "expected a linear term"),
        ("x/0 <= 1", "divides by zero"),
        ("x < 1", "should hold <="),
        ("z <= 1", "z is not among the variables"),
        (cone("cube", "x"), "unknown cone 'cube'"),
        (cone("psd", ["x", 1], [2, "y"]), "not symmetric"),
        (cone("psd", ["x", 1]), "should be 1×1"),
        (cone("power", "x", "y", 1), "needs weights"),
        ({"cone": "hermitian", "real": [["x"]], "imaginary": [[1]]}, "not Hermitian"),
    ],
)
def test_a_bad_constraint_is_refused_on_its_own_line(read, constraint, message):
    with pytest.raises(InputError, match=rf"p.json:4: constraints\[1\].*{message}"):
        read("p.json", model("minimise x", "x >= 0", constraint))


def test_the_constructor_takes_every_kind_of_matrix(judge):
    program = general(
        [sympy.Rational(1, 3), "0.1"],
        ("nonnegative", np.array([[-1, 0], [0, -1]]), mpmath.matrix([1, 2])),
        ("psd", [np.eye(2), [[0, 1], [1, 0]]], sympy.zeros(2, 2)),
        maximise=True,
        constant="1/7",
    )
    value, variables = judge(program)
    assert value == pytest.approx(1 / 3 + 0.1 + 1 / 7) and variables == pytest.approx({"x1": 1, "x2": 1})
    assert (program.b, program.constant) == ((Fraction(1, 3), Fraction(1, 10)), Fraction(1, 7))
    answer = METHODS["nt-long-step"](program, arithmetic="float64").run()
    assert float(answer["objective"]) == pytest.approx(value)


@pytest.mark.parametrize("z", [3 + 4j, mpmath.mpc(3, 4), 3 + 4 * sympy.I])
def test_the_constructor_takes_complex_entries(judge, z):
    program = general([1], ("hermitian", [np.eye(2)], [["0", z], [z.conjugate(), 0]]))
    assert judge(program)[0] == pytest.approx(5)


@pytest.mark.parametrize(
    ("constraint", "message"),
    [
        (("zero", [[1, 2]], [1]), "A is 1×2"),
        (("psd", [[[0, 1], [2, 0]]], np.eye(2)), "the matrix is not symmetric"),
        (("psd", [[[1]]], np.eye(2)), "the matrices differ"),
        (("zero", [[1]]), "it should be"),
    ],
)
def test_the_constructor_refuses(constraint, message):
    with pytest.raises(InputError, match=f"constraint 1: {message}"):
        general([1], constraint)
