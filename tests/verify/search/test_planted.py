"""A quick seeded part of the benchmark of planted claims and bugs."""

import sys
from pathlib import Path

import pytest

sys.path.insert(0, str(Path(__file__).parents[3]))  # the benchmarks are not installed

from benchmarks.planted.bugs import BUGS
from benchmarks.planted.claims import PLANTED
from verify import audit
from verify.provers.automatic import find_proof

FREE = [twins for twins in PLANTED if not twins.false.on and twins.kind != "large-n"]
SAMPLE = [*FREE[::5], *(twins for twins in PLANTED if twins.false.id == "large-n.trace-norm")]


@pytest.mark.parametrize("twins", SAMPLE, ids=lambda twins: twins.false.id)
def test_a_planted_claim_is_refuted_and_its_twin_is_not(twins):
    results = audit([twins.false, twins.true], facts=())
    assert [result.verdict for result in results.values()] == ["refuted", "tested"]


def test_the_prover_proves_no_planted_claim():
    scalars = [twins.false for twins in FREE if twins.kind in ("tiny", "equality", "undefined")][::6]
    assert scalars and not any(find_proof(claim, []) for claim in scalars)


@pytest.mark.parametrize("bug", BUGS[1::3], ids=lambda bug: bug.name)
def test_the_monitor_catches_a_bug_just_if_it_changes_the_iterates(bug):
    changes = bug.changes_iterates()
    with bug.planted():
        assert bool(bug.alarm()) == changes


@pytest.mark.parametrize("bug", [bug for bug in BUGS if bug.arithmetic == "mpmath"], ids=lambda bug: bug.name)
def test_a_bug_in_one_back_end_shows_as_a_mismatch(bug):
    with bug.planted():
        assert bug.alarm() == "run.reproducible, pass 1"
    assert bug.alarm() is None
