"""Answers z3 queries, one JSON line each, every one in a fresh fork of this small process.

On rare goals z3 corrupts its heap, or works for minutes without counting it against its budget.
Here that costs one answer, which is then `unknown`. This file runs as a script, and imports nothing of ours.
"""

from __future__ import annotations

import json
import os
import signal
import sys
from typing import Any

import z3

BACKSTOP = 30  # seconds
UNKNOWN = {"answer": "unknown"}


def answer(text: str, tactic: str, budget: int, context: Any = None) -> dict[str, Any]:
    """With `sat` come rational values, close to z3's where those are algebraic."""
    solver = z3.Then("simplify", "solve-eqs", tactic, ctx=context or z3.Context()).solver()
    solver.set("rlimit", budget)
    solver.from_string(text)
    if (result := solver.check()) != z3.sat:
        return {"answer": str(result)}
    model = solver.model()
    values = {str(name): model[name] for name in model.decls() if name.arity() == 0}
    near = {name: x.approx(60) if z3.is_algebraic_value(x) else x for name, x in values.items()}
    return {
        "answer": "sat",
        "values": {name: x.as_string() for name, x in near.items() if z3.is_rational_value(x)},
    }


def _isolated(query: list[Any]) -> str:
    source, sink = os.pipe()
    if not (child := os.fork()):
        status = 1
        try:
            signal.alarm(BACKSTOP)
            with os.fdopen(sink, "w") as stream:
                json.dump(answer(*query), stream)
            status = 0
        finally:
            os._exit(status)
    os.close(sink)
    with os.fdopen(source) as stream:
        reply = stream.read()
    return json.dumps(UNKNOWN) if os.waitpid(child, 0)[1] else reply


if __name__ == "__main__":
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    signal.signal(signal.SIGPIPE, signal.SIG_DFL)
    z3.set_param("ctrl_c", False)
    unused = z3.Context()  # slow to make; every fork gets a copy that no earlier goal has touched
    for line in sys.stdin:
        print(_isolated([*json.loads(line), unused]), flush=True)
