"""A folder of evidence, with one file for each proved or refuted claim: writing it, and finding its claims."""

from __future__ import annotations

import tempfile
from collections.abc import Iterable, Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from algorithms.errors import InputError
from algorithms.files import write_json
from algorithms.formats.text import read_text
from algorithms.solver.documents import require_seal, sealed, well_formed
from algorithms.solver.recheck import Rejected, read_document
from verify.catalogue import catalogue, file_target, standard_facts, with_files
from verify.claims import Claim, with_dependencies
from verify.evidence.documents import PROOF, WITNESS, Document, file_name, proof_content, witness_content
from verify.evidence.recheck import Proofs, Unconfirmed, confirm_witness
from verify.evidence.trees import as_tree
from verify.plain_text import one_line
from verify.reports.wording import counted
from verify.verdicts import Result, Verdict

if TYPE_CHECKING:
    from verify.targets import Request


def origins(request: Request) -> dict[Claim, Document]:
    """The claims file of each claim that has one. TOML is data, so its text goes along. A program does not."""

    def origin(path: Path) -> Document:
        if path.suffix.lower() == ".py":
            return {"name": path.name, "text": None}
        return {"name": path.name, "text": "\n".join(line.text for line in read_text(path))}

    files = {name: origin(Path(name)) for name in set(request.files.values())}
    return {claim: files[name] for claim, name in request.files.items()}


def write_evidence(folder: Path, results: Iterable[Result], files: Mapping[Claim, Document]) -> None:
    for result in results:
        claim, found = result.claim, result.evidence
        origin = {"claims_file": files.get(claim)}
        if result.verdict is Verdict.REFUTED and found.witness:
            document = sealed(WITNESS, witness_content(claim, found.witness) | origin)
        elif result.verdict is Verdict.PROVED and found.attempt and claim.proof:
            content = proof_content(claim, found.attempt.used, result.rests_on, found.goals)
            tree = as_tree(claim.proof) if claim in files else None
            document = sealed(PROOF, content | {"tree": tree} | origin)
        else:
            continue
        write_json(folder / file_name(claim), document)


class _Unnamed(InputError):
    """The evidence is about a program that the user has not named."""


class Rechecker:
    """`claims_files` are those that the user names. No other program is run."""

    def __init__(self, claims_files: Sequence[Path] = ()) -> None:
        for path in claims_files:
            if not (target := file_target(str(path))) or target[1]:
                raise InputError(f"{path}: the name of a claims file should end in .toml or .py")
        self._named = [(path.name, _library(path)) for path in claims_files]
        self._installed = {claim.id: claim for claim in catalogue()}
        self._embedded: dict[str, dict[str, Claim]] = {}
        self._folders: dict[Path, Proofs] = {}

    def __call__(self, document: Document, file: Path) -> str:
        """What the file shows. Raises Rejected if it fails, and InputError if it is malformed."""
        try:
            with well_formed():
                require_seal(document)
                library = self._library_of(document)
                claim = library[document["id"]]
                if document["type"] == WITNESS:
                    confirm_witness(claim, document)
                    return one_line(f"{claim.id} is refuted: {document['violation']}")
                return self._proved(claim, document, file.parent, library)
        except Unconfirmed as cause:
            raise Rejected(one_line(str(cause))) from None
        except InputError as cause:  # one message serves all the files of an unnamed program
            raise InputError(f"{file.parent if isinstance(cause, _Unnamed) else file}: {cause}") from None

    def _library_of(self, document: Document) -> Mapping[str, Claim]:
        """A file that the user names outranks the text that the evidence carries."""
        id, origin = document["id"], document["claims_file"]
        if origin is None:
            libraries = [self._installed]
        elif self._named:
            libraries = [found for _, found in sorted(self._named, key=lambda x: x[0] != origin["name"])]
        elif origin["text"] is None:
            name = str(origin["name"])[:80]
            raise _Unnamed(f"some claims are in the program {name}; if you trust it, add --claims {name}")
        else:
            libraries = [self._read(origin["text"])]
        if (library := next((x for x in libraries if id in x), None)) is None:
            raise Unconfirmed(
                f"there is no claim {str(id)[:80]} in the {'claims file' if origin else 'catalogue'}"
            )
        return library

    def _read(self, text: str) -> dict[str, Claim]:
        if text not in self._embedded:
            with tempfile.TemporaryDirectory() as folder:
                path = Path(folder, "claims.toml")
                path.write_text(text, encoding="utf-8")
                try:
                    self._embedded[text] = _library(path)
                except InputError as cause:
                    raise InputError(str(cause).replace(str(path), "claims_file")) from None
        return self._embedded[text]

    def _proved(self, claim: Claim, document: Document, folder: Path, library: Mapping[str, Claim]) -> str:
        proofs = self._folders.setdefault(folder, Proofs(partial(_filed, folder), standard_facts()))
        roles = [x.role for x in proofs.confirm(claim, document, library)]
        foot = [counted(roles.count(role), role) for role in ("standard fact", "definition") if role in roles]
        return f"{claim.id} is proved" + f", from {' and '.join(foot)}" * bool(foot)


def _library(path: Path) -> dict[str, Claim]:
    """A program's claim may shadow one of the catalogue's by its id. It is still not a standard fact."""
    own = [claim for claim in with_files([path]) if claim not in catalogue()]
    return {claim.id: claim for claim in (*catalogue(), *with_dependencies(own))}


def _filed(folder: Path, claim: Claim) -> Document:
    path = folder / file_name(claim)
    if not path.is_file() or (document := read_document(path)).get("type") != PROOF:
        raise Unconfirmed(f"the folder has no proof {path.name}")
    try:
        require_seal(document)
    except Rejected as cause:
        raise Unconfirmed(str(cause)) from None
    return document
