"""Each claim as one pytest test. This is no plugin: a test file asks for it.

from verify.testing import claim_tests

test_claims = claim_tests("paper.toml")
"""

from __future__ import annotations

import os
from collections.abc import Callable
from typing import Any

import pytest

from verify.auditor import audit
from verify.claims import Claim, with_dependencies
from verify.plain_text import one_line
from verify.reports.details import failure_text
from verify.targets import EXAMPLES, load
from verify.verdicts import Result, Verdict


class Refuted(AssertionError):
    """The one way in which the test of a recorded erratum is expected to fail."""


def claim_tests(
    *targets: str | os.PathLike[str],
    seed: int = 0,
    examples: int = EXAMPLES,
    strict: bool = False,
    jobs: int = 1,
) -> Callable[..., None]:
    """A test for each claim that `centralpath audit` would report on. Bind it to a name that begins `test`."""
    asked = load([os.fspath(target) for target in targets], seed=seed, examples=examples, strict=strict)
    results: dict[str, Result] = {}

    @pytest.mark.parametrize("claim", [_parameter(x, strict) for x in with_dependencies(asked.claims)])
    def test(claim: Claim, request: pytest.FixtureRequest) -> None:
        if claim.id not in results:  # the selected claims are audited together, since they share their cases
            items: list[Any] = [x for x in request.session.items if getattr(x, "function", None) is test]
            selected = [claim, *(item.callspec.params["claim"] for item in items)]
            results.update(audit(selected, seed=seed, examples=examples, jobs=jobs))
        result = results[claim.id]
        if result.failure(strict=strict):
            pytest.fail(failure_text(result, asked), pytrace=False)
        if result.verdict is Verdict.REFUTED:
            raise Refuted(claim.id)

    return test


def _parameter(claim: Claim, strict: bool) -> Any:
    marks = []
    if claim.role == "note":
        marks.append(pytest.mark.skip(reason=one_line(claim.remark)))
    elif claim.erratum and not strict:
        reason = one_line(f"{claim.erratum.kind}: {claim.erratum.reason}")
        marks.append(pytest.mark.xfail(reason=reason, raises=Refuted, strict=True))
    return pytest.param(claim, id=claim.id, marks=marks)
