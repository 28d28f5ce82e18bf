import gzip
import io
import json
import runpy
import sys
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest

from algorithms.methods import METHODS
from verify import audit, select
from verify.cli import main
from verify.plots import RunPlot
from verify.watching.watch import Violated, Watch

EXAMPLES = Path(__file__).parents[3] / "examples"
DARVAY = str(EXAMPLES / "darvay.py")
SOLVER = runpy.run_path(str(EXAMPLES / "numpy_solver.py"))
CHAPTER_9 = ["nt-short-step", "nt-long-step", "nt-predictor-corrector"]
HEADER = '{"format": 1, "method": "nt-short-step"}\n'
START = '{"X": [[1, 0], [0, 1]], "S": [[1, 0], [0, 1]], "mu": 1}\n'


@pytest.fixture(autouse=True)
def _in_a_folder_of_its_own(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def traced(method, *options, passes=4):
    assert (
        main(["run", method, *options, "--digits", "6", "--max-iterations", str(passes), "--trace", "t"]) == 0
    )
    return [json.loads(line) for line in Path("t").read_text().splitlines()]


def watched(lines, *options):
    Path("t").write_text("\n".join(map(json.dumps, lines)))
    code = main(["watch", "t", "--json", "out.json", *options])
    report = json.loads(Path("out.json").read_text())
    assert code == (report["status"] != "passed")
    return report


def changed(value, change):
    return [changed(x, change) for x in value] if isinstance(value, list) else change(Fraction(value))


def spoiled(lines, iterate, key):
    line = lines[iterate + 1]
    return [*lines[: iterate + 1], line | {key: changed(line[key], lambda x: str(x * Fraction("1.0001")))}]


def bare(lines, **header):
    return [{"format": 1, "method": lines[0]["method"]} | header] + [
        {key: changed(line[key], float) for key in ("X", "S", "mu")} for line in lines[1:]
    ]


def test_a_right_solver_passes_far_beyond_what_its_precision_can_show():
    SOLVER["solve"](SOLVER["problem"](), watch := Watch("nt-short-step"), eps=1e-9)
    assert watch.status == "passed" and 20 < watch.iterates - watch.coarse < watch.iterates


def test_a_bug_that_still_converges_is_caught_at_its_first_iterate():
    X, S = SOLVER["solve"](SOLVER["problem"](), lambda **fields: None, bug=True)
    assert np.trace(X @ S) <= 1e-3
    with pytest.raises(Violated, match=r"iterate 4 violates nt-step\.direction"):
        SOLVER["solve"](SOLVER["problem"](), Watch("nt-short-step"), bug=True)


@pytest.mark.parametrize("method", METHODS)
def test_every_method_writes_a_trace_that_is_accepted_until_it_is_spoiled(method):
    lines = traced(method, passes=2)
    assert watched(lines)["status"] == "passed"
    report = watched(spoiled(lines, 1, "X" if "X" in lines[1] else "x"))
    assert (report["first_bad_iterate"], report["line"]) == (1, 3)


@pytest.mark.parametrize("method", CHAPTER_9)
def test_iterates_and_mu_are_enough(method):
    full = traced(method, "nt-exercise-9.2" if method == "nt-long-step" else "nt-example-9.16")
    with_data, without = (watched(bare(full, **x)) for x in ({"problem": full[0]["problem"]}, {}))
    checked = [{c["id"] for c in report["claims"] if c["cases"]} for report in (with_data, without)]
    assert with_data["status"] == without["status"] == "passed"
    assert "nt-step.subspaces" in checked[0] - checked[1] and "nt-step.direction" in checked[1]
    for key in ("S", "mu"):
        assert watched(spoiled(bare(full), 2, key))["first_bad_iterate"] == 2


def test_the_corrected_points_may_be_left_out():
    header, *lines = bare(traced("nt-predictor-corrector"))
    assert watched([header, *lines[::2]])["status"] == "passed"
    assert watched(spoiled([header, *lines[::2]], 2, "X"))["first_bad_iterate"] == 2


def test_data_and_directions_are_checked_when_they_are_given():
    lines = traced("nt-short-step")
    assert watched(spoiled(lines, 2, "dS"))["first_bad_iterate"] == 2
    problem = {"C": [[0, 0], [0, 1]], "A": [[[-2, 0], [0, 0]], [[0, 1], [1, -2]]], "b": [-2, 0]}
    assert watched(bare(lines, problem=problem))["status"] == "passed"
    wrong = watched(bare(lines, problem=problem | {"b": [-2, 0.001]}))
    assert wrong["violations"][0]["id"] == "nt-step.feasible"


def test_the_stated_precision_is_allowed_for():
    header, *lines = bare(traced("nt-short-step"))
    lines = [{key: changed(x, lambda v: f"{float(v):.7g}") for key, x in line.items()} for line in lines]
    stated = ({}, {"digits": 7, "bits": 53}, {"digits": 3})
    assert [watched([header | x, *lines])["status"] for x in stated] == ["violated", "passed", "undecided"]


def test_errata_stop_only_a_strict_watch_and_claims_can_be_added_or_skipped():
    lines = traced("nt-short-step")
    assert watched(lines)["errata"] and watched(lines, "--strict")["status"] == "violated"
    Path("mine.toml").write_text('[[claim]]\nid = "mine"\non = "nt-short-step"\nshow = "k <= 2"')
    assert watched(lines, "--claims", "mine.toml")["first_bad_iterate"] == 3
    assert watched(lines, "--claims", "mine.toml", "--skip", "mine")["status"] == "passed"


@pytest.mark.parametrize(
    ("X", "words"),
    [([[1, 0.5], [0, 1]], "not symmetric"), ([[1, 2], [2, 1]], "left the cone"), ([9, 1], "above tau")],
)
def test_a_bad_start_is_iterate_0(X, words):
    with pytest.raises(Violated, match=f"iterate 0 .*{words}"):
        Watch("nt-short-step")(X=X, S=np.eye(2) if np.ndim(X) == 2 else [1, 1], mu=1)


def test_a_trace_with_no_pass_does_not_pass():
    assert watched([json.loads(HEADER), json.loads(START)])["status"] == "vacuous"


@pytest.mark.parametrize(
    "saved", [str.encode, lambda x: x.encode("utf-16"), lambda x: gzip.compress(x.encode())]
)
def test_standard_input_is_read_no_further_than_the_first_bad_iterate(monkeypatch, capsys, saved):
    text = (HEADER + START + "\n" + START + "never read").replace("\n", "\r\n")
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BufferedReader(io.BytesIO(saved(text)))))
    assert main(["watch", "-"]) == 1
    assert "VIOLATED at iterate 1 (line 4): nt-short-step.update" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("text", "line", "words"),
    [
        ("", 1, "empty"),
        (HEADER, 1, "no iterate"),
        (START, 1, "should be a header"),
        (HEADER.replace("1", "2"), 1, "reads format 1"),
        (HEADER.replace("short", "shrt"), 1, "did you mean nt-short-step?"),
        (HEADER.replace("}", ', "digts": 9}'), 1, "did you mean digits?"),
        (HEADER.replace("}", ', "problem": {"type": "cone"}}'), 1, "type should be hlcp, conic or model"),
        (HEADER + START + START[:20], 3, "cut off"),
        (HEADER + START + "[1]\n", 3, "JSON object"),
        (HEADER + START + START.replace('"mu": 1', '"mu": NaN'), 3, "'NaN' is not a number"),
        (HEADER + START + START.replace('"mu": 1', '"mu": null'), 3, "null"),
        (HEADER + START + START.replace("mu", "Mu"), 3, "is it Mu?"),
        (HEADER + START + START.replace("[[1, 0], [0, 1]]", "[1, 1, 1]"), 3, "should be 2×2, but is 3×1"),
        (HEADER + 2 * START.replace("{", '{"iterate": 0, '), 3, "lost or repeated"),
    ],
    ids=lambda x: str(x)[-16:],
)
def test_a_broken_line_is_refused_with_its_place(capsys, text, line, words):
    Path("t").write_text(text)
    assert main(["watch", "t", "--json", "out.json"]) == 2
    (message,) = capsys.readouterr().err.splitlines()
    assert f"t:{line}: " in message and words in message and not Path("out.json").exists()


def test_an_interrupted_run_leaves_the_old_trace(monkeypatch):
    def interrupt(*args):
        raise KeyboardInterrupt

    Path("t").write_text("old")
    monkeypatch.setattr(METHODS["nt-short-step"], "check", interrupt)
    assert main(["run", "nt-short-step", "--trace", "t"]) != 0
    assert [(path.name, path.read_text()) for path in Path().iterdir()] == [("t", "old")]


def test_the_audit_finds_the_wrong_constant_in_a_users_own_method():
    verdicts = {id: result.verdict for id, result in audit(select([DARVAY]), examples=8).items()}
    assert verdicts.pop("darvay.wrong") == "refuted" and list(verdicts.values()) == ["tested"] * 3
    assert len(Path(DARVAY).read_text(encoding="utf-8").splitlines()) < 100


def test_a_users_own_method_is_run_traced_and_watched():
    lines = traced(DARVAY)
    assert sum(c["cases"] for c in watched(lines, "--claims", DARVAY)["claims"]) == 16
    assert watched(spoiled(lines, 3, "s"), "--claims", DARVAY)["first_bad_iterate"] == 3


def test_a_plot_shows_the_gap_the_proximity_and_the_slacks(monkeypatch):
    pytest.importorskip("matplotlib")
    figures, save = [], RunPlot.save
    monkeypatch.setattr(RunPlot, "save", lambda self: figures.append(self.figure) or save(self))
    monkeypatch.setattr("verify.plots.MOST_POINTS", 4)
    traced("nt-short-step", "--plot", "run.png", passes=10)
    gap, proximity, slacks = figures[0].axes
    assert Path("run.png").read_bytes().startswith(b"\x89PNG") and len(slacks.lines) > 8
    assert list(gap.lines[0].get_xdata()) == [1, 5, 9, 10]
    assert max(proximity.lines[0].get_ydata()) < proximity.lines[1].get_ydata()[0] == pytest.approx(0.5**0.5)


def test_a_missing_extra_says_how_to_install_it(monkeypatch, capsys):
    monkeypatch.setitem(sys.modules, "matplotlib.figure", None)
    assert main(["run", "nt-short-step", "--plot", "run.png"]) == 2
    assert "pip install '.[plot]'" in capsys.readouterr().err
