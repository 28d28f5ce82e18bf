"""A barrier's oracles, as functions of the claim language.

Here a point is the column of its coordinates, F1 and F2 hold partial derivatives, and ⟨s,x⟩ = sᵀx. So a
point of a dual cone is W times the column of its element, where W is the diagonal of the cone's weights.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Any

from algorithms import barriers
from algorithms.arithmetic import Arithmetic, Matrix, Scalar
from algorithms.cones import Element, SymmetricCone, parse_cone
from algorithms.cones.minimiser import minimiser
from algorithms.errors import Imprecise, Undefined
from algorithms.methods.conic.wide import spread as spread_of
from algorithms.methods.line_search import relative_eigenvalues
from verify import Term, function


@dataclass(frozen=True)
class _OnCovectors:
    """A barrier on a dual cone."""

    barrier: Any


def _scaled(ar: Arithmetic, weights: tuple[int, ...], M: Matrix, power: int) -> Matrix:
    """W^power·M."""
    return ar.diagonal([ar.number(weight) ** power for weight in weights]) @ M if max(weights) > 1 else M


def covector(barrier: Any, s: Element) -> Matrix:
    entries = zip(barrier.coordinates(s), barrier.weights, strict=True)
    return s.ar.column(value * weight for value, weight in entries)


def from_covector(barrier: Any, s: Matrix) -> Element:
    return barrier.element(s.ar, [value / w for value, w in zip(s.entries(), barrier.weights, strict=True)])


class _Oracle:
    """At one point."""

    def __init__(self, K: Any, x: Matrix) -> None:
        self.dual = isinstance(K, _OnCovectors)
        self.barrier = K.barrier if self.dual else K
        self.anywhere = self.element(x)

    def element(self, x: Matrix) -> Element:
        return from_covector(self.barrier, x) if self.dual else self.barrier.element(x.ar, x.entries())

    @cached_property
    def x(self) -> Element:
        if not self.barrier.is_interior(self.anywhere):
            raise Undefined("a barrier outside its domain")
        return self.anywhere

    def first(self) -> Matrix:
        g = self.barrier.gradient(self.x)
        return self.barrier.column(g) if self.dual else covector(self.barrier, g)

    def second(self) -> Matrix:
        H, weights = self.barrier.hessian_matrix(self.x), self.barrier.weights
        return _scaled(H.ar, weights, H.T, -1) if self.dual else _scaled(H.ar, weights, H, 1)

    def third(self, h: Matrix) -> Scalar:
        return self.barrier.inner(self.barrier.third(self.x, self.element(h)), self.element(h))


oracle = lru_cache(maxsize=128)(_Oracle)  # by the identity of x, so that the oracles at one point share work


def _like(place: int) -> Callable[..., Any]:
    return lambda *args: args[place].shape


def _square(place: int) -> Callable[..., Any]:
    return lambda *args: (args[place].shape[0],) * 2


F = function("F", lambda ar, K, x: oracle(K, x).barrier.barrier(oracle(K, x).x))
F1 = function("F1", lambda ar, K, x: oracle(K, x).first(), shape=_like(1))
F2 = function("F2", lambda ar, K, x: oracle(K, x).second(), shape=_square(1))
F3 = function("F3", lambda ar, K, x, h: oracle(K, x).third(h))  # F‴(x)[h,h,h]
nu = function("nu", lambda ar, K: ar.number(K.nu))
depth = function("depth", lambda ar, K, x: oracle(K, x).barrier.depth(oracle(K, x).anywhere))


def interior(K: Term, x: Term) -> Term:
    return depth(K, x) > 0


def member(K: Term, x: Term) -> Term:
    return depth(K, x) >= 0


# Functions whose value is a barrier.
dual = function("dual", lambda ar, K: _OnCovectors(K.dual()))
legendre = function("legendre", lambda ar, K: _OnCovectors(barriers.Legendre(K)))
canonical = function("canonical", lambda ar, K: barriers.canonical(K))
universal = function("universal", lambda ar, K: barriers.universal(K))
entropic = function("entropic", lambda ar, K: barriers.entropic(K))


def cone(text: str) -> Term:
    return function(text, lambda ar: parse_cone(text))()


# Columns.
entry = function("entry", lambda ar, x, i: x.entries()[round(ar.rational(i)) - 1])
first_axis = function("first_axis", lambda ar, x: ar.column([1] + [0] * (x.rows - 1)), shape=_like(0))


def _separator(ar: Arithmetic, K: Any, x: Matrix, h: Matrix) -> Matrix:
    """−F′ on the segment from x to an h outside, so near the boundary that it is negative on h."""
    for _ in range(ar.bits):
        g, H = oracle(K, x).first(), oracle(K, x).second()
        if ar.rational(g.inner(h) - g.norm() * h.norm() / 2 ** (ar.bits // 2)) > 0:
            return -g
        x = x + (h - x) / (1 + ar.sqrt((h - x).inner(H @ (h - x))))  # within the Dikin ellipsoid
        x = ar.column(map(ar.midpoint, x.entries()))
    raise Imprecise("the point is too near the cone")


def _lowest_point(x: Matrix, Z: Matrix, derivatives: Callable[[Matrix], tuple[Matrix, Matrix]]) -> Matrix:
    def along(u: Matrix) -> tuple[Matrix, Callable[[Matrix], Matrix]]:
        g, H = derivatives(x + Z @ u)
        return Z.T @ g, (Z.T @ H @ Z).solve

    return x + Z @ minimiser(x.ar.zeros(Z.cols, 1), along)


def _centre(ar: Arithmetic, K: Any, Z: Matrix, x: Matrix, c: Matrix) -> Matrix:
    """The minimiser of ⟨c,·⟩ + F on x + Im Z."""
    return _lowest_point(x, Z, lambda y: (c + oracle(K, y).first(), oracle(K, y).second()))


def _weighted_centre(ar: Arithmetic, Z: Matrix, x: Matrix, c: Matrix, y: Matrix) -> Matrix:
    """The minimiser of ⟨c,x⟩ − Σyᵢ log xᵢ on x + Im Z. Over half the least yᵢ it is self-concordant."""
    scale = 2 / min(map(ar.rational, y.entries()))

    def derivatives(point: Matrix) -> tuple[Matrix, Matrix]:
        inverse = ar.diagonal([1 / value for value in point.entries()])
        return (c - inverse @ y) * scale, ar.diagonal((inverse @ inverse @ y * scale).entries())

    return _lowest_point(x, Z, derivatives)


separator = function("separator", _separator, shape=_like(1))
centre = function("centre", _centre, shape=_like(2))
weighted_centre = function("weighted_centre", _weighted_centre, shape=_like(1))


# On symmetric cones.
def _scaling_point(ar: Arithmetic, K: SymmetricCone, x: Matrix, s: Matrix) -> Matrix:
    return K.column(K.nt_point(oracle(K, x).x, from_covector(K, s)))


def _distance(ar: Arithmetic, K: SymmetricCone, x: Matrix, y: Matrix) -> Scalar:
    """In the metric F″: the norm of log P(x^−½)y."""
    return ar.column(map(ar.log, relative_eigenvalues(K, oracle(K, x).x, oracle(K, y).x))).norm()


scaling_point = function("scaling_point", _scaling_point, shape=_like(1))
distance = function("distance", _distance)
spread = function("spread", lambda ar, K, x, s: spread_of(K, oracle(K, x).x, from_covector(K, s)))
rank = function("rank", lambda ar, K: ar.number(K.rank))
weights = function("weights", lambda ar, K, x: ar.diagonal(K.weights), shape=_square(1))
