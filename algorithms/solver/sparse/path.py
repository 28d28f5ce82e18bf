"""The central path of the homogeneous self-dual embedding, in float64 and then at rising precision.

    Ax − bτ = θp₀,   Aᵀy + s − cτ = θd₀,   cᵀx − bᵀy + κ = θg₀,   s = −μF′(x),   τκ = μ.

A step is α times the predictor and β times the centring direction, with all the terms of second order in
(α, β), from one factorisation (after Coey, Kapelevich and Vielma). It takes θ to (1 − α)θ.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from algorithms.arithmetic import rational, to_text
from algorithms.errors import Breakdown, Imprecise, Undefined
from algorithms.solver.sparse.precision import DOUBLE, Array, exact, largest, log2, rounded, working
from algorithms.solver.sparse.scaling import Scaled

WIDTH = 0.9  # of the neighbourhood
ACCURATE, USABLE = 1e-6, 1e-2  # errors of a direction, as shares of θ
REFINEMENTS = 4
GUARD_BITS = 96
MOST_FAILURES = 5
SHORT_STEPS = (0.97, 0.93, 0.85, 0.75, 0.62, 0.5, 0.4, 0.3, 0.2, 0.13, 0.08, 0.04, 0.02)  # values of 1 − α


@dataclass(frozen=True)
class Iterate:
    """τ and κ are the last coordinates of x and s."""

    x: Array
    s: Array
    y: Array
    theta: Any
    bits: int

    def at(self, bits: int) -> Iterate:
        x, s, y, [theta] = (rounded(part, bits) for part in (self.x, self.s, self.y, [self.theta]))
        return Iterate(x, s, y, theta, bits)

    def state(self) -> dict[str, Any]:
        parts = (self.x, self.s, self.y, [self.theta])
        return {"bits": self.bits, "parts": [[to_text(exact(value)) for value in part] for part in parts]}

    @staticmethod
    def resumed(state: dict[str, Any]) -> Iterate:
        x, s, y, [theta] = (rounded(map(rational, part), state["bits"]) for part in state["parts"])
        return Iterate(x, s, y, theta, state["bits"])


class Path:
    """Iterating yields each new iterate without end, or raises Breakdown.

    Without `c` it seeks any feasible x, and without `b` any feasible y.
    """

    def __init__(self, scaled: Scaled, *, b: bool = True, c: bool = True, depth: float = math.inf) -> None:
        """No one step goes far beyond θ = 2^−depth."""
        self.scaled, self._has_b, self._has_c, self.depth = scaled, b, c, depth
        data = scaled.at(DOUBLE)
        x, s = zip(*(batch.start(index.shape[1]) for batch, index in data.batches), strict=True)
        self.start = self.point = Iterate(data.joined(x), data.joined(s), np.zeros(scaled.m), 1.0, DOUBLE)
        self._failures, self._bits = 0, 0

    def __iter__(self) -> Iterator[Iterate]:
        earlier = self.point
        while True:
            with working(self.point.bits):
                following = self._step()
            if following is None:
                self._failures += 1
                if self._failures > MOST_FAILURES:
                    raise Breakdown("the steps have become too short, also at a higher precision")
                self.point = earlier
            else:
                earlier, self.point = self.point, following
                yield following
            if self._failures or self.point.bits > DOUBLE:
                bits = 2.5 * -log2(self.point.theta) + GUARD_BITS * 2 ** max(self._failures - 1, 0)
                if bits > self.point.bits:
                    self.point = self.point.at(64 * math.ceil(bits / 64))

    def _load(self, bits: int) -> None:
        if bits != self._bits:
            self._bits, self.data = bits, self.scaled.at(bits)
            self.b, self.c = self.data.b * int(self._has_b), self.data.c * int(self._has_c)
            start = self.start.at(bits)
            self._first = self.residuals(start.x, start.s, start.y)

    def residuals(self, x: Array, s: Array, y: Array) -> tuple[Array, Array]:
        """Those of the primal, and of the dual followed by that of the gap."""
        dual = self.data.adjoint(y) + s - self.c * x[-1]
        dual[-1] += self.c @ x - self.b @ y
        return self.data.times(x) - self.b * x[-1], dual

    def _distance(self, x: Array, s: Array, width: float) -> bool:
        mu = x @ s / self.scaled.nu
        return mu > 0 and all(
            batch.distance(x[index], s[index], mu) <= width for batch, index in self.data.batches
        )

    def _step(self) -> Iterate | None:
        """None if the precision does not suffice."""
        self._load(self.point.bits)
        try:
            return self._search(_Newton(self).directions(*self._first))
        except (Imprecise, Undefined, ZeroDivisionError, OverflowError, ValueError):
            return None

    def _search(self, directions: Sequence[Array]) -> Iterate | None:
        point, n = self.point, len(self.point.x)
        here, rows = np.concatenate([point.x, point.s, point.y]), np.array(directions)

        def moved(sigma: Any, beta: Any, width: float = WIDTH) -> Iterate | None:
            sigma, beta = rounded([sigma, beta], point.bits)
            alpha = 1 - sigma
            z = here + np.array([alpha, beta, alpha * alpha, alpha * beta, beta * beta]) @ rows
            x, s, y = z[:n], z[n : 2 * n], z[2 * n :]
            return Iterate(x, s, y, point.theta * sigma, point.bits) if self._distance(x, s, width) else None

        found = _last(self._shares(), lambda sigma: moved(sigma, sigma))
        for beta in (1, 0.7, 0.4, 0.2, 0.1, 0.03):
            found = found or moved(1, beta, WIDTH * (1 - beta / 8))
        return found

    def _shares(self) -> list[Any]:
        """The values of 1 − α to try, down to what the precision can follow."""
        done = -log2(self.point.theta)
        room = 14 if self.point.bits == DOUBLE else min(self.point.bits - 2 * done - 32, self.depth - done)
        powers = [7]
        while powers[-1] < room:
            powers.append(min(math.ceil(powers[-1] * 1.25), math.ceil(room)))
        return [*SHORT_STEPS, *(exact(0.5) ** power for power in powers)]


def _last(values: Sequence[Any], attempt: Callable[[Any], Iterate | None]) -> Iterate | None:
    """By bisection, the outcome of about the last value that has one."""
    low, high, best = 0, len(values), None
    while low < high:
        middle = (low + high) // 2
        if found := attempt(values[middle]):
            low, best = middle + 1, found
        else:
            high = middle
    return best


class _Newton:
    """The linear system at one iterate. A direction is dx, ds and dy in one array."""

    def __init__(self, path: Path) -> None:
        self.path, self.data, self.point = path, path.data, path.point
        x, s, data, self.n = self.point.x, self.point.s, self.data, len(self.point.x)
        mu = x @ s / path.scaled.nu
        self.parts = [(batch.linearised(x[index], s[index], mu), index) for batch, index in data.batches]
        G = np.concatenate([part.G.T.ravel() for part, _ in self.parts])
        d = np.concatenate([part.d.T.ravel() for part, _ in self.parts])
        self.normal = path.scaled.normal.solver(data.A, G, d, data.eps)
        # The change that goes with dτ = 1. Taking y/τ out of dy first keeps the large part of N off c.
        y = self.point.y / x[-1]
        self.column = self._fixed_tau(path.b, path.c - data.adjoint(y), np.zeros_like(x))
        dx, ds, dy = self._split(self.column)
        self.slope = dx @ ds - s[-1] / x[-1]
        dx[-1], ds[-1] = 1, -s[-1] / x[-1]
        dy += y

    def _split(self, z: Array) -> tuple[Array, Array, Array]:
        return z[: self.n], z[self.n : 2 * self.n], z[2 * self.n :]

    def _N(self, g: Array) -> Array:
        return self.data.joined([part.N(g[index]) for part, index in self.parts])

    def _fixed_tau(self, primal: Array, dual: Array | None, r: Array) -> Array:
        """A dx = primal, Aᵀdy + ds = dual and dx + N ds = r, with dτ = 0."""
        dx = r if dual is None else r - self._N(dual)
        dy = self.normal(primal - self.data.times(dx))
        image = self.data.adjoint(dy)
        dx, ds = dx + self._N(image), -image if dual is None else dual - image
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

    def _quadratic(self, z: Array) -> Array:
        dx, ds, _ = self._split(z)
        return self.data.joined([part.quadratic(dx[index], ds[index]) for part, index in self.parts])

    def directions(self, p0: Array, d0: Array) -> list[Array]:
        """The coefficients of α, β, α², αβ and β². Centring also undoes the drift of the residuals."""
        point, joined = self.point, self.data.joined
        p, d = self.path.residuals(point.x, point.s, point.y)
        predictor = self._solve(-p, -d, joined([part.predictor for part, _ in self.parts]))
        drift = p0 * point.theta - p, d0 * point.theta - d
        centring = self._solve(*drift, joined([part.centring for part, _ in self.parts]))
        pp, both, cc = map(self._quadratic, (predictor, predictor + centring, centring))
        pc = both - pp - cc
        for batch, index in self.data.batches:
            if batch.primal:
                pp[index] += predictor[index]
                pc[index] += centring[index]
        return [predictor, centring, *(self._solve(np.zeros_like(p), None, r) for r in (pp, pc, cc))]
