"""What the lecture's claims are about. A report names the cones that each was tried on."""

from collections.abc import Sequence

from lemmas.conic.cases import points, programs
from lemmas.conic.runs import newton_runs, primal_dual_runs, short_step_runs
from lemmas.conic.symbols import *
from verify import *

primal_runs = [*newton_runs, short_step_runs]

conic_point = Subject(
    "conic-point",
    "any cone with a barrier, an interior x and a direction h; on a run, h is the Newton step",
    quantities=[K, n, x, h],
    sources=[points("any cone", [*ALL, *OTHER_BARRIERS], [x, h], 1), *primal_runs],
)


def _pairs(name: str, kind: str, cones: Sequence[str], share: float, runs: Sequence[Runs] = ()) -> Subject:
    about = f"{kind}, interior points x and w, an s in the interior of the dual, and a direction h"
    inputs = [x, w, s, h]
    return Subject(
        name, about, quantities=[K, n, *inputs], sources=[points(kind, cones, inputs, share), *runs]
    )


conic_pair = _pairs("conic-pair", "any cone", ALL, 0.6, primal_dual_runs)
symmetric_pair = _pairs("conic-symmetric-pair", "a symmetric cone", SYM, 0.4, primal_dual_runs)
simple_pair = _pairs("conic-simple-pair", "a simple symmetric cone", SIMPLE, 0.2)
orthant_pair = _pairs("conic-orthant-pair", "an orthant", ORTHANTS, 0.2)
exponential_pair = _pairs("conic-exponential-pair", "the exponential cone", ["exp"], 0.4)
universal_pair = _pairs(
    "conic-universal-pair", "a cone with a known universal barrier", ["square", "dual(square)"] * 3 + SYM, 0.3
)
canonical_pair = _pairs(
    "conic-canonical-pair", "a cone with a known canonical barrier", ["exp"] * 4 + SYM, 0.3
)


def _programs(name: str, kind: str, cones: Sequence[str], share: float, runs: Sequence[Runs] = ()) -> Subject:
    return Subject(
        name,
        f"a program on {kind} with a strictly feasible x and (y, s), any tau > 0 and a positive vector target",
        quantities=[K, n, m, d, A, Z, b, c, r, x, y, s, tau, target, gap],
        given={
            "feasible": [Eq(A * x, b), Eq(s, c - A.T * y)],
            "kernel": Eq(A * Z, 0),
        },
        sources=[programs(kind, cones, share), *runs],
    )


conic_program = _programs("conic-program", "any cone", ALL, 0.3, primal_dual_runs)
linear_program = _programs("conic-linear-program", "an orthant", ORTHANTS, 0.2)

newton_pass = Subject(
    "conic-newton-step",
    "every Newton step on f = tau*<c,x> + F; g and H are f' and f'' on the basis Z of the kernel of A",
    quantities=[K, n, d, Z, c, tau, x, g, H, rho, gamma, x_next],
    given={
        "step": Eq(x_next, newton_step(gamma)),
        "damping": Or(Eq(gamma, 1), Eq(gamma, DAMPED_GAMMA), Eq(gamma, INTERMEDIATE_GAMMA)),
    },
    sources=primal_runs,
)

short_step_pass = Subject(
    "conic-short-step",
    "every pass of the primal short-step method, once the decrement has reached the window",
    extends=newton_pass,
    quantities=[tau_next, lam_high, lam_low, rho_next, rho_raised],
    given={"window": Or(*(Eq(lam_low, bound(lam_high)) for bound in BOUNDS.values()))},
    sources=[short_step_runs],
)

primal_dual_pass = Subject(
    "conic-primal-dual-pass",
    "every pass of a primal-dual method; width is the gamma of N(gamma), on a step to its edge",
    quantities=[K, n, x, s, x_next, s_next, gap, gap_next, mu, width, kappa],
    sources=primal_dual_runs,
)

nt_pass = Subject(
    "conic-nt-step",
    "every step of a primal-dual method along an NT direction; H_w is F'' at its scaling point",
    extends=primal_dual_pass,
    quantities=[dx, ds, H_w, sigma, length],
    given={
        "direction": [Eq(H_w * x, s), Eq(H_w * dx + ds, -s - sigma * mu * F1(K, x))],
        "update": [Eq(dot(dx, ds), 0), Eq(x_next, x + length * dx), Eq(s_next, s + length * ds)],
    },
    sources=primal_dual_runs,
)
