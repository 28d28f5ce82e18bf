"""The methods of chapter 8."""

from algorithms.methods.method import Method

METHODS: tuple[type[Method], ...] = ()
