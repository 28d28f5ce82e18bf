"""What a method may ask of a cone.

`Barrier` is the oracle of a function on a convex set, and a `Cone` is a cone with one. `SymmetricCone` adds a
Euclidean Jordan algebra, and derives the oracle from it. All are immutable and hold no numbers: an element
brings its arithmetic.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import Any

from algorithms.arithmetic import Arithmetic, Float64, Matrix, Scalar
from algorithms.cones.minimiser import minimiser
from algorithms.cones.spectral import Spectrum, decomposition, function
from algorithms.errors import Imprecise, InputError

Element = Any
"""A point of the cone's space: a Matrix, or `Blocks` of them. It has +, −, scalar × and ÷, and `ar`."""

ExactPoint = tuple[Fraction | int, ...]


def lowest(values: Sequence[Scalar]) -> Scalar:
    """min, also of balls that overlap."""
    low = values[0]
    for value in values[1:]:
        try:
            low = min(low, value)
        except Imprecise:
            low = (low + value - abs(low - value)) / 2
    return low


class Barrier(ABC):
    """A function F on an open convex set. Derivatives are elements, by the inner product."""

    @property
    @abstractmethod
    def weights(self) -> tuple[int, ...]:
        """⟨x,s⟩ = Σ weightₖ xₖ sₖ in coordinates. Weights keep √2 out of exact data."""

    @property
    @abstractmethod
    def inside(self) -> ExactPoint:
        """The coordinates of one interior point."""

    @abstractmethod
    def depth(self, x: Element) -> Scalar:
        """Positive inside, 0 on the boundary and negative outside. Only its sign has a meaning."""

    def is_interior(self, x: Element) -> bool:
        return self.depth(x) > 0

    @abstractmethod
    def barrier(self, x: Element) -> Scalar:
        """F(x)."""

    @abstractmethod
    def gradient(self, x: Element) -> Element:
        """F′(x)."""

    @abstractmethod
    def hessian(self, x: Element, h: Element) -> Element:
        """F″(x)h."""

    @abstractmethod
    def third(self, x: Element, h: Element) -> Element:
        """F‴(x)[h,h,·]."""

    def hessian_matrix(self, x: Element) -> Matrix:
        """h ↦ F″(x)h, on coordinates."""
        return self._matrix_of(x.ar, lambda h: self.hessian(x, h))

    def inverse_hessian(self, x: Element, g: Element) -> Element:
        """F″(x)⁻¹g."""
        return self.element(x.ar, self.hessian_matrix(x).solve(self.column(g)).entries())

    def newton_map(self, x: Element) -> Callable[[Element], Element]:
        """g ↦ F″(x)⁻¹g, in a form whose rounding errors are small in the local norm."""
        return lambda g: self.inverse_hessian(x, g)

    def _basis_element(self, ar: Arithmetic, k: int) -> Element:
        return self.element(ar, [int(j == k) for j in range(self.dim)])

    def _matrix_of(self, ar: Arithmetic, linear: Callable[[Element], Element]) -> Matrix:
        return ar.matrix([self.coordinates(linear(self._basis_element(ar, k))) for k in range(self.dim)]).T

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


class Cone(Barrier):
    """A regular cone with a logarithmically homogeneous self-concordant barrier F."""

    @property
    @abstractmethod
    def nu(self) -> int:
        """The barrier parameter ν."""

    @abstractmethod
    def dual(self) -> Cone:
        """K*, by the same inner product. Its barrier need not be the Legendre transform of F."""

    def unit(self, ar: Arithmetic) -> Element:
        """The interior point e with −F′(e) = e. It minimises F(x) + ⟨x,x⟩/2, and is seldom rational."""
        W, I = ar.diagonal(self.weights), ar.identity(self.dim)

        def derivatives(u: Matrix) -> tuple[Matrix, Callable[[Matrix], Matrix]]:
            x = self.element(ar, u.entries())
            return W @ (self.column(self.gradient(x)) + u), (W @ (self.hessian_matrix(x) + I)).solve

        return self.element(ar, minimiser(ar.column(self.inside), derivatives).entries())


class SymmetricCone(Cone):
    """The squares of a Euclidean Jordan algebra, with ⟨x,s⟩ = tr(x∘s) and F(x) = −log det x."""

    @property
    @abstractmethod
    def rank(self) -> int: ...

    @abstractmethod
    def unit(self, ar: Arithmetic) -> Element: ...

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
        return self._matrix_of(x.ar, lambda s: self.product(x, s))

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

    def dual(self) -> SymmetricCone:
        return self

    @property
    def inside(self) -> ExactPoint:
        return tuple(map(int, self.coordinates(self.unit(Float64()))))

    def depth(self, x: Element) -> Scalar:
        return lowest(self.eigenvalues(x))

    def is_interior(self, x: Element) -> bool:
        return all(value > 0 for value in self.eigenvalues(x))

    def barrier(self, x: Element) -> Scalar:
        return -sum(x.ar.log(value) for value in self.eigenvalues(x))

    def gradient(self, x: Element) -> Element:
        return -self.inverse(x)

    def hessian(self, x: Element, h: Element) -> Element:
        return self.quadratic(self.inverse(x), h)

    def third(self, x: Element, h: Element) -> Element:
        """−2P(x⁻¹)P(h)x⁻¹."""
        inverse = self.inverse(x)
        return self.quadratic(inverse, self.quadratic(h, inverse)) * -2

    def hessian_matrix(self, x: Element) -> Matrix:
        return self.P(self.inverse(x))

    def inverse_hessian(self, x: Element, g: Element) -> Element:
        return self.quadratic(x, g)

    def newton_map(self, x: Element) -> Callable[[Element], Element]:
        """P(x^½) twice: each has only the root of the condition of P(x)."""
        root = self.sqrt(x)
        return lambda g: self.quadratic(root, self.quadratic(root, g))


def require_symmetric(cone: Cone, user: str) -> SymmetricCone:
    """The cone itself, or a refusal that names who needs a Jordan algebra."""
    if not isinstance(cone, SymmetricCone):
        raise InputError(f"{user} needs a symmetric cone, and {str(cone)[:80]} is not one")
    return cone
