"""Example 9.16: a sequence of feasible points that tends to the optimum of a 2×2 problem."""

from fractions import Fraction

from hypothesis import strategies as st

from algorithms.arithmetic import Arithmetic
from algorithms.errors import InputError
from algorithms.methods.nt.path import nt_direction
from algorithms.problems.examples import EXAMPLES
from algorithms.problems.feasible import Point, Standard
from lemmas.nt import at
from lemmas.nt.cases import read_step
from lemmas.nt.subjects import nt_step
from lemmas.nt.symbols import delta, delta_next, k, pair, proximity
from verify import *

SOURCE = at("Example 9.16")

A1, A2 = let("A1", matrix([[-2, 0], [0, 0]])), let("A2", matrix([[0, 1], [1, -2]]))
C, b1, b2 = let("C", matrix([[0, 0], [0, 1]])), -2, 0
X_star, S_star = let("X_star", matrix([[1, 0], [0, 0]])), let("S_star", matrix([[0, 0], [0, 1]]))

c = var("c", "positive")
e = let("e", 10 ** (-k / 10))
r = let("r", sqrt(c * e))
X_k = let("X_k", matrix([[1, e], [e, e]]))
S_k = let("S_k", matrix([[(1 + c) * e, -r], [-r, 1 + 2 * r]]))
y1, y2 = let("y1", (1 + c) * e / 2), let("y2", r)
D_k, V_k = pair("_k", X_k, S_k)
gap_k = let("gap_k", tr(X_k * S_k))


def feasible(X: Term, y1: Term | int, y2: Term | int, S: Term) -> list[Term]:
    return [Eq(tr(A1 * X), b1), Eq(tr(A2 * X), b2), X >= 0, Eq(y1 * A1 + y2 * A2 + S, C), S >= 0]


example_optimal_pair = Claim(
    "nt.example-optimal-pair",
    source=SOURCE,
    show=[*feasible(X_star, 0, 0, S_star), Eq(X_star * S_star, 0), X_star + S_star > 0],
    proof=calculate(),
    remark="A feasible pair with XS = 0 is optimal.",
)

example_sequence_feasible = Claim(
    "nt.example-sequence-feasible",
    source=SOURCE,
    show=[
        *feasible(X_k, y1, y2, S_k),
        Eq(limit(k, norm(X_k - X_star) ** 2 + norm(S_k - S_star) ** 2 + y1**2 + y2**2), 0),
    ],
)

example_proximity = Claim(
    "nt.example-proximity",
    source=SOURCE,
    show=let("delta_k", proximity(V_k, number("1/32"))) <= 0.13,
    erratum=misprint("It is c that equals 1/32, with mu = tr(X_k S_k)/2, and the bound holds from k = 10."),
)
example_proximity_corrected = example_proximity.corrected(
    assume=[Eq(c, number("1/32")), k >= 10],
    show=let("delta_k", proximity(V_k, gap_k / 2)) <= 0.13,
)

example_quadratic_convergence = Claim(
    "nt.example-quadratic-convergence",
    source=SOURCE,
    assume=Eq(c, number("1/32")),
    show=bounded(k, let("gap_k_next", gap_k.at(k=k + 1)) / gap_k**2),
    erratum=error("The gap falls by the fixed factor 10^(-1/10), so the sequence converges only linearly."),
    remark="Quadratic convergence of the gap means that this ratio stays bounded.",
)

centrings = var("centrings", "natural")


def _centring_step(case: Case, ar: Arithmetic) -> Values:
    """The last of so many full NT steps from point k, at its own μ."""
    if not (case["k"] >= 10 and case["centrings"] <= 8):
        raise InputError("the centring starts from k = 10, and is followed for 8 steps")
    program = EXAMPLES["nt-example-9.16"].problem()
    space, e = Standard(program, program.start, ar), ar.exp(ar.log(10) * -case["k"] / 10)
    y = ar.column([e * Fraction(33, 64), ar.sqrt(e / 32)])
    point = Point(ar.matrix([[1, e], [e, e]]), y, space.c - space.A.adjoint(y))
    mu = point.x.inner(point.s) / 2
    for _ in range(int(case["centrings"]) - 1):
        point = point.moved(nt_direction(space, point, mu)[1], 1)
    return read_step(space, point, mu, nt_direction(space, point, mu)[1])


nt_example_step = Subject(
    "nt-example-step",
    "full NT steps from point k >= 10 of Example 9.16, with c = 1/32 and mu fixed at tr(X_k S_k)/2",
    extends=nt_step,
    quantities=[],
    sources=[
        Constructed(
            name="centring steps in Example 9.16",
            inputs=[k, centrings],
            cases=st.fixed_dictionaries(
                {"k": st.integers(10, 100).map(Fraction), "centrings": st.integers(1, 4).map(Fraction)}
            ),
            observe=_centring_step,
            share=0.3,
        )
    ],
)
example_convergence_corrected = example_quadratic_convergence.corrected(
    on=nt_example_step,
    assume=[],
    show=[delta <= 0.13, delta_next <= delta**2],
    remark="What converges quadratically is the centring at a fixed mu.",
)
