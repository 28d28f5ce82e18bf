"""centralpath beside SDPA-GMP, with Clarabel in double precision as the floor.

    python benchmarks/speed.py PROBLEM ... [--digits N] [--against [SOLVER ...]]

A problem is a sparse SDPA file, or `maxcut:N` for the relaxation of a seeded random graph on N nodes.
Each solve has a process and one thread of its own. Times are CPU seconds, without reading the file.
"""

from __future__ import annotations

import argparse
import json
import os
import random
import resource
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Any

ONE_THREAD = dict.fromkeys(("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "RAYON_NUM_THREADS"), "1")
MEAN_DEGREE = 6
Run = dict[str, Any]


def centralpath(path: str, digits: int) -> Run:
    import algorithms.solver.driver  # noqa: F401  (start-up is not timed, for any solver)
    from algorithms.formats import read_problem
    from algorithms.solver import solve

    problem, steps = read_problem(Path(path)), []
    started = time.process_time()
    result = solve(problem, digits, on_step=lambda step: steps.append(step.iteration))
    seconds, status = time.process_time() - started, result.status
    return {"seconds": seconds, "iterations": len(steps), "status": status, "reached": status == "optimal"}


def sdpa_gmp(path: str, digits: int) -> Run:
    """Version 0.2.3 works at 256 bits even if asked for more, so it may stop short from 50 digits on."""
    import sdpap
    from sdpap.sdpacall import sdpacall

    A, b, c, K, _ = sdpap.importsdpa(path)
    options = {
        "epsilonStar": 10.0**-digits,
        "epsilonDash": 10.0**-digits,
        "mpfPrecision": 256,
        "lambdaStar": 1e4,
        "maxIteration": 10 * digits + 100,
        "numThreads": 1,
        "print": "no",
    }
    started = time.process_time()
    info = sdpacall.solve_sdpa(A, b, c, K, sdpap.param(options, True))[-1]
    seconds, status = time.process_time() - started, info["phasevalue"]
    return {
        "seconds": seconds,
        "iterations": info["iteration"],
        "status": status,
        "reached": status == "pdOPT",
    }


def clarabel(path: str, _: int) -> Run:
    """max bᵀy with c − 𝒜*y ∈ K. Its triangles run as ours do, with √2 off the diagonal."""
    import clarabel as peer
    import numpy as np
    from scipy import sparse

    from algorithms.cones import PSD
    from algorithms.formats import read_problem

    program = read_problem(Path(path))
    roots, m = np.sqrt(program.cone.weights), program.m
    entries = [(float(v) * roots[k], k, i) for i, row in enumerate(program.a) for k, v in row.items()]
    values, *places = zip(*entries, strict=True)
    A = sparse.csc_matrix((values, places), shape=(len(roots), m))
    c = roots * [float(program.c.get(k, 0)) for k in range(len(roots))]
    kinds = {True: peer.PSDTriangleConeT, False: peer.NonnegativeConeT}
    cones = [kinds[isinstance(block, PSD)](block.n) for block in program.cone.factors]
    settings = peer.DefaultSettings()
    settings.verbose, settings.max_threads = False, 1
    started = time.process_time()
    found = peer.DefaultSolver(
        sparse.csc_matrix((m, m)), -np.array(program.b, float), A, c, cones, settings
    ).solve()
    seconds, status = time.process_time() - started, str(found.status)
    return {
        "seconds": seconds,
        "iterations": found.iterations,
        "status": status,
        "reached": status == "Solved",
    }


SOLVERS = {"centralpath": centralpath, "SDPA-GMP": sdpa_gmp, "Clarabel": clarabel}


def max_cut(n: int) -> str:
    """max ⟨L,X⟩/4 with Xᵢᵢ = 1, where L is the graph's Laplacian."""
    rng = random.Random(n)
    edges = [(i, j) for i in range(1, n + 1) for j in range(i + 1, n + 1) if rng.random() * n < MEAN_DEGREE]
    lines = [str(n), "1", str(n), " ".join(["1"] * n), *(f"0 1 {i} {j} -0.25" for i, j in edges)]
    for i in range(1, n + 1):
        lines += [f"0 1 {i} {i} {sum(i in edge for edge in edges) / 4}", f"{i} 1 {i} {i} 1"]
    return "\n".join(lines) + "\n"


def measured(solver: str, path: Path, digits: int, folder: Path) -> Run:
    report = folder / "run.json"
    command = [sys.executable, __file__, str(path), f"--digits={digits}", "--child", solver, str(report)]
    subprocess.run(command, env=os.environ | ONE_THREAD, stdout=subprocess.DEVNULL, check=True)
    return json.loads(report.read_text())


def cell(run: Run) -> str:
    text = f"{run['seconds']:.2f} s, {run['iterations']} it., {run['megabytes']:.0f} MB"
    return text if run["reached"] else f"{text} ({run['status']})"


def compare(problems: list[str], digits: int, solvers: list[str], folder: Path) -> None:
    """A ratio is the other's time over ours. It counts only where both reached what was asked of them."""
    header = [f"{digits} digits", solvers[0], *(title for name in solvers[1:] for title in (name, "ratio"))]
    print("|", " | ".join(header), "|\n" + "|---" * len(header) + "|", flush=True)
    ratios: dict[str, list[float]] = {name: [] for name in solvers[1:]}
    for problem in problems:
        path = Path(problem)
        if problem.startswith("maxcut:"):
            path = folder / f"{problem.replace(':', '')}.dat-s"
            path.write_text(max_cut(int(problem.partition(":")[2])))
        ours = measured(solvers[0], path, digits, folder)
        row = [path.name.removesuffix(".dat-s"), cell(ours)]
        for name, found in ratios.items():
            other = measured(name, path, digits, folder)
            ratio, counts = other["seconds"] / ours["seconds"], ours["reached"] and other["reached"]
            found += [ratio] * counts
            row += [cell(other), f"{ratio:.3g}" if counts else f"({ratio:.3g})"]
        print("|", " | ".join(row), "|", flush=True)
    for name, found in ratios.items():
        if found:
            print(
                f"\n{name}: geometric mean {statistics.geometric_mean(found):.3g} over {len(found)} problems"
            )


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("problems", nargs="+")
    parser.add_argument("--digits", type=int, default=30)
    parser.add_argument("--against", nargs="*", choices=list(SOLVERS)[1:], default=list(SOLVERS)[1:])
    parser.add_argument("--child", nargs=2, help=argparse.SUPPRESS)
    options = parser.parse_args()
    if options.child:
        solver, report = options.child
        run = SOLVERS[solver](options.problems[0], options.digits)
        unit = 2**20 if sys.platform == "darwin" else 2**10
        run["megabytes"] = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / unit
        Path(report).write_text(json.dumps(run))
        return
    with tempfile.TemporaryDirectory() as folder:
        compare(options.problems, options.digits, ["centralpath", *options.against], Path(folder))


if __name__ == "__main__":
    main()
