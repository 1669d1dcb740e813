import re
from fractions import Fraction
from xml.etree import ElementTree

import pytest
import sympy

from certify.problem.errors import InputError
from dcmcf.api.proving import prove, prove_file
from proofs.claims import deciding
from tests.conftest import ROOT
from tests.proofs.claims import faulty


def test_a_result_is_true_only_when_proved():
    assert prove("x^3 >= 0", given="x >= 0")
    result = prove("lambda != 0.1")
    assert not result
    assert result.counterexample == {"lambda": Fraction(1, 10)}


@pytest.mark.parametrize("limit", [0, -1, float("nan"), float("inf"), 10**400, "3", True, None])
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


def test_a_claim_may_start_with_a_minus_and_a_slip_gets_a_note(cli):
    result = cli("prove", "-x^2 < 0*xy*y")
    assert result.returncode == 1
    assert result.stdout.splitlines() == [
        "refuted: -x^2 < 0*xy*y is false at x = 0, xy = 0, y = 0",
        "  note: 'xy' is one variable; the product is written x*y",
    ]


def test_unknown_at_the_time_limit(cli, tmp_path):
    # Motzkin's polynomial is no sum of squares, so no search ends within a millisecond.
    claim = "x^4*y^2 + x^2*y^4 + 1 >= 3*x^2*y^2"
    result = cli("prove", claim, "--time-limit", "0.001", "--junit", "out.xml", "--coq", "out.v")
    assert (result.returncode, result.stdout) == (3, "unknown: undecided within 0.001 s\n")
    assert (result.stderr, (tmp_path / "out.v").exists()) == ("out.v was not written\n", False)
    assert next(ElementTree.parse(tmp_path / "out.xml").iter("testcase"))[0].tag == "error"


def test_a_certificate_can_be_required(monkeypatch):
    monkeypatch.setattr(deciding, "serve_searches", faulty.dies)
    result = prove("x^2 >= 0", require_certificate=True)
    assert (result.status, result.method) == ("unknown", None)
    assert result.reason.startswith("a certificate is required, and it was proved by z3 alone")


@pytest.mark.filterwarnings("ignore:SymPy may have")
def test_sympy_formulas_bring_their_assumptions():
    x, y = sympy.Symbol("x", nonnegative=True), sympy.Symbol("y")
    with pytest.warns(UserWarning, match="cancelled a denominator"):
        result = prove(x / (1 - y) >= x, given=[y >= 0, "y < 1"])
    assert (result.status, result.method, result.given) == (
        "proved",
        "certificate",
        ("y >= 0", "y < 1", "x >= 0"),
    )
    assert "cancelled" in result.notes[0]
    assert r"\frac{x}{1 - y} \ge x" in result._repr_latex_()
    assert (prove(y / y >= 1).method, prove(y / y > 1).status) == ("sympy", "refuted")
    with pytest.raises(InputError, match="write Eq and Ne"):
        prove(x == y)


@pytest.mark.parametrize("name", ["my-claim.v", "1st.v", "claim.txt"])
def test_a_name_that_coq_would_refuse_is_refused_first(tmp_path, name):
    with pytest.raises(InputError, match="Coq needs a name"):
        prove("1 > 0", coq=tmp_path / name)


def test_a_file_has_its_worst_status_and_a_junit_case_for_each_claim(cli, tmp_path):
    text = "[a\x1b]\nclaim 1 > 0\n[b]\nclaim x/x = 1\n[c]\nclaim x^2 != 2\n"
    (tmp_path / "my claims").write_text(text, encoding="utf-16")
    result = cli("prove", "my claims", "--junit", "out.xml")
    assert result.returncode == 1
    lines = result.stdout.splitlines()
    assert lines[0].startswith("a\\x1b: proved")
    assert lines[1] == "b: undefined: the denominator x is zero at x = 0"
    assert re.fullmatch(r"c: refuted: x\^2 != 2 is false at x = -?sqrt\(2\)", lines[2])
    assert lines[3] == "1 proved, 1 undefined, 1 refuted"
    cases = ElementTree.parse(tmp_path / "out.xml").iter("testcase")
    assert [case[0].tag for case in cases] == ["system-out", "failure", "failure"]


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
