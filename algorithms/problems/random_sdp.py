"""Random exact data for SDPs: matrices, independent constraints, and pairs at a chosen distance δ."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from random import Random

from flint import fmpq, fmpq_mat

from algorithms.arithmetic import RationalMatrix


def _exact(rows: Sequence[Sequence[Fraction | int]]) -> fmpq_mat:
    return fmpq_mat([[fmpq(x.numerator, x.denominator) for x in row] for row in rows])


def _plain(A: fmpq_mat) -> RationalMatrix:
    return tuple(tuple(Fraction(int(x.p), int(x.q)) for x in row) for row in A.tolist())


def _diagonal(values: Sequence[Fraction | int]) -> fmpq_mat:
    return _exact([[x * (i == j) for j in range(len(values))] for i, x in enumerate(values)])


def random_matrix(rng: Random, rows: int, cols: int, parity: int = 0) -> RationalMatrix:
    """Small integers, dense or sparse. Parity 1 makes it symmetric and −1 skew."""
    top, density = rng.choice([1, 3, 9]), rng.choice([1, 1, 0.5])
    A = [
        [Fraction(rng.randint(-top, top) * (rng.random() < density)) for _ in range(cols)]
        for _ in range(rows)
    ]
    if parity:
        A = [
            [A[i][j] if i < j else parity * A[j][i] * (i != j or parity == 1) for j in range(cols)]
            for i in range(rows)
        ]
    return tuple(map(tuple, A))


def _frame(rng: Random, n: int, decades: int) -> fmpq_mat:
    """An invertible G with a short inverse, and singular values spread over about that many decades."""

    def unit_triangular() -> fmpq_mat:
        return _exact([[rng.randint(-1, 1) if j < i else int(i == j) for j in range(n)] for i in range(n)])

    scales = [rng.choice([1, 1, 2]) * Fraction(10) ** -rng.randint(0, decades) for _ in range(n)]
    if rng.random() < 0.1:
        return _diagonal(scales)  # commuting data
    return unit_triangular() * _diagonal(scales) * unit_triangular().transpose()


def random_positive(rng: Random, n: int, rank: int, decades: int = 0) -> RationalMatrix:
    """Positive semidefinite, of that rank."""
    G = _frame(rng, n, decades)
    return _plain(G * _diagonal([int(i < rank) for i in range(n)]) * G.transpose())


def random_constraints(rng: Random, n: int, m: int) -> tuple[RationalMatrix, ...]:
    """m ≤ n(n + 1)/2 independent symmetric matrices."""
    A: list[RationalMatrix] = []
    while len(A) < m:
        candidates = [*A, random_matrix(rng, n, n, parity=1)]
        if _exact([[x for row in Ai for x in row] for Ai in candidates]).rank() == len(candidates):
            A = candidates
    return tuple(A)


def random_pair(
    rng: Random, n: int, mu: Fraction, delta: Fraction, *, decades: int = 0, exact_gap: bool = False
) -> tuple[RationalMatrix, RationalMatrix]:
    """X, S ≻ 0 with δ(X,S,μ) ≤ `delta`, and close to it. With `exact_gap`, tr(XS) = nμ.

    X = GGᵀ and S = μG⁻ᵀΛG⁻¹ give XS ∼ μΛ, so 4δ² = Σ(λ + 1/λ − 2), and in general XS ≠ SX.
    """
    spread = [rng.choice([rng.randint(-9, 9), rng.randint(-1, 1), 0]) for _ in range(n)]
    spread[0] = spread[0] or rng.choice([-1, 1])

    def spectrum(t: Fraction) -> list[Fraction]:
        values = [1 + t * z if z >= 0 else 1 / (1 - t * z) for z in spread]
        return [x * n / sum(values) for x in values] if exact_gap else values

    t, step = Fraction(0), Fraction(2) ** (delta.numerator.bit_length() - delta.denominator.bit_length() + 6)
    for _ in range(rng.choice([12, 24]) if delta else 0):
        if sum(x + 1 / x - 2 for x in spectrum(t + step)) <= 4 * delta**2:
            t += step
        step /= 2
    G = _frame(rng, n, decades)
    return _plain(G * G.transpose()), _plain(
        G.inv().transpose() * _diagonal([mu * x for x in spectrum(t)]) * G.inv()
    )
