from fractions import Fraction

import pytest

from algorithms.errors import InputError
from algorithms.methods import METHODS

FREE = """\
NAME small and some text
ROWS
 G floor
 N cost
 N other
 L roof
 E link
COLUMNS
 x cost 1 floor 1
 x roof 1 other 100
 y cost 2 floor 1
 y link -1
 z cost -1 link 1
RHS
 rhs floor 2 roof 4
 rhs link 7 cost -10
 second floor 1000
BOUNDS
 UP bnd x 3
 LO bnd y -1/3
 FR bnd z
ENDATA
"""
FIXED = """\
NAME          SPACES
ROWS
 N  THE COST
 G  ROW 1
COLUMNS
    X 1       THE COST            1.   ROW 1               .5
    ROWS      THE COST            3.   ROW 1               1.
RHS
              ROW 1               2
BOUNDS
 UP           X 1                1.
ENDATA
"""


def one_variable(sense, bounds="", row="N", ranges=""):
    head = f"NAME\nOBJSENSE {sense}\nROWS\n N c\n {row} r\nCOLUMNS\n x c 1 r 1\n"
    return head + f"RHS\n r 5\nRANGES\n{ranges}\nBOUNDS\n{bounds}\nENDATA"


def test_the_first_objective_and_the_first_set_count(read, judge):
    value, variables = judge(read("p.mps", FREE))
    assert value == pytest.approx(5) and variables["z"] - variables["y"] == pytest.approx(7)
    assert judge(read("p.mps", FREE.replace("ROWS", "OBJNAME\n other\nROWS")))[0] == pytest.approx(
        0, abs=1e-7
    )


def test_in_fixed_columns_names_hold_blanks(read, judge):
    value, variables = judge(read("p.mps", FIXED))
    assert value == pytest.approx(5.5) and variables == pytest.approx({"X 1": 1, "ROWS": 1.5})


@pytest.mark.parametrize(
    ("parts", "least", "most"),
    [
        ({}, 0, "unbounded"),
        ({"bounds": " UP b x 4"}, 0, 4),
        ({"bounds": " UP b x 0"}, 0, 0),
        ({"bounds": " UP b x -4"}, "unbounded", -4),
        ({"bounds": " UP b x -4\n LO b x -6"}, -6, -4),
        ({"bounds": " LO b x 0\n UP b x -4"}, "infeasible", "infeasible"),
        ({"bounds": " FX x 2.5"}, 2.5, 2.5),
        ({"bounds": " MI b x"}, "unbounded", "unbounded"),
        ({"bounds": " MI b x 0\n UP b x 1"}, "unbounded", 1),
        ({"bounds": " PL b x"}, 0, "unbounded"),
        ({"bounds": " LO b x -1e30\n UP b x +Inf"}, "unbounded", "unbounded"),
        ({"bounds": " UP b x 4\n UP later x 1"}, 0, 4),
        ({"row": "L", "ranges": " g r -2"}, 3, 5),
        ({"row": "G", "ranges": " g r -2"}, 5, 7),
        ({"row": "E", "ranges": " g r -2"}, 3, 5),
        ({"row": "E", "ranges": " g r 2"}, 5, 7),
        ({"row": "L", "ranges": " g r 0"}, 5, 5),
    ],
)
def test_bounds_and_ranges(read, judge, parts, least, most):
    found = [judge(read("p.mps", one_variable(sense, **parts)))[0] for sense in ("MIN", "\n    MAXIMIZE")]
    assert found == pytest.approx([least, most], abs=1e-7)


def test_a_huge_bound_is_itself(read):
    assert read("p.mps", one_variable("MIN", " LO b x -1e40")).constant == -(10**40)


@pytest.mark.parametrize(
    "change",
    [
        lambda text: text.replace(" ", "\t"),
        lambda text: text.replace("\n ", "\n"),
        lambda text: "  " + text.replace("\n", "\n  "),
        lambda text: text.lower(),
        lambda text: text.replace("RHS", "* a remark\nRHS").replace(" y link -1", " y link -1D0 $ a remark"),
    ],
)
def test_other_spellings(read, change):
    assert read("p.mps", change(FREE)) == read("q.mps", FREE)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        (" y link -1", " M 'MARKER' 'INTORG'", "12: MARKER: integer variables"),
        (" FR bnd z", " BV bnd z", "21: BV: integer"),
        (" FR bnd z", " UI bnd z 3", "21: UI: integer"),
        (" FR bnd z", " SC bnd z 3", "21: SC: semi-continuous"),
        ("ENDATA", "QUADOBJ\n x x 1\nENDATA", "22: QUADOBJ: quadratic"),
        ("ENDATA", "QCMATRIX roof\n x x 1\nENDATA", "22: QCMATRIX: quadratic"),
        ("ENDATA", "ENDATA\nNAME q\nQMATRIX\n x x 1\nENDATA", "24: QMATRIX: quadratic"),
        ("ENDATA", "SOS\n S1 SOS s 1\nENDATA", "22: SOS: special ordered sets"),
        ("ENDATA", "", "21: the file ends before ENDATA"),
        ("BOUNDS", "BOUND", "18: expected a section"),
        ("ROWS", "OBJSENSE\n UP\nROWS", "3: OBJSENSE is one word"),
        ("ROWS", "OBJSENSE\nROWS", "2: OBJSENSE is followed by nothing"),
        (" N other", " N cost", "5: the row 'cost' is given twice"),
        (" y link -1", " y lnk -1", "12: 'lnk' is not among the ROWS"),
        (" y link -1", " y link", "12: expected a name"),
        (" y link -1", " y link NaN", "12: 'NaN' is not a number"),
        (" y link -1", " y link -1,5", "12: '-1,5' looks like a decimal comma"),
        (" y link -1", " y floor 1", "12: the entry in row 'floor' was given earlier"),
        ("ROWS", "*SENSE:Maximize\nROWS", "2: a comment says to maximise"),
        (" rhs link 7 cost -10", " link 7", "16: some lines of this section name their set"),
        (" FR bnd z", " FR bnd w", "21: 'w' is not among the COLUMNS"),
        (" FR bnd z", " UP bnd x 4", "21: this upper bound was given earlier"),
        (" FR bnd z", " UP bnd z -inf", "21: '-inf' is not a number"),
    ],
)
def test_refusals(read, old, new, message):
    with pytest.raises(InputError, match=f"^[^:]*p.mps:{message}"):
        read("p.mps", FREE.replace(old, new))


@pytest.mark.parametrize("more_rows", [0, 4])
def test_the_path_following_method_takes_either_orientation(read, more_rows):
    rows, entries = (
        ("".join(f" {form}\n".format(i) for i in range(more_rows)))
        for form in ("G r{}", "x r{0} 1\n z r{0} 1")
    )
    text = FREE.replace("COLUMNS\n", f"{rows}COLUMNS\n{entries}").replace("y cost 2", "y cost 3")
    program = read("p.mps", text if more_rows else text.replace(" L roof", " N roof"))
    assert program.stated_as_dual == bool(more_rows)
    answer = METHODS["lp-path-following"](program, digits=12, arithmetic="flint").run()
    wanted = [Fraction(14, 3), Fraction(7, 3), Fraction(-1, 3), Fraction(20, 3)]
    found = dict(zip(program.names, answer["solution"], strict=True))
    assert [float(v) for v in (answer["objective"], *map(found.get, "xyz"))] == pytest.approx(wanted)
