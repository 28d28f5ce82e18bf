"""The engine for symmetric cones, in NumPy. Nothing here is trusted. `algorithms.solver.search` drives it."""
