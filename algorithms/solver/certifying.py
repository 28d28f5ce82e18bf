"""Proved bounds from an approximate answer, which is moved towards an interior point until it is feasible."""

from __future__ import annotations

import time
from collections import deque
from collections.abc import Mapping
from fractions import Fraction
from typing import Any

from algorithms.arithmetic import rational, rational_matrix
from algorithms.cones import PSD, Cone
from algorithms.errors import InputError
from algorithms.problems.program import ConicProgram, Sparse
from algorithms.solver.plan import Plan
from algorithms.solver.proof import sides
from algorithms.solver.reductions import Side
from algorithms.solver.reductions.elimination import Tableau
from algorithms.solver.reductions.free import RIGHT
from algorithms.solver.reductions.layout import Layout, shifted
from algorithms.solver.result import Result, result_of
from algorithms.solver.tidy import lowered, offer, offer_blended, tidied


def certify_conic(program: ConicProgram, point: Any, digits: int) -> Result:
    started, points = time.perf_counter(), _points(program, point)
    base = tidied(program)
    plan = Plan(program, digits, [base], {})
    for side, given in points.items():
        chain = base
        offer(chain, side, lowered(chain.steps, side, given))
        if chain.bound(side) is None:
            chain = _finished(plan.reduced(chain, side))[0]
            offer_blended(chain, side, lowered(chain.steps, side, given), digits)
    reason = "the bounds are only as close as the given point allows"
    if len(points) == 1:
        reason = "a bound on the other side needs a point of that side too"
    return result_of(program, plan.chains, digits, time.perf_counter() - started, reason)


def _finished(work: Any) -> Any:
    """What a generator returns."""
    while True:
        try:
            next(work)
        except StopIteration as end:
            return end.value


def _points(program: ConicProgram, point: Any) -> dict[Side, Sparse]:
    stated = sides(program)[0]
    if not isinstance(point, Mapping):
        point = {"X" if stated == "x" else "y": point}
    elif (
        point and point.keys() <= program.variables({}, {}).keys() and not any(map(_is_array, point.values()))
    ):
        return {stated: _named(program, point)}
    X, y = point.get("X", point.get("x")), point.get("y")
    points: dict[Side, Sparse] = {}
    if X is not None:
        points["x"] = _element(program.cone, X)
    if y is not None:
        points["y"] = _column(y, program.m, "y")
    if not points:
        raise InputError('the point should have "X" or "y", or else only variables of the problem, by name')
    return points


def _is_array(value: Any) -> bool:
    return isinstance(value, list | tuple) or bool(getattr(value, "shape", ())) or hasattr(value, "rows")


def _column(value: Any, size: int, name: str) -> Sparse:
    entries = [entry for row in rational_matrix(value) for entry in row]
    if len(entries) != size:
        raise InputError(f"{name} has {len(entries)} entries, but should have {size}")
    return {k: entry for k, entry in enumerate(entries) if entry}


def _element(cone: Cone, X: Any) -> Sparse:
    """From a matrix or a column for each block, or from all the coordinates."""
    layout = Layout(cone)
    blocks = len(layout.factors)
    if isinstance(X, list | tuple) and len(X) == blocks and all(map(_is_array, X)):
        parts = (
            shifted(_block(f, part), start)
            for f, part, start in zip(layout.factors, X, layout.offsets, strict=False)
        )
        return {k: value for part in parts for k, value in part.items()}
    return _block(layout.factors[0] if blocks == 1 else cone, X)


def _block(cone: Cone, X: Any) -> Sparse:
    if isinstance(cone, PSD) and len(rows := rational_matrix(X)) == len(rows[0]) == cone.n:
        return {k: (rows[i][j] + rows[j][i]) / 2 for k, (i, j) in enumerate(cone.positions)}
    return _column(X, cone.dim, "X")


def _named(program: ConicProgram, values: Mapping[str, Any]) -> Sparse:
    """The point with these variables. The equations give the slacks."""
    if missing := [name for name in program.variables({}, {}) if name not in values]:
        raise InputError(f"the point lacks the variable {missing[0]}")
    if not program.names:
        return {int(name[1:]) - 1: rational(value) for name, value in values.items()}
    rows = [
        {**form.terms, RIGHT: rational(values[name]) - form.constant} for name, form in program.names.items()
    ]
    named, size = len(rows), program.m
    if not program.stated_as_dual:
        weights, size = program.cone.weights, program.cone.dim
        for a, b in zip(program.a, program.b, strict=True):
            rows.append({k: value * weights[k] for k, value in a.items()} | {RIGHT: b})
    tableau, solved = Tableau(rows), deque[tuple[int, Sparse]]()
    for count in (named, len(rows)):
        for i, k in tableau.sparse_pivots(range(size), count):
            solved.appendleft((k, tableau.pivot(i, k)[0]))
    point: dict[int, Fraction] = {}
    for k, row in solved:
        point[k] = (row.get(RIGHT, 0) - sum(v * point[j] for j, v in row.items() if j in point)) / row[k]
    return point
