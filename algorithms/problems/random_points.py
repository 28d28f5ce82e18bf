"""Random interior points of any convex set with a barrier, as short fractions."""

from __future__ import annotations

from fractions import Fraction
from random import Random

from algorithms.arithmetic import Float64
from algorithms.cones import Barrier
from algorithms.errors import Undefined

FARTHEST = 8  # of a walk, in units of a direction with small integer coordinates


def random_interior(barrier: Barrier, rng: Random, closeness: Fraction) -> tuple[Fraction, ...]:
    """Walk halfway to the boundary along one random line, then that share of the way along another."""
    x = [Fraction(value) for value in barrier.inside]
    for share in (Fraction(1, 2), closeness):
        h = [rng.randint(-4, 4) for _ in x]
        t = share * _reach(barrier, x, h, 1 - share)
        x = _shortened(barrier, [a + t * b for a, b in zip(x, h, strict=True)])
    return tuple(x)


def _is_inside(barrier: Barrier, x: list[Fraction] | list[float]) -> bool:
    try:
        return barrier.is_interior(barrier.element(Float64(), x))
    except (Undefined, OverflowError, ZeroDivisionError):
        return False


def _reach(barrier: Barrier, x: list[Fraction], h: list[int], accuracy: Fraction) -> Fraction:
    """Nearly the largest t with x + th inside."""
    low, high, start = 0.0, float(FARTHEST), list(map(float, x))
    for _ in range(60):
        if high - low < accuracy * low:
            break
        middle = (low + high) / 2
        inside = _is_inside(barrier, [a + middle * b for a, b in zip(start, h, strict=True)])
        low, high = (middle, high) if inside else (low, middle)
    return Fraction(low)


def _shortened(barrier: Barrier, x: list[Fraction]) -> list[Fraction]:
    """With as few decimals as move it by less than a quarter of its way to the boundary."""
    for digits in range(15):
        short = [round(value, digits) for value in x]
        ends = ([a + side * (b - a) for a, b in zip(x, short, strict=True)] for side in (4, -4))
        if all(_is_inside(barrier, end) for end in ends):
            return short
    return x
