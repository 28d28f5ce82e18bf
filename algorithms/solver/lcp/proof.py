"""What is proved about an LCP, its certificate and the recheck. All is exact, and nothing here searches."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from decimal import ROUND_CEILING, Decimal
from fractions import Fraction

from algorithms.arithmetic import rational, to_decimal, to_text
from algorithms.cones import product_of
from algorithms.errors import InputError
from algorithms.formats.json_format import from_document, to_document
from algorithms.problems.complementarity import HLCP, Pair, block_products
from algorithms.problems.elements import in_cone
from algorithms.problems.program import ConicProgram
from algorithms.solver.documents import (
    Document,
    chain_document,
    read_chain,
    require_seal,
    sealed,
    well_formed,
)
from algorithms.solver.proof import Chain, Status, needed, proved_by, require_digits
from algorithms.solver.recheck import shown
from algorithms.solver.reductions import Rejected

KIND = "lcp certificate"
GAP_DIGITS = 3


def proved_gap(problem: HLCP, pair: Pair) -> Fraction | None:
    """⟨x,s⟩, if Qx + Rs = q and x, s ∈ K."""
    cone = problem.cone
    if {len(pair.x), len(pair.s)} != {cone.dim} or any(problem.residual(pair).entries()):
        return None
    if not (in_cone(cone, pair.x) and in_cone(cone, pair.s)):
        return None
    return sum(block_products(cone, pair.x, pair.s), Fraction(0))


def constraints_of(problem: HLCP) -> ConicProgram:
    """Qx + Rs = q with (x, s) ∈ K × K, and no objective."""
    weights = problem.cone.weights * 2
    rows = (
        {k: value / weights[k] for k, value in enumerate((*Qi, *Ri)) if value}
        for Qi, Ri in zip(problem.Q, problem.R, strict=True)
    )
    return ConicProgram(product_of(problem.cone.factors * 2), {}, tuple(rows), problem.q)


@dataclass
class Findings:
    """The best pair that `proved_gap` has accepted, and what is proved about the constraints."""

    problem: HLCP
    pair: Pair | None = None
    gap: Fraction | None = None
    chains: Sequence[Chain] = field(default_factory=list)

    def offer(self, pair: Pair) -> bool:
        gap = proved_gap(self.problem, pair)
        if gap is not None and (self.gap is None or gap < self.gap):
            self.pair, self.gap = pair, gap
        return gap is not None

    @property
    def upper(self) -> Decimal | None:
        return None if self.gap is None else Decimal(to_decimal(self.gap, GAP_DIGITS, ROUND_CEILING))

    def status(self, digits: int) -> Status:
        if proved_by(self.chains).infeasible:
            return "primal_infeasible"
        return "optimal" if self.gap is not None and self.gap * 10**digits <= 1 else "unknown"

    def document(self) -> Document:
        pair = self.pair and {"x": list(map(to_text, self.pair.x)), "s": list(map(to_text, self.pair.s))}
        return {"pair": pair, "chains": list(map(chain_document, needed(self.chains)))}

    def certificate(self, digits: int) -> Document:
        claim = {"status": self.status(digits), "digits": digits, "upper": shown(self.upper)}
        return sealed(KIND, claim | {"problem": to_document(self.problem)} | self.document())


def read_findings(problem: HLCP, document: Document) -> Findings:
    """They are checked as they are read."""
    findings = Findings(problem, chains=[read_chain(constraints_of(problem), c) for c in document["chains"]])
    pair = document["pair"]
    if pair is not None and not findings.offer(Pair(*(tuple(map(rational, pair[name])) for name in "xs"))):
        raise Rejected("the pair is not feasible")
    return findings


def recheck_lcp(document: Document) -> str:
    """What the certificate proves. Raises Rejected if it fails, and InputError if it is malformed."""
    with well_formed():
        require_seal(document)
        problem, digits = from_document(document["problem"]), require_digits(document["digits"])
        if not isinstance(problem, HLCP):
            raise InputError("its problem is not an LCP")
        findings, status, text = read_findings(problem, document), document["status"], document["upper"]
        upper = None if text is None else rational(text)
    if upper is not None and (findings.gap is None or findings.gap > upper):
        raise Rejected("the upper bound does not follow")
    if status != findings.status(digits):
        raise Rejected(f"the status {str(status)[:40]} does not follow")
    return status if text is None else f"{status}, upper {text}"
