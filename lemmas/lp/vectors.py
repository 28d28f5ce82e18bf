"""General lemmas about vectors. No standard fact reaches single entries, so they are only tested."""

from lemmas.lp.operations import norm_1, norm_inf, quotient
from lemmas.lp.subjects import lp_vectors
from lemmas.lp.symbols import u, v
from verify import *

SOURCE = "a general lemma"
s = var("s")

holder = Claim(
    "lp.vectors.holder", source=SOURCE, on=lp_vectors, show=abs(dot(u, v)) <= norm_inf(u) * norm_1(v)
)

norms = Claim(
    "lp.vectors.norms",
    source=SOURCE,
    on=lp_vectors,
    show=[
        norm_1(u) >= 0,
        norm_inf(u) >= 0,
        Eq(norm_1(s * u), abs(s) * norm_1(u)),
        Eq(norm_inf(s * u), abs(s) * norm_inf(u)),
    ],
)

orthant = Claim(
    "lp.vectors.orthant",
    source=SOURCE,
    on=lp_vectors,
    assume=[u >= 0, v >= 0],
    show=[dot(u, v) >= 0, u + abs(s) * v >= 0],
)

ratios = Claim(
    "lp.vectors.ratios",
    source=SOURCE,
    on=lp_vectors,
    assume=v > 0,
    show=[
        norm_inf(quotient(u, v)) >= 0,
        norm_inf(u) <= norm_inf(quotient(u, v)) * norm_inf(v),
    ],
)
