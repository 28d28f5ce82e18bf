"""The interval prover: what it proves, what it refuses, and that its enclosures hold the true values."""

from fractions import Fraction
from random import Random

import pytest
from flint import arb

from algorithms.arithmetic import Balls
from verify import Claim, Eq, Min, Or, bisect, exp, floor, log, norm, number, pi, sqrt, var
from verify.language.terms import core
from verify.numerics.evaluator import Evaluator
from verify.provers import intervals, orders
from verify.provers.proofs import prove

x, y, k = var("x"), var("y"), var("k", "natural")
UNIT = [x >= 0, x <= 1]
THIRD = number("1/3")


def failure(assume, show, *steps):
    return prove(Claim("test", assume=assume, show=show, proof=bisect(*steps))).failure


@pytest.mark.parametrize(
    ("assume", "show"),
    [
        (UNIT, x * (1 - x) < 0.2501),
        (UNIT, x**2 <= x),  # a tie at each end
        ([x > 0], 1 / (1 + x) ** 2 < 1 / (1 + x)),  # both sides vanish at infinity
        ([x > 0, x < 1], 1 / x > 1),
        ([], x**2 - x + 1 > 0),
        ([], k * (1 - sqrt(1 - 1 / (2 * k))) <= 0.3),  # the leading terms cancel
        ([], k * log(1 + 1 / k) <= 1.01),
        ([x > 0, x <= 1], exp(x) - 1 <= 2 * x),
        ([x > 0, y > 0, y <= 1 / (1 + x)], x * y < 1.1),  # a range that depends on another variable
        ([*UNIT, y >= 0, y <= 1, x**2 + y**2 <= 1], x + y < 1.5),  # a hypothesis that is no range
        (UNIT, Or(x < 0.6, x > 0.5)),
        (UNIT, Min(x, 1 - x) + abs(x - 2) < pi),
        (UNIT, (x - THIRD) ** 2 > -1e-30),
    ],
)
def test_proves(assume, show):
    assert failure(assume, show) is None


@pytest.mark.parametrize(
    ("assume", "show"),
    [
        (UNIT, x * (1 - x) < 0.25),
        (UNIT, (x - THIRD) ** 2 > 1e-60),  # false only within 1e-30 of 1/3
        (UNIT, Or(x < THIRD, x > THIRD + 1e-90)),
        (UNIT, x**2 < x),  # false only at the ends
        ([x >= 0], x > 0),
        ([x > 0, x <= 1], x < 1),
        ([x >= 0], x < 1e100),
        ([], x > -1e100),
        ([x > 0], x > 1e-100),
        ([], k * (1 - sqrt(1 - 1 / (2 * k))) >= 0.2500001),
        ([x > 0, y > 0, y <= 1 / x], x * y < 1),
        (UNIT, x / x > 0),  # undefined at 0
        (UNIT, 0 * log(x) < 1),
        (UNIT, 1 / (x - THIRD) ** 2 > 0),
        (UNIT, Or(x <= 1, sqrt(x - THIRD) >= 0)),
        (UNIT, Eq(x * 1e-80, 0)),
    ],
)
def test_says_no(assume, show):
    assert failure(assume, show)


def test_cites_a_premise_only_where_its_hypotheses_hold():
    tangent = Claim("tangent", assume=x > 0, show=y - x * y <= y)
    bounded_root = Claim("root", assume=x**2 <= 1, show=[x <= 1, x >= -1])
    assume, show = [x**2 + y**2 <= 1], exp(x) < 2.72
    assert failure(assume, show, bounded_root) is None
    assert failure([x**2 + y**2 <= 2], show, bounded_root)
    assert "step 1 needs x > 0" in failure([y >= 0], x * y >= 0, tangent)


def test_refuses_what_is_not_scalar():
    assert "only scalars" in failure([], norm(var("u", "vector")) >= 0)


def test_stops_at_its_budget(monkeypatch):
    monkeypatch.setattr(intervals, "BUDGET", 5)
    assert "more than 5 boxes" in failure(UNIT, x * (1 - x) < 0.2501)


def _random_term(rng, depth):
    if depth == 0:
        return rng.choice([x, y, number(1), number(4), number("-1/2"), number(0)])
    u, v = _random_term(rng, depth - 1), _random_term(rng, rng.randrange(depth))
    return rng.choice(
        [
            u + v,
            u - v,
            u * v,
            u / v,
            1 - sqrt(1 + u),
            sqrt(u),
            log(1 + u),
            exp(u) - 1,
            abs(u),
            Min(u, v),
            floor(u),
        ]
    )


def test_orders_enclose_the_evaluators_values():
    rng, ar, compared = Random(0), Balls(200), 0
    for _ in range(600):
        term, point = core(_random_term(rng, 3)), [Fraction(rng.randint(4, 64), 64) for _ in range(2)]
        value, doubt = Evaluator(ar, {x: ar.number(point[0]), y: 1 / ar.number(point[1])})(term)
        if not hasattr(value, "arb") or doubt > -1000:
            continue
        order = orders.order_of(term, {x: orders.coordinate(0), y: orders.coordinate(1).inverse()})
        box = [(arb(float(u) - 2**-12), arb(float(u))) for u in point]
        for part, limit in ((order.whole, 0), (order.rest, order.limit)):
            ball = ar.call(part.over({}), box) if part else arb(0)
            assert not ball.is_finite() or ball.overlaps((value - limit).arb), term
            compared += ball.is_finite()
    assert compared > 600
