"""Kheirfam and Haghighi: a full NT-step infeasible method for Cartesian P*(κ) horizontal LCPs."""
