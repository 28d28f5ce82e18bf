"""Self-concordant functions: what keeps the property, and what it gives."""

from lemmas.conic import at
from lemmas.conic.subjects import conic_pair, conic_point
from lemmas.conic.symbols import *
from verify import *

f2, g2, f3, g3, k = var("f2", "positive"), var("g2", "positive"), var("f3"), var("g3"), var("k")


def _bound(second: Term) -> Term:
    return 2 * second ** number("3/2")


closure_on_a_line = Claim(
    "conic.sc-closure-on-a-line",
    source=at("properties of self-concordant functions"),
    assume=[f3 <= _bound(f2), f3 >= -_bound(f2), g3 <= _bound(g2), g3 >= -_bound(g2), k >= 1],
    show=[
        abs(alpha**3 * f3) <= _bound(alpha**2 * f2),
        abs(k * f3) <= _bound(k * f2),
        abs(f3 + g3) <= _bound(f2 + g2),
    ],
    proof=deduce(
        Eq(sqrt(alpha**2 * f2), alpha * sqrt(f2)),
        sqrt(k * f2) >= sqrt(f2),
        sqrt(f2 + g2) >= sqrt(f2),
        sqrt(f2 + g2) >= sqrt(g2),
    ),
    remark="f2, f3 and g2, g3 are the derivatives of two functions along a line. An injective affine map, or a "
    "restriction, takes lines to lines and changes the speed by some alpha. A linear term changes neither.",
)

closure = Claim(
    "conic.sc-closure",
    source=closure_on_a_line.source,
    assume=closure_on_a_line.assume,
    show=closure_on_a_line.show,
    leans_on=[closure_on_a_line],
    remark="The language has no variable for a function. The inequalities along a line are proved, as"
    " conic.sc-closure-on-a-line. The chain rule that leads to them, and the strong form, are not checked.",
)

legendre_concordant = Claim(
    "conic.sc-legendre",
    source=at("properties of self-concordant functions"),
    on=conic_pair,
    show=self_concordant(F_star, s, h),
)

size = let("size", local_norm(K, x, h))
u = let("u", h / size)
sigma_t = let("sigma_t", form(F2(K, x + t * u), u))
_ALONG = [Ne(h, 0), t >= 0, t < 1]

_TINY = number("1e-20")
c2_form = Claim(
    "conic.sc-c2-form",
    source=at("properties of self-concordant functions"),
    on=conic_point,
    assume=Ne(h, 0),
    show=abs((form(F2(K, x + _TINY * u), u) - 1) / _TINY - F3(K, x, u)) <= number("1e-15"),
    remark="The two conditions agree because the quotient tends to F3. The limit is tried at t = 1e-20.",
)

hessian_along_ray = Claim(
    "conic.hessian-along-ray",
    source=at("the Dikin ellipsoid"),
    on=conic_point,
    assume=_ALONG,
    show=[
        abs(F3(K, x + t * u, u)) <= 2 * sigma_t ** number("3/2"),
        (1 + t) ** -2 <= sigma_t,
        sigma_t <= (1 - t) ** -2,
    ],
)

dikin_ellipsoid = Claim(
    "conic.dikin-ellipsoid",
    source=at("the Dikin ellipsoid"),
    on=conic_point,
    assume=_ALONG,
    show=[interior(K, x + t * u), Implies(size < 1, interior(K, x + h))],
)

_here, _there = (let(name, (F2(K, z) + F2(K, z).T) / 2) for name, z in (("H_x", x), ("H_y", x + t * u)))
hessian_comparison = Claim(
    "conic.hessian-comparison",
    source=at("the behaviour of the decrement"),
    on=conic_point,
    assume=_ALONG,
    show=[(1 - t) ** 2 * _here <= _there, _there <= _here / (1 - t) ** 2],
)
