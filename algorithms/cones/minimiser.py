"""The minimiser of a self-concordant function, to full precision. Balls enclose it."""

from __future__ import annotations

from collections.abc import Callable
from fractions import Fraction

from algorithms.arithmetic import Matrix
from algorithms.errors import Imprecise

Derivatives = Callable[[Matrix], tuple[Matrix, Callable[[Matrix], Matrix]]]
"""u ↦ the column f′(u), and the map g ↦ f″(u)⁻¹g."""


def minimiser(u: Matrix, derivatives: Derivatives) -> Matrix:
    """Newton's method from u, damped while it is far away.

    A decrement ρ < 1 puts the minimiser within ρ/(1 − ρ) of u in the local norm, so its coordinate k
    is within ρ/(1 − ρ)·√(f″⁻¹)ₖₖ. The enclosure is only as true as the self-concordance of f.
    """
    ar, previous = u.ar, Fraction(1)
    for _ in range(100 * ar.bits):
        u = ar.column(map(ar.midpoint, u.entries()))
        g, solve = derivatives(u)
        step = solve(g)
        rho = ar.sqrt_of_nonnegative(g.inner(step))
        size = ar.rational(rho)
        if 16 * rho > 17 * ar.midpoint(rho) + 1:  # raises Imprecise if ρ is too wide to steer by
            break
        if previous < Fraction(1, 8) and (2 * size >= previous or size * 2**ar.bits < 1):
            if not rho < 1:  # quadratic convergence has stopped, so rounding has taken over
                break
            axes = map(ar.column, ar.identity(u.rows).tolist())
            reaches = (ar.sqrt_of_nonnegative(axis.inner(solve(axis))) for axis in axes)
            pairs = zip(u.entries(), reaches, strict=True)
            return ar.column(ar.within(value, reach * rho / (1 - rho)) for value, reach in pairs)
        u, previous = u - (step if 4 * size < 1 else step / ar.midpoint(1 + rho)), size
    raise Imprecise("Newton's method cannot enclose the minimiser")
