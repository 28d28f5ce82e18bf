"""§8.5: the projected Newton direction of the primal barrier."""

from collections.abc import Sequence

from algorithms.arithmetic import Arithmetic, Matrix
from lemmas import facts
from lemmas.barrier import at, general
from lemmas.barrier.barriers import nearest_slack
from lemmas.barrier.subjects import primal_point
from lemmas.barrier.symbols import *
from verify import *

E, F, s = var("E", "symmetric"), var("F", "symmetric"), var("s")  # any directions, and a second step length
w = var("w", "vector", m)
DEFINED = general.positive_determinant.at(R=X)


def hessian(value: Term) -> Term:
    """The mixed derivative in t and s, at 0."""
    return slope(slope(value), s)


_short = E / (1 + 2 * norm(scaled(E)))
logdet_gradient = Claim(
    "barrier.logdet-gradient",
    source=at("Lemma 8.4"),
    show=[
        Eq(slope(log(det(X + t * E))), tr(inv(X) * E)),
        abs(log(det(X + _short)) - log(det(X)) - tr(inv(X) * _short)) <= norm(scaled(_short)) ** 2,
    ],
    remark="`derivative` itself applies this lemma, so the second part checks it against the values of log det.",
)

trace_gradient = Claim(
    "barrier.trace-gradient",
    source=at("Lemma 8.5"),
    show=Eq(derivative(tr(C * (Z + t * E)), t), dot(C, E)),
    proof=by_algebra(),
)

logdet_hessian = Claim(
    "barrier.logdet-hessian",
    source=at("Lemma 8.6"),
    show=Eq(hessian(log(det(X + t * E + s * F))), dot(-inv(X) * F * inv(X), E)),
    proof=by_algebra(DEFINED),
)

_curvature = let("curvature", slope(derivative(-log(det(X + t * E)), t)))
logdet_convex = Claim(
    "barrier.logdet-strictly-convex",
    source=at("Theorem 8.7"),
    assume=norm(E) > 0,
    show=[Eq(_curvature, norm(scaled(E)) ** 2), _curvature > 0],
    proof=deduce(
        DEFINED,
        facts.submultiplicative.at(A=sqrt(X), B=scaled(E) * sqrt(X)),
        facts.submultiplicative.at(A=scaled(E), B=sqrt(X)),
    ),
    leans_on=[logdet_hessian],
    remark="The second derivative is positive along every line.",
)

barrier_derivatives = Claim(
    "barrier.primal-barrier-derivatives",
    source=at("§8.5"),
    show=[
        Eq(slope(p(X + t * E)), dot(C / mu - inv(X), E)),
        Eq(hessian(p(X + t * E + s * F)), dot(inv(X) * F * inv(X), E)),
    ],
    proof=by_algebra(DEFINED),
    leans_on=[logdet_gradient, trace_gradient, logdet_hessian],
)

keeps_equations = Claim(
    "barrier.newton-keeps-equations",
    source=at("§8.5"),
    on=primal_point,
    show=[Eq(traces(A, dX), 0), Eq(traces(A, X_next), b)],
    proof=by_algebra(unfold=[S_X, X_next]),
)


def _model(W: Term, quadratic: Term) -> Term:
    return tr(C * W) / mu - tr(inv(X) * W) + quadratic / 2


quadratic_model = Claim(
    "barrier.newton-quadratic-model",
    source=at("(8.9)"),
    on=primal_point,
    show=_model(dX, tr(inv(X) * dX) ** 2) <= _model(dX + H, tr(inv(X) * (dX + H)) ** 2),
    erratum=misprint("The square belongs inside the trace."),
)
quadratic_model_corrected = quadratic_model.corrected(
    show=[
        Eq(traces(A, dX), 0),
        _model(dX, tr((inv(X) * dX) ** 2)) <= _model(dX + H, tr((inv(X) * (dX + H)) ** 2)),
    ],
    proof=deduce(facts.linear_trace.at(y=y_X, B=H), norm(scaled(H)) >= 0, unfold=[S_X]),
)

newton_kkt = Claim(
    "barrier.newton-kkt",
    source=at("after (8.9)"),
    on=primal_point,
    show=[Eq(C / mu - inv(X) + inv(X) * dX * inv(X) + combine(A, -y_X / mu), 0), Eq(traces(A, dX), 0)],
    proof=by_algebra(unfold=[S_X]),
    leans_on=[quadratic_model],
    remark="The multiplier is -y(X, mu)/mu.",
)


def _projected(ar: Arithmetic, A: Sequence[Matrix], root: Matrix, W: Matrix) -> Matrix:
    rows, vec = ar.matrix([(root @ Ai @ root).entries() for Ai in A]), ar.column(W.entries())
    return ar.from_entries(W.rows, W.cols, (vec - rows.T @ (rows @ rows.T).solve(rows @ vec)).entries())


projection = function("projection", _projected, shape=(n, n))
"""[I − 𝒜ᵀ(𝒜𝒜ᵀ)⁻¹𝒜]vec W as a matrix, where 𝒜 has the rows vec(RAⱼR)ᵀ."""

GRADIENT = sqrt(X) * C * sqrt(X) / mu - I
vec_projection = Claim(
    "barrier.newton-vec-projection",
    source=at("(8.10)"),
    on=primal_point,
    show=Eq(scaled(dX), -projection(A, sqrt(X), GRADIENT)),
    leans_on=[newton_kkt],
    remark="projection(A, R, W) is the bracket of (8.10) applied to vec(W), where row j is vec(R*A_j*R).",
)

_spanned = sqrt(X) * combine(A, z) * sqrt(X)
null_space_span = Claim(
    "barrier.null-space-span",
    source=at("after (8.10)"),
    on=primal_point,
    show=Eq(traces(A, sqrt(X) * _spanned * sqrt(X)), 0),
    erratum=misprint("That span is the row space. The null space is its orthogonal complement."),
)
null_space_corrected = null_space_span.corrected(
    show=Eq(dot(_spanned, E), dot(z, traces(A, sqrt(X) * E * sqrt(X)))),
    proof=deduce(facts.linear_trace.at(y=z, B=sqrt(X) * E * sqrt(X))),
    remark="So E is orthogonal to the span just if it is in the null space.",
)


def projects(W: Term, onto: Term, multiplier: Term) -> list[Term]:
    """Π(W) = onto: it lies in the null space, and differs from W by an element of the row space."""
    return [
        Eq(traces(A, sqrt(X) * onto * sqrt(X)), 0),
        Eq(W - onto, sqrt(X) * combine(A, multiplier) * sqrt(X)),
    ]


PROJECTION = (
    "A projection is stated by what defines it: it is in the null space, and the rest is in the row space."
)
two_forms = Claim(
    "barrier.newton-two-forms",
    source=at("Theorem 8.8"),
    on=primal_point,
    show=projects(GRADIENT, -scaled(X - X * S_X * X / mu), y_X / mu),
    proof=by_algebra(unfold=[S_X]),
    leans_on=[vec_projection],
    remark=PROJECTION,
)


def _multiplier(S: Term) -> Term:
    """The only Q with XSX/μ² − Q = X/μ."""
    return X * S * X / mu**2 - X / mu


_Q, _difference = let("Q", -dX / mu), combine(A, z - y_X)
least_squares_kkt = Claim(
    "barrier.least-squares-kkt",
    source=at("(8.12)"),
    on=primal_point,
    show=[
        Eq(X * S_X * X / mu**2 - _Q, X / mu),
        Eq(traces(A, _Q), 0),
        Eq(combine(A, y_X) + S_X, C),
        Implies(Eq(traces(A, _multiplier(slack(z))), 0), Eq(slack(z), S_X)),
    ],
    proof=deduce(
        Eq(traces(A, X * _difference * X), 0),
        facts.linear_trace.at(y=z - y_X, B=X * _difference * X),
        general.congruent_to_zero.at(R=X, P=_difference),
        unfold=[S_X, slack(z)],
    ),
)

normal_equations = Claim(
    "barrier.normal-equations",
    source=at("(8.13)"),
    on=primal_point,
    show=[
        Eq(schur(X, y_X), traces(A, X * C * X) - mu * traces(A, X)),
        distance(X, slack(y_X), mu) <= distance(X, slack(z), mu),
    ],
    proof=deduce(nearest_slack),
    leans_on=[least_squares_kkt],
    remark="The solution of (8.13) is the minimiser that the text calls y(X, mu).",
)

schur_matrix = Claim(
    "barrier.schur-matrix-psd",
    source=at("after (8.13)"),
    on=primal_point,
    show=[Eq(dot(w, schur(X, z)), dot(z, schur(X, w))), dot(z, schur(X, z)) >= 0],
    proof=deduce(
        facts.linear_trace.at(y=w, B=X * combine(A, z) * X),
        facts.linear_trace.at(y=z, B=X * combine(A, w) * X),
        facts.linear_trace.at(y=z, B=X * combine(A, z) * X),
        norm(_spanned) >= 0,
    ),
    remark="The matrix is stated through its bilinear form.",
)

slack_from_y = Claim(
    "barrier.slack-from-y",
    source=at("after (8.13)"),
    on=primal_point,
    show=Eq(S_X, combine(A, y_X) - C),
    erratum=misprint("The sign is reversed."),
)
slack_from_y_corrected = slack_from_y.corrected(
    show=Eq(S_X, C - combine(A, y_X)), proof=by_algebra(unfold=[S_X])
)
