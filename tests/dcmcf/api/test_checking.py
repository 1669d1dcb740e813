"""`dcmcf check` on stored certificates, whole and tampered with."""

import copy
import json
import re
from dataclasses import replace
from fractions import Fraction
from pathlib import Path
from xml.etree import ElementTree

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import dcmcf
from certify.checker.certificate import certificate_from_document
from certify.problem.document import instance_to_document

STORED = Path(__file__).parents[2] / "fixtures" / "version-1"
REFUTATION = json.loads((STORED / "refutation.json").read_text())
STEPS = REFUTATION["upper"]["proof"]["steps"]


def verdict_of(document):
    return dcmcf.check(certificate_from_document(document))


@pytest.mark.parametrize(("name", "bounds"), json.loads((STORED / "bounds.json").read_text()).items())
def test_every_stored_certificate_is_accepted_and_written_back_whole(name, bounds, tmp_path):
    verdict = dcmcf.check(STORED / name)
    assert (verdict.valid, verdict.lower, verdict.upper) == (True, *(b and Fraction(b) for b in bounds))
    dcmcf.save_certificate(dcmcf.load_certificate(STORED / name), tmp_path / name)
    assert json.loads((tmp_path / name).read_text()) == json.loads((STORED / name).read_text())


@pytest.mark.parametrize("name", ["instance.json", "instance-with-units.json", "instance-all-paths.json"])
def test_every_stored_instance_opens_whole(name):
    stored = json.loads((STORED / name).read_text())
    stored.pop("generator", None)
    assert instance_to_document(dcmcf.load(STORED / name)) == stored


def overreach(step):
    if "low" in step:
        step["low"][0][1] = step["low"][0][1] * 11 // 10
    else:
        largest = max(step["high"], key=lambda row: row[1])
        largest[1] = largest[1] * 9 // 10


def bounded(step):
    return "low" in step or "high" in step


# How to find each kind of step, how to break it, and the reason to expect.
BREAKS = {
    "limits": (lambda s: s["rule"] == "limits", overreach, "is not shown to be"),
    "priced bound": (lambda s: s["rule"] == "prices" and bounded(s), overreach, "is not shown to be"),
    "tolls": (lambda s: "paths" in s, lambda s: s.pop("paths"), "no contradiction"),
    "pieces": (lambda s: "paths" in s, lambda s: s.pop("pieces"), "no contradiction"),
    "weight": (lambda s: "paths" in s, lambda s: s["paths"][-1].__setitem__(1, -1), "negative"),
    "not empty": (lambda s: "paths" in s, lambda s: s.update(rule="empty"), "not empty"),
}


def places(kind):
    found = [number for number, step in enumerate(STEPS) if kind(step)]
    assert len(found) >= 3
    return found[0], found[len(found) // 2], found[-1]


@pytest.mark.parametrize("place", range(3), ids=["first", "middle", "last"])
@pytest.mark.parametrize("name", BREAKS)
def test_a_broken_step_is_rejected_with_its_number_and_reason(name, place):
    kind, damage, reason = BREAKS[name]
    document, number = copy.deepcopy(REFUTATION), places(kind)[place]
    step = document["upper"]["proof"]["steps"][number]
    damage(step)
    assert re.match(
        rf"upper bound: step {number} \({step['rule']}\): .*{reason}", verdict_of(document).reason
    )


@pytest.mark.parametrize("place", range(3), ids=["first", "middle", "last"])
@pytest.mark.parametrize("change", ["drop a branch", "branch elsewhere", "drop a closing step"])
def test_a_broken_tree_is_rejected(change, place):
    document = copy.deepcopy(REFUTATION)
    steps = document["upper"]["proof"]["steps"]
    number = places((lambda s: "paths" in s) if "closing" in change else (lambda s: s["rule"] == "branch"))[
        place
    ]
    if "drop" in change:
        del steps[number]
    else:
        steps[number]["path"] = 0
    found = re.match(r"upper bound: (?:step|the proof ends after) (\d+)", verdict_of(document).reason)
    assert int(found[1]) >= number


def test_a_lowered_upper_bound_is_rejected():
    document = copy.deepcopy(REFUTATION)
    document["upper"]["gamma"] = document["lower"]["gamma"]
    assert verdict_of(document).reason.startswith("upper bound: step")


@pytest.mark.parametrize(
    ("items", "key", "factor"),
    [
        ("arcs", "capacity", "1.02"),
        ("commodities", "max_delay", "1.05"),
        ("commodities", "size", "0.98"),
        ("arcs", "latency", "0"),
    ],
)
def test_a_proof_moved_to_a_roomier_instance_is_rejected(items, key, factor):
    document = copy.deepcopy(REFUTATION)
    for item in document["instance"][items]:
        item[key] = str(Fraction(item.get(key, 0)) * Fraction(factor))
    assert verdict_of(document).reason.startswith("upper bound: step")


def test_the_instance_must_be_the_given_one():
    certificate = dcmcf.load_certificate(STORED / "refutation.json")
    instance = certificate.instance
    arcs, (k, *others) = instance.arcs, instance.commodities
    reordered = replace(
        instance, name="x", arcs=arcs[::-1], commodities=[*others, replace(k, paths=k.paths[::-1])]
    )
    assert dcmcf.check(certificate, instance=reordered).valid
    for other in [
        replace(instance, arcs=[*arcs[:-1], replace(arcs[-1], latency=9)]),
        replace(instance, arcs=[*arcs, replace(arcs[0], id="extra")]),
        replace(instance, commodities=others),
        *(
            replace(instance, commodities=[replace(k, **change), *others])
            for change in ({"size": 7777}, {"max_delay": 7}, {"paths": k.paths[1:]}, {"paths": "all"})
        ),
    ]:
        assert "about another instance" in dcmcf.check(certificate, instance=other).reason


def test_the_command_gives_each_outcome_its_exit_code(cli, tmp_path):
    valid = cli("check", STORED / "forcing.json", "--junit", "good.xml")
    assert (valid.returncode, valid.stdout.splitlines()[:2]) == (
        0,
        ["valid: optimum <= 1", "no flow reaches 1"],
    )
    assert ElementTree.parse(tmp_path / "good.xml").getroot().get("failures") == "0"

    (tmp_path / "c").write_text(json.dumps(REFUTATION | {"lower": REFUTATION["lower"] | {"gamma": "1000"}}))
    rejected = cli("check", "c", "--json", "--junit", "bad.xml")
    assert (rejected.returncode, rejected.json["valid"]) == (1, False)
    assert ElementTree.parse(tmp_path / "bad.xml").find(".//failure").text.endswith(rejected.json["reason"])
    assert cli("check", STORED / "stranded.json", "--instance", STORED / "instance.json").returncode == 1


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "empty"),
        (json.dumps(REFUTATION)[:900], "line 1"),
        ("[]", "expected an object"),
        (json.dumps(REFUTATION | {"version": 2}), "newer"),
        (json.dumps(REFUTATION["instance"]), 'not "dcmcf-certificate"'),
        (json.dumps(REFUTATION)[:-1] + ', "lower": null}', "lower"),
        (json.dumps(REFUTATION | {"upper": {"gamma": "1e999999999", "proof": {}}}), "exponent"),
        (json.dumps(REFUTATION | {"upper": {"gamma": "1e9", "proof": {"kind": "refutation"}}}), "missing"),
    ],
    ids=range(8),
)
def test_a_malformed_certificate_gets_one_line_with_the_file(cli, tmp_path, content, message):
    (tmp_path / "odd.json").write_text(content)
    result = cli("check", "odd.json")
    assert result.returncode == 2
    assert re.fullmatch(rf"error: odd\.json\b.*{message}.*\n", result.stderr)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1251"])
def test_a_certificate_may_be_any_unicode_but_no_code_page(tmp_path, encoding):
    text = (STORED / "flow.json").read_text().replace("two-links", "Сеть")
    (tmp_path / "c").write_text(text, encoding=encoding)
    if encoding.startswith("utf"):
        assert dcmcf.load_certificate(tmp_path / "c").instance.name == "Сеть"
    else:
        with pytest.raises(dcmcf.InputError, match="save it as UTF-8"):
            dcmcf.check(tmp_path / "c")


JUNK = st.sampled_from(
    [None, True, -1, 0, 1, 2, 10**400, Fraction(1, 2), "", "0", "all", [], [[]], [0], [[0, 0]], {}]
)


@settings(max_examples=12 * settings().max_examples)
@given(st.data())
def test_no_edit_crashes_the_checker_or_proves_a_false_bound(data):
    document = json.loads((STORED / "refutation.json").read_text())
    holder, key = document, data.draw(st.sampled_from(["upper", "upper", "lower", "instance"]))
    side = key
    while isinstance(inner := holder[key], dict | list) and inner and data.draw(st.integers(0, 9)):
        holder, key = (
            inner,
            data.draw(st.sampled_from(list(inner) if isinstance(inner, dict) else range(len(inner)))),
        )
    holder[key] = data.draw(JUNK)
    try:
        verdict = verdict_of(document)
    except dcmcf.InputError as error:
        assert "\n" not in str(error)
        return
    assert verdict.valid == (verdict.reason is None)
    if verdict.valid and side != "instance":
        assert verdict.upper is None or verdict.upper >= Fraction(REFUTATION["lower"]["gamma"])
        assert verdict.lower is None or verdict.lower <= Fraction(REFUTATION["upper"]["gamma"])
