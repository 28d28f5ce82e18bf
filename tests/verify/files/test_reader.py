import codecs
import gzip

import pytest
from hypothesis import given, seed, settings
from hypothesis import strategies as st

from algorithms.errors import InputError
from verify import audit, select
from verify.catalogue import catalogue
from verify.cli import main
from verify.files.reader import read_claims

HEAD = '# a comment with show = "x" and [[claim]]\n\n[[claim]]\nid = "a"\n'
REAL = HEAD + 'vars = { x = "real", A = "matrix" }\n'
FULL = """format = 1
[[claim]]
id = "b"
source = "Lemma 2"
on = "nt-pair"
assume = "δ ≤ ε₁"
show = ["δ² ≤ f", "V > 0"]
prover = "deduction"
using = ["nt.scaling-positive", { claim = "a", at = { t = "δ" } }, { show = "δ^4 <= 1" }]
leans_on = "c"
[claim.let]
f = "ε₁·half"
ε₁ = "half"
half = 0.5

[[claim]]
id = "a"
vars.t = "real"
assume = "0 <= t <= 1/2"
show = "t^2 <= 1/4"

[[claim]]
id = "c"
vars = { x = "real" }
show = "x^2 != 0.1234321^2"
erratum = { kind = "error", reason = "at one point", witness = { x = 0.1234321 } }
"""


@pytest.fixture
def path(tmp_path):
    return tmp_path / "mine.toml"


def read(path, text):
    path.write_bytes(text if isinstance(text, bytes) else text.encode())
    return read_claims(path, catalogue())[0]


def test_the_optional_keys(path):
    read(path, FULL)
    results = audit(select([str(path)]), examples=2)
    assert [results[id].verdict for id in "abc"] == ["proved", "proved", "refuted"]
    assert {"a", "nt.scaling-positive"} <= {claim.id for claim in results["b"].rests_on}
    assert (results["b"].claim.source, [gap.id for gap in results["b"].gaps]) == ("Lemma 2", ["c"])
    assert (
        results["c"].failure() is None and str(results["c"].evidence.witness.case["x"]) == "1234321/10000000"
    )


@pytest.mark.parametrize(
    "saved",
    [
        lambda text: codecs.BOM_UTF8 + text.replace("\n", "\r\n").encode(),
        lambda text: text.encode("utf-16"),
        lambda text: text.replace(" ", "\xa0").replace("\n", "\r").encode(),
        lambda text: gzip.compress(text.encode()),
    ],
)
def test_however_the_file_was_saved(path, saved):
    assert list(map(repr, read(path, saved(FULL)))) == list(map(repr, read(path, FULL)))


@pytest.mark.parametrize(
    ("text", "line", "words"),
    [
        (REAL + "show = x < 1", 6, "in quotes"),
        (REAL + "show = “x < 1”", 6, "straight quotes"),
        (REAL + 'show = "x < 1"\nshow = "x < 2"', 7, "each key once"),
        (REAL + 'asume = "x > 0"\nshow = "x < 1"', 6, "did you mean assume?"),
        (REAL + 'show = [\n "x < 1", # one\n\n "xx < 1",\n]', 9, "did you mean x?"),
        (REAL + 'show = """\nx < 1\nand sqr(x) < 1"""', 8, "did you mean sqrt?"),
        (REAL + 'show = "A + x <= I"', 6, "A, which is n×n, and x, which is a scalar"),
        (REAL + 'show = "x + 1"', 6, "not a relation"),
        (REAL + "show = true", 6, "text in quotes"),
        (REAL + "show = []", 6, "nothing to show"),
        (REAL, 3, "has no show"),
        (REAL + 'show = "p > 0"\n[claim.let]\np = "q"\nq = "p + 1"', 8, "p uses q uses p"),
        (REAL + 'show = "x > 0"\n[claim.let]\np = 1.5\nq = "z"', 9, "no name 'z'"),
        (REAL + 'let = { x = "1" }\nshow = "x > 0"', 6, "already defined on line 5"),
        (HEAD + 'vars = { x = "real" }\nshow = "x < n"', 6, "only with vectors or matrices"),
        (HEAD + 'show = "x < 1"\n[claim.vars]\nx = "rael"', 7, "did you mean real?"),
        (HEAD + 'on = "nt-stp"\nshow = "delta < 1"', 5, "did you mean nt-step?"),
        (HEAD + 'on = "nt-step"\nshow = "delta_nxt < 1"', 6, "did you mean delta_next?"),
        (HEAD + 'on = "nt-step"\nvars = { δ = "real" }\nshow = "δ < 1"', 6, "already a quantity"),
        (HEAD + 'show = "0 < 1"\n' + HEAD + 'show = "0 < 1"', 9, "the claim on line 3"),
        (HEAD + 'show = "0 < 1"\nusing = ["fact.wyl"]', 6, "did you mean fact.weyl?"),
        (HEAD + 'show = "0 < 1"\nusing = ["a"]', 6, "cannot rest on itself"),
        (HEAD + 'show = "0 < 1"\nprover = "deduce"', 6, "did you mean deduction?"),
        (REAL + 'show = "x < 1"\nerratum = { kind = "error", witness = { x = "one" } }', 7, "not a number"),
        ('[[claim]]\nid = "fact.weyl"\nshow = "0 < 1"', 2, "a claim of the catalogue"),
        ("\nformat = 2\n" + HEAD, 2, "reads format = 1"),
        ('[[claims]]\nid = "a"', 1, "did you mean claim?"),
        ("format = 1", 1, "no claim"),
        ("x = " + "[" * 10_000, 1, "nested too deeply"),
    ],
    ids=lambda x: str(x)[-24:],
)
def test_a_slip_is_one_line_with_its_place_and_a_suggestion(path, capsys, text, line, words):
    path.write_text(text, encoding="utf-8")
    assert main(["audit", str(path)]) == 2
    (message,) = capsys.readouterr().err.splitlines()
    assert f"{path}:{line}: " in message and words in message


def test_a_variable_is_never_captured_by_the_subject(path):
    (claim,) = read(path, HEAD + 'on = "nt-short-step"\nvars = { k = "vector" }\nshow = "norm(k) >= delta"')
    assert len({*claim.variables} - {*claim.on.variables}) == 1


@seed(0)
@settings(max_examples=200, deadline=None, database=None)
@given(
    st.integers(0, len(FULL)),
    st.integers(0, 12),
    st.sampled_from(["", *"\"'[]{}=,.#\n\\δ1", "[[1]]", "{}", "true"]),
)
def test_a_damaged_file_gives_claims_or_a_refusal(tmp_path_factory, place, lost, typed):
    path = tmp_path_factory.getbasetemp() / "damaged.toml"
    try:
        assert read(path, FULL[:place] + typed + FULL[place + lost :])
    except InputError as refusal:
        assert str(refusal).startswith(f"{path}:")
