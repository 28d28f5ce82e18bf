"""One file a cone: its barrier oracle, and its Jordan algebra where it has one."""

from algorithms.cones.interface import Cone, Element, SymmetricCone
from algorithms.cones.orthant import Orthant
from algorithms.cones.product import Blocks, Product, SymmetricProduct
from algorithms.cones.psd import PSD

__all__ = ["PSD", "Blocks", "Cone", "Element", "Orthant", "Product", "SymmetricCone", "SymmetricProduct"]
