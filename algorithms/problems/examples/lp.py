"""The exercises of chapter 3. Each starts from all ones."""

from functools import partial

from algorithms.problems.examples.example import Example
from algorithms.problems.linear import lp

_EXERCISES = {  # c, A and b
    "3.1": ([3, 2, 3], [[2, 1, 1], [1, 2, 3], [2, 2, 1]], [2, 5, 6]),
    "3.2": ([-4, -3, 12], [[-2, -3, 12], [-1, 1, 3]], [-5, -3]),
    "3.3": ([5, 6, 9, 8], [[1, 2, 3, 1], [1, 1, 2, 3]], [5, 3]),
    "3.4": ([3, 4, 1, 7], [[8, 3, 4, 1], [2, 6, 1, 5], [1, 4, 5, 2]], [7, 3, 8]),
}

EXAMPLES = {
    f"lp-exercise-{number}": Example(f"Exercise {number}", partial(lp, *data))
    for number, data in _EXERCISES.items()
}
