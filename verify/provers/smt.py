"""Formulas over normal forms as SMT-LIB text, in non-linear real arithmetic, and z3's answer to them.

Integers are reals with gaps where they are compared, and functions are opaque. So `unsat` is a proof
and `sat` is only a hint.
"""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from fractions import Fraction
from functools import lru_cache
from itertools import takewhile
from typing import Any

from algorithms.arithmetic import rational
from verify.language import arithmetic as a
from verify.language import functions as f
from verify.language.elements import is_element
from verify.language.terms import Term, core, unique
from verify.provers.fractions import Quotient, unknowns
from verify.provers.integers import is_a_sort, is_whole
from verify.provers.normal_forms import Application, NormalForms
from verify.provers.z3_client import ask

BUDGET = 3_000_000  # in z3's own units of work, so that a verdict does not depend on the machine
_NAME = re.compile(r"\b[xp]\d+\b")


def _number(x: Any) -> str:
    text = f"{abs(x.p)}.0" if x.q == 1 else f"(/ {abs(x.p)}.0 {x.q}.0)"
    return f"(- {text})" if x < 0 else text


def _combined(operation: str, parts: Sequence[str], empty: str) -> str:
    return f"({operation} {' '.join(parts)})" if len(parts) > 1 else parts[0] if parts else empty


def _polynomial(p: Any) -> str:
    used, terms = unknowns(p), []
    for exponents, c in p.terms():
        factors = [f"x{i}" for i in used for _ in range(exponents[i])]
        terms.append(_combined("*", [_number(c)] * (c != 1) + factors, "1.0"))
    return _combined("+", terms, "0.0")


def _and(*parts: str) -> str:
    return (
        "false" if "false" in parts else _combined("and", [part for part in parts if part != "true"], "true")
    )


def _not(part: str) -> str:
    return {"true": "false", "false": "true"}.get(part, f"(not {part})")


class Translation:
    def __init__(self, forms: NormalForms) -> None:
        self.forms = forms
        self._formulas: dict[Term, str] = {}
        self._meanings: dict[str, None] = {}
        self._explained = {"applications": 0, "squares": 0, "unknowns": 0}

    def relation(self, symbol: str, x: Quotient) -> str:
        """0 < x, 0 <= x or 0 = x."""
        if (sign := x.sign() if x else 0) is not None:
            return str({"<": sign > 0, "<=": sign >= 0, "=": sign == 0}[symbol]).lower()
        top, side = _polynomial(x.top), self.forms.field.sign(x.bottom)
        if side is None:
            self._meanings[f"(not (= 0.0 {_polynomial(x.bottom)}))"] = None
        above, below = f"({symbol} 0.0 {top})", f"({symbol} {top} 0.0)"
        if symbol == "=" or side:
            return below if side == -1 else above
        return f"(ite (< 0.0 {_polynomial(x.bottom)}) {above} {below})"

    def __call__(self, term: Term) -> str:
        if term not in self._formulas:
            self._formulas[term] = self._formula(term, *term.args)
        return self._formulas[term]

    def _formula(self, term: Term, *args: Term) -> str:
        forms = self.forms
        match term.op:
            case a.AND:
                return _and(*map(self, args))
            case a.NOT:
                return _not(self(*args))
            case f.IFF:
                return f"(= {self(args[0])} {self(args[1])})"
            case a.SYMMETRIC:
                return self(a.Eq(args[0], args[0].T))
            case a.EQUAL if a.is_matrix(args[0]):
                difference = forms.difference(*args)
                if forms.words.is_zero(difference, args[0].shape):
                    return "true"
                return self.relation("=", forms.squared_norm(difference, args[0].shape[1]))
            case a.EQUAL | a.LESS | a.AT_MOST:
                gap = forms(args[1]) - forms(args[0])
                if term.op is not a.EQUAL and all(map(is_whole, args)) and not is_a_sort(term):
                    self._meanings[self._is_no_fraction(gap)] = None
                return self.relation(term.op.name.replace("==", "="), gap)
            case a.INVERTIBLE:
                if forms.words.is_invertible(forms(args[0])):
                    return "true"
                nonzero = self(core(a.Ne(f.det(args[0]), 0)))
                implied = self(core(f.det(args[0]) > 0)) if is_element(args[0]) else nonzero
                self._meanings[f"(=> {self(core(args[0] > 0))} {implied})"] = None
                return nonzero
        return f"p{len(self._formulas)}"  # an opaque proposition

    def _is_no_fraction(self, x: Quotient) -> str:
        one = self.forms.field.constant(1)
        return f"(or {self.relation('<=', x - one)} {self.relation('=', x)} {self.relation('<=', -x - one)})"

    def meanings(self) -> list[str]:
        """What the unknowns so far satisfy by definition."""
        forms, field, done = self.forms, self.forms.field, self._explained
        new = [text for known in forms.applications[done["applications"] :] for text in self._meaning(known)]
        new += [self.relation("<=", square) for square in forms.squares[done["squares"] :]]
        for i in range(done["unknowns"], field.count):
            if i in field.positive:
                new.append(f"(< 0.0 x{i})")
            if i in field.radicands:
                radicand = field.radicands[i]
                square = f"(* x{i} x{i} {_polynomial(radicand.bottom)})"
                new.append(f"(and (<= 0.0 x{i}) (= {square} {_polynomial(radicand.top)}))")
                new.append(self.relation("<=", radicand))
        done.update(applications=len(forms.applications), squares=len(forms.squares), unknowns=field.count)
        self._meanings.update(dict.fromkeys(new))
        return list(self._meanings)

    def _meaning(self, known: Application) -> Iterator[str]:
        value, args, constant = known.value, known.args[:-1], self.forms.field.constant
        if known.op in (a.ABS, f.MIN):
            gaps = [value - args[0], value + args[0]] if known.op is a.ABS else [x - value for x in args]
            yield _and(*(self.relation("<=", gap) for gap in gaps))
            yield _combined("or", [self.relation("=", gap) for gap in gaps], "false")
        if known.op is f.FLOOR:
            yield _and(
                self.relation("<=", args[0] - value), self.relation("<", value + constant(1) - args[0])
            )
        if known.op not in (a.ABS, f.MIN, f.FLOOR):
            yield from self._congruences(known)
        if known.op is f.PI:
            low, high = constant(Fraction(3141592, 10**6)), constant(Fraction(3141593, 10**6))
            yield _and(self.relation("<", value - low), self.relation("<", high - value))

    def _congruences(self, known: Application) -> Iterator[str]:
        """A function of scalars has one value for arguments that are equal, though their forms differ."""
        for other in takewhile(lambda other: other is not known, self.forms.applications):
            if other.op is known.op and len(other.args) == len(known.args):
                pairs = [*zip(known.args[:-1], other.args[:-1], strict=True), (known.value, other.value)]
                if all(isinstance(x, Quotient) for pair in pairs for x in pair):
                    *conditions, conclusion = (self.relation("=", x - y) for x, y in pairs)
                    if (condition := _and(*conditions)) != "false":
                        yield f"(=> {condition} {conclusion})"


def _names(text: str) -> list[str]:
    return _NAME.findall(text)


def _relevant(facts: Sequence[str], goal: str) -> Iterator[list[str]]:
    """Ever larger selections: z3 is far quicker without the facts that it does not need."""
    reached, named = (
        set(_names(goal)),
        [(fact, set(_names(fact))) for fact in unique(facts) if fact != "true"],
    )
    previous = None
    while True:
        chosen = [fact for fact, names in named if names <= reached]
        if chosen != previous:
            yield chosen
        previous = chosen
        wider = reached.union(*(names for _, names in named if names & reached))
        if wider == reached:
            return
        reached = wider


def script(assertions: Sequence[str]) -> str:
    names = unique(name for text in assertions for name in _names(text))
    declarations = [f"(declare-const {name} {'Real' if name[0] == 'x' else 'Bool'})" for name in names]
    return "\n".join(["(set-logic QF_NRA)", *declarations, *(f"(assert {text})" for text in assertions)])


_record: ContextVar[tuple[dict[str, None], Collection[str] | None]] = ContextVar("record")


@contextmanager
def recording(only: Collection[str] | None = None) -> Iterator[Collection[str]]:
    """Collects the goals that z3 finds unsatisfiable, in order. With `only`, it is asked no others."""
    goals: dict[str, None] = {}
    token = _record.set((goals, only))
    try:
        yield goals
    finally:
        _record.reset(token)


def _is_unsatisfiable(text: str) -> bool:
    """Every answer that a proof relies on passes through here, so that it is in the evidence."""
    goals, only = _record.get(({}, None))
    if (only is None or text in only) and _z3_refutes(text):
        goals[text] = None
        return True
    return False


@lru_cache(maxsize=4096)
def _z3_refutes(text: str) -> bool:
    for budget in (BUDGET // 30, BUDGET):
        for tactic in ("qfnra-nlsat", "smt"):
            if (answer := ask(text, tactic, budget)["answer"]) != "unknown":
                return answer == "unsat"
    return False


def follows(facts: Sequence[str], goal: str) -> bool:
    if goal == "true" or goal in facts:
        return True
    selections = [list(facts)] if goal == "false" else _relevant(facts, goal)
    return any(_is_unsatisfiable(script([*chosen, _not(goal)])) for chosen in selections)


def model(assertions: Sequence[str]) -> dict[str, Fraction] | None:
    """Rational values, close to z3's where those are algebraic."""
    values = ask(script(assertions), "qfnra-nlsat", BUDGET // 30).get("values")
    return None if values is None else {name: rational(x) for name, x in values.items() if name[0] == "x"}
