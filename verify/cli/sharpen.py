"""`centralpath sharpen`."""

from __future__ import annotations

from fractions import Fraction
from pathlib import Path
from typing import Annotated

import typer

from algorithms.errors import InputError
from algorithms.files import check_outputs, write_json
from verify.cli.audit import EXAMPLES, ClaimId, Examples, Seed, Where, claims_files, one_blas_thread
from verify.cli.terminal import progress, say

NARROWEST = Fraction(1, 10**30)


def sharpen(
    where: Where,
    id: ClaimId = None,
    parameter: Annotated[
        str | None, typer.Option(metavar="NAME", help="Move only this.", show_default="each in turn")
    ] = None,
    settings: Annotated[
        list[str] | None, typer.Option("--set", metavar="NAME=VALUE", help="Pin a variable, such as r=1.")
    ] = None,
    width: Annotated[str, typer.Option(metavar="W", help="The width of bracket to aim for.")] = "1e-9",
    json: Annotated[Path | None, typer.Option(metavar="F", help="Write the brackets to this file.")] = None,
    seed: Seed = 0,
    examples: Examples = EXAMPLES,
) -> int:
    """Find how far a constant or parameter can move before a claim fails."""
    one_blas_thread()
    from algorithms.arithmetic import rational, to_text
    from verify.catalogue import catalogue
    from verify.claims import with_dependencies
    from verify.language.terms import unique
    from verify.plain_text import one_line
    from verify.reports.brackets import as_json, lines
    from verify.reports.wording import titled
    from verify.sharpening.brackets import Sharpener, pinned
    from verify.targets import load_claim

    if not NARROWEST <= (aim := rational(width)) <= 1:
        raise InputError(f"--width must be from 1e-30 to 1, not {width[:40]}")
    check_outputs([("--json", json)], claims_files([where]))
    claim, _ = load_claim(where, id)
    pins = pinned(claim, settings or [])
    library = unique([*catalogue(), *(x for x in with_dependencies([claim]) if x.role == "claim")])
    sharpener = Sharpener(claim, library, pins, seed=seed, examples=examples)
    with progress("sharpen") as advance:
        brackets = list(sharpener.brackets(sharpener.chosen(parameter), aim, advance))
    say(one_line(titled(claim)), "bold")
    say(one_line(f"  {sharpener.claim.statement}"))
    brackets.sort(key=lambda bracket: bracket.holds is None)
    for bracket in brackets:
        say()
        for text, style in lines(bracket):
            say(text, style)
    if json:
        asked = {"id": claim.id, "statement": claim.statement, "seed": seed, "examples": examples}
        values = {"set": {v.name: to_text(x) for v, x in pins.items()}, "width": to_text(aim)}
        write_json(json, {"format": 1, **asked, **values, "brackets": [*map(as_json, brackets)]})
    return int(not any(bracket.holds for bracket in brackets))
