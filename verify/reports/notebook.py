"""Terms, claims and results as mathematics in a notebook. Their `_repr_html_` methods call this."""

from __future__ import annotations

from verify.claims import Claim
from verify.language.terms import Term
from verify.reports import cards
from verify.reports.assets import CARD_STYLE
from verify.reports.markup import Content, Markup, tag
from verify.reports.mathml import formula
from verify.verdicts import Result


def display(thing: Term | Claim | Result) -> str:
    if isinstance(thing, Term):
        return str(formula(thing))
    content: list[Content]
    if isinstance(thing, Claim):
        content = [cards.heading(thing), cards.statement(thing), cards.setting(thing)]
    else:
        content = [cards.heading(thing.claim, cards.badges(thing)), cards.body(thing)]
    return str(tag("div", tag("style", Markup(CARD_STYLE)), content, class_="centralpath"))
