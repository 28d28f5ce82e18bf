"""Files that an earlier version wrote, or that a user wrote for it, still open. They are never regenerated."""

import shutil
from pathlib import Path

import pytest

from verify.cli import main


@pytest.mark.parametrize("folder", sorted(Path(__file__).parent.glob("format-*")), ids=lambda path: path.name)
@pytest.mark.parametrize(
    "command, says",
    [
        ("audit claims.toml --examples 10 --jobs 1", "1 proved, 1 refuted"),
        ("solve problem.json --digits 10", "1.414213562"),
        ("solve problem.json --digits 10 --checkpoint checkpoint.json", "1.414213562"),
        ("recheck evidence", "confirmed"),
        ("watch trace.jsonl", "passed"),
    ],
)
def test_stored_files_open(folder, command, says, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(shutil.copytree(folder, tmp_path / "copy"))
    assert main(command.split()) == 0
    assert says in capsys.readouterr().out
