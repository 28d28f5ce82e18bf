from itertools import islice
from pathlib import Path

import pytest
import sympy
from sympy import log

from algorithms.cones import Exponential
from algorithms.methods.conic import METHODS, Newton, PrimalShortStep, WideLongStep, damping
from algorithms.methods.conic.wide import WideMethod
from algorithms.problems import conic
from algorithms.problems.examples import EXAMPLES
from lemmas.conic import newton, symbols
from lemmas.conic.own_barrier import barrier_claims
from lemmas.conic.runs import EVERY_KIND
from lemmas.conic.subjects import newton_pass
from verify import Claim, Monitor, audit, select

x, y, t = sympy.symbols("x y t")


@pytest.fixture(scope="module")
def results():
    return audit(select(["conic"]), examples=10)


def test_the_audit_passes_and_every_proof_goes_through(results):
    assert not {id: result.failure() for id, result in results.items() if result.failure()}
    weakened = {id: result.reason for id, result in results.items() if result.claim.proof and result.reason}
    assert weakened == {
        "conic.weak-duality": "its proof rests on conic.dual-pairing, which is tested",
        "conic.gap-monotone": "its proof rests on conic.pass-identities, which is tested",
    }
    assert all(f"{id}.corrected" in results for id, result in results.items() if result.claim.erratum)


def test_the_decrement_bounds_are_monitored_on_every_kind_of_cone(results):
    for rule in symbols.BOUNDS:
        assert set(EVERY_KIND) <= set(results[f"conic.{rule}-newton-decrement"].evidence.live.places()["K"])


def test_the_cases_come_near_the_decrement_bound():
    after = symbols.decrement(symbols.newton_step(1), symbols.tau)
    too_good = Claim(
        "mine.too-good",
        on=newton_pass,
        assume=symbols.rho < newton.FULL_LIMIT,
        show=after <= 0.9 * symbols.full_bound(symbols.rho),
    )
    assert audit([too_good], examples=10)["mine.too-good"].verdict == "refuted"


def violated(method, passes=5):
    monitor = Monitor(method, select(["conic"]))
    found = [violation.claim for step in islice(method, passes) for violation in monitor.check(step)]
    assert sum(tally.cases > 0 for tally in monitor.tallies.values()) >= 10
    return {claim.id for claim in found if not claim.erratum}


@pytest.mark.parametrize("method", METHODS)
def test_a_real_run_violates_nothing(method):
    assert not violated(method(EXAMPLES[method.example].problem()))


def test_the_monitor_sees_a_wrong_damping(monkeypatch):
    monkeypatch.setitem(
        damping.RULES, "damped", damping.Rule(lambda rho: 1 / (2 + rho), lambda rho: rho**2 / 2, "0.2972")
    )
    program = EXAMPLES["conic-mean"].problem()
    assert "conic-newton-step.damping" in violated(Newton(program))
    assert "conic.window-invariant" in violated(PrimalShortStep(program), passes=12)


def test_the_monitor_sees_a_step_beyond_the_neighbourhood(monkeypatch):
    edge = WideMethod.to_the_edge
    monkeypatch.setattr(WideMethod, "to_the_edge", lambda self, arc: edge(self, arc) * 10 / 9)
    assert "conic.wide-invariant" in violated(
        WideLongStep(EXAMPLES["conic-distance"].problem(), gamma="1.1"), 1
    )


def test_the_monitor_sees_a_wrong_third_derivative(monkeypatch):
    monkeypatch.setattr(Exponential, "third", lambda self, x, h: h * 0)
    assert "conic.sc-c2-form" in violated(Newton(conic("exp", [0, 1, 0], [[1, 0, 0], [0, 0, 1]], [0, 1])))


def test_the_example_barrier_passes():
    results = audit(select([str(Path(__file__).parents[2] / "examples" / "own_barrier.py")]), examples=30)
    assert [result.verdict for result in results.values()] == ["tested"] * 4


ENTROPY = {"variables": [x, t], "domain": [x > 0, t > x * log(x)], "inside": [1, 1]}
HALF_LINE = {"variables": [x], "domain": [x], "inside": [1]}
LORENTZ = {"variables": [x, y, t], "domain": [t > sympy.sqrt(x**2 + y**2)], "inside": [0, 0, 1]}


@pytest.mark.parametrize(
    ("F", "where", "nu", "refuted"),
    [
        (-log(t**2 - x**2 - y**2), LORENTZ, 2, set()),
        (-log(t**2 - x**2 - y**2), LORENTZ, 1.999, {"parameter"}),
        (-log(t - x * log(x)) - log(x), ENTROPY, 1, {"parameter"}),
        (-log(t - x * log(x)), ENTROPY, 1, {"self-concordant", "boundary"}),
        (-0.99 * log(x), HALF_LINE, 1, {"self-concordant", "boundary"}),
        (-log(x), HALF_LINE | {"domain": [x, 2 - x]}, 1, {"boundary"}),
        (log(x), HALF_LINE, 1, {"convex", "self-concordant", "boundary"}),
    ],
)
def test_what_is_wrong_with_a_barrier_is_refuted(F, where, nu, refuted):
    results = audit(barrier_claims("mine", F, nu=nu, **where), examples=40)
    verdicts = {id.removeprefix("mine."): result.verdict for id, result in results.items()}
    assert verdicts == {key: "refuted" if key in refuted else "tested" for key in verdicts}
