"""Terms: scalars, matrices and formulas, exactly as they were written.

SymPy would turn x/x into 1 before we could ask whether x may be 0, and it has no order between
matrices. So a statement is kept in this small tree, and SymPy does the algebra inside the provers.
Equal terms are one object, so `is` compares them and they hash quickly.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any

from algorithms.errors import InputError

Shape = Any
"""SCALAR, FORMULA, or a tuple of dimensions such as (rows, columns), each dimension a Term."""

SCALAR: Shape = ()
FORMULA: Shape = "formula"


@dataclass(frozen=True, eq=False)
class Operator:
    """`needs` gives the conditions under which a term is defined; None says that no prover can know them.

    The provers and the evaluator both read it. `compute(ar, *values)` may assume that they hold.
    """

    name: str
    compute: Callable[..., Any] | None = None
    needs: Callable[..., Sequence[Term]] | None = lambda *args: ()
    binds: bool = False
    """The first argument is a variable that is bound in the others."""
    linear: bool = False
    """It is linear in its last argument, and its value is a matrix."""


VARIABLE = Operator("variable")  # data: (name, sort)
NOTATION = Operator("notation")  # data: (template, precedence); arguments: the meaning, then what is shown
LETTER = Operator("letter")  # data: a name. It is only ever shown, and stands for nothing
OPAQUE = Operator("opaque", lambda ar, value: value)  # provers look inside only when told to


def _operator(name: str, *, reflected: bool = False) -> Callable[..., Term]:
    def method(*operands: Any) -> Term:
        from verify.language import arithmetic  # it builds terms, so it imports this module

        return getattr(arithmetic, name)(*(operands[::-1] if reflected else operands))

    return method


class Term:
    __slots__ = ("args", "data", "op", "shape")
    op: Operator
    args: tuple[Term, ...]
    data: Any
    shape: Shape

    __add__, __radd__ = _operator("add"), _operator("add", reflected=True)
    __sub__, __rsub__ = _operator("subtract"), _operator("subtract", reflected=True)
    __mul__, __rmul__ = _operator("multiply"), _operator("multiply", reflected=True)
    __truediv__, __rtruediv__ = _operator("divide"), _operator("divide", reflected=True)
    __pow__, __rpow__ = _operator("power"), _operator("power", reflected=True)
    __lt__, __le__ = _operator("less"), _operator("at_most")
    __gt__, __ge__ = _operator("greater"), _operator("at_least")
    __neg__, __abs__ = _operator("negate"), _operator("absolute")
    T = property(_operator("transpose"))

    def __bool__(self) -> bool:
        raise InputError(f"Python cannot decide {self}: list the parts of a chain, and use And, Or and Not")

    def __repr__(self) -> str:
        from verify.language.printing import text  # it prints terms, so it imports this module

        return text(self)

    def _repr_html_(self) -> str:
        from verify.reports.notebook import display  # as above

        return display(self)

    @property
    def name(self) -> str:
        """Of a variable or of a `let`."""
        return self.data[0]

    def at(self, **values: Any) -> Term:
        """This term with other terms in place of the named variables."""
        from verify.language.variables import bindings  # as above

        return substitute(self, bindings(variables(self), values))


@cache
def _interned(op: Operator, args: tuple[Term, ...], shape: Shape, data: Any) -> Term:
    term = Term()
    term.op, term.args, term.shape, term.data = op, args, shape, data
    return term


def make(op: Operator, *args: Term, shape: Shape = SCALAR, data: Any = None) -> Term:
    return _interned(op, args, shape, data)


ATOM = 9  # the precedence of a name or a call; see printing.py


def notation(template: str, meaning: Term, *shown: Term, precedence: int = ATOM) -> Term:
    """A term that means one thing and prints as another, such as "lambda_max({})"."""
    return make(NOTATION, meaning, *shown, shape=meaning.shape, data=(template, precedence))


def dimensions(term: Term) -> tuple[Term, ...]:
    return term.shape if isinstance(term.shape, tuple) else ()


@cache
def core(term: Term) -> Term:
    """The term without its notation. Provers and evaluators see nothing else."""
    if term.op is NOTATION:
        return core(term.args[0])
    return make(term.op, *map(core, term.args), shape=term.shape, data=term.data)


@cache
def variables(term: Term) -> tuple[Term, ...]:
    """The free variables, dimensions first."""
    inner = unique(v for part in (*dimensions(term), *term.args) for v in variables(part))
    if term.op is VARIABLE:
        return (*inner, term)
    return tuple(v for v in inner if not (term.op.binds and v is term.args[0]))


def subterms(terms: Iterable[Term]) -> list[Term]:
    """Each once, inner ones first. What stands under a binder is left out."""
    found: dict[Term, None] = {}

    def visit(term: Term) -> None:
        if term not in found:
            for arg in () if term.op.binds else term.args:
                visit(arg)
            found[term] = None

    for term in terms:
        visit(term)
    return list(found)


def substitute(term: Term, mapping: Mapping[Term, Term]) -> Term:
    """All at once. The shapes must already agree; see `variables.bindings`."""

    @cache
    def visit(term: Term) -> Term:
        if term in mapping:
            return mapping[term]
        if term.op.binds and any(term.args[0] in (key, *variables(new)) for key, new in mapping.items()):
            raise InputError(f"cannot substitute into {term}: it binds {term.args[0]}")
        args = tuple(map(visit, term.args))
        if term.op is NOTATION and len(args) == 1 and args != term.args:
            return args[0]  # the name no longer stands for this
        shape = tuple(map(visit, term.shape)) if isinstance(term.shape, tuple) else term.shape
        return make(term.op, *args, shape=shape, data=term.data)

    return visit(term)


def unique(items: Iterable[Any]) -> tuple[Any, ...]:
    """Without repeats and in order. A set's order would make verdicts depend on memory addresses."""
    return tuple(dict.fromkeys(items))
