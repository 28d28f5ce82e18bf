"""What Hermitian matrices over the complex numbers, the quaternions and the octonions have in common.

An entry is Σxₐiₐ over d units, with i₀ = 1. All the work is done on real matrices: a column of n entries is a
real column of dn, and X acts on it from the left as a real symmetric matrix of order dn.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from itertools import product
from typing import ClassVar

from algorithms.arithmetic import Arithmetic, Matrix, Scalar
from algorithms.cones.interface import SymmetricCone


def _bar(a: int) -> int:
    """The conjugate of iₐ is bar(a)·iₐ."""
    return -1 if a else 1


@cache
def _sign(a: int, b: int) -> int:
    """iₐ·i_b = sign·i_(a xor b), by Cayley and Dickson's doubling (p,q)(r,s) = (pr − s̄q, sp + qr̄)."""
    if a == 0 or b == 0:
        return 1
    half = 1 << (max(a, b).bit_length() - 1)
    if a < half:
        return _sign(b - half, a)
    if b < half:
        return _sign(a - half, b) * _bar(b)
    return -_bar(b - half) * _sign(b - half, a - half)


@dataclass(frozen=True)
class Hermitian(SymmetricCone):
    """X∘S = (XS + SX)/2. Elements are columns of coordinates.

    The coordinates are the lower triangle, row by row and unscaled: d numbers for an entry below the
    diagonal, and one for an entry on it.
    """

    n: int
    d: ClassVar[int]

    @cached_property
    def positions(self) -> tuple[tuple[int, int, int], ...]:
        """The entry (i, j) and the unit a of each coordinate."""
        return tuple(
            (i, j, a) for i in range(self.n) for j in range(i + 1) for a in range(self.d if j < i else 1)
        )

    @property
    def rank(self) -> int:
        return self.n

    @property
    def dim(self) -> int:
        return self.n + self.d * self.n * (self.n - 1) // 2

    @property
    def weights(self) -> tuple[int, ...]:
        return tuple(1 if i == j else 2 for i, j, _ in self.positions)

    def unit(self, ar: Arithmetic) -> Matrix:
        return ar.column(int(i == j) for i, j, _ in self.positions)

    def product(self, x: Matrix, s: Matrix) -> Matrix:
        return self._hermitian_part(self._acting(x) @ self._columns(s))

    @cached_property
    def layout(self) -> list[list[int]]:
        """For each entry of the real matrix, its place in the list (x, −x, 0)."""
        d, dim = self.d, self.dim
        layout = [[2 * dim] * (d * self.n) for _ in range(d * self.n)]
        for (k, (i, j, a)), b in product(enumerate(self.positions), range(d)):
            row, column = d * i + (a ^ b), d * j + b
            layout[row][column] = layout[column][row] = k if _sign(a, b) > 0 else dim + k
        return layout

    def _laid_out(self, x: Matrix, stride: int) -> Matrix:
        values = [*x.entries(), *(-x).entries(), x.ar.number(0)]
        return x.ar.matrix([[values[k] for k in row[::stride]] for row in self.layout])

    def _acting(self, x: Matrix) -> Matrix:
        """u ↦ Xu, as a real symmetric matrix of order dn."""
        return self._laid_out(x, 1)

    def _columns(self, x: Matrix) -> Matrix:
        """The n columns of X, as a real dn × n matrix."""
        return self._laid_out(x, self.d)

    def _hermitian_part(self, columns: Matrix) -> Matrix:
        """(Z + Z*)/2, from the columns of Z."""
        Z, d = columns.tolist(), self.d
        return (
            columns.ar.column(Z[d * i + a][j] + _bar(a) * Z[d * j + a][i] for i, j, a in self.positions) / 2
        )

    def _outer(self, ar: Arithmetic, u: Sequence[Scalar]) -> Matrix:
        """uu*. It has rank one if the entries of u associate."""
        d = self.d
        return ar.column(
            sum(u[d * i + (a ^ b)] * u[d * j + b] * (_sign(a ^ b, b) * _bar(b)) for b in range(d))
            for i, j, a in self.positions
        )

    def _gram_schmidt(self, ar: Arithmetic, choices: Sequence[Sequence[Matrix]]) -> list[Matrix]:
        """A Jordan frame from n − 1 lists of elements of rank one, taking from each the best pivot.

        If p is e less the idempotents so far, P(p)a has rank one and is orthogonal to them. The formulas
        are rational and hold whichever a is taken, so in balls the result encloses a true frame.
        """
        p, frame = self.unit(ar), []
        for candidates in choices:
            pivots = [ar.rational(self.inner(p, a)) for a in candidates]
            c = self.quadratic(p, candidates[pivots.index(max(pivots))])
            frame.append(c / self.trace(c))
            p = p - frame[-1]
        return [*frame, p]


@dataclass(frozen=True)
class AssociativeHermitian(Hermitian):
    """Where entries associate, X ↦ (u ↦ Xu) keeps products, and repeats each eigenvalue d times."""

    def quadratic(self, w: Matrix, x: Matrix) -> Matrix:
        """P(W)X = WXW."""
        return self._hermitian_part(self._acting(w) @ (self._acting(x) @ self._columns(w)))

    def eigenvalues(self, x: Matrix) -> list[Scalar]:
        return self._acting(x).eigenvalues()[:: self.d]

    def sqrt(self, x: Matrix) -> Matrix:
        return self._hermitian_part(self._acting(x).sqrt() @ self._columns(self.unit(x.ar)))

    def inverse(self, x: Matrix) -> Matrix:
        return self._hermitian_part(self._acting(x).solve(self._columns(self.unit(x.ar))))

    def nearby_frame(self, x: Matrix) -> list[Matrix]:
        """Each real eigenvector u gives an idempotent uu*; n of the dn are kept."""
        ar, (_, U) = x.ar, self._acting(x).eigh()
        candidates = [self._outer(ar, [ar.midpoint(a) for a in u]) for u in U.T.tolist()]
        return self._gram_schmidt(ar, [candidates] * (self.n - 1))
