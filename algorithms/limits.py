"""How large an input may be."""

MAX_BYTES = 2**25
"""Of a file, once it is unpacked."""
MAX_LINES = 1_000_000
MAX_EXPONENT = 100_000
"""Of ten, in one number."""
MAX_NUMBER_LENGTH = 250_000
"""The characters of one number in a problem file."""
MAX_EXPANDED_DIGITS = 100_000_000
"""The digits that the long exponents of a problem file stand for, all together."""
MAX_COORDINATES = 5_000_000
"""Of a cone. A symmetric matrix of order n has n(n + 1)/2."""
MAX_SCALARS = 500_000
"""The variables and rows that a file declares, together. Each entry of a triangle is one."""
