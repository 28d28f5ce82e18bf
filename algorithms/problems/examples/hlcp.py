"""One problem from each family of P*(κ) horizontal LCPs."""

from random import Random

from algorithms.cones import PSD, Lorentz, Orthant, SymmetricProduct
from algorithms.problems.examples.example import Example
from algorithms.problems.hlcp_families import family_a, family_b, family_c, family_d, family_w

_MIXED = SymmetricProduct((Orthant(2), Lorentz(3), PSD(2)))

EXAMPLES = {
    # With this seed the problem is not monotone, and x* and s* both have rank one in every factor.
    "hlcp-d": Example(f"Family D on {_MIXED}, κ = 1", lambda: family_d(_MIXED, 1, Random(21))),
    "hlcp-w": Example("Instance W: x = s on the half-line, κ = 0", family_w),
    "hlcp-a": Example("Family A on orthant(2), κ = 1/2", lambda: family_a("1/2")),
    "hlcp-b": Example("Family B on orthant(2), κ = 2", lambda: family_b(6, Random(0))),
    "hlcp-c": Example(f"Family C on {_MIXED}, κ = 1/2", lambda: family_c(_MIXED, "1/2", Random(0))),
}
