"""Elements of a symmetric cone with exact rational coordinates: drawing them, and testing them exactly."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from functools import lru_cache
from itertools import accumulate, pairwise
from random import Random
from typing import Any

from algorithms.arithmetic import rational
from algorithms.arithmetic.field import QQ
from algorithms.cones import Element, SymmetricCone, parse_cone, require_symmetric

Coordinates = tuple[Fraction, ...]

MOST_REFLECTIONS = 3  # each one lengthens the fractions


@lru_cache(maxsize=256)
def symmetric_cone(text: str) -> SymmetricCone:
    """The cone of this name, which must have a Jordan algebra."""
    return require_symmetric(parse_cone(text), "a Jordan element")


def block_spans(cone: SymmetricCone) -> list[slice]:
    """The coordinates of each simple factor."""
    return [slice(*ends) for ends in pairwise(accumulate((block.dim for block in cone.blocks), initial=0))]


def random_frame(cone: SymmetricCone, rng: Random) -> list[Coordinates]:
    """A Jordan frame, block after block. Two such frames seldom commute."""
    zeros = (Fraction(0),) * cone.dim
    return [
        (*zeros[: span.start], *block.coordinates(c), *zeros[span.stop :])
        for block, span in zip(cone.blocks, block_spans(cone), strict=True)
        for c in _turned_frame(block, rng)
    ]


def _turned_frame(block: SymmetricCone, rng: Random) -> list[Element]:
    """P(y) keeps rank one, and for an idempotent c the reflection P(e − 2c) is an automorphism."""
    standard = frame = block.standard_frame(QQ)
    for c in standard[1 : 1 + MOST_REFLECTIONS]:
        a = block.quadratic(block.element(QQ, [rng.randint(-2, 2) for _ in range(block.dim)]), c)
        if trace := block.trace(a):
            frame = [block.quadratic(block.unit(QQ) - a * (2 / trace), old) for old in frame]
    return frame


def on_frame(eigenvalues: Sequence[Any], frame: Sequence[Coordinates]) -> Coordinates:
    """Σλᵢcᵢ."""
    terms = ([rational(value) * a for a in c] for value, c in zip(eigenvalues, frame, strict=True))
    return tuple(sum(column, Fraction(0)) for column in zip(*terms, strict=True))


def random_element(cone: SymmetricCone, eigenvalues: Sequence[Any], rng: Random) -> Coordinates:
    """An element with exactly these `rank` eigenvalues, dealt to the blocks in order."""
    return on_frame(eigenvalues, random_frame(cone, rng))


def in_cone(cone: SymmetricCone, x: Sequence[Fraction], *, strictly: bool = False) -> bool:
    """Whether x ∈ K, or x ∈ int K: by the signs of the elementary symmetric functions of its eigenvalues."""
    least = _least_symmetric_function(cone, tuple(x))
    return least > 0 if strictly else least >= 0


@lru_cache(maxsize=256)  # a search changes one variable at a time, and checks them all
def _least_symmetric_function(cone: SymmetricCone, x: Coordinates) -> Fraction:
    return min(
        min(_symmetric_functions(block, block.element(QQ, x[span])))
        for block, span in zip(cone.blocks, block_spans(cone), strict=True)
    )


def _symmetric_functions(block: SymmetricCone, x: Element) -> list[Fraction]:
    """Faddeev and LeVerrier: σₖ = ⟨x,yₖ⟩/k, with y₁ = e and yₖ₊₁ = σₖe − x∘yₖ."""
    e = y = block.unit(QQ)
    sigma = []
    for k in range(1, block.rank + 1):
        sigma.append(block.inner(x, y) / k)
        y = e * sigma[-1] - block.product(x, y)
    return sigma
