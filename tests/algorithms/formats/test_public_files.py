import csv
from pathlib import Path

import pytest

from algorithms.formats import read_problem

DATA = Path(__file__).parents[4] / "shared" / "data"
TABLE = DATA / "reference.tsv"
ROWS = list(csv.DictReader(TABLE.read_text().splitlines(), delimiter="\t")) if TABLE.exists() else []
NO_VALUE = {"primal_infeasible": "infeasible", "dual_infeasible": "unbounded"}


@pytest.mark.parametrize(
    "row", [row for row in ROWS if row["file"].endswith((".mps", ".cbf"))], ids=lambda row: row["file"]
)
def test_another_solver_finds_the_reference_value_in_what_was_read(judge, row):
    value, _ = judge(read_problem(DATA / row["file"]))
    if row["status"] in NO_VALUE:
        assert value == NO_VALUE[row["status"]]
    else:
        digits = 7 if row["digits_trusted"] == "exact" else min(7, int(row["digits_trusted"]) - 1)
        assert value == pytest.approx(float(row["objective"]), rel=10.0**-digits, abs=1e-8)
