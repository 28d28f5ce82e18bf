"""`centralpath recheck`."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache
from importlib import import_module
from pathlib import Path
from typing import Annotated, Any

import typer

from algorithms.errors import InputError
from verify.cli.terminal import remark, say

ABOUT_CLAIMS = "verify.evidence.folder:Rechecker"  # it also needs the files of the premises, and --claims
CHECKERS = {
    "proof": ABOUT_CLAIMS,
    "witness": ABOUT_CLAIMS,
    "conic certificate": "algorithms.solver.recheck:recheck_conic",
    "lcp certificate": "algorithms.solver.lcp.proof:recheck_lcp",
}
"""By the "type" of a file. A checker takes the document, and returns in one line what it proves.

It raises `algorithms.solver.recheck.Rejected` if the evidence fails, and InputError if it is malformed.
"""


def recheck(
    paths: Annotated[
        list[Path], typer.Argument(metavar="PATH", help="Files of evidence, or folders of them.")
    ],
    claims: Annotated[
        list[Path] | None,
        typer.Option("--claims", metavar="FILE", help="The claims file that was audited. A .py file is run."),
    ] = None,
) -> int:
    """Recheck saved evidence, with no search and no solver."""
    from algorithms.solver.recheck import Rejected, read_document

    about_claims = cache(lambda: _imported(ABOUT_CLAIMS)(claims or []))
    if claims:
        about_claims()
    failed, unreadable = False, []
    for path in paths:
        found = 0
        for file in sorted(path.rglob("*.json")) if path.is_dir() else [path]:
            try:
                document = read_document(file)
                if file != path and str(document.get("type")) not in CHECKERS:
                    remark(f"skipped    {file}: it is not evidence")
                    continue
                say(f"confirmed  {file}: {_checked(file, document, about_claims)}")
            except Rejected as cause:
                say(f"REJECTED   {file}: {cause}", "bold red")
                failed = True
            except InputError as cause:
                unreadable.append(str(cause))
            found += 1
        if not found:
            unreadable.append(f"{path}: the folder holds no evidence")
    if unreadable:
        raise InputError("; ".join(dict.fromkeys(unreadable)))
    return int(failed)


def _imported(name: str) -> Any:
    module, _, attribute = name.partition(":")
    return getattr(import_module(module), attribute)


def _checked(file: Path, document: dict[str, Any], about_claims: Callable[[], Callable[..., str]]) -> str:
    if (kind := str(document.get("type", "missing"))) not in CHECKERS:
        raise InputError(f"{file}: type should be {' or '.join(CHECKERS)}, but is {kind[:40]}")
    if CHECKERS[kind] == ABOUT_CLAIMS:
        return about_claims()(document, file)
    checker: Callable[[dict[str, Any]], str] = _imported(CHECKERS[kind])
    try:
        return checker(document)
    except InputError as cause:
        raise InputError(f"{file}: {cause}") from None
