"""Three choices of θ and τ: the paper's, the repaired ones, and a θ chosen anew in each pass."""

from __future__ import annotations

import math
from collections.abc import Callable
from fractions import Fraction

from algorithms.arithmetic import Arithmetic, Flint, Float64, Scalar
from algorithms.cones import Element, SymmetricCone
from algorithms.methods.hlcp.system import Directions, proximity

GRID_BITS = 6  # the adaptive θ is resolved to 2^−6 of the repaired one
MARGIN = Fraction(1, 2**12)  # it stops this share of τ short of τ, far more than rounding can take back
SECANT_TRIES = 8


def printed(ar: Arithmetic, kappa: Fraction, r: int) -> tuple[Scalar, Fraction]:
    """θ = 1/(1000(1+4κ)⁴A²r) with A = 1 + √(2+4κ), and τ = 1/(40(1+4κ)³)."""
    A = 1 + ar.sqrt(ar.number(2 + 4 * kappa))
    return 1 / (ar.number(1000 * (1 + 4 * kappa) ** 4 * r) * A**2), 1 / (40 * (1 + 4 * kappa) ** 3)


def repaired(kappa: Fraction, r: int) -> tuple[Fraction, Fraction]:
    """θ = 1/(50(1+2κ)(1+4κ)r) and τ = 1/(5(1+2κ))."""
    return 1 / (50 * (1 + 2 * kappa) * (1 + 4 * kappa) * r), 1 / (5 * (1 + 2 * kappa))


class AdaptiveTheta:
    """The largest θ on a dyadic grid that keeps δ ≤ τ after the update, and never less than `least`.

    The search sees only rounded midpoints of v, dx and ds, which are of size 1 however small μ is. So
    every arithmetic makes the same choice, unless δ is within rounding of its limit at a grid point.
    """

    def __init__(self, cone: SymmetricCone, least: Fraction, tau: Fraction) -> None:
        self.cone, self.least, self.tau = cone, least, tau
        self.points = 2 ** (math.ceil(1 / least).bit_length() + GRID_BITS)
        tau_bits = math.ceil(1 / tau).bit_length()
        self.ar = Float64() if tau_bits <= 20 else Flint(53 + tau_bits)

    def _rounded(self, x: Element) -> Element:
        return self.cone.element(self.ar, [x.ar.rational(a) for a in self.cone.coordinates(x)])

    def __call__(self, v: Element, directions: Directions) -> Fraction:
        v = self._rounded(v)
        directions = Directions(*map(self._rounded, (directions.p, directions.dx0, directions.dx1)))

        def excess(m: int) -> Fraction | None:
            """Scaling keeps δ, so δ after the update is that of (v + dx, v + ds) at μ = 1 − θ."""
            theta = self.ar.number(Fraction(m, self.points))
            dx, ds = directions.at(theta)
            delta = proximity(self.cone, v + dx, v + ds, 1 - theta)
            return None if delta is None else self.ar.rational(delta) - self.tau * (1 - MARGIN)

        # A step halves δ and the update adds θ√r/2, so θ settles near τ/√r.
        guess = int(self.points * self.tau / Fraction(math.sqrt(self.cone.rank)))
        m = last_admissible(excess, int(self.points * self.least), self.points, guess)
        return max(Fraction(m, self.points), self.least)


def last_admissible(excess: Callable[[int], Fraction | None], low: int, high: int, guess: int) -> int:
    """An m with excess(m) ≤ 0 < excess(m + 1), where None counts as +∞. The ends are assumed, not tried."""
    m, known = guess, list[tuple[int, Fraction]]()
    while high - low > 1:
        m = min(max(m, low + 1), high - 1)
        value = excess(m)
        low, high = (m, high) if value is not None and value <= 0 else (low, m)
        if value is None or len(known) >= SECANT_TRIES or (known and known[-1][1] == value):
            m = (low + high) // 2
            continue
        known.append((m, value))
        if len(known) == 1:
            m += m // 16 if value <= 0 else -m // 16
        else:
            earlier, other = known[-2]
            m = math.floor(m - value * (m - earlier) / (value - other))
    return low
