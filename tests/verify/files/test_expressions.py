from fractions import Fraction

import pytest
from hypothesis import given, seed, settings
from hypothesis import strategies as st

from algorithms.arithmetic import Balls
from algorithms.errors import InputError
from verify import Eq, I, Max, Min, dot, exp, inv, log, norm, number, sqrt, tr, var
from verify.files.expressions import FUNCTIONS, parse
from verify.language.terms import Term, core
from verify.numerics.evaluator import Evaluator, NoValue, Truth

x, y, A, u = var("x"), var("y"), var("A", "matrix"), var("u", "vector")
FUZZ = settings(max_examples=200, deadline=None, database=None)


class Names(dict):
    def __missing__(self, name):
        raise InputError(f"no {name}")


NAMES = Names(x=x, y=y, A=A, u=u, I=I)


def value(term):
    ar = Balls(200)
    return Evaluator(ar, {x: ar.number(-2), y: ar.number("3/4")})(core(term))[0]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("0.1 + 0.2 - 3e-1", 0),
        ("-x^2", -4),
        ("2^3^2", 512),
        ("2**-1*4", 2),
        ("1 - 2 - 3", -4),
        ("12/2/3", 2),
        ("x*-y", "3/2"),
        ("x² · y⁻¹ − ½", "29/6"),
        ("1/√4*2", 1),
        ("√(y + 1/4)^2 + |x|", 3),
        ("min(x, y, 0) + max(x, y) + ceil(y) + floor(-y)", "-5/4"),
        ("x^(1 + 2)", -8),
        ("x^(4*y)", -8),
        ("(x + 2)^(1/3)", 0),
        ("det([[1, x], [y, 2]])", "7/2"),
    ],
)
def test_a_formula_has_the_value_that_a_reader_gives_it(text, expected):
    difference = value(parse(text, NAMES)) - Fraction(expected)
    assert abs(difference) < Fraction(1, 10**50)


@pytest.mark.parametrize("text", ["x^y", "(x + 2)^(-y)", "x/(x + 2)", "sqrt(x)"])
def test_what_is_undefined_stays_so(text):
    assert isinstance(value(parse(text, NAMES)), NoValue)


@pytest.mark.parametrize(
    ("text", "holds"),
    [
        ("x < 0 <= y ≠ 1", True),
        ("x < y < 0", False),
        ("x < 0 or y < 0 and y > 1", True),
        ("not x < 0 or y > 0", True),
        ("x > 0 implies y > 1 implies y > 2", True),
        ("x ≤ 0 ⇒ y ≥ 1", False),
    ],
)
def test_chains_and_connectives(text, holds):
    assert value(parse(text, NAMES)).holds is holds


@pytest.mark.parametrize(
    ("text", "term"),
    [("‖Aᵀ·A⁻¹‖", norm(A.T * inv(A))), ("A^T == A'", Eq(A.T, A.T)), ("⟨u, A.T*u⟩", dot(u, A.T * u))],
)
def test_matrix_notation(text, term):
    assert core(parse(text, NAMES)) is core(term)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("9^9^9^9", "exponent is beyond"),
        ("1e999999999", "exponent of ±1000"),
        ("(" * 10_000, "nested"),
        ("(" * 10_000 + "x" + ")" * 10_000, "characters"),
        ("-" * 5000 + "x", "nested"),
        ("x - " * 2000 + "x", "operations deep"),
        ("((x^100)^100)^100", "written out"),
        ("exp(exp(exp(9)))", "constant is beyond"),
        ("√x²", "two ways"),
        ("2x", r"write \*"),
        ("x = 1", "write =="),
        ("__import__(x)", "no function"),
        ("x.real", "no meaning"),
        ("traces(A, A)", "constraint matrices"),
    ],
    ids=lambda text: text[:20],
)
def test_refusals(text, cause):
    with pytest.raises(InputError, match=cause):
        parse(text, NAMES)


PIECES = [
    *"xyAuI()[],+-*/^<>|‖√²⁻'⟨⟩∘≤ 09.",
    "==",
    " and ",
    "not ",
    "1e9",
    *(f"{name}(" for name in FUNCTIONS),
]
ILL_TYPED = st.recursive(
    st.sampled_from([*NAMES, "0", "2", "(1/3)", "[[1, 2], [3, x]]"]),
    lambda part: (
        st.builds("({}{}{})".format, part, st.sampled_from([*"+-*/^<∘", "==", " or "]), part)
        | st.builds("{}({})".format, st.sampled_from([*FUNCTIONS, "-", "√", "not "]), part)
        | st.builds("{}({}, {})".format, st.sampled_from(list(FUNCTIONS)), part, part)
    ),
    max_leaves=5,
)


@pytest.mark.parametrize(
    "texts", [st.text(max_size=12), st.lists(st.sampled_from(PIECES)).map("".join), ILL_TYPED]
)
def test_any_text_is_a_term_or_one_line_of_refusal(texts):
    @seed(0)
    @FUZZ
    @given(texts)
    def check(text):
        try:
            assert isinstance(parse(text, NAMES), Term)
        except InputError as refusal:
            assert len(str(refusal).splitlines()) == 1

    check()


UNARY = [
    abs,
    sqrt,
    log,
    lambda t: -t,
    lambda t: t**2,
    lambda t: t**-1,
    lambda t: t**1.5,
    lambda t: exp(Min(t, 3)),
]
BINARY = [Term.__add__, Term.__sub__, Term.__mul__, Term.__truediv__, Min, Max]
TERMS = st.recursive(
    st.sampled_from([x, y, *map(number, (0, 3, -1, "2/3", "-1/7", "1e-40", "0.125"))]),
    lambda part: (
        st.builds(lambda f, t: f(t), st.sampled_from(UNARY), part)
        | st.builds(lambda f, s, t: f(s, t), st.sampled_from(BINARY), part, part)
    ),
    max_leaves=8,
)


@seed(0)
@FUZZ
@given(TERMS)
def test_a_printed_term_parses_to_an_equal_value(term):
    try:
        again = value(parse(str(term), NAMES))
    except InputError as refusal:
        assert "constant is beyond" in str(refusal)
        return
    first = value(term)
    assert type(first) is type(again) is not Truth
    assert isinstance(first, NoValue) or (first - again).arb.contains(0)


def test_a_printed_matrix_statement_parses_to_itself():
    term = tr(A.T * (A - 2 * I) ** 2) <= norm(inv(A) * u) ** 2 / dot(u, u)
    assert core(parse(str(term), NAMES)) is core(term)
