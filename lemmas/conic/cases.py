"""Constructed cases: points of a cone and of its dual, from the middle to near the boundary, and programs."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import lru_cache
from random import Random
from typing import Any

from flint import fmpq, fmpq_mat
from hypothesis import strategies as st

from algorithms.arithmetic import Arithmetic, Balls, RationalMatrix, rational_matrix
from algorithms.arithmetic.field import QQ
from algorithms.cones import Barrier
from algorithms.errors import Imprecise, InputError, Undefined
from algorithms.problems.random_points import random_interior
from algorithms.problems.random_sdp import random_matrix
from lemmas.conic import symbols as v
from lemmas.conic.oracles import from_covector
from verify import Case, Constructed, Term, Values, m, n

CLOSENESS = [Fraction(text) for text in ("0", "1/2", "9/10", "0.999", "0.999999")]
MOST_GAP = 500  # of τ⟨x,s⟩, which is about how many damped Newton steps find the central point


def seeded(case: Callable[[Random], Case]) -> Any:
    return st.randoms(use_true_random=True).map(case)


def direction(rng: Random, size: int) -> RationalMatrix:
    h = random_matrix(rng, size, 1)
    return h if any(value for (value,) in h) else rational_matrix([1] * size)


def point(rng: Random, barrier: Barrier, closeness: Sequence[Fraction] = CLOSENESS) -> RationalMatrix:
    return rational_matrix(random_interior(barrier, rng, rng.choice(closeness)))


def dual_point(rng: Random, cone: Any, closeness: Sequence[Fraction] = CLOSENESS) -> RationalMatrix:
    return rational_matrix(
        [a * w for (a,), w in zip(point(rng, cone.dual(), closeness), cone.weights, strict=True)]
    )


@lru_cache(maxsize=64)  # the search changes one variable at a time
def require_interior(barrier: Barrier, x: RationalMatrix, *, covector: bool = False) -> None:
    if len(x) != barrier.dim:
        raise InputError("a point has the wrong size")
    column = Balls(200).matrix(x)
    try:
        element = from_covector(barrier, column) if covector else barrier.element(column.ar, column.entries())
        if barrier.is_interior(element):
            return
    except (Imprecise, Undefined):
        pass
    raise InputError("a point is not surely interior")


def observed(cone: Any, case: Case, inputs: Sequence[Term], ar: Arithmetic) -> dict[Term, Any]:
    """The barrier and the inputs, once x and w are known to be in the cone, and s in its dual."""
    given = [variable for variable in inputs if variable is not v.K]
    for variable in given:
        if variable in (v.x, v.w):
            require_interior(cone, case[variable.name])
        if variable is v.s:
            require_interior(cone.dual(), case["s"], covector=True)
    values = {u: (ar.matrix if isinstance(case[u.name], tuple) else ar.number)(case[u.name]) for u in given}
    return values | {v.K: cone, n: ar.number(cone.dim)}


def named(case: Case, names: Sequence[str]) -> Any:
    if case["K"] not in names:
        raise InputError(f"{case['K']} is not one of the subject's cones")
    return v.read_barrier(case["K"])


def points(kind: str, names: Sequence[str], inputs: Sequence[Term], share: float) -> Constructed:
    """`inputs` are some of x, w, s and h."""

    def case(rng: Random) -> Case:
        cone = v.read_barrier(name := rng.choice(names))
        scale = Fraction(rng.choice(["1", "1", "100", "1/10"]))
        drawn = {
            "x": lambda: rational_matrix([scale * a for (a,) in point(rng, cone)]),
            "w": lambda: point(rng, cone),
            "s": lambda: dual_point(rng, cone),
            "h": lambda: direction(rng, cone.dim),
        }
        return {"K": name} | {variable.name: drawn[variable.name]() for variable in inputs}

    return Constructed(
        name=f"points of {kind}",
        inputs=[v.K, *inputs],
        cases=seeded(case),
        observe=lambda case, ar: observed(named(case, names), case, inputs, ar),
        share=share,
    )


def kernel(A: RationalMatrix) -> RationalMatrix:
    """A basis of ker A, as columns."""
    whole, _ = fmpq_mat([[fmpq(a.numerator, a.denominator) for a in row] for row in A]).numer_denom()
    basis, size = whole.nullspace()
    if size == 0:
        raise InputError("the feasible set is one point")
    scales = [max(abs(int(a)) for a in column) for column in basis.transpose().tolist()[:size]]
    return rational_matrix(
        [[Fraction(int(a), k) for a, k in zip(row, scales, strict=False)] for row in basis.tolist()]
    )


def constraints(rng: Random, size: int) -> RationalMatrix:
    """Fewer independent rows than coordinates. One row of zeros stands for no constraint."""
    rows = rng.randint(0, min(size - 1, 4))
    A = random_matrix(rng, max(rows, 1), size)
    return A if rows and len(kernel(A)[0]) == size - rows else rational_matrix([[0] * size])


def programs(kind: str, names: Sequence[str], share: float) -> Constructed:
    """The program with b = Ax and c = s + Aᵀy, at a τ near ν/⟨x,s⟩."""
    inputs = [v.K, v.A, v.x, v.y, v.s, v.tau, v.target]

    def case(rng: Random) -> Case:
        cone = v.read_barrier(name := rng.choice(names))
        A, x, s = (
            constraints(rng, cone.dim),
            point(rng, cone, CLOSENESS[:3]),
            dual_point(rng, cone, CLOSENESS[:3]),
        )
        tau = Fraction(rng.choice(["1/3", "1", "4"])) * cone.nu / QQ.matrix(x).inner(QQ.matrix(s))
        tau = Fraction(f"{float(tau):.2g}")
        target = rational_matrix([rng.randint(1, 9) / tau for _ in x])
        return {"K": name, "A": A, "x": x, "y": direction(rng, len(A)), "s": s, "tau": tau, "target": target}

    def observe(case: Case, ar: Arithmetic) -> Values:
        values = observed(named(case, names), case, inputs, ar)
        A, x, y, s, Z = map(QQ.matrix, (case["A"], case["x"], case["y"], case["s"], kernel(case["A"])))
        if x.inner(s) > MOST_GAP * min(1 / case["tau"], *min(case["target"])):
            raise InputError("the pair is too far from the central point")
        c = s + A.T @ y
        exact = {v.Z: Z, v.b: A @ x, v.c: c}
        if slope := c.inner(along := Z @ (Z.T @ c)):
            exact[v.r] = x - along * (c.inner(x) / slope)
        values |= {m: ar.number(A.rows), v.d: ar.number(Z.cols)}
        return values | {variable: ar.matrix(value.tolist()) for variable, value in exact.items()}

    return Constructed(
        name=f"programs on {kind}", inputs=inputs, cases=seeded(case), observe=observe, share=share
    )
