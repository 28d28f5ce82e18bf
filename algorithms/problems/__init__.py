"""Problems with exact rational data, and their forms in a chosen arithmetic."""

from algorithms.problems.complementarity import HLCP, hlcp
from algorithms.problems.program import ConicProgram, sdp

__all__ = ["HLCP", "ConicProgram", "hlcp", "sdp"]
