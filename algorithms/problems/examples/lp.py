"""The examples of chapter 3."""

from algorithms.problems.examples.example import Example

EXAMPLES: dict[str, Example] = {}
