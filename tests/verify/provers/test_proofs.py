"""The provers on their own, with no search to save them."""

from random import Random

import pytest

from algorithms.arithmetic import Balls
from lemmas import facts
from lemmas.nt.convergence import quadratic_convergence
from lemmas.nt.direction import orthogonality
from lemmas.nt.subjects import nt_pair
from lemmas.nt.symbols import DS, DX
from verify import (
    Claim,
    Eq,
    I,
    Iff,
    Implies,
    Min,
    Ne,
    Or,
    by_algebra,
    calculate,
    deduce,
    dot,
    floor,
    function,
    inv,
    invertible,
    lambda_min,
    log,
    m,
    n,
    norm,
    number,
    opaque,
    sqrt,
    tr,
    var,
)  # fmt: skip
from verify.language.terms import core
from verify.numerics.cases import load
from verify.numerics.evaluator import Evaluator
from verify.provers.proofs import prove
from verify.search.values import random_value

x, y, u, v = var("x"), var("y"), var("u", "vector"), var("v", "vector")
A, B, C, K = var("A", "matrix"), var("B", "matrix"), var("C", "matrix"), var("K", "skew")
P, Q, W, R = var("P", "pd"), var("Q", "pd"), var("W", "symmetric"), var("R", "matrix", m, n)


def proves(show, assume=(), proof=None):
    return prove(Claim("c", show=show, assume=assume, proof=proof or deduce())).failure is None


@pytest.mark.parametrize(
    "show, assume",
    [
        (Eq((x**2 - 1) / (x - 1), x + 1), [Ne(x, 1)]),
        (Eq(x / sqrt(x), sqrt(x)), [x > 0]),
        (Eq(tr(A * B * C), tr(C * A * B)), []),
        (Eq(tr(K * W), 0), []),
        (Eq(tr(R * R.T), norm(R) ** 2), []),
        (Eq(inv(P * Q), inv(Q) * inv(P)), []),
        (Eq(sqrt(P) * P, P * sqrt(P)), []),
        (Eq(tr(P * inv(P)), n), []),
        (Eq(dot(u, A * v), dot(A.T * u, v)), []),
        (Eq(A, inv(P) * B), [Eq(P * A, B)]),
        (Eq(A * inv(I + A), I - inv(I + A)), [invertible(I + A)]),
    ],
)
def test_identities(show, assume):
    assert proves(show, assume, by_algebra())


@pytest.mark.parametrize(
    "show, assume",
    [
        (x**2 / sqrt(2 * (1 - x**2)) <= x**2, [x >= 0, x < 1 / sqrt(2)]),
        (1 / x < 0, [x < 0]),
        (Or(Min(x, y) >= x, abs(x - y) > 0), []),
        (floor(x) > x - 1, []),
        (2 * dot(u, v) <= norm(u) ** 2 + norm(v) ** 2, [norm(u - v) >= 0]),
        (Iff(Eq(norm(A), 0), Eq(A, 0)), []),
    ],
)
def test_deductions(show, assume):
    assert proves(show, assume)


@pytest.mark.parametrize(
    "show, assume",
    [
        (Eq(x / x, 1), []),
        (Eq(0 * (1 / x), 0), []),
        (Eq((1 / x) ** 0, 1), []),
        (Eq(sqrt(x) ** 2, x), []),
        (Eq(sqrt(x**2), x), []),
        (Eq(log(x), log(x)), []),
        (Implies(x > 0, 1 / x > 0), []),
        (x**2 > 0, []),
        (1 / x > 0, [Ne(x, 0)]),
        (x <= 1 + number("1e-40"), [x <= 1 + number("2e-40")]),
        (n <= 1000, []),
        (Eq(A * B, B * A), []),
        (Eq(tr(A * B * C), tr(B * A * C)), []),
        (Eq(tr(A * A), norm(A) ** 2), []),
        (Eq(tr(K * K), 0), []),
        (Eq(A * inv(A), I), []),
        (Eq(sqrt(W) ** 2, W), []),
        (Eq(sqrt(P * Q * P), sqrt(P) * sqrt(Q) * sqrt(P)), []),
        (Eq(B, C), [Eq(A * B, A * C)]),
        (Eq(A, 0), [Eq(x * A, 0)]),
        (Eq(A, 0), [Eq(A * A, 0)]),
        (Eq(R.T * R, I), [Eq(R * R.T, R * R.T)]),
        (invertible(R.T * R), [invertible(R * R.T)]),
        (P * Q > 0, []),
        (Eq(tr(I), m), []),
        (Eq(function("f", lambda ar, t: 1 / t)(x), function("f", lambda ar, t: 1 / t)(x)), []),
    ],
)
def test_what_is_false_or_may_be_undefined_is_not_proved(show, assume):
    assert not proves(show, assume) and not proves(show, assume, by_algebra())


def test_a_premise_is_used_only_under_its_hypotheses_and_sorts():
    assert proves(A * P * A.T >= 0, [], deduce(facts.congruence.at(B=A, P=P)))
    assert not proves(A * W * A.T >= 0, [], deduce(facts.congruence.at(B=A, P=W)))
    assert not proves(lambda_min(A + B) >= lambda_min(A) + lambda_min(B), [], deduce(facts.weyl.at(P=A, Q=B)))
    assert not proves(lambda_min(2 * W) >= lambda_min(W), [], deduce(facts.bendixson.at(P=W, K=W)))
    assert not proves(norm(inv(A)) >= 0, [], deduce(facts.spectral_below_frobenius.at(A=inv(A))))


def test_a_premise_needs_the_definitions_of_its_subject():
    borrowed = Claim("c", on=nt_pair, show=Eq(tr(DX * DS), 0), proof=deduce(orthogonality))
    assert "step 1 needs" in prove(borrowed).failure


def test_a_relation_on_the_way_must_itself_be_shown():
    assert not proves(x > 0, [], deduce(x > 0))


def test_an_opaque_matrix_is_opened_only_on_request():
    square = opaque(A * A)
    assert proves(Eq(square, A * A), [], by_algebra(unfold=[square]))
    assert not proves(Eq(square, A * A), [], by_algebra())


def test_the_proof_of_theorem_9_7_does_not_prove_a_sharper_bound():
    theorem = quadratic_convergence
    left, right = theorem.show[0].args[1:]
    assert prove(theorem).failure is None
    assert prove(
        Claim("c", on=theorem.on, assume=theorem.assume, show=left <= 0.99 * right, proof=theorem.proof)
    ).failure


def test_a_calculation_covers_only_constants_and_never_guesses():
    assert proves(Eq(sqrt(8), 2 * sqrt(2)), [], calculate())
    assert not proves(Eq(sqrt(2), sqrt(2 + number("1e-200"))), [], calculate())
    assert not proves(x**2 >= 0, [], calculate())


def test_equal_normal_forms_have_equal_values():
    """Random words are sorted into classes by the prover, and by their values at one generic point."""
    rng, ar = Random(0), Balls(200)
    letters = [A, A.T, K, W, P, inv(P), sqrt(P), inv(sqrt(P)), Q, sqrt(Q)]
    ev = Evaluator(ar, {n: ar.number(4)})
    for variable in (A, K, W, P, Q):
        ev.values[variable] = load(variable, random_value(Random(f"3{variable}"), variable, ev), ar)
    proved = 0
    for _ in range(150):
        word = [rng.choice(letters) for _ in range(4)]
        left, right = (a * b * c * d for a, b, c, d in (word, rng.sample(word, 4)))
        for equation in (Eq(left, right), Eq(tr(left), tr(right.T)), Eq(tr(left), -tr(right))):
            if proves(equation, [], by_algebra()):
                proved += 1
                assert ev(core(equation))[0].holds, equation
    assert 30 < proved < 300
