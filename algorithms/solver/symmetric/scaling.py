"""Exact preparation: drop dependent equations, and scale by powers of two."""

from __future__ import annotations

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property

import numpy as np
from flint import fmpq, fmpq_mat

from algorithms.arithmetic.sliced import DOUBLE, Array, fractions, magnitude, norm, reshaped
from algorithms.problems.program import ConicProgram, Sparse
from algorithms.solver.certificate import rows_with_right_sides
from algorithms.solver.symmetric.frame import inverse_factor
from algorithms.solver.symmetric.lifting import Lifted
from algorithms.solver.symmetric.step import Station

CLEAR_PIVOT = 1e-10
MARGIN = 2**30
"""By how much the start should exceed the solution, so that `points` finds feasible ones."""


@dataclass(frozen=True)
class Scaled:
    """The original's rows `basis`, each of size about 1, with x in units of `primal` and s of `dual`."""

    original: ConicProgram
    basis: dict[int, Fraction]
    """The size of each row that is kept."""
    primal: Fraction
    dual: Fraction

    @cached_property
    def lifted(self) -> Lifted:
        original = self.original
        program = ConicProgram(
            original.cone,
            _divided(original.c, self.dual),
            tuple(_divided(original.a[i], size) for i, size in self.basis.items()),
            tuple(original.b[i] / (size * self.primal) for i, size in self.basis.items()),
        )
        return Lifted(program)

    def original_x(self, X: list[Array]) -> Sparse:
        return self.lifted.coordinates(X, self.primal)

    def original_y(self, y: Array) -> Sparse:
        pairs = zip(self.basis.items(), fractions(reshaped(y, self.lifted.m), self.dual), strict=False)
        return {i: value / size for (i, size), value in pairs}

    def enlarged(self, station: Station) -> Scaled:
        """With a start that exceeds the solution which this station points to."""
        x, s = (_size([Fraction(1), *(norm(part) * MARGIN for part in Z)]) for Z in (station.X, station.S))
        return replace(self, primal=self.primal * x, dual=self.dual * s)


def scaled(program: ConicProgram) -> Scaled:
    """Exact elimination is spared where float64 sees that the rows are independent."""
    whole = _scaled(program, range(program.m))
    H = sum(stack.half_schur(stack.identity, DOUBLE) for stack in whole.lifted.stacks)
    with suppress(np.linalg.LinAlgError):
        if inverse_factor(H + np.transpose(H))[1] > CLEAR_PIVOT:
            return whole
    return _scaled(program, program.independent_rows())


def _scaled(program: ConicProgram, basis: Iterable[int]) -> Scaled:
    sizes = {i: _size(program.a[i].values()) for i in basis}
    primal = _size(program.b[i] / size for i, size in sizes.items())
    return Scaled(program, sizes, primal * MARGIN, _size(program.c.values()) * MARGIN)


def contradiction(program: ConicProgram, basis: list[int]) -> Sparse | None:
    """A y with 𝒜*y = 0 and bᵀy = 1, if the equations alone have no solution."""
    if len(basis) == program.m or not (extra := set(rows_with_right_sides(program)) - set(basis)):
        return None
    rows = [*basis, *extra]
    part = replace(program, a=tuple(program.a[i] for i in rows))
    # The (aᵢ,bᵢ) of these rows are independent, and (𝒜𝒜* + bbᵀ)y = b for the y that is sought.
    b = _exact([[program.b[i]] for i in rows])
    y = (_exact([part.apply(a) for a in part.a]) + b * b.transpose()).solve(b)
    return {i: Fraction(int(value.p), int(value.q)) for i, value in zip(rows, y.entries(), strict=True)}


def _exact(rows: Iterable[Iterable[Fraction]]) -> fmpq_mat:
    return fmpq_mat([[fmpq(x.numerator, x.denominator) for x in row] for row in rows])


def _size(values: Iterable[Fraction]) -> Fraction:
    """A power of two near the largest of the values, or 1 if all are 0."""
    return Fraction(2) ** max((magnitude(value) for value in values if value), default=0)


def _divided(row: Sparse, size: Fraction) -> Sparse:
    return {k: value / size for k, value in row.items()}
