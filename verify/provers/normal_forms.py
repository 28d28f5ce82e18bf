"""The normal form of a term that is known to be defined.

A matrix becomes a polynomial in words, and a scalar a rational function. Traces are linear in cyclic
words, and get no more unknowns than they need. Eigenvalues and other functions are opaque: one unknown
for each normal form of their arguments.
"""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any

from verify.language import arithmetic as a
from verify.language import elements
from verify.language import functions as f
from verify.language.symmetry import is_symmetric
from verify.language.terms import OPAQUE, SCALAR, VARIABLE, Operator, Term, make
from verify.language.variables import NATURAL, PD, POSITIVE, sort_of
from verify.provers.fractions import Field, Quotient
from verify.provers.integers import is_whole
from verify.provers.jordan import Algebra
from verify.provers.linear import Echelon, minus, plus, scaled, total
from verify.provers.words import Polynomial, Words, times


@dataclass(frozen=True)
class Application:
    op: Operator
    args: list[Any]
    value: Any


class NormalForms:
    def __init__(self, unfold: Iterable[Term] = ()) -> None:
        self.field = Field()
        self.words = Words(self.field)
        self.applications: list[Application] = []
        self.squares: list[Quotient] = []
        """Squared norms."""
        self.algebras: dict[Term, Algebra] = {}
        """By their dimensions."""
        self._unfold, self._traces = set(unfold), Echelon()
        self._known: dict[Term, Any] = {}

    def is_letter(self, term: Term) -> bool:
        return term.op is VARIABLE or term.op.binds or (term.op is OPAQUE and term not in self._unfold)

    def equate(self, left: Term, right: Term) -> None:
        self.words.equate(self.difference(left, right), left.shape)

    def difference(self, left: Term, right: Term) -> Polynomial:
        return minus(*self._forms([left, right]))

    def forget_terms(self) -> None:
        """The letters and the equations stay."""
        self._known = {term: form for term, form in self._known.items() if self.is_letter(term)}

    def use_relations_in_traces(self) -> None:
        zero = self.field.constant(0)
        for multiple, (rows, _) in list(self.words.multiples(operator.is_, mirrored=False)):
            words, constant = self._trace_words(multiple, rows)
            self._traces.record(words, zero - constant)
        for algebra in self.algebras.values():
            for p in algebra.traceless():
                self._traces.record(self.words.trace(p), zero)

    def _algebra(self, size: Term) -> Algebra:
        if size not in self.algebras:
            self.algebras[size] = Algebra(self.words, (size, a.ONE))
        return self.algebras[size]

    def __call__(self, term: Term) -> Any:
        if term not in self._known:
            self._known[term] = self._matrix(term) if a.is_matrix(term) else self._scalar(term)
        return self.words.reduced(self._known[term]) if a.is_matrix(term) else self._known[term]

    def _forms(self, terms: Iterable[Term]) -> list[Any]:
        """Twice, since a later term may teach something about an earlier one."""
        numeric = list(terms)
        for _ in range(2):
            forms = [self(x) if x.shape == SCALAR or a.is_matrix(x) else x for x in numeric]
        return forms

    def _matrix(self, term: Term) -> Polynomial:
        words = self.words
        if term.op is VARIABLE:
            return words.letter(term.shape, parity=sort_of(term).parity, invertible=sort_of(term) is PD)
        if self.is_letter(term):
            return words.letter(term.shape, parity=int(is_symmetric(term)))
        args = self._forms(term.args)
        match term.op:
            case a.ZERO:
                return {}
            case a.IDENTITY:
                return {(): words.one}
            case a.ADD:
                return plus(*args)
            case a.NEGATE:
                return minus({}, *args)
            case a.MULTIPLY:
                p = times(*(x if isinstance(x, dict) else scaled({(): words.one}, x) for x in args))
                return self._algebra(term.shape[0]).multiplied_out(p) if elements.is_element(term) else p
            case a.DIVIDE:
                return scaled(args[0], words.one / args[1])
            case a.TRANSPOSE:
                return words.transposed(*args)
            case a.INVERSE:
                return self.applied(term.op, [*args, term.shape], lambda: words.inverse(args[0], term.shape))
            case a.SQRT:
                return self.applied(term.op, [*args, term.shape], lambda: self._root(args[0], term))
            case op if op is OPAQUE:
                return args[0]
            case elements.UNIT | elements.CIRC | elements.LEFT | elements.SQRT | elements.INVERSE:
                return self._jordan(term, args)
            case elements.QUADRATIC if term in self._unfold:
                return self._algebra(term.shape[0]).P(*args)
        if not term.op.linear:
            return self._letter(term, args)
        images = [
            scaled(self._letter(term, [*args[:-1], {word: words.one}]), c) for word, c in args[-1].items()
        ]
        return total(item for image in images for item in image.items())

    def _jordan(self, term: Term, args: list[Polynomial]) -> Polynomial:
        """A root and an inverse are letters, with √x∘√x = x and x∘x⁻¹ = e."""
        algebra = self._algebra(term.shape[0])
        match term.op:
            case elements.UNIT:
                return algebra.e
            case elements.CIRC:
                return algebra.circ(*args)
            case elements.LEFT:
                return algebra.L(*args)
        (x,), y = args, self.words.reduced(self._letter(term, args))
        factor, value = (y, x) if term.op is elements.SQRT else (x, algebra.e)
        self.words.equate(minus(algebra.circ(factor, y), value), term.shape)
        return y

    def _letter(self, term: Term, args: list[Any]) -> Polynomial:
        parity = int(is_symmetric(term))
        return self.applied(
            term.op, [*args, term.shape], lambda: self.words.letter(term.shape, parity=parity)
        )

    def _root(self, radicand: Polynomial, term: Term) -> Polynomial:
        root = self.words.letter(term.shape, parity=1)
        self.words.equate(minus(radicand, times(root, root)), term.shape)
        return root

    def _scalar(self, term: Term) -> Quotient:
        if self.is_letter(term):
            return self.field.unknown(positive=term.op is VARIABLE and sort_of(term) in (POSITIVE, NATURAL))
        args = self._forms(term.args)
        match term.op:
            case a.NUMBER:
                return self.field.constant(term.data)
            case a.ADD:
                return args[0] + args[1]
            case a.NEGATE:
                return -args[0]
            case a.MULTIPLY:
                return args[0] * args[1]
            case a.DIVIDE:
                return args[0] / args[1]
            case a.SQRT:
                return self.field.root(*args)
            case f.FLOOR if is_whole(term.args[0]):
                return args[0]
            case a.TRACE:
                return self._trace(args[0], term.args[0].shape[0])
            case f.NORM:
                return self.field.root(self.squared_norm(args[0], term.args[0].shape[1]))
            case a.LAMBDA_MIN if args[0].keys() <= {()}:
                return args[0].get((), self.field.constant(0))
            case elements.LAMBDA_MIN if args[0].keys() <= self._algebra(term.args[0].shape[0]).e.keys():
                return next(iter(args[0].values()), self.field.constant(0))
            case elements.RANK:
                e = self._algebra(make(elements.DIM, *term.args)).e
                return self._trace(times(self.words.transposed(e), e), a.ONE)
            case op if op is OPAQUE:
                return args[0]
        positive = term.op in (f.EXP, f.PI, a.REAL_POWER)
        shapes = [arg.shape for arg in term.args]
        return self.applied(term.op, [*args, shapes], lambda: self.field.unknown(positive=positive))

    def squared_norm(self, p: Polynomial, cols: Term) -> Quotient:
        self.squares.append(self._trace(times(self.words.transposed(p), p), cols))
        return self.squares[-1]

    def _trace_words(self, p: Polynomial, size: Term) -> tuple[Polynomial, Quotient]:
        words = self.words.trace(p)
        return words, words.pop(()) * self(size) if () in words else self.field.constant(0)

    def _trace(self, p: Polynomial, size: Term) -> Quotient:
        words, value = self._traces.reduce(*self._trace_words(p, size))
        while words:
            if any(c.is_unit() for c in words.values()):
                trace = self.field.unknown()
                self._traces.record(words, trace - value)
                return trace
            self._traces.record({next(iter(words)): self.words.one}, self.field.unknown())
            words, value = self._traces.reduce(words, value)
        return value

    def applied(self, op: Operator, args: list[Any], new: Callable[[], Any]) -> Any:
        """A function has one value for equal arguments."""
        for known in self.applications:
            if known.op is op and len(args) == len(known.args) and all(map(self._same, args, known.args)):
                return known.value
        self.applications.append(application := Application(op, args, new()))
        return application.value

    def _same(self, x: Any, y: Any) -> bool:
        if isinstance(x, dict) and isinstance(y, dict):
            return not minus(self.words.reduced(x), self.words.reduced(y))
        return not x - y if isinstance(x, Quotient) and isinstance(y, Quotient) else x == y
