import io
import json
import os
import sys
from pathlib import Path

import pytest

from algorithms.errors import InputError
from algorithms.files import replacing, write_json
from verify.cli import main, terminal

PENTAGON = str(Path(__file__).parents[3] / "examples/pentagon.dat-s")
FULL = Path("/dev/full")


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


def test_an_unfinished_file_has_no_name_for_a_kill_to_leave_behind(tmp_path):
    with replacing(target := tmp_path / ("x" * 255)) as stream:
        print("δ", file=stream, flush=True)
        assert not list(tmp_path.iterdir())
    assert list(tmp_path.iterdir()) == [target] and target.read_text("utf-8") == "δ\n"


def test_a_closed_pipe_loses_neither_the_files_nor_the_exit_code(tmp_path, monkeypatch):
    reading, writing = os.pipe()
    os.close(reading)
    with open(writing, "w") as pipe:
        monkeypatch.setattr(sys, "stdout", pipe)
        assert main(["solve", PENTAGON, "--json", str(tmp_path / "a.json")]) == 0
    assert json.loads((tmp_path / "a.json").read_text())["status"] == "optimal"


@pytest.mark.skipif(not FULL.exists(), reason="there is no device that is always full")
def test_a_full_device_is_named(capsys, monkeypatch):
    with pytest.raises(InputError, match="cannot write /dev/full"):
        write_json(FULL, {})
    with FULL.open("w") as full, monkeypatch.context() as patch:
        patch.setattr(sys, "stdout", full)
        assert main(["solve", PENTAGON]) == 2
    assert "cannot write the standard output" in capsys.readouterr().err


def test_letters_that_the_terminal_lacks_are_spelled_out(monkeypatch):
    monkeypatch.setattr(sys, "stdout", io.TextIOWrapper(written := io.BytesIO(), "ascii"))
    assert main(["list"]) == 0 and rb"\u03ba = 1/2" in written.getvalue()


def test_a_lack_of_memory_gets_one_line(monkeypatch, capsys):
    monkeypatch.setattr("algorithms.solver.solve", lambda *_, **__: bytearray(2**62))
    assert main(["solve", PENTAGON]) == 2
    assert capsys.readouterr().err == "centralpath: there is not enough memory for this input\n"
