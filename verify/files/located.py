"""TOML whose every value knows its line. `tomllib` reads the values, and a walk over the tokens adds the lines."""

from __future__ import annotations

import re
import tomllib
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from algorithms.errors import InputError
from algorithms.formats.text import read_text
from verify.files.spelling import nearest, quoted

MAX_CHARACTERS = 10**6
Keys = tuple[str | int, ...]

_TOKEN = re.compile(
    r'''\#[^\n]* | """(?:\\.|[^\\])*?"{3,5} | \'\'\'.*?'{3,5} | "(?:\\.|[^"\\\n])*" | '[^'\n]*'
    | [^\s\#"'=,.{}\[\]]+ | \S''',
    re.VERBOSE | re.DOTALL,
)
_ADVICE = {
    "[“”‘’]": 'use straight quotes, as in "x <= 1"',
    r"\\": "a backslash has no place in a formula: write delta or δ, and sqrt(x)",
    r"\{[^}]*$": "a table in braces must end on the line on which it begins",
    r"^\s*\[claim\]": "open each claim with [[claim]]",
    r"""=\s*\[?\s*[^\s"'\[{]""": 'put text and formulas in quotes, as in show = "x <= 1"',
}
_KINDS: dict[type, str] = {dict: "a table", list: "a list", str: "text in quotes"}


@dataclass(frozen=True)
class Node:
    """A value of the file, and where it stands."""

    value: Any
    keys: Keys
    path: Path
    lines: dict[Keys, int]

    @property
    def line(self) -> int:
        return self.lines.get(self.keys, 1)

    @property
    def key(self) -> str:
        return next((key for key in reversed(self.keys) if isinstance(key, str)), "the file")

    def error(self, cause: str, offset: int = 0) -> Misread:
        """`offset` is a place within the value, which may run over several lines."""
        line = self.line + (self.value.count("\n", 0, offset) if offset else 0)
        return Misread(f"{self.path}:{line}: {cause}")

    def __getitem__(self, key: str | int) -> Node:
        return Node(self.value[key], (*self.keys, key), self.path, self.lines)

    def of_kind(self, kind: type) -> Any:
        if not isinstance(self.value, kind):
            raise self.error(f"{self.key} should be {_KINDS[kind]}, not {quoted(str(self.value))}")
        return self.value

    def table(self, known: Iterable[str] | None = None, required: Iterable[str] = ()) -> dict[str, Node]:
        fields = {key: self[key] for key in self.of_kind(dict)}
        for key, node in fields.items():
            if known is not None and key not in known:
                raise node.error(f"there is no key {quoted(key)} here: {nearest(key, known)}")
        for key in required:
            if key not in fields:
                raise self.error(f'this {self.key} has no {key}: add {key} = "..."')
        return fields

    def listed(self) -> list[Node]:
        """A single value counts as a list of one."""
        return [self[i] for i in range(len(self.value))] if isinstance(self.value, list) else [self]


class Misread(Exception):
    """A slip that already names its line. It is no InputError yet, so that nothing places it again."""


def read_toml(path: Path) -> Node:
    """Decimals stay text, so that they are exact."""
    rows = {line.number: line.text for line in read_text(path)}
    source = "\n".join(rows.get(number, "") for number in range(1, max(rows) + 1))
    if len(source) > MAX_CHARACTERS:
        raise InputError(f"{path}:1: a claims file may have {MAX_CHARACTERS} characters at most; split it")
    source = _TOKEN.sub(_quoted_key, re.sub(r"[^\S\n\t]", " ", source))
    try:
        document = tomllib.loads(source, parse_float=lambda text: text.replace("_", ""))
        return Node(document, (), path, _Walk(source).lines)
    except RecursionError:
        raise InputError(f"{path}:1: the TOML is nested too deeply") from None
    except ValueError as error:
        cause, _, place = str(error).partition(" (at ")
        number = int(found[1]) if (found := re.match(r"line (\d+)", place)) else max(rows)
        advice = [text for sign, text in _ADVICE.items() if re.search(sign, rows.get(number, ""))]
        if cause.startswith(("Cannot", "Duplicate")):
            advice = ["give each key once, and open each claim with [[claim]]"]
        advice.append("check the quotes, commas and brackets on this line and the one before")
        raise InputError(f"{path}:{number}: this is not TOML ({cause[:80]}): {advice[0]}") from None


def _quoted_key(token: re.Match[str]) -> str:
    """TOML wants quotes round a key such as δ, and people leave them out."""
    bare = not token[0].isascii() and token[0][0] not in "#\"'"
    is_key = bare and re.compile(r"[ \t]*=").match(token.string, token.end())
    return f'"{token[0]}"' if is_key else token[0]


class _Walk:
    """Over a text that is known to be TOML."""

    def __init__(self, source: str) -> None:
        self.lines: dict[Keys, int] = {}
        self._waiting: list[tuple[str, int]] = [("", 0)]
        self._counts: dict[Keys, int] = {}
        line, place, found = 1, 0, []
        for token in _TOKEN.finditer(source):
            line, place = line + source.count("\n", place, token.start()), token.start()
            found += [(token[0], line)] * (token[0][0] != "#")
        self._waiting += reversed(found)
        table: Keys = ()
        while self._waiting[-1][0]:
            if self._take("["):
                table = self._header()
            else:
                self._value(self._key(table))

    def _take(self, text: str) -> bool:
        return self._waiting[-1][0] == text and bool(self._waiting.pop())

    def _header(self) -> Keys:
        line, repeated, keys = self._waiting[-1][1], self._take("["), self._key(())
        if repeated:
            self._counts[keys] = self._counts.get(keys, -1) + 1
            keys = (*keys, self._counts[keys])
            self.lines[keys] = line
        del self._waiting[-1 - repeated :]
        return keys

    def _key(self, keys: Keys) -> Keys:
        text, line = self._waiting.pop()
        keys = (*keys, *tomllib.loads(f"{text} = 0"))
        self.lines.setdefault(keys, line)
        if self._take("."):
            return self._key((*keys, self._counts[keys]) if keys in self._counts else keys)
        self._take("=")
        return keys

    def _value(self, keys: Keys) -> None:
        text, line = self._waiting.pop()
        self.lines[keys] = line + text.startswith(('"""\n', "'''\n"))  # TOML drops that first line break
        count = 0
        while text in ("[", "{") and not self._take("]" if text == "[" else "}"):
            self._value((*keys, count) if text == "[" else self._key(keys))
            self._take(",")
            count += 1
        while text not in ("[", "{") and self._waiting[-1][1] == line and self._waiting[-1][0] not in ",]}":
            self._waiting.pop()  # the rest of a decimal or a date
