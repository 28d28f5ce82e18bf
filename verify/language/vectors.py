"""Entrywise operations on vectors."""

from __future__ import annotations

from typing import Any

from algorithms.arithmetic import Arithmetic, Matrix
from algorithms.errors import InputError
from verify.language.arithmetic import MIN_ENTRY, NUMBER, ONE, alike, describe, is_matrix, number, scalar
from verify.language.elements import RANK, is_element
from verify.language.functions import dot
from verify.language.terms import VARIABLE, Operator, Term, make, notation
from verify.language.variables import NATURAL, sort_of


def _quotient(ar: Arithmetic, u: Matrix, v: Matrix) -> Matrix:
    return ar.column(x / y for x, y in zip(u.entries(), v.entries(), strict=True))


ONES = Operator("ones", lambda ar, k: ar.column([1] * round(ar.rational(k))))
MAGNITUDES = Operator("abs", lambda ar, v: ar.column(map(abs, v.entries())))
DIAG = Operator("diag", lambda ar, v: ar.diagonal(v.entries()))
QUOTIENT = Operator("quotient", _quotient, lambda u, v: [v > 0])


def _is_size(term: Term) -> bool:
    if term.op is NUMBER:
        return term.data.denominator == 1 and term.data > 1
    return term.op is RANK or (term.op is VARIABLE and sort_of(term) is NATURAL)


def is_vector(term: Term) -> bool:
    return is_matrix(term) and term.shape[1] is ONE and term.shape[0] is not ONE and not is_element(term)


def _vector(value: Any, where: str) -> Term:
    term = number(value)
    if not is_vector(term):
        raise InputError(f"{where} takes a vector, but {term} is {describe(term.shape)}")
    return term


def ones(size: Any) -> Term:
    if not _is_size(k := scalar(size, "ones")):
        raise InputError(f"ones takes a dimension, such as n or 3, not {k}")
    return make(ONES, k, shape=(k, ONE))


def diag(v: Term) -> Term:
    return make(DIAG, _vector(v, "diag"), shape=(v.shape[0],) * 2)


def magnitudes(v: Term) -> Term:
    """The vector of the |vⱼ|."""
    return make(MAGNITUDES, _vector(v, "magnitudes"), shape=v.shape)


def quotient(u: Term, v: Term) -> Term:
    """The vector of the uⱼ/vⱼ, for v > 0."""
    return make(QUOTIENT, *alike(_vector(u, "quotient"), v, "divide"), shape=u.shape)


def largest(v: Term) -> Term:
    return notation("max({})", -make(MIN_ENTRY, -_vector(v, "largest")), v)


def norm_1(v: Term) -> Term:
    return notation("norm_1({})", dot(ones(_vector(v, "norm_1").shape[0]), magnitudes(v)), v)


def norm_inf(v: Term) -> Term:
    return notation("norm_inf({})", largest(magnitudes(v)), v)
