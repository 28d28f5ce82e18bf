"""The names that one claim of a file may use: its `vars`, its `let`s, and its subject's quantities."""

from __future__ import annotations

from itertools import pairwise

from algorithms.errors import InputError
from verify.files import limits
from verify.files.expressions import parse
from verify.files.located import Node
from verify.files.spelling import Slip, is_name, nearest, plain_name, quoted, readings, tokens
from verify.language import functions as f
from verify.language import jordan
from verify.language.arithmetic import describe
from verify.language.terms import FORMULA, Term, variables
from verify.language.variables import I, n, var
from verify.subjects import Subject

SORTS = (
    *("real", "integer", "vector", "matrix", "symmetric", "skew", "psd", "pd", "positive", "natural"),
    *("element", "nonnegative", "interior", "operator"),
)
IMPLIED = {n: {"n": n, "I": I}, jordan.K: {"e": jordan.e, "rank": jordan.rank}}
"""The names that come with a dimension or a cone."""


class Scope:
    def __init__(self, subject: Subject | None, declared: dict[str, Node], lets: dict[str, Node]) -> None:
        self._subject = subject
        self._terms = {quantity.name: quantity for quantity in subject.quantities} if subject else {}
        nodes = _by_plain_name([*declared.items(), *lets.items()])
        self._lets = {name: nodes[name] for name in map(plain_name, lets)}
        self._terms |= {name: self._variable(name, nodes[name]) for name in map(plain_name, declared)}
        for size, names in IMPLIED.items():
            if any(size in variables(term) and term.shape for term in self._terms.values()):
                self._terms = names | self._terms
                if size is n and self._terms["n"] is not n:
                    self._adopt_dimension(nodes["n"])
        self._terms = {name: x for name, x in ({"pi": f.pi} | self._terms).items() if name not in self._lets}
        for name in self._lets:
            self._define(name, [])

    def _variable(self, name: str, node: Node) -> Term:
        if (sort := node.of_kind(str)) not in SORTS:
            raise node.error(f"there is no sort {quoted(sort)}: {nearest(sort, SORTS)}")
        if self._subject is None:
            return var(name, sort)
        if name in self._terms and self._terms[name].shape == var(name, sort).shape:
            raise node.error(
                f"{name} is already a quantity of {self._subject.name}: drop it, or rename yours"
            )
        while any(name == other.name for other in self._subject.variables):
            name += "_"  # the subject has one of this name, which must stay apart from the user's
        return var(name, sort)

    def _adopt_dimension(self, node: Node) -> None:
        if node.value not in ("integer", "natural"):
            raise node.error("n is the dimension of the vectors and matrices: drop it, or rename yours")
        self._terms["n"] = n

    def _define(self, name: str, waiting: list[str]) -> None:
        """After the `let`s that it uses, so that parsers never nest."""
        node = self._lets[name]
        if name in waiting:
            cycle = " uses ".join([*waiting[waiting.index(name) :], name])
            raise node.error(f"{cycle}: a let cannot use itself, so write one of them out")
        if len(waiting) > limits.MAX_NESTING:
            raise node.error(f"more than {limits.MAX_NESTING} lets wait on each other: define them in order")
        if name not in self._terms:
            for other in self._lets_in(node):
                self._define(other, [*waiting, name])
            self._terms[name] = f.let(name, self.term(node))

    def _lets_in(self, node: Node) -> list[str]:
        try:
            found = list(tokens(_text(node)))
        except Slip:
            return []  # parsing will report it
        typed = [x.text for x, y in pairwise(found) if x.kind == "name" and y.kind != "("]
        return [name for name in map(self._meant, typed) if name in self._lets]

    def _meant(self, typed: str) -> str | None:
        return next((name for name in readings(typed) if name in self._terms or name in self._lets), None)

    def __contains__(self, typed: str) -> bool:
        return self._meant(typed) is not None

    def __getitem__(self, typed: str) -> Term:
        if name := self._meant(typed):
            return self._terms[name]
        advice = "declare it in vars or let"
        if self._subject:
            advice += f"; {self._subject.name} has {' '.join(x.name for x in self._subject.quantities)}"
        if typed in IMPLIED[n]:
            advice += "; n and I come only with vectors or matrices"
        known = [*self._lets, *self._terms]
        raise InputError(f"there is no name {quoted(typed)}: {nearest(plain_name(typed), known, advice)}")

    def term(self, node: Node) -> Term:
        try:
            return parse(_text(node), self)
        except Slip as slip:
            raise node.error(f"in {node.key}, {slip}", slip.offset) from None

    def formula(self, node: Node) -> Term:
        if (term := self.term(node)).shape != FORMULA:
            kind = describe(term.shape)
            raise node.error(
                f"in {node.key}, {quoted(str(term))} is {kind}, not a relation: add <=, == or the like"
            )
        return term


def _text(node: Node) -> str:
    return str(node.value) if type(node.value) is int else node.of_kind(str)


def _by_plain_name(entries: list[tuple[str, Node]]) -> dict[str, Node]:
    found: dict[str, Node] = {}
    for typed, node in entries:
        if not is_name(typed):
            raise node.error(f"{quoted(typed)} cannot be a name: use letters, digits and _, and no keyword")
        if (name := plain_name(typed)) in found:
            raise node.error(f"{name} is already defined on line {found[name].line}: rename one of them")
        found[name] = node
    return found
