"""The exponential cone: the closure of the (x,y,z) with z > 0 and y ≥ z·exp(x/z)."""

from __future__ import annotations

from dataclasses import dataclass

from algorithms.arithmetic import Matrix, Scalar
from algorithms.cones.interface import Cone, lowest
from algorithms.cones.logarithmic import Along, LogarithmicCone
from algorithms.cones.preimage import Dual


@dataclass(frozen=True)
class Exponential(LogarithmicCone):
    """F = −log ψ − log y − log z, with ψ = z log(y/z) − x."""

    beta = (0, 1, 1)
    inside = (-1, 1, 1)

    def __str__(self) -> str:
        return "exp"

    def dual(self) -> Cone:
        """(u,v,w) is in the dual just if (u − w, v, −u) is in the cone."""
        return Dual(self, ((1, 0, -1), (0, 1, 0), (-1, 0, 0)), (-1, 1, 1))

    def depth(self, point: Matrix) -> Scalar:
        """The closure adds the face z = 0, x ≤ 0, y ≥ 0."""
        x, y, z = point.entries()
        if z > 0:
            return self.psi(point)[0] if y > 0 else y - z
        return lowest([-x, y, z])

    def psi(self, point: Matrix) -> tuple[Scalar, Matrix]:
        x, y, z = point.entries()
        logarithm = point.ar.log(y / z)
        return z * logarithm - x, point.ar.column([-1, z / y, logarithm - 1])

    def psi_along(self, point: Matrix, h: Matrix) -> Along:
        """ψ″[h,h] = −z(a − b)², with a and b the relative changes of y and z."""
        (_, y, z), (_, dy, dz), column = point.entries(), h.entries(), point.ar.column
        a, b = dy / y, dz / z
        return Along(column([0, z / y, -1]) * (b - a), column([0, 2 * a * z / y, -a - b]) * (a - b))

    def inverse_hessian(self, point: Matrix, g: Matrix) -> Matrix:
        """With ψ in place of x the Hessian is block diagonal. Nothing cancels near the boundary."""
        (_, y, z), (gx, gy, gz), (psi, first) = point.entries(), g.entries(), self.psi(point)
        _, psi_y, psi_z = first.entries()
        a, b = y * (gy + psi_y * gx), z * (gz + psi_z * gx)
        dy = y * (z * (a + b) + psi * a) / (psi + 2 * z)
        dz = z * (z * (a + b) + psi * b) / (psi + 2 * z)
        return point.ar.column([psi * psi * gx + psi_y * dy + psi_z * dz, dy, dz])
