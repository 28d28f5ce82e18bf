import pytest

from algorithms.errors import InputError
from verify import (
    And,
    Claim,
    Eq,
    I,
    Implies,
    derivative,
    dot,
    inv,
    let,
    m,
    norm,
    number,
    sqrt,
    throughout,
    var,
)
from verify.language.symmetry import is_symmetric
from verify.language.terms import core

x, y, u = var("x"), var("y"), var("u", "vector")
A, P, Q = var("A", "matrix"), var("P", "symmetric"), var("Q", "pd")


@pytest.mark.parametrize(
    "term, text",
    [
        (x / x, "x/x"),
        (x - (y - 1), "x - (y - 1)"),
        (x / (2 * y), "x/(2*y)"),
        ((-x) ** 2 - x**-1, "(-x)^2 - x^(-1)"),
        ((x**2) ** y, "(x^2)^y"),
        (x * number("2/3") <= 0.13, "x*(2/3) <= 0.13"),
        (Implies(And(x > 0, y > 0), Eq(let("z", x * y), 1)), "x > 0 and y > 0 implies z == 1"),
        (derivative(x * y, x).at(x=0), "derivative(x*y, x = 0)"),
        (u.T * A * u, "transpose(u)*A*u"),
    ],
)
def test_terms_print_as_written(term, text):
    assert str(term) == text


def test_a_name_is_dropped_once_it_stands_for_something_else():
    assert str(let("z", x + 1).at(x=y)) == "y + 1"


def test_substitution_carries_dimensions():
    assert (P + I).at(P=var("W", "symmetric", m)).shape == (m, m)


def test_a_bound_variable_is_not_substituted():
    assert str(throughout(x, 0, x, x >= 0).at(x=y)) == "(x >= 0 for all x in [0, y])"


@pytest.mark.parametrize(
    "term, expected",
    [(A * P * A.T, True), ((P * Q + Q * P) / x, True), (inv(sqrt(Q)) * P * inv(sqrt(Q)), True), (A + A.T, True),
     (P * Q, False), (A * P * A, False), (x * P * Q + y * Q * P, False), (P * Q - Q * P, False)],
)  # fmt: skip
def test_symmetry_by_form(term, expected):
    assert is_symmetric(core(term)) is expected


@pytest.mark.parametrize(
    "build, cause",
    [
        (lambda: A + x, "cannot add A, which is n×n, and x"),
        (lambda: u * A, "cannot multiply"),
        (lambda: x / A, "takes a scalar"),
        (lambda: dot(u, A), "inner product"),
        (lambda: 0 < x < 1, "parts of a chain"),
        (lambda: x <= 1 / 3, "rounded fraction"),
        (lambda: Claim("c", show=x == y), "write Eq"),
        (lambda: Claim("c", show=x + y), "not a relation"),
        (lambda: Claim("c", show=x <= var("x", "positive")), "both named x"),
        (lambda: Claim("a b", show=x > 0), "not an id"),
        (lambda: var("x", "complex"), "unknown sort"),
        (lambda: (x + y).at(z=1), "no variable z"),
        (lambda: (P + Q).at(P=u), "P is n×n"),
        (lambda: derivative(norm(x * A), x), "cannot differentiate"),
    ],
)
def test_slips_are_named(build, cause):
    with pytest.raises(InputError, match=cause):
        build()
