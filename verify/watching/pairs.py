"""The lines of a primal-dual trace as balls. X and S each get an allowance on their own scale."""

from __future__ import annotations

from collections.abc import Iterable
from fractions import Fraction
from typing import Any

from algorithms.arithmetic import Arithmetic, Matrix, Scalar, to_decimal
from algorithms.cones import PSD, Element, Orthant, SymmetricCone, require_symmetric
from algorithms.errors import Imprecise, InputError
from algorithms.methods.nt.path import State
from algorithms.problems import ConicProgram
from algorithms.problems.embedding import Embedding
from algorithms.problems.feasible import FeasibleSet, Point, Standard
from algorithms.problems.program import Start
from verify.numerics.iterates import Allowance, differ
from verify.watching.header import Header
from verify.watching.replay import Departure, Fields
from verify.watching.values import decoded, number, required, rows_of

BLURRED = Fraction(1, 200)  # the share of the least eigenvalue at which an allowance makes a check coarse


class _Unstated(FeasibleSet):
    """The feasible set of a problem that the trace does not give."""

    def __init__(self, cone: SymmetricCone) -> None:
        self.cone = cone

    def direction(self, w: Element, r: Element) -> Point:
        raise Imprecise("the constraints are not known")

    def residual(self, point: Point) -> Matrix:
        return point.y * 0


def feasible_set(header: Header, first: Fields, ar: Arithmetic) -> FeasibleSet:
    if (program := header.problem) is None:
        rows = rows_of(required(first, "X"))
        cone = header.cone or (PSD if len(rows) > 1 and len(rows[0]) > 1 else Orthant)(max(1, len(rows)))
        return _Unstated(require_symmetric(cone, header.method.name))
    if not isinstance(program, ConicProgram) or len(program.independent_rows()) < program.m:
        raise InputError(f"{header.method.name} needs a conic program with independent constraints")
    if header.embedded:
        return Embedding(program, ar)
    return Standard(program, Start({}, (Fraction(0),) * program.m, Fraction(1)), ar)


class Pairs:
    def __init__(self, allowance: Allowance, written: Fraction) -> None:
        self._allowance, self._written = allowance, written
        method: Any = allowance.method
        self._twin: Any = allowance.twin
        self._ar, self._space, self._cone = method.ar, method.space, method.cone
        self._sizes = {"X": Fraction(0), "S": Fraction(0)}
        """The largest so far: an iterate keeps the errors of those before it."""
        if isinstance(self._space, Standard):  # S is what is left of C
            self._grow("S", [self._space.c])

    def read(self, fields: Fields) -> Fields:
        ar, space = self._ar, self._space
        unit = self._cone.unit(ar)
        line = {key: decoded(required(fields, key), unit, ar, key) for key in "XS"}
        line["mu"] = ar.number(number(required(fields, "mu"), "mu"))
        optional = {"dX": unit, "dS": unit, "alpha": line["mu"]}
        if not isinstance(space, _Unstated):
            optional |= dict.fromkeys(("y", "dy"), space.start.y)
        if isinstance(space, Embedding):
            required(fields, "y")
        return line | {key: decoded(fields[key], x, ar, key) for key, x in optional.items() if key in fields}

    def widen(self, k: int, previous: Fields, line: Fields) -> None:
        """For pass k, from one line to the next."""
        spectra = [
            sorted(map(self._ar.rational, self._cone.eigenvalues(self._even(previous[z])))) for z in "XS"
        ]
        kappa = max((values[-1] / values[0] for values in spectra if values[0] > 0), default=Fraction(1))
        self._allowance.widen(k, kappa, tuple(line.values()), self._written)
        for side in "XS":
            self._grow(side, (line[key] for key in (side, f"d{side}") if key in line))
        radii = (self._allowance.relative * self._sizes[side] for side in "XS")
        self._allowance.coarse = any(r > BLURRED * x[0] for r, x in zip(radii, spectra, strict=True))

    def _grow(self, side: str, elements: Iterable[Element]) -> None:
        self._sizes[side] = max(self._sizes[side], *(self._ar.rational(self._cone.norm(x)) for x in elements))

    def _even(self, x: Element) -> Element:
        """A matrix with its lower triangle mirrored."""
        return self._cone.element(x.ar, self._cone.coordinates(x))

    def ball(self, line: Fields, key: str) -> Any:
        size = self._sizes.get(key[-1])
        return self._allowance.blurred(line[key] if size is None else self._even(line[key]), size)

    def state(self, line: Fields, updates: int = 0) -> State:
        x, s, space = self.ball(line, "X"), self.ball(line, "S"), self._twin.space
        if "y" in line:
            y = self.ball(line, "y")
        elif isinstance(space, Standard):  # by least squares
            y = space.A.schur(space.cone.unit(s.ar)).solve(space.A(space.c - s))
        else:
            y = s.ar.zeros(1, 1)
        return State(Point(x, y, s), self.ball(line, "mu"), updates)

    def direction(self, point: Point, end: Point, line: Fields, alpha: Scalar) -> Point:
        """As the line gives it, or else as the iterates imply."""
        moves = {"dX": end.x - point.x, "dy": end.y - point.y, "dS": end.s - point.s}
        return Point(*(self.ball(line, key) if key in line else x / alpha for key, x in moves.items()))

    def check(self, line: Fields) -> None:
        for key, size in self._sizes.items():
            if differ(self._allowance.blurred(line[key], size), x := self.ball(line, key)):
                raise Departure(f"{key} is not symmetric")
            if negative := [value for value in self._cone.eigenvalues(x) if value.arb < 0]:
                raise Departure(f"{key} has left the cone: it has the eigenvalue {shown(negative[0])}")
        if line["mu"] < 0:
            raise Departure("mu is negative")


def shown(x: Scalar, digits: int = 4) -> str:
    return to_decimal(x.ar.rational(x), digits)
