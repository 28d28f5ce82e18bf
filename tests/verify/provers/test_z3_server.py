import json
import os
import signal

import pytest

from verify.provers import z3_server
from verify.provers.z3_client import ask


def test_answers():
    assert ask("(declare-const x Real) (assert (< (* x x) 0))", "qfnra-nlsat", 10**5) == {"answer": "unsat"}
    assert ask("(declare-const x Real) (assert (= (* 3 x) (- 1)))", "qfnra-nlsat", 10**5)["values"] == {
        "x": "-1/3"
    }


@pytest.mark.parametrize("end", [signal.SIGKILL, signal.SIGALRM])
def test_a_query_that_dies_is_unknown(monkeypatch, end):
    monkeypatch.setattr(z3_server, "answer", lambda *query: os.kill(os.getpid(), end))
    assert json.loads(z3_server._isolated(["", "smt", 1])) == {"answer": "unknown"}
