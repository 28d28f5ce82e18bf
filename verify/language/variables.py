"""Variables and their sorts. A claim is stated for all values of its variables, in all dimensions."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from algorithms.errors import InputError
from algorithms.problems.elements import symmetric_cone
from verify.language.arithmetic import ONE, Eq, describe, identity, number, symmetric
from verify.language.elements import DIM, RANK
from verify.language.functions import floor
from verify.language.terms import SCALAR, VARIABLE, Shape, Term, dimensions, make, substitute


@dataclass(frozen=True, eq=False)
class Sort:
    name: str
    conditions: Callable[[Term], Sequence[Term]] = lambda x: ()
    """What a term must satisfy to be of this sort."""
    parity: int = 0
    """1 for symmetric matrices, −1 for skew ones."""
    read: Callable[[str], Any] | None = None
    """For things that a case holds by name, such as cones: the thing of that name, or InputError."""
    choices: Sequence[str] = ()
    """The names that the search draws from."""


REAL = Sort("real")
POSITIVE = Sort("positive", lambda x: [x > 0])
INTEGER = Sort("integer", lambda x: [Eq(x, floor(x))])
NATURAL = Sort("natural", lambda x: [Eq(x, floor(x)), x >= 1])
GENERAL = Sort("matrix")
SYMMETRIC = Sort("symmetric", lambda A: [symmetric(A)], 1)
SKEW = Sort("skew", lambda A: [Eq(A.T, -A)], -1)
PSD = Sort("psd", lambda A: [A >= 0], 1)
PD = Sort("pd", lambda A: [A > 0], 1)
ELEMENT = Sort("element")
IN_CONE = Sort("nonnegative", lambda x: [x >= 0])
INTERIOR = Sort("interior", lambda x: [x > 0])

# The small cones come more often: they are quick, and they give the shortest witnesses.
_SMALL = ["orthant(1)", "orthant(2)", "lorentz(3)", "psd(2)"]
_MEDIUM = [
    "orthant(3)",
    "orthant(10)",
    "lorentz(5)",
    "psd(3)",
    "complex(2)",
    "orthant(1) x lorentz(3) x psd(2)",
]
_LARGE = ["psd(4)", "complex(3)", "quaternion(3)", "octonion(3)", "lorentz(4) x quaternion(2)"]
CONE = Sort("nonnegative", lambda x: [x >= 0])
INTERIOR = Sort("interior", lambda x: [x > 0])

# The small cones come more often: they are quick, and they give the shortest witnesses.
_SMALL = ["orthant(1)", "orthant(2)", "lorentz(3)", "psd(2)"]
_MEDIUM = [
    "orthant(3)",
    "lorentz(5)",
    "psd(3)",
    "orthant(1) x lorentz(3)",
    "orthant(2) x lorentz(3) x psd(2)",
]
_LARGE = ["orthant(10)", "psd(4)", "complex(3)", "quaternion(3)", "octonion(3)", "complex(2) x quaternion(2)"]
CONE = Sort(
    "cone",
    lambda K: [x for size in (DIM, RANK) for x in NATURAL.conditions(make(size, K))],
    read=symmetric_cone,
    choices=(*_SMALL * 12, *_MEDIUM * 4, *_LARGE),
)


def declare(name: str, sort: Sort, shape: Shape = SCALAR) -> Term:
    if not name.isidentifier():
        raise InputError(f"{name!r} is not a name for a variable")
    return make(VARIABLE, shape=shape, data=(name, sort))


n, m = declare("n", NATURAL), declare("m", NATURAL)
I = identity(n)
K = declare("K", CONE, CONE.name)
dim = make(DIM, K)

_SORTS: dict[str, tuple[Sort, Shape]] = {
    **{sort.name: (sort, SCALAR) for sort in (REAL, POSITIVE, INTEGER, NATURAL)},
    "vector": (GENERAL, (n, ONE)),
    **{sort.name: (sort, (n, n)) for sort in (GENERAL, SYMMETRIC, SKEW, PSD, PD)},
    **{sort.name: (sort, (dim, ONE)) for sort in (ELEMENT, IN_CONE, INTERIOR)},
    "operator": (GENERAL, (dim, dim)),
}


def var(name: str, sort: str = "real", *size: Any) -> Term:
    """A variable. Vectors have length n and matrices are n×n, unless a size is given.

    Elements, and operators on them, belong to the Jordan algebra of the cone K.
    """
    if sort not in _SORTS:
        raise InputError(f"{name} has the unknown sort {sort!r}: choose from {', '.join(_SORTS)}")
    kind, shape = _SORTS[sort]
    if size:
        rows, cols = number(size[0]), ONE if sort == "vector" else number(size[-1])
        if shape == SCALAR or dim in shape or len(size) > 2 or (kind.parity and rows is not cols):
            raise InputError(f"{name}, of sort {sort}, cannot have that size")
        shape = (rows, cols)
    return declare(name, kind, shape)


def choice(name: str, kind: str, read: Callable[[str], Any], choices: Sequence[str]) -> Term:
    """A variable for a cone, a barrier or the like. A report says which ones a claim was tried on."""
    return declare(name, Sort(kind, read=read, choices=tuple(choices)), kind)


def sort_of(variable: Term) -> Sort:
    return variable.data[1]


def bindings(known: Iterable[Term], values: Mapping[str, Any]) -> dict[Term, Term]:
    """A substitution from named values, with the dimensions that their shapes imply."""
    by_name = {variable.name: variable for variable in known}
    if unknown := [name for name in values if name not in by_name]:
        raise InputError(f"there is no variable {unknown[0]}; there are {', '.join(by_name)}")
    mapping = {by_name[name]: number(value) for name, value in values.items()}
    for variable, value in list(mapping.items()):
        for old, new in zip(dimensions(variable), dimensions(value), strict=False):
            if old.op is VARIABLE:
                mapping.setdefault(old, new)
    sizes = {old: new for old, new in mapping.items() if old.shape == SCALAR}
    for variable, value in mapping.items():
        wanted = variable.shape if variable in sizes else substitute(variable, sizes).shape
        if wanted != value.shape:
            raise InputError(f"{variable} is {describe(wanted)}, but {value} is {describe(value.shape)}")
    return mapping
