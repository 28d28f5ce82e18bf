"""What a method may ask of a cone.

`Cone` is the barrier oracle, which every cone has. `SymmetricCone` adds a Euclidean Jordan algebra,
and derives the oracle from it. Cones are immutable and hold no numbers: an element brings its arithmetic.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from typing import Any

from algorithms.arithmetic import Arithmetic, Matrix, Scalar
from algorithms.cones.spectral import Spectrum, decomposition, function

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

    def column(self, x: Element) -> Matrix:
        """The coordinates as a column, for a matrix to act on."""
        return x.ar.column(self.coordinates(x))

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

    @abstractmethod
    def nearby_frame(self, x: Element) -> list[Element]:
        """A Jordan frame on which x is diagonal up to rounding. Balls enclose a true frame, if not of x."""

    def standard_frame(self, ar: Arithmetic) -> list[Element]:
        """A Jordan frame with rational coordinates: the diagonal units, where elements are matrices."""
        diagonal = [k for k, weight in enumerate(self.weights) if weight == 1]
        return [self._basis_element(ar, k) for k in diagonal]

    def _basis_element(self, ar: Arithmetic, k: int) -> Element:
        return self.element(ar, [int(j == k) for j in range(self.dim)])

    @property
    def blocks(self) -> tuple[SymmetricCone, ...]:
        """The simple factors, in the order of the coordinates. Each coordinate of an orthant is one."""
        return (self,)

    def trace(self, x: Element) -> Scalar:
        return self.inner(x, self.unit(x.ar))

    def spectral(self, x: Element) -> Spectrum:
        """x = Σλᵢcᵢ. `Spectrum` says what balls enclose."""
        return decomposition(self, x)

    def function(self, x: Element, f: Callable[[Scalar], Scalar]) -> Element:
        """f(x) = Σf(λᵢ)cᵢ. In balls this encloses f(x), also at repeated eigenvalues, if f encloses."""
        return function(self, x, f)

    def sqrt_of_nonnegative(self, x: Element) -> Element:
        """√x where x ∈ K is known, although rounding may hide it."""
        return self.function(x, x.ar.sqrt_of_nonnegative)

    def L(self, x: Element) -> Matrix:
        """s ↦ x∘s, on coordinates."""
        images = (self.product(x, self._basis_element(x.ar, k)) for k in range(self.dim))
        return x.ar.matrix([self.coordinates(image) for image in images]).T

    def P(self, x: Element) -> Matrix:
        """2L(x)² − L(x²), on coordinates."""
        L = self.L(x)
        return L @ L * 2 - self.L(self.product(x, x))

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
