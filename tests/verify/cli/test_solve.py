import json
import subprocess
import sys
from fractions import Fraction
from pathlib import Path

import pytest

from verify.cli import main

EXAMPLES = Path(__file__).parents[3] / "examples"
PENTAGON = str(EXAMPLES / "pentagon.dat-s")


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


def test_weak_infeasibility_exits_0(tmp_path):
    """[[x, 1], [1, 0]] is never semidefinite, but comes so close that no ray shows it."""
    code, answer = run(tmp_path, "1\n1\n2\n0\n0 1 1 2 -1\n1 1 1 1 1\n")
    assert (code, answer["status"], answer["upper"]) == (0, "primal_infeasible", None)


def test_an_answer_without_a_proof_exits_1(capsys):
    assert main(["solve", PENTAGON, "--time-limit", "1e-9"]) == 1
    assert capsys.readouterr().out.startswith("unknown\nreason     the time limit")


@pytest.mark.parametrize(("name", "value"), [("hilbert", 400), ("squaring", 2**128), ("duality_gap", 0)])
def test_the_ill_conditioned_examples(tmp_path, name, value):
    code, answer = run(tmp_path, (EXAMPLES / f"{name}.dat-s").read_text())
    assert code == 0 and Fraction(answer["lower"]) <= value <= Fraction(answer["upper"])


def test_an_lcp_is_solved_and_rechecked(tmp_path):
    """s = Mx − (1, −1) has the solution x = (1/2, 0) and s = (0, 3/2)."""
    lcp = {"format": 1, "type": "hlcp", "cone": "orthant(2)", "Q": [[2, 1], [1, 2]], "R": [[-1, 0], [0, -1]]}
    problem, answer, proof = (tmp_path / name for name in ("p.json", "answer.json", "proof.json"))
    problem.write_text(json.dumps(lcp | {"q": [1, -1], "kappa": 0, "rho_p": 5, "rho_d": 5}))
    assert main(["solve", str(problem), "--json", str(answer), "--certificate", str(proof)]) == 0
    found = json.loads(answer.read_text())
    assert found["objective"] is None and Fraction(found["upper"]) <= Fraction(1, 10**30)
    assert [float(value) for [value] in found["X"][0]] == pytest.approx([0.5, 0])
    assert main(["recheck", str(proof)]) == 0


def test_recheck_takes_files_and_folders(tmp_path, capsys):
    proof, answer = tmp_path / "proof.json", tmp_path / "answer.json"
    assert main(["solve", PENTAGON, "--certificate", str(proof), "--json", str(answer)]) == 0
    capsys.readouterr()
    assert main(["recheck", str(proof), str(tmp_path)]) == 0
    out, err = capsys.readouterr()
    assert out.count("optimal, lower 2.236") == 2 and "answer.json" in err

    text = proof.read_text()
    (tmp_path / "changed.json").write_text(text.replace('"constant": "0"', '"constant": "1"'))
    assert main(["recheck", str(tmp_path)]) == 1
    assert "REJECTED" in capsys.readouterr().out

    (tmp_path / "empty").mkdir()
    proof.write_text(text[:200])
    for path in (proof, answer, tmp_path / "absent.json", tmp_path / "empty", tmp_path):
        assert main(["recheck", str(path)]) == 2
        assert path.name in capsys.readouterr().err


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["absent.dat-s"], "absent.dat-s: cannot read it"),
        ([PENTAGON, "--digits", "0"], "digits must be"),
        ([PENTAGON, "--digits", "many"], "--digits"),
        ([PENTAGON, "--json", "absent/answer.json"], "cannot write"),
        (["p.dat-s", "--json", "p.dat-s"], "it is the problem file"),
        ([PENTAGON, "--certificate", "absent/proof.json"], "cannot write"),
        ([PENTAGON, "--checkpoint", "."], "it is a folder"),
        ([PENTAGON, "--checkpoint", "p.dat-s"], "p.dat-s:2: this is not JSON"),
        ([PENTAGON, "--json", "a.json", "--certificate", "a.json"], "also the file of --json"),
        ([PENTAGON, "--time-limit", "0"], "time limit must be"),
        (["p.dat-s"], "p.dat-s:2: "),
    ],
)
def test_bad_input_exits_2_with_one_line(tmp_path, monkeypatch, capsys, arguments, cause):
    monkeypatch.chdir(tmp_path)
    Path("p.dat-s").write_text("1\n1.5\n")
    assert main(["solve", *arguments]) == 2
    out, err = capsys.readouterr()
    assert out == "" and cause in err and err.count("\n") == 1


def test_solving_imports_no_prover_and_a_recheck_no_engine(tmp_path):
    script = (
        "import sys; from verify.cli import main; code = main(sys.argv[2:]);"
        "sys.exit(code or ' '.join(set(sys.argv[1].split()) & set(sys.modules)) or 0)"
    )
    proof = str(tmp_path / "proof.json")
    for arguments in (
        ["sympy z3 hypothesis", "solve", PENTAGON, "--certificate", proof],
        ["algorithms.solver.search algorithms.solver.plan", "recheck", proof],
    ):
        finished = subprocess.run([sys.executable, "-c", script, *arguments], capture_output=True, text=True)
        assert finished.returncode == 0, finished.stderr
