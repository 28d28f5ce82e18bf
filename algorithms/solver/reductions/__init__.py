"""Exact reductions. Making a step checks it, so a step read from a certificate is as good as a found one."""

from algorithms.solver.reductions.faces import Face
from algorithms.solver.reductions.free import FreeVariables
from algorithms.solver.reductions.rows import DependentRows
from algorithms.solver.reductions.step import OPPOSITE, Rejected, Side, Step

__all__ = ["OPPOSITE", "DependentRows", "Face", "FreeVariables", "Rejected", "Side", "Step"]
