"""Newton's method on 𝒜(FFᵀ) = b and SF = 0, where F has as many columns as the solution has rank.

In the frame G = [F H] with HᵀSH = μI, the linear equations are those of an interior-point step, up to terms
of order μ. Those terms regularise them, so solutions that are not unique do no harm. One frame serves many
steps, each of which gains up to ten digits. The method needs a strictly complementary solution.
"""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction

import numpy as np

from algorithms.arithmetic.sliced import Array, Precision, floats, largest, magnitude, taken
from algorithms.errors import Breakdown
from algorithms.solver.symmetric.frame import Budget, Frame
from algorithms.solver.symmetric.path import LEAST_GUARD_BITS, strictly
from algorithms.solver.symmetric.points import inner_x, inner_y, polished
from algorithms.solver.symmetric.step import Station, scaled

NEAR = 0.9  # the reach of the predictor from which the ranks can be read
GOOD_RATE = Fraction(1, 10**6)  # of a frame that is worth keeping
DEEPEST_CUT = 1e-6  # of μ, from one frame to the next
FRAMES = 6
SAFETY = 10**3


class Endgame:
    """Starts from the predictor of a station that has room on both sides."""

    def __init__(self, station: Station) -> None:
        self.station, self.program, self.frame = station, station.program, station.frame
        move, tau = station.predictor, station.predictor.t
        self.ar = self._budget(1).fine
        self.y = self.ar(station.moved_y(move, 1 / tau))
        self.G, self.masks = [], []
        for G, Z in zip(self.frame.G, station.split((move.ds - move.dx) / tau), strict=False):
            z, U = np.linalg.eigh(Z)  # which is near −X̃ on the range of X, and near S̃ on the rest
            self.G.append(self.ar(G) @ (U * np.abs(z[:, None]) ** np.where(z < 0, 0.5, -0.5)[:, None]))
            self.masks.append((z < 0)[:, None].astype(float))
        self.columns = [np.arange(max(1, int(mask.sum(-1).max()))) for mask in self.masks]
        self.F = [taken(G * mask, r) for G, mask, r in zip(self.G, self.masks, self.columns, strict=True)]
        self.error = station.mu
        """About ‖SF‖‖F‖ before the last step."""

    def steps(self, share: Fraction) -> Iterator[None]:
        """Goes on until this share of the station's point covers the error. Raises one of LOST if it stalls."""
        cut, size = max(1 - self.station.reach, DEEPEST_CUT), Fraction(1)
        goal = share * self.station.mu / SAFETY
        for _ in range(FRAMES):
            with strictly():
                self._reframe(cut)
            sizes: list[Fraction] = []
            while True:
                with strictly():
                    size = self._step(sizes[-1] if sizes else Fraction(1))
                sizes.append(size)
                self.error = size * self.frame.mu
                yield
                if self.error <= goal:
                    return
                if size > 10**3:
                    raise Breakdown("Newton's method diverges")
                if len(sizes) >= 3:
                    rate = size / sizes[-3]
                    if rate > GOOD_RATE**2 and self.error * rate**2 > goal:
                        break
            if rate > Fraction(1, 2):
                break
            cut = max(float(size), DEEPEST_CUT)
        raise Breakdown("Newton's method stalls")

    def blended(self, share: Fraction) -> tuple[list[Array], Array, Precision]:
        """The solution with a share of the station's strictly feasible point, and the bits that resolve it."""
        station, budget = self.station, self.station.frame.budget
        ar = Precision(2 * station.frame.loss(self.y) - magnitude(share) + 64)
        part, rest, low = ar.number(share), ar.number(1 - share), Precision(max(ar.bits, budget.fine.bits))
        pairs = zip(self.F, inner_x(station, low), strict=True)
        X = [ar(F) @ ar(F).mT * rest + ar(inner) * part for F, inner in pairs]
        return polished(self.frame, X, ar), ar(self.y) * rest + ar(inner_y(station, low)) * part, ar

    def _budget(self, cut: float) -> Budget:
        loss = self.frame.loss(self.station.point.y) - magnitude(Fraction(cut))
        return Budget(loss, max(self.frame.budget.guard, LEAST_GUARD_BITS))

    def _reframe(self, cut: float) -> None:
        """G = [F H] for the present F and S, and a μ that is smaller by the factor `cut`."""
        budget, mu = self._budget(cut), self.frame.mu
        fine = budget.fine
        for k, (S, mask, r) in enumerate(
            zip(self.program.slack(self.y, fine), self.masks, self.columns, strict=True)
        ):
            H, eye = fine(self.G[k]) * (1 - mask), np.eye(mask.shape[-1])
            L = np.linalg.cholesky(floats(H.mT @ S @ H, mu) + mask * eye)
            self.G[k] = fine(self.F[k]) @ eye[r] + H @ (np.linalg.inv(L).mT * np.sqrt(cut))
        self.frame = Frame(self.program, self.G, scaled(mu, cut), self.frame.T, budget)

    def _step(self, expected: Fraction) -> Fraction:
        """One step. Returns its length in the frame, which should be well below the `expected`."""
        program, frame = self.program, self.frame
        coarse = frame.budget.coarse
        self.ar = ar = Precision(frame.budget.fine.bits + 40 - min(0, magnitude(expected)))
        self.F = list(map(ar, self.F))
        local = frame.local(program.right_side(ar) - program.apply([F @ F.mT for F in self.F], ar))
        products = [
            G.mT @ coarse(S @ F) for G, S, F in zip(frame.G, program.slack(self.y, ar), self.F, strict=True)
        ]
        unit = max(largest(local), max(map(largest, products)) / frame.mu)
        if not unit:
            return unit
        unit = scaled(unit, 1)
        R = []
        for E, mask, r in zip(products, self.masks, self.columns, strict=True):
            half = floats(E, unit * frame.mu) * (1 - mask.mT / 2) @ np.eye(mask.shape[-1])[r]
            R.append(-(half + half.mT))
        dS, w = frame.solve(R, floats(local, unit))
        for k, (G, mask, r) in enumerate(zip(frame.G, self.masks, self.columns, strict=True)):
            half = ((R[k] - dS[k]) * mask * (1 - mask.mT / 2))[..., r]
            self.F[k] = self.F[k] + G @ half * coarse.number(unit)
        self.y = ar(self.y) + w * coarse.number(unit * frame.mu)
        return unit
