"""How far a constant or parameter of a claim can move before the claim fails."""
