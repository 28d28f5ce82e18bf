import codecs
import gzip
from fractions import Fraction

import pytest

from algorithms.cones import PSD, Orthant, SymmetricProduct
from algorithms.errors import InputError
from algorithms.formats import read_problem
from algorithms.problems import ConicProgram

SAMPLE = """\
" a café problem
2
2
2 -2
0.1 -3
0 1 1 2 1.5
1 1 1 1 1
1 2 2 2 1e-400
2 1 2 2 1234567890.123456789
"""
PROGRAM = ConicProgram(
    SymmetricProduct((PSD(2), Orthant(2))),
    c={1: Fraction(-3, 2)},
    a=({0: -1, 4: Fraction(-1, 10**400)}, {2: Fraction(-1234567890123456789, 10**9)}),
    b=(Fraction(-1, 10), 3),
    stated_as_dual=True,
)


def read(folder, data, name="p.dat-s"):
    (folder / name).write_bytes(data if isinstance(data, bytes) else data.encode())
    return read_problem(folder / name)


@pytest.mark.parametrize(
    "encode",
    [
        str.encode,
        lambda text: gzip.compress(text.encode()),
        lambda text: gzip.compress(text.encode("utf-16")),
        lambda text: text.encode("utf-8-sig"),
        lambda text: text.encode("utf-16-le"),
        lambda text: text.encode("utf-16-be"),
        lambda text: codecs.BOM_UTF16_BE + text.encode("utf-16-be"),
        lambda text: text.encode("utf-32"),
        lambda text: text.replace("café", "café… 7").encode("cp1252"),
        lambda text: text.replace("\n", "\r\n").encode() + b"\x1a",
        lambda text: text.replace("\n", "\r").encode(),
        lambda text: text.rstrip().encode(),
    ],
)
def test_every_encoding_gives_the_same_exact_program(tmp_path, encode):
    assert read(tmp_path, encode(SAMPLE)) == PROGRAM


@pytest.mark.parametrize("name", ["P.DAT-S", "p.dat-s.gz", "p.1.Dat-s.GZ"])
def test_the_extension_may_have_any_case(tmp_path, name):
    assert read(tmp_path, SAMPLE, name) == PROGRAM


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("\n2\n2\n2 -2", "\n* more\n 2 = mDIM\n\n2 nBLOCK\n(2, -2) = bLOCKsTRUCT"),
        ("0.1 -3", "{+1.0e-1,-3.}"),
        ("0.1 -3", "1/10\n−3D0"),
        ("0 1 1 2 1.5", "0 1 2 1 1.5"),
        ("0 1 1 2 1.5", "0 1 2 1 1.5\n0 1 1 2 1.50"),
        ("0 1 1 2 1.5", "0,1,1,2,1.5"),
        ("0 1 1 2 1.5", "\t0\t1 1  2 1.5 * a remark\n0 1 1 1 -0.0\n2 2 1 1 0"),
    ],
)
def test_other_spellings(tmp_path, old, new):
    assert read(tmp_path, SAMPLE.replace(old, new)) == PROGRAM


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        (" 1234567890.123456789", "", "9: an entry has 5 fields"),
        ("1 1 1 1 1", "3 1 1 1 1", "7: the matrix number is 3"),
        ("1 1 1 1 1", "1 0 1 1 1", "7: the block number is 0"),
        ("1 1 1 1 1", "1 1 1 3 1", "7: the column is 3"),
        ("1 1 1 1 1", "1 1 1.5 1 1", "7: the row should be a whole number"),
        ("1 1 1 1 1", "1 2 1 2 1", "7: block 2 is diagonal"),
        ("1 1 1 1 1", "0 1 2 1 1", "7: this entry, or its transpose"),
        ("1 1 1 1 1", "0 1 1 2 0", "7: this entry, or its transpose"),
        ("1 1 1 1 1", "*INTEGER", "7: INTEGER constraints"),
        ("1 1 1 1 1", "1 1 1\0", "7: this is not text"),
        ("1.5", "NaN", "6: 'NaN' is not a number"),
        ("1.5", "1e999999999", "6: the exponent"),
        ("1.5", "1,5", "6: '1,5' looks like a decimal comma"),
        ("0.1 -3", "0,1 -3", "5: '0,1' looks like a decimal comma"),
        ("0.1 -3", "0.1 inf", "5: 'inf' is not a number"),
        ("0.1 -3", "0.1", "5: expected 2 numbers for the objective, but found 1"),
        ("0.1 -3", "0.1 -3 4", "5: found 3 numbers for the objective"),
        ("2 -2", "2 0", "4: a block size is 0"),
        ("2 -2", "2 99999999999", "4: a block of size 99999999999"),
        ("\n2\n2\n", "\n0\n2\n", "2: the number of variables should be at least 1"),
        ('" a', "a", "1: expected the number of variables"),
        (SAMPLE[SAMPLE.index("0.1") :], "", "4: the file ends before"),
        (SAMPLE[SAMPLE.index("0 1 1 2") :], "", "5: the file ends before the first matrix entry"),
        (SAMPLE, " \n", "1: the file is empty"),
    ],
)
def test_a_broken_file_is_refused_by_line_and_cause(tmp_path, old, new, message):
    with pytest.raises(InputError) as refusal:
        read(tmp_path, SAMPLE.replace(old, new))
    assert str(refusal.value).startswith(f"{tmp_path / 'p.dat-s'}:{message}")


def test_a_short_objective_does_not_swallow_an_entry(tmp_path):
    with pytest.raises(InputError, match=":4: expected 6 numbers for the objective, but found 1"):
        read(tmp_path, "6\n1\n2\n7\n0 1 1 1 1\n1 1 1 1 1\n")


def test_files_that_cannot_be_read(tmp_path):
    with pytest.raises(InputError, match="No such file"):
        read_problem(tmp_path / "absent.dat-s")
    with pytest.raises(InputError, match="unknown format"):
        read(tmp_path, SAMPLE, "p.docx")
    with pytest.raises(InputError, match="gzip data are damaged"):
        read(tmp_path, gzip.compress(SAMPLE.encode())[:-12])
    with pytest.raises(InputError, match=":9: the UTF-16 text is damaged"):
        read(tmp_path, SAMPLE.encode("utf-16")[:-1])
