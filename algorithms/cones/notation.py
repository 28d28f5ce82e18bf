"""The text form of a cone, such as `orthant(2) x psd(2) x exp x dual(power(3/2))`. `str` writes it."""

from __future__ import annotations

import re
from collections.abc import Callable

from algorithms.arithmetic import rational
from algorithms.cones.complex_psd import ComplexPSD
from algorithms.cones.exponential import Exponential
from algorithms.cones.free import Free
from algorithms.cones.interface import Cone
from algorithms.cones.lorentz import Lorentz
from algorithms.cones.octonion_psd import OctonionPSD
from algorithms.cones.orthant import Orthant
from algorithms.cones.power import Power
from algorithms.cones.product import product_of
from algorithms.cones.psd import PSD
from algorithms.cones.quaternion_psd import QuaternionPSD
from algorithms.cones.square import SQUARE
from algorithms.errors import InputError

_CONES: dict[str, Callable[[int], Cone]] = {
    "free": Free,
    "orthant": Orthant,
    "lorentz": Lorentz,
    "psd": PSD,
    "complex": ComplexPSD,
    "quaternion": QuaternionPSD,
    "octonion": OctonionPSD,
}
_FIXED: dict[str, Cone] = {"exp": Exponential(), "square": SQUARE}
_TIMES = re.compile(r"(?<=\))\s*x|\sx\b|×")
_FACTOR = re.compile(r"([a-z]+)\s*(?:\((.*)\))?")


def parse_cone(text: str) -> Cone:
    """The cone with the same coordinates as the one written. A single factor is not wrapped in a product."""
    factors = [_factor(part.strip()) for part in _TIMES.split(text.lower())]
    return product_of(factors) if len(factors) > 1 else factors[0]


def _factor(text: str) -> Cone:
    match = _FACTOR.fullmatch(text)
    name, argument = (match[1], (match[2] or "").strip()) if match else ("", "")
    if name in _FIXED and not argument:
        return _FIXED[name]
    if name == "dual" and argument and not argument.startswith(("dual", "free")):
        return _factor(argument).dual()
    if name == "power" and argument:
        return Power(rational(argument))
    if name and name not in (known := [*_CONES, *_FIXED, "power", "dual"]):
        raise InputError(f"unknown cone {name[:40]!r}: choose from {', '.join(known)}")
    if name not in _CONES or not re.fullmatch("[0-9]{1,6}", argument):
        raise InputError(
            f"{text[:40]!r} is not a cone: write factors such as psd(2), exp or dual(power(3/2)), joined by x"
        )
    if int(argument) == 0:
        raise InputError(f"{name}(0) has no coordinates")
    return _CONES[name](int(argument))
