"""A run of a method from the command line: setting it up, monitoring it, and reporting on it."""

from __future__ import annotations

import dataclasses
import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from pathlib import Path
from typing import Any

from algorithms.arithmetic import Rationals, rational, to_decimal, to_text
from algorithms.errors import Breakdown, InputError, OutsideNeighbourhood
from algorithms.formats import read_problem
from algorithms.methods import Method, Step
from algorithms.problems.examples import EXAMPLES
from verify.catalogue import suggestion
from verify.claims import Claim
from verify.monitor import Monitor, Violation
from verify.reports import Line, digits


def set_up(
    method: type[Method],
    problem: str | None,
    digits: int | None,
    arithmetic: str,
    settings: Sequence[str],
    remark: Callable[[str], None],
) -> Method:
    name, options = method.name, {"digits": digits, "arithmetic": arithmetic}
    for setting in settings:
        parameter, equals, value = (part.strip() for part in setting.partition("="))
        if not equals or parameter not in method.parameters:
            raise InputError(
                f"--set {setting}: write NAME=VALUE, where {name} has {', '.join(method.parameters)}"
            )
        options[parameter] = value
    data = _problem(problem or method.example)
    try:
        try:
            chosen = method(data, **options)  # type: ignore[arg-type]
        except OutsideNeighbourhood as reason:
            remark(f"Setting the problem's own start aside, because {reason}.")
            chosen = method(dataclasses.replace(data, start=None), **options)  # type: ignore[arg-type]
        chosen.error(chosen.start())
        chosen.expected_steps()
    except ArithmeticError as cause:
        raise InputError(
            f"{name} cannot start, as a setting or the data are too large or too small for its precision"
            f" ({str(cause) or 'a division by zero'}): use more --digits, in mpmath or flint"
        ) from None
    return chosen


def _problem(name: Any) -> Any:
    if not isinstance(name, str):  # a user's method may bring its own example
        return name
    if name in EXAMPLES:
        return EXAMPLES[name].problem()
    if not Path(name).exists():
        raise InputError(f"{name}: there is no such file or built-in problem: {suggestion(name, EXAMPLES)}")
    return read_problem(Path(name))


@dataclass
class Report:
    method: Method
    monitor: Monitor
    state: Any
    passes: int = 0
    status: str = "finished"
    """Or `stopped` at the limit on passes, `violated` or `breakdown`."""
    reason: str | None = None
    violations: list[Violation] = field(default_factory=list)
    """Those that stopped the run."""
    errata: list[Violation] = field(default_factory=list)

    @property
    def failed(self) -> bool:
        return self.status in ("violated", "breakdown")

    @property
    def _in_fractions(self) -> bool:
        return isinstance(self.method.ar, Rationals)

    def _outcome(self) -> dict[str, Any]:
        """In rationals the first few iterates are what the user is after, so a stopped run has one too."""
        wanted = self.status == "finished" or (self.status == "stopped" and self._in_fractions)
        outcome = self.method.outcome(self.state) if wanted else {}
        return {name: self._written(value) for name, value in outcome.items()}

    def _written(self, value: Any) -> Any:
        if hasattr(value, "tolist"):
            return [[self._written(x) for x in row] for row in value.tolist()]
        if self._in_fractions and not isinstance(value, str):
            return (
                [[to_text(x) for x in row] for row in value] if isinstance(value, tuple) else to_text(value)
            )
        return value if isinstance(value, str | list) else to_decimal(rational(value), self.method.digits + 2)

    def lines(self) -> Iterator[Line]:
        method = self.method
        yield (
            f"{method.title}, in {method.ar}: {self.status} after {self.passes} pass{'es' * (self.passes != 1)}",
            "bold",
        )
        for violation in self.violations:
            yield (
                f"VIOLATED in pass {violation.step}: {violation.claim.id} ({violation.claim.source})",
                "bold red",
            )
            yield f"  {violation.explanation}", None
        if self.reason:
            yield self.reason, "red"
        for name, value in self._outcome().items():
            if isinstance(value, str):
                yield f"  {name:<14}{value}", None
            elif self._in_fractions:
                yield f"  {name:<14}({', '.join(x for row in value for x in row)})", None
        yield from check_lines(self.monitor, self.errata)

    def as_json(self) -> dict[str, Any]:
        return {
            "format": 1,
            "method": self.method.name,
            "arithmetic": self.method.ar.name,
            "bits": self.method.ar.bits,
            "status": self.status,
            "reason": self.reason,
            "iterations": self.passes,
            "outcome": self._outcome(),
        } | check_fields(self.monitor, self.violations, self.errata)


def check_lines(monitor: Monitor, errata: Sequence[Violation]) -> Iterator[Line]:
    checked = [tally.cases for tally in monitor.tallies.values() if tally.cases]
    yield (
        f"Checked {len(checked)} claims {sum(checked):,} times in all,"
        f" with a relative allowance of {digits(monitor.allowance)} for rounding.",
        None,
    )
    if errata:
        yield (
            "Recorded errata seen: " + ", ".join(f"{v.claim.id} (pass {v.step})" for v in errata),
            None,
        )
    if monitor.set_aside:
        yield (
            "Not checked, as they assume the default parameters: "
            + ", ".join(c.id for c in monitor.set_aside),
            "yellow",
        )
    if monitor.coarse_steps:
        yield (
            f"In {monitor.coarse_steps} passes the precision was too low for the checks to mean much.",
            "yellow",
        )
    if monitor.unconfirmed:
        yield (
            f"{monitor.unconfirmed} suspected violations could not be confirmed.",
            "yellow",
        )


def check_fields(
    monitor: Monitor, violations: Sequence[Violation], errata: Sequence[Violation]
) -> dict[str, Any]:
    def entries(found: Sequence[Violation]) -> list[dict[str, Any]]:
        return [{"id": v.claim.id, "pass": v.step, "violation": v.explanation} for v in found]

    tallies = monitor.tallies.items()
    return {
        "violations": entries(violations),
        "errata": entries(errata),
        "claims": [{"id": c.id, "cases": t.cases, "min_slack": digits(t.least_slack)} for c, t in tallies],
        "not_checked": [claim.id for claim in monitor.set_aside],
        "allowance": digits(monitor.allowance),
        "coarse_passes": monitor.coarse_steps,
        "unconfirmed": monitor.unconfirmed,
    }


def monitored(
    method: Method,
    claims: Iterable[Claim],
    *,
    max_iterations: int | None,
    strict: bool,
    progress: Callable[[float | None, str], None],
    observers: Sequence[Callable[[Step, Monitor], None]] = (),
) -> Report:
    """Stops at the first pass that violates a claim. A recorded erratum is only reported, unless `strict`."""
    report = Report(method, Monitor(method, claims), method.start())
    first, last = (logarithm(method.ar.rational(x)) for x in (method.error(report.state), method.eps))
    try:
        for step in method:
            if step.k - 1 == max_iterations:
                report.status = "stopped"
                break
            report.passes, report.state = step.k, step.after
            for violation in report.monitor.check(step):
                (report.errata if violation.claim.erratum and not strict else report.violations).append(
                    violation
                )
            for observe in observers:
                observe(step, report.monitor)
            if report.violations:
                report.status = "violated"
                break
            now = max(last, logarithm(method.ar.rational(method.error(step.after))))
            progress(max(0, (first - now) / (first - last or 1)), f"pass {step.k}, error 1e{now:+.0f}")
    except Breakdown as reason:
        report.status, report.reason = "breakdown", str(reason)
    return report


def logarithm(value: Fraction) -> float:
    """To base 10, also beyond the range of a float."""
    return math.log10(value.numerator) - math.log10(value.denominator) if value > 0 else -math.inf
