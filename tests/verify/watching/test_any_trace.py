"""Whatever a trace holds, it is watched or refused with its place."""

import json
import re
from functools import cache
from io import StringIO
from itertools import islice

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from algorithms.errors import InputError
from algorithms.methods import METHODS
from verify.runs import set_up
from verify.watching.header import FIELDS
from verify.watching.layouts import recorder
from verify.watching.watch import watch_file

SEEDED = settings(max_examples=40, derandomize=True, database=None, deadline=None)
NUMBERS = [0, 1, -1, 2, 0.5, "1/0", "1e400", "-1e5000", "1e-5000", "1e999999999", "0,5", float("nan")]
WORDS = [None, True, "", "psd(2)", "exp", "free(1)", "hlcp-w", "lp-exercise-3.1", "lp", "conic", "hlcp"]
VALUES = st.recursive(
    st.sampled_from(NUMBERS + WORDS),
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(st.sampled_from(["0", "A", "theta"]), inner),
    max_leaves=4,
)


@cache
def trace(name):
    method, stream = set_up(METHODS[name], None, 3, "flint", [], print), StringIO()
    record = recorder(method, stream)
    for step in islice(method, 2):
        record(step, None)
    return stream.getvalue()


def watched_or_refused(folder, data):
    (path := folder / "t").write_bytes(data)
    try:
        watch = watch_file(path, [], strict=False, skip=[], progress=lambda *_: None)
    except InputError as cause:
        assert re.match(rf"{re.escape(str(path))}:\d+: ", str(cause))
    else:
        assert watch.status in next(watch.lines())[0] and json.dumps(watch.as_json())


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("traces")


@pytest.mark.parametrize(
    "name",
    ["nt-short-step", "nt-long-step", "lp-path-following", "hlcp-full-step", "conic-short-step"],
)
@SEEDED
@given(data=st.data())
def test_any_value_in_any_place(folder, name, data):
    lines = [json.loads(line) for line in trace(name).splitlines()]
    place = data.draw(st.sampled_from(lines))
    key = data.draw(st.sampled_from(FIELDS if place is lines[0] else list(place)))
    inner = place.get(key)
    while inner and isinstance(inner, list | dict) and data.draw(st.integers(0, 3)):
        keys = list(inner) if isinstance(inner, dict) else range(len(inner))
        place, key = inner, data.draw(st.sampled_from(keys))
        inner = place[key]
    place[key] = data.draw(VALUES)
    watched_or_refused(folder, "\n".join(map(json.dumps, lines)).encode())


@SEEDED
@given(start=st.integers(0, 1000), length=st.integers(0, 300), new=st.binary(max_size=6))
def test_any_bytes_in_any_place(folder, start, length, new):
    data = trace("nt-short-step").encode()
    start = start * len(data) // 1000
    watched_or_refused(folder, data[:start] + new + data[start + length :])
