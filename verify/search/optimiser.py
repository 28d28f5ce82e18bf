"""Sequential quadratic programming in floats, with differences for gradients and BFGS for curvature."""

from __future__ import annotations

from collections.abc import Callable, Iterator

import numpy as np

Vector = np.ndarray
Problem = Callable[[Vector], Vector | None]
"""The objective f, then the bounds g ≥ 0, then the equations h = 0. None where they have no value."""

STEP, LONGEST = 1e-7, 2.0  # of a difference, and of a first move


def shortfall(values: Vector, bounds: int) -> float:
    return float(np.abs(values[1 + bounds :]).sum() - values[1 : 1 + bounds].clip(max=0).sum())


def _jacobian(problem: Problem, z: Vector, values: Vector) -> Vector:
    J = np.zeros((len(values), len(z)))
    for i, unit in enumerate(np.eye(len(z))):
        for step in (STEP, -STEP):
            if (near := problem(z + step * unit)) is not None:
                J[:, i] = (near - values) / step
                break
    return J


def _direction(H: Vector, J: Vector, values: Vector, bounds: int) -> tuple[Vector, Vector]:
    """Minimises f′d + ½dᵀH⁻¹d under the linearised constraints, by active sets. With the multipliers."""
    A, c = J[1:], values[1:]
    is_bound = np.arange(len(c)) < bounds
    curvatures, axes = np.linalg.eigh(H)
    root = axes * np.sqrt(curvatures.clip(0))
    active = ~is_bound | (c < 0)
    for _ in range(2 * bounds + 1):
        B, multipliers = A[active], np.zeros(len(c))
        if active.any():
            inverse = np.linalg.pinv(B @ root, rcond=3e-6)  # the equations may be many, and dependent
            multipliers[active] = inverse.T @ (inverse @ (B @ H @ J[0] - c[active]))
        d = H @ (A.T @ multipliers - J[0])
        pulling, broken = multipliers * is_bound, (c + A @ d) * ~active
        if pulling.min(initial=0) < 0:
            active[pulling.argmin()] = False
        elif broken.min(initial=0) < 0:
            active[broken.argmin()] = True
        else:
            break
    return d, multipliers


def _updated(H: Vector, s: Vector, y: Vector) -> Vector:
    """Where the curvature is not positive, the next step is simply longer."""
    if s @ y <= 1e-8 * np.linalg.norm(s) * np.linalg.norm(y):
        return H * 2
    V = np.eye(len(s)) - np.outer(s, y) / (s @ y)
    return V @ H @ V.T + np.outer(s, s) / (s @ y)


def _trial_points(
    problem: Problem, z: Vector, d: Vector, J: Vector, bounds: int
) -> Iterator[tuple[Vector, Vector]]:
    """Shorter and shorter steps, each also bent back onto curved equations."""
    for length in 0.3 ** np.arange(7):
        point = z + length * d
        if (values := problem(point)) is not None:
            yield point, values
            if len(values) > 1 + bounds:
                point = point - np.linalg.lstsq(J[1 + bounds :], values[1 + bounds :], rcond=1e-5)[0]
                if (values := problem(point)) is not None:
                    yield point, values


def descend(problem: Problem, size: int, bounds: int) -> Iterator[tuple[Vector, Vector]]:
    """From 0, each iterate with its values, until no step gains."""
    z, H, penalty, reach, last = np.zeros(size), np.eye(size), 1.0, LONGEST, None
    if (values := problem(z)) is None:
        return
    while True:
        yield z, values
        J = _jacobian(problem, z, values)
        if last:
            H = _updated(H, z - last[0], (J - last[1]).T @ last[2])
        elif slope := np.linalg.norm(J[0]):
            H = H / (2 * slope)
        if not (np.isfinite(H).all() and np.abs(J).max(initial=0) < 1e50):
            return
        d, multipliers = _direction(H, J, values, bounds)
        d = d / max(1, np.abs(d).max(initial=0) / reach)
        penalty = max(penalty / 2, 2 * np.abs(multipliers).max(initial=0))
        merit = values[0] + penalty * shortfall(values, bounds)
        last = z, J, np.array([1, *-multipliers])
        for z, values in _trial_points(problem, last[0], d, J, bounds) if d.any() else ():  # noqa: B007
            if values[0] + penalty * shortfall(values, bounds) < merit:
                break
        else:
            return
        reach = min(max(LONGEST, 2 * np.abs(z - last[0]).max()), 16 * LONGEST)
