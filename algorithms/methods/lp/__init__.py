"""The methods of chapter 3."""

from algorithms.methods.lp.path_following import PathFollowing
from algorithms.methods.method import Method

METHODS: tuple[type[Method], ...] = (PathFollowing,)
