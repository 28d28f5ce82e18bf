"""The self-dual embedding (chapter 8, system 8.6), which gives any program a centred start.

With b̄ = b − 𝒜e, c̄ = c − e, α = 1 + ⟨c,e⟩ and β = n + 2:

     𝒜x − τb + θb̄           = 0
    −𝒜*y + τc − θc̄ − s       = 0
     bᵀy − ⟨c,x⟩ + θα − ρ     = 0
    −b̄ᵀy + ⟨c̄,x⟩ − τα − ν    = −β      (the text misprints the signs of ⟨c̄,x⟩ and τα)

(x,τ,θ) and (s,ρ,ν) lie in K × ℝ₊². Put u = (y,τ,θ) and 𝒢x = (𝒜x, −⟨c,x⟩, ⟨c̄,x⟩). The system is then
s = −𝒢*u and 𝒢x + Ku = (0, ρ, ν − β) with K skew, which makes its directions orthogonal.
"""

from __future__ import annotations

from fractions import Fraction

from algorithms.arithmetic import Arithmetic, Float64, Matrix, Scalar, rational
from algorithms.cones import Blocks, Orthant, SymmetricProduct, require_symmetric
from algorithms.problems.feasible import FeasibleSet, Point
from algorithms.problems.linear_map import LinearMap
from algorithms.problems.program import ConicProgram, combination


class Embedding(FeasibleSet):
    def __init__(self, program: ConicProgram, ar: Arithmetic) -> None:
        self.ar, self.m, self.inner_cone = ar, program.m, require_symmetric(program.cone, "the embedding")
        self.cone = SymmetricProduct((program.cone, Orthant(2)))
        unit = program.cone.coordinates(program.cone.unit(Float64()))  # zeros and ones, so exact
        e = {k: rational(value) for k, value in enumerate(unit) if value}
        rows = (*program.a, combination([-1], [program.c]), combination([1, -1], [program.c, e]))
        self.G = LinearMap(program.cone, rows, ar)
        self.K = ar.matrix(_skew_part(program, e))
        self.beta = program.cone.rank + 2
        self.start = Point(self.cone.unit(ar), ar.zeros(self.m, 1), self.cone.unit(ar))
        self.mu = ar.number(1)

    def _padded(self, tail: Matrix) -> list[Scalar]:
        return [0] * self.m + tail.entries()

    def direction(self, w: Blocks, r: Blocks) -> Point:
        """Δx = r + P(w)𝒢*Δu, and (Δρ,Δν) = h·(r − (Δτ,Δθ)) with h = 1/w² on the two scalars."""
        (w_x, w_tail), (r_x, r_tail), ar, tail = w.parts, r.parts, self.ar, Orthant(2)
        h = tail.inverse(tail.product(w_tail, w_tail))
        system = self.G.schur(w_x) + self.K + ar.diagonal(self._padded(h))
        du = system.solve(ar.column(self._padded(tail.product(h, r_tail))) - self.G(r_x))
        dy, d_tail = ar.column(du.entries()[: self.m]), ar.column(du.entries()[self.m :])
        ds = -self.G.adjoint(du)
        dx = r_x - self.inner_cone.quadratic(w_x, ds)
        return Point(Blocks((dx, d_tail)), dy, Blocks((ds, tail.product(h, r_tail - d_tail))))

    def residual(self, point: Point) -> Matrix:
        """𝒢x + Ku − (0, ρ, ν − β) and s + 𝒢*u."""
        (x, tau_theta), (s, rho_nu), ar = point.x.parts, point.s.parts, self.ar
        u = ar.column(point.y.entries() + tau_theta.entries())
        rows = self.G(x) + self.K @ u - ar.column(self._padded(rho_nu - ar.column([0, self.beta])))
        return ar.column(rows.entries() + self.inner_cone.coordinates(s + self.G.adjoint(u)))

    @staticmethod
    def split(point: Point) -> tuple[Point, Scalar, Scalar]:
        """(x,y,s), τ and ρ. In the limit τ > 0 makes (x,y,s)/τ optimal, and ρ > 0 makes it a ray."""
        (x, tau_theta), (s, rho_nu) = point.x.parts, point.s.parts
        return Point(x, point.y, s), tau_theta.entries()[0], rho_nu.entries()[0]


def _skew_part(program: ConicProgram, e: dict[int, Fraction]) -> list[list[Fraction | int]]:
    b, weights = program.b, program.cone.weights
    b_bar = [value - trace for value, trace in zip(b, program.apply(e), strict=True)]
    alpha = 1 + sum(weights[k] * value * program.c.get(k, 0) for k, value in e.items())
    zeros: list[Fraction | int] = [0] * program.m
    return [
        *([*zeros, -b[i], b_bar[i]] for i in range(program.m)),
        [*b, 0, alpha],
        [*(-value for value in b_bar), -alpha, 0],
    ]
