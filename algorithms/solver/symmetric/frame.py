"""The Newton system in a frame G, where X = G X̃ Gᵀ and S̃ = GᵀSG/μ.

In a good frame X̃, S̃ and the directions are all of size 1, however small μ is. So they are float64, and only
the passage to and from the frame needs more bits. So does the Schur complement M, which is never factored:
a T with TMTᵀ ≈ I is carried from step to step, and put right by a float64 factor of TMTᵀ.
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from fractions import Fraction
from functools import reduce
from operator import add

import numpy as np

from algorithms.arithmetic.sliced import DOUBLE, Array, Precision, floats, largest, magnitude
from algorithms.errors import Breakdown
from algorithms.solver.symmetric.lifting import Lifted

RESOLVED = 1e-6  # the least pivot of a float64 factor that leaves enough digits
SHIFT = 1e-14  # for each row, added to a matrix that float64 finds singular
SMALL_ORDER = 48


@dataclass(frozen=True)
class Budget:
    """A passage to or from the frame cancels `loss` bits, and M and S̃ cancel twice as many."""

    loss: int
    guard: int
    """0 means float64 throughout."""

    @property
    def coarse(self) -> Precision:
        return Precision(max(54, self.loss + self.guard)) if self.guard else DOUBLE

    @property
    def fine(self) -> Precision:
        return Precision(max(54, 2 * self.loss + self.guard)) if self.guard else DOUBLE


class Frame:
    def __init__(self, program: Lifted, G: list[Array], mu: Fraction, T: Array, budget: Budget) -> None:
        self.program, self.mu, self.budget = program, mu, budget
        fine, coarse = budget.fine, budget.coarse
        self.G = list(map(coarse, G))
        pairs = zip(program.stacks, self.G, strict=True)
        H = reduce(add, (stack.half_schur(fine(g) @ g.mT, fine) for stack, g in pairs))
        self.T = _whitening(H + H.mT, T, budget)

    def seen(self, S: list[Array], unit: Fraction | None = None) -> list[np.ndarray]:
        """GᵀSG/unit."""
        return [symmetrised(floats(g.mT @ part @ g, unit)) for g, part in zip(self.G, S, strict=True)]

    def local(self, residual: Array) -> Array:
        """A residual of 𝒜X = b, in coordinates where its length is that of the shortest cure in the frame."""
        return self.budget.coarse(residual) @ self.T.mT

    def solve(self, R: list[np.ndarray], local: np.ndarray) -> tuple[list[np.ndarray], Array]:
        """dS̃ and dy/μ, where dS = −𝒜*dy, dX̃ + dS̃ = R, and 𝒜dX is the residual given as `local`."""
        program, ar = self.program, self.budget.coarse
        image = program.apply([g @ part @ g.mT for g, part in zip(self.G, R, strict=True)], ar)
        w = (local - floats(self.local(image))) @ self.T
        return [-part for part in self.seen(program.adjoint(w, ar))], w

    def loss(self, y: Array) -> int:
        """For the budget of a frame near this one."""
        X, S = (
            max(map(largest, self.G)) ** 2,
            max(largest(y), *(largest(s.cost(DOUBLE)) for s in self.program.stacks)),
        )
        return max(0, magnitude(X * largest(self.T)), magnitude(X * S / self.mu) // 2)


def symmetrised(Z: np.ndarray) -> np.ndarray:
    return (Z + Z.mT) / 2


def _whitening(M: Array, T: Array, budget: Budget) -> Array:
    """Each round removes up to 14 digits from the condition of TMTᵀ."""
    m = M.shape[0]
    if not budget.guard:
        return inverse_factor(M)[0]
    T = budget.coarse(T)
    for _ in range(3 + budget.fine.bits // 30):
        N = T @ M @ T.mT
        unit = Fraction(4) ** (magnitude(largest(N)) // 2)
        N = symmetrised(floats(N, unit))
        try:
            K, pivot = inverse_factor(N)
        except np.linalg.LinAlgError:
            K, pivot = inverse_factor(N + np.diag(np.abs(N.diagonal()) * SHIFT * m + SHIFT**2))[0], 0
        T = budget.coarse(K) @ T * budget.coarse.number(Fraction(2) ** -(magnitude(unit) // 2))
        if pivot > RESOLVED:
            return T
    raise Breakdown("the Schur complement is singular")


def inverse_factor(N: np.ndarray) -> tuple[np.ndarray, float]:
    """L⁻¹ with N = LLᵀ, and about the least eigenvalue of N once its diagonal is scaled to 1."""
    K = _lower_inverse(np.linalg.cholesky(N))
    return K, 1 / float((np.abs(K) * np.sqrt(N.diagonal())).max(initial=1)) ** 2


def _lower_inverse(L: np.ndarray) -> np.ndarray:
    """By halves, since NumPy cannot use that a matrix is triangular."""
    if len(L) <= SMALL_ORDER:
        return np.linalg.inv(L.T).T
    h, K = math.ceil(len(L) / 2), np.zeros_like(L)
    K[:h, :h], K[h:, h:] = _lower_inverse(L[:h, :h]), _lower_inverse(L[h:, h:])
    K[h:, :h] = -K[h:, h:] @ L[h:, :h] @ K[:h, :h]
    return K
