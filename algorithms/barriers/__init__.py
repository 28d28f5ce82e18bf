"""Other barriers on the cones: Legendre transforms, and the universal, entropic and canonical barriers.

A barrier that is a SymPy expression is in `expression`, which loads SymPy.
"""

from algorithms.barriers.general import canonical, entropic, universal
from algorithms.barriers.legendre import Legendre

__all__ = ["Legendre", "canonical", "entropic", "universal"]
