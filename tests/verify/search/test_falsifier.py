import subprocess
import sys
from fractions import Fraction

import pytest

from algorithms.errors import Imprecise
from lemmas.nt.subjects import nt_short_step, nt_step
from lemmas.nt.symbols import delta, delta_next, gap, gap_next, k
from verify import (
    Claim,
    Eq,
    Ne,
    audit,
    bounded,
    derivative,
    det,
    error,
    exp,
    function,
    lambda_min,
    limit,
    log,
    n,
    number,
    sqrt,
    throughout,
    tr,
    var,
)  # fmt: skip
from verify.numerics.cases import size

x, y, t = var("x"), var("y", "positive"), var("t")
P, Q = var("P", "pd"), var("Q", "pd")


def result(examples=40, **parts):
    return audit([Claim("c", **parts)], examples=examples, facts=())["c"]


@pytest.mark.parametrize(
    "show, assume, witness",
    [
        (Eq(x / x, 1), [], {"x": 0}),
        ((x - number("22/7")) ** 2 > 0, [], {"x": Fraction(22, 7)}),
        (1 / (3 * x - 1) ** 2 > 0, [], {"x": Fraction(1, 3)}),
        (x <= 1, [Eq(x, 1 + number("1e-40"))], {"x": 1 + Fraction(1, 10**40)}),
        (Eq(x, x + number("1e-300")), [Eq(x, 2)], {"x": 2}),
        (n < 8, [n <= 8], {"n": 8}),
    ],
)
def test_exact_witnesses(show, assume, witness):
    found = result(show=show, assume=assume)
    assert found.verdict == "refuted" and found.evidence.witness.case == witness


@pytest.mark.parametrize(
    "show",
    [
        Eq(sqrt(P * Q * P), sqrt(P) * sqrt(Q) * sqrt(P)),  # needs data that do not commute
        tr(P + 0 * Q) <= 4 * lambda_min(P) * n,
        Eq(limit(y, log(y) / y), 1),
        bounded(y, log(y)),
        throughout(t, 0, 1, (t - number("1/4")) ** 2 > number("1e-3")),
        Eq(derivative(log(det(P + t * Q)), t).at(t=0), tr(Q)),
    ],
)
def test_refutations(show):
    assert result(show=show).verdict == "refuted"


@pytest.mark.parametrize(
    "show",
    [
        exp(x / (1 + x**2)) >= 1 + x / (1 + x**2),
        Eq(log(y**2), 2 * log(y)),
        Eq(det(P * Q), det(P) * det(Q)),
        det(P) <= (tr(P) / n) ** n,
        y + number("1e-300") > y,
        bounded(y, y / (1 + y)),
        throughout(t, 0, 1, (t - number("1/4")) ** 2 > -number("1e-2")),
    ],
)
def test_true_claims_survive_however_tight(show):
    assert result(show=show).verdict == "tested"


def test_hypotheses_that_nothing_meets_are_vacuous():
    found = result(assume=[x > 1, x**2 < 1], show=x < 0)
    assert found.verdict == "vacuous" and found.failure()


def test_a_tie_that_cannot_be_settled_is_undecided():
    """The two sides are equal, but the function gives only balls."""
    blurred = function("third", lambda ar, z: ar.within(z, Fraction(1, 2**ar.bits)))
    found = result(show=Ne(blurred(y), y), examples=3)
    assert found.verdict == "undecided" and found.failure() and found.evidence.witness is None


def test_a_power_that_a_reader_would_define_refutes_nothing():
    assert result(show=(-1) ** var("j", "natural") <= 1, examples=5).verdict == "undecided"
    assert result(show=(0 * y) ** -y <= 1, examples=5).verdict == "refuted"


def test_a_value_that_cannot_be_enclosed_refutes_nothing():
    def hopeless(ar, z):
        raise Imprecise

    assert result(show=function("f", hopeless)(y) > 0, examples=3).verdict == "undecided"


def test_a_recorded_witness_is_rechecked():
    hidden = Ne(exp(x), exp(number("1234567/1000")))
    assert result(show=hidden, erratum=error("", x="1234.567")).verdict == "refuted"
    stale = result(show=exp(x) > 0, assume=abs(x) < 9, erratum=error("", x=1))
    assert stale.verdict == "tested" and "could not be refuted" in stale.failure()


def test_a_witness_outside_its_sort_counts_for_nothing():
    assert result(show=det(P) > 0, erratum=error("", n=1, P=[[-1]]), examples=5).verdict == "tested"


def test_theorem_9_7_halved_has_a_small_witness():
    halved = delta_next <= delta**2 / sqrt(2 * (1 - delta**2)) / 2
    found = result(on=nt_step, assume=delta < 1, show=halved)
    assert found.verdict == "refuted" and size(found.evidence.witness.case) < 90


def test_steering_finds_what_the_drawn_cases_miss():
    assert (
        result(show=exp(-((x - 3) ** 2) * 50) < 0.9999, assume=[x > 0, x < 4], examples=200).verdict
        == "refuted"
    )


def test_a_witness_can_lie_deep_in_a_live_run():
    found = result(on=nt_short_step, assume=k >= 4, show=gap_next >= gap, examples=20)
    assert found.evidence.witness.step == 4 and found.evidence.live.cases > 0


def test_the_seed_alone_decides():
    claims = [
        Claim("a", on=nt_step, assume=delta < 1, show=delta_next <= delta**2 / 9),
        Claim("b", show=det(P) <= tr(P)),
    ]

    def evidence(claims, **options):
        return {id: found.evidence for id, found in audit(claims, examples=8, facts=(), **options).items()}

    together = evidence(claims)
    assert evidence(claims, jobs=2) == together != evidence(claims, seed=1)
    assert evidence(claims[:1])["a"] == together["a"]


def test_loaded_modules_do_not_change_the_draws(tmp_path):
    (tmp_path / "literals.py").write_text("\n".join(f"x{i} = {i * 7919}" for i in range(1, 300)))
    draw = "from hypothesis.strategies import integers; from verify.search.seeding import drawn;"
    outputs = {
        subprocess.check_output(
            [sys.executable, "-c", f"{first}{draw}print(drawn(integers(), 200, '0'))"], cwd=tmp_path
        )
        for first in ("", "import literals;")
    }
    assert len(outputs) == 1
