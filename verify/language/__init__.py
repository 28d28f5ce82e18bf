"""The claim language: typed terms that are never simplified."""
