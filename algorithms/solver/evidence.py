"""What has been proved so far about a program. A point enters only through the certificate's checks."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import islice

from algorithms.problems.program import ConicProgram, Sparse
from algorithms.solver import certificate

SIMPLE_DENOMINATOR = 10**4
MANY_ROWS, SHORT_ROW = 500, 20  # from which an exact sparse correction beats the certificate's dense one
MOST_GUESSED = 500  # coordinates, beyond which a guess must look right before it is checked


@dataclass(frozen=True)
class Bound:
    value: Fraction
    point: Sparse


@dataclass
class Evidence:
    """Primal and dual are the `ConicProgram`'s here, whichever of them the user stated."""

    program: ConicProgram
    upper: Bound | None = None
    """From the best x."""
    lower: Bound | None = None
    """From the best y."""
    x_ray: Sparse | None = None
    """Proves the dual infeasible."""
    y_ray: Sparse | None = None
    """Proves the primal infeasible."""

    def offer_x(self, x: Sparse, bits: int) -> None:
        for guess in _guesses(x):
            point = _projected(self.program, guess)
            if (value := certificate.upper_bound(self.program, point, bits)) is not None:
                if self.upper is None or value < self.upper.value:
                    self.upper = Bound(value, point)
                return

    def offer_y(self, y: Sparse, bits: int) -> None:
        for point in _guesses(y):
            if (value := certificate.lower_bound(self.program, self.listed(point), bits)) is not None:
                if self.lower is None or value > self.lower.value:
                    self.lower = Bound(value, point)
                return

    def offer_x_ray(self, x: Sparse, bits: int) -> None:
        homogeneous = replace(self.program, b=(Fraction(0),) * self.program.m)
        for guess in _guesses(_normalised(x)):
            ray = _projected(homogeneous, guess)
            if self.x_ray is None and certificate.proves_dual_infeasible(self.program, ray, bits):
                self.x_ray = ray

    def offer_y_ray(self, y: Sparse, bits: int) -> None:
        for ray in _guesses(_normalised(y)):
            if self.y_ray is None and certificate.proves_primal_infeasible(
                self.program, self.listed(ray), bits
            ):
                self.y_ray = ray

    def listed(self, y: Sparse) -> list[Fraction]:
        return [y.get(i, Fraction(0)) for i in range(self.program.m)]

    @property
    def stated_bounds(self) -> tuple[Fraction | None, Fraction | None]:
        """The lower and the upper bound on the value of the user's problem."""
        program = self.program
        lower, upper = (
            program.stated_value(bound.value) if bound else None for bound in (self.lower, self.upper)
        )
        return (lower, upper) if program.sign > 0 else (upper, lower)

    @property
    def stated_feasible(self) -> bool:
        """Whether the user's problem has a proved feasible point."""
        return (self.lower if self.program.stated_as_dual else self.upper) is not None

    @property
    def stated_infeasible(self) -> tuple[bool, bool]:
        """Whether the user's problem, and whether its dual, is proved infeasible."""
        primal, dual = self.y_ray is not None, self.x_ray is not None
        return (dual, primal) if self.program.stated_as_dual else (primal, dual)


def _projected(program: ConicProgram, x: Sparse) -> Sparse:
    if (
        program.m <= MANY_ROWS
        or sum(map(len, program.a)) > SHORT_ROW * program.m
        or program.apply(x) == program.b
    ):
        return x
    from algorithms.solver.sparse import project  # which imports this file, and which a recheck does not load

    return project(program, x) or x


def _guesses(point: Sparse) -> Iterator[Sparse]:
    """The point, and then simple fractions near it, which may hit a boundary that iterates only approach."""
    yield point
    if len(point) <= MOST_GUESSED or all(map(_is_nearly_simple, islice(point.values(), 50))):
        yield {
            k: simple for k, value in point.items() if (simple := value.limit_denominator(SIMPLE_DENOMINATOR))
        }


def _is_nearly_simple(value: Fraction) -> bool:
    return abs(value - value.limit_denominator(SIMPLE_DENOMINATOR)) * SIMPLE_DENOMINATOR**3 < 1


def _normalised(ray: Sparse) -> Sparse:
    size = max(map(abs, ray.values()), default=0)
    return {k: value / size for k, value in ray.items() if value}
