"""A problem as people state it: free variables z, and affine forms in z that must lie in cones."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import NamedTuple

from algorithms.cones import Cone, Lorentz, Power
from algorithms.errors import InputError
from algorithms.limits import MAX_SCALARS
from algorithms.problems.program import Affine

ONE = Fraction(1)


def weighted_sum(parts: Iterable[tuple[Fraction | int, Affine]], constant: Fraction = Fraction(0)) -> Affine:
    """Σ factor·form + constant."""
    terms: dict[int, Fraction] = {}
    for factor, form in parts:
        if form.constant:
            constant += factor * form.constant
        for k, value in form.terms.items():
            terms[k] = terms[k] + factor * value if k in terms else factor * value
    return Affine({k: value for k, value in terms.items() if value}, constant)


def require_size(scalars: int) -> None:
    if scalars > MAX_SCALARS:
        raise InputError(f"{scalars} variables and rows are beyond the limit of {MAX_SCALARS}")


class Block(NamedTuple):
    """The rows are the coordinates of a point of the cone."""

    cone: Cone
    rows: Sequence[Affine]
    rotated: bool = False
    """The rows are (u, v, w), and it is (u + v/2, u − v/2, w) that lies in the Lorentz cone."""


@dataclass
class Model:
    """`model_program.program_of` turns it into a `ConicProgram`."""

    maximise: bool = False
    objective: Affine = field(default_factory=lambda: Affine({}))
    count: int = 0
    names: dict[str, Affine] = field(default_factory=dict)
    equations: list[Affine] = field(default_factory=list)
    """Each is 0."""
    inequalities: list[Affine] = field(default_factory=list)
    """Each is at least 0."""
    blocks: list[Block] = field(default_factory=list)

    def variable(self, name: str | None = None) -> Affine:
        """A new variable. One without a name is auxiliary, and is not reported."""
        form = Affine({self.count: ONE})
        self.count += 1
        if name is not None:
            self.names[name] = form
        return form

    def inside(self, cone: Cone, rows: Sequence[Affine]) -> None:
        if len(rows) != cone.dim:
            raise InputError(f"{cone} has {cone.dim} entries, not {len(rows)}")
        self.blocks.append(Block(cone, rows))

    def lorentz(self, rows: Sequence[Affine]) -> None:
        """u ≥ ‖w‖."""
        if len(rows) == 1:
            self.inequalities += rows
        else:
            self.inside(Lorentz(len(rows)), rows)

    def rotated(self, rows: Sequence[Affine]) -> None:
        """2uv ≥ ‖w‖² with u, v ≥ 0. As 2uv = (u + v/2)² − (u − v/2)², no √2 is needed."""
        self.blocks.append(Block(Lorentz(len(rows)), rows, rotated=True))

    def power(self, weights: Sequence[Fraction], rows: Sequence[Affine], *, dual: bool = False) -> None:
        """Πuᵢ^αᵢ ≥ ‖w‖ with u ≥ 0, where the αᵢ are the weights over their sum. The dual has uᵢ/αᵢ for uᵢ.

        A long cone is a chain of short ones: t ≥ ‖w‖, u₁^α₁·t₁^(1−α₁) ≥ |t|, and the other uᵢ bound t₁ alike.
        """
        if not weights or min(weights) <= 0:
            raise InputError("a power cone needs weights, all of them positive")
        if len(rows) < len(weights):
            raise InputError(f"a power cone with {len(weights)} weights has at least as many entries")
        total, u, w = sum(weights, Fraction(0)), rows[: len(weights)], rows[len(weights) :]
        if not w:
            self.inequalities += u
        elif len(u) == 1:
            self.lorentz(rows)
        elif len(rows) == 3:
            cone = Power(total / weights[0])
            self.inside(cone.dual() if dual else cone, rows)
        else:
            if dual:
                u = [weighted_sum([(total / weight, ui)]) for weight, ui in zip(weights, u, strict=True)]
            t = w[0] if len(w) == 1 else self.variable()
            if len(w) > 1:
                self.lorentz([t, *w])
            for i, weight in enumerate(weights[:-1]):
                rest = u[-1] if i == len(u) - 2 else self.variable()
                self.inside(Power(total / weight), [u[i], rest, t])
                total, t = total - weight, rest
