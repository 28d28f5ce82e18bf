"""The audit: search, then prove, then decide. The results do not depend on how the work is shared out."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable

from verify.catalogue import standard_facts
from verify.claims import Claim
from verify.search.findings import Findings
from verify.targets import EXAMPLES
from verify.verdicts import Evidence, Result, decide
from verify.workers.local import processes
from verify.workers.tasks import Conclude, Plan, Workers

Report = Callable[[float, str], None]


def audit(
    claims: Iterable[Claim],
    *,
    seed: int = 0,
    examples: int = EXAMPLES,
    jobs: int = 1,
    facts: Collection[Claim] | None = None,
    progress: Report = lambda share, status: None,
) -> dict[str, Result]:
    """The result, by id, of each claim and of all that it depends on.

    `facts` are the standard facts that a proof may rest on; by default, those of the installed catalogue.
    """
    plan = Plan(claims, seed, examples)
    with processes(plan, jobs) as workers:
        return carry_out(plan, workers, progress, facts)


def carry_out(
    plan: Plan, workers: Workers, progress: Report, facts: Collection[Claim] | None = None
) -> dict[str, Result]:
    findings = {claim: Findings() for claim in plan.checkable}
    searches = plan.count_searches()
    total = searches + len(plan.checkable)
    for done, (search, found) in enumerate(zip(plan.searches(), workers(plan.searches()), strict=True), 1):
        for claim, more in zip(plan.groups[search.group][1], found, strict=True):
            findings[claim].absorb(more)
        progress(done / total, f"searching {search.name(plan)}")

    evidence = {}
    tasks = (Conclude(place, findings[claim]) for place, claim in enumerate(plan.checkable))
    for claim, concluded in zip(plan.checkable, workers(tasks), strict=True):
        evidence[claim] = concluded
        progress((searches + len(evidence)) / total, claim.id)

    listed = standard_facts() if facts is None else facts
    results: dict[Claim, Result] = {}
    for claim in plan.claims:
        results[claim] = decide(claim, evidence.get(claim, Evidence()), results, listed)
    return {claim.id: result for claim, result in results.items()}
