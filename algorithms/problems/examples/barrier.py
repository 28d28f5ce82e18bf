"""The examples of chapter 8."""

from algorithms.problems.examples.example import Example

EXAMPLES: dict[str, Example] = {}
