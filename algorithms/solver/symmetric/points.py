"""Strictly feasible points from an iterate.

An iterate has 𝒜(X − θI) = (1 − θ)b and 𝒜*y + (S − θI) = (1 − θ)C. Near the path X ≈ μS⁻¹, so X − θI is in
the cone once θS is well below μI, and likewise S − θI. A large start thus yields feasible points for nothing.
"""

from __future__ import annotations

from fractions import Fraction

from algorithms.arithmetic.sliced import Array, Precision, floats, largest, norm
from algorithms.solver.symmetric.frame import Frame
from algorithms.solver.symmetric.step import CENTRALITY, Station

POLISHES = 40


def has_room(station: Station) -> tuple[bool, bool]:
    """Whether X − θI, and whether S − θI, is well inside the cone."""
    theta = station.point.theta
    if not 2 * theta < 1:
        return False, False
    limit = station.mu * Fraction(CENTRALITY / 2) / theta
    return max(map(norm, station.S)) < limit, max(map(norm, station.X)) < limit


def inner_x(station: Station, ar: Precision) -> list[Array]:
    theta = station.point.theta
    shift, factor = ar.number(theta), ar.number(1 / (1 - theta))
    pairs = zip(station.point.F, station.program.stacks, strict=True)
    return [(ar(F) @ F.mT - shift * stack.identity) * factor for F, stack in pairs]


def inner_y(station: Station, ar: Precision) -> Array:
    return ar(station.point.y) * ar.number(1 / (1 - station.point.theta))


def polished(frame: Frame, X: list[Array], ar: Precision, *, ray: bool = False) -> list[Array]:
    """X with 𝒜X = b, or 0 for a ray, to nearly all the bits of `ar`.

    The certificate corrects X by the shortest way, which leaves the cone unless what is left to correct is
    below the least eigenvalue. A correction in the frame spares the small eigenvalues.
    """
    program, fine = frame.program, frame.budget.fine
    enough, zeros = max(map(largest, X)) / 2**ar.bits, [0 * stack.identity for stack in program.stacks]
    for _ in range(POLISHES):
        residual = -program.apply(X, ar) if ray else program.right_side(ar) - program.apply(X, ar)
        if (size := largest(residual)) <= enough * 2**16:
            break
        local = frame.local(residual * ar.number(1 / size))
        unit = largest(local)
        dS, _ = frame.solve(zeros, floats(local, unit))
        step = ar.number(unit * size)
        X = [part - ar(fine(g) @ d @ g.mT) * step for part, g, d in zip(X, frame.G, dS, strict=True)]
    return X
