"""Polynomials in matrices that do not commute, modulo known equations.

An equation in which some letter stands once, between invertible ones, is solved for that letter.
So R·R = S turns every S into R·R, and the NT scaling becomes a word in a free group. The other
equations stay as relations. Every step replaces a matrix by an equal one, in every dimension.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import product
from typing import NamedTuple

from verify.language.terms import Shape, Term
from verify.provers.fractions import Field, GiveUp, Quotient
from verify.provers.linear import Combination, Echelon, minus, scaled, total

MAX_WORDS = 4000


class Symbol(NamedTuple):
    letter: int
    transposed: bool = False
    inverted: bool = False


Word = tuple[Symbol, ...]
Polynomial = Combination
"""Of words. The empty word is the identity."""


@dataclass
class Letter:
    shape: Shape
    parity: int
    """1 if it is symmetric, −1 if it is skew, and otherwise 0."""
    invertible: bool
    fixed: bool
    """No equation is solved for it."""


def _joined(left: Word, right: Word) -> Word:
    while left and right and _cancel(left[-1], right[0]):
        left, right = left[:-1], right[1:]
    return left + right


def _cancel(x: Symbol, y: Symbol) -> bool:
    return x.letter == y.letter and x.transposed == y.transposed and x.inverted != y.inverted


def _inverted(word: Word) -> Word:
    return tuple(symbol._replace(inverted=not symbol.inverted) for symbol in reversed(word))


def times(p: Polynomial, q: Polynomial) -> Polynomial:
    if len(p) * len(q) > MAX_WORDS:
        raise GiveUp("a matrix polynomial is too large")
    return total((_joined(u, v), b * c) for u, b in p.items() for v, c in q.items())


class Words:
    def __init__(self, field: Field) -> None:
        self.field, self.one = field, field.constant(1)
        self.letters: list[Letter] = []
        self.solved: dict[int, Polynomial] = {}
        self.relations: list[tuple[Polynomial, Shape]] = []

    def letter(
        self, shape: Shape, *, parity: int = 0, invertible: bool = False, fixed: bool = False
    ) -> Polynomial:
        self.letters.append(Letter(shape, parity, invertible, fixed))
        return {(Symbol(len(self.letters) - 1),): self.one}

    def transposed(self, p: Polynomial) -> Polynomial:
        return total(self._transposed(word, c) for word, c in p.items())

    def _transposed(self, word: Word, c: Quotient) -> tuple[Word, Quotient]:
        parities = [self.letters[symbol.letter].parity for symbol in word]
        flipped = (
            s if parity else s._replace(transposed=not s.transposed)
            for s, parity in zip(word, parities, strict=True)
        )
        return tuple(flipped)[::-1], -c if parities.count(-1) % 2 else c

    def reduced(self, p: Polynomial) -> Polynomial:
        if not any(symbol.letter in self.solved for word in p for symbol in word):
            return p
        terms: list[tuple[Word, Quotient]] = []
        for word, c in p.items():
            value: Polynomial = {(): c}
            for symbol in word:
                value = times(value, self._value(symbol))
            terms += value.items()
        return total(terms)

    def _value(self, symbol: Symbol) -> Polynomial:
        if symbol.letter not in self.solved:
            return {(symbol,): self.one}
        p = self.solved[symbol.letter] = self.reduced(self.solved[symbol.letter])
        p = self.transposed(p) if symbol.transposed else p
        return self._monomial_inverse(p) if symbol.inverted else p

    def _is_square_monomial(self, p: Polynomial) -> bool:
        return len(p) == 1 and all(len(set(self.letters[s.letter].shape)) == 1 for s in next(iter(p)))

    def _monomial_inverse(self, p: Polynomial) -> Polynomial:
        """If a product of square matrices is invertible, so is each factor."""
        ((word, c),) = p.items()
        for symbol in word:
            self.letters[symbol.letter].invertible = True
        return {_inverted(word): self.one / c}

    def inverse(self, p: Polynomial, shape: Shape) -> Polynomial:
        """Of a matrix that is known to be invertible. A sum gets a letter of its own."""
        if self._is_square_monomial(p):
            inverse = self._monomial_inverse(p)
            self._solve_relations()
            return inverse
        name = self.letter(shape, parity=0 if minus(p, self.transposed(p)) else 1, invertible=True)
        self.equate(minus(name, p), shape)
        return self._monomial_inverse(self.reduced(name))

    def is_invertible(self, p: Polynomial) -> bool:
        return len(p) == 1 and all(c.is_unit() and self._all_invertible(word) for word, c in p.items())

    def _all_invertible(self, word: Word) -> bool:
        return all(self.letters[symbol.letter].invertible for symbol in word)

    def equate(self, p: Polynomial, shape: Shape) -> None:
        """Note that p = 0."""
        self.relations.append((p, shape))
        self._solve_relations()

    def _solve_relations(self) -> None:
        while True:
            self.relations = [(q, shape) for p, shape in self.relations if (q := self.reduced(p))]
            if not any(self._solve(p) for p, _ in self.relations):
                return

    def _solve(self, p: Polynomial) -> bool:
        """From c·u·x·v + rest = 0, x = −u⁻¹·rest·v⁻¹/c."""
        letters = [symbol.letter for word in p for symbol in word]
        for word, c in p.items():
            for place, x in enumerate(word):
                u, v = word[:place], word[place + 1 :]
                if (
                    x.inverted
                    or self.letters[x.letter].fixed
                    or letters.count(x.letter) > 1
                    or not (c.is_unit() and self._all_invertible(u + v))
                ):
                    continue
                rest = {other: coefficient for other, coefficient in p.items() if other != word}
                value = times(times({_inverted(u): -self.one / c}, rest), {_inverted(v): self.one})
                if self._eliminate(x.letter, self.transposed(value) if x.transposed else value):
                    return True
        return False

    def _eliminate(self, index: int, value: Polynomial) -> bool:
        letter = self.letters[index]
        if letter.invertible:  # its inverse must remain a word
            if not self._is_square_monomial(value):
                return False
            self._monomial_inverse(value)
        self.solved[index] = value
        if letter.parity:
            mirrored = scaled(self.transposed(value), self.field.constant(letter.parity))
            self.relations.append((minus(value, mirrored), letter.shape))
        return True

    def multiples(
        self, fits: Callable[[Term, Term], bool], *, mirrored: bool
    ) -> Iterator[tuple[Polynomial, Shape]]:
        """Polynomials that are 0: each relation, with at most one letter on each side, where height and width fit.

        `mirrored` adds their transposes, which have nothing new to say of traces.
        """
        symbols = list(self._symbols())
        for relation, (rows, cols) in self.relations:
            for p, r, c in ((relation, rows, cols), (self.transposed(relation), cols, rows))[: 1 + mirrored]:
                lefts = [((), r), *((word, shape[0]) for word, shape in symbols if shape[1] is r)]
                rights = [((), c), *((word, shape[1]) for word, shape in symbols if shape[0] is c)]
                for (left, height), (right, width) in product(lefts, rights):
                    if fits(height, width):  # different words stay different, so no coefficients add
                        yield {_joined(_joined(left, u), right): b for u, b in p.items()}, (height, width)

    def _symbols(self) -> Iterator[tuple[Word, Shape]]:
        for index, letter in enumerate(self.letters):
            if index not in self.solved:
                for inverted in (False, True)[: 1 + letter.invertible]:
                    yield (Symbol(index, False, inverted),), letter.shape
                    if not letter.parity:
                        yield (Symbol(index, True, inverted),), letter.shape[::-1]

    def is_zero(self, p: Polynomial, shape: Shape) -> bool:
        """True only if it follows from the equations."""
        p, zero, span = self.reduced(p), self.field.constant(0), Echelon()
        for multiple, _ in self.multiples(lambda *sizes: sizes == shape, mirrored=True) if p else ():
            if multiple.keys() & p.keys():
                span.record(multiple, zero)
        return not span.reduce(p, zero)[0]

    def trace(self, p: Polynomial) -> Combination:
        """A combination of cyclic words: tr(UV) = tr(VU) = tr(VᵀUᵀ)."""
        terms = []
        for word, c in p.items():
            while len(word) > 1 and _cancel(word[0], word[-1]):
                word = word[1:-1]
            mirror, d = self._transposed(word, c)
            ours, theirs = _least_rotation(word), _least_rotation(mirror)
            if ours != theirs or not c - d:  # otherwise the trace is its own negative
                terms.append((ours, c) if ours <= theirs else (theirs, d))
        return total(terms)


def _least_rotation(word: Word) -> Word:
    return min((word[k:] + word[:k] for k in range(len(word))), default=())
