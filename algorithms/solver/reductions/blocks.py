"""The face of one factor C that a z in its dual exposes: F = {u ∈ C : ⟨z,u⟩ = 0}.

Each kind of face is a cone `kept` and a linear map E that takes `kept` onto F. The factor's other directions
complete E to a change of coordinates u = E(u′, w).
"""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from contextlib import suppress
from fractions import Fraction
from functools import cache, cached_property

from flint import fmpq_mat

from algorithms.arithmetic import Balls
from algorithms.cones import PSD, Cone, Exponential, Lorentz, Orthant, Power
from algorithms.errors import Imprecise, Undefined
from algorithms.problems.program import Sparse, combination
from algorithms.solver.reductions.layout import pivots, rows_of, stacked, symmetric
from algorithms.solver.reductions.step import ONE, ZERO, Rejected


def axes(cone: Cone) -> dict[int, int]:
    """The coordinates k whose unit vector, with this sign, is an edge of the cone."""
    if isinstance(cone, Orthant):
        return dict.fromkeys(range(cone.n), 1)
    if isinstance(cone, PSD):
        return {PSD.index(i, i): 1 for i in range(cone.n)}
    if isinstance(cone, Power) or isinstance(cone.dual(), Power):
        return {0: 1, 1: 1}
    if isinstance(cone, Exponential):
        return {0: -1, 1: 1}
    return {1: 1, 2: 1} if isinstance(cone.dual(), Exponential) else {}


def bit_size(values: Iterable[Fraction]) -> int:
    return max((max(x.numerator.bit_length(), x.denominator.bit_length()) for x in values), default=0)


def is_inside(cone: Cone, u: Sparse) -> bool:
    """Whether balls prove u interior."""
    ar = Balls(128 + 3 * bit_size(u.values()))
    with suppress(Imprecise, Undefined):
        return cone.is_interior(cone.element(ar, [ar.number(u.get(k, ZERO)) for k in range(cone.dim)]))
    return False


def _principal(Z: fmpq_mat, indices: Sequence[int]) -> fmpq_mat:
    return fmpq_mat([[Z[i, j] for j in indices] for i in indices])


def is_semidefinite(Z: fmpq_mat) -> bool:
    """Z is congruent to D ⊕ 0, with D on its pivots. D ≻ 0 just if det(tI + D) has positive coefficients."""
    return all(coefficient > 0 for coefficient in (-_principal(Z, pivots(Z))).charpoly().coeffs())


class BlockFace(ABC):
    """With E* the adjoint of E: `restrict` is E* on u′ alone, `embed` is E, `resolve` is E⁻¹, `join` is E⁻*.

    In the results of `resolve`, and the arguments of `join`, the coordinates of `kept` come first. The others
    have weight 1.
    """

    cone: Cone
    kept: Cone | None

    @abstractmethod
    def restrict(self, a: Sparse) -> Sparse: ...

    @abstractmethod
    def embed(self, u: Sparse) -> Sparse: ...

    @abstractmethod
    def resolve(self, u: Sparse) -> Sparse: ...

    @abstractmethod
    def join(self, a: Sparse) -> Sparse: ...

    @abstractmethod
    def reach(self, a: Sparse) -> Fraction | None:
        """A t that puts a + tz inside C*. There is one if `restrict(a)` is inside the dual of `kept`."""


class Rays(BlockFace):
    """F is spanned by rays, each with a coordinate, its key, in which the others are 0."""

    def __init__(self, cone: Cone, z: Sparse, rays: dict[int, Sparse]) -> None:
        self.cone, self.z, self.rays = cone, z, rays
        self.kept = Orthant(len(rays)) if rays else None
        self._weights = cone.weights
        order = [*rays, *(k for k in range(cone.dim) if k not in rays)]
        self._order, self._place = order, {k: place for place, k in enumerate(order)}

    def restrict(self, a: Sparse) -> Sparse:
        keys = self.rays if len(self.rays) == 1 else [k for k in a if k in self.rays]
        products = {k: sum(self._weights[j] * v * a.get(j, 0) for j, v in self.rays[k].items()) for k in keys}
        return {self._place[k]: Fraction(value) for k, value in products.items() if value}

    def embed(self, u: Sparse) -> Sparse:
        return combination(list(u.values()), [self.rays[self._order[place]] for place in u])

    def resolve(self, u: Sparse) -> Sparse:
        along = {self._place[k]: value / self.rays[k][k] for k, value in u.items() if k in self.rays}
        rest = combination([1, -1], [u, self.embed(along)])
        return along | {self._place[k]: value for k, value in rest.items()}

    def join(self, a: Sparse) -> Sparse:
        plain = {self._order[place]: value for place, value in a.items()}
        for k, ray in self.rays.items():
            rest = sum(value * plain.get(j, 0) for j, value in ray.items() if j != k)
            plain[k] = (plain.get(k, ZERO) - rest) / ray[k]
        return {k: value / self._weights[k] for k, value in plain.items() if value}

    def reach(self, a: Sparse) -> Fraction | None:
        if isinstance(self.cone, Orthant):
            return max(ONE, *(-2 * a.get(k, ZERO) / value for k, value in self.z.items()))
        trials = (Fraction(2) ** round(1.3**step - 1) for step in range(40))
        return next(
            (t for t in trials if is_inside(self.cone.dual(), combination([1, t], [a, self.z]))), None
        )


class Subspace(BlockFace):
    """F = {V U′ Vᵀ : U′ ⪰ 0}, where the columns of V, the `basis`, span the null space of Z."""

    cone: PSD

    def __init__(self, cone: PSD, z: Sparse, basis: Sequence[Sparse]) -> None:
        self.cone, self._Z, self._Vt = cone, symmetric(cone, z), stacked(basis, cone.n)
        self.kept = PSD(len(basis)) if basis else None
        self._pivots = pivots(self._Z)
        spans = self._Vt.rank() == len(basis) == cone.n - len(self._pivots)
        if not spans or any((self._Vt * self._Z).entries()):
            raise Rejected("the basis is not one of the null space of the direction")
        if not is_semidefinite(self._Z):
            raise Rejected("the direction is not semidefinite")
        self._basis = list(basis)
        self._V = rows_of(self._Vt.transpose())
        self._size = self.kept.dim if self.kept else 0

    @cached_property
    def _Tt(self) -> fmpq_mat:
        """T is V and then the unit vectors of the pivots, and E is U′ ↦ T U′ Tᵀ."""
        return stacked([*self._basis, *({i: ONE} for i in self._pivots)], self.cone.n)

    @cached_property
    def _inverse(self) -> list[dict[int, Fraction]]:
        """The rows of T⁻ᵀ."""
        return rows_of(self._Tt.inv())

    def restrict(self, a: Sparse) -> Sparse:
        return self._congruent(a, self._V)

    def embed(self, u: Sparse) -> Sparse:
        return self._congruent(u, self._basis)

    def resolve(self, u: Sparse) -> Sparse:
        return self._congruent(u, self._inverse)

    def join(self, a: Sparse) -> Sparse:
        weights = self.cone.weights
        element = {k: value if k < self._size else value / weights[k] for k, value in a.items()}
        return self._congruent(element, rows_of(self._Tt.inv().transpose()))

    def _congruent(self, a: Sparse, M: Sequence[Sparse]) -> Sparse:
        """MᵀAM, from the rows of M. The work is on the rows and columns that A reaches."""
        entries = [(*self.cone.positions[k], value) for k, value in a.items()]
        rows = {i: place for place, i in enumerate({index for i, j, _ in entries for index in (i, j)})}
        columns = sorted({k for i in rows for k in M[i]})
        places = {k: place for place, k in enumerate(columns)}
        part = {PSD.index(rows[i], rows[j]): value for i, j, value in entries}
        B = stacked(({places[k]: value for k, value in M[i].items()} for i in rows), len(columns))
        product = (B.transpose() * symmetric(_small(len(rows)), part) * B).tolist()
        return {
            PSD.index(p, columns[j]): Fraction(int(value.p), int(value.q))
            for i, p in enumerate(columns)
            for j, value in enumerate(product[i][: i + 1])
            if value
        }

    def reach(self, a: Sparse) -> Fraction | None:
        """TᵀAT = [[P, Q], [Qᵀ, R]], and tZ adds tD to R. So t should exceed ‖D⁻¹(QᵀP⁻¹Q − R)‖."""
        r, ar = len(self._basis), Balls(128 + 3 * bit_size(a.values()))
        whole = rows_of(self._Tt * symmetric(self.cone, a) * self._Tt.transpose())
        first, last = range(r), range(r, self.cone.n)

        def part(rows: range, columns: range) -> list[list[Fraction]]:
            return [[whole[i].get(j, ZERO) for j in columns] for i in rows]

        D = ar.matrix(
            [
                [row.get(j, ZERO) for j in range(len(last))]
                for row in rows_of(_principal(self._Z, self._pivots))
            ]
        )
        with suppress(Imprecise, Undefined):
            lack = -ar.matrix(part(last, last))
            if r:
                Q = ar.matrix(part(first, last))
                lack = lack + Q.T @ ar.matrix(part(first, first)).solve(Q)
            total = sum(abs(ar.rational(value)) for value in D.solve(lack).entries())
            return Fraction(2 ** (math.ceil(total).bit_length() + 1))
        return None


_small = cache(PSD)  # so that each keeps its positions


def face_of(cone: Cone, z: Sparse, basis: Sequence[Sparse] | None) -> BlockFace:
    """Raises Rejected unless z, which is not 0, is proved to lie in the dual of the cone."""
    if isinstance(cone, PSD):
        return Subspace(cone, z, basis or [])
    signs = axes(cone.dual())
    if all(signs.get(k, 0) * value > 0 for k, value in z.items()):
        return Rays(cone, z, {k: {k: Fraction(sign)} for k, sign in axes(cone).items() if k not in z})
    if isinstance(cone, Lorentz) and z.get(0, 0) > 0 and 2 * z[0] ** 2 == sum(v * v for v in z.values()):
        return Rays(cone, z, {0: {k: value / (-z[0] if k else z[0]) for k, value in z.items()}})
    if cone.nu and is_inside(cone.dual(), z):
        return Rays(cone, z, {})
    raise Rejected(f"the direction is not proved to expose a face of {cone}")
