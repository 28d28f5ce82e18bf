"""Users' text stays text: it cannot move a cursor, reverse a line, or break an XML document."""

from __future__ import annotations

import re

_UNSAFE = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")


def plain(text: str) -> str:
    """With control characters spelled out, as Python would. Tabs and newlines stay."""
    return _UNSAFE.sub(lambda found: ascii(found[0])[1:-1], text)


def one_line(text: str) -> str:
    """So that it cannot pass for another line of a report."""
    return plain(re.sub(r"\r?\n|\t", " ", text))
