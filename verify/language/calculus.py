"""Derivatives of terms with respect to a scalar variable."""

from __future__ import annotations

from functools import cache

from algorithms.errors import InputError
from verify.language import arithmetic as a
from verify.language import elements
from verify.language import functions as f
from verify.language.terms import LETTER, OPAQUE, Term, core, make, notation, substitute, variables


def derivative(term: Term, x: Term) -> Term:
    """d term/dx. It is defined only where the rules for sums, products and compositions apply."""

    @cache
    def d(term: Term) -> Term:
        if x not in variables(term):
            return 0 * term  # not a bare 0: where the term is undefined, so is its derivative
        return a.ONE if term is x else rule(term, *term.args)

    def rule(term: Term, u: Term, v: Term = a.ONE, *rest: Term) -> Term:
        match term.op:
            case a.ADD:
                return d(u) + d(v)
            case a.NEGATE:
                return -d(u)
            case a.MULTIPLY:
                return d(u) * v + u * d(v)
            case a.DIVIDE:
                return d(u) / v - u * d(v) / (v * v)
            case a.SQRT if not a.is_matrix(u):
                return d(u) / (2 * term)
            case a.REAL_POWER:
                return term * d(core(v * f.log(u)))
            case f.LOG if u.op is f.DET:  # Jacobi's formula
                return f.tr(a.inv(u.args[0]) * d(u.args[0])) + 0 * term
            case f.LOG if u.op is elements.DET:
                return f.dot(a.inv(u.args[0]), d(u.args[0])) + 0 * term
            case elements.CIRC:
                return elements.product(d(u), v) + elements.product(u, d(v))
            case f.LOG:
                return d(u) / u + 0 * term
            case f.EXP:
                return term * d(u)
            case f.DET:
                return term * f.tr(a.inv(u) * d(u))
            case a.INVERSE:
                return -term * d(u) * term
            case a.TRACE:
                return f.tr(d(u)) if a.is_matrix(d(u)) else d(u)
            case a.TRANSPOSE:
                return d(u).T
            case op if op is OPAQUE:
                return d(u)
        raise InputError(f"cannot differentiate {term} with respect to {x}")

    letter = make(LETTER, data=(x.name,))  # so that `.at(x=0)` still shows what is differentiated
    return notation("derivative({}, {} = {})", d(core(term)), substitute(term, {x: letter}), letter, x)
