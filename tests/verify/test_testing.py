import subprocess
import sys
from xml.etree import ElementTree

CLAIMS = """
from verify import *
x = var("x")
true = Claim("true", show=x**2 >= 0)
false = Claim("false", assume=x > 0, show=x**2 >= x)
known = Claim("known", show=x**2 > 0, erratum=error("At 0.", x=0))
stale = Claim("stale", show=x**2 > -1, erratum=misprint("It is not."))
note = Note("note", says="O(n)", reason="No constant.")
"""
TESTS = """
from verify.testing import claim_tests
test_claims = claim_tests("paper.py", examples=10)
test_strict = claim_tests("paper.py:known", examples=10, strict=True)
"""


def test_each_claim_is_one_test_and_an_erratum_is_a_strict_xfail(tmp_path):
    (tmp_path / "paper.py").write_text(CLAIMS)
    (tmp_path / "test_paper.py").write_text(TESTS)
    command = [sys.executable, "-m", "pytest", "--junitxml=out.xml"]
    assert subprocess.run(command, cwd=tmp_path, capture_output=True, timeout=300).returncode == 1
    cases = {case.get("name"): case for case in ElementTree.parse(tmp_path / "out.xml").iter("testcase")}
    assert {name: [x.get("type", x.tag) for x in case] for name, case in cases.items()} == {
        "test_claims[true]": [],
        "test_claims[false]": ["failure"],
        "test_claims[known]": ["pytest.xfail"],
        "test_claims[stale]": ["failure"],
        "test_claims[note]": ["pytest.skip"],
        "test_strict[known]": ["failure"],
    }
    message = cases["test_claims[false]"][0].text
    assert "Witness" in message and "centralpath show paper.py false --seed 0 --examples 10" in message
