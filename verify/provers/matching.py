"""Instances of a general lemma that speak of the same terms as a statement. They are only suggestions."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from itertools import islice

from algorithms.errors import InputError
from verify.claims import Claim, Instance
from verify.language import arithmetic as a
from verify.language.symmetry import is_symmetric
from verify.language.terms import (
    FORMULA,
    OPAQUE,
    SCALAR,
    VARIABLE,
    Term,
    core,
    substitute,
    subterms,
    unique,
    variables,
)
from verify.language.variables import bindings, sort_of

MOST_MATCHES = 200  # of one lemma
Match = dict[Term, Term]

_TRANSPARENT = (a.NUMBER, a.ADD, a.NEGATE, a.MULTIPLY, a.DIVIDE, a.ABS, a.SQRT)


def atoms(terms: Iterable[Term]) -> tuple[Term, ...]:
    """The scalars that z3 cannot see into, such as norms, traces and logarithms, and the variables."""
    return unique(atom for term in terms for atom in _atoms(_plain(core(term))))


@cache
def _plain(term: Term) -> Term:
    """With no transposes of symmetric variables, so that dot(P, Q) and tr(P*Q) are one atom."""
    idle = [x for x in subterms([term]) if x.op is a.TRANSPOSE and x.args[0].op is VARIABLE]
    return substitute(term, {x: x.args[0] for x in idle if is_symmetric(x)})


@cache
def _atoms(term: Term) -> tuple[Term, ...]:
    if term.op is OPAQUE or term.op.binds:
        return ()
    inner = unique(atom for arg in term.args for atom in _atoms(arg))
    if term.op is a.EQUAL and a.is_matrix(term.args[0]):
        return inner
    return (*inner, term) if term.shape == SCALAR and term.op not in _TRANSPARENT else inner


def instances(lemma: Claim, targets: Sequence[Term], fixed: Iterable[Term] = ()) -> Iterator[Instance]:
    """Those in which every variable is settled by matching atoms of the conclusion against the targets."""
    patterns = [atom for atom in atoms(lemma.show) if atom.op is not VARIABLE]
    sizes = {v for variable in lemma.variables for v in variables(variable) if v is not variable}
    start = {v: v for v in fixed}
    free = [v for v in lemma.variables if v not in sizes and v not in start]
    found = islice(_combined(patterns, targets, start), MOST_MATCHES)
    for values in unique(tuple(match.get(v) for v in free) for match in found):
        if all(value is not None for value in values):
            try:
                mapping = bindings(free, {v.name: x for v, x in zip(free, values, strict=True)})
            except InputError:
                continue
            yield Instance(lemma, {old: new for old, new in mapping.items() if old is not new})


def _combined(patterns: Sequence[Term], targets: Sequence[Term], match: Match) -> Iterator[Match]:
    if not patterns:
        yield match
        return
    first, *rest = patterns
    if any(v not in match for v in variables(first) if v.shape or sort_of(v).name != "natural"):
        for target in targets:
            if (wider := _matched(first, target, match)) is not None:
                yield from _combined(rest, targets, wider)
    yield from _combined(rest, targets, match)


def _matched(pattern: Term, target: Term, match: Match) -> Match | None:
    if FORMULA in (pattern.shape, target.shape) or len(pattern.shape) != len(target.shape):
        return None
    if pattern.op is VARIABLE:
        if sort_of(pattern).parity == 1 and a.is_matrix(target) and not is_symmetric(target):
            return None
        return match | {pattern: target} if match.get(pattern, target) is target else None
    if pattern.op is a.TRANSPOSE and target.op is not a.TRANSPOSE:
        return _matched(pattern.args[0], target if is_symmetric(target) else target.T, match)
    if (pattern.op, pattern.data, len(pattern.args)) != (target.op, target.data, len(target.args)):
        return None
    for part, other in zip(pattern.args, target.args, strict=True):
        if (wider := _matched(part, other, match)) is None:
            return None
        match = wider
    return match
