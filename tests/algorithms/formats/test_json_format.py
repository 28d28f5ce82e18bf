from dataclasses import replace
from fractions import Fraction
from random import Random

import pytest

from algorithms.cones import parse_cone
from algorithms.errors import InputError
from algorithms.formats import read_problem, write_problem
from algorithms.formats.json_format import from_document, to_document
from algorithms.problems.hlcp_families import family_w, random_hlcp

FILE = """{
 "format": 1, "type": "hlcp",

 "cone": "orthant(2)",
 "Q": [[0, -3], [1, 0]],
 "R": [[1, 0], [0, 1]],
 "q": [0.1, "2/3"],
 "kappa": 5e-1, "rho_p": 1,
 "rho_d": "1"
}"""


@pytest.fixture
def path(tmp_path):
    return tmp_path / "problem.json"


def test_decimals_are_exact(path):
    path.write_text(FILE)
    problem = read_problem(path)
    assert problem.q == (Fraction(1, 10), Fraction(2, 3))
    assert (problem.kappa, problem.Q[0], problem.solution) == (Fraction(1, 2), (0, -3), None)


@pytest.mark.parametrize("seed", range(3))
def test_writing_and_reading_back_is_exact(path, seed):
    cone = parse_cone("orthant(1) x lorentz(3) x psd(2) x quaternion(2)")
    for problem in (family_w(), random_hlcp(cone, "1/3", Random(seed))):
        write_problem(path, problem)
        assert read_problem(path) == from_document(to_document(problem)) == problem


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('"format": 1', '"format": 2', "2: format should be 1, but is 2"),
        ('"hlcp"', '"lp"', "2: type should be hlcp"),
        ("orthant(2)", "cube(2)", "4: cone: unknown cone 'cube'"),
        ("orthant(2)", "psd(999999)", "4: cone: psd(999999) takes the cone beyond the limit"),
        ("[0, -3]", "[0]", "5: Q[0] should list 2 entries"),
        ("-3", '"three"', "5: Q[0][1]: 'three' is not a number"),
        ("-3", "NaN", "5: Q[0][1]: 'NaN' is not a number"),
        ("-3", "true", "5: Q[0][1] should be a number, not true"),
        ("-3", "-3,", "5: this is not JSON"),
        ('"2/3"', '"2/0"', "7: q[1]: '2/0' divides by zero"),
        ("5e-1", "-1", "8: kappa must not be negative"),
        ('"rho_d"', '"rho"', "9: rho is not a field"),
        ('"rho_d"', '"rho_p"', "8: rho_p is given twice"),
        ('"rho_p": 1,', "", "1: rho_p is missing"),
        ('"1"\n', '1, "solution": {"x": [0, 0]}', "9: solution.s is missing"),
        ('"1"\n', '1, "solution": {"x": [0, 0], "s": [0, 0]}', "9: solution does not satisfy"),
        (FILE, "[1]", "1: the problem should be a JSON object"),
    ],
)
def test_refusals_name_the_file_and_the_place(path, old, new, message):
    path.write_text(FILE.replace(old, new))
    with pytest.raises(InputError) as refusal:
        read_problem(path)
    assert str(refusal.value).startswith(f"{path}:{message}")


CONIC = """{
 "format": 1, "type": "conic",
 "cone": "exp x lorentz(2)",
 "c": [0, 1, 0, 0.5, 0],
 "A": [[1, 0, 0, 0, 0], [0, 0, 1, 0, 3]],
 "b": [1, 1],
 "start": {"x": [1, 3, 1, 1, 0]}
}"""


def test_a_conic_program_has_plain_products_and_reads_back(path):
    path.write_text(CONIC)
    program = read_problem(path)
    assert program.c == {1: 1, 3: Fraction(1, 4)} and program.apply({4: Fraction(1)}) == (0, 3)
    for problem in (program, replace(program, start=None, stated_as_dual=True)):
        write_problem(path, problem)
        assert read_problem(path) == problem


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("exp x", "power(1) x", "3: cone: a power cone needs p > 1"),
        ("0.5, 0]", "0.5]", "4: c should list 5 entries"),
        ("[[1, 0, 0, 0, 0], [0, 0, 1, 0, 3]]", "0", "5: A should list the rows"),
        ("[1, 1]", "[1]", "6: b should list 2 entries, one for each row of A"),
        ("[1, 3", "[2, 3", "7: start is not feasible: row 1 of Ax = 2, but b1 = 1"),
        ('{"x"', '{"s"', "7: start.s is not a field"),
        ('"b"', '"stated": 1, "b"', "6: stated should be primal or dual"),
    ],
)
def test_a_bad_conic_program_is_refused(path, old, new, message):
    path.write_text(CONIC.replace(old, new))
    with pytest.raises(InputError) as refusal:
        read_problem(path)
    assert str(refusal.value).startswith(f"{path}:{message}")
