"""§9.6: the long-step method."""

from lemmas.nt import at
from lemmas.nt.subjects import nt_long_step
from lemmas.nt.symbols import *
from verify import *

long_step_listing = Note(
    "nt.long-step-listing",
    source=at("Algorithm 9.11"),
    says="Inner steps run until 1/2 <= f <= delta, branch on delta_d(S, mu) > tau, and move only S and y.",
    reason="The listing is no algorithm as printed: it has two stopping rules, and this chapter has no delta_d.",
    erratum=misprint(
        "Stop at delta(X, S, mu) <= tau, and move X too. With the text's Δy, y moves by -alpha*Δy."
    ),
)
long_step_listing_corrected = long_step_listing.corrected(
    on=nt_long_step,
    show=[
        delta > tau,
        Eq(X_end, X + step_length * dX),
        Eq(S_end, S + step_length * dS),
        X_end > 0,
        S_end > 0,
        Eq(let("slope", derivative(f.at(X=X_alpha, S=S_alpha), alpha).at(alpha=step_length)), 0),
    ],
    remark="About the inner passes: each starts outside the neighbourhood, and ends where f is least.",
)

long_step_iteration_bound = Note(
    "nt.long-step-iteration-bound",
    source=at("Theorem 9.12"),
    says="Algorithm 9.11 reaches a strictly feasible pair with tr(XS) <= eps in O(log(n*mu0/eps)) iterations.",
    reason="No constant is given. nt.long-step-outer-count is the explicit form for the updates of mu;"
    " for the Newton steps the usual bound has a further factor n.",
)

kappa = let("kappa", (tau + sqrt(1 + tau**2)) ** 2)
long_step_outer_count = Claim(
    "nt.long-step-outer-count",
    source=at("derived from Theorem 9.12"),
    on=nt_long_step,
    assume=eps < kappa * n * mu0,
    show=updates <= ceil(log(kappa * n * mu0 / eps) / theta),
)
