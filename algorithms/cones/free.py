"""The whole space and the origin: the cones of free variables and of equations. Neither is regular."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from algorithms.arithmetic import Matrix, Scalar
from algorithms.cones.interface import Cone, ExactPoint, lowest
from algorithms.errors import InputError


@dataclass(frozen=True)
class _Subspace(Cone):
    """It has coordinates and a dual, but no barrier, so whatever needs one refuses it."""

    n: int

    nu = 0

    @property
    def dim(self) -> int:
        return self.n

    @property
    def weights(self) -> tuple[int, ...]:
        return (1,) * self.n

    @property
    def inside(self) -> ExactPoint:
        return (0,) * self.n

    def barrier(self, *_: Any, **__: Any) -> Any:
        raise InputError(f"{self} has no barrier: `centralpath solve` takes free variables")

    gradient = hessian = third = barrier


class Free(_Subspace):
    """x is free here, so s = 0."""

    def __str__(self) -> str:
        return f"free({self.n})"

    def dual(self) -> Cone:
        return Zero(self.n)

    def depth(self, x: Matrix) -> Scalar:
        return x.ar.number(1)


class Zero(_Subspace):
    """The dual of `Free`. The cone of a program never holds it."""

    def __str__(self) -> str:
        return f"zero({self.n})"

    def dual(self) -> Cone:
        return Free(self.n)

    def depth(self, x: Matrix) -> Scalar:
        return lowest([-abs(value) for value in x.entries()])
