import json

import pytest

from algorithms.methods.nt import path, short_step
from algorithms.problems.feasible import Point
from verify.cli import main

HALVED = """
from lemmas.nt.subjects import nt_step
from lemmas.nt.symbols import delta, delta_next
from verify import Claim, sqrt

halved = Claim("mine.halved", on=nt_step, assume=delta < 1, show=delta_next <= delta**2 / sqrt(2 * (1 - delta**2)) / 2)
"""
SDPA = "1\n1\n2\n1\n0 1 1 1 1\n0 1 1 2 1\n0 1 2 2 2\n1 1 1 1 1\n1 1 2 2 1\n"  # the largest eigenvalue, (3 + √5)/2
QUICK = ["--examples", "6", "--jobs", "1"]


@pytest.fixture(autouse=True)
def _in_a_folder_of_its_own(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def command(tmp_path):
    def run(*arguments):
        code = main([*arguments, "--json", "out.json"])
        return code, json.loads((tmp_path / "out.json").read_text())

    return run


def test_a_false_claim_fails_the_audit_with_its_witness(command, tmp_path, capsys):
    (tmp_path / "mine.py").write_text(HALVED)
    code, report = command("audit", "mine.py", "--examples", "40", "--jobs", "1")
    entry = report["claims"][-1]
    assert (code, entry["id"], entry["verdict"], entry["erratum"]) == (1, "mine.halved", "refuted", None)
    assert entry["witness"].keys() == {"A", "X", "S", "mu"} and len(entry["witness"]["X"]) == 2
    assert "FAILED mine.halved" in capsys.readouterr().out


def test_an_erratum_passes_with_its_repair_unless_strict(command):
    code, report = command("audit", "nt.centre-gap-restated", *QUICK)
    verdicts = {entry["id"]: entry["verdict"] for entry in report["claims"]}
    assert (code, report["format"], report["seed"]) == (0, 1, 0)
    assert (
        verdicts["nt.centre-gap-restated"] == "refuted"
        and verdicts["nt.centre-gap-restated.corrected"] == "proved"
    )
    assert command("audit", "nt.centre-gap-restated", "--strict", *QUICK)[0] == 1


def test_show_prints_the_proof_down_to_the_facts_and_the_slacks(capsys):
    assert main(["show", "nt.cross-term-spectral-bound", *QUICK]) == 0
    lines = capsys.readouterr().out.splitlines()
    assert any("fact.weyl [standard fact" in line for line in lines)
    assert all(
        any(line.startswith(kind) and "least slack" in line for line in lines) for kind in ("Search", "Live")
    )


def test_list(capsys):
    assert main(["list"]) == 0
    listed = capsys.readouterr().out
    assert all(
        name in listed
        for name in ("nt.quadratic-convergence", "nt-long-step", "nt-exercise-9.2", "delta_next")
    )


@pytest.mark.parametrize("method", ["nt-short-step", "nt-long-step", "nt-predictor-corrector"])
@pytest.mark.parametrize("arithmetic", ["mpmath", "float64"])
def test_a_run_on_a_file_is_monitored_to_its_end(command, tmp_path, method, arithmetic):
    (tmp_path / "p.dat-s").write_text(SDPA)
    code, report = command("run", method, "p.dat-s", "--digits", "4", "--arithmetic", arithmetic)
    assert (code, report["status"], report["violations"], report["unconfirmed"]) == (0, "finished", [], 0)
    assert float(report["outcome"]["objective"]) == pytest.approx(2.618, abs=1e-3)
    assert next(entry for entry in report["claims"] if entry["id"] == "nt.orthogonality")["cases"] > 0


@pytest.mark.parametrize("arithmetic", ["mpmath", "flint", "float64"])
def test_a_flipped_sign_stops_the_run_at_the_first_bad_iterate(command, monkeypatch, capsys, arithmetic):
    def flipped(space, point, mu):
        D, d = path.nt_direction(space, point, mu)
        return D, Point(-d.x, d.y, d.s)

    monkeypatch.setattr(short_step, "nt_direction", flipped)
    code, report = command("run", "nt-short-step", "--arithmetic", arithmetic)
    assert (code, report["status"], report["iterations"]) == (1, "violated", 1)
    assert {"nt-step.direction", "nt.quadratic-convergence"} <= {
        entry["id"] for entry in report["violations"]
    }
    assert "VIOLATED in pass 1: nt-step.direction" in capsys.readouterr().out


def test_a_late_and_tiny_fault_is_caught_where_it_happens(command, monkeypatch):
    def drifting(space, point, mu):
        return path.nt_direction(space, point, mu + mu / 10**25 if mu < space.mu / 5 else mu)

    monkeypatch.setattr(short_step, "nt_direction", drifting)
    code, report = command("run", "nt-short-step", "--arithmetic", "flint")
    assert (code, report["iterations"]) == (1, 5)  # (1 − θ)⁴ is the first power below 1/5


def test_a_recorded_erratum_stops_only_a_strict_run(command):
    code, report = command("run", "nt-short-step", "--max-iterations", "2")
    assert (code, report["status"], report["iterations"]) == (0, "stopped", 2) and report["errata"]
    assert command("run", "nt-short-step", "--strict")[1]["iterations"] == 1


def test_other_parameters_set_aside_the_claims_about_the_defaults(command):
    code, report = command("run", "nt-short-step", "nt-exercise-9.2", "--set", "theta=99/100")
    assert (code, report["status"]) == (1, "breakdown") and "nt.short-step-invariant" in report["not_checked"]


@pytest.mark.parametrize(
    "arguments, cause",
    [
        ("audit nt.quadratic-convergance", "did you mean nt.quadratic-convergence?"),
        ("audit missing.py", "missing.py: there is no such file"),
        ("audit broken.py", "broken.py:2: cannot add"),
        ("audit nt --examples 0", "--examples"),
        ("audit nt --json no/folder/out.json", "cannot write no/folder/out.json"),
        ("audit --colour", "--colour"),
        ("show nt", "there is no claim 'nt'"),
        ("run nt-shortstep", "did you mean nt-short-step?"),
        ("run nt-short-step missing.dat-s", "missing.dat-s"),
        ("run nt-short-step nt-exercise-9.3", "Exercise 9.3 is ill-posed"),
        ("run nt-short-step hlcp-w", "needs a conic program"),
        ("run nt-short-step --set theta", "NAME=VALUE"),
        ("run nt-short-step --set theta=half", "'half' is not a number"),
        ("run nt-short-step --arithmetic decimal", "unknown arithmetic"),
        ("run nt-short-step --digits 0", "digits must be between"),
        ("run nt-short-step --set theta=1e5000", "between 0 and 1, not 1.00000e+5000"),
        ("run conic-long-step --set gamma=1e-5000", "gamma must exceed 1, not 1e-5000"),
        ("run nt-short-step --set theta=1e-400", "too small for its precision"),
        ("run nt-short-step --set eps=1e400 --arithmetic float64", "beyond the range of float64"),
        ("run nt-short-step bare.mps", "has no equation"),
        ("run barrier-short-step bare.mps", "has no equation"),
        ("run conic-newton bare.mps", "has no equation"),
        ("run lp-path-following bare.mps --trace bare.mps", "it is the problem file"),
        ("watch bare.mps --json bare.mps", "it is the trace"),
        ("audit nt --examples 1" + "0" * 30, "--examples"),
        ("audit exits.py", "exits.py:1: SystemExit"),
        ("audit wide.PY", "wide.PY:1: Python cannot read UTF-16"),
        pytest.param("recheck " + "x" * 300, "too long", id="a long input name"),
        pytest.param("audit nt --json " + "x" * 300, "cannot write", id="a long output name"),
        ("audit nt --json loop", "cannot write loop"),
        ("prove", "prove"),
    ],
)
def test_bad_input_gets_one_line_and_exit_code_2(tmp_path, capsys, arguments, cause):
    (tmp_path / "broken.py").write_text("from verify import *\nvar('A', 'matrix') + 1\n")
    (tmp_path / "exits.py").write_text("raise SystemExit(0)\n")
    (tmp_path / "wide.PY").write_text(HALVED, encoding="utf-16")
    (tmp_path / "bare.mps").write_text("NAME a\nROWS\n N c\nCOLUMNS\n x c 1\nENDATA\n")
    (tmp_path / "loop").symlink_to("loop")
    assert main(arguments.split()) == 2
    output = capsys.readouterr()
    assert output.out == "" and len(output.err.splitlines()) == 1 and cause in output.err


@pytest.mark.parametrize(
    "name, usage", [("audit", " [TARGET]..."), ("run", " [PROBLEM]"), ("recheck", "PATH")]
)
def test_help(capsys, name, usage):
    assert main([name, "-h"]) == 0
    first = capsys.readouterr().out.splitlines()[0]
    assert usage in first and first.count("...") <= 1
