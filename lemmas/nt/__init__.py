"""Chapter 9 of the Arabic textbook on interior-point methods: Nesterov-Todd path following for SDP."""


def at(place: str) -> str:
    return f"chapter 9, {place}"
