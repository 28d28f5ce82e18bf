"""Problems with exact rational data, and their forms in a chosen arithmetic."""

from algorithms.problems.complementarity import HLCP, hlcp
from algorithms.problems.model_input import general
from algorithms.problems.program import ConicProgram, conic, sdp

__all__ = ["HLCP", "ConicProgram", "conic", "general", "hlcp", "sdp"]
