"""Self-scaled barriers, the scaling point, and the Nesterov-Todd direction."""

from lemmas import facts, matrices
from lemmas.conic import at
from lemmas.conic.cones import K_exp, column
from lemmas.conic.subjects import conic_pair, nt_pass, orthant_pair, symmetric_pair
from lemmas.conic.symbols import *
from verify import *

w_star, s_inverse = let("w_star", scaling_point(K, x, s)), let("s_inverse", -F1(F_star, s))


def _self_scaled(barrier: Term) -> list[Term]:
    image = F2(barrier, w) * x
    return [
        interior(K_star, image),
        Eq(F(legendre(barrier), image), F(barrier, x) - 2 * F(barrier, w) - nu(barrier)),
    ]


self_scaled = Claim(
    "conic.self-scaled-identity", source=at("self-scaled barriers"), on=symmetric_pair, show=_self_scaled(K)
)

scaling_point_unique = Claim(
    "conic.scaling-point-unique",
    source=at("self-scaled barriers"),
    on=symmetric_pair,
    show=[interior(K, w_star), Eq(F2(K, w_star) * x, s), Eq(scaling_point(K, x, F2(K, w) * x), w)],
    remark="The last equation says that any w that scales x to s is the one that the formula gives.",
)

classification = Claim(
    "conic.self-scaled-classification",
    source=at("self-scaled barriers"),
    on=symmetric_pair,
    show=[
        *_self_scaled(canonical(K)),
        Not(member(dual(K_exp), F2(K_exp, column(-1, 1, 1)) * column(-100, 1, 50))),
    ],
    remark="The canonical barrier is one weighted sum, and is self-scaled. Of the converse only an instance "
    "can be tried: the barrier of the exponential cone is not.",
)

lp_scaling_point = Claim(
    "conic.lp-scaling-point",
    source=at("examples of scaling points"),
    on=orthant_pair,
    show=[Eq(F2(K, w), diag(w) ** -2), w_star > 0, Eq(diag(w_star) ** 2, diag(x) * inv(diag(s)))],
)

U = var("U", "matrix", 2)
x1, x2, s1, s2 = (var(name, "positive") for name in ("x1", "x2", "s1", "s2"))


def _on_frame(name: str, first: Term, second: Term) -> Term:
    return let(name, U * matrix([[first, 0], [0, second]]) * U.T)


_W = _on_frame("W", sqrt(x1 / s1), sqrt(x2 / s2))
sdp_scaling_point = Claim(
    "conic.sdp-scaling-point",
    source=at("examples of scaling points"),
    assume=invertible(U),
    show=Eq(inv(_W) * _on_frame("X", x1, x2) * inv(_W), _on_frame("S", s1, s2)),
    erratum=error(
        "It holds for an orthogonal U, but X and S share one only if they commute.",
        U=[[1, 1], [0, 1]],
        x1=4,
        x2=1,
        s1=1,
        s2=1,
    ),
)

X, S = var("X", "pd"), var("S", "pd")
_middle = sqrt(S) * X * sqrt(S)
W = let("W", inv(sqrt(S)) * sqrt(_middle) * inv(sqrt(S)))
sdp_scaling_point_corrected = sdp_scaling_point.corrected(
    assume=[],
    show=[W > 0, Eq(inv(W) * X * inv(W), S)],
    proof=deduce(
        matrices.positive_congruence.at(B=sqrt(S), P=X),
        facts.positive_root.at(P=_middle),
        matrices.positive_congruence.at(B=inv(sqrt(S)), P=sqrt(_middle)),
    ),
)

geodesic_mean = Claim(
    "conic.scaling-point-geodesic-mean",
    source=at("examples of scaling points"),
    on=symmetric_pair,
    show=[Eq(2 * distance(K, end, w_star), distance(K, x, s_inverse)) for end in (x, s_inverse)],
)


def _closeness(w: Term) -> Term:
    return dot(x - w, s + F1(K, w))


_gradient = Eq(-(s + F1(K, w)) + F2(K, w) * (x - w), F2(K, w) * x - s)
extremal = Claim(
    "conic.scaling-point-extremal",
    source=at("the scaling point as the nearest point"),
    on=symmetric_pair,
    show=[_closeness(w) <= _closeness(w_star), _gradient],
)
extremal_gradient = Claim(
    "conic.scaling-point-gradient", source=extremal.source, on=conic_pair, show=_gradient
)

nt_plane = Claim(
    "conic.nt-plane",
    source=at("the Nesterov-Todd direction"),
    on=nt_pass,
    show=[Eq(H_w * x - F1(K, x), H_w * s_inverse + s), H_w > 0],
    remark="Both points are on the plane H_w*u + v = s - F'(x). As H_w is positive definite, each multiple of "
    "the plane meets the feasible pairs in one point, and these make a line.",
)

_image, _along_line = let("image", H_w * dx + ds), let("along_line", s - F1(K, x))
affine_is_tangent = Claim(
    "conic.nt-affine-is-tangent",
    source=at("the Nesterov-Todd direction"),
    on=nt_pass,
    assume=Eq(sigma, 0),
    show=Eq(dot(_image, _along_line) ** 2, norm(_image) ** 2 * norm(_along_line) ** 2),
    erratum=error(
        "They agree only on the central path. The planes must pass through (x, -mu*F'(x)) and (-mu*F_*'(s), s).",
        K="orthant(2)",
        A=[[1, 1]],
        x=[1, 2],
        s=[1, 1],
    ),
    remark="(u, v) -> H_w*u + v is one to one on feasible directions, so two are parallel if their images are.",
)
_target = let("target", H_w * (x + dx) + s + ds)
affine_is_tangent_corrected = affine_is_tangent.corrected(
    assume=[],
    show=[Eq(_target, H_w * x - sigma * mu * F1(K, x)), Eq(_target, sigma * mu * (H_w * s_inverse) + s)],
    remark="The plane for sigma*mu meets the feasible pairs at the end of the full step; sigma = 0 is affine.",
)

centring_is_nearest = Note(
    "conic.nt-centring-is-nearest",
    source=at("the Nesterov-Todd direction"),
    says="The centring direction points to the nearest point of that line, and does not advance tau.",
    reason="No norm is named, and the slides' distance is 0 between any two feasible pairs. "
    "That sigma = 1 keeps the gap is conic.gap-monotone.",
)
