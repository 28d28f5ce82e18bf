"""Chapter 3 of the Arabic textbook on interior-point methods: path following for LP."""


def at(place: str) -> str:
    return f"chapter 3, {place}"
