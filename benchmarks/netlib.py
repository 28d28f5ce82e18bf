"""centralpath beside QSopt_ex (`esolver`, from Debian's qsopt-ex), both solving linear programs exactly.

    python benchmarks/netlib.py FILE.mps ...

Times are CPU seconds, the least of a few runs. Ours is to read, solve and certify, without Python's start-up.
Theirs is the whole process.
"""

from __future__ import annotations

import argparse
import os
import resource
import shutil
import statistics
import subprocess
import time
from pathlib import Path

REPEATS = 3
VERDICTS = {"Problem Solved Exactly": "optimal", "Problem Is Infeasible": "primal_infeasible"}


def centralpath(path: Path) -> tuple[float, str]:
    from algorithms.solver import solve

    started = time.process_time()
    result = solve(path)
    inexact = result.status == "optimal" and result.exact is None
    return time.process_time() - started, "inexact" if inexact else result.status


def qsopt_ex(path: Path) -> tuple[float, str]:
    before = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
    run = subprocess.run(["esolver", path], capture_output=True, text=True, errors="replace", check=False)
    status = next((status for text, status in VERDICTS.items() if text in run.stdout + run.stderr), "failed")
    return sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - before, status


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("files", nargs="+", type=Path, metavar="FILE")
    files = parser.parse_args().files
    if shutil.which("esolver") is None:
        parser.error("esolver is not installed")
    if missing := [path for path in files if not path.is_file()]:
        parser.error(f"{missing[0]} is not a file")
    os.environ["OPENBLAS_NUM_THREADS"] = "1"  # before NumPy is loaded
    ratios, total = [], 0.0
    print(f"{'problem':<12}{'status':<19}{'seconds':>8}{'QSopt_ex':>10}{'ratio':>8}")
    for path in files:
        (ours, status), (theirs, peer) = (
            min(run(path) for _ in range(REPEATS)) for run in (centralpath, qsopt_ex)
        )
        total += ours
        ratios += [ours / theirs] * (peer == status)
        compared = f"{theirs:>10.4f}{ours / theirs:>8.1f}" if peer == status else f"  {peer}"
        print(f"{path.stem:<12}{status:<19}{ours:>8.3f}{compared}", flush=True)
    print(f"{total:.2f} seconds in all")
    if ratios:
        print(
            f"{statistics.geometric_mean(ratios):.1f} times as long, in the geometric mean of {len(ratios)}"
        )


if __name__ == "__main__":
    main()
