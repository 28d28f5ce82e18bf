"""Evidence that an HLCP breaks its assumptions. Each function returns the reason in words, or None.

A pair that breaks P*(κ) may be suggested by rounded numbers, but is always confirmed in rationals.
"""

from __future__ import annotations

import decimal
from collections.abc import Sequence
from fractions import Fraction

from algorithms.arithmetic import Flint, to_decimal, to_text
from algorithms.arithmetic.field import QQ
from algorithms.cones import Element
from algorithms.errors import Undefined
from algorithms.methods.hlcp.system import State
from algorithms.problems.complementarity import HLCP, block_products

SUSPICION = Fraction(1, 10**9)  # families A and C meet the P*(κ) inequality with equality
TRACE_MARGIN = Fraction(1, 2**10)  # for κ = 0 the start meets the trace bound with equality


def broken_by_data(problem: HLCP) -> str | None:
    """Tries the pair with Qx + Rs = 0 whose ⟨x,s⟩/‖x + s‖² is least, in coordinates.

    For κ = 0, or for one block, P*(κ) is monotonicity, and this decides it up to rounding.
    """
    n, ar = problem.cone.dim, Flint(100)
    try:
        X, S = problem.split(QQ.identity(n), QQ.zeros(n, n))
    except Undefined:
        return "the problem is not P*(kappa) for any kappa: Q − R is singular"
    form = ar.matrix((X.T @ QQ.diagonal(problem.cone.weights) @ S).tolist()).symmetrised()
    return broken_by_sum(problem, form.eigh()[1].T.rationals()[0])


def looks_broken(problem: HLCP, dx: Element, ds: Element) -> bool:
    """Whether a homogeneous direction seems to break P*(κ). Scaling by G keeps each ⟨dxʲ,dsʲ⟩."""
    cone, ar = problem.cone, dx.ar
    products = [ar.rational(t) for t in block_products(cone, cone.coordinates(dx), cone.coordinates(ds))]
    plus, minus = _sums(products)
    return (1 + 4 * problem.kappa) * plus < (1 - SUSPICION) * minus


def broken_by_sum(problem: HLCP, z: Sequence[Fraction]) -> str | None:
    """Tries the one pair with Qx + Rs = 0 and x + s = z."""
    x, s = problem.split(QQ.column(z), QQ.zeros(len(z), 1))
    plus, minus = _sums(block_products(problem.cone, x.entries(), s.entries()))
    if (1 + 4 * problem.kappa) * plus >= minus:
        return None
    if plus == 0:
        return "the problem is not P*(kappa) for any kappa: a pair with Qx + Rs = 0 has no positive block"
    needed = to_decimal((minus / plus - 1) / 4, 4, decimal.ROUND_FLOOR)
    return f"kappa = {to_text(problem.kappa)} is too small: a pair with Qx + Rs = 0 needs kappa >= {needed}"


def _sums(products: Sequence[Fraction]) -> tuple[Fraction, Fraction]:
    """Σ₊ and −Σ₋."""
    return Fraction(sum(t for t in products if t > 0)), Fraction(sum(-t for t in products if t < 0))


def broken_by_traces(problem: HLCP, state: State) -> str | None:
    """tr x/ρp + tr s/ρd ≤ (1+4κ)(r + ⟨x,s⟩/μ) at any iterate, whatever θ is. It implies Lemma 4.12."""
    cone, value = problem.cone, state.x.ar.rational
    traces = value(cone.trace(state.x)) / problem.rho_p + value(cone.trace(state.s)) / problem.rho_d
    bound = (1 + 4 * problem.kappa) * (cone.rank + value(cone.inner(state.x, state.s) / state.mu))
    return "the trace bound behind Lemma 4.12 fails" if traces > (1 + TRACE_MARGIN) * bound else None


def suspects(problem: HLCP) -> str:
    """What must be wrong once the analysis fails. A planted solution clears ρp and ρd."""
    kappa = f"kappa = {to_text(problem.kappa)} is too small"
    if problem.solution:
        return kappa
    return (
        f"no solution lies within rho_p = {to_text(problem.rho_p)} and rho_d = {to_text(problem.rho_d)}"
        f" (they are too small, or the problem is infeasible), or else {kappa}"
    )
