"""The methods of Hildebrand's lecture."""

from algorithms.methods.method import Method

METHODS: tuple[type[Method], ...] = ()
