from xml.etree import ElementTree

import pytest

from verify import And, Claim, Eq, Implies, Ne, audit, function, inv, let, norm, number, sqrt, throughout, var
from verify.catalogue import catalogue
from verify.language.terms import notation
from verify.reports.mathml import formula
from verify.reports.notebook import display

x, y, z, A, v = var("x"), var("y"), var("z"), var("A", "pd"), var("v", "vector")
ARITY = {"mfrac": 2, "msup": 2, "msub": 2, "msubsup": 3, "mover": 2, "munder": 2}


def outline(element):
    """The text, with the layout elements written as calls."""
    parts = [outline(child) for child in element]
    if element.tag in (*ARITY, "msqrt"):
        assert len(parts) == ARITY.get(element.tag, 1)
        return f"{element.tag[1:]}{{{'|'.join(parts)}}}"
    return (element.text or "").replace("\xa0", " ") + "".join(parts)


@pytest.mark.parametrize(
    "term, expected",
    [
        (var("delta_next") <= var("mu0") ** 2 / sqrt(x), "sub{δ|next}≤frac{subsup{μ|0|2}|sqrt{x}}"),
        (x - (y - z), "x−(y−z)"),
        (x - y - z, "x−y−z"),
        (-(x + y) * z, "(−(x+y))z"),
        (x * -2 * 3, "x(−2)⋅3"),
        (2 * number("1/3"), "2⋅frac{1|3}"),
        ((x**2) ** 3, "sup{(sup{x|2})|3}"),
        ((x / y) ** 2 + number(-1) ** 2, "sup{(frac{x|y})|2}+sup{(−1)|2}"),
        (number("1e-40") ** 2, "sup{(sup{10|−40})|2}"),
        (var("x_star") ** 2 + var("Psi_bar"), "sup{(sup{x|∗})|2}+over{Ψ|¯}"),
        (inv(sqrt(A)) >= inv(A + A).T, "sup{A|−1/2}⪰sup{(sup{(A+A)|−1})|T}"),
        (v >= 0, "v≥0"),
        (Implies(And(x > 0, Ne(y, 0)), Eq(norm(A), abs(x))), "x>0 and y≠0⟹‖A‖=|x|"),
        (throughout(x, 0, y, x < z), "x<z for all x∈[0,y]"),
        (function("my_own", min)(x, y), "my_own(x,y)"),
        (notation("{1} <+> {0}", x + y, x, y + z, precedence=6), "(y+z)<+>x"),
        (let("<b>{}&", x), "<b>{}&"),
    ],
)
def test_a_term_keeps_its_meaning(term, expected):
    assert outline(ElementTree.fromstring(formula(term))) == expected


def test_the_whole_catalogue_is_well_formed():
    terms = {term for claim in catalogue() for term in (*claim.assume, *claim.show)}
    assert terms and all(outline(ElementTree.fromstring(formula(term))) for term in terms)


def test_a_notebook_shows_mathematics():
    claim = Claim("mine.halved", assume=x > 0, show=x / 2 > x)
    shown = audit([claim], examples=3, facts=())[claim.id]._repr_html_()
    assert all("<mfrac>" in html for html in (display(x / 2), display(claim), shown))
    assert "refuted" in shown and "Witness" in shown
