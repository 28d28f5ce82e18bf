"""Equal cones side by side: row i of an array is coordinate i of every one of them.

Products are the plain ones here, so s carries the cone's weights. Every batch linearises its part of the
central path as dx + N ds = r. Orthants and Lorentz cones take Nesterov and Todd's N.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np

from algorithms.cones import Cone
from algorithms.solver.sparse.precision import Array, elementary


class Linearised(NamedTuple):
    N: Callable[[Array], Array]
    G: Array
    d: Array
    """N = G·diag(d)·Gᵀ, with G on the batch's `pattern`."""
    predictor: Array
    """The r that aims at μ = 0."""
    centring: Array
    """The r that aims at the present μ."""
    quadratic: Callable[[Array, Array], Array]
    """The r that makes up for the terms of second order in dx and ds."""


class Batch(ABC):
    primal = False
    """Whether N = F″(x)⁻¹/μ, which changes with μ."""

    def __init__(self, cones: Sequence[Cone], bits: int) -> None:
        self.cone, self.bits = cones[0], bits

    def pattern(self) -> tuple[Array, Array, Array]:
        """The rows and columns of the entries of G, and which of the d are negative."""
        rows, columns = np.tril_indices(self.cone.dim)
        return rows, columns, np.zeros(self.cone.dim, dtype=bool)

    def start(self, count: int) -> tuple[Array, Array]:
        """A pair on the central path, at μ = 1."""
        e = np.array(self.cone.inside, dtype=float)[:, None].repeat(count, 1)
        return e, e * np.array(self.cone.weights)[:, None]

    @abstractmethod
    def inside(self, x: Array) -> bool: ...

    def inside_dual(self, s: Array) -> bool:
        return self.inside(s / np.array(self.cone.weights, dtype=s.dtype)[:, None])

    @abstractmethod
    def distance(self, x: Array, s: Array, mu: Any) -> Any:
        """0 on the central path, and below 1 only if x and s are both inside."""

    @abstractmethod
    def linearised(self, x: Array, s: Array, mu: Any) -> Linearised: ...


class Rays(Batch):
    """The coordinates of all the orthants."""

    def inside(self, x: Array) -> bool:
        return bool((x > 0).all())

    def distance(self, x: Array, s: Array, mu: Any) -> Any:
        return _wide(x * s / mu) if self.inside(x) else 1

    def linearised(self, x: Array, s: Array, mu: Any) -> Linearised:
        d = x / s
        return Linearised(lambda g: d * g, np.ones_like(x), d, -x, mu / s - x, lambda dx, ds: -dx * ds / s)


class Lorentzes(Batch):
    def pattern(self) -> tuple[Array, Array, Array]:
        """P(w) = det w·(I − 2eeᵀ) + 2wwᵀ, so a long cone adds only two columns to a diagonal."""
        n = self.cone.dim
        return np.r_[:n, :n, 0], np.r_[:n, [n] * n, n + 1], np.arange(n + 2) == n + 1

    def inside(self, x: Array) -> bool:
        return bool((x[0] > 0).all() and (_det(x) > 0).all())

    def distance(self, x: Array, s: Array, mu: Any) -> Any:
        """The eigenvalues of P(x^½)s have the sum 2xᵀs and the product det x·det s."""
        det_x, det_s = _det(x), _det(s)
        if not all((value > 0).all() for value in (x[0], s[0], det_x, det_s)):
            return 1
        mean, product = _dot(x, s), det_x * det_s
        return _wide(product / (mean + _root(np.abs(mean * mean - product))) / (2 * mu))

    def linearised(self, x: Array, s: Array, mu: Any) -> Linearised:
        """N = W²/2, where W = η·P(v) takes s/2 and W⁻¹ takes x to the same λ, and det v = 1."""
        size_x, size_s = _root(_det(x)), _root(_det(s))
        eta2 = 2 * size_x / size_s
        w = (x / size_x + _J(s) / size_s) / _root(2 + 2 * _dot(x, s) / (size_x * size_s))
        v = np.vstack([w[:1] + 1, w[1:]]) / _root(2 * w[0] + 2)
        scaled = _P(v, s)

        def quadratic(dx: Array, ds: Array) -> Array:
            """−W L(λ)⁻¹(W⁻¹dx ∘ W ds/2), in which η cancels."""
            a, b = _P(_J(v), dx), _P(v, ds)
            rest = a[0] * b[1:] + b[0] * a[1:]
            first = (scaled[0] * _dot(a, b) - _dot(scaled[1:], rest)) / (size_s * size_s)
            return -_P(v, np.vstack([first, (rest - first * scaled[1:]) / scaled[0]]))

        half = eta2 / 2
        G, d = (
            np.vstack([np.ones_like(x), w, np.ones_like(x[:1])]),
            np.vstack([*[half] * len(x), eta2, -eta2]),
        )
        centring = _J(s) * (2 * mu / (size_s * size_s)) - x
        return Linearised(lambda g: _P(v, _P(v, g)) * half, G, d, -x, centring, quadratic)


def _wide(ratios: Array) -> Any:
    """The least eigenvalues over μ must not be small, nor large on the whole."""
    return 1 - min(ratios.min(), ratios.size / ratios.sum()) if (ratios > 0).all() else 1


def _root(x: Array) -> Array:
    return elementary("sqrt", x)


def _dot(x: Array, s: Array) -> Array:
    return (x * s).sum(0)


def _J(x: Array) -> Array:
    return np.vstack([x[:1], -x[1:]])


def _det(x: Array) -> Array:
    return x[0] * x[0] - _dot(x[1:], x[1:])


def _P(v: Array, x: Array) -> Array:
    """2(vᵀx)v − Jx."""
    image = v * (2 * _dot(v, x))
    image[0] -= x[0]
    image[1:] += x[1:]
    return image
