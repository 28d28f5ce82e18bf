"""Exact preparation: drop dependent equations, and scale by powers of two."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property

from flint import fmpq, fmpq_mat

from algorithms.arithmetic import Matrix
from algorithms.cones import Element
from algorithms.problems.program import ConicProgram, Sparse
from algorithms.solver.certificate import rows_with_right_sides
from algorithms.solver.path import Iterate, magnitude

MARGIN = 2**20
"""By how much the start should exceed the solution.

An iterate has 𝒜(x − θe) = (τ − θ)b and 𝒜*y + (s − θe) = (τ − θ)c. Near the path x ≈ θs⁻¹, so x − θe is in
the cone once s is well below e, and likewise s − θe. A large start thus yields feasible points for nothing.
"""


@dataclass(frozen=True)
class Scaled:
    """The original's rows `basis`, each of size about 1, with x in units of `primal` and s of `dual`."""

    original: ConicProgram
    basis: dict[int, Fraction]
    """The size of each row that is kept."""
    primal: Fraction
    dual: Fraction

    @cached_property
    def program(self) -> ConicProgram:
        original = self.original
        return ConicProgram(
            original.cone,
            _divided(original.c, self.dual),
            tuple(_divided(original.a[i], size) for i, size in self.basis.items()),
            tuple(original.b[i] / (size * self.primal) for i, size in self.basis.items()),
        )

    def original_x(self, x: Element) -> Sparse:
        values = map(x.ar.rational, self.original.cone.coordinates(x))
        return {k: value * self.primal for k, value in enumerate(values) if value}

    def original_y(self, y: Matrix) -> Sparse:
        pairs = zip(self.basis.items(), y.entries(), strict=True)
        return {i: y.ar.rational(value) * self.dual / size for (i, size), value in pairs}

    def enlarged(self, iterate: Iterate) -> Scaled:
        """With a start that exceeds the solution which this iterate points to."""
        point, cone = iterate.point, self.original.cone
        x, s = (point.y.ar.rational(cone.norm(z)) * MARGIN / iterate.tau for z in (point.x, point.s))
        one = Fraction(1)
        return replace(self, primal=self.primal * _size([one, x]), dual=self.dual * _size([one, s]))


def scaled(program: ConicProgram, basis: list[int]) -> Scaled:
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
