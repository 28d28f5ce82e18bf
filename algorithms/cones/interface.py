"""What a method may ask of a cone.

`Cone` is the barrier oracle, which every cone has. `SymmetricCone` adds a Euclidean Jordan algebra,
and derives the oracle from it. Cones are immutable and hold no numbers: an element brings its arithmetic.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import Any

from algorithms.arithmetic import Arithmetic, Matrix, Scalar

Element = Any
"""A point of the cone's space: a Matrix, or `Blocks` of them. It has +, −, scalar × and ÷, and `ar`."""


class Cone(ABC):
    """A regular cone with a logarithmically homogeneous self-concordant barrier F."""

    @property
    @abstractmethod
    def nu(self) -> int:
        """The barrier parameter ν."""

    @property
    @abstractmethod
    def weights(self) -> tuple[int, ...]:
        """⟨x,s⟩ = Σ weightₖ xₖ sₖ in coordinates. Weights keep √2 out of exact data."""

    @abstractmethod
    def unit(self, ar: Arithmetic) -> Element:
        """The interior point e with −F′(e) = e."""

    @abstractmethod
    def is_interior(self, x: Element) -> bool: ...

    @abstractmethod
    def barrier(self, x: Element) -> Scalar:
        """F(x)."""

    @abstractmethod
    def gradient(self, x: Element) -> Element:
        """F′(x)."""

    @abstractmethod
    def hessian(self, x: Element, h: Element) -> Element:
        """F″(x)h."""

    @property
    def dim(self) -> int:
        return len(self.weights)

    def element(self, ar: Arithmetic, coordinates: Sequence[Any]) -> Element:
        return ar.column(coordinates)

    def coordinates(self, x: Element) -> list[Scalar]:
        return x.entries()

    def inner(self, x: Element, s: Element) -> Scalar:
        terms = zip(self.weights, self.coordinates(x), self.coordinates(s), strict=True)
        return sum(a * b * weight for weight, a, b in terms)

    def norm(self, x: Element) -> Scalar:
        return x.ar.sqrt_of_nonnegative(self.inner(x, x))


class SymmetricCone(Cone):
    """The squares of a Euclidean Jordan algebra, with ⟨x,s⟩ = tr(x∘s) and F(x) = −log det x."""

    @property
    @abstractmethod
    def rank(self) -> int: ...

    @abstractmethod
    def product(self, x: Element, s: Element) -> Element:
        """x∘s."""

    @abstractmethod
    def eigenvalues(self, x: Element) -> list[Scalar]:
        """`rank` of them, in no promised order: overlapping balls cannot be sorted."""

    @abstractmethod
    def sqrt(self, x: Element) -> Element: ...

    @abstractmethod
    def inverse(self, x: Element) -> Element: ...

    def as_matrix(self, x: Element) -> Matrix:
        """x as a real symmetric matrix of order `rank`, where the algebra is one of such matrices."""
        raise NotImplementedError(f"{self} is not a cone of real symmetric matrices")

    def quadratic(self, w: Element, x: Element) -> Element:
        """P(w)x = 2w∘(w∘x) − w²∘x."""
        return 2 * self.product(w, self.product(w, x)) - self.product(self.product(w, w), x)

    def nt_point(self, x: Element, s: Element) -> Element:
        """The w with P(w)s = x: w = P(s^−½)(P(s^½)x)^½."""
        root = self.sqrt(s)
        return self.quadratic(self.inverse(root), self.sqrt(self.quadratic(root, x)))

    @property
    def nu(self) -> int:
        return self.rank

    def is_interior(self, x: Element) -> bool:
        return all(value > 0 for value in self.eigenvalues(x))

    def barrier(self, x: Element) -> Scalar:
        return -sum(x.ar.log(value) for value in self.eigenvalues(x))

    def gradient(self, x: Element) -> Element:
        return -self.inverse(x)

    def hessian(self, x: Element, h: Element) -> Element:
        return self.quadratic(self.inverse(x), h)
