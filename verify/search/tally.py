"""What the cases so far say about one claim. Tallies hold plain data, so they pass between processes."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import groupby

from algorithms.errors import Imprecise
from verify.claims import Claim
from verify.language.variables import n, sort_of
from verify.numerics.evaluator import Evaluator
from verify.numerics.judgement import Judgement, Outcome


def _least(*values: Fraction | float | None) -> Fraction | float | None:
    return min((value for value in values if value is not None), default=None)


@dataclass
class Tally:
    cases: int = 0
    """That met the hypotheses."""
    tight: int = 0
    """In which an inequality held with equality."""
    slack: Fraction | float | None = None
    """The least in the other cases."""
    margin: Fraction | float | None = None
    """The same, relative to the size of the two sides."""
    seen: set[tuple[str, str]] = field(default_factory=set)
    """Each n, and each cone or other choice, that a case had."""

    def record(self, claim: Claim, judgement: Judgement, ev: Evaluator) -> None:
        if judgement.outcome is Outcome.UNMET:
            return
        self.cases += 1
        for variable in (*claim.variables, *(claim.on.variables if claim.on else ())):
            if variable in ev.values and (variable is n or sort_of(variable).read):
                self.seen.add((variable.name, str(ev.size(n) if variable is n else ev.values[variable])))
        if judgement.slack is None:
            return
        with suppress(Imprecise):  # a slack such as exp(10¹²) cannot be written down
            if slack := ev.ar.rational(judgement.slack):
                self.slack, self.margin = _least(self.slack, slack), _least(self.margin, judgement.margin)
            else:
                self.tight += 1

    @property
    def least_slack(self) -> Fraction | None:
        least = _least(self.slack, Fraction(0) if self.tight else None)
        return None if least is None else Fraction(least)

    def places(self) -> dict[str, list[str]]:
        """Where the cases lay."""
        ordered = sorted(self.seen, key=lambda place: (place[0], len(place[1]), place[1]))
        return {
            name: [value for _, value in group] for name, group in groupby(ordered, lambda place: place[0])
        }

    def __add__(self, other: Tally) -> Tally:
        slack, margin = _least(self.slack, other.slack), _least(self.margin, other.margin)
        return Tally(
            self.cases + other.cases, self.tight + other.tight, slack, margin, self.seen | other.seen
        )
