import gzip
import json
from dataclasses import replace
from fractions import Fraction
from pathlib import Path

import pytest

import dcmcf
from dcmcf import Certificate, InputError, PathFlow
from dcmcf.api import solving
from tests.certify.search.networks import uneven

ROOT = Path(__file__).parents[3]
TWO_LINKS = ROOT / "examples" / "two-links.json"


@pytest.fixture(scope="module")
def rough():
    return dcmcf.solve(uneven(0), gap=0.05, time_limit=200)


def test_a_run_goes_on_from_a_certificate_and_neither_end_gets_worse(rough):
    seen = []
    result = dcmcf.solve(uneven(0), start=rough.certificate, time_limit=200, on_progress=seen.append)
    assert (result.status, result.notes) == ("gap", ())
    assert all(rough.lower <= solution.lower and solution.upper <= rough.upper for solution in seen)
    assert dcmcf.check(result.certificate, instance=uneven(0)).valid


def test_the_search_is_told_what_the_start_cost_however_it_is_given(rough, tmp_path, monkeypatch):
    dcmcf.save_certificate(rough.certificate, tmp_path / "c")
    document, allowances = json.loads((tmp_path / "c").read_text()), []
    (tmp_path / "indented").write_text(json.dumps(document, indent=8))

    def race(job):
        allowances.append(job.allowance)
        yield

    monkeypatch.setattr(solving, "race", race)
    for start in (rough.certificate, tmp_path / "c", tmp_path / "indented"):
        dcmcf.solve(uneven(0), start=start)
    size = len(json.dumps(document["upper"]["proof"], separators=(",", ":")))
    assert [(each.start_bytes, each.start_seconds > 0) for each in allowances] == [(size, True)] * 3


def test_the_order_of_the_instance_does_not_matter(rough):
    instance = uneven(0)
    reordered = replace(instance, arcs=instance.arcs[::-1], commodities=instance.commodities[::-1])
    result = dcmcf.solve(reordered, start=rough.certificate, time_limit=1e-6)
    assert dcmcf.check(result.certificate, instance=reordered).upper == rough.upper


@pytest.mark.parametrize(
    "name", sorted(path.name for path in (ROOT / "tests/fixtures/version-1").glob("*.json*"))
)
def test_every_stored_certificate_is_a_start(name):
    path = ROOT / "tests/fixtures/version-1" / name
    try:
        stored = dcmcf.load_certificate(path)
    except InputError:
        with pytest.raises(InputError):
            dcmcf.solve(dcmcf.load(TWO_LINKS), start=path)
        return
    result = dcmcf.solve(stored.instance, start=path, gap=0, time_limit=0.2)
    assert not [note for note in result.notes if "stopped" in note or "discarded" in note]
    assert stored.lower is None or result.lower >= stored.lower.gamma
    assert stored.upper is None or result.upper <= stored.upper.gamma


def test_a_flow_alone_is_a_start_even_from_another_instance(rough, tmp_path):
    instance, flow = uneven(0), rough.certificate.lower.flow
    wider = replace(instance, arcs=[replace(arc, capacity=arc.capacity + 1) for arc in instance.arcs])
    dcmcf.write_routing(instance, flow, tmp_path / "r.csv")
    for start in (flow, tmp_path / "r.csv", Certificate(instance, rough.certificate.lower)):
        assert dcmcf.solve(wider, start=start, time_limit=1e-6).lower == pytest.approx(rough.lower, rel=1e-9)


def test_a_start_that_does_not_hold_is_refused(rough):
    instance, certificate = uneven(0), rough.certificate
    false = replace(certificate, upper=replace(certificate.upper, gamma=rough.lower))
    doubled = [PathFlow(entry.commodity, entry.path, 2 * entry.x) for entry in certificate.lower.flow]
    for network, start, message in [
        (uneven(1), certificate, "about another instance"),
        (instance, false, "rejects it: upper bound"),
        (instance, doubled, "rejects it: lower bound.*audit"),
        (instance, 7, "expected a certificate"),
        (instance, [7], "PathFlow"),
    ]:
        with pytest.raises(InputError, match=message):
            dcmcf.solve(network, start=start)
    with pytest.raises(InputError, match="only auto"):
        dcmcf.solve(instance, start=certificate, method="greedy")


def test_the_command_resumes_a_compressed_certificate_in_place(cli, tmp_path):
    first = cli("solve", TWO_LINKS, "--time-limit", "1e-6", "-o", "c.json.gz", "--json").json
    assert gzip.decompress((tmp_path / "c.json.gz").read_bytes()).startswith(b'{"format"')
    second = cli("solve", TWO_LINKS, "--start", "c.json.gz", "-o", "c.json.gz", "--cores", "1", "--json").json
    assert first["lower"] < second["lower"] <= Fraction(26, 9) < second["upper"] < first["upper"]
    assert cli("check", "c.json.gz", "--cores", "2", "--json").json["exact"] == second["exact"]
    assert cli("audit", TWO_LINKS, "c.json.gz", "--json").json["feasible"]
