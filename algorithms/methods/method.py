"""The one main loop. A method gives its start, its pass and its stopping measure; this does the rest."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, ClassVar, Self

from algorithms.arithmetic import (
    Arithmetic,
    Rationals,
    Scalar,
    arithmetic_named,
    rational,
    to_decimal,
    to_text,
)
from algorithms.errors import Breakdown, InputError

MAX_DIGITS = 10_000
FLOAT64_DIGITS = 8


@dataclass(frozen=True)
class Step:
    """Pass number k, counted from 1. A subclass adds the direction and the parameters of the pass."""

    k: int
    before: Any
    after: Any


class Method(ABC):
    """A method set up on one problem. Iterating over it runs it, and yields an immutable Step for each pass.

    `digits` sets ε = 10^−digits. The working precision is 3·digits + 30 digits, because the conditioning
    of the linear systems grows like 1/ε², and the last passes should still be worth checking.
    """

    name: ClassVar[str]
    title: ClassVar[str]
    example: ClassVar[str]
    """The built-in problem that it runs on when none is named."""
    parameters: ClassVar[tuple[str, ...]] = ("eps",)
    choices: ClassVar[dict[str, tuple[str, ...]]] = {}
    """The parameters whose value is a word, each with its words. The others are numbers."""
    root_free: ClassVar[bool] = False
    """It needs only + − × ÷, so it can run in rationals."""

    def __init__(
        self,
        problem: Any,
        *,
        digits: int | None = None,
        arithmetic: str | Arithmetic = "mpmath",
        **settings: Any,
    ) -> None:
        if digits is None:
            digits = FLOAT64_DIGITS if arithmetic == "float64" else 30
        if not 1 <= digits <= MAX_DIGITS:
            raise InputError(f"digits must be between 1 and {MAX_DIGITS}, not {digits}")
        if arithmetic == "float64" and digits > 15:
            raise InputError(
                f"float64 cannot give {digits} digits: ask for at most 15, or use mpmath or flint"
            )
        if unknown := sorted(set(settings) - set(self.parameters)):
            raise InputError(
                f"{self.name} has no parameter {unknown[0]!r}; it has {', '.join(self.parameters)}"
            )
        self.problem = problem
        self.settings: dict[str, Any] = {"eps": Fraction(1, 10**digits)}
        self.settings |= {key: self._read(key, x) for key, x in settings.items()}
        self.digits = max(digits, _digits_of(self.settings["eps"]))
        self.ar = (
            arithmetic_named(arithmetic, 3 * self.digits + 30) if isinstance(arithmetic, str) else arithmetic
        )
        if isinstance(self.ar, Rationals) and not self.root_free:
            raise InputError(f"{self.name} takes roots, so it cannot run in rationals: use mpmath or flint")
        self.eps = self.setting("eps", None)
        self.prepare()

    def _read(self, name: str, value: Any) -> Fraction | str:
        if name not in self.choices:
            return rational(value)
        if value not in self.choices[name]:
            raise InputError(f"{name} must be one of {', '.join(self.choices[name])}, not {value!r}")
        return value

    def setting(self, name: str, default: Scalar, *, below: int | None = None) -> Scalar:
        """The user's value of a positive parameter, or else the text's."""
        if name not in self.settings:
            return default
        value = self.settings[name]
        if value <= 0 or (below is not None and value >= below):
            limits = "positive" if below is None else f"strictly between 0 and {below}"
            raise self.refusal(name, f"be {limits}")
        return self.ar.number(value)

    def refusal(self, name: str, must: str) -> InputError:
        """Of the user's value of a parameter, which may have thousands of digits."""
        text = to_text(value := self.settings[name])
        return InputError(f"{name} must {must}, not {text if len(text) <= 40 else to_decimal(value, 6)}")

    def in_arithmetic(self, ar: Arithmetic) -> Self:
        """The same method on the same problem."""
        return type(self)(self.problem, digits=self.digits, arithmetic=ar, **self.settings)

    @abstractmethod
    def prepare(self) -> None:
        """Put the problem into `self.ar` and fix the parameters. Raises InputError if it cannot start."""

    @abstractmethod
    def start(self) -> Any:
        """The first state: an immutable value that holds all that a pass needs."""

    @abstractmethod
    def step(self, k: int, state: Any) -> Step:
        """Pass k. It depends on the state alone, so that any pass can be redone in another arithmetic."""

    @abstractmethod
    def error(self, state: Any) -> Scalar:
        """The loop runs while this exceeds ε."""

    @abstractmethod
    def check(self, state: Any) -> None:
        """Raise Breakdown if the state is not one that the method may reach."""

    @abstractmethod
    def condition(self, state: Any) -> Scalar:
        """How much a pass at this state may magnify rounding errors; at least 1."""

    @abstractmethod
    def outcome(self, state: Any) -> dict[str, Any]:
        """What a state says about the user's problem: strings, mpmath numbers and mpmath matrices."""

    def goes_on(self, state: Any) -> bool:
        """Whether the loop takes another pass. A text may have further stop rules."""
        return self.error(state) > self.eps

    def expected_steps(self) -> int | None:
        """About how many passes the run takes, where that is known beforehand."""
        return None

    def __iter__(self) -> Iterator[Step]:
        state, k = self.start(), 0
        while self.goes_on(state):
            k += 1
            try:
                step = self.step(k, state)
                yield step  # before the check, so that a monitor sees the pass that went wrong
                self.check(state := step.after)
            except (ArithmeticError, Breakdown) as cause:
                raise Breakdown(f"{self.name} broke down in pass {k}: {cause}") from cause

    def run(self) -> dict[str, Any]:
        """Run to the end, and return the outcome."""
        state = self.start()
        for step in self:
            state = step.after
        return self.outcome(state)


def _digits_of(eps: Fraction) -> int:
    return min(MAX_DIGITS, (eps.denominator.bit_length() - eps.numerator.bit_length()) * 3 // 10)
