"""HTML, MathML and SVG. Every string is escaped unless it was built here."""

from __future__ import annotations

import html
from collections.abc import Iterable

from verify.plain_text import plain


class Markup(str):
    """Safe to put in a page. Any operation on it gives a plain string, which is escaped again."""


Content = str | Iterable["Content"] | None


def joined(*parts: Content) -> Markup:
    return Markup("".join(map(_written, parts)))


def _written(part: Content) -> str:
    if isinstance(part, Markup):
        return part
    return html.escape(plain(part)) if isinstance(part, str) else joined(*part or ())


def tag(element: str, /, *content: Content, **attributes: object) -> Markup:
    """`class_` stands for `class`, and `data_text` for `data-text`."""
    written = "".join(
        f' {name.rstrip("_").replace("_", "-")}="{html.escape(plain(str(value)))}"'
        for name, value in attributes.items()
        if value is not None
    )
    end = "" if element in ("input", "meta") else f"{joined(*content)}</{element}>"
    return Markup(f"<{element}{written}>{end}")
