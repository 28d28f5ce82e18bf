"""Bring a program into the form that an engine takes, and carry points back."""

from __future__ import annotations

import math
from collections.abc import Sequence
from fractions import Fraction

from algorithms.arithmetic import Balls
from algorithms.problems.program import ConicProgram, Sparse, combination
from algorithms.solver.evidence import Evidence
from algorithms.solver.projection import correction
from algorithms.solver.proof import Chain, bits_for, value_at
from algorithms.solver.reductions import DependentRows, FreeVariables, Side, Step
from algorithms.solver.reductions.free import free_coordinates
from algorithms.solver.reductions.layout import is_linear, to_fmpq
from algorithms.solver.reductions.rows import relations_among, right_side


def tidied(start: ConicProgram | Chain) -> Chain:
    """With no free variable, and with independent equations unless they contradict each other.

    A linear program keeps its equations: its engine needs no independence, and finding it may fill the matrix.
    """
    chain = start if isinstance(start, Chain) else Chain((), Evidence(start))
    if free_coordinates(chain.program):
        chain = chain.then(FreeVariables(chain.program))
    program = chain.program
    relations = {} if is_linear(program) else relations_among(program.a)
    implied = {i: y for i, y in relations.items() if not right_side(program, y)}
    contradictions = [y for i, y in relations.items() if i not in implied]
    if contradictions:
        offer(chain, "y", combination([right_side(program, contradictions[0])], contradictions[:1]), ray=True)
    elif implied or not program.m:
        chain = chain.then(DependentRows(program, implied))
    return chain


def offer(chain: Chain, side: Side, point: Sparse, *, ray: bool = False) -> None:
    evidence = chain.evidence
    offers = (evidence.offer_x_ray, evidence.offer_y_ray) if ray else (evidence.offer_x, evidence.offer_y)
    offers[side == "y"](point, bits_for(point))


def offer_blended(chain: Chain, side: Side, point: Sparse, digits: int) -> None:
    """A point that is nearly feasible, with the least share 2⁻ᵏ of the chain's own point that makes it so."""
    if (inside := chain.bound(side)) is None:
        return
    way = combination([1, -1], [inside.point, point])
    feasible, infeasible = 0, 4 * digits + 64 + math.ceil(abs(inside.value)).bit_length()

    def blended(k: int) -> Sparse:
        return combination([1, Fraction(1, 2**k)], [point, way])

    while infeasible - feasible > 1:
        trial = blended(k := (feasible + infeasible) // 2)
        passes = value_at(chain.program, side, trial, bits_for(trial)) is not None
        feasible, infeasible = (k, infeasible) if passes else (feasible, k)
    offer(chain, side, blended(feasible))


def projected(program: ConicProgram, side: Side, point: Sparse, digits: int) -> Sparse:
    """An x stands in the evidence for the nearest solution of 𝒜x = b. This is that one, to `digits`."""
    residuals = (
        [b - value for b, value in zip(program.b, program.apply(point), strict=True)] if side == "x" else []
    )
    if all(abs(residual) * 10**digits < 1 for residual in residuals):
        return point
    ar = Balls(bits_for(point) + 4 * digits)
    rows = [{k: to_fmpq(value) for k, value in a.items()} for a in program.a]
    change = ar.call(correction, rows, list(map(to_fmpq, residuals)), program.cone.weights) or {}
    return combination([1, 1], [point, {k: ar.rational(ar.wrap(value)) for k, value in change.items()}])


def lifted(chain: Chain, side: Side, point: Sparse | None, *, ray: bool = False) -> Sparse | None:
    """The point of the first program behind one of the last, if there is one."""
    for step in reversed(chain.steps):
        point = None if point is None else step.lift(side, point, ray=ray)
    return point


def lowered(steps: Sequence[Step], side: Side, point: Sparse) -> Sparse:
    for step in steps:
        point = step.lower(side, point)
    return point
