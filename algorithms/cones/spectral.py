"""The spectral decomposition and functions of an element, from any frame that nearly diagonalises it.

Take x = Σλᵢaᵢ and y = Σdⱼcⱼ on two Jordan frames. The Πᵢⱼ = ⟨aᵢ,cⱼ⟩ are doubly stochastic, and

    ‖f(x) − f(y)‖² = Σ Πᵢⱼ (f(λᵢ) − f(dⱼ))²      for every f.                                     (∗)

Every radius here comes from (∗). For f(t) = t it shows that the sorted λ and d differ by at most ‖x − y‖.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import reduce
from operator import add
from typing import TYPE_CHECKING

from algorithms.arithmetic import Balls, Scalar

if TYPE_CHECKING:
    from algorithms.cones.interface import Element, SymmetricCone


@dataclass(frozen=True)
class Spectrum:
    """x = Σ valueᵢ·frameᵢ, up to `distance`. The values come in no promised order.

    In balls, `values` encloses the eigenvalues of x, with their multiplicities. `frame` encloses the
    Jordan frame of an element y with ‖x − y‖ ≤ distance. Where a value's ball meets no other, frameᵢ also
    encloses the idempotent of x itself. Where balls meet it need not, since a frame is not continuous at a
    repeated eigenvalue: Σ f(valueᵢ)·frameᵢ may then miss f(x), which `SymmetricCone.function` encloses.
    """

    values: tuple[Scalar, ...]
    frame: tuple[Element, ...]
    distance: Scalar


def combined(values: Sequence[Scalar], frame: Sequence[Element]) -> Element:
    """Σλᵢcᵢ."""
    return reduce(add, (c * value for value, c in zip(values, frame, strict=True)))


def decomposition(cone: SymmetricCone, x: Element) -> Spectrum:
    ar = x.ar
    d, frame, distance = _nearby(cone, x)
    if not isinstance(ar, Balls):
        return Spectrum(tuple(d), tuple(frame), distance)
    e, centres = ar.bounds(distance)[1], [ar.rational(value) for value in d]
    for i, centre in enumerate(centres):
        gap = min((abs(centre - other) for j, other in enumerate(centres) if j != i), default=0)
        if gap > 2 * e:  # (∗), for the f that is 1 on this value's ball and 0 on the others
            frame[i] = _blurred(cone, frame[i], e / (gap - e))
    return Spectrum(tuple(ar.within(value, e) for value in d), tuple(frame), distance)


def function(cone: SymmetricCone, x: Element, f: Callable[[Scalar], Scalar]) -> Element:
    ar = x.ar
    d, frame, distance = _nearby(cone, x)
    if not isinstance(ar, Balls):
        return combined([f(value) for value in d], frame)
    e = ar.bounds(distance)[1]
    at_x = [f(ar.within(value, e)) for value in d]  # first, because only these can show that f is undefined
    at_y = [f(value) for value in d]
    return _blurred(cone, combined(at_y, frame), _lipschitz_radius(ar, d, e, at_x, at_y))


def _nearby(cone: SymmetricCone, x: Element) -> tuple[list[Scalar], list[Element], Scalar]:
    """Points d, a frame c, and ‖x − Σdᵢcᵢ‖."""
    frame = cone.nearby_frame(x)
    d = [x.ar.midpoint(cone.inner(x, c)) for c in frame]
    return d, frame, cone.norm(x - combined(d, frame))


def _lipschitz_radius(
    ar: Balls, d: list[Scalar], e: Fraction, at_x: list[Scalar], at_y: list[Scalar]
) -> Scalar:
    """Take the least L with |f(λᵢ) − f(dⱼ)| ≤ L·max(|λᵢ − dⱼ|, e) on the balls; no derivative is needed.

    Then (∗) is at most L²ΣΠᵢⱼ((λᵢ − dⱼ)² + e²) ≤ (1 + r)L²e².
    """
    if e == 0:
        return 0
    centres = [ar.rational(value) for value in d]
    L = max(
        max(map(abs, ar.bounds(f_lambda - f_d))) / max(abs(a - b) - e, e)
        for a, f_lambda in zip(centres, at_x, strict=True)
        for b, f_d in zip(centres, at_y, strict=True)
    )
    return ar.sqrt(1 + len(d)) * (L * e)


def _blurred(cone: SymmetricCone, x: Element, radius: Scalar) -> Element:
    """No weight is below 1, so the norm bounds every coordinate."""
    return cone.element(x.ar, [x.ar.within(a, radius) for a in cone.coordinates(x)])
