"""What holds for a certificate as a whole, whatever its proof."""

import json
from collections import namedtuple
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest

from certify.checker import verdict
from certify.checker.certificate import certificate_from_document, certificate_to_document
from certify.checker.ignored import ignored_text
from certify.checker.verdict import Verdict, check
from dcmcf import Arc, Certificate, Commodity, InputError, Instance, Lower, PathFlow, Upper

STORED = Path(__file__).parents[2] / "fixtures" / "version-1"
LINK = Instance("", [Arc("a", "s", "t", 100)], [Commodity("k", "s", "t", 1, 1, "all")])
FULL = Lower(99, [PathFlow("k", ["a"], 99)])


def stored(name):
    return json.loads((STORED / f"{name}.json").read_text())


@pytest.mark.parametrize(
    ("name", "lower", "upper"), [("rents", "26/9", "2.9"), ("projection", 50, 65), ("max-hops", 23, "23.4")]
)
def test_stored_certificates_over_all_paths(name, lower, upper):
    certificate = certificate_from_document(stored(name))
    assert check(certificate) == Verdict(True, Fraction(lower), Fraction(upper), strict=True)
    assert certificate_to_document(certificate) == stored(name)


def test_a_hop_limit_is_part_of_the_claim():
    document = stored("max-hops")
    del document["instance"]["commodities"][0]["max_hops"]
    assert check(certificate_from_document(document)).reason.startswith("upper bound")
    document = stored("projection")
    for hops, reason in ((2, None), (1, "lower bound: flow[0] of commodity 'k': the path has too many hops")):
        document["instance"]["commodities"][0]["max_hops"] = hops
        assert check(certificate_from_document(document)).reason == reason


def test_numpys_integers_do_not_reach_the_arithmetic():
    proof = {
        "kind": "refutation",
        "unit": Fraction(np.int64(4)),
        "scale": 2**62,
        "steps": [{"rule": "empty"}],
    }
    assert "the case is not empty" in check(Certificate(LINK, upper=Upper(1, proof))).reason
    with pytest.raises(InputError, match="whole numbers"):
        check(Certificate(LINK, upper=Upper(1, proof | {"scale": np.int64(4)})))


def test_only_the_exact_types_make_a_certificate():
    entry = namedtuple("Entry", "commodity path x")("k", ("a",), 0.5)
    with pytest.raises(InputError, match="expected PathFlow objects"):
        Lower(1, [entry])
    for parts in ((None, FULL), (LINK, (1, ())), (LINK, None, FULL)):
        with pytest.raises(InputError, match=r"certificate: \w+: expected"):
            Certificate(*parts)


def test_crossed_bounds_are_rejected_even_if_a_proof_passes(monkeypatch):
    monkeypatch.setitem(verdict._PROOFS, "rents", lambda *_: None)
    assert check(Certificate(LINK, FULL, Upper(99, {"kind": "rents"}))).valid
    crossed = check(Certificate(LINK, FULL, Upper("98.999", {"kind": "rents"})))
    assert crossed == Verdict(False, reason="the lower bound is above the upper bound")


def test_a_misspelt_side_is_named():
    document = stored("refutation")
    document["Upper"] = document.pop("upper")
    result = check(certificate_from_document(document))
    assert (result.valid, result.upper, result.ignored) == (True, None, ("Upper",))
    del document["lower"]
    with pytest.raises(InputError, match=r"claims nothing.*; ignored.*'Upper'"):
        check(certificate_from_document(document))


@pytest.mark.parametrize("name", ["refutation", "forcing", "stranded", "rents", "projection"])
def test_every_key_that_is_not_read_is_named_once(name):
    document, places = stored(name), set()
    assert check(certificate_from_document(document)).ignored == ()

    def mark(value, place):
        if isinstance(value, list):
            for item in value:
                mark(item, place)
        elif isinstance(value, dict):
            for key in value.keys() - {"arcs", "commodities", "units", "terms", "delays", "at"}:
                mark(value[key], f"{place}{key}.")
            value["note"] = {"rule": "empty", "inside": 1}
            places.add(f"{place}note")

    mark(document, "")
    result = check(certificate_from_document(document))
    assert (result.valid, sorted(result.ignored)) == (True, sorted(places))


def test_a_key_of_another_rule_is_named_when_the_proof_fails_for_it():
    proof = {"kind": "refutation", "unit": 1, "scale": 9, "steps": [{"rule": "empty", "high": []}]}
    result = check(Certificate(LINK, upper=Upper(1, proof)))
    assert (result.valid, result.ignored) == (False, ("upper.proof.steps.high",))


def test_many_ignored_keys_take_one_short_line():
    assert ignored_text(list("abcdefghij")).endswith("'i', 'j'")
    assert ignored_text(list("abcdefghijk")).endswith("'j' and 1 more")


def test_null_stands_only_for_the_stated_absences():
    document = stored("flow") | {"upper": None}
    document["instance"]["units"] = document["instance"]["commodities"][0]["max_hops"] = None
    assert check(certificate_from_document(document)).valid
    document["instance"]["arcs"][0]["latency"] = None
    with pytest.raises(InputError, match="latency: expected a number"):
        certificate_from_document(document)
