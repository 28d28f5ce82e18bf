"""An independent judge of what was read: the program is handed to Clarabel, in double precision."""

import math

import numpy as np
import pytest

from algorithms.cones import PSD, ComplexPSD, Exponential, Free, Lorentz, Orthant, Power, Zero
from algorithms.cones.preimage import Dual
from algorithms.formats import read_problem


@pytest.fixture
def read(tmp_path):
    def from_text(name, data):
        (tmp_path / name).write_bytes(data if isinstance(data, bytes) else data.encode())
        return read_problem(tmp_path / name)

    return from_text


def _clarabel_cone(clarabel, sparse, cone):
    """Its cone, and the matrix that takes our coordinates to its own."""
    if isinstance(cone, Dual):
        theirs, T = _clarabel_cone(clarabel, sparse, cone.cone)
        return theirs, T @ np.array(cone.T, dtype=float)
    if isinstance(cone, Exponential):
        return clarabel.ExponentialConeT(), np.eye(3)[[0, 2, 1]]
    if isinstance(cone, Power):
        return clarabel.PowerConeT(float(1 / cone.p)), np.eye(3)
    if isinstance(cone, PSD):
        return clarabel.PSDTriangleConeT(cone.n), sparse.diags(np.sqrt(cone.weights))
    if isinstance(cone, ComplexPSD):  # R + iJ ⪰ 0 just if [[R, −J], [J, R]] ⪰ 0
        n, real = cone.n, PSD(2 * cone.n)
        T = np.zeros((real.dim, cone.dim))
        for k, (i, j, part) in enumerate(cone.positions):
            places = [(n + i, j, 1), (n + j, i, -1)] if part else [(i, j, 1), (n + i, n + j, 1)]
            for row, column, sign in places:
                T[PSD.index(row, column), k] = sign
        return clarabel.PSDTriangleConeT(2 * n), np.sqrt(real.weights)[:, None] * T
    kinds = {Orthant: clarabel.NonnegativeConeT, Lorentz: clarabel.SecondOrderConeT, Zero: clarabel.ZeroConeT}
    return kinds[type(cone)](cone.dim), sparse.identity(cone.dim)


@pytest.fixture
def judge():
    """The stated problem's value and variables. The value is "infeasible" or "unbounded" if there is none."""
    clarabel, sparse = pytest.importorskip("clarabel"), pytest.importorskip("scipy.sparse")

    def solved(program):
        cone = program.cone.dual() if program.stated_as_dual else program.cone
        rows = sparse.dok_matrix((program.m + 1, cone.dim))
        for i, row in enumerate([program.c, *program.a]):
            for k, value in row.items():
                rows[i, k] = float(value)
        rows = (
            rows.tocsr()
            if program.stated_as_dual
            else rows.tocsr() @ sparse.diags(1.0 * np.array(cone.weights))
        )
        c, A, b = rows[0].toarray().ravel(), rows[1:], np.array(program.b, dtype=float)
        factors = getattr(cone, "factors", [cone])
        pairs = [
            (None, sparse.csr_matrix((0, f.dim)))
            if isinstance(f, Free)
            else _clarabel_cone(clarabel, sparse, f)
            for f in factors
        ]
        cones, T = [theirs for theirs, _ in pairs if theirs], sparse.block_diag([T for _, T in pairs])
        if program.stated_as_dual:
            q, G, h = -b, T @ A.T, T @ c
        else:
            q, G, h = c, sparse.vstack([A, -T]), np.concatenate([b, np.zeros(T.shape[0])])
            cones.insert(0, clarabel.ZeroConeT(program.m))
        settings = clarabel.DefaultSettings()
        settings.verbose, settings.tol_gap_rel, settings.tol_gap_abs, settings.tol_feas = (
            False,
            1e-10,
            1e-10,
            1e-10,
        )
        settings.max_step_fraction, settings.min_switch_step_length = (
            0.9,
            1e-3,
        )  # it stalls less on power cones
        P = sparse.csc_matrix((len(q), len(q)))
        found = clarabel.DefaultSolver(P, q, sparse.csc_matrix(G), h, cones, settings).solve()
        if "Infeasible" in (status := str(found.status)):
            return "infeasible" if "Primal" in status else "unbounded", {}
        assert "Solved" in status and math.isfinite(found.obj_val)
        point = dict(enumerate(found.x))
        value = program.stated_value(-found.obj_val if program.stated_as_dual else found.obj_val)
        return value, program.variables(point, point)

    return solved
