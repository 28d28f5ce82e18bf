"""The exact line search on a logarithmic barrier."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction

from algorithms.arithmetic import Arithmetic, Scalar
from algorithms.cones import Element, SymmetricCone
from algorithms.errors import Breakdown, Imprecise


def relative_eigenvalues(cone: SymmetricCone, x: Element, dx: Element) -> list[Scalar]:
    """The λᵢ with det(x + αΔx) = det x · Π(1 + αλᵢ)."""
    return cone.eigenvalues(cone.quadratic(cone.inverse(cone.sqrt(x)), dx))


def minimise_barrier(ar: Arithmetic, slope: Scalar, eigenvalues: Sequence[Scalar]) -> Scalar:
    """The α that minimises φ(α) = slope·α − Σ log(1 + αλᵢ).

    φ is self-concordant, so damped Newton steps converge from α = 0, and a decrement ρ < 1 puts the
    minimiser within ρ/((1 − ρ)√φ″) of α. That radius makes the answer an enclosure in balls.
    """
    alpha, previous = ar.number(0), Fraction(1)
    for _ in range(100 * ar.bits):
        ratios = [value / (1 + alpha * value) for value in eigenvalues]
        first, root_second = slope - sum(ratios), ar.sqrt(sum(ratio * ratio for ratio in ratios))
        rho = abs(first) / root_second
        size = ar.rational(rho)
        if previous < Fraction(1, 8) and (2 * size >= previous or size < Fraction(1, 2**ar.bits)):
            if not rho < 1:  # quadratic convergence has stopped, so rounding has taken over
                raise Imprecise("the line search cannot enclose its minimiser")
            return ar.within(alpha, rho / ((1 - rho) * root_second))
        alpha, previous = ar.midpoint(alpha - first / (root_second**2 * (1 + rho))), size
    raise Breakdown("the barrier has no minimum along the direction")
