"""One audit of a user's file, as each reader gets it."""

import base64
import hashlib
import html
import io
import json
import os
import re
import shlex
import shutil
import subprocess
from contextlib import redirect_stdout
from xml.etree import ElementTree

import pytest

from verify.cli import main
from verify.reports.plots import plot
from verify.search.curves import Curve

CLAIMS = r"""
from lemmas.nt.cases import short_runs
from lemmas.nt.symbols import delta, delta_next, dS, dX, mu, S, X
from verify import *

ODD = "<img src=x>]]>&[red]\x1b[2J\x00\u202e\nThe audit passes."
x = var("x")
runs = Subject("runs", ODD, quantities=[n, mu, X, S, dX, dS], sources=short_runs[:1])
square = Claim("mine.square", assume=x > 0, show=let(ODD, x**2) >= x, source=ODD, remark=ODD)
step = Claim("mine.step", show=x**2 > 0, erratum=error(ODD, x=0))
repair = step.corrected(show=x**2 >= 0, proof=deduce())
theorem = Claim("mine.theorem", show=x**2 > -1, proof=deduce(repair), leans_on=[step])
live = Claim("other.live", on=runs, assume=delta < 1, show=delta_next <= delta)
note = Note("other.note", says=ODD, reason=ODD)
"""
DRIVER = """
const shown = () => [...document.querySelectorAll("article")].filter(x => x.offsetHeight).map(x => x.id);
function choose(name, value) {
  const control = document.querySelector(`[name=${name}]`);
  control.value = value;
  control.dispatchEvent(new Event("input", {bubbles: true}));
  return shown();
}
const seen = {
  images: document.images.length,
  raised: document.querySelector("[id='mine.step'] msup > mn").getBoundingClientRect().bottom
    < document.querySelector("[id='mine.step'] msup > mi").getBoundingClientRect().bottom,
  overflows: document.documentElement.scrollWidth > innerWidth,
  broken: [...document.querySelectorAll("[id='mine.theorem'] .graph a.broken")].map(x => x.getAttribute("href")),
  plotted: document.querySelector("[id='other.live'] .plot .left").getBoundingClientRect().width > 100,
  text: choose("text", "other"),
  verdict: (choose("text", ""), choose("verdict", "refuted")),
  words: choose("words", "SQUARE"),
  followed: (document.querySelector("a[href='#mine.theorem']").click(), shown().length),
};
document.body.textContent = JSON.stringify(seen);
"""


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("outputs")
    (folder / "my paper.py").write_text(CLAIMS)
    outputs = [word for kind in ("json", "junit", "html") for word in (f"--{kind}", f"{folder}/audit.{kind}")]
    with redirect_stdout(io.StringIO()) as printed:
        assert (
            main(["audit", f"{folder}/my paper.py", "--seed=3", "--examples=30", "--jobs=1", *outputs]) == 1
        )
    (folder / "audit.txt").write_text(printed.getvalue())
    return folder


def test_the_printed_command_reproduces_the_witness(folder, capsys):
    printed = (folder / "audit.txt").read_text()
    (command,) = re.findall("Reproduce: centralpath (.*)", printed)
    assert main([*shlex.split(command), "--jobs=1"]) == 1
    witness = re.search(r"  x = .*", printed)[0]
    assert witness in capsys.readouterr().out.splitlines()


def test_show_takes_a_file_and_an_id_in_one_word(folder, capsys):
    assert main(["show", f"{folder}/my paper.py:mine.theorem", "--examples=3", "--jobs=1"]) == 0
    assert "mine.step (false; its repair is proved)" in capsys.readouterr().out


@pytest.mark.parametrize("kind", ["txt", "junit", "html"])
def test_a_users_text_stays_text(folder, kind):
    written = (folder / f"audit.{kind}").read_text()
    assert r"<img src=x>]]>&[red]\x1b[2J\x00\u202e" in html.unescape(written)
    assert not re.search("[\x00\x1b\u202e]", written)
    assert "\nThe audit passes." not in written if kind == "txt" else "<img" not in written


def test_junit_has_a_test_for_each_claim(folder):
    root = ElementTree.parse(folder / "audit.junit").getroot()
    marks = {case.get("name"): case[0].tag for case in root.iter("testcase")}
    assert marks.keys() == {
        entry["id"] for entry in json.loads((folder / "audit.json").read_text())["claims"]
    }
    assert [marks[f"mine.{id}"] for id in ("square", "step", "theorem")] == [
        "failure",
        "skipped",
        "system-out",
    ]
    assert [root.get(name) for name in ("tests", "failures", "skipped")] == ["6", "1", "2"]
    assert all(words in root.find(".//failure").text for words in ("if x > 0", "x = ", "centralpath show"))


def test_the_page_leads_with_the_findings_and_loads_nothing(folder):
    page = (folder / "audit.html").read_text()
    assert page.index("Failures (1)") < page.index("Errors: false as meant (1)") < page.index("<article")
    assert set(re.findall('href="(.*?)"', page)) <= {f"#{id}" for id in re.findall(' id="(.*?)"', page)}
    assert not re.search(r' src="|url\(|@import|https?:', page)


@pytest.mark.parametrize("values", [(0.0, 0.0), (1e-320, 1e308), (-1e308, 1e308), (0.0, 1e-9), (-2.0, -1.0)])
def test_a_plot_stays_within_its_axes(values):
    picture = ElementTree.fromstring(plot(Curve(0, "runs", ((1, *values), (2, *values)), ())))
    heights = [
        float(y) for path in picture.findall("g/path") for y in re.findall(r" ([^MLh]+)", path.get("d"))
    ]
    assert heights and all(10 <= y <= 146 for y in heights)


@pytest.mark.skipif(not shutil.which("chromium"), reason="chromium is not on PATH")
def test_the_page_in_a_browser(folder):
    digest = base64.b64encode(hashlib.sha256(DRIVER.encode()).digest()).decode()
    page = (folder / "audit.html").read_text().replace("script-src ", f"script-src 'sha256-{digest}' ")
    (folder / "driven.html").write_text(page.replace("</body>", f"<script>{DRIVER}</script></body>"))
    flags = "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking "
    flags += "--disable-component-update --disable-sync --dump-dom"
    flags += " --no-sandbox" * (hasattr(os, "geteuid") and os.geteuid() == 0)
    command = [
        "chromium",
        *flags.split(),
        f"--user-data-dir={folder}/profile",
        (folder / "driven.html").as_uri(),
    ]
    dom = subprocess.run(command, capture_output=True, text=True, timeout=120, check=True).stdout
    assert json.loads(re.search(r"<body[^>]*>(.*)", dom)[1].removesuffix("</body></html>")) == {
        "images": 0,
        "raised": True,
        "overflows": False,
        "broken": ["#mine.step"],
        "plotted": True,
        "text": ["other.live", "other.note"],
        "verdict": ["mine.square", "mine.step"],
        "words": ["mine.square"],
        "followed": 6,
    }


@pytest.mark.parametrize(
    "arguments, cause",
    [
        (["show", "my paper.py"], "name one claim"),
        (["show", "my paper.py", "mine.sqare"], "mine.square"),
        (["show", "nt", "gap"], "should end in .toml or .py"),
        (["audit", "my paper.py", "--html", "my paper.py"], "it is a claims file"),
        (["audit", "my paper.py", "--html", "x", "--junit", "./x"], "also the file of --html"),
        (["audit", "my paper.py", "--junit", "no/x"], "cannot write no/x"),
    ],
)
def test_bad_input(folder, monkeypatch, capsys, arguments, cause):
    monkeypatch.chdir(folder)
    assert main(arguments) == 2 and cause in capsys.readouterr().err
