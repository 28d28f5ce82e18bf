"""One file a cone: its barrier oracle, and its Jordan algebra where it has one."""

from algorithms.cones.complex_psd import ComplexPSD
from algorithms.cones.interface import Cone, Element, SymmetricCone
from algorithms.cones.lorentz import Lorentz
from algorithms.cones.notation import parse_cone
from algorithms.cones.octonion_psd import OctonionPSD
from algorithms.cones.orthant import Orthant
from algorithms.cones.product import Blocks, Product, SymmetricProduct
from algorithms.cones.psd import PSD
from algorithms.cones.quaternion_psd import QuaternionPSD
from algorithms.cones.spectral import Spectrum

__all__ = [
    "PSD",
    "Blocks",
    "ComplexPSD",
    "Cone",
    "Element",
    "Lorentz",
    "OctonionPSD",
    "Orthant",
    "Product",
    "QuaternionPSD",
    "Spectrum",
    "SymmetricCone",
    "SymmetricProduct",
    "parse_cone",
]
