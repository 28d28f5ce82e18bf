"""Finds claims: in installed catalogues, through the entry point `centralpath.catalogue`, and in files.

The claims of a module are those that it binds to a name at its top level.
"""

from __future__ import annotations

import difflib
import importlib
import pkgutil
import runpy
import traceback
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cache
from importlib.metadata import entry_points
from pathlib import Path
from typing import Any

from algorithms.errors import InputError
from verify.claims import Claim, StandardFact, with_dependencies
from verify.language.terms import unique
from verify.subjects import Subject


def _claims_in(namespace: Mapping[str, Any]) -> Iterator[Claim]:
    return (value for value in namespace.values() if isinstance(value, Claim))


@cache
def catalogue() -> tuple[Claim, ...]:
    found: list[Claim] = []
    for entry in sorted(entry_points(group="centralpath.catalogue"), key=lambda entry: entry.name):
        package = entry.load()
        inner = pkgutil.walk_packages(getattr(package, "__path__", []), f"{package.__name__}.")
        for module in (package, *(importlib.import_module(info.name) for info in inner)):
            found += _claims_in(vars(module))
    return tuple(with_dependencies(found))


def standard_facts() -> list[Claim]:
    return [claim for claim in catalogue() if isinstance(claim, StandardFact)]


def subjects() -> tuple[Subject, ...]:
    return unique(claim.on for claim in catalogue() if claim.on)


def suggestion(name: str, known: Iterable[str]) -> str:
    close = difflib.get_close_matches(name, list(known), n=1)
    return f"did you mean {close[0]}?" if close else "`centralpath list` shows them all"


def claim_named(id: str) -> Claim:
    by_id = {claim.id: claim for claim in catalogue()}
    if id not in by_id:
        raise InputError(f"there is no claim {id!r}: {suggestion(id, by_id)}")
    return by_id[id]


def select(targets: Sequence[str]) -> tuple[Claim, ...]:
    """A target is an id, a prefix that ends before a dot, or a Python file. An erratum brings its repair."""
    if not targets:
        return catalogue()
    chosen = unique(claim for target in targets for claim in _selected(target))
    errata = [claim for claim in with_dependencies(chosen) if claim.erratum and claim in catalogue()]
    repairs = [f"{claim.id}.corrected" for claim in errata]
    return unique([*chosen, *(claim for claim in catalogue() if claim.id in repairs)])


def _selected(target: str) -> list[Claim]:
    if target.lower().endswith(".py"):
        return _read_program(Path(target))
    found = [claim for claim in catalogue() if f"{claim.id}.".startswith(target.rstrip(".") + ".")]
    if not found:
        known = [name for claim in catalogue() for name in (claim.id, claim.id.partition(".")[0])]
        raise InputError(f"there is no claim or prefix {target!r}: {suggestion(target, known)}")
    return found


def _read_program(path: Path) -> list[Claim]:
    if not path.is_file():
        raise InputError(f"{path}: there is no such file")
    try:
        namespace = runpy.run_path(str(path))
    except Exception as problem:
        lines = [
            frame.lineno
            for frame in traceback.extract_tb(problem.__traceback__)
            if frame.filename == str(path)
        ]
        line = lines[-1] if lines else getattr(problem, "lineno", 1)
        cause = problem if isinstance(problem, InputError) else f"{type(problem).__name__}: {problem}"
        raise InputError(f"{path}:{line}: {cause}") from None
    if not (found := list(_claims_in(namespace))):
        raise InputError(f"{path}: it gives no Claim a name at its top level")
    return found
