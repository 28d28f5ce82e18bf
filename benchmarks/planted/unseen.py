"""Planted claims that were written after the search, as a check that it catches kinds and not instances."""
# ruff: noqa: F403, F405

from benchmarks.planted.twins import *
from verify import *

unit, rank = [t >= 0, t <= 1], jordan.rank

UNSEEN = [
    upper("holder", a * b, a**3 / 3 + 2 * b ** number("3/2") / 3),
    upper("ellipse", x * y, 3, assume=Eq(x**2 / 4 + y**2 / 9, 1)),
    upper("ordered", tr(P * R), tr(Q * R), assume=[P <= Q, n >= 3]),
    upper("fidelity", tr(sqrt(P)) ** 2, n, assume=[Eq(tr(P), 1), n >= 2]),
    upper("unimodular", n, tr(P), assume=[Eq(det(P), 1), n >= 3]),
    upper("gap", lambda_max(A) - lambda_min(A), sqrt(2) * norm(A), assume=n >= 4),
    upper("jordan-quadratic", norm(jordan.P(p) * g), lambda_max(p) ** 2 * norm(g), assume=rank >= 3),
    needs(
        "dropped.schur",
        z >= 0,
        x * (x - y) * (x - z) + y * (y - x) * (y - z) + z * (z - x) * (z - y) >= 0,
        [x >= 0, y >= 0],
    ),
    needs("dropped.projection", Eq(F.T, F), spectral_norm(F) <= 1, [Eq(F * F, F)]),
    needs("non-commuting.inverse-square", Eq(P * Q, Q * P), inv(P + Q) ** 2 <= inv(P) ** 2),
    needs(
        "non-commuting.determinant",
        Eq(A * B, B * A),
        det(A**2 + B**2) <= det(A**2 + B**2 + (A * B - B * A)) - norm(A * B - B * A) ** 4,
    ),
    needs("large-n.nuclear", n <= 16, tr(sqrt(W)) <= 4 * sqrt(tr(W))),
    needs("large-n.skew", n <= 11, norm(N) ** 2 <= 10 * spectral_norm(N) ** 2),
    needs("huge.slow", a <= 10**12, log(1 + a) ** 2 <= 4000 + 1 / a),
    needs("huge.band", a <= 10**20, abs(log(a) - 77) >= 1),
    tiny("entropy", -exp(-1), a * log(a)),
    tiny("cubic", 3 * a * b, a**3 + b**3 + 1),
    varied("window.cubic", lambda w: (x**3 - x - 1) ** 2 >= w**2, NARROW, 0),
    varied("window.floor", lambda w: Or(7 * t <= 3, 7 * t >= 3 + w), NARROW, 0, assume=unit),
    varied("window.determinant", lambda w: abs(det(P) - pi) >= w, NARROW, 0, assume=n >= 2),
    strict("cubic", t - t**3, 2 / sqrt(27), assume=unit),
    strict("shifted", 12 * x + 10 * y, 9 * x**2 + 25 * y**2 + 5),
    strict("multiple", 6 * tr(A), tr(A**2) + 9 * n, assume=n >= 2),
    needs("undefined.cube-root", Ne(a**3, 2), 1 / (a**3 - 2) ** 2 > 0),
    needs("undefined.pencil", Ne(det(A + 2 * P), 0), Eq(inv(A + 2 * P) * (A + 2 * P), I), [n >= 3]),
]
