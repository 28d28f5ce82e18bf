"""General lemmas about logarithms and powers, proved from the standard facts."""

from typing import Any

from lemmas import facts
from lemmas.matrices import SOURCE
from verify import *

x, y, M, eps = (var(name, "positive") for name in ("x", "y", "M", "eps"))
p, theta = var("p"), var("theta")

log_quotient = Claim(
    "scalar.log-quotient",
    source=SOURCE,
    show=Eq(log(x / y), log(x) - log(y)),
    proof=deduce(facts.log_product.at(x=x / y)),
)

log_increasing = Claim(
    "scalar.log-increasing",
    source=SOURCE,
    show=[Iff(x < y, log(x) < log(y)), Iff(y < x, log(y) < log(x))],
    proof=deduce(
        log_quotient, log_quotient.at(x=y, y=x), facts.log_tangent.at(x=x / y), facts.log_tangent.at(x=y / x)
    ),
)

log_one = Claim(
    "scalar.log-one", source=SOURCE, show=Eq(log(1), 0), proof=deduce(facts.log_product.at(x=1, y=1))
)

exp_above_tangent = Claim(
    "scalar.exp-above-tangent",
    source=SOURCE,
    show=exp(p) >= 1 + p,
    proof=deduce(facts.log_exp, facts.log_tangent.at(x=exp(p))),
)

next_power = Claim(
    "scalar.next-power",
    source=SOURCE,
    show=Eq(x ** (p + 1), x * x**p),
    proof=deduce(
        facts.log_power,
        facts.log_power.at(p=p + 1),
        facts.log_product.at(y=x**p),
        log_increasing.at(x=x ** (p + 1), y=x * x**p),
    ),
)

zeroth_power = Claim(
    "scalar.zeroth-power",
    source=SOURCE,
    assume=Eq(p, 0),
    show=Eq(x**p, 1),
    proof=deduce(facts.log_power, log_one, log_increasing.at(x=x**p, y=1)),
)

geometric_decay = Claim(
    "scalar.geometric-decay",
    source=SOURCE,
    assume=[theta < 1, p >= 0],
    show=Implies(eps < (1 - theta) ** p * M, p * theta < log(M / eps)),
    proof=deduce(
        facts.log_tangent.at(x=1 - theta),
        facts.log_power.at(x=1 - theta),
        log((1 - theta) ** p) <= -p * theta,
        facts.log_product.at(x=(1 - theta) ** p, y=M),
        log_quotient.at(x=M, y=eps),
        log_increasing.at(x=eps, y=(1 - theta) ** p * M),
    ),
    remark="What shrinks by 1 - theta in each pass is at most eps after log(M/eps)/theta passes.",
)


def schedule(factor: Term, k: Term) -> list[Any]:
    """The steps of an induction that shows something to be a multiple of factor^(k − 1)."""
    return [zeroth_power.at(x=factor, p=k - 1), next_power.at(x=factor, p=k - 1)]
