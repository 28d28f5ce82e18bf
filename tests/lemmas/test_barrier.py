from dataclasses import replace
from fractions import Fraction
from pathlib import Path

import pytest

from algorithms.formats import read_problem
from algorithms.methods import barrier
from algorithms.methods.barrier.newton import DualNewton, Parts, PrimalNewton
from algorithms.problems.examples import EXAMPLES
from lemmas.barrier import dual, full_step, update
from lemmas.barrier.symbols import delta_d, delta_d_next, delta_p, delta_p_next, number, theta
from verify import Claim, audit, select
from verify.provers.proofs import prove
from verify.runs import monitored

CLAIMS = select(["barrier"])
TRUSS = Path(__file__).parents[3] / "shared" / "data" / "sdplib" / "truss1.dat-s"


def watch(method, problem=None, passes=6, **settings):
    run = method(problem or EXAMPLES[method.example].problem(), arithmetic="flint", **settings)
    return monitored(run, CLAIMS, max_iterations=passes, strict=False, progress=lambda *_: None)


def violated(report):
    return {violation.claim.id for violation in report.violations}


def test_every_proof_goes_through():
    failures = {claim.id: prove(claim).failure for claim in CLAIMS if claim.proof}
    assert len(failures) > 80
    assert not any(failures.values()), failures


def test_every_erratum_is_refuted():
    errata = [claim for claim in CLAIMS if claim.erratum and claim.role != "note"]
    alone = [Claim(c.id, on=c.on, assume=c.assume, show=c.show, erratum=c.erratum) for c in errata]
    results = audit(alone, examples=15)
    assert {claim.id: results[claim.id].verdict for claim in errata} == {c.id: "refuted" for c in errata}


@pytest.mark.parametrize(
    ("claim", "stronger"),
    [
        (full_step.quadratic_convergence, delta_p_next <= number("9/10") * delta_p**2),
        (dual.quadratic_convergence, delta_d_next <= number("9/10") * delta_d**2),
        (update.mu_update_bound, update.updated(theta) <= update.bound(delta_p, theta) * (1 - theta)),
    ],
)
def test_a_stronger_bound_is_neither_proved_nor_passed(claim, stronger):
    changed = Claim("stronger", on=claim.on, assume=claim.assume, show=stronger, proof=claim.proof)
    assert prove(changed).failure
    assert audit([changed], examples=30)["stronger"].verdict == "refuted"


@pytest.mark.parametrize("method", barrier.METHODS, ids=lambda method: method.name)
def test_each_method_is_monitored(method):
    report = watch(method)
    assert (report.status, report.passes) == ("stopped", 6)
    assert sum(tally.cases > 0 for tally in report.monitor.tallies.values()) >= 8


@pytest.mark.skipif(not TRUSS.exists(), reason="the shared data are absent")
@pytest.mark.parametrize("method", [barrier.BigM, barrier.LargestStep, barrier.DualShortStep])
def test_a_file_with_no_start_is_monitored(method):
    assert watch(method, read_problem(TRUSS), passes=2).status == "stopped"


def test_leaving_the_cone_is_reported():
    report = watch(barrier.PrintedDualScaling, EXAMPLES["barrier-overshoot"].problem())
    assert report.status == "breakdown"
    assert "S left the cone" in report.reason


def test_a_short_primal_step_is_caught():
    class Timid(barrier.PrimalShortStep):
        def direction(self, newton, mu):
            return newton.direction(mu) * Fraction(999, 1000)

    assert "barrier-primal-pass.update" in violated(watch(Timid))


def test_a_greedy_update_is_caught():
    class Greedy(barrier.LargestStep):
        def lowered(self, newton, mu):
            return super().lowered(newton, mu) * Fraction(99, 100)

    assert "barrier.primal-stays-close" in violated(watch(Greedy))


def test_the_listing_that_forgets_y_is_caught():
    class Forgetful(barrier.DualShortStep):
        def step(self, k, state):
            step = super().step(k, state)
            return replace(step, after=replace(step.after, point=replace(step.after.point, y=state.point.y)))

    assert "barrier-dual-short-step.update" in violated(watch(Forgetful))


@pytest.mark.parametrize(
    ("Newton", "method", "subject"),
    [(PrimalNewton, barrier.SplitStep, "primal"), (DualNewton, barrier.DualLongStep, "dual")],
)
def test_wrong_normal_equations_are_caught(monkeypatch, Newton, method, subject):
    solve = Newton.__init__

    def slightly_off(self, space, point):
        solve(self, space, point)
        self.parts = Parts(self.parts.affine, self.parts.centring * Fraction(10**9 + 1, 10**9))

    monkeypatch.setattr(Newton, "__init__", slightly_off)
    assert f"barrier-{subject}-point.normal-equations" in violated(watch(method))
