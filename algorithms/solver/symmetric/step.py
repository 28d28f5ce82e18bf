"""One predictor-corrector step in the Nesterov-Todd direction, on the self-dual embedding with τ kept at 1:

    𝒜X = b + θ(𝒜I − b),     S = C − 𝒜*y + θ(I − C),     κ = bᵀy − ⟨C,X⟩ + θ(1 + tr C).

X is kept as FFᵀ. In the frame X̃ = S̃ = v is diagonal, and an element is one flat vector that ends with τ or κ.
"""

from __future__ import annotations

import math
from bisect import bisect_left
from dataclasses import dataclass
from fractions import Fraction
from itertools import accumulate, pairwise

import numpy as np

from algorithms.arithmetic.sliced import Array, floats, magnitude
from algorithms.errors import Breakdown
from algorithms.solver.symmetric.frame import Budget, Frame, symmetrised
from algorithms.solver.symmetric.lifting import Lifted

CENTRALITY = 0.2  # the neighbourhood is λ_min(v²) > CENTRALITY
LEAST_SIGMA = 1e-6  # float64 must still resolve σI beside v²
CORRECTORS = 6
USEFUL_GAIN = 1.3  # the least factor in μ that earns another corrector
LENGTHS = (
    0.03,
    0.1,
    0.2,
    0.3,
    0.4,
    0.5,
    0.6,
    *(1 - 0.32 * 0.7**k for k in range(8)),
    *(1 - 0.015 / 2**k for k in range(14)),
    1,
)


@dataclass(frozen=True)
class Iterate:
    F: list[Array]
    y: Array
    theta: Fraction
    kappa: Fraction
    mu: Fraction
    """Roughly (⟨X,S⟩ + κ)/(n + 1)."""
    T: Array
    """Of the last frame."""
    loss: int


@dataclass(frozen=True)
class Move:
    """A direction towards σμ. The step in y is μ(w + t·w_free) before it is divided by the new τ."""

    dx: np.ndarray
    ds: np.ndarray
    w: Array
    t: float
    sigma: float
    noise: float
    """An inner product that is 0 in exact arithmetic."""


class Station:
    """An iterate with its Newton system. Raises Breakdown or an arithmetic error if the budget is too small."""

    def __init__(self, program: Lifted, point: Iterate, guard: int) -> None:
        self.program, self.point, budget = program, point, Budget(point.loss, guard)
        fine, stacks = budget.fine, program.stacks
        self.shapes = [*(stack.identity.shape for stack in stacks), (1, 1, 1)]
        self.spans = list(pairwise(accumulate(map(math.prod, self.shapes), initial=0)))
        theta, F = fine.number(point.theta), list(map(fine, point.F))
        offset = [(stack.identity + -stack.cost(fine)) * theta for stack in stacks]
        self.S = [a + b for a, b in zip(program.slack(point.y, fine), offset, strict=True)]
        self.X = [f @ f.mT for f in F]
        spectra = [np.linalg.eigh(floats(f.mT @ s @ f, point.mu)) for f, s in zip(F, self.S, strict=True)]
        squares = [*(values for values, _ in spectra), np.array([[float(point.kappa / point.mu)]])]
        mean = sum(part.sum() for part in squares) / (program.rank + 1)
        if not min(part.min() for part in squares) > CENTRALITY / 4 * abs(mean):
            raise Breakdown("rounding errors have taken the iterate off the path")
        self.mu, v = scaled(point.mu, mean), [np.sqrt(part / mean) for part in squares]
        G = [
            budget.coarse(f) @ (U / np.sqrt(d)[:, None]) for f, (_, U), d in zip(F, spectra, v, strict=False)
        ]
        self.frame = Frame(program, G, self.mu, point.T, budget)
        self.v = _flat([d[:, None] * np.eye(d.shape[1]) for d in v])
        self.inverse_v = np.divide(1, self.v, out=np.zeros_like(self.v), where=self.v > 0)
        self.means = _flat([(d[:, None] + d[..., None]) / 2 for d in v])
        self.roots = _flat([np.sqrt(d[:, None] * d[..., None]) for d in v])
        self._prepare(offset, theta)
        self.predictor = self._move(-self.v, 0)
        self.reach = self._reach(self.predictor)

    def split(self, x: np.ndarray) -> list[np.ndarray]:
        return [
            x[start:end].reshape(shape) for (start, end), shape in zip(self.spans, self.shapes, strict=True)
        ]

    def _prepare(self, offset: list[Array], theta: Array) -> None:
        """Finds the f with 𝒜fₓ = b, fₛ = C − 𝒜*f_y and f̃ₓ + f̃ₛ = 0, which goes with a change of τ."""
        program, frame, fine = self.program, self.frame, self.frame.budget.fine
        b = program.right_side(fine)
        residual = b - program.apply(self.X, fine)
        self.drift = floats(frame.local(residual - (b - program.traces(fine)) * theta))
        if not np.linalg.norm(self.drift) < 0.3:
            raise Breakdown("rounding errors have taken the iterate off the equations")
        v, E = self.v[:-1], _flat(frame.seen(list(map(frame.budget.coarse, offset)), self.mu))
        ds, self.w_free = frame.solve(self.split(np.append(E - 2 * v, 0))[:-1], floats(frame.local(residual)))
        self.f = E - v - _flat(ds)

    def _move(self, r: np.ndarray, sigma: float) -> Move:
        """The direction with dx + ds = r. Adding (1 − σ) times the iterate to it makes it free of θ."""
        back, f, v_tau = (1 - sigma) * self.v, self.f, self.v[-1]
        total = r + 2 * back
        parts, w = self.frame.solve(self.split(total)[:-1], sigma * self.drift)
        ds = _flat(parts)
        t = (v_tau * total[-1] + f @ (2 * ds - total[:-1])) / (v_tau**2 + f @ f)
        ds = np.append(ds - t * f, total[-1] - t * v_tau)
        return Move(total - ds - back, ds - back, w, t, sigma, abs((total - ds) @ ds))

    def _reach(self, move: Move) -> float:
        """The largest α ≤ 1 that stays in the cone."""
        parts = (part for d in (move.dx, move.ds) for part in self.split(d / self.roots))
        return -1 / min(-1, *((x if x.shape[1] == 1 else np.linalg.eigvalsh(x)).min() for x in parts))

    def _is_central(self, move: Move, alpha: float) -> bool:
        x, s = self.v + alpha * move.dx, self.v + alpha * move.ds
        least = CENTRALITY * abs(x @ s) / (self.program.rank + 1)
        try:
            for X, S in zip(self.split(x)[::-1], self.split(s)[::-1], strict=True):
                if X.shape[1] > 1:
                    L = np.linalg.cholesky(X)
                    np.linalg.cholesky(L.mT @ S @ L - least * np.eye(X.shape[1]))
                elif not (X.min() > 0 and (X * S).min() > least):
                    return False
        except np.linalg.LinAlgError:
            return False
        return True

    def _longest(self, move: Move, known: int) -> int:
        """How many of LENGTHS stay in the neighbourhood. Only those from `known` on are tried, nearest first."""
        stride = 1 if known else 8
        while known + stride <= len(LENGTHS) and self._is_central(move, LENGTHS[known + stride - 1]):
            known, stride = known + stride, 2 * stride
        end = min(known + stride - 1, len(LENGTHS))
        return bisect_left(LENGTHS, True, known, end, key=lambda alpha: not self._is_central(move, alpha))

    def _corrected(self) -> tuple[Move, int]:
        """Mehrotra's corrector v∘(dx + ds) = σI − v² − dx∘ds, repeated while it pays."""
        sigma, best, count = max((1 - self.reach) ** 3, LEAST_SIGMA), self.predictor, 0
        for _ in range(CORRECTORS):
            pairs = zip(self.split(best.dx), self.split(best.ds), strict=True)
            second_order = _flat([symmetrised(dx @ ds) for dx, ds in pairs]) / self.means
            move = self._move(sigma * self.inverse_v - self.v - second_order, sigma)
            if (longer := self._longest(move, count)) == count:
                break
            gain = _shrinkage(LENGTHS[count - 1] if count else 0, sigma) / _shrinkage(
                LENGTHS[longer - 1], sigma
            )
            best, count = move, longer
            if gain < USEFUL_GAIN or _shrinkage(LENGTHS[count - 1], sigma) < USEFUL_GAIN * sigma:
                break
        return best, count

    def advanced(self) -> Iterate:
        move, count = self._corrected()
        if count < 3:  # mostly centre
            move = self._move(0.7 * self.inverse_v - self.v, 0.7)
            if not (count := self._longest(move, 0)):
                raise Breakdown("no step stays near the path")
        alpha, budget = LENGTHS[count - 1], self.frame.budget
        shrinkage = _shrinkage(alpha, move.sigma)
        if not move.noise <= (0.3 if budget.guard else 0.1):
            raise Breakdown("rounding errors swamp the direction")
        tau = shrinkage + alpha * move.t
        X = self.split((self.v + alpha * move.dx) / tau)
        return Iterate(
            [g @ np.linalg.cholesky(part) for g, part in zip(self.frame.G, X, strict=False)],
            self.moved_y(move, alpha / tau),
            scaled(self.point.theta, shrinkage / tau),
            scaled(self.mu, self.v[-1] * (self.v[-1] + alpha * move.ds[-1]) / tau),
            scaled(self.mu, shrinkage / tau**2),
            self.frame.T,
            self.frame.loss(self.point.y) - math.floor(math.log2(shrinkage)),
        )

    def moved_y(self, move: Move, alpha: float) -> Array:
        fine = self.frame.budget.fine
        return fine(self.point.y) + (move.w + self.w_free * move.t) * fine.number(scaled(self.mu, alpha))


def scaled(x: Fraction, factor: float) -> Fraction:
    """x·factor, rounded to 53 bits but of any size."""
    unit = Fraction(2) ** magnitude(x)
    return Fraction(float(x / unit) * factor) * unit


def _shrinkage(alpha: float, sigma: float) -> float:
    """The factor by which μ and θ fall, before the division by τ."""
    return 1 - alpha + alpha * sigma


def _flat(parts: list[np.ndarray]) -> np.ndarray:
    return np.concatenate([part.ravel() for part in parts])
