import pytest

from algorithms.files import replacing
from verify.cli import terminal


def test_long_work_shows_progress_on_standard_error(monkeypatch, capsys):
    monkeypatch.setattr(terminal, "LOG_INTERVAL", 0)
    with terminal.progress("audit") as advance:
        advance(0.5, "[bold]nt")
    assert capsys.readouterr() == ("", "audit: [bold]nt (50%)\n")


def test_an_interrupted_write_leaves_the_old_file(tmp_path):
    target = tmp_path / "report.json"
    target.write_text("old")
    with pytest.raises(KeyboardInterrupt), replacing(target) as stream:
        stream.write("half")
        raise KeyboardInterrupt
    assert [(path, path.read_text()) for path in tmp_path.iterdir()] == [(target, "old")]
