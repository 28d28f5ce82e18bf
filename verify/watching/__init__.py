"""Traces: the iterates of a run as JSON Lines, and the checks on those that another program wrote."""
