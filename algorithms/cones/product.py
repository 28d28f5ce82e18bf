"""Cartesian products of cones. Everything acts block by block."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate
from typing import Any

from algorithms.arithmetic import Arithmetic, Matrix, Scalar
from algorithms.cones.interface import Cone, Element, ExactPoint, SymmetricCone, lowest


@dataclass(frozen=True)
class Blocks:
    """An element of a product: one part for each factor."""

    parts: tuple[Element, ...]

    @property
    def ar(self) -> Arithmetic:
        return self.parts[0].ar

    def __add__(self, other: Blocks) -> Blocks:
        return Blocks(tuple(a + b for a, b in zip(self.parts, other.parts, strict=True)))

    def __sub__(self, other: Blocks) -> Blocks:
        return Blocks(tuple(a - b for a, b in zip(self.parts, other.parts, strict=True)))

    def __mul__(self, factor: Scalar) -> Blocks:
        return Blocks(tuple(a * factor for a in self.parts))

    __rmul__ = __mul__

    def __truediv__(self, divisor: Scalar) -> Blocks:
        return Blocks(tuple(a / divisor for a in self.parts))

    def __neg__(self) -> Blocks:
        return self * -1


@dataclass(frozen=True)
class Product(Cone):
    """Barriers and parameters add. The coordinates are those of the factors, one after another."""

    factors: tuple[Cone, ...]

    def __str__(self) -> str:
        return " x ".join(map(str, self.factors))

    def _each(self, operation: str, *elements: Blocks) -> Iterator[Any]:
        for factor, *parts in zip(self.factors, *(x.parts for x in elements), strict=True):
            yield getattr(factor, operation)(*parts)

    @cached_property
    def offsets(self) -> tuple[int, ...]:
        """Where each factor's coordinates begin, and then `dim`."""
        return (0, *accumulate(factor.dim for factor in self.factors))

    @property
    def dim(self) -> int:
        return self.offsets[-1]

    @property
    def nu(self) -> int:
        return sum(factor.nu for factor in self.factors)

    @property
    def weights(self) -> tuple[int, ...]:
        return tuple(weight for factor in self.factors for weight in factor.weights)

    def element(self, ar: Arithmetic, coordinates: Sequence[Any]) -> Blocks:
        spans = zip(self.factors, self.offsets, self.offsets[1:], strict=False)
        return Blocks(tuple(factor.element(ar, coordinates[start:end]) for factor, start, end in spans))

    def coordinates(self, x: Blocks) -> list[Scalar]:
        return [value for part in self._each("coordinates", x) for value in part]

    def unit(self, ar: Arithmetic) -> Blocks:
        return Blocks(tuple(factor.unit(ar) for factor in self.factors))

    def inner(self, x: Blocks, s: Blocks) -> Scalar:
        return sum(self._each("inner", x, s))

    def dual(self) -> Cone:
        return product_of([factor.dual() for factor in self.factors])

    @property
    def inside(self) -> ExactPoint:
        return tuple(value for factor in self.factors for value in factor.inside)

    def depth(self, x: Blocks) -> Scalar:
        return lowest(list(self._each("depth", x)))

    def is_interior(self, x: Blocks) -> bool:
        return all(self._each("is_interior", x))

    def barrier(self, x: Blocks) -> Scalar:
        return sum(self._each("barrier", x))

    def gradient(self, x: Blocks) -> Blocks:
        return Blocks(tuple(self._each("gradient", x)))

    def hessian(self, x: Blocks, h: Blocks) -> Blocks:
        return Blocks(tuple(self._each("hessian", x, h)))

    def third(self, x: Blocks, h: Blocks) -> Blocks:
        return Blocks(tuple(self._each("third", x, h)))

    def hessian_matrix(self, x: Blocks) -> Matrix:
        return x.ar.block_diagonal(list(self._each("hessian_matrix", x)))

    def inverse_hessian(self, x: Blocks, g: Blocks) -> Blocks:
        return Blocks(tuple(self._each("inverse_hessian", x, g)))

    def newton_map(self, x: Blocks) -> Callable[[Blocks], Blocks]:
        maps = list(self._each("newton_map", x))
        return lambda g: Blocks(tuple(f(part) for f, part in zip(maps, g.parts, strict=True)))


@dataclass(frozen=True)
class SymmetricProduct(Product, SymmetricCone):
    """A product of symmetric cones, with the product of their algebras."""

    factors: tuple[SymmetricCone, ...]

    def dual(self) -> SymmetricCone:
        return self

    @property
    def blocks(self) -> tuple[SymmetricCone, ...]:
        return tuple(block for factor in self.factors for block in factor.blocks)

    @property
    def rank(self) -> int:
        return sum(factor.rank for factor in self.factors)

    def product(self, x: Blocks, s: Blocks) -> Blocks:
        return Blocks(tuple(self._each("product", x, s)))

    def quadratic(self, w: Blocks, x: Blocks) -> Blocks:
        return Blocks(tuple(self._each("quadratic", w, x)))

    def eigenvalues(self, x: Blocks) -> list[Scalar]:
        return [value for part in self._each("eigenvalues", x) for value in part]

    def sqrt(self, x: Blocks) -> Blocks:
        return Blocks(tuple(self._each("sqrt", x)))

    def inverse(self, x: Blocks) -> Blocks:
        return Blocks(tuple(self._each("inverse", x)))

    def nt_point(self, x: Blocks, s: Blocks) -> Blocks:
        return Blocks(tuple(self._each("nt_point", x, s)))

    def function(self, x: Blocks, f: Callable[[Scalar], Scalar]) -> Blocks:
        return Blocks(tuple(cone.function(part, f) for cone, part in zip(self.factors, x.parts, strict=True)))

    def standard_frame(self, ar: Arithmetic) -> list[Blocks]:
        return self._joined(ar, [factor.standard_frame(ar) for factor in self.factors])

    def nearby_frame(self, x: Blocks) -> list[Blocks]:
        return self._joined(x.ar, list(self._each("nearby_frame", x)))

    def _joined(self, ar: Arithmetic, frames: Sequence[Sequence[Element]]) -> list[Blocks]:
        """One frame from a frame of each factor."""
        zeros = self.element(ar, [0] * self.dim).parts
        return [Blocks((*zeros[:j], c, *zeros[j + 1 :])) for j, frame in enumerate(frames) for c in frame]

    def L(self, x: Blocks) -> Matrix:
        return x.ar.block_diagonal(list(self._each("L", x)))

    def P(self, x: Blocks) -> Matrix:
        return x.ar.block_diagonal(list(self._each("P", x)))

    def as_matrix(self, x: Blocks) -> Matrix:
        return x.ar.block_diagonal(list(self._each("as_matrix", x)))


def product_of(factors: Sequence[Cone]) -> Product:
    """With a Jordan algebra, if every factor has one."""
    symmetric = tuple(factor for factor in factors if isinstance(factor, SymmetricCone))
    return SymmetricProduct(symmetric) if len(symmetric) == len(factors) else Product(tuple(factors))
