"""The three rules for the length γ of a Newton step, each with its bound β on the next decrement."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class Rule:
    gamma: Callable[[Any], Any]
    beta: Callable[[Any], Any]
    window: str
    """λ̄, which maximises λ − β(λ), to four decimals."""

    def makes_progress(self, rho: Any) -> bool:
        return rho < 1 and self.beta(rho) < rho


FULL = Rule(lambda rho: 1, lambda rho: (rho / (1 - rho)) ** 2, "0.2291")
DAMPED = Rule(lambda rho: 1 / (1 + rho), lambda rho: rho**2 * (2 + rho) / (1 + rho), "0.2972")
INTERMEDIATE = Rule(
    lambda rho: (1 + rho) / (1 + rho + rho**2),
    lambda rho: rho**2 * (1 + rho + rho / (1 + rho + rho**2)),
    "0.2910",
)
RULES = {"full": FULL, "damped": DAMPED, "intermediate": INTERMEDIATE}
