"""Planted false claims and planted bugs: how much the search and the monitor catch."""
