"""Hold Clarabel, a double-precision solver, against `solve` on SDPA files. Needs `pip install clarabel`.

python examples/double_precision.py examples/hilbert.dat-s
"""

import sys

import clarabel
import numpy as np
from scipy import sparse

from algorithms.cones import PSD
from algorithms.formats import read_problem
from algorithms.solver import solve


def in_double_precision(program):
    """min −bᵀy with c − Σyᵢaᵢ ∈ K. Clarabel scales the entries off the diagonal by √2."""
    scale = np.sqrt(program.cone.weights)
    c, *a = (scale * [float(row.get(k, 0)) for k in range(len(scale))] for row in (program.c, *program.a))
    cones = [
        clarabel.PSDTriangleConeT(block.n) if isinstance(block, PSD) else clarabel.NonnegativeConeT(block.n)
        for block in program.cone.factors
    ]
    settings = clarabel.DefaultSettings()
    settings.verbose = False
    no_squares, costs = sparse.csc_matrix((program.m, program.m)), -np.array(program.b, dtype=float)
    return clarabel.DefaultSolver(
        no_squares, costs, sparse.csc_matrix(a).T.tocsc(), c, cones, settings
    ).solve()


if __name__ == "__main__":
    for path in sys.argv[1:]:
        program = read_problem(path)
        answer, proved = in_double_precision(program), solve(program)
        print(path)
        print(f"  Clarabel     {answer.status}, {answer.obj_val}")
        print(f"  centralpath  {proved.status}, from {proved.lower:g} to {proved.upper:g}")
