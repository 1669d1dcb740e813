import json

import pytest

import dcmcf
from certify.checker.certificate import certificate_from_document
from certify.checker.verdict import check
from certify.formats.files import read_json
from certify.problem.document import instance_from_document
from certify.problem.errors import InputError
from dcmcf.api.generating import generate_partition, generate_random, generate_sat
from reductions.partition.gadget import build
from reductions.sat.dimacs import read_dimacs
from tests.reductions.sat.formulas import brute_force


def contents(folder):
    return {file.name: file.read_bytes() for file in folder.iterdir()}


def test_the_manifest_describes_the_files_and_makes_them_again(tmp_path, inline):
    arguments = ["generate", "partition", "--seed", 0, "--classic", "--certificates", "-o", "a/set", "--json"]
    manifest, folder = inline(*arguments).json, tmp_path / "a" / "set"
    assert manifest == read_json(folder / "manifest.json")
    assert [entry["answer"] for entry in manifest["instances"]] == ["yes", "no", "no"]
    for entry in manifest["instances"]:
        certificate = certificate_from_document(read_json(folder / entry["certificate"]))
        instance = instance_from_document(read_json(folder / entry["instance"]))
        assert certificate.instance == instance == build(entry["weights"])
        verdict = check(certificate)
        assert (verdict.lower, verdict.upper) == ((1, None) if entry["answer"] == "yes" else (None, 1))
    origin = manifest["generator"]
    assert origin["version"] == dcmcf.__version__
    generate_partition(seed=origin["seed"], **origin["parameters"], certificates=True, folder=tmp_path / "b")
    assert contents(tmp_path / "b") == contents(folder)


def test_asking_for_more_keeps_the_earlier_instances():
    few = generate_partition(seed=3, families=["no"])["instances"]
    assert few[0] in generate_partition(seed=3, count=3)["instances"]


def test_a_failed_run_writes_and_overwrites_nothing(tmp_path):
    with pytest.raises(InputError, match="found no proven NO"):
        generate_partition(seed=0, target=3, folder=tmp_path / "new")
    assert not list(tmp_path.iterdir())
    (tmp_path / "manifest.json").write_text("mine")
    for taken in (tmp_path, tmp_path / "manifest.json", tmp_path / "manifest.json" / "inside"):
        with pytest.raises(InputError, match=r"not an empty folder|cannot be written"):
            generate_partition(seed=0, folder=taken)
    assert contents(tmp_path) == {"manifest.json": b"mine"}


@pytest.mark.parametrize(
    ("options", "reason"),
    [
        ({"size": 8}, "multiple of 3"),
        ({"size": 3000}, "would need a network of"),
        ({"count": 0}, "count: expected 1 to"),
        ({"seed": None}, "seed: expected a whole number"),
        ({"families": []}, "at least one"),
        ({"certificates": True, "folder": None}, "need a folder"),
        ({"certificates": True, "size": 27}, "NO certificate for 27 weights would need"),
    ],
)
def test_bad_options_are_explained(tmp_path, options, reason):
    with pytest.raises(InputError, match=reason):
        generate_partition(**{"seed": 0, "folder": tmp_path / "set", **options})


def test_a_random_network_records_how_to_make_it_again(tmp_path, inline):
    printed = json.loads(inline("generate", "random", "--seed", 5).stdout)
    assert inline("generate", "random", "--seed", 5, "-o", "r.json", "--json").json["instance"] == "r.json"
    assert read_json(tmp_path / "r.json") == printed
    origin = printed["generator"]
    assert instance_from_document(printed) == generate_random(seed=origin["seed"], **origin["parameters"])


def test_the_sat_manifest_describes_the_files_and_makes_them_again(tmp_path, inline):
    manifest = inline(
        "generate", "sat", "-n", 8, "--bound", "1/4", "--certificates", "-o", "a", "--json"
    ).json
    assert [entry["answer"] for entry in manifest["instances"]] == ["yes", "no"]
    for entry in manifest["instances"]:
        formula, network, proof = (tmp_path / "a" / entry[key] for key in ("cnf", "instance", "certificate"))
        assert brute_force(read_dimacs(formula)) == (entry["answer"] == "yes")
        certificate = certificate_from_document(read_json(proof))
        assert certificate.instance == instance_from_document(read_json(network))
        assert certificate.instance == dcmcf.reduce(cnf=formula, bound=entry["bound"]).instance
        verdict = check(certificate)
        assert verdict.lower == 1 if entry["assignment"] else verdict.upper == 0.25
    origin = manifest["generator"]
    generate_sat(seed=origin["seed"], **origin["parameters"], certificates=True, folder=tmp_path / "b")
    assert contents(tmp_path / "b") == contents(tmp_path / "a")


def test_formulas_follow_the_seed_alone():
    first = generate_sat(seed=3, families="yes")["instances"][0]
    assert first in generate_sat(seed=3, count=2)["instances"]
    assert first not in generate_sat(seed=0)["instances"]


@pytest.mark.parametrize(
    ("options", "reason"),
    [
        ({"size": 2}, "at least 3 variables"),
        ({"size": 10**6}, "would need a network of"),
        ({"clauses": 0}, "clauses: expected at least 1"),
        ({"clauses": 5}, "found no NO formula"),
        ({"families": ["near-miss"]}, "not one of yes, no"),
        ({"bound": 2}, "bound: expected"),
    ],
)
def test_bad_options_for_formulas_are_explained(tmp_path, options, reason):
    with pytest.raises(InputError, match=reason):
        generate_sat(seed=0, folder=tmp_path / "set", **options)
    assert not list(tmp_path.iterdir())
