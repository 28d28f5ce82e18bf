"""Chapter 8 of the Arabic textbook on interior-point methods: self-dual embedding and log-barrier methods."""


def at(place: str) -> str:
    return f"chapter 8, {place}"
