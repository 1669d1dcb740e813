"""Third-party files, where they are present."""

import json
from collections import Counter
from fractions import Fraction

import pytest

from certify.problem.errors import InputError
from dcmcf.api.loading import load


def quietly(source, **options):
    return load(source, on_note=lambda _: None, **options)


def test_the_papers_networks(shared):
    files = sorted((shared / "instances").glob("*.json"))
    assert len(files) == 19
    for file in files:
        frozen = json.loads(file.read_text())
        ours = quietly(
            shared / "samples/sndlib/native" / f"{file.stem}.txt", paths=10, max_hops=99, override=True
        )
        arcs = Counter((arc.tail, arc.head, arc.capacity) for arc in ours.arcs)
        expected = Counter((arc["from"], arc["to"], Fraction(arc["capacity"])) for arc in frozen["arcs"])
        assert not expected - arcs
        assert (arcs - expected).total() == (8 if file.stem == "ta1" else 0)
        assert [(k.source, k.target, k.size) for k in ours.commodities] == [
            (k["from"], k["to"], Fraction(k["size"])) for k in frozen["commodities"]
        ]
        if file.stem != "ta1":
            assert ours.commodities[0].max_delay == Fraction(frozen["commodities"][0]["max_delay"])


def test_twins(shared):
    folder = shared / "samples/sndlib"
    pairs = [(xml, folder / "native" / f"{xml.stem}.txt") for xml in (folder / "xml").iterdir()]
    for xml, native in [*pairs, (folder / "format/network.xml", folder / "format/network.txt")]:
        assert quietly(xml) == quietly(native)


def test_edited_files(shared):
    counts = {
        file.name: len(quietly(file).commodities) for file in (shared / "samples/sndlib/edited").iterdir()
    }
    assert sorted(counts.values()) == [3, 132, 132, 210]


def test_separate_demands(shared):
    samples = shared / "samples"
    abilene, empty, _ = sorted((samples / "sndlib/matrices").iterdir())
    instance = quietly(samples / "sndlib/native/abilene.txt", demands=abilene)
    assert instance.commodity["WASHng_STTLng"].size == Fraction("29.760203")
    with pytest.raises(InputError, match="holds no demands"):
        quietly(samples / "sndlib/native/geant.txt", demands=empty)
    instance = quietly(samples / "repetita/Abilene.graph", demands=samples / "repetita/Abilene.0000.demands")
    assert (instance.arcs[0].capacity, instance.arcs[0].latency) == (829440, Fraction(1913, 10**6))
