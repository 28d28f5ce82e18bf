"""The HLCP paper's subjects, its showcase claims, and the monitor on its method."""

from dataclasses import replace
from fractions import Fraction
from itertools import islice
from random import Random

import pytest

from algorithms.arithmetic import Flint
from algorithms.cones import parse_cone
from algorithms.errors import InputError
from algorithms.methods import FullStep
from algorithms.problems import hlcp_families as families
from lemmas.hlcp import barrier, cases, counts, parameters, repair, residual, update
from lemmas.hlcp.method import INSTANCE_W
from lemmas.hlcp.symbols import delta, kappa, omega, r, v_next
from verify import Claim, Monitor, audit, bisect, norm, number, select
from verify.numerics.cases import parse
from verify.numerics.trials import Trial
from verify.provers.proofs import prove


def test_the_search_refutes_condition_ii_unaided():
    claim = parameters.condition_ii
    witness = audit([claim], examples=20)[claim.id].evidence.witness
    assert claim.erratum.witness is None
    assert witness.case.keys() == {"kappa", "r"}
    assert witness.case["kappa"] > Fraction("0.418")


def test_the_search_refutes_lemma_4_5_without_its_hypothesis():
    claim = Claim("bare", on=barrier.barrier_after_step.on, show=barrier.barrier_after_step.show)
    assert audit([claim], examples=30)["bare"].verdict == "refuted"


def test_condition_ii_is_not_proved_just_past_its_threshold():
    claim = parameters.condition_ii_small_kappa
    assert prove(claim).failure is None
    assert prove(
        Claim("wider", assume=[kappa >= 0, kappa <= 0.4184], show=claim.show, proof=bisect())
    ).failure


@pytest.mark.parametrize(
    ("claim", "change"),
    [
        (barrier.barrier_after_step, {"assume": []}),
        (barrier.barrier_after_short_step, {"assume": delta**2 + 2 * omega < 2}),
        (update.new_v_norm, {"show": norm(v_next) ** 2 <= r + omega}),
        (repair.square_near_unit, {"show": delta < 0}),
        (residual.trace_bound, {"assume": []}),
    ],
    ids=lambda value: getattr(value, "id", ""),
)
def test_a_proof_does_not_carry_over_to_a_false_statement(claim, change):
    assert prove(claim).failure is None
    parts = {"on": claim.on, "assume": claim.assume, "show": claim.show, "proof": claim.proof}
    assert prove(Claim("changed", **parts | change)).failure


def test_a_limit_with_thousands_of_digits_is_not_drawn():
    power = Claim("power", assume=number("1e-30") ** (1000 * r) <= kappa, show=kappa > 0)
    assert audit([power], examples=20)["power"].verdict == "tested"


def test_weights_prove_the_handicap_and_no_less():
    mixed = parse_cone("orthant(1) x lorentz(3) x psd(2)")
    for problem in (
        families.family_a(1),
        families.family_b(6, Random(0)),
        families.family_c(mixed, 1, Random(0)),
    ):
        assert families.is_scaled_monotone(problem)
        assert not families.is_scaled_monotone(replace(problem, kappa=problem.kappa * Fraction(99, 100)))


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"R": [[2]]}, "not known to be P"),
        ({"x_star": [2]}, "rho_p = 1 is too small"),
        ({"x_plus_s": [-1]}, "not strictly feasible"),
        ({"nu": 2}, "nu <= 1"),
        ({"parameters": "mine"}, "no mine parameters"),
    ],
)
def test_a_pass_from_an_inadmissible_point_is_refused(change, cause):
    source = cases.edge_passes[0]

    def passes(data):
        return Trial(source, {x.name: parse(x, data[x.name]) for x in source.inputs}).level(0)

    admissible = INSTANCE_W | {"x_plus_s": [1], "nu": "1/4"}
    assert len(passes(admissible)) == 1
    with pytest.raises(InputError, match=cause):
        passes(admissible | change)


def monitored(method, passes, targets=("hlcp",)):
    monitor = Monitor(method, select(targets))
    violated = {violation.claim for step in islice(method, passes) for violation in monitor.check(step)}
    return monitor, {claim.id for claim in violated if not claim.erratum}


@pytest.mark.parametrize(
    "settings",
    [{"parameters": "printed"}, {"parameters": "repaired"}, {}, {"theta": "1/10", "tau": "1/1000"}],
)
def test_the_printed_parameters_are_assumed_only_where_they_are_used(settings):
    problem = families.family_c(parse_cone("orthant(1) x psd(2)"), 1, Random(0))
    monitor, violated = monitored(FullStep(problem, digits=5, arithmetic="flint", **settings), 5)
    assert not violated
    assert monitor.tallies[parameters.neighbourhood_kept].cases == 5 * (
        settings.get("parameters") == "printed"
    )
    assert monitor.tallies[update.proximity_after_update].cases == 5


def test_the_monitor_catches_a_method_that_steps_too_far():
    class Hasty(FullStep):
        def step(self, k, state):
            step = super().step(k, state)
            return replace(step, after=replace(step.after, x=step.after.x * Fraction(101, 100)))

    _, violated = monitored(Hasty(families.family_a(1), digits=5, arithmetic="flint"), 1)
    assert "hlcp-iterate.update" in violated


@pytest.mark.parametrize("share", ["1/2", "1/61", "1/450"])
def test_the_count_of_r4_is_nearly_attained(share):
    method = FullStep(families.family_w(), arithmetic=Flint(100), parameters="repaired", eps=share)
    *_, last = method
    monitor = Monitor(method, [counts.count_bound, counts.gap_bound])
    assert not monitor.check(last)
    assert monitor.tallies[counts.count_bound].least_slack <= 1
    assert monitor.tallies[counts.gap_bound].least_slack < 1e-6
