"""The cone of the x with Tx ∈ K, for an injective rational matrix T. Its barrier is F(Tx)."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

from algorithms.arithmetic import Matrix, Scalar
from algorithms.arithmetic.field import QQ
from algorithms.cones.interface import Cone, ExactPoint


@dataclass(frozen=True)
class Preimage(Cone):
    """The elements of `cone` are columns, and its weights are 1."""

    cone: Cone
    T: tuple[ExactPoint, ...]
    point: ExactPoint

    @property
    def nu(self) -> int:
        return self.cone.nu

    @property
    def weights(self) -> tuple[int, ...]:
        return (1,) * len(self.point)

    @property
    def inside(self) -> ExactPoint:
        return self.point

    def depth(self, x: Matrix) -> Scalar:
        return self.cone.depth(x.ar.matrix(self.T) @ x)

    def barrier(self, x: Matrix) -> Scalar:
        return self.cone.barrier(x.ar.matrix(self.T) @ x)

    def gradient(self, x: Matrix) -> Matrix:
        T = x.ar.matrix(self.T)
        return T.T @ self.cone.gradient(T @ x)

    def hessian(self, x: Matrix, h: Matrix) -> Matrix:
        T = x.ar.matrix(self.T)
        return T.T @ self.cone.hessian(T @ x, T @ h)

    def third(self, x: Matrix, h: Matrix) -> Matrix:
        T = x.ar.matrix(self.T)
        return T.T @ self.cone.third(T @ x, T @ h)


class Dual(Preimage):
    """K*, where an invertible T takes it onto K. The barrier is in closed form, and is not F_*."""

    def __str__(self) -> str:
        return f"dual({self.cone})"

    def dual(self) -> Cone:
        return self.cone

    @cached_property
    def _inverse(self) -> list[list[Fraction]]:
        return QQ.matrix(self.T).inv().tolist()

    def inverse_hessian(self, x: Matrix, g: Matrix) -> Matrix:
        inverse = x.ar.matrix(self._inverse)
        return inverse @ self.cone.inverse_hessian(x.ar.matrix(self.T) @ x, inverse.T @ g)
