"""Conic duality, and the principle of interior-point methods."""

from lemmas.conic import at
from lemmas.conic.subjects import conic_program
from lemmas.conic.symbols import *
from verify import *

dual_pairing = Claim(
    "conic.dual-pairing",
    source=at("the dual cone"),
    on=conic_program,
    show=dot(s, x) >= 0,
    remark="The provers do not know what x in K and s in K* mean, so this is only tested.",
)

gap_identity = Claim(
    "conic.gap-identity",
    source=at("conic duality"),
    on=conic_program,
    show=Eq(dot(s, x), dot(c, x) - dot(b, y)),
    proof=deduce(),
)

weak_duality = Claim(
    "conic.weak-duality",
    source=at("conic duality"),
    on=conic_program,
    show=[*dual_pairing.show, *gap_identity.show, dot(b, y) <= dot(c, x)],
    proof=deduce(dual_pairing, gap_identity),
)

_rest = let("rest", c - A.T * var("u", "vector", m) - h)
symmetric_formulation = Claim(
    "conic.symmetric-formulation",
    source=at("the symmetric formulation"),
    on=conic_program,
    assume=[Eq(A * r, b), Eq(dot(c, r), 0)],
    show=[
        Eq(dot(b, y), -dot(r, s)),
        Eq(Z.T * (s - c), 0),
        Implies(And(Eq(A * _rest, 0), Eq(dot(h - c, _rest), 0)), Eq(_rest, 0)),
    ],
    proof=deduce(),
    remark="The last part is the converse. If h - c is orthogonal to L, then h is the slack of the"
    " least-squares u, whose residual is in L.",
)

_s = let("s", c - A.T * y)
path_exists = Claim(
    "conic.central-path-exists",
    source=at("the interior-point principle"),
    assume=[x >= 0, _s >= 0, Eq(dot(x, _s), 0), w > 0, Eq(A * w, A * x), h >= 0, Ne(h, 0), Eq(A * h, 0)],
    show=dot(c, h) > 0,
    erratum=error(
        "min x1 with x3 = 1 has solutions, but tau*x1 - log x1 - log x2 has no minimum for any tau.",
        n=3,
        m=1,
        A=[[0, 0, 1]],
        c=[1, 0, 0],
        y=[0],
        x=[0, 1, 1],
        w=[1, 1, 1],
        h=[0, 1, 0],
    ),
    remark="An LP with the solution x, the interior point w and the feasible ray h. If x*(tau) exists for even "
    "one tau, the derivative along h is 0 there: tau*<c,h> = sum h_i/x_i > 0.",
)
path_exists_corrected = path_exists.corrected(
    on=conic_program,
    assume=[],
    show=[
        interior(K, x_tau),
        Eq(A * x_tau, b),
        Eq(Z.T * (tau * c + F1(K, x_tau)), 0),
        convex(K, x_tau),
    ],
    remark="A strictly feasible dual, which is to say a bounded solution set, gives a unique x*(tau) for all tau.",
)

path_limit = Note(
    "conic.central-path-limit",
    source=at("the interior-point principle"),
    says="For any barrier, x*(tau) converges to a point in the relative interior of the solution set.",
    reason="No finite case refutes convergence, and the claim language has no sine for a limit that does.",
    erratum=error(
        "F = -10 sum log x_i + sin u, with u = log(x1/x2), is a barrier with nu = 30. For min x1 with x2 + x3 = 1 "
        "the path has x2/x3 = 1 + (cos u)/10 as u -> -infinity."
    ),
)
path_limit_corrected = path_limit.corrected(
    on=conic_program,
    show=dot(c, x_tau) - dot(c, x) <= nu(K) / tau,
    remark="For any barrier it is the value that converges: x is any strictly feasible point.",
)
