"""What an audit and a monitor cost, and how FLINT compares with mpmath.

    python benchmarks/audit.py [TARGET ...] [--only audit|runs] [--jobs N] [--json F]

Times are CPU seconds. Set OPENBLAS_NUM_THREADS=1.
"""

from __future__ import annotations

import argparse
import json
import time
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from itertools import islice
from pathlib import Path
from random import Random
from typing import Any

from algorithms.methods import METHODS
from algorithms.problems.random_sdp import random_constraints, random_pair
from lemmas.nt.cases import program
from verify import Monitor, select
from verify.auditor import carry_out
from verify.reports.json_report import as_json
from verify.targets import EXAMPLES, Request
from verify.workers.local import processes
from verify.workers.tasks import Plan, Task

SIZE, DIGITS, PASSES = 20, 50, 3


@dataclass(frozen=True)
class Timed:
    task: Task

    def name(self, plan: Plan) -> str:
        return self.task.name(plan)

    def __call__(self, plan: Plan) -> tuple[Any, tuple[str, str], float]:
        started = time.process_time()
        return self.task(plan), (type(self.task).__name__, self.name(plan)), time.process_time() - started


def time_audit(targets: list[str], jobs: int, report: Path | None) -> None:
    claims = select(targets)
    plan, spent, started = Plan(claims, 0, EXAMPLES), Counter(), time.monotonic()
    with processes(plan, jobs) as workers:

        def timed(tasks: Iterator[Task]) -> Iterator[Any]:
            for result, name, seconds in workers(map(Timed, tasks)):
                spent[name] += seconds
                yield result

        results = carry_out(plan, timed, lambda share, status: None)
    print(
        f"{len(results)} claims: {spent.total():.0f} s of CPU, {time.monotonic() - started:.0f} s by the clock"
    )
    for kind, title in (("Search", "drawn cases, by source"), ("Conclude", "pursuit and proof, by claim")):
        part = Counter({name: seconds for (k, name), seconds in spent.items() if k == kind})
        print(f"{title}: {part.total():.0f} s")
        for name, seconds in part.most_common(12):
            print(f"  {seconds:5.1f}  {name}")
    if report:
        report.write_text(json.dumps(as_json(results, Request(claims))))


def time_runs() -> None:
    """A few passes on one random SDP with m = n, from a start near the path."""
    rng = Random(0)
    X, S = random_pair(rng, SIZE, Fraction(1), Fraction(1, 10))
    problem = program({"A": random_constraints(rng, SIZE, SIZE), "X": X, "S": S, "mu": Fraction(1)})
    print(f"seconds a pass, at n = {SIZE} and {DIGITS} digits")
    for name in ("nt-short-step", "barrier-short-step", "conic-short-step"):
        each = {}
        for arithmetic in ("mpmath", "flint"):
            method = METHODS[name](problem, digits=DIGITS, arithmetic=arithmetic)
            started = time.process_time()
            steps = list(islice(method, PASSES))
            each[arithmetic] = bare = (time.process_time() - started) / PASSES
            line = f"  {name:<20}{arithmetic:<8}{bare:7.3f}"
            if name == "nt-short-step":
                monitor, started = Monitor(method, select(["nt"])), time.process_time()
                for step in steps:
                    monitor.check(step)
                line += f", monitored {1 + (time.process_time() - started) / PASSES / bare:.1f} times that"
            print(line, flush=True)
        print(f"  {name:<20}FLINT is {each['mpmath'] / each['flint']:.0f} times as fast")


def main() -> None:
    parser = argparse.ArgumentParser(usage=__doc__)
    parser.add_argument("targets", nargs="*")
    parser.add_argument("--only", choices=("audit", "runs"))
    parser.add_argument("--jobs", type=int, default=2)
    parser.add_argument("--json", type=Path)
    options = parser.parse_args()
    if options.only != "runs":
        time_audit(options.targets, options.jobs, options.json)
    if options.only != "audit":
        time_runs()


if __name__ == "__main__":
    main()
