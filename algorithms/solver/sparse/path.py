"""Following a central path s = −θF′(x) whose linear residuals fall with θ, in float64 and then beyond.

A step is α times the predictor and β times the centring direction, with all the terms of second order in
(α, β), from one factorisation (after Coey, Kapelevich and Vielma). It takes θ to (1 − α)θ.
"""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from algorithms.arithmetic import rational, to_text
from algorithms.errors import Breakdown, Imprecise, Undefined
from algorithms.solver.sparse.precision import DOUBLE, Array, exact, log2, rounded, working
from algorithms.solver.sparse.product import Cones

WIDTH, LATE_WIDTH = 0.9, 0.5  # of the neighbourhood
CENTRED = 0.01  # the distance from which only a lack of precision can stop the predictor
LATE = 1e-3  # the θ from which steps may grow without bound
AIM = 1.2  # the power of the last 1 − α to which the distance is brought before the next
SHORT_STEPS = (0.99, 0.95, 0.85, 0.75, 0.62, 0.5, 0.4, 0.3, 0.2, 0.13, 0.08, 0.04, 0.02)  # values of 1 − α
DAMPINGS = (1, 0.7, 0.4, 0.2, 0.1, 0.03)  # values of β
USABLE = 1e-2  # the error of a direction, as a share of θ
LAST_DOUBLE = 1e-12  # the θ below which float64 no longer sees the residuals
GUARD_BITS = 96


@dataclass(frozen=True)
class Iterate:
    x: Array
    s: Array
    y: Array
    theta: Any
    bits: int
    distance: Any = WIDTH

    def at(self, bits: int) -> Iterate:
        x, s, y, [theta] = (rounded(part, bits) for part in (self.x, self.s, self.y, [self.theta]))
        return Iterate(x, s, y, theta, bits, self.distance)

    def plus(self, other: Iterate, share: Any) -> Iterate:
        bits = max(self.bits, other.bits)
        with working(bits):
            [t] = rounded([share], bits)
            return Iterate(self.x + other.x * t, self.s + other.s * t, self.y + other.y * t, self.theta, bits)

    def state(self) -> dict[str, Any]:
        parts = (self.x, self.s, self.y, [self.theta])
        return {"bits": self.bits, "parts": [[to_text(exact(value)) for value in part] for part in parts]}

    @staticmethod
    def resumed(state: dict[str, Any]) -> Iterate:
        x, s, y, [theta] = (rounded(map(rational, part), state["bits"]) for part in state["parts"])
        return Iterate(x, s, y, theta, state["bits"])


class Path(ABC):
    """Iterating yields each new iterate without end, or raises Breakdown."""

    most_failures = 7  # each doubles the guard bits

    def __init__(self, cones: Cones, m: int) -> None:
        self.cones = cones
        self.start = self.point = Iterate(*cones.start(), np.zeros(m), 1.0, DOUBLE, 0)
        self.depth = math.inf
        """No one step goes far beyond θ = 2^−depth."""
        self._aim = WIDTH

    @abstractmethod
    def directions(self) -> Sequence[Array]:
        """The coefficients of α, β, α², αβ and β², each as dx, ds and dy in one array. May raise Imprecise."""

    def __iter__(self) -> Iterator[Iterate]:
        earlier, failures, stuck = self.point, 0, False
        while True:
            if following := self._step():
                earlier, self.point, stuck = self.point, following, False
                yield following
            elif (failures := failures + 1) > self.most_failures:
                raise Breakdown("the steps have become too short, also at a higher precision")
            else:
                self.point, stuck = earlier if stuck else self.point, True
            if failures or self.point.bits > DOUBLE or self.point.theta < LAST_DOUBLE:
                bits = 2.5 * -log2(self.point.theta) + GUARD_BITS * 2 ** max(failures - 1, 0)
                if bits > self.point.bits:
                    self.point = self.point.at(64 * math.ceil(bits / 64))

    def _step(self) -> Iterate | None:
        """None if the precision does not suffice. A number that is not finite has no exact value."""
        try:
            with working(self.point.bits):
                if self._distance(self.point.x, self.point.s, self.point.theta, (1 + WIDTH) / 2) is None:
                    return None
                return self._search(self.directions())
        except (Imprecise, Undefined, ZeroDivisionError, OverflowError, ValueError):
            return None

    def shifted(self, times: int) -> Iterate:
        """The iterate less `times`·θ times the start. Once leaves no residuals."""
        with working(self.point.bits):
            return self.point.plus(self.start, -times * self.point.theta)

    def _distance(self, x: Array, s: Array, mu: Any, width: Any) -> Any:
        """From the path, or None beyond the width."""
        most = 0
        for batch, index in self.cones.at(self.point.bits):
            if not (distance := batch.distance(x[index], s[index], mu)) <= width:
                return None
            most = max(most, distance)
        return most

    def _search(self, directions: Sequence[Array]) -> Iterate | None:
        """On curved cones a step of 1 − α = σ needs a distance of about σ. So near the end, centre first."""
        point, n = self.point, len(self.point.x)
        here, rows = np.concatenate([point.x, point.s, point.y]), np.array(directions)

        def moved(sigma: Any, beta: Any, width: Any) -> Iterate | None:
            sigma, beta = rounded([sigma, beta], point.bits)
            alpha = 1 - sigma
            z = here + np.array([alpha, beta, alpha * alpha, alpha * beta, beta * beta]) @ rows
            x, s, y = z[:n], z[n : 2 * n], z[2 * n :]
            if (distance := self._distance(x, s, point.theta * sigma, width)) is None:
                return None
            return Iterate(x, s, y, point.theta * sigma, point.bits, distance)

        def centred(width: Callable[[float], Any]) -> Iterate | None:
            return next(filter(None, (moved(1, beta, width(beta)) for beta in DAMPINGS)), None)

        late = self.cones.curved and point.theta < LATE
        if (
            late
            and point.distance > self._aim
            and (found := centred(lambda beta: point.distance * (1 - beta / 2)))
        ):
            return found
        width = LATE_WIDTH if late else WIDTH
        if found := _last(self._shares(), lambda sigma: moved(sigma, sigma, width)):
            self._aim = max((found.theta / point.theta) ** AIM, 2 ** rounded([-self._room()], point.bits)[0])
        if found or point.distance < CENTRED:
            return found
        return centred(lambda beta: point.distance * (1 - beta / 8))

    def _room(self) -> float:
        """By how many bits θ may fall in one step."""
        done = -log2(self.point.theta)
        return min(14 if self.point.bits == DOUBLE else self.point.bits - 2 * done - 32, self.depth - done)

    def _shares(self) -> list[Any]:
        """The values of 1 − α to try, down to what the precision can follow."""
        room, powers = self._room(), [7]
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
