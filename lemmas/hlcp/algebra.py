"""General lemmas about Euclidean Jordan algebras, proved from the standard facts."""

from lemmas import facts
from lemmas.hlcp.symbols import P, circ, e
from verify import *

SOURCE = "a general lemma"
x, s, c, t = var("x", "element"), var("s", "element"), var("c"), var("t")
u, b = var("u", "interior"), var("b", "interior")

cauchy_schwarz = Claim(
    "jordan.cauchy-schwarz",
    source=SOURCE,
    show=dot(x, s) <= norm(x) * norm(s),
    proof=deduce(
        *(norm(z) >= 0 for z in (x - s, norm(s) ** 2 * x - dot(x, s) * s, norm(x) ** 2 * s - dot(x, s) * x))
    ),
)

equal_multiples = Claim(
    "jordan.equal-multiples",
    source=SOURCE,
    assume=[Eq(c, t), Eq(c * s, x)],
    show=[Eq(x, t * s), Eq(norm(x), abs(t) * norm(s))],
    proof=deduce(),
)

triangle = Claim(
    "jordan.triangle",
    source=SOURCE,
    show=norm(x + s) <= norm(x) + norm(s),
    proof=deduce(cauchy_schwarz),
)

perturbation = Claim(
    "jordan.perturbation",
    source=SOURCE,
    show=lambda_min(x + s) >= lambda_min(x) - norm(s),
    proof=deduce(facts.jordan_weyl, facts.jordan_norms.at(x=s)),
)

rayleigh = Claim(
    "jordan.rayleigh",
    source=SOURCE,
    assume=s >= 0,
    show=dot(x, s) >= lambda_min(x) * tr(s),
    proof=deduce(
        facts.jordan_shifted_spectrum.at(c=1, t=-lambda_min(x)), facts.self_dual.at(x=x - lambda_min(x) * e)
    ),
)

quadratic_square = Claim(
    "jordan.quadratic-square",
    source=SOURCE,
    show=[Eq(P(x) * e, x**2), Eq(P(e), identity(jordan.dim))],
    proof=by_algebra(unfold=[P(x), P(e)]),
)

quadratic_multiple = Claim(
    "jordan.quadratic-multiple",
    source=SOURCE,
    show=Eq(P(c * x), c**2 * P(x)),
    proof=by_algebra(unfold=[P(x), P(c * x)]),
)

quadratic_form = Claim(
    "jordan.quadratic-form",
    source=SOURCE,
    show=Eq(dot(s, P(x) * s), 2 * norm(circ(x, s)) ** 2 - dot(x**2, s**2)),
    proof=by_algebra(unfold=[P(x)]),
)

quadratic_form_bound = Claim(
    "jordan.quadratic-form-bound",
    source=SOURCE,
    show=[dot(s, P(x) * s) <= norm(circ(x, s)) ** 2, dot(s, P(x) * s) <= dot(x**2, s**2)],
    proof=deduce(quadratic_form, facts.jordan_schwarz),
)

square_in_cone = Claim(
    "jordan.square-in-cone",
    source=SOURCE,
    show=x**2 >= 0,
    proof=deduce(quadratic_square, facts.quadratic_keeps_cone.at(s=e)),
)

square_norm = Claim(
    "jordan.square-norm",
    source=SOURCE,
    show=norm(x**2) <= norm(x) ** 2,
    proof=deduce(square_in_cone, facts.jordan_norms.at(x=x**2)),
)

submultiplicative = Claim(
    "jordan.submultiplicative",
    source=SOURCE,
    show=norm(circ(x, s)) <= norm(x) * norm(s),
    proof=deduce(
        facts.jordan_schwarz,
        cauchy_schwarz.at(x=x**2, s=s**2),
        square_norm,
        square_norm.at(x=s),
        norm(x**2) * norm(s**2) <= norm(x) ** 2 * norm(s) ** 2,
    ),
)

difference_of_squares = Claim(
    "jordan.difference-of-squares",
    source=SOURCE,
    show=lambda_min(x + s) * norm(x - s) <= norm(x**2 - s**2),
    proof=deduce(
        square_in_cone.at(x=x - s),
        rayleigh.at(x=x + s, s=(x - s) ** 2),
        cauchy_schwarz.at(x=x**2 - s**2, s=x - s),
    ),
)

quadratic_root = Claim(
    "jordan.quadratic-root",
    source=SOURCE,
    show=[
        sqrt(u) > 0,
        Eq(P(sqrt(u)) * e, u),
        Eq(P(u), P(sqrt(u)) ** 2),
        Eq(P(inv(sqrt(u))), inv(P(sqrt(u)))),
    ],
    proof=deduce(
        facts.jordan_root.at(x=u),
        facts.quadratic_inverse.at(x=sqrt(u)),
        quadratic_square.at(x=sqrt(u)),
        facts.fundamental_formula.at(x=sqrt(u), s=e),
    ),
)

inverse_interior = Claim(
    "jordan.inverse-interior",
    source=SOURCE,
    show=inv(u) > 0,
    proof=deduce(facts.quadratic_inverse.at(x=u), facts.quadratic_keeps_cone.at(x=inv(u), s=u)),
)

scaled_interior = Claim(
    "jordan.scaled-interior",
    source=SOURCE,
    assume=c > 0,
    show=[c * P(sqrt(u)) * b > 0, c * inv(P(sqrt(u))) * b > 0],
    proof=deduce(
        quadratic_root,
        facts.quadratic_keeps_cone.at(x=sqrt(u), s=b),
        facts.quadratic_keeps_cone.at(x=inv(sqrt(u)), s=b),
        facts.jordan_shifted_spectrum.at(x=P(sqrt(u)) * b, t=0),
        facts.jordan_shifted_spectrum.at(x=inv(P(sqrt(u))) * b, t=0),
    ),
)

_G = P(sqrt(u))
scaled_form = Claim(
    "jordan.scaled-form",
    source=SOURCE,
    show=Eq(dot(inv(_G) * s, P(_G * x) * (inv(_G) * s)), dot(s, P(x) * s)),
    proof=by_algebra(quadratic_root, facts.fundamental_formula.at(x=sqrt(u), s=x)),
)

inverse_involution = Claim(
    "jordan.inverse-involution",
    source=SOURCE,
    show=Eq(inv(inv(u)), u),
    proof=deduce(inverse_interior, facts.quadratic_inverse.at(x=u), facts.quadratic_inverse.at(x=inv(u))),
)

inverse_square = Claim(
    "jordan.inverse-square",
    source=SOURCE,
    show=[invertible(P(u)), inv(P(u)) * e > 0, Eq(inv(sqrt(inv(P(u)) * e)), u)],
    proof=deduce(
        inverse_interior,
        facts.quadratic_inverse.at(x=u),
        quadratic_square.at(x=inv(u)),
        facts.quadratic_keeps_cone.at(x=inv(u), s=e),
        facts.jordan_root.at(x=inv(u)),
        inverse_involution,
    ),
)

_g, _y, _z = sqrt(u), sqrt(P(u) * b), sqrt(b)
root_overlap = Claim(
    "jordan.root-overlap",
    source=SOURCE,
    show=dot(_y, _z) <= dot(u, b),
    remark="For matrices, with A = UBU: tr(sqrt(A)*sqrt(B)) <= tr(sqrt(sqrt(B)*A*sqrt(B))).",
    proof=deduce(
        facts.quadratic_keeps_cone.at(x=u, s=b),
        quadratic_root,
        quadratic_root.at(u=_g),
        quadratic_square.at(x=inv(_g)),
        quadratic_form_bound.at(x=_g, s=_z),
        quadratic_form_bound.at(x=inv(_g), s=_y),
        norm(P(sqrt(_g)) * _z - inv(P(sqrt(_g))) * _y) >= 0,
    ),
)

near_unit = Claim(
    "jordan.near-unit",
    source=SOURCE,
    show=[norm(e - u) <= norm(e - u**2), (2 - norm(e - u)) * norm(e - u) <= norm(e - u**2)],
    proof=deduce(
        difference_of_squares.at(x=e, s=u),
        facts.jordan_shifted_spectrum.at(c=1, x=u, t=1),
        perturbation.at(x=e, s=u - e),
    ),
)

trace_bound = Claim(
    "jordan.trace-bound",
    source=SOURCE,
    show=tr(x) <= sqrt(jordan.rank) * norm(x),
    proof=deduce(cauchy_schwarz.at(s=e)),
)

_mu = var("mu", "positive")
cancellation = Claim(
    "jordan.cancellation",
    source=SOURCE,
    show=Implies(Eq(circ(u, s), 0), Eq(s, 0)),
    proof=deduce(square_in_cone.at(x=s), rayleigh.at(x=u, s=s**2), Eq(dot(circ(u, s), s), dot(u, s**2))),
)

centred = Claim(
    "jordan.centred",
    source=SOURCE,
    show=Iff(Eq(circ(u, s), _mu * e), Eq(s, _mu * inv(u))),
    proof=deduce(cancellation.at(s=s - _mu * inv(u))),
)

scaled_inverse = Claim(
    "jordan.scaled-inverse",
    source=SOURCE,
    show=[P(u) * b > 0, Eq(P(inv(u)), inv(P(u))), Eq(inv(P(u) * b), inv(P(u)) * inv(b))],
    proof=deduce(
        facts.quadratic_inverse.at(x=u),
        facts.quadratic_inverse.at(x=b),
        facts.quadratic_keeps_cone.at(x=u, s=b),
        facts.fundamental_formula.at(x=u, s=b),
        facts.quadratic_inverse.at(x=P(u) * b),
    ),
)

scaled_centre = Claim(
    "jordan.scaled-centre",
    source=SOURCE,
    show=Iff(Eq(s, _mu * inv(b)), Eq(P(inv(u)) * s, _mu * inv(P(u) * b))),
    proof=deduce(scaled_inverse),
)

root_of_unit = Claim(
    "jordan.root-of-unit",
    source=SOURCE,
    assume=t * u > 0,
    show=Implies(And(Eq(P(u) * e, c * e), Eq(c * t**2, 1)), Eq(norm(e - t * u), 0)),
    proof=deduce(quadratic_square.at(x=u), near_unit.at(u=t * u)),
)

weighted_squares = Claim(
    "jordan.weighted-squares",
    source=SOURCE,
    assume=[c >= 0, t >= 0],
    show=norm(c * x**2 + t * s**2) <= c * norm(x) ** 2 + t * norm(s) ** 2,
    proof=deduce(
        *(square_in_cone.at(x=z) for z in (x, s)),
        *(facts.jordan_shifted_spectrum.at(c=weight, x=z**2, t=0) for weight, z in ((c, x), (t, s))),
        facts.jordan_weyl.at(x=c * x**2, s=t * s**2),
        facts.jordan_norms.at(x=c * x**2 + t * s**2),
    ),
)

lifted_square = Claim(
    "jordan.lifted-square",
    source=SOURCE,
    assume=[c > 0, t >= 0],
    show=Implies(norm(s) < 1, c * u**2 + t * (e - s) > 0),
    proof=deduce(
        facts.quadratic_inverse.at(x=u),
        quadratic_square.at(x=u),
        facts.quadratic_keeps_cone.at(x=u, s=e),
        perturbation.at(x=e, s=-s),
        *(facts.jordan_shifted_spectrum.at(c=weight, x=z, t=0) for weight, z in ((c, u**2), (t, e - s))),
        facts.jordan_weyl.at(x=c * u**2, s=t * (e - s)),
    ),
)

root_determinant = Claim(
    "jordan.root-determinant",
    source=SOURCE,
    show=[sqrt(u) > 0, invertible(sqrt(u)), invertible(u), Eq(det(u), det(sqrt(u)) ** 2)],
    proof=deduce(
        quadratic_root,
        quadratic_square.at(x=e),
        invertible(e),
        facts.jordan_determinant.at(x=e, s=e),
        facts.jordan_determinant.at(x=sqrt(u), s=e),
    ),
)
