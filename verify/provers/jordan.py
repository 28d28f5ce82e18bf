"""The Jordan product on words. All that it assumes is the definition of a Euclidean Jordan algebra:

∘ is bilinear and commutative, e is its unit, and ⟨x∘y, z⟩ = ⟨x, y∘z⟩. The product of two words is a letter.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import combinations, product

from verify.language.terms import Shape
from verify.provers.linear import minus, scaled, total
from verify.provers.words import Polynomial, Word, Words, times


class Algebra:
    def __init__(self, words: Words, shape: Shape) -> None:
        """`shape` is that of an element."""
        self.words, self.shape = words, shape
        self.e = words.letter(shape, fixed=True)
        (self._unit,) = self.e
        self.products: dict[tuple[Word, Word], Polynomial] = {}
        self._maps: dict[Word, Polynomial] = {self._unit: {(): words.one}}
        self._multipliers: dict[Word, Word] = {}
        """From the letter L(u) to u."""

    def _word(self, word: Word) -> Polynomial:
        return {word: self.words.one}

    def circ(self, p: Polynomial, q: Polynomial) -> Polynomial:
        terms = (scaled(self._product(u, v), b * c) for (u, b), (v, c) in product(p.items(), q.items()))
        return self.words.reduced(total(item for term in terms for item in term.items()))

    def _product(self, u: Word, v: Word) -> Polynomial:
        if self._unit in (u, v):
            return self._word(v if u == self._unit else u)
        if (pair := (min(u, v), max(u, v))) not in self.products:
            self.products[pair] = self.words.letter(self.shape)
        return self.products[pair]

    def L(self, p: Polynomial) -> Polynomial:
        for u in p:
            if u not in self._maps:
                self._maps[u] = self.words.letter((self.shape[0],) * 2, parity=1)
                self._multipliers[next(iter(self._maps[u]))] = u
        return self.words.reduced(total(x for u, c in p.items() for x in scaled(self._maps[u], c).items()))

    def P(self, p: Polynomial) -> Polynomial:
        """2L(p)² − L(p²)."""
        L = self.L(p)
        return minus(scaled(times(L, L), self.words.field.constant(2)), self.L(self.circ(p, p)))

    def multiplied_out(self, p: Polynomial) -> Polynomial:
        """An element, with u∘y for each L(u)y."""
        if not self._multipliers:
            return p
        return total(item for word, c in p.items() for item in scaled(self._acted(word), c).items())

    def _acted(self, word: Word) -> Polynomial:
        for place in range(len(word)):
            if u := self._multipliers.get(word[place : place + 1]):
                return times(
                    self._word(word[:place]), self.circ(self._word(u), self._acted(word[place + 1 :]))
                )
        return self._word(word)

    def traceless(self) -> Iterator[Polynomial]:
        """⟨u∘v, z⟩ − ⟨u, v∘z⟩, wherever both products have a letter, or z is e."""
        words = self.words

        def inner(p: Polynomial, q: Polynomial) -> Polynomial:
            return times(words.transposed(words.reduced(p)), words.reduced(q))

        for (u, v), letter in self.products.items():
            yield minus(inner(letter, self.e), inner(self._word(u), self._word(v)))
        for (first, left), (second, right) in combinations(self.products.items(), 2):
            for (u, v), (shared, z) in product((first, first[::-1]), (second, second[::-1])):
                if v == shared:
                    yield minus(inner(left, self._word(z)), inner(self._word(u), right))
