"""A barrier that takes its set, its coordinates and its elements from a cone."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Sequence
from typing import Any

from algorithms.arithmetic import Arithmetic, Scalar
from algorithms.cones import Cone, Element
from algorithms.cones.interface import ExactPoint


class Borrowed(Cone):
    @property
    @abstractmethod
    def domain(self) -> Cone: ...

    @property
    def weights(self) -> tuple[int, ...]:
        return self.domain.weights

    @property
    def inside(self) -> ExactPoint:
        return self.domain.inside

    def dual(self) -> Cone:
        return self.domain.dual()

    def depth(self, x: Element) -> Scalar:
        return self.domain.depth(x)

    def element(self, ar: Arithmetic, coordinates: Sequence[Any]) -> Element:
        return self.domain.element(ar, coordinates)

    def coordinates(self, x: Element) -> list[Scalar]:
        return self.domain.coordinates(x)
