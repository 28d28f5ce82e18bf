"""The engine for sparse programs over many small cones, of any kind."""

from algorithms.solver.sparse.refinement import project
from algorithms.solver.sparse.search import SparseSearch

__all__ = ["SparseSearch", "project"]
