"""§2: the NT scaling."""

from lemmas import facts
from lemmas.hlcp import algebra, at
from lemmas.hlcp.subjects import hlcp_direction
from lemmas.hlcp.symbols import *
from verify import *

u, HALF = var("u", "interior"), number("1/2")
_middle = P(sqrt(x)) * s

scaling_point = Claim(
    "hlcp.nt-point-exists",
    source=at("Lemma 2.1, existence"),
    show=[nt_point(x, s) > 0, Eq(P(nt_point(x, s)) * s, x)],
    proof=deduce(
        algebra.quadratic_root.at(u=x),
        algebra.scaled_interior.at(c=1, u=x, b=s),
        algebra.quadratic_root.at(u=_middle),
        algebra.inverse_interior.at(u=sqrt(_middle)),
        algebra.scaled_interior.at(c=1, u=x, b=inv(sqrt(_middle))),
        facts.fundamental_formula.at(x=sqrt(x), s=inv(sqrt(_middle))),
    ),
)

_root = sqrt(P(u) * s)
_t = inv(P(_root)) * u
unique_scaling_point = Claim(
    "hlcp.nt-point-unique",
    source=at("Lemma 2.1, uniqueness"),
    show=Eq(nt_point(P(u) * s, s), u),
    remark="Any interior u with P(u)s = x is the point of the formula.",
    proof=deduce(
        facts.quadratic_inverse.at(x=u),
        facts.quadratic_keeps_cone.at(x=u, s=s),
        algebra.quadratic_root.at(u=P(u) * s),
        algebra.scaled_interior.at(c=1, u=P(u) * s, b=u),
        algebra.scaled_interior.at(c=1, u=P(u) * s, b=s),
        facts.fundamental_formula.at(x=inv(_root), s=u),
        algebra.inverse_square.at(u=_t),
        algebra.quadratic_root.at(u=P(_root) * s),
    ),
)

nt_point_lemma = Claim(
    "hlcp.nt-point",
    source=at("Lemma 2.1"),
    show=[*scaling_point.show, *unique_scaling_point.show],
    remark=unique_scaling_point.remark,
    proof=deduce(scaling_point, unique_scaling_point),
)

nt_point_second_form = Claim(
    "hlcp.nt-point-second-form",
    source=at("Lemma 2.1"),
    show=Eq(nt_point(x, s), P(s**-HALF) * sqrt(P(s**-HALF) * x)),
    erratum=misprint("The inner factor is P(sqrt(s))."),
)
_inner = P(sqrt(s)) * x
_second = opaque(P(s**-HALF) * sqrt(_inner))
second_form_scales = Claim(
    "hlcp.second-form-scales",
    source=at("Lemma 2.1, the second form"),
    show=[_second > 0, Eq(P(_second) * s, x)],
    proof=deduce(
        algebra.quadratic_root.at(u=s),
        algebra.scaled_interior.at(c=1, u=s, b=x),
        algebra.quadratic_root.at(u=_inner),
        algebra.scaled_interior.at(c=1, u=s, b=sqrt(_inner)),
        facts.fundamental_formula.at(x=inv(sqrt(s)), s=sqrt(_inner)),
        unfold=[_second],
    ),
)
second_form_corrected = nt_point_second_form.corrected(
    show=Eq(nt_point(x, s), _second),
    proof=deduce(second_form_scales, scaling_point, unique_scaling_point.at(u=_second)),
)


def _centre_is_kept(s: Term) -> Term:
    return Iff(Eq(circ(x, s), mu * e), Eq(circ(P(u) * x, P(inv(u)) * s), mu * e))


scaling_keeps_centre = Claim(
    "hlcp.scaling-keeps-centre",
    source=at("before (7)"),
    show=[_centre_is_kept(s), _centre_is_kept(mu * inv(x))],
    remark="The second part is the first at the one s for which its sides hold.",
    proof=deduce(
        algebra.scaled_inverse.at(b=x),
        algebra.scaled_centre.at(b=x, s=s),
        *(algebra.centred.at(u=x, s=z) for z in (s, mu * inv(x))),
        *(algebra.centred.at(u=P(u) * x, s=P(inv(u)) * z) for z in (s, mu * inv(x))),
    ),
)

_w = let("w", nt_point(x, s))
v_two_forms = Claim(
    "hlcp.v-two-forms",
    source=at("(8)"),
    show=Eq(inv(P(sqrt(_w))) * x, P(sqrt(_w)) * s),
    remark="The root of P(w) is P(sqrt(w)).",
    proof=deduce(scaling_point, algebra.quadratic_root.at(u=_w)),
)

scaled_pair = Claim(
    "hlcp.scaled-pair",
    source=at("(8), at a step"),
    on=hlcp_direction,
    show=[Eq(P(w) * s, x), Eq(dot(x, s), mu * norm(v) ** 2)],
    proof=deduce(algebra.quadratic_root.at(u=w)),
)
