"""Finds claims: in installed catalogues, through the entry point `centralpath.catalogue`, and in files.

The claims of a module are those that it binds to a name at its top level. A claim of a user's file that names
no prover gets the proof that `verify.provers.automatic` finds.
"""

from __future__ import annotations

import importlib
import pkgutil
import re
import runpy
import traceback
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cache
from importlib.metadata import entry_points
from pathlib import Path
from typing import Any

from algorithms.errors import InputError
from algorithms.formats.text import wide_encoding
from algorithms.methods import METHODS, Method
from verify.claims import Claim, StandardFact, with_dependencies
from verify.files.reader import read_claims
from verify.files.spelling import nearest
from verify.language.terms import unique
from verify.provers.automatic import find_proof
from verify.search.findings import sources, try_batch
from verify.subjects import Runs, Subject

GLANCE = 20  # cases that a claim must survive before a proof of it is sought
_FILE = re.compile(r"(?P<path>.+\.(?:toml(?:\.gz)?|py))(?::(?P<name>[^:/\\]+))?", re.IGNORECASE)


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
    return nearest(name, known, "`centralpath list` shows them all")


def claim_named(id: str) -> Claim:
    by_id = {claim.id: claim for claim in catalogue()}
    if id not in by_id:
        raise InputError(f"there is no claim {id!r}: {suggestion(id, by_id)}")
    return by_id[id]


def select(targets: Sequence[str]) -> tuple[Claim, ...]:
    """A target is an id, a prefix that ends before a dot, a file, or FILE:ID. An erratum brings its repair."""
    if not targets:
        return catalogue()
    chosen = unique(claim for target in targets for claim in _selected(target))
    errata = [claim for claim in with_dependencies(chosen) if claim.erratum and claim in catalogue()]
    repairs = [f"{claim.id}.corrected" for claim in errata]
    return unique([*chosen, *(claim for claim in catalogue() if claim.id in repairs)])


def file_target(target: str) -> tuple[Path, str | None] | None:
    """The file, and the name after its colon."""
    match = _FILE.fullmatch(target)
    return (Path(match["path"]), match["name"]) if match else None


def _selected(target: str) -> list[Claim]:
    if file := file_target(target):
        claims, unproved = _read(file[0])
        chosen = _with_prefix(file[1], claims, f" in {file[0]}") if file[1] else claims
        last = max(map(claims.index, chosen))
        _find_proofs(with_dependencies(claims[: last + 1]), unproved)
        return chosen
    if Path(target).is_file() and not any(claim.id.startswith(target) for claim in catalogue()):
        raise InputError(f"{target}: the name of a claims file should end in .toml or .py")
    return _with_prefix(target, catalogue())


def _with_prefix(prefix: str, claims: Sequence[Claim], where: str = "") -> list[Claim]:
    found = [claim for claim in claims if f"{claim.id}.".startswith(prefix.rstrip(".") + ".")]
    if not found:
        known = [name for claim in claims for name in (claim.id, claim.id.partition(".")[0])]
        advice = nearest(prefix, known) if where else suggestion(prefix, known)
        raise InputError(f"there is no claim or prefix {prefix!r}{where}: {advice}")
    return found


def with_files(paths: Iterable[Path]) -> list[Claim]:
    """The catalogue and the files' claims, to be monitored. No proof is sought."""
    return [*catalogue(), *(claim for path in unique(paths) for claim in _read(path)[0])]


def methods(claims: Iterable[Claim]) -> dict[str, type[Method]]:
    """The built-in ones, and any others that these claims are about."""
    runs = (source for claim in claims if claim.on for source in claim.on.sources if isinstance(source, Runs))
    return {source.method.name: source.method for source in runs if hasattr(source.method, "name")} | METHODS


def method_named(name: str, claims: Iterable[Claim]) -> type[Method]:
    if name not in (known := methods(claims)):
        advice = nearest(name, known, "`centralpath list` shows them all, and --claims FILE.py adds your own")
        raise InputError(f"there is no method {name[:60]!r}: {advice}")
    return known[name]


def _read(path: Path) -> tuple[list[Claim], list[Claim]]:
    return (_read_program(path), []) if path.suffix.lower() == ".py" else read_claims(path, catalogue())


def _find_proofs(claims: Sequence[Claim], unproved: Sequence[Claim]) -> None:
    """A proof may cite the catalogue and the file's earlier claims, so none can come to rest on itself."""
    library = list(catalogue())
    for claim in claims:
        if claim not in library:
            wanted = claim.role == "claim" and not (claim.proof or claim.erratum or claim in unproved)
            if wanted and not _looks_false(claim):
                claim.proof = find_proof(claim, library)
            library += [claim] * (claim.role == "claim")


def _looks_false(claim: Claim) -> bool:
    """A few cases cost less than every proof that must fail."""
    quick = [source for source in sources(claim) if not isinstance(source, Runs)]
    return any(try_batch(source, [claim], GLANCE, "glance")[0].suspects for source in quick[:1])


def _read_program(path: Path) -> list[Claim]:
    if not path.is_file():
        raise InputError(f"{path}: there is no such file")
    with path.open("rb") as stream:
        if encoding := wide_encoding(stream.read(4096)):
            raise InputError(f"{path}:1: Python cannot read {encoding.upper()}: save the file as UTF-8")
    try:
        namespace = runpy.run_path(str(path))
    except (Exception, SystemExit) as problem:  # a file's own sys.exit(0) must not pass for a clean audit
        lines = [
            frame.lineno
            for frame in traceback.extract_tb(problem.__traceback__)
            if frame.filename == str(path)
        ]
        line = lines[-1] if lines else getattr(problem, "lineno", None) or 1
        cause = problem if isinstance(problem, InputError) else f"{type(problem).__name__}: {problem}"
        raise InputError(f"{path}:{line}: {cause}") from None
    if not (found := list(_claims_in(namespace))):
        raise InputError(f"{path}: it gives no Claim a name at its top level")
    return found
