"""The layout of a trace for any method: a line holds the fields of the method's state, by their names.

Each pass is taken again from the iterate before it. That gives the direction, and the iterate to expect.
"""

from __future__ import annotations

import dataclasses
from collections.abc import Callable, Iterator, Mapping
from typing import Any

from algorithms.arithmetic import Matrix
from algorithms.cones import Blocks
from algorithms.errors import Breakdown, Imprecise, InputError
from algorithms.methods import Method, Step
from verify.claims import Claim
from verify.numerics.iterates import Allowance, differ
from verify.watching.header import Header
from verify.watching.values import decoded, required

Fields = Mapping[str, Any]
Check = tuple[Step, Callable[[Claim], bool]]
"""A pass in balls, and which claims it can answer for."""


class Departure(Exception):
    """An iterate that the method cannot have reached, whatever its theorems say."""


def every(claim: Claim) -> bool:
    return True


def _names(value: Any) -> list[str]:
    """Of the fields of a dataclass or a named tuple."""
    if dataclasses.is_dataclass(value) and not isinstance(value, Blocks):
        return [field.name for field in dataclasses.fields(value)]
    return list(getattr(value, "_fields", ()))


def _flat(value: Any, name: str = "state") -> dict[str, Any]:
    if not _names(value):
        return {name: value}
    parts = [_flat(getattr(value, key), key) for key in _names(value)]
    if len(flat := {key: x for part in parts for key, x in part.items()}) < sum(map(len, parts)):
        raise InputError("a trace needs a different name for each field of the method's state")
    return flat


def _filled(like: Any, values: Fields, name: str = "state") -> Any:
    if not _names(like):
        return values.get(name, like)
    return type(like)(**{key: _filled(getattr(like, key), values, key) for key in _names(like)})


class Replay:
    def __init__(self, header: Header, first: Fields) -> None:
        self.header, self.method, self.passes = header, self._method(header), 0
        self.allowance = Allowance(self.method, header.ar.bits, header.bits)
        self._state = self.method.start()

    @staticmethod
    def _method(header: Header) -> Method:
        if header.problem is None:
            raise InputError(f'a trace of {header.method.name} needs "problem" in its header')
        return header.method(header.problem, arithmetic=header.ar, **header.settings)

    @staticmethod
    def opening(method: Method) -> tuple[dict[str, Any], Fields]:
        """What the layout adds to the header, and the first line."""
        return {}, _flat(method.start())

    @staticmethod
    def lines(step: Step) -> list[Fields]:
        return [_flat(step.after)]

    def begin(self, fields: Fields) -> None:
        if name := self._difference(self._read(fields, self._state), self._state):
            raise Departure(f"{name} is not that of the method's start on this problem")

    def checks(self, fields: Fields) -> Iterator[Check]:
        self.passes += 1
        before, self._state = self._state, self._read(fields, self._state)
        try:
            own = self.method.step(self.passes, before)
            self._state = self._read(fields, own.after)
            step = dataclasses.replace(own, after=self._state)
            self._widen(step, before)
        except (ArithmeticError, Breakdown) as cause:
            if not self.allowance.coarse:
                raise Departure(f"the method has no pass from the iterate before: {cause}") from None
            return
        name = self._difference(self._state, own.after)
        if name and not self._is_certain(before):
            self.allowance.coarse = True
            return
        yield self.allowance.blurred(step), every
        if name:
            raise Departure(f"{name} is not where the method goes from the iterate before")

    def _is_certain(self, before: Any) -> bool:
        """Whether the pass in balls misses the iterate too. At a tie, rounding may have taken another branch."""
        try:
            after = self.allowance.twin.step(self.passes, self.allowance.blurred(before)).after
        except (ArithmeticError, Breakdown, Imprecise):
            return False
        return differ(after, self.allowance.blurred(self._state))

    def _read(self, fields: Fields, like: Any) -> Any:
        """The vectors and matrices are needed. Any other field that is left out is the method's own."""
        wanted = {key: x for key, x in _flat(like).items() if key in fields or isinstance(x, Matrix | Blocks)}
        return _filled(
            like, {key: decoded(required(fields, key), x, self.method.ar, key) for key, x in wanted.items()}
        )

    def _widen(self, values: Any, state: Any) -> None:
        """A pass magnifies the error with which the iterate before it was written."""
        kappa = self.method.ar.rational(self.method.condition(state))
        self.allowance.widen(max(1, self.passes), kappa, values, self.header.written * kappa)

    def _difference(self, found: Any, expected: Any) -> str | None:
        if not self.passes:
            self._widen(expected, expected)
        one, other = (_flat(self.allowance.blurred(state)) for state in (found, expected))
        return next((name for name in one if differ(one[name], other[name])), None)
