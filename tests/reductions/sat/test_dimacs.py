import pytest
from hypothesis import given

from certify.problem.errors import InputError
from reductions.sat.dimacs import dimacs_text, parse_dimacs, read_dimacs
from reductions.sat.formula import Formula
from tests.reductions.sat.formulas import formulas


@pytest.mark.parametrize(
    "text",
    [
        "p cnf 3 2\n1 -2 0\n3 0\n",
        "c a comment\nc\n\np cnf 3  2 \ncomment 1 0\n 1 -2 0 c why\n3 0\nc the end",
        "p cnf 3 2\n1\n-2\n0 3\n0\n",
        "p cnf 3 2\n1 -2 0 3 0\n%\n0\n\n",
        "p\tcnf\t3\t2\n+1\t-2 1 -2\t0\n3",
        "p cnf 3 2\nc ind 1 2 0\np cnf 3 2\n1 -2 0\n3 0",
        "1 -2 0\n3 0\n",
    ],
    ids=["plain", "comments", "broken lines", "SATLIB", "tabs and repeats", "two headers", "no header"],
)
def test_each_spelling_gives_the_formula(text):
    assert parse_dimacs(text) == Formula(3, [[1, -2], [3]])


def test_empty_clauses_and_unused_variables_are_kept():
    assert parse_dimacs("p cnf 4 3\n0\n1 -1 0 0\n") == Formula(4, [[], [1, -1], []])
    assert parse_dimacs("p cnf 0 0\n") == Formula(0, [])


@given(formulas())
def test_a_written_formula_is_read_back(formula):
    assert parse_dimacs(dimacs_text(formula)) == formula


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("p cnf 3 3\n1 0\n2 0\n", "announces 3 clauses, and there are 2"),
        ("p cnf 3 2\n1 0\n2 0\n0\n", "announces 2 clauses, and there are 3"),
        ("p cnf 3 2\n1 2\n2 3\n", "each ends with 0"),
        ("p cnf 3 1\n1 -4 0\n", "line 2: the literal -4 is beyond"),
        ("p cnf 3 1\n1 2.5 0\n", "line 2: '2.5' is not a literal"),
        ("p cnf 3 1\nx1 2 0\n", "line 2: 'x1' is not a literal"),
        ("p wcnf 3 1 9\n9 1 0\n", "line 1: expected"),
        ("p cnf 3 1\n1 0\np cnf 4 1\n2 0\n", "line 3: a header follows"),
        ("p cnf 3 1\n1 0\n%\n2 0\n", "line 4: '2 0' follows the %"),
        ("4 5 6 4 5 6\n", "there is no header"),
        ("c nothing\n", "there is no header"),
        ("p cnf 1000000000 1\n1 0\n", "would need a network of 2,000,000,002 paths"),
    ],
)
def test_a_faulty_file_is_explained(tmp_path, text, reason):
    (tmp_path / "f.cnf").write_text(text)
    with pytest.raises(InputError, match=rf"f\.cnf: .*{reason}"):
        read_dimacs(tmp_path / "f.cnf")
