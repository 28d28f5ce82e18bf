"""Complex Hermitian positive semidefinite matrices."""

from dataclasses import dataclass

from algorithms.cones.hermitian import AssociativeHermitian


@dataclass(frozen=True)
class ComplexPSD(AssociativeHermitian):
    """An entry below the diagonal has two coordinates: its real and its imaginary part."""

    d = 2

    def __str__(self) -> str:
        return f"complex({self.n})"
