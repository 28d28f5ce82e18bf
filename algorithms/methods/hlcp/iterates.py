"""Exact points of (P_ν) at a chosen distance δ from the path, from which to try single passes."""

from __future__ import annotations

import math
from dataclasses import dataclass
from fractions import Fraction
from random import Random
from typing import Any

from algorithms.arithmetic import Flint, rational
from algorithms.arithmetic.field import QQ
from algorithms.cones import Element
from algorithms.errors import Breakdown, InputError
from algorithms.methods.hlcp.parameters import last_admissible
from algorithms.methods.hlcp.system import State, System, proximity
from algorithms.problems.complementarity import HLCP
from algorithms.problems.elements import Coordinates, random_frame

LOW, AIM, HIGH = Fraction("0.999"), Fraction("0.9995"), Fraction("0.9999")  # shares of the wanted δ
GRID = 2**32
MOST_STEPS = 10_000


@dataclass(frozen=True)
class Iterate:
    """x, s ∈ int K with q − Qx − Rs = νr⁰ exactly. `FullStep.state` takes x, s and ν."""

    problem: HLCP
    x: Coordinates
    s: Coordinates
    nu: Fraction


def random_iterate(problem: HLCP, delta: Any, nu: Any, rng: Random) -> Iterate:
    """A point of (P_ν) whose δ at μ = νμ⁰ is between 0.999·delta and delta, for 0 < delta < 1.

    The problem is left as it is, so its κ, ρp, ρd and planted solution still hold. A small ν makes x and s
    ill-conditioned. The point is found in FLINT, and then x + s is rounded and split exactly.
    """
    delta, nu = rational(delta), rational(nu)
    if not (0 < delta < 1 and 0 < nu <= 1):
        raise InputError(f"an iterate needs 0 < delta < 1 and 0 < nu <= 1, not {delta} and {nu}")
    system = System(problem, Flint(100 + 3 * math.ceil(1 / (delta * nu)).bit_length()))
    centre = _near_centre(system, nu, delta / 8)
    return _rounded(problem, _pushed(system, centre, _bearing(system, rng), AIM * delta), delta, nu)


def _near_centre(system: System, nu: Fraction, delta: Fraction) -> State:
    """Damped Newton steps from the start. A step changes v by (dx + ds)/2, and an update by θv/2."""
    ar, cone, state, reached = system.ar, system.cone, system.start, False
    for _ in range(MOST_STEPS):
        scaling = system.scaling(state)
        off = ar.rational(cone.norm(system.e - scaling.v))
        if reached and off <= delta:
            return state
        rest = 1 - nu / ar.rational(state.nu)
        theta = min(rest, Fraction(1, 2)) if 4 * off <= 1 else Fraction(0)
        dx, ds = system.directions(state, scaling, (system.e - scaling.v) * 2 - system.e * theta).at(theta)
        room, size = max(off, theta), ar.rational(cone.inner(dx, dx) + cone.inner(ds, ds))
        alpha = room / size if size > room else Fraction(1)  # the error α²‖dx∘ds‖ stays below half the gain
        state = system.moved(state, scaling, dx * alpha, ds * alpha, ar.number(alpha * theta))
        reached = reached or alpha * theta == rest
    raise Breakdown("the path of (P_nu) was not reached: the problem may be infeasible, or not P*(kappa)")


def _bearing(system: System, rng: Random) -> Element:
    """A unit vector: along e, along one idempotent, or anywhere. The first two are where bounds are tight."""
    cone, ar = system.cone, system.ar
    anywhere = [rng.choice((-1, 1)) * rng.randint(1, 9) for _ in range(cone.dim)]
    options = [cone.coordinates(system.e), rng.choice(random_frame(cone, rng)), anywhere, anywhere]
    p = cone.element(ar, rng.choice(options))
    return p * (rng.choice((-1, 1)) / cone.norm(p))


def _pushed(system: System, state: State, p: Element, delta: Fraction) -> Element:
    """x + s where the line dx + ds = αp within (P_ν) reaches δ. It does, since δ ≥ 1 on the boundary."""
    scaling = system.scaling(state)
    Dx, Ds = system.unscaled(scaling, *system.directions(state, scaling, p * (delta / GRID)).at(0))

    def excess(m: int) -> Fraction | None:
        found = proximity(system.cone, state.x + Dx * m, state.s + Ds * m, state.mu)
        return None if found is None else system.ar.rational(found) - delta

    m = last_admissible(excess, 0, 64 * GRID, 2 * GRID)
    return state.x + state.s + (Dx + Ds) * m


def _rounded(problem: HLCP, z: Element, delta: Fraction, nu: Fraction) -> Iterate:
    """The exact point whose x + s is z to the fewest decimals that keep δ."""
    ar, cone, exact = z.ar, problem.cone, System(problem, QQ)
    b, mu = cone.column(exact.q - exact.r0 * nu), ar.number(nu * exact.mu0)
    for decimals in range(1, ar.bits):
        x, s = problem.split(QQ.column(round(ar.rational(a), decimals) for a in cone.coordinates(z)), b)
        found = proximity(cone, cone.element(ar, x.entries()), cone.element(ar, s.entries()), mu)
        if found is not None and LOW * delta <= ar.rational(found) <= HIGH * delta:
            return Iterate(problem, tuple(x.entries()), tuple(s.entries()), nu)
    raise Breakdown(f"no point of (P_nu) was found with delta = {delta}")
