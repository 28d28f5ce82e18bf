import os
import signal
import socket
import sys
from contextlib import contextmanager
from dataclasses import replace
from itertools import islice

import pytest

from algorithms.errors import InputError
from verify.cli import main
from verify.targets import load
from verify.workers import cluster
from verify.workers.tasks import BATCH, Plan

distributed = pytest.importorskip("distributed")

CLAIMS = """
[[claim]]
id = "mine.true"
vars = { x = "real" }
show = "x^2 + 1 >= 2*x"

[[claim]]
id = "mine.false"
vars = { A = "pd", B = "pd" }
assume = ["A <= B"]
show = "A*A <= B*B"
"""


@pytest.fixture(autouse=True)
def _paper(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "paper.toml").write_text(CLAIMS)


@pytest.fixture
def loopback():
    options = {
        "host": "127.0.0.1",
        "dashboard_address": "127.0.0.1:0",
        "scheduler_kwargs": {"dashboard": False},
    }
    with distributed.LocalCluster(n_workers=2, threads_per_worker=1, **options) as started:
        yield started


def test_a_cluster_that_loses_a_worker_gives_the_local_results(loopback, tmp_path, monkeypatch):
    arguments = ["audit", "paper.toml", "--examples=400", "--seed=5"]
    assert main([*arguments, "--jobs=1", "--json=local.json", "--html=local.html"]) == 1
    killed = []

    def advance(share, status):
        if not killed:
            assert share < 0.2
            killed.append(loopback.workers[0].pid)
            os.kill(killed[0], signal.SIGKILL)

    @contextmanager
    def progress(title):
        (tmp_path / "paper.toml").unlink()  # the workers have only what was sent
        yield advance

    monkeypatch.setattr(sys.modules["verify.cli.audit"], "progress", progress)
    assert (
        main([*arguments, "--scheduler", loopback.scheduler_address, "--json=dask.json", "--html=dask.html"])
        == 1
    )
    assert killed and loopback.workers[0].pid != killed[0]
    for kind in ("json", "html"):
        assert (tmp_path / f"dask.{kind}").read_text() == (tmp_path / f"local.{kind}").read_text()


def test_a_huge_search_is_submitted_lazily_and_a_lost_cluster_is_reported(loopback, monkeypatch):
    monkeypatch.setattr(cluster, "LEAST_AHEAD", 4)
    monkeypatch.setattr(cluster, "AHEAD", 1)
    monkeypatch.setattr(cluster, "CONNECT_SECONDS", 3)
    request = load(["paper.toml:mine.true"])
    plan = Plan(request.claims, 0, 10**15)
    searches = plan.searches()
    with cluster.cluster(plan, request, loopback.scheduler_address) as workers:
        results = workers(searches)
        assert len(list(islice(results, 6))) == 6
        assert next(searches).first <= 10 * BATCH and len(loopback.scheduler.tasks) <= 10
        loopback.close()
        with pytest.raises(InputError, match="the cluster was lost"):
            list(results)


def test_a_worker_with_other_claims_refuses():
    fingerprint = cluster._fingerprint(Plan(load(["paper.toml"]).claims, 0, 1))
    recipe = cluster.Recipe((("paper.toml", CLAIMS.encode()),), 0, 1, fingerprint)
    assert cluster._plan(recipe).claims
    with pytest.raises(InputError, match="install the same on both"):
        cluster._plan(replace(recipe, targets=(("paper.toml", CLAIMS.replace("2*x", "x").encode()),)))


@pytest.mark.parametrize(
    "installed, cause", [(True, "cannot reach a Dask scheduler"), (False, "pip install '.[dask]'")]
)
def test_no_scheduler_or_no_dask_is_one_line(monkeypatch, capfd, installed, cause):
    monkeypatch.setattr(cluster, "CONNECT_SECONDS", 0.3)
    if not installed:
        monkeypatch.setitem(sys.modules, "distributed", None)
    with socket.socket() as ours:  # bound, so that it is nobody else's, but not listening
        ours.bind(("127.0.0.1", 0))
        assert main(["audit", "paper.toml", "--scheduler", f"tcp://127.0.0.1:{ours.getsockname()[1]}"]) == 2
    output = capfd.readouterr()
    assert output.out == "" and len(output.err.splitlines()) == 1 and cause in output.err
