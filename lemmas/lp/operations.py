"""The p-norm and block matrices. To the provers they are opaque."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from algorithms.arithmetic import Arithmetic, Matrix, Scalar
from verify import Eq, Term, function


def _always(*arguments: Term) -> list[Term]:
    return []


def _norm_p(ar: Arithmetic, v: Matrix, p: Scalar) -> Scalar:
    powers = [ar.exp(p * ar.log(abs(a))) for a in v.entries() if a != 0]
    return ar.exp(ar.log(sum(powers)) / p) if powers else ar.number(0)


norm_p = function("norm_p", _norm_p, needs=lambda v, p: [p >= 1])

resized = function(
    "resized",
    lambda ar, A, rows, cols: A,
    shape=lambda A, rows, cols: (rows, cols),
    needs=lambda A, rows, cols: [Eq(A.shape[0], rows), Eq(A.shape[1], cols)],
)
"""A itself, where its size happens to be rows×cols. A misprint that mixes up m and n has a meaning there."""


def blocks(grid: Sequence[Sequence[Any]], size: Term) -> Term:
    """The square matrix of this size with these blocks. A 0 is a block of zeros."""
    side = len(grid)

    def compute(ar: Arithmetic, *parts: Any) -> Matrix:
        widths = [next(A.cols for A in parts[j::side] if isinstance(A, Matrix)) for j in range(side)]
        rows: list[list[Scalar]] = []
        for band in (parts[i * side : (i + 1) * side] for i in range(side)):
            height = next(A.rows for A in band if isinstance(A, Matrix))
            filled = [
                (A if isinstance(A, Matrix) else ar.zeros(height, width)).tolist()
                for A, width in zip(band, widths, strict=True)
            ]
            rows += [[a for A in filled for a in A[i]] for i in range(height)]
        return ar.matrix(rows)

    return function("blocks", compute, shape=(size, size), needs=_always)(*(A for row in grid for A in row))
