"""The infeasible central path of an LCP: Qx + Rs − q = θr₀ and x∘s = θe, in units that make the start e."""

from __future__ import annotations

from collections.abc import Iterable
from fractions import Fraction

import numpy as np

from algorithms.arithmetic import Flint
from algorithms.errors import Imprecise
from algorithms.problems.complementarity import HLCP
from algorithms.solver.sparse.path import USABLE, Iterate, Path
from algorithms.solver.sparse.precision import DOUBLE, Array, exact, largest, rounded
from algorithms.solver.sparse.product import Cones, Local, blocks_of


class ComplementarityPath(Path):
    """The start is 2^`margin` times the size of x and s that the data suggest. s carries the cone's weights."""

    most_failures = 4  # more often the start is too small

    def __init__(self, problem: HLCP, margin: int) -> None:
        super().__init__(Cones(blocks_of(problem.cone)), 0)
        Q, R, q = (np.array(part, dtype=object) for part in (problem.Q, problem.R, problem.q))
        x_unit, s_unit = 1 / _size(Q.flat), 1 / _size(R.flat)
        M = np.hstack([Q * x_unit, R * s_unit / np.array(problem.cone.weights, dtype=object)])
        sizes = np.array([_size(row) for row in M])
        unit = _size(q / sizes) * 2**margin
        self._M, self._q, self._bits = M / sizes[:, None], q / (sizes * unit), 0
        self._units = [x_unit * unit] * len(q) + [s_unit * unit / weight for weight in problem.cone.weights]
        self.unit_gap = x_unit * s_unit * unit**2 * problem.cone.rank
        """⟨x,s⟩ at the start, in the problem's units."""

    def original(self, point: Iterate, share: Fraction) -> list[Fraction]:
        """x and then s, divided by `share`."""
        return [exact(z) * unit / share for z, unit in zip([*point.x, *point.s], self._units, strict=True)]

    def directions(self) -> list[Array]:
        """(R − QN)ds = r − Q·right, and dx = right − N ds. Centring also undoes the drift of the residual."""
        point, n = self.point, len(self._q)
        if point.bits != self._bits:
            self._bits, self._rounded = point.bits, rounded(self._M.flat, point.bits).reshape(n, 2 * n)
            self._right = rounded(self._q, point.bits)
            self._first = self._residual(self.start.at(point.bits))
        local, M = Local(self.cones, point.x, point.s, point.theta, point.bits), self._rounded
        inverse = _inverse(M[:, n:] - np.array([local.N(row) for row in M[:, :n]]), point.bits)

        def solved(r: Array, right: Array) -> Array:
            ds = inverse @ (r - M[:, :n] @ right)
            z = np.concatenate([right - local.N(ds), ds])
            if not largest(M @ z - r) <= point.theta * USABLE:
                raise Imprecise
            return z

        r = self._residual(point)
        first = [solved(-r, local.predictor), solved(self._first * point.theta - r, local.centring)]
        return [*first, *(solved(np.zeros_like(r), right) for right in local.second_order(*first))]

    def _residual(self, point: Iterate) -> Array:
        return self._rounded @ np.concatenate([point.x, point.s]) - self._right


def _size(values: Iterable[Fraction]) -> Fraction:
    """A power of two near the largest of the values, or 1 if all are 0."""
    powers = (value.numerator.bit_length() - value.denominator.bit_length() for value in values if value)
    return Fraction(2) ** max(powers, default=0)


def _inverse(M: Array, bits: int) -> Array:
    if bits == DOUBLE:
        return np.linalg.inv(M)
    ar = Flint(bits)
    inverse = ar.from_entries(len(M), len(M), list(map(exact, M.flat))).inv()
    return rounded(map(ar.rational, inverse.entries()), bits).reshape(M.shape)
