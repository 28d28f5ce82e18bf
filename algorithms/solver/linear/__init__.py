"""The engine for linear programs, which ends in exact optimal points or exact rays."""

from algorithms.solver.linear.search import LinearSearch

__all__ = ["LinearSearch"]
