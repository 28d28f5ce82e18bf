"""Jordan elements in the claim language: their values, the provers' axioms, and the search."""

from fractions import Fraction
from random import Random

import pytest

from algorithms.arithmetic import Balls
from algorithms.errors import InputError
from algorithms.problems.elements import random_element, symmetric_cone
from verify import (
    And,
    Claim,
    Eq,
    audit,
    deduce,
    derivative,
    det,
    dot,
    eigenvalues,
    floor,
    identity,
    inv,
    invertible,
    jordan,
    lambda_max,
    lambda_min,
    log,
    norm,
    number,
    sqrt,
    tr,
    var,
)
from verify.catalogue import standard_facts
from verify.language.terms import core
from verify.language.variables import CONE, INTERIOR, POSITIVE
from verify.numerics import cases
from verify.numerics.evaluator import Evaluator, NoValue
from verify.provers.proofs import prove
from verify.search.values import random_value

K, e, circ, L, P = jordan.K, jordan.e, jordan.circ, jordan.L, jordan.P
x, s, z = (var(name, "element") for name in "xsz")
u, a, Q, c = var("u", "interior"), var("a", "nonnegative"), var("Q", "operator"), var("c")
CONES = list(dict.fromkeys(CONE.choices))

# All that the provers take as the meaning of a symbol.
AXIOMS = [
    Eq(circ(x, s), circ(s, x)),
    Eq(circ(c * x + z, s), c * circ(x, s) + circ(z, s)),
    Eq(circ(e, x), x),
    Eq(dot(circ(x, s), z), dot(x, circ(s, z))),
    Eq(tr(circ(x, s)), dot(x, s)),
    Eq(jordan.rank, dot(e, e)),
    Eq(L(x) * s, circ(x, s)),
    Eq(L(c * x + e), c * L(x) + identity(jordan.dim)),
    Eq(L(x).T, L(x)),
    Eq(P(s).T, P(s)),
    Eq(P(x), 2 * L(x) ** 2 - L(x**2)),
    Eq(sqrt(a) ** 2, a),
    Eq(circ(u, inv(u)), e),
    Eq(lambda_min(c * e), c),
    And(invertible(u), det(u) > 0),
    Eq(dot(Q * x, s), dot(x, Q.T * s)),
    And(jordan.rank >= 1, Eq(floor(jordan.dim), jordan.dim)),
]
NOT_IDENTITIES = [
    Eq(circ(circ(x, s), z), circ(x, circ(s, z))),
    Eq(L(x) * L(s), L(s) * L(x)),
    Eq(P(x) * s, circ(x**2, s)),
    Eq(dot(circ(x, s), circ(x, s)), dot(x**2, s**2)),
    Eq(P(x + s), P(x) + P(s)),
    Eq(sqrt(u + a), sqrt(u) + sqrt(a)),
    Eq(jordan.dim, jordan.rank),
    Eq(Q.T, Q),
]


def point(cone, seed=0, **exact):
    ev, rng = Evaluator(Balls(200), {K: symmetric_cone(cone)}), Random(seed)
    for variable in (x, s, z, u, a, Q, c):
        given = exact.get(variable.name)
        value = cases.parse(variable, given) if given else random_value(rng, variable, ev)
        cases.check([(variable, value)], ev.setting(variable))
        ev.values[variable] = cases.load(variable, value, ev.ar)
    return ev


def holds(ev, relation):
    truth, doubt = ev(core(relation))
    return not isinstance(truth, NoValue) and truth.holds and doubt < -20


def proved(show, assume=()):
    return not prove(Claim("test", assume=assume, show=show, proof=deduce(unfold=[P(x)]))).failure


@pytest.mark.parametrize("cone", CONES)
def test_the_axioms_hold_in_every_cone(cone):
    for seed in range(2):
        ev = point(cone, seed)
        assert [axiom for axiom in AXIOMS if not holds(ev, axiom)] == []


@pytest.mark.parametrize("axiom", AXIOMS, ids=str)
def test_the_provers_know_the_axioms(axiom):
    assert proved(axiom)


@pytest.mark.parametrize("relation", NOT_IDENTITIES, ids=str)
def test_the_provers_refuse_what_a_case_refutes(relation):
    assert not proved(relation)
    assert any(not holds(point("psd(3)", seed), relation) for seed in range(5))


@pytest.mark.parametrize("cone", ["complex(3)", "quaternion(3)", "octonion(3)"])
def test_the_standard_facts_hold_in_the_cones_that_the_search_seldom_draws(cone):
    ev, rng = Evaluator(Balls(200), {K: symmetric_cone(cone)}), Random(0)
    for fact in (fact for fact in standard_facts() if K in fact.variables):
        for variable in (v for v in fact.variables if v not in ev.values):
            sort = INTERIOR if variable.shape else POSITIVE
            ev.values[variable] = cases.load(variable, random_value(rng, variable, ev, sort), ev.ar)
        assert holds(ev, And(*fact.assume, *fact.show)), fact.id


def test_roots_and_inverses_must_be_defined():
    assert not proved(Eq(sqrt(x) ** 2, x))
    assert not proved(Eq(circ(a, inv(a)), e))
    ev = point("lorentz(3)", x=[1, 2, 0], a=[1, 1, 0])
    assert isinstance(ev(core(sqrt(x)))[0], NoValue)
    assert isinstance(ev(core(inv(a)))[0], NoValue)


def test_an_equation_is_not_solved_for_the_unit():
    assert proved(Eq(circ(x + s, z), z), assume=Eq(e, x + s))


def test_values_use_the_trace_inner_product():
    ev = point("orthant(1) x lorentz(3)", x=[-2, 5, 3, 4], s=[1, 1, 0, 0])
    expected = [
        (tr(x), 8),
        (norm(x) ** 2, 104),
        (lambda_max(x), 10),
        (det(x), 0),
        (jordan.positive_dot(x, s), 10),
    ]
    assert all(holds(ev, Eq(term, value)) for term, value in expected)
    assert holds(ev, Eq(lambda_min(L(x)), -2))


@pytest.mark.parametrize("cone", ["psd(3)", "quaternion(3)", "orthant(1) x lorentz(3)"])
def test_eigenvalues_rise_and_may_repeat(cone):
    ev = point(cone, x=random_element(symmetric_cone(cone), [3, -1, 3], Random(1)))
    found = ev(core(eigenvalues(x)))[0].entries()
    assert all((ball - value).arb.contains(0) for ball, value in zip(found, [-1, 3, 3], strict=True))


def test_derivatives_match_difference_quotients():
    ev, h = point("lorentz(3) x psd(2)", u=[3, 1, 1, 2, 1, 2], x=[1, 2, -1, 0, 1, 3]), number("1e-20")
    barrier = log(det(u + c * x)) + tr((u + c * x) ** 3)
    quotient = (barrier.at(c=h) - barrier.at(c=0)) / h
    assert holds(ev, abs(derivative(barrier, c).at(c=0) - quotient) < 1e-15)


@pytest.mark.parametrize(
    ("variable", "value"),
    [(u, [1, 1, 0]), (a, [1, 1, Fraction(1, 10**50)]), (x, [1, 0]), (Q, [[1, 0], [0, 1]])],
)
def test_a_value_outside_its_sort_is_refused(variable, value):
    with pytest.raises(InputError, match=f"{variable} (is not|has the wrong size)"):
        cases.check([(K, "lorentz(3)"), (variable, cases.parse(variable, value))])


@pytest.mark.parametrize(
    "build",
    [lambda: x * s, lambda: x + 1, lambda: circ(x, var("v", "vector")), lambda: var("x", "element", 3)],
)
def test_ill_formed_terms_are_refused(build):
    with pytest.raises(InputError):
        build()


def test_the_search_needs_a_cone_that_does_not_commute_and_shrinks_it():
    claim = Claim("commutes", show=Eq(P(x) * s, circ(x**2, s)))
    witness = audit([claim], examples=20)["commutes"].evidence.witness
    assert witness.case["K"] in ("psd(2)", "lorentz(3)")
    assert cases.size(witness.case) < 50


def test_a_report_names_the_cones():
    result = audit([Claim("square", show=x**2 >= 0)], examples=30)["square"]
    assert result.verdict == "tested"
    tried = set(result.tally.places()["K"])
    assert len(tried) > 3
    assert tried <= set(CONES)
