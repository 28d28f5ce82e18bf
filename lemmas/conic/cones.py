"""Classes of programs, the non-symmetric cones, and dual cones.

The exponential cone has the coordinates (x,y,z) of the later slides: the early (t,tx,ty) is (tx,ty,t).
"""

from fractions import Fraction
from random import Random

from algorithms.arithmetic import Arithmetic, Scalar
from algorithms.cones import Power
from algorithms.errors import InputError
from lemmas.conic import at
from lemmas.conic.cases import seeded
from lemmas.conic.subjects import conic_pair, symmetric_pair
from lemmas.conic.symbols import *
from verify import *

_x0, _e = let("x0", entry(x, 1)), first_axis(x)
_x_bar = let("x_bar", x - _x0 * _e)
_arrow = let("arrow", _x0 * I + _e * _x_bar.T + _x_bar * _e.T)
inclusion = Claim(
    "conic.lp-socp-sdp-inclusion",
    source=at("classes of programs"),
    show=[Iff(_x0 >= norm(_x_bar), _arrow >= 0), Eq(lambda_min(_arrow), _x0 - norm(_x_bar))],
    remark="A Lorentz cone is a section of a PSD cone, and for n = 1 it is the half-line.",
)

u, v, z, scale = var("u"), var("v"), var("z"), var("t", "positive")
p = var("p", "positive")
q = let("q", p / (p - 1))
x1, x2, s1, s2 = (var(name, "positive") for name in ("x1", "x2", "s1", "s2"))
K_p = choice("K_p", "barrier", read_barrier, ["power(2)"])
_NUMBERS = [u, v, z, scale, p, x1, x2, s1, s2]


def _numbers(rng: Random) -> Case:
    case = {variable.name: Fraction(rng.randint(1, 30), rng.choice([1, 7, 10, 100])) for variable in _NUMBERS}
    signed = {name: case[name] * rng.choice([1, 1, 1, -1, -1, 0]) for name in "uvz"}
    return case | signed | {"p": 1 + case["p"] * rng.choice([0, 1, 1, 1, 1])}


def _observe(case: Case, ar: Arithmetic) -> Values:
    if case["p"] < 1 or max(abs(case["u"]) / case["t"], abs(case["u"]), case["p"]) > 10**4:
        raise InputError("p is at least 1, and the exponents are kept within 10^4")
    values = {variable: ar.number(case[variable.name]) for variable in _NUMBERS}
    return values | ({K_p: Power(case["p"])} if case["p"] > 1 else {})


numbers = Subject(
    "conic-numbers",
    "any reals u, v, z, positive t, x1, x2, s1, s2, and p >= 1; K_p is the power cone, where p > 1",
    quantities=[*_NUMBERS, K_p],
    sources=[Constructed(name="numbers", inputs=_NUMBERS, cases=seeded(_numbers), observe=_observe)],
)

K_exp = let("K_exp", cone("exp"))


def column(*entries: Term | int) -> Term:
    return matrix([[value] for value in entries])


_above, _on_face = v >= exp(u), And(u <= 0, v >= 0)
_in_closure = member(K_exp, column(scale * u, scale * v, scale))
exp_closure = Claim(
    "conic.exp-cone-closure",
    source=at("non-symmetric cones"),
    on=numbers,
    show=Iff(_in_closure, And(_above, Eq(scale, 0), _on_face)),
    erratum=misprint(
        "The two sets are disjoint. The closure is their union.",
        u=0,
        v=2,
        z=0,
        t=1,
        p=2,
        x1=1,
        x2=1,
        s1=1,
        s2=1,
    ),
)
exp_closure_corrected = exp_closure.corrected(
    show=[
        Iff(_in_closure, _above),
        Iff(member(K_exp, column(u, v, 0)), _on_face),
        Not(member(K_exp, column(u, v, -scale))),
        Implies(_on_face, v + scale >= scale * exp(u / scale)),
        Implies(v >= scale * exp(u / scale), And(v > 0, u <= sqrt(scale * abs(v)))),
    ],
    remark="As t -> 0 the last two show that the face is in the closure, and that nothing else with t = 0 is.",
)

exp_constraint = Claim(
    "conic.exp-constraint",
    source=at("non-symmetric cones"),
    on=numbers,
    show=Iff(v >= exp(u), member(K_exp, column(u, v, 1))),
)


def _power(ar: Arithmetic, base: Scalar, exponent: Scalar) -> Scalar:
    """max(base, 0)^exponent, for a positive exponent."""
    return ar.exp(exponent * ar.log(base)) if base > 0 else ar.number(0)


power = function("power", _power)
power_constraint = Claim(
    "conic.power-constraint",
    source=at("non-symmetric cones"),
    on=numbers,
    show=Iff(u >= power(abs(z), p), And(u >= 0, abs(z) <= power(u, 1 / p))),
    remark="The right side defines (u, 1, z) in K_p.",
)

_apart = let("separator", separator(K, x, h))
bidual = Claim(
    "conic.bidual",
    source=at("the dual cone"),
    on=conic_pair,
    assume=Not(member(K, h)),
    show=[dot(s, x) > 0, Not(member(K_star, -s)), interior(K_star, _apart), dot(_apart, h) < 0],
    remark="K* is pointed with an interior, is positive on K, and cuts off each h outside K. So K** = K. "
    "As h nears K, the separator tends to a boundary point of K* that supports K.",
)

_W = weights(K, x)
self_dual = Claim(
    "conic.self-dual-cones",
    source=at("examples of dual cones"),
    on=symmetric_pair,
    assume=Not(member(K, h)),
    show=[dot(x, _W * w) > 0, interior(K, inv(_W) * _apart), dot(_apart, h) < 0],
    remark="The weights turn coordinates into tr(AB). A point of K is negative on each h outside K.",
)

_normal = column(-1, exp(u - 1), -u)
exp_dual = Claim(
    "conic.exp-dual",
    source=at("examples of dual cones"),
    on=numbers,
    show=[
        dot(_normal, column(z, exp(z), 1)) >= 0,
        Eq(dot(_normal, column(1 - u, exp(1 - u), 1)), 0),
        Iff(member(dual(K_exp), column(-scale, scale * v / exp(1), -scale * u)), v >= exp(u)),
    ],
    remark="Each boundary ray of the printed set is non-negative on the cone, and touches it.",
)


def _mean(a: Term, b: Term) -> Term:
    return a ** (1 / p) * b ** (1 / q)


power_dual = Claim(
    "conic.power-dual",
    source=at("examples of dual cones"),
    on=numbers,
    assume=p > 1,
    show=[
        x1 * s1 / p + x2 * s2 / q >= _mean(x1, x2) * _mean(s1, s2),
        Eq(1 / p + 1 / q, _mean(1 / s1, 1 / s2) * _mean(s1, s2)),
        Iff(member(dual(K_p), column(s1 / p, s2 / q, z)), abs(z) <= _mean(s1, s2)),
    ],
    remark="Each boundary ray of the printed set is non-negative on the cone, and touches it at (1/s1, 1/s2).",
)

_dual_of_K_1 = And(*(dot(column(u, v, z), column(*ray)) >= 0 for ray in ((1, 0, 1), (1, 0, -1), (0, 1, 0))))
endpoints = Claim(
    "conic.power-dual-endpoints",
    source=at("examples of dual cones"),
    show=Iff(_dual_of_K_1, And(abs(z) <= u, Eq(v, 0))),
    erratum=error("At p = 1 the formula has y/q = 0, but (0, 1, 0) is in the dual.", u=0, v=1, z=0),
    remark="K_1 is spanned by the three rays on the left. The case of an infinite p is its mirror image.",
)
endpoints_corrected = endpoints.corrected(
    show=Iff(And(u + z >= 0, u - z >= 0, v >= 0), And(abs(z) <= u, v >= 0)),
    proof=deduce(),
    remark="The limit of |z| <= (pu)^(1/p) (qv)^(1/q) as p -> 1.",
)

classification = Note(
    "conic.symmetric-classification",
    source=at("symmetric cones"),
    says="A homogeneous cone that is linearly isomorphic to its dual is a product of orthants, Lorentz cones "
    "and real, complex, quaternion or 3x3 octonion PSD cones.",
    reason="That a cone is isomorphic to none in a list is no relation between numbers.",
    erratum=error(
        "Vinberg's cone K = {a, b, c >= 0, ab >= p^2, ac >= q^2} is homogeneous and irreducible, and is not L_5. "
        "A swap takes K x K* to its dual."
    ),
)
classification_corrected = Note(
    "conic.symmetric-classification.corrected",
    source=f"repair of {classification.source}",
    says="The same, for a homogeneous cone that equals its dual in some inner product.",
    reason="This is the theorem of Koecher and Vinberg, which is no relation between numbers either.",
)
