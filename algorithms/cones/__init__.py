"""One file a cone: its barrier oracle, and its Jordan algebra where it has one."""

from algorithms.cones.complex_psd import ComplexPSD
from algorithms.cones.exponential import Exponential
from algorithms.cones.free import Free, Zero
from algorithms.cones.interface import Barrier, Cone, Element, SymmetricCone, require_symmetric
from algorithms.cones.lorentz import Lorentz
from algorithms.cones.notation import parse_cone
from algorithms.cones.octonion_psd import OctonionPSD
from algorithms.cones.orthant import Orthant
from algorithms.cones.power import Power
from algorithms.cones.product import Blocks, Product, SymmetricProduct, product_of
from algorithms.cones.psd import PSD
from algorithms.cones.quaternion_psd import QuaternionPSD
from algorithms.cones.spectral import Spectrum
from algorithms.cones.square import SQUARE

__all__ = [
    "PSD",
    "SQUARE",
    "Barrier",
    "Blocks",
    "ComplexPSD",
    "Cone",
    "Element",
    "Exponential",
    "Free",
    "Lorentz",
    "OctonionPSD",
    "Orthant",
    "Power",
    "Product",
    "QuaternionPSD",
    "Spectrum",
    "SymmetricCone",
    "SymmetricProduct",
    "Zero",
    "parse_cone",
    "product_of",
    "require_symmetric",
]
