"""A short-step NT method in plain NumPy, watched once as it is and once with a bug.

python examples/numpy_solver.py                                  # by a callback
python examples/numpy_solver.py --trace | centralpath watch -    # by a trace
python examples/numpy_solver.py --trace --bug | centralpath watch -
"""

import json
import sys

import numpy as np


def power(M, p):
    values, Q = np.linalg.eigh(M)
    return (Q * values**p) @ Q.T


def problem(n=4, m=3):
    """The Aᵢ of an SDP for which X = S = I is feasible, and central at μ = 1."""
    A = np.random.default_rng(0).standard_normal((m, n, n))
    return A + A.transpose(0, 2, 1)


def solve(A, callback, *, bug=False, eps=1e-3):
    n = A.shape[1]
    X, S, mu = np.eye(n), np.eye(n), 1.0
    callback(X=X, S=S, mu=mu)
    while np.trace(X @ S) > eps:
        root = power(S, -0.5)
        D = root @ power(power(S, 0.5) @ X @ power(S, 0.5), 0.5) @ root
        if bug:  # right only while X and S commute, and the method still converges
            D = power(X, 0.25) @ root @ power(X, 0.25)
        R = mu * np.linalg.inv(S) - X
        dy = np.linalg.solve(np.einsum("iab,jba->ij", A, D @ A @ D), -np.einsum("iab,ba->i", A, R))
        dS = -np.tensordot(dy, A, 1)
        dX = R - D @ dS @ D
        X, S, mu = X + (dX + dX.T) / 2, S + dS, (1 - 1 / (2 * np.sqrt(n))) * mu
        callback(X=X, S=S, mu=mu)
    return X, S


def write_line(**fields):
    print(json.dumps(fields, default=np.ndarray.tolist))


if __name__ == "__main__" and "--trace" in sys.argv:
    write_line(format=1, method="nt-short-step")
    solve(problem(), write_line, bug="--bug" in sys.argv)
elif __name__ == "__main__":
    from verify import Violated, Watch

    for bug in (False, True):
        try:
            solve(problem(), watch := Watch("nt-short-step"), bug=bug)
            print(f"bug={bug}: {watch.status} after {watch.iterates} iterates")
        except Violated as violation:
            print(f"bug={bug}: {violation}")
