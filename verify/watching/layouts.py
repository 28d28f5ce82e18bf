"""Which layout a method's trace has, and the writing of one."""

from __future__ import annotations

import json
from collections.abc import Callable
from itertools import count
from typing import TextIO

from algorithms.methods import Method, Step
from verify.watching import nt
from verify.watching.header import header_of
from verify.watching.replay import Fields, Replay
from verify.watching.values import encoded


def layout(method: type[Method]) -> type[Replay] | type[nt.NTTrace]:
    return nt.NTTrace if method in nt.METHODS else Replay


def recorder(method: Method, stream: TextIO) -> Callable[[Step, object], None]:
    """Writes the header and the start, and returns what writes each pass."""
    form, header, numbers = layout(type(method)), header_of(method), count()

    def write(fields: Fields) -> None:
        values = {key: encoded(x, method.ar, header["digits"]) for key, x in fields.items()}
        print(json.dumps({"iterate": next(numbers)} | values), file=stream)

    def record(step: Step, monitor: object) -> None:
        for fields in form.lines(step):
            write(fields)

    more, first = form.opening(method)
    print(json.dumps(header | more), file=stream)
    write(first)
    return record
