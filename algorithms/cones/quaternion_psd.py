"""Quaternion Hermitian positive semidefinite matrices."""

from dataclasses import dataclass

from algorithms.cones.hermitian import AssociativeHermitian


@dataclass(frozen=True)
class QuaternionPSD(AssociativeHermitian):
    """An entry below the diagonal has four coordinates, along 1, i, j and k = ij."""

    d = 4

    def __str__(self) -> str:
        return f"quaternion({self.n})"
