import json
from fractions import Fraction

import pytest

from verify.cli import main

CLAIMS = """
[[claim]]
id = "square"
vars = { x = "real" }
assume = ["0 <= x <= 1/2"]
show = "x^2 <= x"

[[claim]]
id = "root"
vars = { x = "real", k = "integer" }
assume = ["0 <= x <= 1", "1 <= k <= 2"]
show = "k*x^2 < 2"

[[claim]]
id = "count"
vars = { k = "integer" }
assume = ["0 <= k <= 3"]
show = "k^2 <= 50"

[[claim]]
id = "needless"
vars = { x = "real" }
assume = ["x >= 1"]
show = "x^2 + 1 >= x"

[[claim]]
id = "unproved"
vars = { x = "real" }
assume = ["0 <= x <= 1/2"]
show = "floor(1000*log(1 + x)) <= 693"

[[claim]]
id = "order"
vars = { P = "psd" }
show = "P + I >= 0"

[[claim]]
id = "both"
vars = { x = "real", y = "real" }
assume = ["0 <= x <= 1"]
show = ["x <= 3", "y^2 >= -2"]

[[claim]]
id = "never"
vars = { x = "real" }
assume = ["x > 0"]
show = "x == -1"

[[claim]]
id = "equation"
vars = { x = "real" }
show = "x + x == 2*x"
"""


@pytest.fixture
def sharpen(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "mine.toml").write_text(CLAIMS.replace("show =", 'prover = "none"\nshow ='))

    def run(*arguments, code=0):
        assert main(["sharpen", *arguments, "--examples", "20", "--json", "out.json"]) == code
        return {x["parameter"]: x for x in json.loads((tmp_path / "out.json").read_text())["brackets"]}

    return run


def ends(bracket):
    assert bracket["fails"]["verdict"] == "refuted" and bracket["fails"]["witness"]
    return (
        Fraction(bracket["holds"]["value"]),
        Fraction(bracket["fails"]["value"]),
        bracket["holds"]["verdict"],
    )


def test_with_no_options_every_bound_moves(sharpen, capsys):
    found = sharpen("mine.toml:square")
    assert found.keys() == {"x.min", "x.max", "factor"}
    for name, edge, side in [("x.min", 0, -1), ("x.max", 1, 1), ("factor", Fraction(1, 2), -1)]:
        holds, fails, verdict = ends(found[name])
        assert (holds, verdict) == (edge, "proved") and 0 < side * (fails - holds) <= Fraction(1, 10**9)
    x = Fraction(found["factor"]["fails"]["witness"]["x"])
    assert 0 <= x <= Fraction(1, 2) and x**2 > ends(found["factor"])[1] * x
    assert found["x.max"]["exact"] and "holds at 1/2: proved" in capsys.readouterr().out


def test_a_pin_and_a_width(sharpen):
    found = sharpen("mine.toml", "root", "--set", "k=1", "--parameter", "x.max", "--width", "1e-20")
    holds, fails, verdict = ends(found["x.max"])
    assert holds**2 < 2 <= fails**2 and fails - holds <= Fraction(1, 10**20) and verdict == "proved"
    assert not found["x.max"]["exact"]


def test_a_strict_conclusion_fails_at_the_edge_itself(sharpen):
    holds, fails, _ = ends(sharpen("mine.toml:root", "--set", "k=2", "--parameter", "x.max")["x.max"])
    assert holds < 1 <= fails and fails - holds <= Fraction(1, 10**9)


def test_an_integer_moves_by_ones(sharpen):
    assert ends(sharpen("mine.toml:count", "--parameter", "k.max")["k.max"]) == (7, 8, "proved")


def test_a_hypothesis_that_is_not_needed(sharpen):
    bracket = sharpen("mine.toml:needless", "--parameter", "x.min")["x.min"]
    assert (bracket["holds"]["value"], bracket["holds"]["verdict"], bracket["fails"]) == (
        None,
        "proved",
        None,
    )


def test_an_end_with_no_proof_is_marked_as_tested(sharpen, monkeypatch, capsys):
    monkeypatch.setattr("verify.sharpening.brackets.find_proof", lambda claim, library: None)
    holds, fails, verdict = ends(sharpen("mine.toml:unproved", "--parameter", "x.max")["x.max"])
    assert verdict == "tested" and holds < Fraction("1.0017063663") < fails + Fraction(1, 10**9)
    assert "not proved" in capsys.readouterr().out


def test_an_order_between_matrices_moves_by_its_least_eigenvalue(sharpen):
    holds, fails, _ = ends(sharpen("mine.toml:order")["bound"])
    assert holds <= 1 < fails < Fraction(101, 100)


def test_each_part_of_a_conclusion_moves_by_itself(sharpen):
    found = sharpen("mine.toml:both", "--parameter", "bound")
    assert [ends(found[name])[::2] for name in ("bound.1", "bound.2")] == [(1, "proved"), (0, "proved")]


def test_a_claim_that_no_value_mends(sharpen):
    assert all(x["holds"] is None for x in sharpen("mine.toml:never", code=1).values())


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["mine.toml:equation"], "no inequality that can move"),
        (["mine.toml:square", "--parameter", "y"], "no parameter 'y'"),
        (["mine.toml:square", "--set", "y=1"], "the scalar variables are: x"),
        (["mine.toml:square", "--set", "x=3"], "no case meets"),
        (["mine.toml:count", "--set", "k=1/2"], "k is not integer"),
        (["mine.toml:square", "--width", "0"], "--width must be"),
        (["mine.toml:square", "--json", "mine.toml"], "it is a claims file"),
    ],
)
def test_bad_input(sharpen, capsys, arguments, cause):
    assert main(["sharpen", *arguments, "--examples", "5"]) == 2 and cause in capsys.readouterr().err


def test_condition_ii_of_the_paper(sharpen):
    bracket = sharpen("hlcp.condition-ii", "--set", "r=1", "--parameter", "kappa.max")["kappa.max"]
    holds, fails, verdict = ends(bracket)
    assert Fraction("0.41838826") <= holds < fails < Fraction("0.41838827")
    assert (verdict, bracket["holds"]["prover"]) == ("proved", "bisection")


def test_the_dynamic_update_of_chapter_8(sharpen):
    bracket = sharpen("barrier.dynamic-theta-lower-bound", "--parameter", "delta_p.max")["delta_p.max"]
    holds, fails, verdict = ends(bracket)
    assert (holds, verdict, bracket["exact"]) == (Fraction(1, 4), "proved", True)
    assert fails - holds <= Fraction(1, 10**9)
