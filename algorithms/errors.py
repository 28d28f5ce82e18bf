"""The ways a computation can end without an answer."""


class InputError(ValueError):
    """Bad input. The message is one line that names the cause."""


class OutsideNeighbourhood(InputError):
    """The problem's own start is too far from the central path for this method."""


class Breakdown(RuntimeError):
    """A method cannot go on: it has left the cone, or its linear system is singular."""


class Undefined(ArithmeticError):
    """The value does not exist: a division by zero, a root of a negative, a singular inverse."""


class Imprecise(Exception):
    """The balls are too wide to decide. More precision may help."""


def missing_extra(what: str, library: str, extra: str) -> str:
    """centralpath is not on a package index, so the advice names a clone."""
    return f"{what} needs {library}: in a clone of centralpath, run pip install '.[{extra}]'"
