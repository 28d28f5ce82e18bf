"""A Dask cluster. Each worker loads the targets itself, and Dask repeats the tasks of one that dies."""

from __future__ import annotations

import hashlib
import logging
import tempfile
import threading
import warnings
from collections import deque
from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError
from contextlib import contextmanager
from dataclasses import dataclass
from functools import lru_cache, partial
from importlib.metadata import version
from itertools import islice
from pathlib import Path
from typing import Any

from algorithms.errors import InputError, missing_extra
from verify.catalogue import file_target
from verify.targets import Request, load
from verify.workers.tasks import Plan, Task, Workers

CONNECT_SECONDS = 10
AHEAD, LEAST_AHEAD = 16, 256  # tasks submitted before their turn: for each thread, and at least
LIBRARIES = ("centralpath", "hypothesis", "python-flint", "sympy", "z3-solver")  # they decide the results

_one_at_a_time = threading.Lock()  # FLINT's precision, z3 and the seeding belong to the whole process


@dataclass(frozen=True)
class Recipe:
    """All that a worker needs to make the same plan. It goes with each task, so a new worker has it too."""

    targets: tuple[tuple[str, bytes | None], ...]
    """Each with its content, if it is a file."""
    seed: int
    examples: int
    fingerprint: tuple[str, ...]


def _fingerprint(plan: Plan) -> tuple[str, ...]:
    groups = [(source.name, source.share, [claim.id for claim in claims]) for source, claims in plan.groups]
    digest = hashlib.sha256(ascii([[(x, x.proof) for x in plan.claims], groups]).encode()).hexdigest()
    return *(f"{name} {version(name)}" for name in LIBRARIES), f"claims with the digest {digest[:16]}"


@lru_cache(maxsize=4)
def _plan(recipe: Recipe) -> Plan:
    # Dask's own threads use `random` while we draw, and Hypothesis blames our strategies.
    warnings.filterwarnings("ignore", "Do not use the `random` module inside strategies")
    with tempfile.TemporaryDirectory() as folder:
        names = []
        for place, (name, content) in enumerate(recipe.targets):
            if content is not None and (file := file_target(name)):
                path = Path(folder, str(place), file[0].name)
                path.parent.mkdir()
                path.write_bytes(content)
                name = f"{path}:{file[1]}" if file[1] else str(path)
            names.append(name)
        try:
            plan = Plan(load(names).claims, recipe.seed, recipe.examples)
        except InputError as error:
            raise InputError(f"a worker cannot load the targets: {error}") from None
    for theirs, ours in zip(_fingerprint(plan), recipe.fingerprint, strict=True):
        if theirs != ours:
            raise InputError(f"a worker has {theirs}, but this audit has {ours}: install the same on both")
    return plan


def _perform(recipe: Recipe, task: Task) -> Any:
    with _one_at_a_time:
        return task(_plan(recipe))


@contextmanager
def cluster(
    plan: Plan, request: Request, address: str, remark: Callable[[str], None] = lambda text: None
) -> Iterator[Workers]:
    shipped = [(x, file[0].read_bytes() if (file := file_target(x)) else None) for x in request.targets]
    recipe = Recipe(tuple(shipped), plan.seed, plan.examples, _fingerprint(plan))
    with _connected(address) as client:
        threads = sum(client.nthreads().values())
        if not threads:
            remark(f"The scheduler at {address} has no workers yet. Waiting for one.")
        yield partial(_carry_out, client, plan, recipe, max(LEAST_AHEAD, AHEAD * threads))


@contextmanager
def _connected(address: str) -> Iterator[Any]:
    try:
        from distributed import Client
    except ImportError:
        raise InputError(missing_extra("--scheduler", "Dask", "dask")) from None
    if not address.strip():  # Dask would fall back on its configuration, or start a cluster
        raise InputError("--scheduler needs an address, such as tcp://127.0.0.1:8786")
    log = logging.getLogger("distributed.client")
    level = log.level
    log.setLevel(logging.CRITICAL)  # it logs a traceback for what we report in one line
    try:
        try:
            client = Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
        except Exception as error:  # Dask has no one type for a bad address
            raise InputError(f"cannot reach a Dask scheduler at {address}: {error}") from None
        try:
            yield client
        finally:
            client.close()
    finally:
        log.setLevel(level)


def _carry_out(client: Any, plan: Plan, recipe: Recipe, ahead: int, tasks: Iterator[Task]) -> Iterator[Any]:
    from distributed import KilledWorker
    from distributed.client import ClosedClientError

    waiting: deque[tuple[Task, Any]] = deque()
    try:
        while True:
            for task in islice(tasks, ahead - len(waiting)):
                waiting.append((task, client.submit(partial(_perform, recipe, task), pure=False)))
            if not waiting:
                return
            task, future = waiting.popleft()
            yield future.result()
    except KilledWorker:
        raise InputError(f"every worker that took up {task.name(plan)} died") from None
    except ImportError as error:
        raise InputError(f"a worker lacks a package: {error}") from None
    except (CancelledError, ClosedClientError, OSError) as error:
        raise InputError(f"the cluster was lost: {error}") from None
