import multiprocessing
import os
import signal
import subprocess
import sys
from itertools import islice

import pytest

from algorithms.errors import InputError
from verify import Claim, audit, function, var
from verify.workers import local, tasks

x = var("x")
STUCK = """
import os, time
from verify import *
def stuck(ar, x):
    os.write(1, b"%d\\n" % os.getpid())
    time.sleep(600)
claim = Claim("stuck", show=function("stuck", stuck)(var("x")) > 0, proof=deduce())
"""


def calling(compute):
    return Claim("mine", show=function("f", compute)(x) > 0)


def test_a_dead_worker_is_one_clear_error():
    with pytest.raises(InputError, match=r"a worker died \(Killed.*\) while it worked on mine"):
        audit([calling(lambda ar, x: os.kill(os.getpid(), signal.SIGKILL))], jobs=2, facts=())
    assert multiprocessing.active_children() == []


def test_a_fault_in_a_worker_keeps_its_traceback():
    with pytest.raises(RuntimeError, match="KeyError: 'lost'"):
        audit([calling(lambda ar, x: {}["lost"])], jobs=2, facts=())


def test_a_huge_search_is_handed_out_lazily():
    plan = tasks.Plan([Claim("mine", show=x <= x)], 0, 10**15)
    searches = plan.searches()
    with local.processes(plan, 2) as workers:
        assert len(list(islice(workers(searches), 2))) == 2
    assert next(searches).first <= (2 * local.AHEAD + 2) * tasks.BATCH


def test_steering_stops_growing(monkeypatch):
    monkeypatch.setattr(tasks, "MAX_STEERING", 10)
    calls = []
    claim = calling(lambda ar, x: calls.append(x) or x * x + 1)
    plan = tasks.Plan([claim], 0, 10**15)
    (found,) = tasks.Search(0, 0)(plan)
    calls.clear()
    tasks.Conclude(0, found)(plan)
    assert 0 < len(calls) < 500


def test_ctrl_c_ends_the_audit_and_its_busy_workers(tmp_path):
    (tmp_path / "stuck.py").write_text(STUCK)
    program = "import sys; from verify.cli import main; sys.exit(main())"
    command = [sys.executable, "-c", program, "audit", "stuck.py", "--jobs=2", "--json=out.json"]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen(command, cwd=tmp_path, start_new_session=True, **pipes) as run:
        try:
            workers = {int(run.stdout.readline()) for _ in range(2)}
            os.killpg(run.pid, signal.SIGINT)
            _, errors = run.communicate(timeout=60)  # the pipes close only once the workers are gone too
        finally:
            if run.returncode is None:
                os.killpg(run.pid, signal.SIGKILL)
    assert len(workers - {run.pid}) == 2 and run.returncode == 130 and b"Traceback" not in errors
    assert not (tmp_path / "out.json").exists()
