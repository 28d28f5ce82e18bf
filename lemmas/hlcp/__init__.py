"""Kheirfam and Haghighi: a full NT-step infeasible method for Cartesian P*(κ) horizontal LCPs."""


def at(place: str) -> str:
    return f"Kheirfam and Haghighi, {place}"
