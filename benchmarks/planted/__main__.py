"""python -m benchmarks.planted [--seeds N ...] [--jobs N] [--only claims|proofs|bugs] [--no-twins]

Prints what the search makes of the planted claims and their true twins, and what the monitor makes of the
planted bugs. Exits 1 if a target is missed.
"""

from __future__ import annotations

import argparse
import sys
from collections.abc import Sequence

from benchmarks.planted.bugs import BUGS
from benchmarks.planted.claims import PLANTED
from benchmarks.planted.twins import Twins
from benchmarks.planted.unseen import UNSEEN
from verify import audit, select
from verify.provers.automatic import find_proof

TARGET = 0.95


def claims_table(planted: Sequence[Twins], seeds: Sequence[int], jobs: int, *, twins: bool) -> bool:
    false, true = [x.false for x in planted], [x.true for x in planted] * twins
    runs = [audit(false + true, seed=seed, jobs=jobs) for seed in seeds]
    print(f"{'refuted':<16}{'planted':>8}" + "".join(f"{f'seed {seed}':>9}" for seed in seeds))
    for kind in (*dict.fromkeys(x.kind for x in planted), "all"):
        ids = [x.false.id for x in planted if kind in (x.kind, "all")]
        counts = [sum(results[id].verdict == "refuted" for id in ids) for results in runs]
        print(f"{kind:<16}{len(ids):>8}" + "".join(f"{count:>9}" for count in counts))
    alarms = 0
    for seed, results in zip(seeds, runs, strict=True):
        missed = [claim for claim in false if results[claim.id].verdict != "refuted"]
        doubted = [claim for claim in true if results[claim.id].failure()]
        alarms += len(doubted)
        for claim in missed + doubted:
            print(f"seed {seed}: {claim.id} is {results[claim.id].verdict}")
    print(f"true twins: {len(true)} on each seed, {alarms} false alarms", flush=True)
    return not alarms and min(counts) >= TARGET * len(false)


def none_is_proved(planted: Sequence[Twins]) -> bool:
    """The prover gets each false claim directly, with no search beforehand to warn it."""
    library = select([])
    proved = [x.false.id for x in planted if find_proof(x.false, library)]
    print(f"false claims that the automatic prover proves: {', '.join(proved) or 'none'}", flush=True)
    return not proved


def bugs_table() -> bool:
    sound = True
    for bug in BUGS:
        changes = bug.changes_iterates()
        with bug.planted():
            alarm = bug.alarm()
        sound &= bool(alarm) == changes
        outcome = f"{alarm or 'MISSED'}" if changes else f"same iterates, {alarm or 'no alarm'}"
        print(f"{bug.method:<25}{bug.name:<39}{outcome}", flush=True)
    controls = {(bug.method, bug.problem, bug.arithmetic): bug for bug in BUGS}.values()
    alarms = [alarm for bug in controls if (alarm := bug.alarm())]
    print(f"alarms in {len(controls)} runs with no bug: {'; '.join(alarms) or 'none'}")
    return sound and not alarms


def main() -> None:
    parser = argparse.ArgumentParser(usage=__doc__)
    parser.add_argument("--seeds", type=int, nargs="+", default=range(5))
    parser.add_argument("--jobs", type=int, default=2)
    parser.add_argument("--only", choices=("claims", "proofs", "bugs"))
    parser.add_argument("--no-twins", action="store_true")
    options, planted = parser.parse_args(), PLANTED + UNSEEN
    parts = {
        "claims": lambda: claims_table(planted, options.seeds, options.jobs, twins=not options.no_twins),
        "proofs": lambda: none_is_proved(planted),
        "bugs": bugs_table,
    }
    met = [part() for name, part in parts.items() if options.only in (None, name)]
    sys.exit(not all(met))


if __name__ == "__main__":
    main()
