import math

import pytest

from algorithms.errors import InputError

SAMPLE = """\
# min 2X₁₀ + t + 1/3, with tr X = 2 and [[t, 1], [1, t]] ⪰ 0
VER
3
OBJSENSE
MIN
PSDVAR
1
2
VAR
1 1
F 1
PSDCON
1
2
CON
1 1
L= 1
OBJFCOORD
1
0 1 0 1
OBJACOORD
1
0 1
OBJBCOORD
1/3
FCOORD
2
0 0 0 0 1
0 0 1 1 1
BCOORD
1
0 -2
HCOORD
2
0 0 0 0 1
0 0 1 1 1
DCOORD
1
0 0 1 1
"""


def extreme(cone, point, sense, weights, where):
    """The entry of the point that is None goes as far as the cone allows."""
    n, k = len(point), point.index(None)
    lines = ["VER", 3, "OBJSENSE", sense]
    if weights:
        lines += [cone.split(":")[1] + "CONES", f"1 {len(weights)}", len(weights), *weights]
    given = [(i, value) for i, value in enumerate(point) if i != k]
    if where == "CON":
        lines += ["VAR", "1 1", "F 1", "CON", f"{n} 1", f"{cone} {n}", "OBJACOORD", 1, "0 1"]
        lines += ["ACOORD", 1, f"{k} 0 1", "BCOORD", n - 1, *(f"{i} {value}" for i, value in given)]
    else:
        lines += [
            "VAR",
            f"{n} 1",
            f"{cone} {n}",
            "CON",
            f"{n - 1} 1",
            f"L= {n - 1}",
            "OBJACOORD",
            1,
            f"{k} 1",
        ]
        lines += ["ACOORD", n - 1, *(f"{r} {i} 1" for r, (i, _) in enumerate(given))]
        lines += ["BCOORD", n - 1, *(f"{r} {-value}" for r, (_, value) in enumerate(given))]
    return "\n".join(map(str, lines))


@pytest.mark.parametrize("where", ["VAR", "CON"])
@pytest.mark.parametrize(
    ("cone", "point", "sense", "weights", "wanted"),
    [
        ("L-", [None, -1], "MAX", [], 0),
        ("Q", [None, 3, 4], "MIN", [], 5),
        ("QR", [None, 2, 3, 4], "MIN", [], 25 / 4),
        ("QR", [2, None, 3], "MIN", [], 9 / 4),
        ("EXP", [None, 2, 3], "MIN", [], 2 * math.exp(3 / 2)),
        ("EXP*", [None, 3, -2], "MIN", [], 2 * math.exp(-3 / 2 - 1)),
        ("@0:POW", [2, 5, None], "MAX", [1, 3], 2**0.25 * 5**0.75),
        ("@0:POW*", [2, 5, None], "MAX", [1, 3], 8**0.25 * (20 / 3) ** 0.75),
        ("@0:POW", [5, 3, None], "MAX", [7], 4),
        ("@0:POW", [2, 3, 5, None], "MIN", [1, 2, 3], -((2 * 9 * 125) ** (1 / 6))),
        ("@0:POW", [2, 3, 5, 1, None], "MAX", [1, 2, 3], math.sqrt((2 * 9 * 125) ** (1 / 3) - 1)),
        ("@0:POW*", [2, 3, 5, 1, None], "MAX", [1, 2, 3], math.sqrt((12 * 81 * 1000) ** (1 / 3) - 1)),
        ("@0:POW", [2, None], "MIN", [1, 2], 0),
    ],
)
def test_each_cone_is_the_one_of_the_manual(read, judge, cone, point, sense, weights, wanted, where):
    value, variables = judge(read("p.cbf", extreme(cone, point, sense, weights, where)))
    assert value == pytest.approx(wanted, abs=1e-6)
    assert variables[f"x{point.index(None) if where == 'VAR' else 0}"] == pytest.approx(wanted, abs=1e-6)


def test_matrices(read, judge):
    value, variables = judge(read("p.cbf", SAMPLE))
    assert value == pytest.approx(-2 / 3) and variables["X0[1,0]"] == pytest.approx(-1)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("PSDCON", "INT\n1\n0\nPSDCON", "12: INT: integer variables"),
        ("DCOORD", "CHANGE\nDCOORD", "37: CHANGE: sequences"),
        ("DCOORD", "ECOORD", "37: 'ECOORD' is not a keyword"),
        ("DCOORD", "HCOORD", "37: HCOORD is given twice"),
        ("OBJSENSE\nMIN\n", "", "37: OBJSENSE is missing"),
        ("F 1", "ONENORM 1", "11: the cone 'ONENORM' is not supported"),
        ("F 1", "F 2", "10: VAR announces 1 entries, but its cones have 2"),
        ("F 1", "EXP 1", "11: exp has 3 entries, not 1"),
        ("F 1", "@0:POW 1", "11: @0:POW needs vector 0 of POWCONES"),
        ("DCOORD\n1\n0 0 1 1", "DCOORD\n2\n0 0 1 1\n0 1 0 1", "40: this position, or its transpose"),
        ("DCOORD\n1", "DCOORD\n2", "39: DCOORD announces 2 lines, but has 1"),
        ("0 1 0 1", "0 2 0 1", "20: the row is 2"),
        ("0 -2", "1 -2", "32: the index in CON is 1"),
        ("0 -2", "0", "32: an entry of BCOORD has 2 fields"),
        ("1/3", "nan", "25: 'nan' is not a number"),
    ],
)
def test_refusals(read, old, new, message):
    with pytest.raises(InputError, match=f"p.cbf:{message}"):
        read("p.cbf", SAMPLE.replace(old, new))
