"""A built-in problem. An ill-posed one raises InputError with its reason."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from algorithms.errors import InputError


@dataclass(frozen=True)
class Example:
    title: str
    build: Callable[[], Any]
    remark: str = ""
    """What to add to the reason, if the problem as printed is refused."""

    def problem(self) -> Any:
        try:
            return self.build()
        except InputError as reason:
            raise InputError(f"{self.title} is ill-posed: {reason}. {self.remark}") from None
