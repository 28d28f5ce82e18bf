"""A claim's proof as a graph in SVG: the claim on the left, and what it rests on to its right."""

from __future__ import annotations

from verify.claims import Claim
from verify.reports.markup import Markup, tag
from verify.reports.wording import Results, is_misprint
from verify.verdicts import Result, Verdict

CHARACTER, ROW, BOX, GUTTER = 6.7, 28, 22, 46  # pixels
MAX_SECOND_COLUMN = 12
MAX_LABEL = 44

Edge = tuple[Claim, Claim, str]


def _is_broken(result: Result) -> bool:
    return result.verdict in (Verdict.REFUTED, Verdict.VACUOUS, Verdict.UNDECIDED)


def _fails(result: Result) -> bool:
    return bool(result.evidence.attempt and result.evidence.attempt.failure)


def _edges(result: Result, results: Results) -> list[Edge]:
    """The subject's equations would be in every graph, so only a broken one is drawn."""
    claim = result.claim
    cited = claim.proof.premises if claim.proof and _fails(result) else result.rests_on
    cited = tuple(x for x in cited if x not in claim.definitions or _is_broken(results[x.id]))
    return [(claim, x, "printed") for x in claim.leans_on] + [(claim, x, "machine") for x in cited]


def _columns(root: Result, results: Results) -> tuple[list[list[Claim]], list[Edge]]:
    """Two levels if they are few, and beyond that only the way to each broken step."""
    columns, seen = [[root.claim]], {root.claim}
    drawn: list[Edge] = []
    while True:
        edges = [x for claim in columns[-1] for x in _edges(results[claim.id], results) if x[1] not in seen]
        if len(columns) > 2 or (len(columns) == 2 and len({x[1] for x in edges}) > MAX_SECOND_COLUMN):
            edges = [x for x in edges if _leads_to_a_break(root, results[x[1].id], x[2])]
        if not edges:
            return columns, drawn
        columns.append(list(dict.fromkeys(step for _, step, _ in edges)))
        seen.update(columns[-1])
        drawn += edges


def _leads_to_a_break(root: Result, step: Result, kind: str) -> bool:
    if kind == "printed":
        return any(claim in root.gaps for claim in (step.claim, *step.gaps))
    return _is_broken(step) or (step.verdict is Verdict.TESTED and bool(step.reason))


def _label(result: Result) -> str:
    id = result.claim.id
    mark = "✗ " if _is_broken(result) else "! " if _fails(result) else ""
    return mark + (id if len(id) <= MAX_LABEL else id[: MAX_LABEL - 1] + "…")


def graph(result: Result, results: Results) -> Markup | None:
    columns, edges = _columns(result, results)
    if not edges:
        return None
    height, left = ROW * max(map(len, columns)), 1
    boxes: dict[Claim, tuple[int, int, int]] = {}  # left, right and middle
    for column in columns:
        right = left + 16 + round(CHARACTER * max(len(_label(results[claim.id])) for claim in column))
        top = (height - ROW * (len(column) - 1)) // 2
        boxes |= {claim: (left, right, top + ROW * place) for place, claim in enumerate(column)}
        left = right + GUTTER
    width = left - GUTTER + 1
    return tag(
        "svg",
        (_edge(boxes[claim], boxes[step], kind, _is_broken(results[step.id])) for claim, step, kind in edges),
        (_node(results[claim.id], *box) for claim, box in boxes.items()),
        class_="graph",
        viewBox=f"0 0 {width} {height}",
        width=width,
        style=f"min-width:{round(0.75 * width)}px",
        aria_label=f"The proof of {result.claim.id}",
    )


def _edge(start: tuple[int, int, int], end: tuple[int, int, int], kind: str, broken: bool) -> Markup:
    shift = 4 * (kind == "printed")  # a step may be in both proofs
    (_, x, y), (u, _, v) = start, end
    y, v, middle = y + shift, v + shift, (x + u) // 2
    return tag("path", d=f"M{x} {y}C{middle} {y} {middle} {v} {u} {v}", class_=kind + " broken" * broken)


def _node(result: Result, left: int, right: int, middle: int) -> Markup:
    claim = result.claim
    look = "misprint" if is_misprint(claim) else str(result.verdict)
    if claim.role in ("standard fact", "definition") and not _is_broken(result):
        look = "noted"
    return tag(
        "a",
        tag(
            "title",
            f"{claim.id}: {claim.role}, {result.verdict}" + f"; {result.reason}" * bool(result.reason),
        ),
        tag("rect", x=left, y=middle - BOX // 2, width=right - left, height=BOX, rx=4),
        tag("text", _label(result), x=left + 8, y=middle + 4),
        href=f"#{claim.id}",
        class_=look + " broken" * (_is_broken(result) or _fails(result)),
    )
