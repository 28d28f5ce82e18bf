"""Exercises 3.5 and 3.6. The others are built-in problems."""

from lemmas.lp import at
from lemmas.lp.direction import ON_PATH, mu_on_central_path
from lemmas.lp.stopping import level
from lemmas.lp.subjects import lp_iterate, lp_move
from lemmas.lp.symbols import *
from verify import *

gap_diverges_on_path = Claim(
    "lp.gap-diverges-on-path",
    source=at("Exercise 3.5"),
    on=lp_move,
    assume=ON_PATH,
    show=[Eq(gap, (n + m) * mu_point), Implies(mu_point > level, gap > level)],
    proof=deduce(mu_on_central_path),
    remark="The gap passes any level once mu does.",
)

_scale = Max(largest(quotient(c, A.T * y_ray)), abs(level) / norm(y_ray))
y_large = let("y_large", _scale * y_ray)

bounded_primal_unbounded_dual = Claim(
    "lp.bounded-primal-unbounded-dual",
    source=at("Exercise 3.6"),
    on=lp_iterate,
    assume=[A * x < b, y_ray >= 0, A.T * y_ray > 0],
    show=[y_large >= 0, A.T * y_large >= c, norm(y_large) >= level],
    leans_on=[gap_diverges_on_path],
    remark="x is an interior point. The primal set is then bounded just if such a y_ray exists (Ville's theorem).",
)
