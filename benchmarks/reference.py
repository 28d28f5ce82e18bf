"""Solve the problems of a data folder, recheck each certificate, and hold the answers against reference.tsv.

    python benchmarks/reference.py DATA [PREFIX ...] [--digits 30] [--time-limit 120]

reference.tsv has the columns file, status, objective and digits_trusted. Exits 1 if an answer is wrong.
"""

from __future__ import annotations

import argparse
import csv
import json
import time
from collections import Counter
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

from algorithms.solver import Result, solve
from algorithms.solver.recheck import Rejected, recheck_conic


def expected_status(row: dict[str, str]) -> str | None:
    """A finite value of the stated problem is `optimal`, whatever the dual does."""
    if row["status"] == "ill_posed":
        return None
    return "optimal" if row["digits_trusted"] != "-" else row["status"].replace("weakly_", "")


def fault(row: dict[str, str], result: Result) -> str | None:
    try:
        recheck_conic(json.loads(json.dumps(result.certificate())))
    except Rejected as cause:
        return f"its certificate is rejected: {cause}"
    expected = expected_status(row)
    if expected is None:
        return None
    if result.status not in ("unknown", expected, "approximate" if expected == "optimal" else None):
        return f"it should be {expected}"
    if expected != "optimal":
        beyond = {"-inf": result.lower, "+inf": result.upper}.get(row["objective"])
        return None if beyond is None else "a bound excludes the value"
    value, trusted = Decimal(row["objective"]), row["digits_trusted"]
    error = Fraction(0) if trusted == "exact" else Fraction(10) ** (value.adjusted() + 1 - int(trusted))
    least, most = Fraction(value) - error, Fraction(value) + error
    if (result.lower is not None and result.lower > most) or (
        result.upper is not None and result.upper < least
    ):
        return "a bound excludes the value"
    width = max(1, abs(Fraction(value))) / Fraction(10) ** result.digits
    if result.objective is not None and not least - width <= Fraction(result.objective) <= most + width:
        return "the objective is off"
    return None


def main() -> int:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("data", type=Path)
    parser.add_argument("prefixes", nargs="*", default=[""], help="such as hard/ or sdplib/hinf")
    parser.add_argument("--digits", type=int, default=30)
    parser.add_argument("--time-limit", type=float, default=120)
    options = parser.parse_args()
    with (options.data / "reference.tsv").open(encoding="utf-8") as table:
        rows = [
            row
            for row in csv.DictReader(table, delimiter="\t")
            if row["file"].startswith(tuple(options.prefixes))
        ]
    certified, counted, wrong = Counter[str](), Counter[str](), 0
    print(f"{'file':<29}{'status':<18}{'lower':>41}{'upper':>41}{'seconds':>8}{'CPU':>7}  check")
    for row in rows:
        started = time.process_time()
        result = solve(options.data / row["file"], options.digits, time_limit=options.time_limit)
        cpu, cause = time.process_time() - started, fault(row, result)
        lower, upper = (result.summary()[name] or "-" for name in ("lower", "upper"))
        check = f"WRONG: {cause}" if cause else "ok"
        print(
            f"{row['file']:<29}{result.status:<18}{lower:>41}{upper:>41}{result.seconds:8.1f}{cpu:7.1f}  {check}",
            flush=True,
        )
        wrong += cause is not None
        if expected_status(row) is not None:
            folder = row["file"].partition("/")[0]
            counted[folder] += 1
            certified[folder] += result.certified and cause is None and result.seconds <= options.time_limit
    for folder, count in counted.items():
        print(f"{folder}: {certified[folder]} of {count} with a reference are certified")
    print(f"wrong: {wrong}")
    return int(wrong > 0)


if __name__ == "__main__":
    raise SystemExit(main())
