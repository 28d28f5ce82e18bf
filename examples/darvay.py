"""A method that is in none of the texts: full Newton steps for LP, with Darvay's square-root direction.

`centralpath audit examples/darvay.py` finds the wrong constant, and `centralpath run` monitors the method.
"""

from collections import namedtuple
from fractions import Fraction

from hypothesis import strategies as st

from algorithms.errors import Breakdown, InputError
from algorithms.methods import Method, Step
from algorithms.problems.feasible import Standard
from algorithms.problems.program import conic
from verify import Claim, I, Runs, Subject, let, n, norm, sqrt, tr, var

State = namedtuple("State", "point mu")


class Darvay(Method):
    """Newton's method on √(xs/μ) = e gives sΔx + xΔs = 2(√(μxs) − xs). Then μ falls by θ = 1/(2√n)."""

    name, title = "darvay", "Darvay's full Newton step"
    example = conic("orthant(4)", [1] * 4, [[1, 2, 3, 4], [1, -1, 0, 2]], [10, 2], x=[1] * 4)

    def prepare(self):
        if not getattr(self.problem, "start", None) or self.problem.cone.dim != self.problem.cone.nu:
            raise InputError("darvay needs an LP with a strictly feasible start")
        self.space, self.cone = Standard(self.problem, self.problem.start, self.ar), self.problem.cone

    def start(self):
        return State(self.space.start, self.space.mu)

    def step(self, k, state):
        x, s, cone = state.point.x, state.point.s, self.cone
        w = cone.nt_point(x, s)  # √(x/s)
        direction = self.space.direction(w, (w * self.ar.sqrt(state.mu) - x) * 2)
        theta = 1 / (2 * self.ar.sqrt(cone.dim))
        return Step(k, state, State(state.point.moved(direction, 1), (1 - theta) * state.mu))

    def error(self, state):
        return state.point.x.inner(state.point.s)

    def check(self, state):
        if not (self.cone.is_interior(state.point.x) and self.cone.is_interior(state.point.s)):
            raise Breakdown("the step left the orthant")

    def condition(self, state):
        return max(max(z.entries()) / min(z.entries()) for z in (state.point.x, state.point.s))

    def outcome(self, state):
        return {"x": state.point.x.to_mpmath()}


a, x0 = var("a", "vector"), var("x0", "vector")
X, S, X_next, S_next = (var(name, "symmetric") for name in ("X", "S", "X_next", "S_next"))  # diagonal
mu = var("mu", "positive")
delta = let("delta", norm(I - sqrt(X * S / mu)))
delta_next = let("delta_next", norm(I - sqrt(X_next * S_next / mu)))


def build(case, ar):
    """One constraint aᵀx = b, and the start x = x0, s = e, μ = 1."""
    row, x = ([entry for (entry,) in case[name]] for name in ("a", "x0"))
    if min(x) <= 0 or not any(row):
        raise InputError("not admissible")
    b = sum(p * q for p, q in zip(row, x, strict=True))
    return Darvay(conic(f"orthant({len(x)})", [1] * len(x), [row], [b], x=x, mu=1), arithmetic=ar)


def read(method, step):
    old, new, ar = step.before.point, step.after.point, method.ar
    numbers = {n: ar.number(old.x.rows), mu: step.before.mu}
    diagonals = {X: old.x, S: old.s, X_next: new.x, S_next: new.s}.items()
    return numbers | {v: ar.diagonal(z.entries()) for v, z in diagonals}


@st.composite
def cases(draw):
    rows = draw(st.lists(st.tuples(st.integers(-9, 9), st.integers(2, 20)), min_size=2, max_size=6))
    return {"a": tuple((Fraction(p),) for p, _ in rows), "x0": tuple((Fraction(q, 8),) for _, q in rows)}


runs = Runs(name="runs", inputs=[a, x0], cases=cases(), method=Darvay, build=build, read=read, passes=3)
step = Subject("darvay", "every pass", quantities=[mu, X, S, delta, delta_next], sources=[runs])

near, root = delta < 1, sqrt(1 - delta**2)
feasible = Claim("darvay.feasible", on=step, assume=near, show=[X_next > 0, S_next > 0])
gap = Claim("darvay.gap", on=step, show=tr(X_next * S_next) <= n * mu)
quadratic = Claim("darvay.quadratic", on=step, assume=near, show=delta_next <= delta**2 / (1 + root))
wrong = Claim("darvay.wrong", on=step, assume=near, show=delta_next <= delta**2 / (2 + root))  # on purpose
