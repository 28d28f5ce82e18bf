"""Sparse linear algebra, and in `search` the engine for programs over many small cones, of any kind."""

from algorithms.solver.sparse.refinement import project

__all__ = ["project"]
