"""Both sides of a claim's inequalities along one live run, for plots. No verdict depends on them."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache

from verify.claims import Claim
from verify.language import arithmetic as a
from verify.language.terms import NOTATION, SCALAR, Term, core
from verify.numerics.evaluator import Evaluator, NoValue

MAX_CURVES, MAX_POINTS = 3, 60  # of one claim, and of one curve
LONG_ENOUGH = 8  # passes; among runs of that length, the tightest says most


@dataclass(frozen=True)
class Curve:
    part: int
    """Its place in the claim's conclusion."""
    source: str
    points: tuple[tuple[int, float, float], ...]
    """The pass, the left side and the right side."""
    violations: tuple[int, ...]
    """The passes at which this part seemed to fail."""

    @property
    def rank(self) -> tuple[bool, int, float]:
        """Lower is more telling."""
        margins = [abs(x - y) / (abs(x) + abs(y)) for _, x, y in self.points if x != y]
        return not self.violations, -min(len(self.points), LONG_ENOUGH), min(margins, default=math.inf)


@cache
def inequalities(claim: Claim) -> dict[int, tuple[Term, Term]]:
    """The written sides of the first few scalar inequalities of the conclusion, by place."""
    found = {
        place: (part.args[1], part.args[2])
        for place, part in enumerate(claim.show)
        if part.op is NOTATION
        and core(part).op in (a.LESS, a.AT_MOST)
        and [side.shape for side in part.args[1:]] == [SCALAR, SCALAR]
    }
    return dict(list(found.items())[:MAX_CURVES])


def curves(claim: Claim, source: str, passes: Sequence[tuple[int, Evaluator, bool]]) -> Iterator[Curve]:
    """`passes` met the hypotheses. Each has its number, its values, and whether the claim failed there."""
    for place, sides in inequalities(claim).items():
        points, violations = [], []
        for k, ev, failed in passes[:MAX_POINTS]:
            left, right = (_value(ev, side) for side in sides)
            if math.isfinite(left) and math.isfinite(right):
                points.append((k, left, right))
                if failed and not ev(core(claim.show[place]))[0].holds:
                    violations.append(k)
        if len(points) > 1:
            yield Curve(place, source, tuple(points), tuple(violations))


def _value(ev: Evaluator, side: Term) -> float:
    value = ev(core(side))[0]
    if isinstance(value, NoValue) or not value.arb.is_finite():
        return math.nan
    return 0.0 if value.arb.contains(0) else float(value.arb.mid())
