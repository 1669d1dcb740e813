from fractions import Fraction
from xml.etree import ElementTree

import pytest

from certify.problem.errors import InputError
from dcmcf.api.proving import prove, prove_file
from tests.conftest import ROOT


def test_a_result_is_true_only_when_proved():
    assert prove("x^3 >= 0", given="x >= 0")
    result = prove("lambda != 0.1")
    assert not result
    assert result.counterexample == {"lambda": Fraction(1, 10)}


@pytest.mark.parametrize("limit", [0, -1, float("nan"), float("inf"), "3", True, None])
def test_a_bad_time_limit_is_refused(limit):
    with pytest.raises(InputError, match="time limit"):
        prove("x > 0", time_limit=limit)


def test_the_example_file_is_proved_by_certificates():
    seen = []
    results = prove_file(ROOT / "examples" / "delays.claims", on_result=seen.append)
    assert seen == results
    assert [(result.status, result.method) for result in results] == [("proved", "certificate")] * 5


def test_proved(cli):
    result = cli("prove", "x/(1-y) >= x", "--given", "x >= 0", "--given", "0 <= y < 1", "--json")
    assert result.returncode == 0
    assert [result.json[key] for key in ("status", "method", "counterexample")] == [
        "proved",
        "certificate",
        None,
    ]
    assert result.json["given"] == ["x >= 0", "0 <= y", "y < 1"]


def test_refuted_by_a_very_long_number(cli):
    result = cli("prove", "3*γ ≠ 10^5000", "--json")
    assert result.returncode == 1
    assert result.json["counterexample"] == {"γ": "1" + "0" * 5000 + "/3"}


def test_a_claim_may_start_with_a_minus(cli):
    result = cli("prove", "-x^2 < 0")
    assert (result.returncode, result.stdout) == (1, "refuted: -x^2 < 0 is false at x = 0\n")


def test_unknown_at_the_time_limit(cli):
    result = cli("prove", "x^2 >= 0", "--time-limit", "0.001")
    assert (result.returncode, result.stdout) == (3, "unknown: undecided within 0.001 s\n")


def test_a_file_has_its_worst_status_and_a_junit_case_for_each_claim(cli, tmp_path):
    text = "[a\x1b]\nclaim 1 > 0\n[b]\nclaim x/x = 1\n[c]\nclaim x^2 != 2\n"
    (tmp_path / "my claims").write_text(text, encoding="utf-16")
    result = cli("prove", "my claims", "--junit", "out.xml")
    assert result.returncode == 1
    lines = result.stdout.splitlines()
    assert lines[0].startswith("a\\x1b: proved")
    assert lines[1] == "b: undefined: the denominator x is zero at x = 0"
    assert lines[3] == "1 proved, 1 unknown, 1 undefined"
    cases = ElementTree.parse(tmp_path / "out.xml").iter("testcase")
    assert [case[0].tag for case in cases] == ["system-out", "failure", "error"]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["x >"], "the claim, column 4"),
        (["missing.claims"], "missing.claims: cannot be read"),
        (["bad.claims", "--junit", "old.xml"], "bad.claims: line 2, column 9"),
        (["bad.claims", "--junit", "bad.claims"], "also an input"),
        (["bad.claims", "--given", "x > 0"], "--given goes with a formula"),
    ],
)
def test_bad_input_gets_one_line_and_changes_no_file(cli, tmp_path, arguments, message):
    files = {"bad.claims": "claim 1 > 0\nclaim x^^2 > 0\n", "old.xml": "old"}
    for name, text in files.items():
        (tmp_path / name).write_text(text)
    result = cli("prove", *arguments)
    assert (result.returncode, result.stdout, result.stderr.count("\n")) == (2, "", 1)
    assert message in result.stderr
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == files
