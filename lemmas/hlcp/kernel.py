"""§4, opening: exponential convexity of the kernel, and the barrier of a geometric mean."""

from lemmas import facts
from lemmas.hlcp import algebra, at
from lemmas.hlcp.scaling import scaling_point
from lemmas.hlcp.symbols import *
from verify import *

t, t1, t2, z = var("t", "positive"), var("t1", "positive"), var("t2", "positive"), var("z")
HALF = number("1/2")


def _curvature(kernel: Term) -> Term:
    """tψ″ + ψ′."""
    return t * derivative(derivative(kernel, t), t) + derivative(kernel, t)


_a, _b, _c, _d, _side = map(var, ["a", "b", "c", "d", "side"])
_kernel = _a * t**2 + _b * t + _c / t + _d * log(t)
e_convexity_equivalence = Claim(
    "hlcp.e-convexity-equivalence",
    source=at("Lemma 4.1"),
    assume=[t1 <= t2, throughout(t, t1, t2, _side * _curvature(_kernel) >= 0)],
    show=[
        _side * _kernel.at(t=sqrt(t1 * t2)) <= _side * (_kernel.at(t=t1) + _kernel.at(t=t2)) / 2,
        Eq(
            derivative(derivative(_kernel.at(t=exp(z)), z), z).at(z=log(t1)),
            t1 * _curvature(_kernel).at(t=t1),
        ),
    ],
    remark=(
        "The language has no variable for a function, so this is the lemma for a family of kernels, on any"
        " interval. A negative `side` gives the converse."
    ),
)

kernel_e_convex = Claim(
    "hlcp.kernel-e-convex",
    source=at("after Lemma 4.1"),
    assume=t >= HALF,
    show=[Eq(_curvature(psi(t)), 2 * t - 1), 2 * t - 1 >= 0],
    proof=deduce(),
)

_mean = sqrt(P(sqrt(x)) * s)
mean_norm = Claim(
    "hlcp.mean-norm",
    source=at("for Theorem 4.2"),
    show=[P(sqrt(x)) * s > 0, Eq(norm(_mean) ** 2, dot(x, s))],
    proof=deduce(algebra.quadratic_root.at(u=x), algebra.scaled_interior.at(c=1, u=x, b=s)),
)

mean_determinant = Claim(
    "hlcp.mean-determinant",
    source=at("for Theorem 4.2"),
    show=Eq(2 * log(det(_mean)), log(det(x)) + log(det(s))),
    proof=deduce(
        mean_norm,
        invertible(s),
        algebra.root_determinant.at(u=x),
        algebra.root_determinant.at(u=P(sqrt(x)) * s),
        facts.jordan_determinant.at(x=sqrt(x), s=s),
        facts.log_product.at(x=det(x), y=det(s)),
        facts.log_product.at(x=det(_mean), y=det(_mean)),
    ),
)

mean_trace = Claim(
    "hlcp.mean-trace",
    source=at("for Theorem 4.2"),
    show=tr(_mean) >= dot(sqrt(x), sqrt(s)),
    proof=deduce(
        mean_norm,
        algebra.quadratic_root.at(u=P(sqrt(x)) * s),
        scaling_point,
        algebra.root_overlap.at(u=nt_point(x, s), b=s),
    ),
)

barrier_mean_log = Claim(
    "hlcp.barrier-mean-log",
    source=at("Theorem 4.2"),
    show=log_barrier(_mean) <= (log_barrier(x) + log_barrier(s)) / 2,
    proof=deduce(mean_norm, mean_determinant, norm(x - s) >= 0),
)

barrier_mean_above_half = Claim(
    "hlcp.barrier-mean-above-half",
    source=at("Theorem 4.2, as it is used"),
    assume=[lambda_min(x) >= HALF, lambda_min(s) >= HALF],
    show=Psi(_mean) <= (Psi(x) + Psi(s)) / 2,
    proof=deduce(
        facts.jordan_root.at(x=x),
        facts.jordan_root.at(x=s),
        facts.jordan_weyl.at(x=sqrt(x), s=sqrt(s)),
        lambda_min(sqrt(x) + sqrt(s)) >= sqrt(2),
        algebra.difference_of_squares.at(x=sqrt(x), s=sqrt(s)),
        2 * norm(sqrt(x) - sqrt(s)) ** 2 <= norm(x - s) ** 2,
        mean_norm,
        mean_trace,
    ),
)

barrier_mean_finite_kernel = Claim(
    "hlcp.barrier-mean-finite-kernel",
    source=at("Theorem 4.2, with the kernel (12)"),
    show=barrier_mean_above_half.show,
    erratum=error(
        "This kernel is e-convex only for t >= 1/2. The paper uses the theorem only there.",
        K="orthant(1)",
        x=[1],
        s=["1/9"],
    ),
)
barrier_mean_corrected = barrier_mean_finite_kernel.corrected(barrier_mean_above_half)
