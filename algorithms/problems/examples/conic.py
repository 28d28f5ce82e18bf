"""Problems for the methods of Hildebrand's lecture, which sets none. Each has a known value, and no start."""

from functools import partial

from algorithms.problems.examples.example import Example
from algorithms.problems.program import conic

EXAMPLES = {
    # A block (t, 1, p) is in the cone just if −t ≥ p log p.
    "conic-entropy": Example(
        "min p log p + q log q with p + q = 1, on exponential cones: the value is -log 2",
        partial(
            conic,
            "exp x exp",
            [-1, 0, 0, -1, 0, 0],
            [[0, 1, 0, 0, 0, 0], [0, 0, 0, 0, 1, 0], [0, 0, 1, 0, 0, 1]],
            [1, 1, 1],
        ),
    ),
    "conic-mean": Example(
        "max x^(1/3) y^(2/3) with x + y = 3, on a power cone: the value is -4^(1/3)",
        partial(conic, "power(3)", [0, 0, -1], [[1, 1, 0]], [3]),
    ),
    "conic-distance": Example(
        "The distance from 0 to the half-plane u + 2v >= 1, on a Lorentz cone: the value is 1/sqrt(5)",
        partial(conic, "lorentz(3) x orthant(1)", [1, 0, 0, 0], [[0, 1, 2, -1]], [1]),
    ),
}
