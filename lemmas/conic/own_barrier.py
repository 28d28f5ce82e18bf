"""The claims that make a SymPy expression a self-concordant barrier with the parameter ν."""

from __future__ import annotations

from collections.abc import Sequence
from random import Random
from typing import Any, NamedTuple

from lemmas.conic.cases import direction, observed, point, seeded
from lemmas.conic.oracles import F1, F2
from lemmas.conic.symbols import K, convex, form, h, self_concordant, within_dikin, x
from verify import Case, Claim, Constructed, Subject, inv, n, number


class BarrierClaims(NamedTuple):
    convex: Claim
    """F″ ≻ 0."""
    self_concordant: Claim
    """|F‴[h,h,h]| ≤ 2F″[h,h]^(3/2)."""
    boundary: Claim
    """The Dikin ellipsoid is in the domain. For a self-concordant F, that holds just if F → ∞ at the boundary."""
    parameter: Claim
    """F′ᵀF″⁻¹F′ ≤ ν."""


def barrier_claims(
    name: str, F: Any, variables: Sequence[Any], *, domain: Sequence[Any], inside: Sequence[Any], nu: Any
) -> BarrierClaims:
    """`domain` lists strict inequalities, or expressions that are positive on it. `inside` is a point of it."""
    from algorithms.barriers.expression import Expression  # it loads SymPy

    barrier = Expression(F, variables, domain=domain, inside=inside)

    def case(rng: Random) -> Case:
        return {"x": point(rng, barrier), "h": direction(rng, barrier.dim)}

    source = Constructed(
        name=f"points of {name}",
        inputs=[x, h],
        cases=seeded(case),
        observe=lambda case, ar: observed(barrier, case, [x, h], ar),
    )
    about = (
        f"F = {barrier}, at a point x = ({', '.join(map(str, variables))}) of its domain, and a direction h"
    )
    subject = Subject(f"{name}-point", about, quantities=[K, n, x, h], sources=[source])
    statements = {
        "convex": convex(K, x),
        "self-concordant": self_concordant(K, x, h),
        "boundary": within_dikin(K, x, h),
        "parameter": form(inv(F2(K, x)), F1(K, x)) <= number(nu),
    }
    claims = (
        Claim(f"{name}.{key}", on=subject, show=show, source=f"F = {barrier}")
        for key, show in statements.items()
    )
    return BarrierClaims(*claims)
