import json
import subprocess
import sys
from fractions import Fraction
from pathlib import Path

import pytest

from verify.cli import main

PENTAGON = str(Path(__file__).parents[3] / "examples" / "pentagon.dat-s")


def run(tmp_path, text):
    (tmp_path / "p.dat-s").write_text(text)
    code = main(["solve", str(tmp_path / "p.dat-s"), "--digits", "5", "--json", str(tmp_path / "p.json")])
    return code, json.loads((tmp_path / "p.json").read_text())


def test_the_example_has_the_value_root_five(tmp_path, capsys):
    assert main(["solve", PENTAGON, "--digits", "40", "--json", str(tmp_path / "answer.json")]) == 0
    answer, printed = json.loads((tmp_path / "answer.json").read_text()), capsys.readouterr().out
    assert (answer["format"], answer["status"], answer["reason"]) == (1, "optimal", None)
    lower, upper = Fraction(answer["lower"]), Fraction(answer["upper"])
    assert lower**2 < 5 < upper**2 and upper - lower <= lower / 10**40
    assert lower <= Fraction(answer["y"][0]) <= upper
    assert len(answer["X"][0]) == len(answer["S"][0]) == 5
    assert printed.startswith("optimal\n") and answer["lower"] in printed and answer["upper"] in printed


def test_a_checked_ray_exits_0(tmp_path):
    code, answer = run(tmp_path, "1\n1\n-2\n1\n0 1 1 1 1\n1 1 1 1 1\n1 1 2 2 -1\n")  # x ≥ 1 and x ≤ 0
    assert (code, answer["status"], answer["objective"]) == (0, "primal_infeasible", None)


def test_an_answer_without_a_proof_exits_1(tmp_path):
    """[[x, 1], [1, 0]] is never semidefinite, but comes so close that no ray shows it."""
    code, answer = run(tmp_path, "1\n1\n2\n0\n0 1 1 2 -1\n1 1 1 1 1\n")
    assert (code, answer["status"], answer["objective"], answer["upper"]) == (1, "unknown", None, None)
    assert answer["reason"]


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["absent.dat-s"], "absent.dat-s: cannot read it"),
        ([PENTAGON, "--digits", "0"], "digits must be"),
        ([PENTAGON, "--digits", "many"], "--digits"),
        ([PENTAGON, "--json", "absent/answer.json"], "cannot write"),
        (["p.dat-s", "--json", "p.dat-s"], "it is the problem file"),
        (["p.dat-s"], "p.dat-s:2: "),
    ],
)
def test_bad_input_exits_2_with_one_line(tmp_path, monkeypatch, capsys, arguments, cause):
    monkeypatch.chdir(tmp_path)
    Path("p.dat-s").write_text("1\n1.5\n")
    assert main(["solve", *arguments]) == 2
    out, err = capsys.readouterr()
    assert out == "" and cause in err and err.count("\n") == 1


def test_solving_imports_no_prover():
    script = (
        "import sys; from verify.cli import main; code = main(['solve', sys.argv[1]]);"
        "sys.exit(code or ' '.join({'sympy', 'z3', 'hypothesis'} & set(sys.modules)) or 0)"
    )
    finished = subprocess.run([sys.executable, "-c", script, PENTAGON], capture_output=True, text=True)
    assert finished.returncode == 0, finished.stderr
