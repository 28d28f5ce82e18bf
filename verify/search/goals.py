"""The ways in which a claim could fail, as equations and inequalities for a search to meet.

A goal only guides the search. Whatever it finds is judged against the claim itself.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from itertools import islice, product

from verify.claims import Claim
from verify.language import arithmetic as a
from verify.language import functions as f
from verify.language import variables as sorts
from verify.language.elements import is_element
from verify.language.symmetry import is_symmetric
from verify.language.terms import OPAQUE, SCALAR, VARIABLE, Term, core, subterms, unique, variables
from verify.numerics.evaluator import needs

MAX_BRANCHES = 6  # of a disjunction
Pair = tuple[Term, Term]


@dataclass(frozen=True)
class Goal:
    equations: tuple[Pair, ...] = ()
    bounds: tuple[Pair, ...] = ()
    """Each is (low, high), and is met where low < high."""
    target: Pair | None = None
    """One more bound, on which the search spends its effort."""

    def __add__(self, other: Goal) -> Goal:
        return Goal(unique(self.equations + other.equations), unique(self.bounds + other.bounds))

    @property
    def terms(self) -> list[Term]:
        return [side for pair in (*self.equations, *self.bounds, self.target or ()) for side in pair]


def _together(choices: Sequence[list[Goal]]) -> list[Goal]:
    return [sum(parts, Goal()) for parts in islice(product(*choices), MAX_BRANCHES)]


def _branches(formula: Term, holds: bool) -> list[Goal]:
    """The formula or its negation, in disjunctive form. A part that gives no guidance is left out."""
    op, args = formula.op, formula.args
    if op is a.NOT:
        return _branches(args[0], not holds)
    if op is a.AND:
        parts = [_branches(part, holds) for part in args]
        return _together(parts) if holds else [goal for part in parts for goal in part]
    if op is f.IFF:
        sides = ([_branches(args[0], left), _branches(args[1], left == holds)] for left in (True, False))
        return [goal for both in sides for goal in _together(both)]
    if op in (a.LESS, a.AT_MOST):
        return [Goal(bounds=((args[not holds], args[holds]),))]
    if op is a.EQUAL and holds:
        zero = [side for side in args if a.constant(side) == 0]
        return _zeros(args[args[0] in zero]) if zero else [Goal(((args[0], args[1]),))]
    if op is a.SYMMETRIC and holds and not is_symmetric(args[0]):
        return [Goal(((args[0], args[0].T),))]
    if op is a.INVERTIBLE and not holds:
        return [] if _is_positive(args[0]) else _zeros(f.det(args[0]))
    return [Goal()]


def _is_positive(term: Term) -> bool:
    if term.op is VARIABLE:
        return sorts.sort_of(term) in (sorts.POSITIVE, sorts.NATURAL, sorts.PD, sorts.INTERIOR)
    if term.op is a.NUMBER:
        return term.data > 0
    closed = term.op in (a.ADD, a.SQRT, a.INVERSE, a.TRACE, f.DET, f.NORM)
    closed |= term.op in (a.MULTIPLY, a.DIVIDE) and SCALAR in (arg.shape for arg in term.args)
    return term.op in (f.EXP, a.REAL_POWER) or (closed and all(map(_is_positive, term.args)))


def _is_square(term: Term) -> bool:
    """Or a sum of squares, lengths and the like."""
    if term.op is a.ADD:
        return all(map(_is_square, term.args))
    return term.op in (a.ABS, f.NORM) or (term.op is a.MULTIPLY and term.args[0] is term.args[1])


def _zeros(term: Term) -> list[Goal]:
    """term = 0, taken apart as far as it goes: Newton's method is quick only at a simple root."""
    if _is_positive(term) or not variables(term):
        return []
    if term.op in (a.NEGATE, a.ABS, a.SQRT, a.DIVIDE, f.NORM, OPAQUE):
        return _zeros(term.args[0])
    if term.op is a.MULTIPLY and SCALAR in (arg.shape for arg in term.args):
        return [goal for factor in unique(term.args) for goal in _zeros(factor)]
    if term.op is a.ADD and term.shape == SCALAR and _is_square(term):
        return _together([_zeros(part) for part in term.args])
    return [
        Goal(((term.args[0], a.negate(term.args[1])) if term.op is a.ADD else a.alike(term, 0, "equate"),))
    ]


@cache
def premises(claim: Claim) -> list[Goal]:
    """The hypotheses, with the sorts that a chart does not keep by itself."""
    loose = [v for v in claim.variables if is_element(v) and not (claim.on and v in claim.on.variables)]
    conditions = [condition for v in loose for condition in sorts.sort_of(v).conditions(v)]
    return _together([_branches(core(part), True) for part in (*claim.assume, *conditions)]) or [Goal()]


@cache
def violations(claim: Claim) -> list[Goal]:
    """A part of the conclusion is false."""
    found = []
    for branch in _branches(core(a.And(*claim.show)), False):
        rest = Goal(branch.equations, branch.bounds[:-1])
        for goal in (premise + rest for premise in premises(claim)[:2]):
            if branch.bounds or goal.equations or rest.bounds:
                found.append(Goal(goal.equations, goal.bounds, branch.bounds[-1] if branch.bounds else None))
    return list(unique(found))


def _own_parts(claim: Claim) -> list[Term]:
    """What the conclusion adds to its subject's quantities."""
    inherited = set(subterms(map(core, claim.on.quantities))) if claim.on else set()
    return [part for part in subterms(map(core, claim.show)) if part not in inherited and variables(part)]


@cache
def singularities(claim: Claim) -> list[Goal]:
    """A divisor vanishes, or the argument of a root or a logarithm reaches 0 or passes it."""
    found: list[Goal] = []
    for condition in unique(condition for part in _own_parts(claim) for condition in needs(part)):
        if condition.op is a.LESS:
            found += _zeros(condition.args[1])
        if condition.op not in (a.LESS, a.AT_MOST) or not _is_positive(condition.args[1]):
            found += [goal for goal in _branches(condition, False) if goal != Goal()]
    return [premises(claim)[0] + goal for goal in unique(found) if any(map(variables, goal.terms))]


@cache
def landmarks(claim: Claim) -> list[Goal]:
    """The sides meet, or a sum inside a kink, a square or a divisor vanishes. Narrow windows lie at such places."""
    found: list[Goal] = []
    for part in reversed(_own_parts(claim)):
        if part.op in (a.LESS, a.AT_MOST):
            found += [goal for side in part.args if _is_square(side) for goal in _zeros(side)]
            found += [Goal(((part.args[0], part.args[1]),))] * (part.op is a.LESS or not claim.on)
        elif part.op is f.MIN:
            found += [Goal(((part.args[0], other),)) for other in part.args[1:]]
        elif part.shape == SCALAR and part.op is not f.NORM and _is_square(part):
            found += _zeros(part)
    return [premises(claim)[0] + goal for goal in unique(found) if any(map(variables, goal.terms))]
