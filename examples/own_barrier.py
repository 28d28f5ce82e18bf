"""Audit a barrier of your own:  centralpath audit examples/own_barrier.py

The set is the epigraph of x log x. Try nu=1, or leave out the term −log(x), and the audit finds a witness.
"""

from sympy import log, symbols

from lemmas.conic.own_barrier import barrier_claims

x, t = symbols("x t")

convex, self_concordant, boundary, parameter = barrier_claims(
    "entropy",
    -log(t - x * log(x)) - log(x),
    [x, t],
    domain=[x > 0, t > x * log(x)],
    inside=[1, 1],
    nu=2,
)
