from fractions import Fraction

import pytest

from certify.checker.certificate import certificate_from_document
from certify.checker.verdict import check
from certify.formats.files import read_json
from tests.certify.models.cases import EXAMPLES

TWO_LINKS, FLOW = EXAMPLES / "two-links.json", EXAMPLES / "two-links-flow.csv"


def test_relax_gives_the_value(cli):
    result = cli("relax", TWO_LINKS, "--model", "red", "--bounds", "tightened", "--start", FLOW, "--json")
    assert (result.returncode, result.json["status"]) == (0, "Solved")
    assert result.json["value"] == pytest.approx(26 / 9)


def test_relax_gives_a_status_in_place_of_a_value(cli):
    result = cli("relax", TWO_LINKS, "--time-limit", "1e-9", "--json")
    assert (result.returncode, result.json["status"], result.json["value"]) == (3, "MaxTime", None)


def test_audit_lists_violations_and_writes_a_certificate_that_passes(cli, tmp_path):
    result = cli("audit", TWO_LINKS, FLOW, "-o", "repaired.json", "--json")
    assert (result.returncode, result.json["feasible"]) == (1, False)
    assert [Fraction(v["excess"]) for v in result.json["violations"]] == [
        Fraction(1, 9999999),
        Fraction(1, 10) + 1 / (3 - Fraction("1.8888889")) - 1,
    ]
    verdict = check(certificate_from_document(read_json(tmp_path / "repaired.json")))
    assert float(verdict.lower) == pytest.approx(result.json["repaired"]) == pytest.approx(26 / 9)
    again = cli("audit", TWO_LINKS, "repaired.json")
    assert (again.returncode, again.stdout.split(";")[0]) == (0, "feasible")


def test_audit_never_overwrites_the_flow_or_writes_after_bad_input(cli, tmp_path):
    text = "commodity,path,x\nk,c,1\n"
    (tmp_path / "flow.csv").write_text(text)
    for output, message in (("flow.csv", "also an input"), ("out.json", "line 2: unknown arc 'c'")):
        result = cli("audit", TWO_LINKS, "flow.csv", "-o", output)
        assert (result.returncode, len(result.stderr.splitlines())) == (2, 1)
        assert message in result.stderr
    assert [(file.name, file.read_text()) for file in tmp_path.iterdir()] == [("flow.csv", text)]
