"""HLCPs whose κ is known, each with a planted solution. The handicap is the least valid κ.

Families A to D are maps s = Hx + q, that is Q = −H and R = I. With W the diagonal matrix of the cone's
weights, ⟨x,Hx⟩ = xᵀWHx, and the adjoint of C is W⁻¹CᵀW.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from functools import lru_cache
from itertools import product
from random import Random
from typing import Any

from algorithms.arithmetic import Matrix, RationalMatrix, rational, rational_matrix
from algorithms.arithmetic.field import QQ
from algorithms.cones import PSD, Orthant, SymmetricCone, SymmetricProduct
from algorithms.errors import InputError, Undefined
from algorithms.problems.complementarity import HLCP, Pair, hlcp
from algorithms.problems.elements import block_spans, in_cone, on_frame, random_frame


def family_w() -> HLCP:
    """x = s on the half-line. The start is feasible, and the solution 0 is not strictly complementary."""
    return hlcp(Orthant(1), [[1]], [[-1]], [0], kappa=0, rho_p=1, rho_d=1, solution=([0], [0]))


def family_a(kappa: Any) -> HLCP:
    """H = [[0, 1+4κ], [−1, 0]] has handicap exactly κ. The solution is not unique."""
    Q = [[0, -(1 + 4 * rational(kappa))], [1, 0]]
    return hlcp(
        Orthant(2), Q, QQ.identity(2), [0, 2], kappa=kappa, rho_p=1, rho_d=1, solution=([1, 0], [0, 1])
    )


def family_b(h: Any, rng: Random) -> HLCP:
    """H = [[1, h], [0, 1]] has handicap max(0, (h² − 4)/16). As a P-matrix it has a unique solution."""
    return _standard(Orthant(2), QQ.matrix([[1, h], [0, 1]]), max(0, (rational(h) ** 2 - 4) / 16), rng)


def family_c(cone: SymmetricCone, kappa: Any, rng: Random) -> HLCP:
    """s_I = (1+4κ)·C·x_II and s_II = −C*·x_I for two groups of blocks, with C dense and not 0.

    The handicap is exactly κ.
    """
    if len(cone.blocks) < 2:
        raise InputError(f"family C needs two blocks or more, but {cone} is one")
    cut, n = rng.choice(block_spans(cone)[1:]).start, cone.dim
    C = QQ.matrix([[rng.choice((-2, -1, 1, 2)) if i < cut <= j else 0 for j in range(n)] for i in range(n)])
    W = QQ.diagonal(cone.weights)
    return _standard(cone, C * (1 + 4 * rational(kappa)) - W.solve(C.T @ W), kappa, rng)


def family_d(cone: SymmetricCone, kappa: Any, rng: Random) -> HLCP:
    """H = ΛH₀, with H₀ + H₀* ≻ 0 and Λ either 1 or 1 + 4κ on each block.

    The handicap is at most κ, and the solution is unique.
    """
    n = cone.dim
    B, K = _integers(n, 1, 1, rng), _integers(n, n, 2, rng)
    H0 = QQ.diagonal(cone.weights).solve(QQ.identity(n) + B @ B.T + K - K.T)
    raised = rng.sample(range(len(cone.blocks)), len(cone.blocks) // 2)
    scales = [1 + 4 * rational(kappa) if j in raised else 1 for j in range(len(cone.blocks))]
    return _standard(cone, _by_block(cone, scales) @ H0, kappa, rng)


def _standard(cone: SymmetricCone, H: Matrix, kappa: Any, rng: Random) -> HLCP:
    return planted(hlcp(cone, -H, QQ.identity(cone.dim), [0] * cone.dim, kappa=kappa, rho_p=1, rho_d=1), rng)


def planted(problem: HLCP, rng: Random) -> HLCP:
    """The same Q and R, with a new strictly complementary solution, its q, and the least ρp and ρd for it.

    Each idempotent of one rational frame goes to x* or to s*. A side that gets none has ρ = 1.
    """
    frame = random_frame(problem.cone, rng)
    signed = [Fraction(rng.choice((-1, 1)) * rng.randint(1, 4), 2) for _ in frame]
    a, b = [max(t, Fraction(0)) for t in signed], [max(-t, Fraction(0)) for t in signed]
    solution = Pair(on_frame(a, frame), on_frame(b, frame))
    q = tuple((QQ.column(problem.q) - problem.residual(solution)).entries())
    return replace(problem, q=q, rho_p=max(a) or Fraction(1), rho_d=max(b) or Fraction(1), solution=solution)


def direct_sum(*parts: HLCP) -> HLCP:
    """The problems side by side. The handicap is the largest of theirs."""
    solutions = [part.solution for part in parts if part.solution]
    x, s = [a for pair in solutions for a in pair.x], [a for pair in solutions for a in pair.s]
    return hlcp(
        SymmetricProduct(tuple(factor for part in parts for factor in part.cone.factors)),
        QQ.block_diagonal([QQ.matrix(part.Q) for part in parts]),
        QQ.block_diagonal([QQ.matrix(part.R) for part in parts]),
        [a for part in parts for a in part.q],
        kappa=max(part.kappa for part in parts),
        rho_p=max(part.rho_p for part in parts),
        rho_d=max(part.rho_d for part in parts),
        solution=(x, s) if len(solutions) == len(parts) else None,
    )


def transformed(problem: HLCP, rng: Random) -> HLCP:
    """(TQ, TR, Tq) for a random invertible T. The solutions and the handicap stay."""
    n = problem.cone.dim
    while (T := _integers(n, n, 2, rng)).det() == 0:
        pass
    Q, R = (rational_matrix(T @ QQ.matrix(rows)) for rows in (problem.Q, problem.R))
    return replace(problem, Q=Q, R=R, q=tuple((T @ QQ.column(problem.q)).entries()))


def swapped(problem: HLCP, blocks: Sequence[int]) -> HLCP:
    """x and s trade places in these `cone.blocks`, counted from 0. The handicap stays."""
    cone, rho, solution = problem.cone, max(problem.rho_p, problem.rho_d), problem.solution
    if not set(blocks) <= set(range(len(cone.blocks))):
        raise InputError(f"the blocks of {cone} are numbered from 0 to {len(cone.blocks) - 1}")
    S = _by_block(cone, [int(j in blocks) for j in range(len(cone.blocks))])

    def traded(A: Matrix, B: Matrix) -> tuple[Matrix, Matrix]:
        return A + (B - A) @ S, B + (A - B) @ S

    Q, R = traded(QQ.matrix(problem.Q), QQ.matrix(problem.R))
    pair = traded(QQ.matrix([solution.x]), QQ.matrix([solution.s])) if solution else None
    return hlcp(cone, Q, R, problem.q, kappa=problem.kappa, rho_p=rho, rho_d=rho, solution=pair)


def random_hlcp(cone: SymmetricCone, kappa: Any, rng: Random) -> HLCP:
    """Family C or D, half of the time made truly horizontal by swaps and a row transformation."""
    count = len(cone.blocks)
    problem = (rng.choice((family_c, family_d)) if count > 1 else family_d)(cone, kappa, rng)
    if rng.randrange(2):
        return problem
    return transformed(swapped(problem, [j for j in range(count) if rng.randrange(2)]), rng)


def is_scaled_monotone(problem: HLCP) -> bool:
    """Whether Σλⱼ⟨xʲ,sʲ⟩ ≥ 0 on Qx + Rs = 0, for some weights λⱼ that are each 1 or 1 + 4κ. This proves P*(κ).

    Every family here has such weights. The test is exact, and tries all 2^N of them.
    """
    return _has_weights(problem.cone, problem.Q, problem.R, problem.kappa)


@lru_cache(maxsize=256)
def _has_weights(cone: SymmetricCone, Q: RationalMatrix, R: RationalMatrix, kappa: Fraction) -> bool:
    n, forms = cone.dim, PSD(cone.dim)
    try:
        X, S = hlcp(cone, Q, R, [0] * n, kappa=kappa, rho_p=1, rho_d=1).split(QQ.identity(n), QQ.zeros(n, n))
    except Undefined:
        return False
    left, choices = X.T @ QQ.diagonal(cone.weights), product({1, 1 + 4 * kappa}, repeat=len(cone.blocks))
    weighted = ((left @ _by_block(cone, weights) @ S).symmetrised() for weights in choices)
    return any(in_cone(forms, forms.coordinates(form)) for form in weighted)


def _integers(rows: int, cols: int, limit: int, rng: Random) -> Matrix:
    return QQ.from_entries(rows, cols, [rng.randint(-limit, limit) for _ in range(rows * cols)])


def _by_block(cone: SymmetricCone, values: Sequence[Any]) -> Matrix:
    """The diagonal matrix that is valueⱼ on block j."""
    return QQ.diagonal([t for t, block in zip(values, cone.blocks, strict=True) for _ in range(block.dim)])
