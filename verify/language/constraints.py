"""The constraint matrices A₁, …, A_m of an SDP, as one variable."""

from __future__ import annotations

from collections.abc import Sequence

from algorithms.arithmetic import Arithmetic, Matrix
from verify.language.arithmetic import ONE, alike, lambda_min
from verify.language.terms import Operator, Term, make, notation
from verify.language.variables import I, Sort, declare, m, n, var

CONSTRAINTS = Sort("constraints", parity=1)


def _combine(ar: Arithmetic, A: Sequence[Matrix], y: Matrix) -> Matrix:
    terms = [Ai * yi for Ai, yi in zip(A, y.entries(), strict=True)]
    return sum(terms[1:], terms[0])


TRACES = Operator("traces", lambda ar, A, W: ar.column(Ai.inner(W) for Ai in A), linear=True)
COMBINE = Operator("combine", _combine, linear=True)
GRAM = Operator("gram", lambda ar, A: ar.matrix([[Ai.inner(Aj) for Aj in A] for Ai in A]))


def constraints(name: str) -> Term:
    """m symmetric n×n matrices."""
    return declare(name, CONSTRAINTS, (m, n, n))


def traces(A: Term, W: Term) -> Term:
    """The vector of the tr(AᵢW)."""
    return make(TRACES, A, alike(W, I, "take traces of")[0], shape=(m, ONE))


def combine(A: Term, y: Term) -> Term:
    """ΣyᵢAᵢ."""
    return make(COMBINE, A, alike(y, var("y", "vector", m), "combine")[0], shape=(n, n))


def gram(A: Term) -> Term:
    """The matrix of the tr(AᵢAⱼ)."""
    return make(GRAM, A, shape=(m, m))


def independent(A: Term) -> Term:
    return notation("independent({})", lambda_min(gram(A)) > 0, A)
