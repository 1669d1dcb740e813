"""The verified checker and Python's give one answer. A disagreement is a bug in one of them."""

import json
import os
import random
import subprocess
import sys
from collections import Counter
from fractions import Fraction
from pathlib import Path

import pytest

import dcmcf
from certify.checker.certificate import certificate_to_document
from tests.formal.agreement import MALFORMED, agreed

pytestmark = pytest.mark.usefixtures("built")

ROOT = Path(__file__).parents[2]
STORED = {
    path.stem: json.loads(text)
    for path in sorted((ROOT / "tests/fixtures/version-1").glob("*.json"))
    if "dcmcf-certificate" in (text := path.read_text())
}
MUTANTS, MUTANTS_OF_LARGE, LARGE_BYTES = 150, 30, 30_000
OTHER_TYPES = [None, True, "", "x", [], {}, 1.0, "1", -1, [[]]]


def places(value):
    """Each container within `value`, with each of its keys."""
    for key in list(value) if isinstance(value, dict) else range(len(value)):
        yield value, key
        if isinstance(value[key], dict | list):
            yield from places(value[key])


def altered(value, others, draw):
    """A number that is a little or far off, or another string of the certificate."""
    if isinstance(value, int):
        return draw.choice([value + 1, value - 1, 0, -value, 2 * value, value // 2])
    try:
        return str(
            Fraction(value)
            * draw.choice([0, -1, 2, Fraction(1, 2), Fraction(999_999, 10**6), Fraction(101, 100)])
        )
    except ValueError:
        return draw.choice(others)


def mutant(text, draw):
    """The certificate with one value changed, dropped, repeated, moved or of another type."""
    document = json.loads(text)
    instance = document["instance"]
    parts = [instance["arcs"], instance["commodities"], document.get("lower"), *[document.get("upper")] * 3]
    found = list(places(draw.choice([part for part in parts if part])))
    holder, key = draw.choice(found)
    change = draw.random()
    if change < 0.7 and isinstance(holder[key], int | str):
        holder[key] = altered(holder[key], [h[k] for h, k in found if isinstance(h[k], str)], draw)
    elif change < 0.8:
        del holder[key]
    elif change < 0.85 and isinstance(holder, list):
        holder.insert(key, holder[key])
    elif change < 0.92 and isinstance(holder, list):
        holder.append(holder.pop(key))
    else:
        holder[key] = draw.choice(OTHER_TYPES)
    return document


def answers_to_mutants(document, seed):
    draw, text = random.Random(seed), json.dumps(document)
    answers = Counter()
    for _ in range(MUTANTS if len(text) < LARGE_BYTES else MUTANTS_OF_LARGE):
        answers[agreed(mutant(text, draw))[0]] += 1
    return answers


def test_every_kind_of_proof_is_stored():
    kinds = {document["upper"]["proof"]["kind"] for document in STORED.values() if "upper" in document}
    assert kinds == {"refutation", "rents", "projection", "forcing", "stranded"}


@pytest.mark.parametrize("name", STORED)
def test_stored_certificates_and_their_mutants(name):
    assert agreed(STORED[name])[0] == "valid"
    answers = answers_to_mutants(STORED[name], name)
    assert min(answers[kind] for kind in ("valid", "rejected", "malformed")) > 0


@pytest.mark.parametrize("paths", [3, "all"])
def test_a_fresh_solution_and_its_mutants(cli, tmp_path, paths):
    cli(
        "generate",
        "random",
        "--nodes",
        7,
        "--links",
        11,
        "--commodities",
        6,
        "--seed",
        5,
        "-o",
        "network.json",
    )
    instance = dcmcf.load(tmp_path / "network.json", paths=paths, override=True)
    document = certificate_to_document(dcmcf.solve(instance, gap=0.01, time_limit=5).certificate)
    assert agreed(document)[0] == "valid"
    assert answers_to_mutants(document, paths)["rejected"] > 0


@pytest.mark.parametrize(("weights", "side"), [((4, 5, 6, 4, 5, 6), "lower"), ((4, 4, 4, 4, 4, 6), "upper")])
def test_both_answers_of_the_reduction_and_their_mutants(cli, tmp_path, weights, side):
    cli("reduce", *weights, "--certificate", "answer.json")
    document = json.loads((tmp_path / "answer.json").read_text())
    assert side in document
    assert agreed(document)[0] == "valid"
    assert answers_to_mutants(document, side)["rejected"] > 0


def test_every_certificate_in_the_python_checkers_own_tests(tmp_path):
    """They break each constraint and each kind of step singly, and try each rule at its threshold."""
    record = tmp_path / "record"
    command = [sys.executable, "-m", "pytest", "-q", "-p", "tests.formal.recording", "tests/certify/checker"]
    # Those on the limits of work are left out: the verified checker has limits of its own.
    command += ["--ignore", "tests/certify/checker/test_work.py", "-p", "no:cacheprovider"]
    subprocess.run(command, cwd=ROOT, env=os.environ | {"RECORD": str(record)}, check=True, timeout=900)
    texts = sorted(set(record.read_text().splitlines()))
    answers = Counter(agreed(text)[:2] for text in texts)
    assert min(answers[("rejected", side)] for side in ("flow", "proof", "unfinished")) >= 30
    assert min(answers["valid", None], answers[MALFORMED]) >= 30
