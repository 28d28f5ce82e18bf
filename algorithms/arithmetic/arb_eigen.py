"""Eigenvalues of `arb_mat`s, at FLINT's current precision. FLINT has no symmetric eigensolver."""

from __future__ import annotations

from itertools import pairwise

import numpy as np
from flint import acb_mat, arb, arb_mat, ctx

SMALL, COARSEST = 5, 170  # the order, and the bits, below which Python costs more than the arithmetic
SEPARATION = 2**20  # a gap this many times the off-diagonal part makes first-order corrections safe


def diagonal(values: list[arb]) -> arb_mat:
    D = arb_mat(len(values), len(values))
    for i, value in enumerate(values):
        D[i, i] = value
    return D


def norm_bound(A: arb_mat) -> arb:
    """An exact number that is at least ‖A‖_F."""
    if A.ncols() > SMALL:  # then the wasted products cost more than taking the entries through Python
        A = arb_mat(A.nrows() * A.ncols(), 1, A.entries())
    return (A.transpose() * A).trace().abs_upper().sqrt().upper()


def blurred(A: arb_mat, radius: arb) -> arb_mat:
    return A + arb_mat(A.nrows(), A.ncols(), [arb(0, radius)] * (A.nrows() * A.ncols()))


def approximate_eigh(A: arb_mat) -> tuple[list[arb], arb_mat]:
    """Rising d and a nearly orthogonal Q with A ≈ Q diag(d) Qᵀ, as exact midpoints.

    Each round turns B = QᵀAQ closer to diagonal: by the first-order correction Bᵢⱼ/(dⱼ − dᵢ) between
    clusters of eigenvalues, and by a float64 eigensolver inside each. Repeated eigenvalues are harmless.
    """
    n = A.nrows()
    A = ((A + A.transpose()) / 2).mid()
    if n == 2:
        return _eigh_2x2(A[0, 0], A[0, 1], A[1, 1])
    Q, B = diagonal([arb(1)] * n), A
    if n > SMALL and ctx.prec > COARSEST:  # a round doubles the digits, so the early ones need few
        with ctx.workprec(ctx.prec // 2 + 24):
            Q = approximate_eigh(A)[1]
        Q = _orthonormalised(Q)
        B = (Q.transpose() * A * Q).mid()
    noise = norm_bound(A) * n * arb(2) ** (4 - ctx.prec)
    for _ in range(ctx.prec):
        d = [B[i, i] for i in range(n)]
        order = sorted(range(n), key=d.__getitem__)
        off = norm_bound(B - diagonal(d))
        if not off > noise:
            break
        Q = _orthonormalised((Q * _rotation(B.tolist(), order, off)).mid())
        B = (Q.transpose() * A * Q).mid()
    return [d[i] for i in order], arb_mat([[row[i] for i in order] for row in Q.tolist()])


def _eigh_2x2(a: arb, b: arb, c: arb) -> tuple[list[arb], arb_mat]:
    if b == 0:
        return ([a, c], arb_mat([[1, 0], [0, 1]])) if a <= c else ([c, a], arb_mat([[0, 1], [1, 0]]))
    half = ((a - c) / 2).mid()
    radius = (half * half + b * b).sqrt()
    u, v = (half + radius, b) if half >= 0 else (b, radius - half)  # the form that does not cancel
    Q = arb_mat([[-v, u], [u, v]]) / (u * u + v * v).sqrt()
    return [((a + c) / 2 - radius).mid(), ((a + c) / 2 + radius).mid()], Q.mid()


def _rotation(B: list[list[arb]], order: list[int], off: arb) -> arb_mat:
    clusters = [[order[0]]]
    for i, j in pairwise(order):
        if B[j][j] - B[i][i] > SEPARATION * off:
            clusters.append([])
        clusters[-1].append(j)
    n = len(B)
    label = {i: k for k, cluster in enumerate(clusters) for i in cluster}
    E = diagonal([arb(1)] * n)
    for i in range(n):
        for j in range(i):
            if label[i] != label[j]:
                E[i, j] = angle = B[i][j] / (B[j][j] - B[i][i])
                E[j, i] = -angle
    if len(clusters) == n:
        return E
    W = diagonal([arb(1)] * n)
    for cluster in clusters:
        shift = B[cluster[0]][cluster[0]]
        block = [[float((B[i][j] - shift if i == j else B[i][j]) / off) for j in cluster] for i in cluster]
        for i, row in zip(cluster, np.linalg.eigh(np.array(block))[1].tolist(), strict=True):
            for j, entry in zip(cluster, row, strict=True):
                W[i, j] = entry
    return E * W


def _orthonormalised(Q: arb_mat) -> arb_mat:
    """Newton-Schulz: Q ← Q − Q(QᵀQ − I)/2 squares the defect."""
    enough = arb(2) ** -(ctx.prec // 2)
    while True:
        defect = (Q.transpose() * Q - 1).mid()
        Q = (Q - Q * defect / 2).mid()
        if not norm_bound(defect) > enough:
            return Q


def enclosed_eigh(A: arb_mat) -> tuple[list[arb], arb_mat, arb]:
    """Exact d and e, and balls U around an orthogonal matrix, with ‖A − U diag(d) Uᵀ‖_F ≤ e.

    The orthogonal polar factor of Q is within ‖QᵀQ − I‖ of Q, since |σ − 1| ≤ |σ² − 1|.
    """
    d, Q = approximate_eigh(A)
    U = blurred(Q, norm_bound(Q.transpose() * Q - 1))
    return d, U, norm_bound(A - U * diagonal(d) * U.transpose())


def least_real_part(A: arb_mat) -> arb:
    """Encloses min Re λ over the eigenvalues of any square A, by Gershgorin in a basis of near eigenvectors.

    A defective A has no such basis, but a matrix close to it has.
    """
    B, n = acb_mat(A), A.nrows()
    best, small = _gershgorin(B), norm_bound(A) * arb(2) ** -(ctx.prec // 2)
    for nudge in (acb_mat(n, n), acb_mat(n, n, [small / (k + 1) for k in range(n * n)])):
        if best.rad() > small:
            R = (B + nudge).mid().eig(right=True, algorithm="approx")[1]
            lengths = [max(x.abs_upper() for x in column) for column in R.transpose().tolist()]
            R = (R * diagonal([1 / length for length in lengths])).mid()
            other = _gershgorin(R.solve(B * R, nonstop=True))
            best = other if other.is_finite() and other.rad() < best.rad() else best
    return best


def _gershgorin(B: acb_mat) -> arb:
    """Every chain of overlapping discs holds an eigenvalue, so one lies within 2nr of each centre."""
    rows, n = B.tolist(), B.nrows()
    r, least = arb(0), rows[0][0].real
    for i, row in enumerate(rows):
        r = r.max(sum((x.abs_upper() for j, x in enumerate(row) if j != i), arb(0)))
        least = least.min(row[i].real)
    return least + arb(0, (2 * n * r).upper())
