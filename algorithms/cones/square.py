"""The cone over a square, max(|y|,|z|) ≤ x, and its dual |y| + |z| ≤ x. Neither is homogeneous."""

from __future__ import annotations

from algorithms.cones.interface import Cone
from algorithms.cones.orthant import Orthant
from algorithms.cones.preimage import Preimage


class Quadrilateral(Preimage):
    """F = −Σ log⟨tᵢ,x⟩. The rows tᵢ of T are the normals of the facets, in their order round the cone."""

    def __str__(self) -> str:
        return "square" if self == SQUARE else "dual(square)"

    def dual(self) -> Cone:
        return _DIAMOND if self == SQUARE else SQUARE


SQUARE = Quadrilateral(Orthant(4), ((1, 1, 0), (1, 0, 1), (1, -1, 0), (1, 0, -1)), (1, 0, 0))
_DIAMOND = Quadrilateral(Orthant(4), ((1, 1, 1), (1, -1, 1), (1, -1, -1), (1, 1, -1)), (1, 0, 0))
