"""What holds for every format: exact round trips, limits, and no outcome but a problem or a refusal."""

import gzip
import re
from dataclasses import replace
from fractions import Fraction
from random import Random

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from algorithms.cones import parse_cone
from algorithms.errors import InputError
from algorithms.formats import read_problem, write_problem
from algorithms.formats.json_format import json_lines
from algorithms.formats.writing import cbf_lines, mps_lines, sdpa_lines
from algorithms.limits import MAX_BYTES, MAX_LINES, MAX_NUMBER_LENGTH
from algorithms.problems import HLCP, ConicProgram
from algorithms.problems.hlcp_families import family_w

CONES = {
    "p.dat-s": "psd(2) x orthant(2) x psd(1)",
    "p.mps": "free(2) x orthant(3)",
    "p.cbf": "free(1) x orthant(2) x lorentz(3) x exp x dual(exp) x power(7/3) x dual(power(3)) x psd(2)",
    "p.json": "free(1) x complex(2) x exp x psd(9)",
}
DENSE = "1 = m\n2\n{2, -2}\n{0.1}\n{ {{0, 1.5}, {1.5, 0}} {0, 0} }\n{ {{1, 0}, {0, 0}} {0, 1/3} }\n"
MODEL = """{"format": 1, "type": "model", "variables": ["x", "y"], "maximise": "x - 2*y + 1",
"constraints": ["0 <= x <= y/3", {"cone": "psd", "of": [["x", 1], [1, "y"]]},
{"cone": "power", "of": ["x", "y", 1, 2], "weights": [1, 2]},
{"cone": "hermitian", "real": [["x"]], "imaginary": [[0]]}]}"""
BOUNDED = "ROWS\n N c\n L r\nCOLUMNS\n x c 1 r 2\n y r 1\nRHS\n s r 1\n"
BOUNDED += "RANGES\n s r 2\nBOUNDS\n UP s x 1\n MI s y\nENDATA"


def random_program(name, seed):
    random, cone = Random(seed), parse_cone(CONES[name])

    def number():
        return Fraction(random.randint(1, 999), random.choice([1, -3, 8, -10, 10**50]))

    c, *a = ({k: number() for k in range(cone.dim)} for _ in range(3))
    program = ConicProgram(cone, c, tuple(a), (number(), Fraction(0)), stated_as_dual=True)
    if name == "p.dat-s":
        return program
    return replace(program, stated_as_dual=seed % 2 == 1, maximise=seed >= 2, constant=number())


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("name", CONES)
def test_writing_and_reading_back_is_exact(tmp_path, name, seed):
    write_problem(tmp_path / name, program := random_program(name, seed))
    found = read_problem(tmp_path / name)
    assert replace(found, names={}) == program
    write_problem(tmp_path / "q.json", found)
    assert read_problem(tmp_path / "q.json") == found


@pytest.mark.parametrize(
    ("name", "problem", "message"),
    [
        ("p.mps", random_program("p.cbf", 0), "MPS cannot state the cone lorentz"),
        ("p.cbf", random_program("p.json", 0), "CBF cannot state the cone complex"),
        ("p.dat-s", replace(random_program("p.dat-s", 0), maximise=True), "SDPA states only"),
        ("p.cbf", family_w(), "only JSON"),
        ("p.txt", family_w(), "the name should end in"),
    ],
)
def test_what_a_format_cannot_state_is_not_written(tmp_path, name, problem, message):
    with pytest.raises(InputError, match=message):
        write_problem(tmp_path / name, problem)
    assert not list(tmp_path.iterdir())


def test_dense_sdpa(read):
    assert read("p.dat", DENSE) == read("p.dat-s", "1\n2\n2 -2\n0.1\n0 1 1 2 1.5\n1 1 1 1 1\n1 2 2 2 1/3")
    for old, new, message in [
        ("{1.5, 0}", "{1, 0}", "5: F0 is not symmetric"),
        (", 1/3", "", "6: the file ends before the end of F1"),
        ("1/3", "1/3, 4", "6: numbers are left over"),
    ]:
        with pytest.raises(InputError, match=message):
            read("p.dat", DENSE.replace(old, new))


@pytest.mark.parametrize(
    ("name", "make"),
    [
        ("p.dat", lambda: "1\n1\n2000000000\n1\n1"),
        ("p.dat-s", lambda: "2000000000\n1\n1\n1\n"),
        ("p.cbf", lambda: "OBJSENSE\nMIN\nPSDVAR\n1\n2000000000"),
        ("p.cbf", lambda: "OBJSENSE\nMIN\nVAR\n2000000000 1\nF 2000000000"),
        (
            "p.json",
            lambda: '{"format": 1, "type": "conic", "cone": "psd(999999)", "c": {}, "A": [], "b": []}',
        ),
        ("p.mps", lambda: BOUNDED.replace("r 2", "r 1e999999999")),
        ("p.mps", lambda: BOUNDED.replace("r 2", "r 1" + "0" * MAX_NUMBER_LENGTH)),
        ("p.dat-s", lambda: "1e99999 " * 2000),
        ("p.mps.gz", lambda: gzip.compress(b" " * (MAX_BYTES + 1), 1)),
        ("p.mps.gz", lambda: gzip.compress(b"1\n" * (MAX_LINES + 1), 1)),
    ],
)
def test_limits(read, name, make):
    with pytest.raises(InputError, match=r"beyond|limit"):
        read(name, make())


WRITTEN = {"p.dat-s": sdpa_lines, "p.mps": mps_lines, "p.cbf": cbf_lines, "p.json": json_lines}
SAMPLES = [(name, "\n".join(lines(random_program(name, 3)))) for name, lines in WRITTEN.items()]
SAMPLES += [
    ("p.dat", DENSE),
    ("p.json", MODEL),
    ("p.mps", BOUNDED),
    ("p.json", "\n".join(json_lines(family_w()))),
]
ODD = [
    "",
    "\n",
    "0",
    "-1",
    "2",
    "3",
    "1/0",
    "inf",
    "9" * 20,
    "[]",
    "{}",
    '""',
    "null",
    "true",
    "QR",
    "²",
    "$",
    "\\ud800",
]


@pytest.mark.parametrize(("name", "sample"), SAMPLES, ids=[name for name, _ in SAMPLES])
@settings(max_examples=150, derandomize=True, deadline=None, suppress_health_check=list(HealthCheck))
@given(data=st.data())
def test_a_damaged_file_gives_a_problem_or_a_refusal(tmp_path, name, sample, data):
    pieces = re.findall(data.draw(st.sampled_from([r"[\w./@*+-]+|\W", r'"[^"]*"|\S+|\s', r".*\n?"])), sample)
    others = st.sampled_from(pieces) | st.sampled_from(ODD) | st.text(max_size=3)
    for place, piece in data.draw(st.lists(st.tuples(st.integers(0, len(pieces) - 1), others), max_size=3)):
        pieces[place] = piece
    contents = "".join(pieces).encode()
    if data.draw(st.integers(0, 9)) == 9:
        contents = contents[: data.draw(st.integers(0, len(contents)))] + data.draw(st.binary(max_size=4))
    (tmp_path / name).write_bytes(contents)
    try:
        assert isinstance(read_problem(tmp_path / name), ConicProgram | HLCP)
    except InputError as refusal:
        assert re.fullmatch(rf"{re.escape(str(tmp_path / name))}:\d+: [^\n]+", str(refusal))
