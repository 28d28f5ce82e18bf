import json
from dataclasses import replace
from itertools import islice

import pytest

from algorithms.methods.lp import PathFollowing
from algorithms.problems.examples import EXAMPLES
from algorithms.problems.linear import lp
from lemmas.lp import step_length, stopping
from lemmas.lp.subjects import lp_step
from verify import Claim, Monitor, audit, select
from verify.cli import main


class Overshooting(PathFollowing):
    def step_length(self, point, direction):
        return super().step_length(point, direction) * 1001 / 1000


class WrongDirection(PathFollowing):
    def prepare(self):
        super().prepare()
        solve = self.system.direction
        self.system.direction = lambda point, mu: replace(solve(point, mu), z=solve(point, 2 * mu).z)


def violated(method):
    monitor = Monitor(method, select(["lp"]))
    return {v.claim.id for step in islice(method, 3) for v in monitor.check(step) if not v.claim.erratum}


@pytest.mark.parametrize("arithmetic", ["mpmath", "float64", "rational"])
def test_the_monitor_catches_planted_bugs(arithmetic):
    problem = EXAMPLES["lp-exercise-3.1"].problem()
    assert violated(PathFollowing(problem, arithmetic=arithmetic)) == set()
    assert "lp-step.length" in violated(Overshooting(problem, arithmetic=arithmetic))
    assert {"lp-step.direction", "lp.gamma-update"} <= violated(
        WrongDirection(problem, arithmetic=arithmetic)
    )


def test_the_monitor_tells_the_rules_apart():
    class AlwaysSigned(PathFollowing):
        def step_length(self, point, direction):
            return PathFollowing(self.problem, arithmetic=self.ar).step_length(point, direction)

    found = violated(AlwaysSigned(lp([-1], [[0]], [1], y=[59]), rule="absolute"))
    assert {"lp-step.length", "lp.step-bounded-by-iterate"} <= found


def test_the_recorded_errata_are_refuted():
    errata = [claim for claim in select(["lp"]) if claim.erratum]
    results = audit(errata, examples=2)
    assert [results[claim.id].verdict for claim in errata] == ["refuted"] * 5


def test_the_search_refutes_claims_that_are_slightly_too_good():
    gap, eps, M = stopping.gap, stopping.eps, stopping.M
    claims = [
        Claim("either-rule", on=lp_step, show=step_length.step_bounded_by_iterate.show),
        Claim(
            "tighter-stop",
            on=stopping.stop_optimal.on,
            assume=stopping.stop_optimal.assume,
            show=abs(gap) < 0.99 * (1 + 2 * M) * eps,
        ),
    ]
    results = audit(claims, examples=30)
    assert [results[claim.id].verdict for claim in claims] == ["refuted"] * 2


def test_the_command_shows_an_exercise_in_fractions(tmp_path, capsys):
    options = ["--arithmetic", "rational", "--max-iterations", "1", "--json", str(tmp_path / "run.json")]
    assert main(["run", "lp-path-following", "lp-exercise-3.1", *options]) == 0
    assert "(677/790, 821/790, 323/395)" in capsys.readouterr().out
    outcome = json.loads((tmp_path / "run.json").read_text())["outcome"]
    assert (outcome["iterates"], outcome["least_theta"], outcome["w"][0]) == ("exact", "35/79", ["1/10"])


def test_the_command_runs_a_file_to_the_end_through_rounded_fractions(tmp_path, capsys):
    """min x with 1/3 ≤ x ≤ 2."""
    (tmp_path / "p.dat-s").write_text("1\n1\n-2\n1\n0 1 1 1 1\n1 1 1 1 3\n0 1 2 2 -2\n1 1 2 2 -1\n")
    assert main(["run", "lp-path-following", str(tmp_path / "p.dat-s"), "--arithmetic", "rational"]) == 0
    printed = capsys.readouterr().out
    assert "a solution" in printed and "not borne out" not in printed
