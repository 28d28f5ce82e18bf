from fractions import Fraction
from random import Random

import pytest

from algorithms.arithmetic import Balls
from algorithms.errors import InputError
from lemmas import facts, inequalities
from verify import (
    Claim,
    Eq,
    Implies,
    Max,
    Or,
    ceil,
    deduce,
    diag,
    dot,
    entrywise,
    exp,
    floor,
    largest,
    log,
    m,
    magnitudes,
    n,
    norm,
    norm_1,
    norm_inf,
    ones,
    quotient,
    var,
    whole_power,
)
from verify.language.terms import core
from verify.numerics.evaluator import Evaluator
from verify.provers.entries import ANY, entry
from verify.provers.proofs import prove

u, v, w, A = var("u", "vector"), var("v", "vector"), var("w", "vector", m), var("A", "matrix")
x, y, j, k = var("x"), var("y"), var("j", "integer"), var("k", "natural")


def proves(proof, show, assume=()):
    return prove(Claim("c", assume=assume, show=show, proof=proof)).failure is None


@pytest.mark.parametrize(
    ("assume", "show", "true"),
    [
        ([], norm_inf(u + v) <= norm_inf(u) + norm_inf(v), True),
        ([], Eq(largest(u + v), largest(u) + largest(v)), False),
        ([u >= 0], Eq(magnitudes(u), u), True),
        ([], Eq(magnitudes(u), u), False),
        ([], Or(u >= 0, u <= 0), False),
        ([Eq(largest(u), 0)], Eq(u, 0), False),
        ([Eq(norm_inf(u), 0)], Eq(u, 0), True),
        ([v > 0], Eq(diag(v) * quotient(u, v), u), True),
        ([v >= 0], Eq(diag(v) * quotient(u, v), u), False),
        ([u >= 0], A * u >= 0, False),
        ([u >= 0], w >= 0, False),
        ([], Eq(norm_1(u), norm_inf(u)), False),
    ],
)
def test_entries(assume, show, true):
    assert proves(entrywise(), show, assume) is true


@pytest.mark.parametrize(
    "term", [ones(n), magnitudes(u), quotient(u, v), diag(u) * v, x * u - v / 3, u * x, 0 + magnitudes(-u)]
)
def test_an_entry_means_what_the_evaluator_computes(term):
    rng, ar = Random(0), Balls(100)
    values = {u: [Fraction(rng.randint(-9, 9), 7) for _ in range(4)], v: [1, 2, 3, 5]}
    scalars = {n: ar.number(4), x: ar.number(-3)}
    whole = Evaluator(ar, scalars | {name: ar.column(column) for name, column in values.items()})(core(term))[
        0
    ]
    for place, expected in enumerate(whole.entries()):
        at_place = {entry(name, ANY): ar.number(column[place]) for name, column in values.items()}
        found = Evaluator(ar, scalars | at_place)(core(entry(core(term), ANY)))[0]
        assert (found - expected).arb.contains(0)


def test_the_values_of_norms_and_whole_powers():
    ar = Balls(100)
    ev = Evaluator(ar, {n: ar.number(3), u: ar.column([1, -5, 2])})
    terms = [largest(u), norm_inf(u), norm_1(u), whole_power(-2, n), whole_power(0, 0)]
    assert [ar.rational(ev(core(term))[0]) for term in terms] == [2, 5, 8, -8, 1]


@pytest.mark.parametrize("build", [lambda: ones(x), lambda: largest(A), lambda: diag(var("z", "element"))])
def test_what_is_no_vector(build):
    with pytest.raises(InputError, match="takes a"):
        build()


@pytest.mark.parametrize(
    ("assume", "show", "true"),
    [
        ([j < x], j + 1 <= ceil(x), True),
        ([j <= x], j + 1 <= ceil(x), False),
        ([y < x], y + 1 <= ceil(x), False),
        ([j <= x], j <= Max(0, floor(x)), True),
        ([], Eq(floor(k + 1), k + 1), True),
        ([], Eq(floor(k / 2), k / 2), False),
        ([], Eq(floor(k + 0.5), k + 0.5), False),
        ([k > 1], k >= 2, True),
        ([k > 1], k >= 3, False),
        ([x > 0, Eq(x, y)], Eq(log(x), log(y)), True),
        ([], Implies(x <= y, Eq(exp(x), exp(y))), False),
        ([x > 0, Eq(x, y)], Eq(x**j, y**k), False),
    ],
)
def test_integers_and_congruence(assume, show, true):
    assert proves(deduce(), show, assume) is true


def test_an_instance_needs_a_natural_number_and_may_have_one_column():
    def unrolled(power):
        return proves(
            deduce(facts.whole_powers.at(c=x, k=power)),
            Eq(whole_power(x, power), x * whole_power(x, power - 1)),
        )

    assert unrolled(k + 1) and not unrolled(j) and not unrolled(k + 0.5)
    assert proves(deduce(inequalities.cauchy_schwarz.at(U=u, W=v)), dot(u, v) <= norm(u) * norm(v))
