"""The only trusted part of the solver: it proves what exact points show about an exact program.

    x ∈ K with 𝒜x = b,  and  c − 𝒜*y ∈ K*   give   bᵀy ≤ dual value ≤ primal value ≤ ⟨c,x⟩.

Nothing here searches. All arithmetic is rational or in balls, and a doubt is answered with no.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from fractions import Fraction

import numpy as np
from flint import arb, fmpq, fmpq_mat

from algorithms.arithmetic import Balls
from algorithms.arithmetic.arb_definite import is_nearly_semidefinite, is_semidefinite
from algorithms.cones import PSD, Cone, Lorentz, Orthant, Product, SymmetricCone
from algorithms.cones.free import Free, Zero
from algorithms.errors import Imprecise, Undefined
from algorithms.problems.program import ConicProgram, Sparse, combination
from algorithms.solver.projection import Row, correction, magnitude

LEAST_BITS = 96  # of a correction, however small it is beside the point


def lower_bound(program: ConicProgram, y: Sequence[Fraction], bits: int) -> Fraction | None:
    """bᵀy, if c − 𝒜*y ∈ K* is proved."""
    ar, s = Balls(bits), _listed(program.c, program.cone.dim)
    for factor, row in zip(map(_exact, y), program.a, strict=True):
        for k, value in row.items():
            s[k] -= factor * _exact(value)
    if not ar.call(_contains, program.cone.dual(), s, ar):
        return None
    return _dual_value(program, y)


def upper_bound(program: ConicProgram, x: Sparse, bits: int) -> Fraction | None:
    """At least ⟨c,x̂⟩, if x̂ ∈ K is proved. x̂ is the point nearest to x with 𝒜x̂ = b."""
    ar, weights, point = Balls(bits), program.cone.weights, _listed(x, program.cone.dim)
    change = _correction(program, point, bits)
    if change is None:
        return None
    nearest = ar.call(lambda: [value + change[k] if k in change else value for k, value in enumerate(point)])
    if not ar.call(_contains, program.cone, nearest, ar):
        return None
    c = _row(program.c)
    value = _inner(c, point, weights)
    rest = ar.call(lambda: sum((change[k] * c[k] * weights[k] for k in c.keys() & change.keys()), arb(0)))
    return Fraction(int(value.p), int(value.q)) + ar.bounds(ar.wrap(rest))[1]


def proves_primal_infeasible(program: ConicProgram, y: Sequence[Fraction], bits: int) -> bool:
    """−𝒜*y ∈ K* and bᵀy > 0. A feasible x would give 0 ≤ ⟨−𝒜*y, x⟩ = −bᵀy."""
    return _dual_value(program, y) > 0 and lower_bound(replace(program, c={}), y, bits) is not None


def proves_dual_infeasible(program: ConicProgram, x: Sparse, bits: int) -> bool:
    """x̂ ∈ K, 𝒜x̂ = 0 and ⟨c,x̂⟩ < 0. A feasible y would give 0 ≤ ⟨c − 𝒜*y, x̂⟩ = ⟨c,x̂⟩."""
    value = upper_bound(replace(program, b=(Fraction(0),) * program.m), x, bits)
    return value is not None and value < 0


def rows_with_right_sides(program: ConicProgram) -> list[int]:
    """The earliest basis among the (aᵢ, bᵢ). Its aᵢ are independent, unless 𝒜x = b has no solution."""
    last = program.cone.dim
    rows = tuple(
        combination([1, b], [a, {last: Fraction(1)}]) for a, b in zip(program.a, program.b, strict=True)
    )
    return replace(program, a=rows).independent_rows()


def _dual_value(program: ConicProgram, y: Sequence[Fraction]) -> Fraction:
    return sum((b * value for b, value in zip(program.b, y, strict=True)), Fraction(0))


def _correction(program: ConicProgram, x: list[fmpq], bits: int) -> Mapping[int, arb] | None:
    """x̂ − x. If the rows are not seen to be independent, it is taken over some that imply the others."""
    weights, rows = program.cone.weights, list(map(_row, program.a))
    residuals = [_exact(b) - _inner(row, x, weights) for row, b in zip(rows, program.b, strict=True)]
    sizes = [
        magnitude(r / b if b else r) for r, b in zip(residuals, map(_exact, program.b), strict=True) if r
    ]
    few_bits = max(LEAST_BITS, bits + min(0, max(sizes, default=0)))
    if (change := Balls(few_bits).call(correction, rows, residuals, weights)) is not None:
        return change
    basis = rows_with_right_sides(program)
    return Balls(bits).call(correction, [rows[i] for i in basis], [residuals[i] for i in basis], weights)


def _contains(cone: Cone, x: Sequence[fmpq | arb], ar: Balls) -> bool:
    """Whether x ∈ K is proved. A comparison of balls is true only if it holds for all their members."""
    if isinstance(cone, Product):
        spans = zip(cone.factors, cone.offsets, cone.offsets[1:], strict=False)
        return all(_contains(factor, x[start:end], ar) for factor, start, end in spans)
    if isinstance(cone, Free) or all(value == 0 for value in x):
        return True
    if isinstance(cone, Zero):
        return False
    if isinstance(cone, Orthant):
        return all(value >= 0 for value in x)
    if isinstance(cone, Lorentz):
        return x[0] >= 0 and x[0] * x[0] - sum(value * value for value in x[1:]) >= 0
    if isinstance(cone, PSD):
        return _contains_matrix(cone.n, x)
    try:
        element = cone.element(ar, [ar.wrap(arb(value)) for value in x])
        if isinstance(cone, SymmetricCone):
            return all(value >= 0 for value in cone.eigenvalues(element))
        return cone.is_interior(element)
    except (Imprecise, Undefined):
        return False


def _contains_matrix(n: int, x: Sequence[fmpq | arb]) -> bool:
    """Balls cannot decide on the boundary, where an exact matrix is settled by its polynomial.

    det(tI + X) has only real roots, and none is positive exactly when no coefficient is negative.
    """
    places = np.zeros((n, n), dtype=int)
    places[np.tril_indices(n)] = places.T[np.tril_indices(n)] = range(len(x))
    used = [i for i in range(n) if not all(x[k] == 0 for k in places[i])]
    places = places[np.ix_(used, used)]
    X = np.fromiter(map(arb, x), dtype=object)[places]
    if is_semidefinite(X):
        return True
    if any(isinstance(value, arb) for value in x) or not is_nearly_semidefinite(X):
        return False
    minus_X = fmpq_mat([[-x[k] for k in row] for row in places])
    return all(coefficient >= 0 for coefficient in minus_X.charpoly().coeffs())


def _exact(value: Fraction) -> fmpq:
    return fmpq(value.numerator, value.denominator)


def _row(a: Sparse) -> Row:
    return {k: _exact(value) for k, value in a.items()}


def _listed(x: Sparse, dim: int) -> list[fmpq]:
    zero = fmpq(0)
    return [_exact(x[k]) if k in x else zero for k in range(dim)]


def _inner(a: Row, x: Sequence[fmpq], weights: Sequence[int]) -> fmpq:
    return sum((value * x[k] * weights[k] for k, value in a.items()), fmpq(0))
