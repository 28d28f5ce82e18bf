"""Barriers F = −log ψ(x) − Σβᵢ log xᵢ on columns. Their derivatives follow from those of ψ."""

from __future__ import annotations

from abc import abstractmethod
from fractions import Fraction
from typing import NamedTuple

from algorithms.arithmetic import Matrix, Scalar
from algorithms.cones.interface import Cone


class Along(NamedTuple):
    """ψ″h and ψ‴[h,h,·]."""

    second: Matrix
    third: Matrix


class LogarithmicCone(Cone):
    nu = 3
    weights = (1, 1, 1)

    @property
    @abstractmethod
    def beta(self) -> tuple[Fraction | int, ...]: ...

    @abstractmethod
    def psi(self, x: Matrix) -> tuple[Scalar, Matrix]:
        """ψ and ψ′."""

    @abstractmethod
    def psi_along(self, x: Matrix, h: Matrix) -> Along: ...

    def _logarithms(self, x: Matrix, h: Matrix, order: int) -> Matrix:
        """The column of the βᵢhᵢᵏ/xᵢᵏ⁺¹, for k = `order`."""
        terms = zip(self.beta, x.entries(), h.entries(), strict=True)
        return x.ar.column(x.ar.number(b) * (d / a) ** order / a if b else 0 for b, a, d in terms)

    def barrier(self, x: Matrix) -> Scalar:
        ar, terms = x.ar, zip(self.beta, x.entries(), strict=True)
        return -sum(ar.number(b) * ar.log(a) for b, a in terms if b) - ar.log(self.psi(x)[0])

    def gradient(self, x: Matrix) -> Matrix:
        psi, first = self.psi(x)
        return -(first / psi + self._logarithms(x, x, 0))

    def hessian(self, x: Matrix, h: Matrix) -> Matrix:
        psi, first = self.psi(x)
        return (first * (first.inner(h) / psi) - self.psi_along(x, h).second) / psi + self._logarithms(
            x, h, 1
        )

    def third(self, x: Matrix, h: Matrix) -> Matrix:
        (psi, first), along = self.psi(x), self.psi_along(x, h)
        slope, bend = first.inner(h) / psi, along.second.inner(h) / psi
        of_psi = first * (bend - 2 * slope * slope) + along.second * (2 * slope) - along.third
        return of_psi / psi - self._logarithms(x, h, 2) * 2
