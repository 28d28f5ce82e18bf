"""Draws from a Hypothesis strategy so that the seed alone decides the result."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any
from unittest import mock

import hypothesis
from hypothesis.internal.conjecture import providers
from hypothesis.internal.constants_ast import Constants

ROUND = 10  # in a longer run, Hypothesis spends half of its examples on near copies of earlier ones


@contextmanager
def _without_harvested_constants() -> Iterator[None]:
    """Hypothesis mixes in literals from whichever modules are loaded, and has no setting to stop that."""
    with mock.patch.object(providers, "_get_local_constants", Constants):
        providers.CONSTANTS_CACHE.cache.clear()
        try:
            yield
        finally:
            providers.CONSTANTS_CACHE.cache.clear()


def drawn(strategy: Any, count: int, seed: str) -> list[Any]:
    """That many different values, if there are so many. The first is the simplest."""
    found: dict[str, Any] = {}
    for turn in range(count):
        known = len(found)
        found |= {
            repr(value): value for value in _round(strategy, min(ROUND, count - known + 1), f"{seed}/{turn}")
        }
        if len(found) >= count or len(found) == known:
            break
    return list(found.values())[:count]


def _round(strategy: Any, count: int, seed: str) -> list[Any]:
    found = []

    @hypothesis.seed(seed)
    @hypothesis.settings(
        hypothesis.settings.get_profile("default"),  # not the one that Hypothesis picks when CI is set
        max_examples=count,
        phases=[hypothesis.Phase.generate],
        database=None,
        deadline=None,
        derandomize=False,
        suppress_health_check=list(hypothesis.HealthCheck),
    )
    @hypothesis.given(strategy)
    def collect(value: Any) -> None:
        found.append(value)

    with _without_harvested_constants():
        collect()
    return found
