"""What an audit was asked for, so that a report or a worker can ask for the same again."""

from __future__ import annotations

import shlex
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

from algorithms.errors import InputError
from verify.catalogue import catalogue, claim_named, file_target, select
from verify.claims import Claim, with_dependencies
from verify.files.spelling import nearest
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


def load(targets: Sequence[str], *, seed: int = 0, examples: int = EXAMPLES, strict: bool = False) -> Request:
    chosen = {target: select([target]) for target in unique(targets)}
    files = {
        claim: str(file[0])
        for target in chosen
        if (file := file_target(target))
        for claim in with_dependencies(chosen[target])
        if claim not in catalogue()
    }
    claims = unique(claim for found in chosen.values() for claim in found) or select([])
    return Request(claims, files, tuple(chosen), seed, examples, strict)


def load_claim(where: str, id: str | None = None) -> tuple[Claim, Request]:
    """The claim that `ID`, `FILE:ID` or `FILE ID` names, with the repairs that its report mentions."""
    if file := file_target(where if id is None else f"{where}:{id}"):
        if file[1] is None:
            raise InputError(f"name one claim of the file: centralpath show {shlex.quote(where)} ID")
        request = load([str(file[0])])
        by_id = {claim.id: claim for claim in with_dependencies(request.claims)}
        if file[1] not in by_id:
            raise InputError(f"{file[0]} has no claim {file[1]!r}: {nearest(file[1], by_id)}")
        claim = by_id[file[1]]
    elif id is None:
        claim, request = claim_named(where), load([where])
    else:
        raise InputError(f"{where}: the name of a claims file should end in .toml or .py")
    repairs = {f"{other.id}.corrected" for other in with_dependencies([claim])}
    return claim, replace(request, claims=(claim, *(x for x in request.claims if x.id in repairs)))
