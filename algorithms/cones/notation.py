"""The text form of a symmetric cone, such as `orthant(2) x lorentz(3) x psd(2)`. `str` writes it."""

from __future__ import annotations

import re
from collections.abc import Callable

from algorithms.cones.complex_psd import ComplexPSD
from algorithms.cones.interface import SymmetricCone
from algorithms.cones.lorentz import Lorentz
from algorithms.cones.octonion_psd import OctonionPSD
from algorithms.cones.orthant import Orthant
from algorithms.cones.product import SymmetricProduct
from algorithms.cones.psd import PSD
from algorithms.cones.quaternion_psd import QuaternionPSD
from algorithms.errors import InputError

_CONES: dict[str, Callable[[int], SymmetricCone]] = {
    "orthant": Orthant,
    "lorentz": Lorentz,
    "psd": PSD,
    "complex": ComplexPSD,
    "quaternion": QuaternionPSD,
    "octonion": OctonionPSD,
}
_TIMES = re.compile(r"(?<=\))\s*[x×]")
_FACTOR = re.compile(r"([a-z]+)\s*\(\s*([0-9]{1,6})\s*\)")


def parse_cone(text: str) -> SymmetricCone:
    """The cone with the same coordinates as the one written. A single factor is not wrapped in a product."""
    factors = tuple(_factor(part.strip()) for part in _TIMES.split(text.lower()))
    return SymmetricProduct(factors) if len(factors) > 1 else factors[0]


def _factor(text: str) -> SymmetricCone:
    match = _FACTOR.fullmatch(text)
    if not match:
        raise InputError(f"{text[:40]!r} is not a cone: write factors such as psd(2), joined by x")
    name, n = match[1], int(match[2])
    if name not in _CONES:
        raise InputError(f"unknown cone {name[:40]!r}: choose from {', '.join(_CONES)}")
    if n == 0:
        raise InputError(f"{name}(0) has no coordinates")
    return _CONES[name](n)
