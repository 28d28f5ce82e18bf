import numpy as np
import pytest

from algorithms.errors import InputError
from verify import Claim, Eq, I, Implies, audit, det, dot, exp, log, n, norm, number, sqrt, tr, var
from verify.numerics import cases
from verify.numerics.trials import Trial
from verify.search.findings import sources
from verify.search.optimiser import descend

x, a = var("x"), var("a", "positive")
u, v, F, P = var("u", "vector"), var("v", "vector"), var("F", "matrix"), var("P", "pd")


def result(examples=100, **parts):
    return audit([Claim("c", **parts)], examples=examples, facts=())["c"]


def test_the_optimiser_keeps_to_its_constraints():
    """The least of x + y on the circle through 0 with centre (1, 0), where y ≥ −3/5."""

    def problem(z):
        return np.array([z[0] + z[1], z[1] + 0.6, (z[0] - 1) ** 2 + z[1] ** 2 - 1])

    *_, (z, _) = (point for point, _ in zip(descend(problem, 2, 1), range(30), strict=False))
    assert z == pytest.approx([0.2, -0.6], abs=1e-6)


@pytest.mark.parametrize(
    "show, assume, text",
    [
        (a * sqrt(1 - a**2) < number("1/2"), a < 1, "1/2*sqrt(2)"),
        (log(a) < a / exp(1), [], "exp(1)"),
        (1 / (a**2 - a - 1) ** 2 > 0, [], "1/2 + 1/2*sqrt(5)"),
    ],
)
def test_an_irrational_witness_is_exact(show, assume, text):
    case = result(show=show, assume=assume).evidence.witness.case
    assert case == {"a": text} and cases.parse(a, cases.as_json(case)["a"]) == text


def test_another_irrational_is_no_witness():
    claim = Claim("c", show=(a**2 - 2) ** 2 > 0)
    assert Trial(sources(claim)[0], {"a": "sqrt(2)"}).confirm(claim, 0)
    assert Trial(sources(claim)[0], {"a": "sqrt(3)"}).confirm(claim, 0) is None


@pytest.mark.parametrize("variable, text", [(a, "1 - sqrt(2)"), (a, "log(1)"), (n, "sqrt(2)"), (u, "pi")])
def test_an_irrational_outside_its_sort_is_refused(variable, text):
    with pytest.raises(InputError):
        cases.check([(variable, text)])


@pytest.mark.parametrize(
    "assume, show",
    [
        ([Eq(tr(P), 1), n >= 2], det(P) < 1),
        ([Eq(norm(u), 1), Eq(dot(u, v), 0), norm(v) > 0], norm(u + v) > 1),
        ([Eq(F.T * F, I), n >= 2], tr(F) <= n),
    ],
)
def test_equations_among_the_hypotheses_are_met_even_with_few_examples(assume, show):
    found = result(examples=2, assume=assume, show=show)
    assert found.verdict == "tested" and found.tally.cases


def test_an_implication_takes_no_slack_from_its_condition():
    assert result(show=Implies(x > 0, Eq(x, x))).tally.least_slack is None
    assert result(show=Implies(x > 1, x > 0), examples=20).tally.least_slack > 1


def test_a_term_too_small_to_write_down_leaves_no_doubt():
    assert result(show=1 + exp(-a) > 1, assume=a >= 10**12, examples=5).verdict == "tested"
