"""The methods of chapter 3."""

from algorithms.methods.method import Method

METHODS: tuple[type[Method], ...] = ()
