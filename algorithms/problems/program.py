"""Conic programs with exact rational data."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import Any, Generic, NamedTuple, TypeVar

from flint import fmpq, fmpq_mat

from algorithms.arithmetic import rational, rational_matrix
from algorithms.cones import PSD, Cone, parse_cone
from algorithms.errors import InputError

Sparse = Mapping[int, Fraction]
"""An element of the cone's space, as its non-zero coordinates."""

K = TypeVar("K", bound=Cone, covariant=True)


class Affine(NamedTuple):
    """Σ termsₖ·zₖ + constant."""

    terms: Sparse
    constant: Fraction = Fraction(0)

    def at(self, z: Sparse) -> Fraction:
        return sum((value * z.get(k, 0) for k, value in self.terms.items()), self.constant)


@dataclass(frozen=True)
class Start:
    """A strictly feasible x and y, with s = c − Σyᵢaᵢ, and the μ that they are close to."""

    x: Sparse
    y: tuple[Fraction, ...]
    mu: Fraction


@dataclass(frozen=True)
class ConicProgram(Generic[K]):
    """min ⟨c,x⟩ with ⟨aᵢ,x⟩ = bᵢ and x ∈ K.  Its dual is max bᵀy with s = c − Σyᵢaᵢ ∈ K*."""

    cone: K
    c: Sparse
    a: tuple[Sparse, ...]
    b: tuple[Fraction, ...]
    start: Start | None = None
    stated_as_dual: bool = False
    """The user's problem is min −bᵀy over the dual's constraints, as in an SDPA file."""
    maximise: bool = False
    """The user's problem is to maximise the negative of that objective, ⟨c,x⟩ or −bᵀy."""
    constant: Fraction = Fraction(0)
    """It is added to the user's objective, in the user's sense."""
    names: Mapping[str, Affine] = field(default_factory=dict, repr=False)
    """The user's variables, in the coordinates of x, or of y if `stated_as_dual`."""

    @property
    def m(self) -> int:
        return len(self.a)

    @property
    def sign(self) -> int:
        """The slope of `stated_value`. With −1, lower and upper bounds change places."""
        return -1 if self.stated_as_dual != self.maximise else 1

    def stated_value(self, value: Fraction) -> Fraction:
        """The user's objective where ⟨c,x⟩, or bᵀy if `stated_as_dual`, has this value."""
        return self.sign * value + self.constant

    def variables(self, x: Sparse | None, y: Sparse | Sequence[Fraction] | None) -> dict[str, Fraction]:
        """The user's variables at a point: x1, x2, … unless they have names. Empty if their side is None."""
        given = y if self.stated_as_dual else x
        if given is None:
            return {}
        point = given if isinstance(given, Mapping) else dict(enumerate(given))
        if self.names:
            return {name: form.at(point) for name, form in self.names.items()}
        count = self.m if self.stated_as_dual else self.cone.dim
        return {f"x{k + 1}": Fraction(point.get(k, 0)) for k in range(count)}

    def slack(self, y: Sequence[Fraction]) -> Sparse:
        """c − Σyᵢaᵢ."""
        return combination([1, *(-value for value in y)], [self.c, *self.a])

    def apply(self, x: Sparse) -> tuple[Fraction, ...]:
        """(⟨aᵢ,x⟩)ᵢ."""
        weights = self.cone.weights
        return tuple(
            sum((weights[k] * value * x.get(k, 0) for k, value in row.items()), Fraction(0)) for row in self.a
        )

    def independent_rows(self) -> list[int]:
        """The indices of a basis of the span of the aᵢ; the earliest such."""
        used = {k: place for place, k in enumerate(sorted({k for row in self.a for k in row}))}
        columns = fmpq_mat(len(used), self.m)
        for i, row in enumerate(self.a):
            for k, value in row.items():
                columns[used[k], i] = fmpq(value.numerator, value.denominator)
        echelon, rank = columns.rref()
        return [next(i for i in range(self.m) if echelon[r, i] != 0) for r in range(rank)]

    def require_independent_rows(self, *, may_be_none: bool = False) -> None:
        if not self.m and not may_be_none:
            raise InputError("the problem has no equation, and the method needs one")
        if dependent := sorted(set(range(self.m)) - set(self.independent_rows())):
            raise InputError(
                f"A{dependent[0] + 1} is a combination of the earlier Ai, which must be independent"
            )


def combination(factors: Sequence[Fraction | int], rows: Sequence[Sparse]) -> Sparse:
    """Σ factorᵢ·rowᵢ."""
    total: dict[int, Fraction] = {}
    for factor, row in zip(factors, rows, strict=True):
        for k, value in row.items():
            total[k] = total.get(k, 0) + factor * value
    return {k: value for k, value in total.items() if value}


def sdp(C: Any, A: Sequence[Any], b: Any, *, X: Any = None, y: Any = None, mu: Any = None) -> ConicProgram:
    """min tr(CX) with tr(AᵢX) = bᵢ and X ⪰ 0.

    Matrices are mpmath or SymPy matrices, NumPy arrays, or lists of ints, fractions or strings.
    A strictly feasible X and y, if given, are the start; μ defaults to tr(XS)/n.
    """
    cone = PSD(len(rational_matrix(C)))
    if len(A) == 0:
        raise InputError("an SDP needs at least one constraint")
    a = tuple(_symmetric(cone, Ai, f"A{i}") for i, Ai in enumerate(A, 1))
    program = ConicProgram(cone, _symmetric(cone, C, "C"), a, _vector(b, len(a), "b"))
    if X is None and y is None and mu is None:
        return program
    if X is None or y is None:
        raise InputError("a start needs both X and y")
    return _started(program, _symmetric(cone, X, "X"), y, mu, "tr(A{} X)")


def conic(
    cone: Cone | str, c: Any, A: Any, b: Any, *, x: Any = None, y: Any = None, mu: Any = None
) -> ConicProgram:
    """min cᵀx with Ax = b and x ∈ K, on the cone's coordinates.

    The products are the plain ones, so c and the rows of A are divided by the cone's weights.
    A vector may also be a dict of its non-zero entries, and A a list of those.
    A strictly feasible x, if given, is the start. y defaults to 0, and μ to ⟨x,s⟩/ν.
    """
    space = parse_cone(cone) if isinstance(cone, str) else cone
    dim = space.dim

    def entries(value: Any, name: str) -> Sparse:
        if isinstance(value, Mapping):
            if not all(isinstance(k, int) and 0 <= k < dim for k in value):
                raise InputError(f"{name} has a position that is not from 0 to {dim - 1}")
            return {k: exact for k, entry in value.items() if (exact := rational(entry))}
        found = [entry for row in rational_matrix(value) for entry in row]
        if len(found) != dim:
            raise InputError(f"{name} has {len(found)} entries, but the cone has {dim} coordinates")
        return {k: entry for k, entry in enumerate(found) if entry}

    is_sparse = isinstance(A, list | tuple) and all(isinstance(row, Mapping) for row in A)
    plain = [
        entries(c, "c"),
        *(entries(row, "a row of A") for row in (A if is_sparse else rational_matrix(A))),
    ]
    weights = space.weights
    objective, *rows = ({k: value / weights[k] for k, value in row.items()} for row in plain)
    program = ConicProgram(space, objective, tuple(rows), _vector(b, len(rows), "b"))
    if x is None and (y is not None or mu is not None):
        raise InputError("a start needs x")
    if x is None:
        return program
    return _started(program, entries(x, "x"), [0] * program.m if y is None else y, mu, "row {} of Ax")


def _started(program: ConicProgram, x: Sparse, y: Any, mu: Any, row: str) -> ConicProgram:
    y = _vector(y, program.m, "y")
    for i, (value, wanted) in enumerate(zip(program.apply(x), program.b, strict=True), 1):
        if value != wanted:
            raise InputError(f"the start is not feasible: {row.format(i)} = {value}, but b{i} = {wanted}")
    if mu is None:
        mu = replace(program, a=(program.slack(y),)).apply(x)[0] / (program.cone.nu or 1)
    return replace(program, start=Start(x, y, rational(mu)))


def _symmetric(cone: PSD, value: Any, name: str) -> Sparse:
    rows = rational_matrix(value)
    if (len(rows), len(rows[0])) != (cone.n, cone.n):
        raise InputError(f"{name} is {len(rows)}×{len(rows[0])}, but should be {cone.n}×{cone.n}")
    for i, j in cone.positions:
        if rows[i][j] != rows[j][i]:
            raise InputError(
                f"{name} is not symmetric: entry ({j + 1},{i + 1}) is {rows[j][i]}"
                f" and entry ({i + 1},{j + 1}) is {rows[i][j]}"
            )
    return {k: rows[i][j] for k, (i, j) in enumerate(cone.positions) if rows[i][j]}


def _vector(value: Any, m: int, name: str) -> tuple[Fraction, ...]:
    empty = isinstance(value, list | tuple) and not value
    entries = () if empty else tuple(x for row in rational_matrix(value) for x in row)
    if len(entries) != m:
        raise InputError(f"{name} has {len(entries)} entries, but there are {m} constraints")
    return entries
