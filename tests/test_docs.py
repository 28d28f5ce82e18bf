"""The manual's commands and snippets, run in a folder that has a copy of examples/."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from verify import select

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r"(<!-- not run: [^\n]*-->\n)?```(\w*)\n(.*?)```", re.DOTALL)


def blocks(*languages):
    return [
        pytest.param(match[3], id=f"{page.name}:{number}")
        for page in PAGES
        for number, match in enumerate(BLOCK.finditer(page.read_text(encoding="utf-8")))
        if match[2] in languages and not match[1]
    ]


@pytest.fixture
def shell(tmp_path):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"

    def run(command):
        done = subprocess.run(
            command, shell=True, cwd=tmp_path, env=os.environ | {"PATH": path}, capture_output=True, text=True
        )
        assert "Traceback" not in done.stderr, done.stderr
        assert done.returncode == ("# exits 1" in command), f"{command}\n{done.stdout}{done.stderr}"
        return done.stdout

    return run


@pytest.mark.parametrize("block", blocks("sh"))
def test_commands(shell, block):
    assert [shell(line) for line in block.splitlines()]


@pytest.mark.parametrize("block", blocks("console"))
def test_commands_print_what_is_shown(shell, block):
    """Digits past the tenth may differ between machines, and … stands for anything."""
    for command, *shown in (part.splitlines() for part in block.split("$ ")[1:]):
        printed = re.sub(r"\s+", " ", shell(command))
        for line in shown:
            pieces = re.split(r"…|-?\d+\.\d{10,}", re.sub(r"\s+", " ", line).strip())
            assert re.search(".*".join(map(re.escape, pieces)), printed), f"{line}\n{printed}"


@pytest.mark.parametrize("block", blocks("python"))
def test_snippets(shell, tmp_path, block):
    (tmp_path / "snippet.py").write_text(block, encoding="utf-8")
    shell("python snippet.py")


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links(page):
    links = re.findall(r"\]\(([\w./-]+\.md)", page.read_text(encoding="utf-8"))
    assert [link for link in links if not (page.parent / link).exists()] == []
    assert page.name == "README.md" or f"docs/{page.name}" in PAGES[0].read_text(encoding="utf-8")


def test_the_findings_are_those_of_the_catalogue():
    listed = re.findall(
        r"^\| `(\w+\.[\w.-]+)` \|", (ROOT / "docs" / "findings.md").read_text(encoding="utf-8"), re.MULTILINE
    )
    assert sorted(listed) == sorted(claim.id for claim in select([]) if claim.erratum)
