"""Asks z3 in another process, so that a crash of z3 is not ours. See `z3_server`."""

from __future__ import annotations

import json
import os
import subprocess
import sys
import threading
from pathlib import Path
from typing import Any

_servers: dict[tuple[int, int], subprocess.Popen[str]] = {}
"""One for each process and thread. A server ends when its input is closed."""


def ask(text: str, tactic: str, budget: int) -> dict[str, Any]:
    if not hasattr(os, "fork"):
        from verify.provers.z3_server import answer

        return answer(text, tactic, budget)
    key = os.getpid(), threading.get_ident()
    server = _servers.pop(key, None) or _started()  # one that was interrupted is not used again
    assert server.stdin and server.stdout
    print(json.dumps([text, tactic, budget]), file=server.stdin, flush=True)
    if not (reply := server.stdout.readline()):
        raise RuntimeError("the process that runs z3 has ended")
    _servers[key] = server
    return json.loads(reply)


def _started() -> subprocess.Popen[str]:
    command = [sys.executable, "-P", str(Path(__file__).with_name("z3_server.py"))]
    return subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True)
