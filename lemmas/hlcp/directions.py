"""§4.3: how long the Newton direction is, Lemmas 4.10 and 4.11."""

from lemmas import facts
from lemmas.hlcp import algebra, at
from lemmas.hlcp.cases import step_witness
from lemmas.hlcp.subjects import hlcp_orthant, hlcp_system
from lemmas.hlcp.symbols import *
from verify import *

homogeneous_system_form = Claim(
    "hlcp.homogeneous-system-form",
    source=at("(23) and (24)"),
    on=hlcp_system,
    show=[
        Eq(Q * G * hx + R * G * hs, 0),
        Eq(G**2 * hx + G**2 * hs, e - v),
        Eq(dot(hx, hs), dot(G * hx, G * hs)),
    ],
    erratum=misprint("Read inv(G) before hs, and drop G^2."),
)
system_form_corrected = homogeneous_system_form.corrected(
    show=[Eq(Q * G * hx + R * inv(G) * hs, 0), Eq(hx + hs, e - v), Eq(dot(hx, hs), dot(G * hx, inv(G) * hs))],
    proof=by_algebra(),
)

scaled_p_star = Claim(
    "hlcp.scaled-p-star",
    source=at("proof of Lemma 4.10, for any right side"),
    assume=[kappa >= 0, p_star(G * dx, inv(G) * ds)],
    show=dot(dx, ds) >= -kappa * norm(dx + ds) ** 2,
    proof=deduce(
        facts.ideal_adjoint.at(u=sqrt(w), x=dx, s=inv(G) * ds),
        facts.ideal_polarisation.at(x=dx, s=ds),
    ),
)

inner_product_lower = Claim(
    "hlcp.inner-product-lower",
    source=at("after (24)"),
    on=hlcp_system,
    show=dot(hx, hs) >= -kappa * delta**2,
    proof=deduce(scaled_p_star.at(dx=hx, ds=hs)),
    leans_on=[homogeneous_system_form],
)

homogeneous_bound = Claim(
    "hlcp.homogeneous-bound",
    source=at("Lemma 4.10"),
    on=hlcp_system,
    show=norm(hx) ** 2 + norm(hs) ** 2 <= (1 + 2 * kappa) * delta**2,
    proof=deduce(inner_product_lower),
    leans_on=[inner_product_lower],
)


def _potra_stoer(x: Term, s: Term) -> Term:
    """u and y are free, and a and b are what they make of the system."""
    u, y = var("u", "element"), var("y", "element")
    a, b = let("a", circ(s, u) + circ(x, y)), let("b", Q * u + R * y)
    D = let("D", L(sqrt(circ(s, inv(x)))))
    zeta = let("zeta", sqrt(dot(b, inv(Q * inv(D) ** 2 * Q.T + R * D**2 * R.T) * b)))
    scaled = norm(circ(circ(x, s) ** number("-1/2"), a))
    return norm(D * u) ** 2 + norm(inv(D) * y) ** 2 <= (sqrt(1 + 2 * kappa) * scaled + A * zeta) ** 2


potra_stoer = Claim(
    "hlcp.potra-stoer",
    source=at("Lemma A"),
    on=hlcp_orthant,
    show=_potra_stoer(var("x", "element"), var("s", "element")),
    erratum=misprint("It needs x, s > 0, without which D is undefined."),
)
potra_stoer_corrected = potra_stoer.corrected(show=_potra_stoer(x, s))

_delta, _xi, _total, _rest = map(var, ["delta", "xi", "total", "rest"])
direction_arithmetic = Claim(
    "hlcp.direction-arithmetic",
    source=at("proof of Lemma 4.11"),
    assume=[
        kappa >= 0,
        _delta >= 0,
        _xi >= 0,
        _total >= 0,
        _total <= _delta + sqrt(2) * _xi,
        _rest <= (1 + 2 * kappa) * _total**2,
    ],
    show=_rest + _xi**2 <= (sqrt(1 + 2 * kappa) * _delta + A * _xi) ** 2,
    proof=deduce(Eq(sqrt(2 + 4 * kappa), sqrt(2) * sqrt(1 + 2 * kappa))),
)

_REST = norm(dx - ax) ** 2 + norm(ds - bs) ** 2
least_solution = Claim(
    "hlcp.least-solution",
    source=at("the definition of xi"),
    on=hlcp_system,
    show=[Eq(2 * omega, _REST + xi**2), norm(ax + bs) <= sqrt(2) * xi],
    remark="(dx, ds) is any solution of the first equation, so none is shorter than (ax, bs).",
    proof=deduce(norm(ax - bs) >= 0),
)

_BOUND = (sqrt(1 + 2 * kappa) * delta + A * xi) ** 2
_TOTAL = norm(p - ax - bs)
direction_bound = Claim(
    "hlcp.direction-bound",
    source=at("Lemma 4.11"),
    on=hlcp_system,
    show=norm(dx) ** 2 + norm(ds) ** 2 <= _BOUND,
    proof=deduce(
        least_solution,
        scaled_p_star.at(dx=dx - ax, ds=ds - bs),
        algebra.triangle.at(x=p, s=-ax - bs),
        direction_arithmetic.at(delta=delta, xi=xi, total=_TOTAL, rest=_REST),
    ),
    leans_on=[homogeneous_bound, potra_stoer],
)

_dx9 = let("dx9", solved(rhs, inv(v) - v))
direction_bound_system_label = Claim(
    "hlcp.direction-bound-system-label",
    source=at("Lemma 4.11"),
    on=hlcp_system,
    show=norm(_dx9) ** 2 + norm(inv(v) - v - _dx9) ** 2 <= _BOUND,
    erratum=misprint(
        "The lemma names system (9), but its proof has dx + ds = e - v, as in (13).",
        **step_witness(["1/2"], ["1/4"]),
        Q=[[1]],
        R=[[-1]],
        kappa=0,
    ),
)
system_label_corrected = direction_bound_system_label.corrected(direction_bound)
