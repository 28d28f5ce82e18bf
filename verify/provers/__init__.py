"""The provers. Each works from the claim's own statement, for every dimension."""
