"""The universal and canonical barriers of cones that are not homogeneous, as SymPy expressions."""

from __future__ import annotations

from typing import Any

import sympy
from sympy import log

from algorithms.arithmetic import Arithmetic, Matrix, Scalar
from algorithms.barriers.expression import Expression
from algorithms.cones import Cone, Exponential
from algorithms.cones.square import Quadrilateral

x, y, z = sympy.symbols("x y z")


class _OnCone(Expression, Cone):
    nu = 3

    def __init__(self, name: str, cone: Cone, F: Any) -> None:
        self.name, self.cone = name, cone
        super().__init__(F, (x, y, z), domain=(), inside=cone.inside)

    def __str__(self) -> str:
        return f"{self.name}({self.cone})"

    def depth(self, point: Matrix) -> Scalar:
        return self.cone.depth(point)

    def dual(self) -> Cone:
        return self.cone.dual()


def quadrilateral_universal(cone: Quadrilateral) -> Cone:
    """The facets' normals span K*. A diagonal cuts {p ∈ K*: ⟨x,p⟩ < 1} into two simplices."""
    simplices = [sympy.Matrix([cone.T[0], cone.T[k], cone.T[k + 1]]) for k in (1, 2)]
    volume = sum(abs(R.det()) / (6 * sympy.prod(R * sympy.Matrix([x, y, z]))) for R in simplices)
    top, bottom = sympy.fraction(sympy.together(volume))
    return _OnCone("universal", cone, log(sympy.expand(top)) - sympy.expand_log(log(bottom), force=True))


class kappa(sympy.Function):
    """The κ > 0 with κ + ½ log(1 + κ) = t."""

    def fdiff(self, argindex: int = 1) -> Any:
        return 1 - 1 / (3 + 2 * self)

    @staticmethod
    def evaluate(ar: Arithmetic, t: Scalar) -> Scalar:
        """The left side has slope at least 1, so the residual bounds the error.

        Newton's method starts within 0.1 of κ, and the number of correct bits doubles.
        """
        k = ar.midpoint(t - ar.log(1 + 2 * t / 3) / 2)
        for _ in range(ar.bits.bit_length()):
            k = ar.midpoint(k - (k + ar.log(1 + k) / 2 - t) * (2 + 2 * k) / (3 + 2 * k))
        return ar.within(k, abs(k + ar.log(1 + k) / 2 - t))


def exponential_canonical() -> Cone:
    """F = −log y − 2 log z + φ(log(y/z) − x/z), with φ = ½ log(1 + κ) − (3/2) log κ."""
    k = kappa(log(y) - log(z) - x / z)
    return _OnCone("canonical", Exponential(), -log(y) - 2 * log(z) + log(1 + k) / 2 - 3 * log(k) / 2)
