"""Follow the central path: in float64 while that works, then with as many bits as the frames lose."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterator
from fractions import Fraction
from typing import Any

import numpy as np

from algorithms.arithmetic.sliced import Array, Sliced
from algorithms.errors import Breakdown
from algorithms.solver.symmetric.lifting import Lifted
from algorithms.solver.symmetric.step import Iterate, Station

LEAST_GUARD_BITS = 56
MAX_GUARD_BITS = 4096
LOST = (ArithmeticError, Breakdown, np.linalg.LinAlgError)


def strictly() -> np.errstate:
    return np.errstate(all="raise", under="ignore")


def start(program: Lifted) -> Iterate:
    one = Fraction(1)
    return Iterate(
        [s.identity for s in program.stacks], np.zeros((1, program.m)), one, one, one, np.eye(program.m), 0
    )


def follow(program: Lifted, point: Iterate, guard: int = 0) -> Iterator[Station]:
    """Stations without end, or until Breakdown. The aᵢ must be independent.

    A failure doubles the guard bits. An iterate that fails with more bits than made it is dropped instead.
    """
    points = deque([(point, guard)], maxlen=4)
    while True:
        point, made_with = points[-1]
        try:
            with strictly():
                station = Station(program, point, guard)
            made_with = guard
            yield station
            with strictly():
                points.append((station.advanced(), guard))
        except LOST as cause:
            if guard > MAX_GUARD_BITS:
                raise Breakdown(f"the path was lost with {guard} spare bits: {cause}") from cause
            if made_with < guard:
                points.pop()
                points.append((points.pop()[0] if points else start(program), guard))
            else:
                guard = max(LEAST_GUARD_BITS, 2 * guard)


def written(point: Iterate) -> dict[str, Any]:
    """For JSON."""
    scalars = [[hex(part) for part in x.as_integer_ratio()] for x in (point.theta, point.kappa, point.mu)]
    return {
        "arrays": list(map(_written, (point.y, point.T, *point.F))),
        "scalars": scalars,
        "loss": point.loss,
    }


def restored(state: dict[str, Any]) -> Iterate:
    y, T, *F = map(_restored, state["arrays"])
    theta, kappa, mu = (Fraction(int(top, 16), int(bottom, 16)) for top, bottom in state["scalars"])
    return Iterate(F, y, theta, kappa, mu, T, state["loss"])


def _written(x: Array) -> dict[str, Any]:
    if isinstance(x, Sliced):
        return {"slices": x.slices.astype(int).tolist(), "exponent": x.exponent, "size": x.size}
    return {"floats": x.tolist()}


def _restored(x: dict[str, Any]) -> Array:
    if "floats" in x:
        return np.array(x["floats"], dtype=float)
    return Sliced(np.array(x["slices"], dtype=float), x["exponent"], x["size"])
