"""The examples of Hildebrand's lecture."""

from algorithms.problems.examples.example import Example

EXAMPLES: dict[str, Example] = {}
