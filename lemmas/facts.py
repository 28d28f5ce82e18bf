"""The standard facts: all that a proof may take on trust. Each is searched like any other claim.

Every one is textbook linear algebra, holds in every dimension, and mentions no subject.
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

_maps, _y = constraints("A"), var("y", "vector", m)
linear_trace = StandardFact(
    "fact.linear-trace",
    source="the trace is linear",
    show=Eq(tr(combine(_maps, _y) * B), dot(_y, traces(_maps, B))),
)
