"""Checks a method's claims on another program's iterates, from a callback or from a trace."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

from algorithms.errors import InputError
from verify.catalogue import catalogue, suggestion
from verify.claims import Claim, Note, with_dependencies
from verify.monitor import Monitor, Violation
from verify.reports import Line
from verify.runs import check_fields, check_lines
from verify.watching.header import FORMAT, read_header
from verify.watching.layouts import layout
from verify.watching.lines import objects
from verify.watching.replay import Departure, Fields
from verify.watching.values import whole

SHOWN = 4  # violations; one bug breaks many claims at once
_REASONS = {
    "vacuous": "Nothing was checked: the trace has no pass.",
    "undecided": 'The precision is too low to check any pass. If the solver has more, state it as "bits".',
}


class Violated(AssertionError):
    """The first bad iterate, counted from 0, and the claims that it breaks."""

    def __init__(self, iterate: int, violations: Sequence[Violation]) -> None:
        super().__init__(f"iterate {iterate} violates {violations[0].claim.id}: {violations[0].explanation}")
        self.iterate, self.violations = iterate, list(violations)


class Watch:
    """A callback for your solver: call it on the start and on each iterate. It raises `Violated` at a bad one.

        watch = Watch("nt-short-step")
        watch(X=X, S=S, mu=mu)

    The keywords are the fields of a trace: here those of its header, and in a call those of a line.
    `claims` are checked as well as the catalogue's, and `skip` lists ids that are not.
    """

    def __init__(
        self,
        method: str,
        *,
        claims: Iterable[Claim] = (),
        skip: Sequence[str] = (),
        strict: bool = False,
        **header: Any,
    ) -> None:
        self._claims, self._skip, self._strict = with_dependencies([*catalogue(), *claims]), skip, strict
        self.header = read_header({"format": FORMAT, "method": method} | header, self._claims)
        self._monitor: Monitor | None = None
        self._first_number: int | None = None
        self.iterates = self.coarse = 0
        """How many were seen, and at how many of them the precision was too low."""
        self.violations: list[Violation] = []
        self.errata: list[Violation] = []
        self.line: int | None = None
        """Of the last iterate, where it came from a file."""
        known = [claim.id for claim in self._claims]
        if unknown := [id for id in skip if id not in known]:
            raise InputError(f"there is no claim {unknown[0]!r} to skip: {suggestion(unknown[0], known)}")

    def __call__(self, /, **fields: Any) -> None:
        if not self.violations:
            self._check_number(fields)
            try:
                self._follow(fields) if self._monitor else self._begin(fields)
            except Departure as cause:
                kind = self.header.method
                rule = Note(
                    f"{kind.name}.rule", says="Each iterate is the method's.", reason="", source=kind.title
                )
                self.violations.append(Violation(rule, self._trace.passes, str(cause)))
            self.iterates += 1
        if self.violations:
            raise Violated(self.iterates - 1, self.violations)

    def _check_number(self, fields: Fields) -> None:
        if "iterate" in fields:
            first = whole(fields["iterate"], "iterate", 0) - self.iterates
            if self._first_number not in (None, first):
                due = self.iterates + (self._first_number or 0)
                raise InputError(
                    f"iterate should be {due}, not {fields['iterate']}: a line is lost or repeated"
                )
            self._first_number = first

    def _begin(self, fields: Fields) -> None:
        self._trace = layout(self.header.method)(self.header, fields)
        monitor = Monitor(self._trace.method, self._claims, self._trace.allowance)
        monitor.drop(self._skip)
        try:
            self._trace.begin(fields)
        finally:
            self._monitor = monitor

    def _follow(self, fields: Fields) -> None:
        assert self._monitor
        for step, wanted in self._trace.checks(fields):
            for found in self._monitor.check_outside(step, wanted):
                (self.errata if found.claim.erratum and not self._strict else self.violations).append(found)
            if self.violations:
                return
        self.coarse += self._trace.allowance.coarse

    @property
    def status(self) -> str:
        """`passed`, `violated`, `vacuous` if nothing was checked, or `undecided` if the precision never sufficed."""
        if self.violations:
            return "violated"
        if not self._monitor or not self._trace.passes:
            return "vacuous"
        return "undecided" if self.coarse == self.iterates - 1 else "passed"

    def lines(self) -> Iterator[Line]:
        header = self.header
        yield (
            f"{header.method.title}, computed in {header.bits} bits and written to {header.digits} digits:"
            f" {self.status} after {self.iterates} iterate{'s' * (self.iterates != 1)}",
            "bold",
        )
        place = f"iterate {self.iterates - 1}" + (f" (line {self.line})" if self.line else "")
        for violation in self.violations[:SHOWN]:
            yield f"VIOLATED at {place}: {violation.claim.id} ({violation.claim.source})", "bold red"
            yield f"  {violation.explanation}", None
        if others := self.violations[SHOWN:]:
            yield "Also violated there: " + ", ".join(violation.claim.id for violation in others), "red"
        if self.status in _REASONS:
            yield _REASONS[self.status], "red"
        if self._monitor:
            yield from check_lines(self._monitor, self.errata)
        if header.problem is None:
            yield "The header gives no problem, so the linear constraints were not checked.", None
        if self._skip:
            yield "Skipped: " + ", ".join(self._skip), "yellow"
        if self.coarse:
            yield (
                f"At {self.coarse} iterates the precision was too low for the checks to mean much.",
                "yellow",
            )

    def as_json(self) -> dict[str, Any]:
        checks = check_fields(self._monitor, self.violations, self.errata) if self._monitor else {}
        return {
            "format": 1,
            "method": self.header.method.name,
            "bits": self.header.bits,
            "digits": self.header.digits,
            "status": self.status,
            "iterates": self.iterates,
            "first_bad_iterate": self.iterates - 1 if self.violations else None,
            "line": self.line if self.violations else None,
            **checks,
            "coarse_passes": self.coarse,
            "skipped": list(self._skip),
        }


def watch_file(
    path: Path,
    claims: Sequence[Claim],
    *,
    strict: bool,
    skip: Sequence[str],
    progress: Callable[[float | None, str], None],
) -> Watch:
    """Reads no further than the first bad iterate."""
    watch = None
    with suppress(Violated):
        for line, fields in objects(path):
            try:
                if watch is None:
                    name = read_header(fields, claims).method.name
                    watch = Watch(**fields | {"method": name}, claims=claims, strict=strict, skip=skip)
                    continue
                watch.line = line.number
                watch(**fields)
            except InputError as cause:
                raise line.error(str(cause)) from None
            progress(None, f"iterate {watch.iterates}")
    if watch is None or not watch.iterates:
        raise InputError(f"{path}:1: the trace {'has a header but no iterate' if watch else 'is empty'}")
    return watch
