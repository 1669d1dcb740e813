"""`dcmcf check --verified`, with the real toolchain."""

import json
from fractions import Fraction
from itertools import permutations
from pathlib import Path

import pytest

import dcmcf
from certify.verified import building, running
from dcmcf import Arc, Certificate, Commodity, Instance, Upper

ROOT = Path(__file__).parents[2]
FIXTURES = ROOT / "tests/fixtures/version-1"
RENTS = FIXTURES / "rents.json"


def test_the_first_use_builds_the_checker_and_shows_progress(cli, tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "a cache"))
    monkeypatch.setenv("MAKEFLAGS", "-n")
    shown = []
    program = building.program(shown.append)
    assert shown[0].startswith("building the verified checker")
    assert shown[-1] == f"[{len(shown) - 1}/{len(shown) - 1}] Coq checks program/Extract.v"
    assert list(program.parent.iterdir()) == [program]
    second = cli("check", RENTS, "--verified")
    assert (second.returncode, second.stderr) == (0, "")
    assert "checked by the verified checker" in second.stdout


@pytest.mark.parametrize("name", ["flow", "forcing", "stranded", "max-hops"])
def test_the_output_is_pythons_with_the_checkers_name(built, cli, name):
    path = FIXTURES / f"{name}.json"
    assert cli("check", path, "--verified", "--json").json == cli("check", path, "--json").json | {
        "checker": "verified"
    }


def test_a_rejection_names_the_place_and_what_was_ignored(built, cli, tmp_path):
    document = json.loads(RENTS.read_text())
    document["lower"] |= {"gamma": "2.89", "gama": 1}
    (tmp_path / "wrong.json").write_text(json.dumps(document), encoding="utf-16")
    result = cli("check", "wrong.json", "--verified", "--json")
    assert result.returncode == 1
    assert result.json["reason"] == "lower bound: commodity 'k': it carries less than gamma"
    assert (result.json["checker"], result.json["ignored"]) == ("verified", ["lower.gama"])


def test_a_malformed_proof_is_bad_input(built, cli, tmp_path):
    (tmp_path / "bad.json").write_text(RENTS.read_text().replace('"rents"', '"faith"'))
    result = cli("check", "bad.json", "--verified")
    assert result.returncode == 2
    assert result.stderr == 'error: bad.json: upper: proof: "faith" is not a kind of proof\n'


def test_the_function_takes_a_file_or_a_certificate_and_leaves_python_out(built, monkeypatch):
    monkeypatch.delattr("certify.checker.verdict.check")
    loaded = dcmcf.load_certificate(RENTS)
    for given in (RENTS, loaded):
        verdict = dcmcf.check(given, instance=loaded.instance, verified=True)
        assert verdict == dcmcf.Verdict(True, Fraction(26, 9), Fraction(29, 10), strict=True)
    other = dcmcf.load(ROOT / "examples/crossing.json")
    assert "another instance" in dcmcf.check(RENTS, instance=other, verified=True).reason


@pytest.mark.parametrize(
    "limits", [{"SECONDS_PER_SMALL_FILE": 1}, {"BASE_MEMORY_BYTES": 0}], ids=["time", "memory"]
)
def test_too_many_paths_get_a_refusal_and_no_verdict(built, monkeypatch, limits):
    arcs = [Arc(f"{u}>{v}", u, v, 1) for u, v in permutations(range(16), 2)]
    instance = Instance("complete", arcs, [Commodity("k", 0, 1, 1, 99, "all")])
    proof = {"kind": "refutation", "unit": "1", "scale": 1, "steps": []}
    for name, value in limits.items():
        monkeypatch.setattr(running, name, value)
    with pytest.raises(dcmcf.InputError, match="the verified checker decided nothing"):
        dcmcf.check(Certificate(instance, upper=Upper(99, proof)), verified=True)
