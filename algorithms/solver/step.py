"""One predictor-corrector step in the Nesterov-Todd direction, on the self-dual embedding.

Near the path the scaled iterate v is well conditioned, however small μ is. So v, the correctors and the
step length are all found in float64, and only the linear algebra is done at the working precision.
"""

from __future__ import annotations

from dataclasses import dataclass

from algorithms.arithmetic import Arithmetic, Float64, Scalar
from algorithms.arithmetic.arrays import converted
from algorithms.cones import Blocks, Element, SymmetricCone
from algorithms.errors import Breakdown
from algorithms.problems.embedding import Embedding
from algorithms.problems.feasible import Point

DOUBLE = Float64()
CENTRALITY = 0.3  # the neighbourhood is λ_min(v²) > CENTRALITY
LEAST_SIGMA = 1e-6  # float64 must still resolve σe beside v²
CORRECTORS = 6
USEFUL_GAIN = 1.2  # the least factor in μ that earns another corrector
SHARES = (1 - 1e-6, 1 - 1e-5, 1 - 1e-4, 0.999, 0.997, 0.99, 0.97, 0.93, 0.85, 0.7, 0.5, 0.3, 0.1)


def in_arithmetic(x: Element, ar: Arithmetic) -> Element:
    if isinstance(x, Blocks):
        return Blocks(tuple(in_arithmetic(part, ar) for part in x.parts))
    return converted(x, ar)


def duality_measure(cone: SymmetricCone, point: Point) -> Scalar:
    """μ = ⟨x,s⟩/n."""
    return cone.inner(point.x, point.s) / cone.rank


def advance(space: Embedding, point: Point) -> Point:
    """The next iterate. Raises Breakdown or ArithmeticError if the precision does not suffice."""
    frame = _Frame(space, point)
    move, length, sigma = _corrected(frame, frame.move(-frame.v))
    if length < 0.2:  # mostly centre
        sigma = 0.7
        move = frame.move(frame.inverse_v * sigma - frame.v)
        length = frame.step_length(move)
    if length == 0:
        raise Breakdown("no step stays near the path")
    # Float64 is left while its errors are still small beside the next μ.
    allowance = 0.01 * (1 - length * (1 - sigma)) if isinstance(space.ar, Float64) else 0.3
    if not move.noise <= allowance:
        raise Breakdown("rounding errors swamp the direction")
    return point.moved(move.direction, length)


def _corrected(frame: _Frame, move: _Move) -> tuple[_Move, float, float]:
    """Mehrotra's corrector v∘(dx + ds) = σe − v² − dx∘ds, repeated while it pays. Also gives α and σ."""
    sigma = max((1 - frame.reach(move)) ** 3, LEAST_SIGMA)
    target = frame.inverse_v * sigma - frame.v
    best, length = move, 0.0
    for _ in range(CORRECTORS):
        move = frame.move(target - frame.divided_by_v(frame.cone.product(move.dx, move.ds)))
        alpha = frame.step_length(move)
        gain = (1 - length * (1 - sigma)) / (1 - alpha * (1 - sigma))
        if gain > 1:
            best, length = move, alpha
        if gain < USEFUL_GAIN or alpha == 1:
            break
    return best, length, sigma


@dataclass(frozen=True)
class _Move:
    """A direction, and its two parts as the frame sees them."""

    direction: Point
    dx: Element
    ds: Element
    noise: float
    """|⟨dx,ds⟩| + ‖dx + ds − r‖, which is 0 in exact arithmetic."""


class _Frame:
    """The scaling x ↦ P(v^−½)P(s^½)x/μ and s ↦ P(v^½)P(s^−½)s, which takes both to v = (P(s^½)x/μ)^½."""

    def __init__(self, space: Embedding, point: Point) -> None:
        self.cone = cone = space.cone
        self.ar, self.mu = space.ar, duality_measure(cone, point)
        self.root_s = cone.sqrt(point.s)
        self.inverse_root_s = cone.inverse(self.root_s)
        self.v = cone.sqrt(in_arithmetic(cone.quadratic(self.root_s, point.x) / self.mu, DOUBLE))
        self.root_v = cone.sqrt(self.v)
        self.inverse_v, self.inverse_root_v = cone.inverse(self.v), cone.inverse(self.root_v)
        w = cone.quadratic(self.inverse_root_s, in_arithmetic(self.v, self.ar)) * self.ar.sqrt(self.mu)
        self.newton = space.newton(w, point)

    def move(self, r: Element) -> _Move:
        """The direction with dx + ds = r."""
        P = self.cone.quadratic
        direction = self.newton(P(self.inverse_root_s, in_arithmetic(P(self.root_v, r), self.ar)) * self.mu)
        dx = P(self.inverse_root_v, in_arithmetic(P(self.root_s, direction.x) / self.mu, DOUBLE))
        ds = P(self.root_v, in_arithmetic(P(self.inverse_root_s, direction.s), DOUBLE))
        return _Move(direction, dx, ds, abs(self.cone.inner(dx, ds)) + self.cone.norm(dx + ds - r))

    def divided_by_v(self, z: Element) -> Element:
        """Nearly the u with v∘u = z, by Richardson's iteration: P(v^−½) is close to the inverse of v∘."""
        u = self.cone.quadratic(self.inverse_root_v, z)
        for _ in range(3):
            u = u + self.cone.quadratic(self.inverse_root_v, z - self.cone.product(self.v, u)) * 0.9
        return u

    def reach(self, move: _Move) -> float:
        """The largest α ≤ 1 that stays in the cone."""
        cone = self.cone
        rates = (cone.eigenvalues(cone.quadratic(self.inverse_root_v, d)) for d in (move.dx, move.ds))
        return -1 / min(-1, *map(min, rates))

    def step_length(self, move: _Move) -> float:
        """A long step that stays in the neighbourhood, or else 0."""
        cone, reach = self.cone, self.reach(move)
        for share in (1, *SHARES) if reach == 1 else SHARES:
            x, s = self.v + move.dx * (share * reach), self.v + move.ds * (share * reach)
            if cone.is_interior(s):
                products = cone.eigenvalues(cone.quadratic(cone.sqrt(s), x))
                if min(products) > CENTRALITY * abs(sum(products)) / cone.rank:
                    return share * reach
        return 0
