"""The big-M problems (8.3) and (8.4), in standard form.

The dual gains the constraint tr S ≤ M, and the primal the multiplier κ of that constraint. The
variables are diag(X,κ) and diag(S, M − tr S), so C gains the entry M − tr C and Aᵢ the entry −tr Aᵢ.
"""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction

from algorithms.arithmetic import to_decimal
from algorithms.cones import Orthant, SymmetricProduct
from algorithms.errors import InputError
from algorithms.problems.interior import inner, nearest_solution, unit
from algorithms.problems.program import ConicProgram, Sparse, Start, combination


def big_m(program: ConicProgram, y: Sequence[Fraction], M: Fraction) -> ConicProgram:
    """With its start: the strictly feasible y, X = Z + κI where tr(AᵢZ) = bᵢ, and μ = tr(XS)/n."""
    cone, e, last = program.cone, unit(program.cone), program.cone.dim

    def bordered(row: Sparse, corner: Fraction) -> Sparse:
        return combination([1, corner], [row, {last: Fraction(1)}])

    if not M > (trace := inner(cone, program.slack(y), e)):
        raise InputError(f"M must exceed the trace of the start's S, which is {to_decimal(trace, 6)}")
    Z = nearest_solution(program, {})
    kappa = 1 + sum(abs(value) * cone.weights[k] for k, value in Z.items())  # more than ‖Z‖
    X = combination([1, kappa], [Z, e])
    gap = inner(cone, X, program.slack(y)) + kappa * (M - trace)
    return ConicProgram(
        SymmetricProduct((cone, Orthant(1))),
        bordered(program.c, M - inner(cone, program.c, e)),
        tuple(bordered(row, -inner(cone, row, e)) for row in program.a),
        program.b,
        Start(bordered(X, Fraction(kappa)), tuple(y), gap / (cone.rank + 1)),
    )
