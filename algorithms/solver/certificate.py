"""The only trusted part of the solver: it proves what exact points show about an exact program.

    x ∈ K with 𝒜x = b,  and  c − 𝒜*y ∈ K   give   bᵀy ≤ dual value ≤ primal value ≤ ⟨c,x⟩.

Nothing here searches. All arithmetic is rational or in balls, and a doubt is answered with no.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction

from flint import fmpq, fmpq_mat

from algorithms.arithmetic import Balls
from algorithms.cones import PSD, Element, SymmetricCone, SymmetricProduct
from algorithms.errors import Imprecise, Undefined
from algorithms.problems.linear_map import LinearMap, dense
from algorithms.problems.program import ConicProgram, Sparse, combination


def lower_bound(program: ConicProgram, y: Sequence[Fraction], bits: int) -> Fraction | None:
    """bᵀy, if c − 𝒜*y ∈ K is proved."""
    if not _contains(program.cone, program.slack(y), Balls(bits)):
        return None
    return sum((b * value for b, value in zip(program.b, y, strict=True)), Fraction(0))


def upper_bound(program: ConicProgram, x: Sparse, bits: int) -> Fraction | None:
    """At least ⟨c,x̂⟩, if x̂ ∈ K is proved. x̂ is the point nearest to x with 𝒜x̂ = b."""
    ar, cone = Balls(bits), program.cone
    if program.apply(x) == program.b:
        return replace(program, a=(program.c,)).apply(x)[0] if _contains(cone, x, ar) else None
    try:
        nearest = _projection(program, x, ar)
        if not _encloses_members(cone, nearest):
            return None
        return ar.bounds(cone.inner(dense(cone, ar, program.c), nearest))[1]
    except (Imprecise, Undefined):
        return None


def proves_primal_infeasible(program: ConicProgram, y: Sequence[Fraction], bits: int) -> bool:
    """−𝒜*y ∈ K and bᵀy > 0. A feasible x would give 0 ≤ ⟨−𝒜*y, x⟩ = −bᵀy."""
    value = lower_bound(replace(program, c={}), y, bits)
    return value is not None and value > 0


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


def _projection(program: ConicProgram, x: Sparse, ar: Balls) -> Element:
    """Balls around x + 𝒜*(𝒜𝒜*)⁻¹(b − 𝒜x), taken over equations that imply all the others."""
    cone, basis, image = program.cone, rows_with_right_sides(program), program.apply(x)
    A = LinearMap(cone, [program.a[i] for i in basis], ar)
    residual = ar.column(program.b[i] - image[i] for i in basis)
    return dense(cone, ar, x) + A.adjoint(A.schur(cone.unit(ar)).solve(residual))


def _encloses_members(cone: SymmetricCone, x: Element) -> bool:
    return all(value >= 0 for value in cone.eigenvalues(x))


def _contains(cone: SymmetricCone, x: Sparse, ar: Balls) -> bool:
    """Whether x ∈ K is proved. Balls cannot decide on the boundary, where matrices are settled exactly."""
    if isinstance(cone, SymmetricProduct):
        spans = zip(cone.factors, cone.offsets, cone.offsets[1:], strict=False)
        return all(
            _contains(factor, {k - start: x[k] for k in range(start, end) if k in x}, ar)
            for factor, start, end in spans
        )
    try:
        return _encloses_members(cone, dense(cone, ar, x))
    except (Imprecise, Undefined):
        return isinstance(cone, PSD) and _is_semidefinite(cone, x)


def _is_semidefinite(cone: PSD, x: Sparse) -> bool:
    """det(tI + X) has only real roots, and none is positive exactly when no coefficient is negative."""
    minus_X = fmpq_mat(cone.n, cone.n)
    for k, value in x.items():
        i, j = cone.positions[k]
        minus_X[i, j] = minus_X[j, i] = -fmpq(value.numerator, value.denominator)
    return all(coefficient >= 0 for coefficient in minus_X.charpoly().coeffs())
