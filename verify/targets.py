"""What an audit was asked for, so that a report or a worker can ask for the same again."""

from __future__ import annotations

import shlex
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from algorithms.errors import InputError
from verify.catalogue import catalogue, claim_named, select
from verify.claims import Claim, with_dependencies
from verify.language.terms import unique

EXAMPLES = 100


@dataclass(frozen=True)
class Request:
    claims: tuple[Claim, ...]
    files: Mapping[Claim, str] = field(default_factory=dict)
    """Where each claim that is not the catalogue's came from."""
    targets: tuple[str, ...] = ()
    seed: int = 0
    examples: int = EXAMPLES
    strict: bool = False

    def command(self, claim: Claim) -> str:
        """It gives the same verdict and witness, as they do not depend on what else is audited."""
        words = ["centralpath", "show"]
        if file := self.files.get(claim):
            words.append(f"./{file}" if file.startswith("-") else file)
        words += [claim.id, "--seed", str(self.seed), "--examples", str(self.examples)]
        return shlex.join(words + ["--strict"] * bool(self.strict and claim.erratum))


def is_file(target: str) -> bool:
    return target.lower().endswith((".py", ".toml"))


def load(targets: Sequence[str], *, seed: int = 0, examples: int = EXAMPLES, strict: bool = False) -> Request:
    chosen = {target: select([target]) for target in unique(targets)}
    files = {
        claim: target
        for target in filter(is_file, chosen)
        for claim in with_dependencies(chosen[target])
        if claim not in catalogue()
    }
    claims = unique(claim for found in chosen.values() for claim in found) or select([])
    return Request(claims, files, tuple(chosen), seed, examples, strict)


def locate(first: str, second: str | None = None) -> tuple[str, str]:
    """The target and the id that `ID`, `FILE:ID` or `FILE ID` names."""
    file, _, id = first.rpartition(":") if second is None else (first, "", second)
    if second is None and is_file(first):
        raise InputError(f"name one claim of the file: centralpath show {shlex.quote(first)} ID")
    if file and not is_file(file):
        raise InputError(f"{file} is not a claims file (.toml or .py)")
    return file or claim_named(id).id, id


def claim_in(request: Request, id: str) -> Claim:
    by_id = {claim.id: claim for claim in with_dependencies(request.claims)}
    if id not in by_id:
        own = [claim.id for claim in request.files]
        listed = ", ".join(own[:8]) + ", …" * (len(own) > 8)
        raise InputError(f"{request.targets[0]} has no claim {id!r}" + f": it has {listed}" * bool(own))
    return by_id[id]
