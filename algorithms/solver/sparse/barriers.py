"""Batches that linearise s + μF′(x) = 0 by the primal barrier alone, so that N = F″(x)⁻¹/μ."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import Any

import numpy as np

from algorithms.arithmetic import Flint, Float64
from algorithms.cones import Cone, Element
from algorithms.errors import Imprecise, Undefined
from algorithms.solver.sparse.batch import Batch, Linearised
from algorithms.solver.sparse.precision import DOUBLE, Array, exact, rounded

Map = Callable[[Array], Array]


class Barriers(Batch):
    primal = True

    @abstractmethod
    def inverse_hessian(self, x: Array) -> Map: ...

    @abstractmethod
    def bend(self, x: Array, inverse: Map) -> Map:
        """h ↦ −½F″(x)⁻¹F‴(x)[h,h,·]."""

    def factored(self, x: Array, inverse: Map) -> tuple[Array, Array]:
        """G and d for F″(x)⁻¹."""
        units = np.eye(len(x), dtype=x.dtype)[:, :, None].repeat(x.shape[1], 2)
        L, d = ldl(
            np.array([inverse(unit) for unit in units]), rounded([Fraction(16, 2**self.bits)], self.bits)[0]
        )
        return L[np.tril_indices(len(x))], d

    def distance(self, x: Array, s: Array, mu: Any) -> Any:
        """‖s/μ + F′(x)‖ in the local norm."""
        if not self.inside(x):
            return 1
        g = s / mu
        return np.abs((g * (self.inverse_hessian(x)(g) - 2 * x)).sum(0) + self.cone.nu).max() ** 0.5

    def linearised(self, x: Array, s: Array, mu: Any) -> Linearised:
        inverse = self.inverse_hessian(x)
        (G, d), bend, image = self.factored(x, inverse), self.bend(x, inverse), inverse(s) / mu
        return Linearised(lambda g: inverse(g) / mu, G, d / mu, -image, x - image, lambda dx, _: bend(dx))


def ldl(M: Array, floor: Any = None) -> tuple[Array, Array]:
    """L and d of each M[:, :, k]. With a `floor`, a pivot is at least that share of its diagonal entry."""
    L, rest, d = np.zeros_like(M), M.copy(), np.zeros_like(M[0])
    for j in range(len(M)):
        d[j] = rest[j, j] if floor is None else np.maximum(rest[j, j], M[j, j] * floor)
        L[j, j], L[j + 1 :, j] = 1, rest[j + 1 :, j] / d[j]
        rest[j + 1 :, j + 1 :] -= L[j + 1 :, j, None] * rest[j, j + 1 :]
    return L, d


class Matrices(Barriers):
    """Small semidefinite blocks, where F″(X)⁻¹G = XGX."""

    def __init__(self, cones: Sequence[Cone], bits: int) -> None:
        super().__init__(cones, bits)
        self._i, self._j = np.tril_indices(self.cone.nu)
        self._places = np.zeros((self.cone.nu,) * 2, dtype=int)
        self._places[self._i, self._j] = self._places[self._j, self._i] = range(self.cone.dim)
        self._weights = rounded(self.cone.weights, bits)[:, None]

    def _stacked(self, x: Array) -> Array:
        return x.T[:, self._places]

    def inside(self, x: Array) -> bool:
        return bool((ldl(x[self._places])[1] > 0).all())

    def inverse_hessian(self, x: Array) -> Map:
        X = self._stacked(x)
        return lambda g: (X @ self._stacked(g / self._weights) @ X)[:, self._i, self._j].T

    def bend(self, x: Array, inverse: Map) -> Map:
        """HX⁻¹H."""
        L, d = ldl(x[self._places])

        def bent(h: Array) -> Array:
            Z = h[self._places]
            for j in range(len(Z)):
                Z[j + 1 :] -= L[j + 1 :, j, None] * Z[j]
            return ((Z / d[:, None])[:, self._i] * Z[:, self._j]).sum(0)

        return bent

    def factored(self, x: Array, inverse: Map) -> tuple[Array, Array]:
        """With X = Σdₚlₚlₚᵀ, the columns are the lₚl_qᵀ + l_qlₚᵀ."""
        (L, d), (rows, columns) = ldl(x[self._places]), np.tril_indices(len(x))
        i, j, p, q = self._i[rows], self._j[rows], self._i[columns], self._j[columns]
        return L[i, p] * L[j, q] + L[i, q] * L[j, p], d[self._i] * d[self._j] * self._weights / 4


class Oracles(Barriers):
    """Any other cone, one block at a time through its own oracle."""

    def __init__(self, cones: Sequence[Cone], bits: int) -> None:
        super().__init__(cones, bits)
        self._ar = Float64() if bits == DOUBLE else Flint(bits)
        self._weights = rounded(self.cone.weights, bits)[:, None]

    def _elements(self, x: Array) -> list[Element]:
        ar = self._ar
        return [self.cone.element(ar, [ar.number(exact(value)) for value in block]) for block in x.T]

    def _mapped(self, function: Callable[..., Element], *arrays: Array) -> Array:
        images = map(function, *map(self._elements, arrays))
        return np.array(
            [rounded(map(self._ar.rational, self.cone.coordinates(z)), self.bits) for z in images]
        ).T

    def start(self, count: int) -> tuple[Array, Array]:
        e = np.array(self.cone.coordinates(self.cone.unit(Float64())))[:, None].repeat(count, 1)
        return e, e * np.array(self.cone.weights)[:, None]

    def inside(self, x: Array) -> bool:
        return self._all_in(self.cone, x)

    def inside_dual(self, s: Array) -> bool:
        return self._all_in(self.cone.dual(), s / self._weights)

    def _all_in(self, cone: Cone, x: Array) -> bool:
        try:
            return all(map(cone.is_interior, self._elements(x)))
        except (Imprecise, Undefined):
            return False

    def inverse_hessian(self, x: Array) -> Map:
        return lambda g: self._mapped(self.cone.inverse_hessian, x, g / self._weights)

    def bend(self, x: Array, inverse: Map) -> Map:
        return lambda h: inverse(self._mapped(self.cone.third, x, h) * self._weights) / -2
