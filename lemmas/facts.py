"""The standard facts: all that a proof may take on trust. Each is searched like any other claim.

Every one is textbook mathematics, holds in every dimension, and mentions no subject.
`lambda_min` of a matrix that is not symmetric is the least real part of an eigenvalue.
"""

from verify import *

A, B = var("A", "matrix"), var("B", "matrix")
P, Q = var("P", "symmetric"), var("Q", "symmetric")
K = var("K", "skew")
c, t = var("c"), var("t")

congruence = StandardFact(
    "fact.congruence",
    source="Sylvester's law of inertia",
    assume=P >= 0,
    show=[B * P * B.T >= 0, Implies(And(P > 0, invertible(B)), B * P * B.T > 0)],
)

positive_root = StandardFact(
    "fact.positive-root",
    source="the spectral theorem",
    assume=P >= 0,
    show=Eq(lambda_min(sqrt(P)), sqrt(lambda_min(P))),
)

unique_root = StandardFact(
    "fact.unique-root",
    source="a positive semidefinite matrix has one such root",
    assume=P >= 0,
    show=Eq(sqrt(P**2), P),
)

eigenvalue_norm = StandardFact(
    "fact.eigenvalue-norm",
    source="the spectral theorem",
    show=Eq(norm(eigenvalues(P)), norm(P)),
)

positive_determinant = StandardFact(
    "fact.positive-determinant",
    source="the determinant is the product of the eigenvalues",
    assume=lambda_min(A) > 0,
    show=det(A) > 0,
)

determinant_product = StandardFact(
    "fact.determinant-product",
    source="the determinant is multiplicative",
    show=Eq(det(A * B), det(A) * det(B)),
)

shifted_spectrum = StandardFact(
    "fact.shifted-spectrum",
    source="the spectral mapping theorem",
    assume=c >= 0,
    show=Eq(lambda_min(c * A + t * I), c * lambda_min(A) + t),
)

commuted_spectrum = StandardFact(
    "fact.commuted-spectrum",
    source="AB and BA have the same eigenvalues",
    show=Eq(lambda_min(A * B), lambda_min(B * A)),
)

weyl = StandardFact(
    "fact.weyl",
    source="Weyl's inequality",
    show=lambda_min(P + Q) >= lambda_min(P) + lambda_min(Q),
)

bendixson = StandardFact(
    "fact.bendixson",
    source="Bendixson's inequality",
    show=lambda_min(P + K) >= lambda_min(P),
)

rayleigh = StandardFact(
    "fact.rayleigh",
    source="the Rayleigh quotient, column by column",
    show=tr(B.T * P * B) >= lambda_min(P) * norm(B) ** 2,
)

spectral_radius = StandardFact(
    "fact.spectral-radius",
    source="the spectral norm of a symmetric matrix is its spectral radius",
    show=Eq(spectral_norm(P), Max(lambda_max(P), -lambda_min(P))),
)

spectral_below_frobenius = StandardFact(
    "fact.spectral-below-frobenius",
    source="the largest singular value against all of them",
    show=spectral_norm(A) <= norm(A),
)

submultiplicative = StandardFact(
    "fact.submultiplicative",
    source="the Cauchy-Schwarz inequality, entry by entry",
    show=norm(A * B) <= norm(A) * norm(B),
)

monotone_root = StandardFact(
    "fact.monotone-root",
    source="the Loewner-Heinz inequality: the square root is operator monotone",
    assume=[P >= 0, P**2 > Q**2],
    show=P > Q,
)

_maps, _y = constraints("A"), var("y", "vector", m)
linear_trace = StandardFact(
    "fact.linear-trace",
    source="the trace is linear",
    show=Eq(tr(combine(_maps, _y) * B), dot(_y, traces(_maps, B))),
)

gram_criterion = StandardFact(
    "fact.gram-criterion",
    source="matrices are linearly independent if their Gram matrix is positive definite",
    assume=[independent(_maps), norm(_y) > 0],
    show=norm(combine(_maps, _y)) > 0,
)

# Vectors.
_v, _w = var("u", "vector"), var("v", "vector")

orthant = StandardFact(
    "fact.orthant", source="the orthant is self-dual", assume=[_v >= 0, _w >= 0], show=dot(_v, _w) >= 0
)

diagonal_spectrum = StandardFact(
    "fact.diagonal-spectrum",
    source="the eigenvalues of a diagonal matrix are its entries",
    show=Eq(lambda_min(diag(_v)), -largest(-_v)),
)

holder = StandardFact(
    "fact.holder", source="Hoelder's inequality", show=abs(dot(_v, _w)) <= norm_inf(_v) * norm_1(_w)
)

# Logarithms and powers.
_a, _b, _p = var("x", "positive"), var("y", "positive"), var("p")

log_product = StandardFact(
    "fact.log-product", source="the logarithm's functional equation", show=Eq(log(_a * _b), log(_a) + log(_b))
)

log_tangent = StandardFact(
    "fact.log-tangent", source="the logarithm is concave, with slope 1 at 1", show=log(_a) <= _a - 1
)

log_power = StandardFact(
    "fact.log-power", source="the definition of a real power", show=Eq(log(_a**_p), _p * log(_a))
)

log_exp = StandardFact("fact.log-exp", source="log is the inverse of exp", show=Eq(log(exp(_p)), _p))

_k = var("k", "natural")
whole_powers = StandardFact(
    "fact.whole-powers",
    source="the definition of a whole power",
    show=[Eq(whole_power(c, 0), 1), Eq(whole_power(c, _k), c * whole_power(c, _k - 1))],
)

# Euclidean Jordan algebras. Each fact holds in all of them, simple or not.
_x, _s, _u, _z = (var(name, "element") for name in "xsuz")
_e, _P = jordan.e, jordan.P

jordan_shifted_spectrum = StandardFact(
    "fact.jordan-shifted-spectrum",
    source="the spectral theorem",
    assume=c >= 0,
    show=Eq(lambda_min(c * _x + t * _e), c * lambda_min(_x) + t),
)

jordan_weyl = StandardFact(
    "fact.jordan-weyl",
    source="Weyl's inequality",
    show=lambda_min(_x + _s) >= lambda_min(_x) + lambda_min(_s),
)

jordan_norms = StandardFact(
    "fact.jordan-norms",
    source="the maximum, Euclidean and sum norms of the eigenvalues, in rising order",
    show=[lambda_min(_x) >= -norm(_x), Implies(_x >= 0, norm(_x) <= tr(_x))],
)

jordan_root = StandardFact(
    "fact.jordan-root",
    source="an element of the cone has one root in the cone",
    assume=_x >= 0,
    show=[Eq(lambda_min(sqrt(_x)), sqrt(lambda_min(_x))), Eq(sqrt(_x**2), _x)],
)

self_dual = StandardFact(
    "fact.self-dual",
    source="the cone of squares is self-dual",
    assume=[_x >= 0, _s >= 0],
    show=dot(_x, _s) >= 0,
)

jordan_schwarz = StandardFact(
    "fact.jordan-schwarz",
    source="the Schwarz inequality L(x)^2 <= L(x^2), from the Peirce decomposition",
    show=norm(jordan.circ(_x, _s)) ** 2 <= dot(_x**2, _s**2),
)

fundamental_formula = StandardFact(
    "fact.fundamental-formula",
    source="the fundamental formula of a Jordan algebra",
    show=Eq(_P(_P(_x) * _s), _P(_x) * _P(_s) * _P(_x)),
)

quadratic_inverse = StandardFact(
    "fact.quadratic-inverse",
    source="the quadratic representation of an inverse",
    assume=invertible(_x),
    show=[Eq(_P(inv(_x)), inv(_P(_x))), Eq(_P(_x) * inv(_x), _x)],
)

quadratic_keeps_cone = StandardFact(
    "fact.quadratic-keeps-cone",
    source="P(x) is an automorphism of the cone, or a limit of such",
    assume=_s >= 0,
    show=[_P(_x) * _s >= 0, Implies(And(_s > 0, invertible(_P(_x))), _P(_x) * _s > 0)],
)

jordan_determinant = StandardFact(
    "fact.jordan-determinant",
    source="the determinant under the quadratic representation",
    show=Eq(det(_P(_x) * _s), det(_x) ** 2 * det(_s)),
)

# Each simple ideal is a Euclidean Jordan algebra. These are three of its laws, summed over the ideals.
ideal_adjoint = StandardFact(
    "fact.ideal-adjoint",
    source="P(u) is symmetric on each simple ideal",
    show=Eq(jordan.positive_dot(_P(_u) * _x, _s), jordan.positive_dot(_x, _P(_u) * _s)),
)

ideal_polarisation = StandardFact(
    "fact.ideal-polarisation",
    source="the polarisation identity, on each simple ideal",
    show=4 * jordan.positive_dot(_x, _s) <= norm(_x + _s) ** 2,
)

ideal_self_dual = StandardFact(
    "fact.ideal-self-dual",
    source="the cone of each simple ideal is self-dual",
    assume=[_x >= 0, _s >= 0, _u >= 0, _z >= 0],
    show=jordan.positive_dot(_x - _u, _s - _z) <= dot(_x, _s) + dot(_u, _z),
)
