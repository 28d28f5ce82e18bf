"""A barrier that is a SymPy expression. SymPy differentiates it, and any arithmetic evaluates the result."""

from __future__ import annotations

import operator
from collections.abc import Callable, Sequence
from functools import cached_property, partial, reduce
from typing import Any

import sympy

from algorithms.arithmetic import Arithmetic, Balls, Matrix, Scalar, rational
from algorithms.cones import Barrier
from algorithms.cones.interface import ExactPoint, lowest
from algorithms.errors import Imprecise, InputError, Undefined


class Formulas:
    """Expressions as one straight-line program, in which a common part is computed once.

    A `sympy.Function` of your own takes part if it has `fdiff`, and a static `evaluate(ar, *values)`.
    """

    def __init__(self, symbols: Sequence[Any], expressions: Sequence[Any]) -> None:
        self._places = {symbol: place for place, symbol in enumerate(symbols)}
        self._steps: list[tuple[Callable[..., Scalar], list[int]]] = []
        self._results = [self._place(expression) for expression in expressions]

    def _place(self, part: Any) -> int:
        if part not in self._places:
            self._steps.append((_rule(part), [self._place(arg) for arg in part.args]))
            self._places[part] = len(self._places)
        return self._places[part]

    def __call__(self, ar: Arithmetic, arguments: Sequence[Scalar]) -> list[Scalar]:
        values = list(arguments)
        for rule, places in self._steps:
            values.append(rule(ar, *(values[place] for place in places)))
        return [values[place] for place in self._results]


def _rule(part: Any) -> Callable[..., Scalar]:
    if part.is_Rational:
        value = rational(part)
        return lambda ar: ar.number(value)
    if part is sympy.E:
        return lambda ar: ar.exp(ar.number(1))
    if part.is_Add or part.is_Mul:
        combine = operator.add if part.is_Add else operator.mul
        return lambda ar, *values: reduce(combine, values)
    if part.is_Pow and part.exp is sympy.S.Half:
        return lambda ar, x, exponent: ar.sqrt(x)
    if part.is_Pow:
        return partial(_whole_power, int(part.exp)) if part.exp.is_Integer else _real_power
    if part.func in (sympy.log, sympy.exp):
        return lambda ar, x: getattr(ar, part.func.__name__)(x)
    if hasattr(part, "evaluate"):
        return part.evaluate
    if part.is_Symbol:
        raise InputError(f"{part} is not one of the barrier's variables")
    raise InputError(f"cannot evaluate {part}: a barrier is made of + - * /, powers, sqrt, log and exp")


def _whole_power(k: int, ar: Arithmetic, x: Scalar, exponent: Scalar) -> Scalar:
    return x**k


def _real_power(ar: Arithmetic, x: Scalar, exponent: Scalar) -> Scalar:
    return ar.exp(exponent * ar.log(x))


def _exact(expression: Any) -> Any:
    """The float 0.1 means 1/10."""
    if not isinstance(expression, sympy.Expr):
        raise InputError(f"{expression!r} is not a SymPy expression")
    return expression.xreplace({x: sympy.Rational(str(x)) for x in expression.atoms(sympy.Float)})


class Expression(Barrier):
    """F on the set where each expression of `domain` is positive. Nothing here assumes that F is a barrier.

    The expressions are looked at in order, so a later one may need an earlier one to be positive.
    A strict inequality may stand for an expression.
    """

    def __init__(
        self, F: Any, variables: Sequence[Any], *, domain: Sequence[Any], inside: Sequence[Any]
    ) -> None:
        self.F, self.variables, self._inside = _exact(F), tuple(variables), tuple(map(rational, inside))
        if not self.variables or len({x for x in self.variables if isinstance(x, sympy.Symbol)}) < len(
            variables
        ):
            raise InputError("the variables of a barrier are distinct SymPy symbols, and at least one")
        if len(inside) != len(variables):
            raise InputError(f"the point inside has {len(inside)} coordinates, not {len(variables)}")
        strict = sympy.StrictLessThan | sympy.StrictGreaterThan
        sides = [side.gts - side.lts if isinstance(side, strict) else side for side in domain]
        self._sides = [Formulas(self.variables, [_exact(side)]) for side in sides]
        self._value = Formulas(self.variables, [self.F])
        self._check_inside()

    def _check_inside(self) -> None:
        point, text = Balls(200).column(self._inside), ", ".join(map(str, self._inside))
        try:
            if not self.is_interior(point):
                raise InputError(f"the point ({text}) is not inside the domain")
            self.barrier(point)
        except (Imprecise, Undefined):
            raise InputError(f"the barrier or its domain is not defined at ({text})") from None

    def __str__(self) -> str:
        return str(self.F)

    @property
    def weights(self) -> tuple[int, ...]:
        return (1,) * len(self.variables)

    @property
    def inside(self) -> ExactPoint:
        return self._inside

    def depth(self, x: Matrix) -> Scalar:
        """Where one side is 0 the later ones are not looked at, so 0 may also be a point outside."""
        values = []
        for side in self._sides:
            values += side(x.ar, x.entries())
            if len(values) < len(self._sides) and not values[-1] > 0:
                break
        return lowest(values or [x.ar.number(1)])

    @cached_property
    def _partials(self) -> list[list[Any]]:
        return [[self.F.diff(a).diff(b) for b in self.variables] for a in self.variables]

    @cached_property
    def _first(self) -> Formulas:
        return Formulas(self.variables, [self.F.diff(a) for a in self.variables])

    @cached_property
    def _second(self) -> Formulas:
        return Formulas(self.variables, [entry for row in self._partials for entry in row])

    @cached_property
    def _third(self) -> Formulas:
        h = [sympy.Dummy() for _ in self.variables]
        form = sum(
            h[i] * h[j] * self._partials[i][j] * (2 - (i == j)) for i in range(len(h)) for j in range(i + 1)
        )
        return Formulas([*self.variables, *h], [sympy.diff(form, a) for a in self.variables])

    def barrier(self, x: Matrix) -> Scalar:
        return self._value(x.ar, x.entries())[0]

    def gradient(self, x: Matrix) -> Matrix:
        return x.ar.column(self._first(x.ar, x.entries()))

    def hessian_matrix(self, x: Matrix) -> Matrix:
        return x.ar.from_entries(self.dim, self.dim, self._second(x.ar, x.entries()))

    def hessian(self, x: Matrix, h: Matrix) -> Matrix:
        return self.hessian_matrix(x) @ h

    def third(self, x: Matrix, h: Matrix) -> Matrix:
        return x.ar.column(self._third(x.ar, x.entries() + h.entries()))
