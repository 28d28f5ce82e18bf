"""R. Hildebrand's lecture on conic programs and interior-point methods (MIPT, 2021).

`lemmas.conic.own_barrier` makes the claims about a barrier of your own.
"""


def at(slide: str) -> str:
    return f"Hildebrand's lecture, {slide}"
