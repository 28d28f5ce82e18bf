"""Forked processes on this machine, which inherit the plan.

Each has a pipe of its own. A pool with one shared queue can hang when a worker is killed as it writes.
"""

from __future__ import annotations

import multiprocessing
import os
import signal
import traceback
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import partial
from multiprocessing.connection import Connection, wait
from multiprocessing.process import BaseProcess
from typing import Any

from algorithms.errors import InputError
from verify.workers.tasks import Plan, Task, Workers

AHEAD = 64  # results that may wait for an earlier one, for each worker


@contextmanager
def processes(plan: Plan, jobs: int) -> Iterator[Workers]:
    """They are forked on entry, so enter this before starting a thread such as a progress bar's."""
    if jobs < 1:
        raise InputError("the number of jobs must be at least 1")
    jobs = min(jobs, max(plan.count_searches(), len(plan.checkable)))
    if jobs < 2 or "fork" not in multiprocessing.get_all_start_methods():
        yield lambda tasks: (task(plan) for task in tasks)
        return
    context = multiprocessing.get_context("fork")
    workers: dict[Connection, BaseProcess] = {}
    try:
        for _ in range(jobs):
            ours, theirs = context.Pipe()
            worker = context.Process(target=_serve, args=(plan, theirs, [*workers, ours]), daemon=True)
            worker.start()
            workers[ours] = worker
            theirs.close()
        yield partial(_carry_out, plan, workers)
    finally:
        for process in workers.values():
            process.kill()
        for pipe, process in workers.items():
            process.join()
            pipe.close()


def _serve(plan: Plan, pipe: Connection, inherited: list[Connection]) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent ends its workers
    for other in inherited:
        other.close()  # so that the parent's death closes the pipe
    with suppress(EOFError, OSError):
        while True:
            task = pipe.recv()
            try:
                answer = task(plan)
            except InputError as error:
                answer = InputError(str(error))
            except Exception:  # it may not pickle
                answer = RuntimeError(f"in worker {os.getpid()}:\n{traceback.format_exc()}")
            pipe.send(answer)


def _carry_out(plan: Plan, workers: dict[Connection, BaseProcess], tasks: Iterator[Task]) -> Iterator[Any]:
    busy: dict[Any, tuple[int, Task]] = {}
    ready: dict[int, Any] = {}
    sent = given = 0
    while True:
        for pipe in workers:
            if pipe not in busy and sent - given < AHEAD * len(workers) and (task := next(tasks, None)):
                busy[pipe], sent = (sent, task), sent + 1
                with suppress(OSError):  # a dead worker is noticed below
                    pipe.send(task)
        if not busy:
            return
        for done in wait(list(busy)):
            assert isinstance(done, Connection)
            number, finished = busy.pop(done)
            ready[number] = _answer(done, workers[done], finished.name(plan))
        while given in ready:
            yield ready.pop(given)
            given += 1


def _answer(pipe: Connection, process: BaseProcess, name: str) -> Any:
    try:
        answer = pipe.recv()
    except (EOFError, OSError):
        process.join()
        code = process.exitcode or 0
        cause = signal.strsignal(-code) if code < 0 else f"exit code {code}"
        raise InputError(
            f"a worker died ({cause}) while it worked on {name}; if memory ran out, use fewer --jobs"
        ) from None
    if isinstance(answer, Exception):
        raise answer
    return answer
