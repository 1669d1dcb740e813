from xml.etree import ElementTree

import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from certify.problem.errors import InputError
from dcmcf.cli.junit import Case, write_junit


def test_outcomes_are_counted_and_marked(tmp_path):
    cases = [
        Case("holds", "passed", "proved", ["a step"], 0.25),
        Case("false", "failure", "refuted", ["x = 1", "y = 2"], 0.5),
        Case("also false", "failure", "refuted"),
        Case("hard", "error", "unknown"),
    ]
    write_junit(tmp_path / "out.xml", "dcmcf.prove", cases)
    suite = ElementTree.parse(tmp_path / "out.xml").find("testsuite")
    assert [suite.get(key) for key in ("tests", "failures", "errors", "time")] == ["4", "2", "1", "0.750"]
    assert [(case.get("name"), case[0].tag, case[0].text) for case in suite] == [
        ("holds", "system-out", "proved\na step"),
        ("false", "failure", "x = 1\ny = 2"),
        ("also false", "failure", "refuted"),
        ("hard", "error", "unknown"),
    ]


def test_no_two_cases_share_a_name(tmp_path):
    names = ["x", "x", "x (2)", "x", "x (2)", "\n", "\\n"]
    write_junit(tmp_path / "out.xml", "suite", [Case(name, "passed") for name in names])
    written = [case.get("name") for case in ElementTree.parse(tmp_path / "out.xml").iter("testcase")]
    assert written == ["x", "x (3)", "x (2)", "x (4)", "x (2) (2)", "\\n", "\\n (2)"]


@given(text=st.text(st.characters()))
@example(text='<a b="c">&\x00\x1b[2J\ud800\uffff]]> γ ≤ 1')
def test_any_text_gives_well_formed_xml(tmp_path_factory, text):
    path = tmp_path_factory.getbasetemp() / "any.xml"
    write_junit(path, "suite", [Case(text, "failure", text, [text])])
    name = ElementTree.parse(path).find("testsuite/testcase").get("name")
    assert name == text if text.isprintable() else name.isprintable()


def test_a_missing_folder_is_bad_input(tmp_path):
    with pytest.raises(InputError, match="cannot be written"):
        write_junit(tmp_path / "missing" / "out.xml", "suite", [])
