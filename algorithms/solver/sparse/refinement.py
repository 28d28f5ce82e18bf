"""Least-squares corrections to many bits, from one factor in float64.

A sparse basis can magnify a residual by a power of its length. So the residual is first made tiny.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from algorithms.cones import Orthant
from algorithms.problems.program import ConicProgram, Sparse
from algorithms.solver.sparse.basis import Basis, exact_rows, to_sparse, to_vector
from algorithms.solver.sparse.normal import Normal
from algorithms.solver.sparse.precision import DOUBLE, Array, largest, rounded, working
from algorithms.solver.sparse.scaling import Scaled

MORE_BITS = 320


class Refinement:
    """On the columns B of the `support`, for points that have `bits`. τ is 1, or 0 for a ray."""

    def __init__(self, scaled: Scaled, support: Array, bits: int) -> None:
        self._bits, self._support, every = bits + MORE_BITS, support, np.arange(len(support))
        self._fine, self._coarse = scaled.at(self._bits), scaled.at(DOUBLE)
        normal = Normal(scaled.m, (scaled.rows, scaled.columns), (every, every), every < 0)
        with working(DOUBLE):
            self._solve = normal.solver(self._coarse.A, np.ones(len(every)), support * 1.0, self._coarse.eps)

    def x(self, x: Array, tau: int) -> Array:
        """Towards A_B x = τb."""
        return self._refined(
            np.where(self._support, x, 0),
            lambda x: self._fine.b * tau - self._fine.times(x),
            lambda r: self._coarse.adjoint(self._solve(r)) * self._support,
        )

    def y(self, y: Array, tau: int) -> Array:
        """Towards A_Bᵀy = τc_B."""
        return self._refined(
            y,
            lambda y: np.where(self._support, self._fine.c * tau - self._fine.adjoint(y), 0),
            lambda r: self._solve(self._coarse.times(r)),
        )

    def _refined(self, z: Array, residual: Callable[[Array], Array], step: Callable[[Array], Array]) -> Array:
        z = rounded(z, self._bits)
        with working(self._bits):
            r = residual(z)
            while (size := largest(r)) > self._fine.eps * largest(z):
                better = z + step(rounded(r / size, DOUBLE)).astype(object) * size
                if not largest(r := residual(better)) < size / 2:
                    break
                z = better
        return z


def project(program: ConicProgram, x: Sparse, bits: int = DOUBLE) -> Sparse | None:
    """A point with 𝒜x = b exactly, near an x that is good to `bits`. None if there is none."""
    rows, n = exact_rows(program), program.cone.dim
    basis, b = Basis(rows), to_vector(dict(enumerate(program.b)))
    if basis.contradiction(b):
        return None
    scaled = Scaled(replace(program, cone=Orthant(n), a=tuple(map(to_sparse, rows))), basis.rows)
    near = Refinement(scaled, np.arange(n + 1) < n, bits).x(scaled.scaled_x(x), 1)
    return to_sparse(basis.completed_x(to_vector(scaled.original_x(near)), b))
