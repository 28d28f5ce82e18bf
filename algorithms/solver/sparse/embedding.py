"""The homogeneous self-dual embedding of a sparse program. τ and κ are the last coordinates of x and s.

Ax − bτ = θp₀,   Aᵀy + s − cτ = θd₀,   cᵀx − bᵀy + κ = θg₀.
"""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from algorithms.errors import Imprecise
from algorithms.solver.sparse.path import USABLE, Iterate, Path
from algorithms.solver.sparse.precision import DOUBLE, Array, largest
from algorithms.solver.sparse.product import Local
from algorithms.solver.sparse.scaling import Scaled

ACCURATE = 1e-6  # the error of a direction, as a share of θ, that is worth no refinement
REFINEMENTS = 4


class Embedding(Path):
    """Without `c` it seeks any feasible x, and without `b` any feasible y."""

    def __init__(self, scaled: Scaled, *, b: bool, c: bool) -> None:
        super().__init__(scaled.cones, scaled.m)
        self.scaled, self._has_b, self._has_c, self._bits = scaled, b, c, 0

    def directions(self) -> list[Array]:
        if (bits := self.point.bits) != self._bits:
            self._bits, self.data = bits, self.scaled.at(bits)
            self.b, self.c = self.data.b * int(self._has_b), self.data.c * int(self._has_c)
            self._first = self.residuals(self.start.at(bits))
        return _Newton(self).directions(*self._first)

    def residuals(self, point: Iterate) -> tuple[Array, Array]:
        """Those of the primal, and of the dual followed by that of the gap."""
        x, y = point.x, point.y
        dual = self.data.adjoint(y) + point.s - self.c * x[-1]
        dual[-1] += self.c @ x - self.b @ y
        return self.data.times(x) - self.b * x[-1], dual


class _Newton:
    """The linear system at one iterate. A direction is dx, ds and dy in one array."""

    def __init__(self, path: Embedding) -> None:
        self.path, self.data, self.point = path, path.data, path.point
        x, s, data, self.n = self.point.x, self.point.s, self.data, len(self.point.x)
        self.local = Local(path.cones, x, s, self.point.theta, self.point.bits)
        self.normal = path.scaled.normal.solver(data.A, *self.local.factored(), data.eps)
        # The change that goes with dτ = 1. Taking y/τ out of dy first keeps the large part of N off c.
        y = self.point.y / x[-1]
        self.column = self._fixed_tau(path.b, path.c - data.adjoint(y), np.zeros_like(x))
        dx, ds, dy = self._split(self.column)
        self.slope = dx @ ds - s[-1] / x[-1]
        dx[-1], ds[-1] = 1, -s[-1] / x[-1]
        dy += y

    def _split(self, z: Array) -> tuple[Array, Array, Array]:
        return z[: self.n], z[self.n : 2 * self.n], z[2 * self.n :]

    def _fixed_tau(self, primal: Array, dual: Array | None, r: Array) -> Array:
        """A dx = primal, Aᵀdy + ds = dual and dx + N ds = r, with dτ = 0."""
        dx = r if dual is None else r - self.local.N(dual)
        dy = self.normal(primal - self.data.times(dx))
        image = self.data.adjoint(dy)
        dx, ds = dx + self.local.N(image), -image if dual is None else dual - image
        dx[-1], ds[-1] = 0, r[-1] * self.point.s[-1] / self.point.x[-1]
        return np.concatenate([dx, ds, dy])

    def _gap(self, z: Array) -> Any:
        dx, ds, dy = self._split(z)
        return self.path.c @ dx - self.path.b @ dy + ds[-1]

    def _solve(self, primal: Array, dual: Array | None, r: Array) -> Array:
        """The direction that adds `primal` and `dual` to the residuals. In float64 it is refined."""
        gap, theta = 0 if dual is None else dual[-1], self.point.theta
        z = self._fixed_tau(primal, dual, r)
        z = z + self.column * ((gap - self._gap(z)) / self.slope)
        if self.point.bits > DOUBLE and dual is None:
            return z
        least, best = math.inf, z
        for _ in range(REFINEMENTS):
            missing = primal - self.data.times(z[: self.n]) + self.path.b * z[self.n - 1]
            if not (error := largest(missing) / theta) < least / 2:
                break
            least, best = error, z
            if error <= ACCURATE:
                break
            z = z + self._fixed_tau(missing, None, np.zeros_like(r))
            z = z + self.column * ((gap - self._gap(z)) / self.slope)
        if not least <= USABLE:
            raise Imprecise
        return best

    def directions(self, p0: Array, d0: Array) -> list[Array]:
        """Centring also undoes the drift of the residuals."""
        point, local = self.point, self.local
        p, d = self.path.residuals(point)
        first = [
            self._solve(-p, -d, local.predictor),
            self._solve(p0 * point.theta - p, d0 * point.theta - d, local.centring),
        ]
        return [*first, *(self._solve(np.zeros_like(p), None, r) for r in local.second_order(*first))]
