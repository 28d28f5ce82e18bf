"""Horizontal LCPs over symmetric cones. `proof` checks; `search.solve_lcp` searches, and a recheck never loads it."""
