"""Both sides of an inequality along a live run, in SVG."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence

from verify.reports.markup import Markup, tag
from verify.search.curves import Curve

WIDTH, HEIGHT = 420, 180
LEFT, RIGHT, TOP, BOTTOM = 58, 410, 10, 146  # of the axes

Scale = Callable[[float], float | None]


def _vertical(values: Sequence[float]) -> tuple[Scale, list[tuple[float, str]]]:
    """A value's share of the height, and the ticks. Logarithmic over many decades; there 0 is not drawn."""
    positive = [x for x in values if x > 0]
    if min(values) >= 0 and 2 * len(positive) > len(values) and max(positive) > 100 * min(positive):
        first, last = math.floor(math.log10(min(positive))), math.ceil(math.log10(max(positive)))
        powers = range(last, first - 1, -math.ceil((last - first) / 4))
        ticks = [((k - first) / (last - first), f"1e{k}" if k else "1") for k in powers]
        return lambda x: (math.log10(x) - first) / (last - first) if x > 0 else None, ticks
    size = max(map(abs, values)) or 1.0  # in these units nothing overflows
    low, high = min(0.0, min(values) / size), max(0.0, max(values) / size)
    span = high - low or 1.0
    ticks = [(share, f"{(low + share * span) * size:.3g}") for share in (0, 0.5, 1)]
    return lambda x: (x / size - low) / span, ticks


def plot(curve: Curve) -> Markup:
    share, ticks = _vertical([x for _, *sides in curve.points for x in sides])
    first, last = curve.points[0][0], curve.points[-1][0]

    def across(k: int) -> int:
        return round(LEFT + 6 + (RIGHT - LEFT - 12) * (k - first) / (last - first))

    def up(part: float) -> float:
        return round(BOTTOM - (BOTTOM - TOP) * part, 1)

    def line(side: int, look: str) -> Markup:
        places = [(point[0], share(point[side])) for point in curve.points]
        shown = {k: f"{across(k)} {up(y)}" for k, y in places if y is not None}
        path = "".join(f"{'L' if k - 1 in shown else 'M'}{place}" for k, place in shown.items())
        dots = "".join(f"M{place}h0" for place in shown.values())
        return tag("g", tag("path", d=path), tag("path", d=dots, class_="dots"), class_=look)

    return tag(
        "svg",
        (tag("path", d=f"M{across(k)} {TOP}V{BOTTOM}", class_="violation") for k in curve.violations),
        (tag("path", d=f"M{LEFT} {up(y)}H{RIGHT}", class_="grid") for y, _ in ticks),
        (tag("text", label, x=LEFT - 5, y=up(y) + 4, text_anchor="end") for y, label in ticks),
        (
            tag("text", str(k), x=across(k), y=BOTTOM + 15, text_anchor="middle")
            for k in range(first, last + 1, math.ceil((last - first) / 8))
        ),
        tag("text", "pass", x=(LEFT + RIGHT) // 2, y=HEIGHT - 4, text_anchor="middle"),
        line(2, "right"),
        line(1, "left"),
        class_="plot",
        viewBox=f"0 0 {WIDTH} {HEIGHT}",
        width=WIDTH,
        role="img",
        aria_label=f"Both sides of the inequality from pass {first} to pass {last}",
    )
