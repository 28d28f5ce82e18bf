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
GOOD_RATE, SLOW_RATE = Fraction(1, 10**10), Fraction(1, 100)  # of the error, in one step
DIVERGED = 1000  # the length of a step in the frame
STEP_BITS = 40  # that the last step may have gained
DEEPEST_CUT = 1e-6  # of μ, from one frame to the next
QUIET = 1e-6  # the noise of a station below which its precision, even float64, serves the first frame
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
        """Goes on until this share of the station's point covers the error, or raises one of LOST."""
        cut, goal = 1.0, share * self.station.mu / SAFETY
        for frames in range(1, FRAMES + 1):
            with strictly():
                self._reframe(cut, rough=frames == 1 and self.station.predictor.noise < QUIET)
            sizes = [Fraction(1)]
            while len(sizes) < 3 or _is_worth_keeping(sizes, self.error / goal, last=frames == FRAMES):
                with strictly():
                    sizes.append(self._step())
                self.error = sizes[-1] * self.frame.mu
                yield
                if self.error <= goal:
                    return
                if sizes[-1] > DIVERGED:
                    raise Breakdown("Newton's method diverges")
            if sizes[-1] > sizes[1] * (1 if frames == 1 else Fraction(1, 2)):
                break
            cut = min(max(float(sizes[-1]) ** 1.5, DEEPEST_CUT), 1)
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

    def _reframe(self, cut: float, *, rough: bool) -> None:
        """G = [F H] for the present F and S, and a μ that is smaller by the factor `cut`."""
        budget, mu = self.frame.budget if rough else self._budget(cut), self.frame.mu
        fine = budget.fine
        for k, (S, mask, r) in enumerate(
            zip(self.program.slack(self.y, fine), self.masks, self.columns, strict=True)
        ):
            H, eye = fine(self.G[k]) * (1 - mask), np.eye(mask.shape[-1])
            L = np.linalg.cholesky(floats(H.mT @ S @ H, mu) + mask * eye)
            self.G[k] = fine(self.F[k]) @ eye[r] + H @ (np.linalg.inv(L).mT * np.sqrt(cut))
        self.frame = Frame(self.program, self.G, scaled(mu, cut), self.frame.T, budget)

    def _step(self) -> Fraction:
        """One step. Returns its length in the frame."""
        program, frame = self.program, self.frame
        coarse = frame.budget.coarse
        self.ar = ar = Precision(
            max(frame.budget.fine.bits, 2 * frame.budget.loss)
            + STEP_BITS
            - min(0, magnitude(self.error / frame.mu))
        )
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
        dX, w = self._direction(R, floats(local, unit))
        for k, (G, mask, r) in enumerate(zip(frame.G, self.masks, self.columns, strict=True)):
            half = (dX[k] * mask * (1 - mask.mT / 2))[..., r]
            self.F[k] = self.F[k] + G @ half * coarse.number(unit)
        self.y = ar(self.y) + w * coarse.number(unit * frame.mu)
        return unit

    def _direction(self, R: list[np.ndarray], local: np.ndarray) -> tuple[list[np.ndarray], Array]:
        """dX̃ and dy/μ. Newton asks for dS̃ = R on the range and dX̃ = 0 on the rest, so the step is refined."""
        dS, w = self.frame.solve(R, local)
        dX = [r - ds for r, ds in zip(R, dS, strict=True)]
        defects = [dx * (mask + mask.mT - 1) for dx, mask in zip(dX, self.masks, strict=True)]
        dS, more = self.frame.solve(defects, 0 * local)
        return [dx + r - ds for dx, r, ds in zip(dX, defects, dS, strict=True)], w + more


def _is_worth_keeping(sizes: list[Fraction], excess: Fraction, *, last: bool) -> bool:
    """Whether to go on in a frame whose steps had these lengths, while the error is `excess` times the goal.

    A new frame helps if this one was made far from the solution, or if its μ is too large.
    """
    rate = sizes[-1] / sizes[-2]
    if rate > SLOW_RATE:
        return False
    return last or rate <= GOOD_RATE or sizes[1] <= GOOD_RATE or excess * rate**4 <= 1
