"""The planted claims that the search was developed on. None carries a witness."""
# ruff: noqa: F403, F405

from benchmarks.planted.twins import *
from lemmas.hlcp import symbols as hlcp
from lemmas.hlcp.subjects import hlcp_step
from lemmas.lp import symbols as lp
from lemmas.lp.subjects import lp_step
from lemmas.nt import symbols as nt
from lemmas.nt.subjects import nt_pair, nt_short_step, nt_step
from verify import *

circ, e, rank = jordan.circ, jordan.e, jordan.rank
half, unit = number("1/2"), [t >= 0, t <= 1]
commute = Eq(P * Q, Q * P)
divergence = a * log(a / b) + (1 - a) * log((1 - a) / (1 - b))
kantorovich = (lambda_min(P) + lambda_max(P)) ** 2 / (4 * lambda_min(P) * lambda_max(P))
contraction = nt.delta**2 / sqrt(2 * (1 - nt.delta**2))

TIGHTENED = [
    upper("means", 2 * a * b, a**2 + b**2),
    upper("nesbitt", number("3/2"), a / (b + c) + b / (a + c) + c / (a + b)),
    upper("x-exp", a * exp(-a), exp(-1)),
    upper("log", log(1 + a), a),
    upper("entropy", -a * log(a), exp(-1)),
    upper("omega", a**2 / (2 * (1 + a)), a - log(1 + a)),
    upper("harmonic", 9, (a + b + c) * (1 / a + 1 / b + 1 / c)),
    upper("bump", t * (1 - t) ** 3, number("27/256"), assume=unit),
    upper("sphere", x + 2 * y + 2 * z, 3, assume=Eq(x**2 + y**2 + z**2, 1)),
    upper("simplex", a * b**2 * c**3, number("1/432"), assume=Eq(a + b + c, 1)),
    upper("pinsker", 2 * (a - b) ** 2, divergence, assume=[a < 1, b < 1]),
    upper("young", a * b, a * log(a) - a + exp(b), assume=b <= 5),
    upper("cauchy-schwarz", dot(u, v), norm(u) * norm(v), assume=n >= 4),
    upper("commutator", norm(F * G - G * F) ** 2, 2 * norm(F) ** 2 * norm(G) ** 2),
    upper("trace-inverse", n**2, tr(P) * tr(inv(P)), assume=n >= 3),
    upper("rayleigh", dot(u, P * u), lambda_max(P), assume=[n >= 3, Eq(norm(u), 1)]),
    upper("purity", 1 / n, tr(W**2), assume=[n >= 3, Eq(tr(W), 1)]),
    upper(
        "kantorovich", dot(u, P * u) * dot(u, inv(P) * u), kantorovich * norm(u) ** 4, assume=kantorovich >= 2
    ),
    upper("orthogonal", 2 * norm(u) * norm(v), norm(u + v) ** 2, assume=[n >= 3, Eq(dot(u, v), 0)]),
    upper("cross-term", norm(A * B + B * A), norm(A + B) ** 2 / sqrt(2), assume=Eq(tr(A * B), 0)),
    upper("skew", 2 * spectral_norm(N) ** 2, norm(N) ** 2, assume=n >= 4),
    upper("determinant", det(P), (tr(P) / n) ** n, assume=n >= 3),
    upper("traceless", lambda_max(A), sqrt((n - 1) / n) * norm(A), assume=[n >= 3, Eq(tr(A), 0)]),
    upper("rotation", tr(F * P), tr(P), assume=[n >= 3, Eq(F.T * F, I)]),
    upper("jordan-product", norm(circ(g, h)), norm(g) * norm(h), assume=rank >= 2),
    upper("jordan-trace", tr(g) ** 2, rank * norm(g) ** 2, assume=rank >= 3),
    upper("jordan-cross-term", norm(circ(g, h)), norm(g + h) ** 2 / sqrt(8), assume=Eq(dot(g, h), 0)),
    upper("jordan-inverse", 2 * rank, tr(p) + tr(inv(p)), assume=rank >= 2),
    upper("nt-cross-term", norm(nt.DXS) ** 2, norm(nt.DV) ** 4 / 8, on=nt_step),
    upper("nt-spectral", spectral_norm(nt.DXS), nt.mu * nt.delta**2, on=nt_step),
    upper("nt-contraction", nt.delta_next, contraction, on=nt_step, assume=nt.delta < 1),
    upper("hlcp-product", norm(circ(hlcp.dx, hlcp.ds)), hlcp.omega, on=hlcp_step),
]

DROPPED = [
    needs("dropped.bernoulli", x >= -2, (1 + x) ** 5 >= 1 + 5 * x),
    needs("dropped.log", x >= -half, log(1 + x) >= x - x**2, [x > -1]),
    needs("dropped.cubes", x + y + z >= 0, x**3 + y**3 + z**3 >= 3 * x * y * z),
    needs(
        "dropped.triangle",
        [a <= b + c, b <= a + c, c <= a + b],
        a**2 + b**2 + c**2 <= 2 * (a * b + b * c + a * c),
    ),
    needs("dropped.product-one", a * b * c >= 1, a + b + c >= 3, [a * b * c >= number("0.97")]),
    needs("dropped.whole", Eq(x, floor(x)), x**2 >= x),
    needs("dropped.symmetric", Eq(F.T, F), tr(F**2) >= 0),
    needs("dropped.positive", A >= 0, det(A) <= det(B), [A <= B]),
    needs("dropped.order", P <= Q, inv(Q) <= inv(P), [tr(P) <= tr(Q), det(P) <= det(Q)]),
    needs("dropped.contraction", W <= I, W**2 <= W, [tr(W) <= number("1.01"), n >= 3]),
    needs("dropped.special", det(F) > 0, Eq(det(F), 1), [Eq(F.T * F, I), n >= 2]),
    needs("dropped.kernel", Eq(F.T, F), Eq(F.T * u, 0), [Eq(F * u, 0), norm(u) >= 1, n >= 3]),
    needs("dropped.jordan-cone", g >= 0, norm(g) <= tr(g), [tr(g) >= 0]),
    needs("dropped.nt-near", nt.delta < 1, nt.X_next > 0, on=nt_step),
    needs("dropped.nt-gap", Eq(nt.gap, n * nt.mu), nt.gap_next >= nt.gap, on=nt_step),
    needs("dropped.first-pass", nt.k >= 2, nt.gap_next < nt.gap, on=nt_short_step),
    needs("dropped.lp-full-step", Eq(lp.theta, 1), Eq(lp.rho_next, 0), on=lp_step),
]

NON_COMMUTING = [
    needs("non-commuting.square", commute, P**2 <= Q**2, [P <= Q]),
    needs("non-commuting.anticommutator", commute, P * Q + Q * P > 0),
    needs("non-commuting.trace", commute, tr(P * Q * P * Q) >= tr(P**2 * Q**2)),
    needs("non-commuting.triple", commute, tr(P * Q * R) > 0),
    needs("non-commuting.root", commute, sqrt(P + Q) <= sqrt(P) + sqrt(Q)),
    needs("non-commuting.spectral", commute, spectral_norm(P * Q) <= lambda_max(P * Q)),
    needs("non-commuting.cube-convex", commute, (P + Q) ** 3 <= 4 * (P**3 + Q**3)),
    needs("non-commuting.near", commute, P**2 <= Q**2, [P <= Q, P >= I, Q <= number("1.1") * I]),
    twins("non-commuting.jordan-cone", {"show": circ(p, q) >= 0}, {"show": jordan.P(p) * q >= 0}),
    twins(
        "non-commuting.associative",
        {"show": Eq(circ(circ(g, h), h), circ(g, h**2))},
        {"show": Eq(circ(circ(g, h), g**2), circ(g, circ(h, g**2)))},
    ),
    twins(
        "non-commuting.nt-product",
        {"show": Eq(norm(nt.X * nt.S), norm(nt.V**2))},
        {"show": norm(nt.X * nt.S) >= norm(nt.V**2)},
        on=nt_pair,
    ),
]

LARGE = [
    needs("large-n.trace", n <= 7, tr(W) <= 7 * lambda_max(W)),
    needs("large-n.trace-norm", n <= 8, tr(A) ** 2 <= 8 * norm(A) ** 2),
    needs("large-n.frobenius", n <= 11, norm(F) ** 2 <= 11 * spectral_norm(F) ** 2),
    needs("large-n.sixteen", n <= 15, tr(P) <= 15 * lambda_max(P)),
    needs("large-n.determinant", n <= 9, det(I + W) <= 1000, [W <= I]),
    needs("large-n.spread", n <= 8, lambda_max(A) ** 2 <= number("7/8") * norm(A) ** 2, [Eq(tr(A), 0)]),
    needs("large-n.purity", n <= 12, tr(W**2) >= number("1/12"), [Eq(tr(W), 1)]),
    needs("large-n.thirty", n <= 29, log(det(P)) <= 29 * log(lambda_max(P)), [P >= I]),
    needs("large-n.jordan", rank <= 7, tr(p) <= 7 * lambda_max(p)),
    needs("large-n.nt-gap", n <= 7, nt.gap_next <= 7 * nt.mu, on=nt_step),
    needs("large-n.nt-theta", n <= 7, nt.theta >= number("0.18"), on=nt_short_step),
]

HUGE = [
    needs("huge.log", a <= 10**20, log(a) <= 50),
    needs("huge.log-log", a <= 10**50, log(log(a)) <= 5, [a >= 2]),
    needs("huge.power", a <= 10**30, a ** number("1/100") <= 2 + log(a), [a >= 1]),
    needs("huge.exponential", a <= 10**6, exp(a / 10**6) <= 3 + a**3),
    needs("huge.count", k <= 10**9, sqrt(k) <= 10**5 * log(k + 1)),
    needs("huge.compound", k <= 10**6, (1 + 1 / k) ** k <= exp(1) - number("1e-9")),
    needs("huge.ratio", a <= 10**20 * b, log(a) - log(b) <= 120),
    needs("huge.small", a >= number("1e-30"), -log(a) <= 200),
    needs("huge.condition", P >= I / 10**9, log(lambda_max(P) / lambda_min(P)) <= 60, [P <= I]),
    needs("huge.scale", norm(u) <= 10**9, log(1 + norm(u)) <= 70),
    needs("huge.nt-mu", nt.mu <= 10**9, log(nt.mu) <= 40, on=nt_pair),
]

SMALL = [
    tiny("square", 2 * x, x**2 + 1),
    tiny("exp", 1 + (x - number("3/7")), exp(x - number("3/7"))),
    tiny("log", log(a), a / exp(1)),
    tiny("root", 2 * sqrt(3), a + 3 / a),
    tiny("limit", 0, 1 / (1 + a)),
    tiny("two", 2 * x * y + 6 * y, x**2 + 2 * y**2 + 9),
    tiny("transcendental", 3 - 3 * log(3), exp(x) - 3 * x),
    tiny("trace", 2 * n, tr(P) + tr(inv(P)), assume=n >= 2),
    tiny("vectors", 2 * dot(u, v), norm(u) ** 2 + norm(v) ** 2, assume=[n >= 3, norm(u) >= 1]),
    tiny("jordan", log(det(p)), tr(p) - rank, assume=rank >= 2),
    varied("tiny.identity", lambda d: Eq(log(a * b), log(a) + log(b) + d), TINY, 0),
    varied("tiny.nt-gap", lambda d: nt.gap_next <= n * nt.mu * (1 - d), TINY, 0, on=nt_step),
]

_spot = number("0.7310585786")
WINDOWS = [
    varied("window.interval", lambda w: Not(And(x > _spot, x < _spot + w)), NARROW, 0),
    varied("window.square", lambda w: (x - _spot) ** 2 >= w**2, NARROW, 0),
    varied("window.root", lambda w: abs(x**2 - 2) >= w, NARROW, 0),
    varied("window.log", lambda w: abs(log(a) + a - 3) >= w, NARROW, 0),
    varied("window.pi", lambda w: abs(x - pi) >= w, NARROW, 0),
    varied("window.spike", lambda s: s * exp(-(((3 * x - 7) / NARROW) ** 2)) <= 1 + x**2, 7, 1),
    varied("window.pole", lambda s: s / (1 + ((a**3 - 5) / NARROW) ** 2) <= 1 + a, 3, 1),
    varied("window.tent", lambda s: Max(0, s - abs(exp(x) - 5) / NARROW) <= 1, 2, 1, assume=abs(x) <= 9),
    varied("window.plane", lambda w: (x + y - 3) ** 2 + (x * y - 1) ** 2 >= w**2, NARROW, 0),
    varied(
        "window.implied", lambda s: Implies(abs(a * exp(a) - 1) < NARROW, a > s), "0.6", "0.5", assume=a < 9
    ),
    varied("window.trace", lambda w: abs(tr(P**2) - 7) >= w, NARROW, 0, assume=n >= 2),
    varied("window.nt-delta", lambda w: abs(nt.delta - number("0.4")) >= w, NARROW, 0, on=nt_pair),
]

EQUALITIES = [
    strict("rational", 0, 49 * x**2 - 42 * x + 9),
    strict("quartic", 0, (13 * x - 5) ** 4),
    strict("log", log(a), a - 1),
    strict("shifted-exp", 7 * x - 2, exp(7 * x - 3), assume=abs(x) <= 100),
    strict("bump", t**2 * (1 - t) ** 5, number("12500/823543"), assume=unit),
    strict("end", t**2, t, assume=[t > 0, t <= 1]),
    strict("simplex", a * b * c, number("1/27"), assume=Eq(a + b + c, 1)),
    strict("two", 0, (3 * x - 2 * y - 1) ** 2 + (x + 5 * y - 4) ** 2),
    strict("inverse-root-two", t * sqrt(1 - t**2), half, assume=unit),
    strict("golden", 0, (x**2 - x - 1) ** 2),
    strict("root-three", 2 * sqrt(3), a + 3 / a),
    strict("euler", log(a), a / exp(1)),
    strict("kink", 0, Max(5 * x - 2, 2 - 5 * x) + Min(x**2, 0)),
    strict("whole", 0, (k**2 - 1369 * j**2) ** 2 + (j - 3) ** 2),
    strict("identity", log(det(P)), tr(P) - n, assume=n >= 3),
    strict("parallel", dot(u, v), norm(u) * norm(v), assume=[n >= 3, norm(u) > 0, norm(v) > 0]),
    strict("jordan", 2 * rank, tr(p) + tr(inv(p)), assume=rank >= 2),
    strict("nt-centre", nt.delta_next, nt.delta, on=nt_step, assume=nt.delta <= half),
]

UNDEFINED = [
    needs("undefined.quotient", Ne(17 * x, 5), Eq((17 * x - 5) / (17 * x - 5), 1)),
    needs("undefined.removable", Ne(a, 1), (a - 1) / log(a) > 0),
    needs("undefined.log", Ne(11 * x, 3), log((11 * x - 3) ** 2) <= (11 * x - 3) ** 2),
    needs("undefined.mean", Ne(a, b), (a - b) / (log(a) - log(b)) <= (a + b) / 2),
    needs("undefined.exp", Ne(3 * x, 2), (3 * x - 2) / (exp(3 * x - 2) - 1) > 0, [abs(x) <= 100]),
    needs("undefined.root-two", Ne(2 * x**2, 1), 1 / (2 * x**2 - 1) ** 2 > 0),
    needs("undefined.expanded", Ne(9 * a, 4), 1 / (9 * a - 12 * sqrt(a) + 4) > 0),
    needs("undefined.point", Ne(x, 2), 1 / ((x - 2) ** 2 + (3 * y + x) ** 2) > 0),
    needs("undefined.resolvent", lambda_min(P) > 7, norm(inv(P - 7 * I)) > 0, [n >= 2]),
    needs("undefined.trace", Ne(tr(P), 13), 1 / (tr(P) - 13) ** 2 > 0, [n >= 3]),
    needs(
        "undefined.direction",
        norm(u - 3 * v) > 0,
        Eq(norm((u - 3 * v) / norm(u - 3 * v)), 1),
        [n >= 2, norm(v) >= 1],
    ),
    needs("undefined.jordan", p > 5 * e, norm(inv(p - 5 * e)) > 0),
    needs("undefined.nt-ratio", nt.delta > 0, nt.delta_next / nt.delta <= 1, [nt.delta <= half], on=nt_step),
]

PLANTED = [*TIGHTENED, *DROPPED, *NON_COMMUTING, *LARGE, *HUGE, *SMALL, *WINDOWS, *EQUALITIES, *UNDEFINED]
