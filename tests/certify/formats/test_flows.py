import json
from dataclasses import replace
from fractions import Fraction as F

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from certify.formats.flows import ClaimedFlow, read_flow
from certify.problem.errors import InputError
from certify.problem.instance import Arc, Commodity, Instance, PathFlow
from dcmcf.api.auditing import audit
from dcmcf.api.summarising import write_routing

NETWORK = Instance(
    "towns",
    [Arc("a", "São Paulo", "u", 9), Arc("é", "u", "t", 9), Arc("7", "São Paulo", "t", 9)],
    [Commodity("Zürich", "São Paulo", "t", 1, 1, "all")],
)
FLOW = (PathFlow("Zürich", ["a", "é"], "0.25"), PathFlow("Zürich", ["7"], "1.5"))
ENTRIES = [
    {"commodity": "Zürich", "path": ["a", "é"], "x": 0.25},
    {"commodity": "Zürich", "path": [7], "x": "3/2"},
]
CSV = "commodity,path,x\nZürich,a é,0.25\nZürich,7,1.5\n"


def read(folder, content, instance=NETWORK):
    file = folder / "flow"
    file.write_bytes(content if isinstance(content, bytes) else content.encode())
    return read_flow(file, instance)


@pytest.mark.parametrize(
    "content",
    [
        CSV,
        CSV.encode("utf-8-sig"),
        CSV + "#Zürich,7,9\n",
        CSV.encode("utf-16"),
        CSV.replace("\n", "\r\n").encode("cp1252"),
        CSV.replace("ü", "u\u0308"),
        CSV.replace(",", ";").replace(".", ","),
        CSV.replace(",", "\t").replace("0.25", "2.5E-1"),
        "Routing of May\n\n Demand , LINKS , X \n,,\nZürich, a > é ,0.25\n\nZürich,7,1.5",
        *(CSV.replace("a é", cell) for cell in ('"a, é"', "a;é", "a|é", "a->é", '"[""a"", ""é""]"')),
        "commodity,route,x\nZürich,São Paulo > u > t,0.25\nZürich,São Paulo>t,1.5\n",
        json.dumps(ENTRIES),
        json.dumps({"flow": ENTRIES}, ensure_ascii=False).encode("utf-16"),
    ],
)
def test_a_flow_is_the_same_however_it_is_saved(tmp_path, content):
    assert read(tmp_path, content) == ClaimedFlow(FLOW)


def test_a_claim_is_read_from_an_object_or_a_certificate(tmp_path):
    lower = {"gamma": 1.1, "flow": ENTRIES}
    for document in (lower, {"format": "dcmcf-certificate", "version": 1, "lower": lower}):
        assert read(tmp_path, json.dumps(document)) == ClaimedFlow(FLOW, F(11, 10))


@pytest.mark.parametrize(
    "name", ["=1+1", " padded ", "a;-b", 'say "x", y', "line\nbreak", "[1]", "#1", "A>B"]
)
def test_an_exported_routing_is_read_back_exactly(tmp_path, name):
    instance = Instance("odd", [Arc(name, "s", "t", 9)], [Commodity(name, "s", "t", 1, 1, "all")])
    flow = (PathFlow(name, [name], F(7, 3)),)
    write_routing(instance, flow, tmp_path / "routing.csv")
    assert read_flow(tmp_path / "routing.csv", instance).flow == flow


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (CSV.replace("Zürich,7", "Bern,7"), "line 3: unknown commodity 'Bern'"),
        (CSV.replace("a é", "a q"), "line 2: unknown arc 'q'"),
        (CSV.replace("a é", "a"), "line 2: the path .* is broken"),
        (CSV + "Zürich,7,1\n", "line 4: .* already has a flow"),
        (CSV.replace("1.5", "nan"), "line 3, x: "),
        (CSV.replace("1.5", "1e999999999"), "line 3, x: the exponent"),
        (CSV.replace("1.5", ""), "line 3: the cell for x is empty"),
        (CSV.replace(",7,", ",,"), "line 3: there is no path"),
        (CSV.replace(",x", ",x (%)"), "cannot be in '%'"),
        ("commodity,route,x\nZürich,t > u,1\n", "no arc leads from 't' to 'u'"),
        ("a,b\n1,2\n", "no header row"),
        ("commodity,path\nZürich,7\n", 'line 1: the header has no column "x"'),
        ("# my solver\n" + json.dumps(ENTRIES, indent=1), "line 2: JSON has no comments"),
        ("/* my solver */ " + json.dumps({"flow": ENTRIES}), "line 1: JSON has no comments"),
        ("", "flow: "),
        (json.dumps(ENTRIES)[:-9], "flow: "),
        (json.dumps(ENTRIES).replace("0.25", "Infinity"), "flow: "),
        (json.dumps(ENTRIES).replace("0.25", "true"), r"flow\[0\].x: expected a number"),
        (json.dumps({"gamma": -1, "flow": []}), "must not be negative"),
        ('{"flow": [], "flow": []}', "flow: "),
        ('{"format": "dcmcf-certificate", "version": 2}', "newer"),
        ('{"format": "dcmcf-certificate", "version": 1}', '"lower" is missing'),
        ('{"format": "dcmcf-instance", "version": 1}', "the format is"),
        pytest.param("[" * 100_000, "flow: ", id="deep"),
    ],
)
def test_a_bad_file_gets_one_line_with_the_place(tmp_path, content, message):
    with pytest.raises(InputError, match=message) as error:
        read(tmp_path, content)
    assert str(error.value).startswith(str(tmp_path))
    assert "\n" not in str(error.value)


def test_what_a_table_cannot_tell_apart_is_not_guessed(tmp_path):
    doubled = replace(NETWORK, arcs=(*NETWORK.arcs, Arc("7 ", "São Paulo", "t", 1)))
    with pytest.raises(InputError, match="could be '7' or '7 '"):
        read(tmp_path, CSV, doubled)
    with pytest.raises(InputError, match="several arcs lead"):
        read(tmp_path, "commodity,route,x\nZürich,São Paulo > t,1\n", doubled)
    assert read(tmp_path, json.dumps(ENTRIES), doubled).flow == FLOW


PIECES = [
    b"",
    b",",
    b";",
    b'"',
    b"[",
    b"]",
    b"{",
    b"}",
    b"\n",
    b"-",
    b"e300",
    b"/0",
    b"null",
    b"\\ud800",
    b"\x1b",
]


@settings(max_examples=8 * settings().max_examples)
@given(
    st.sampled_from([CSV, json.dumps({"gamma": 1, "flow": ENTRIES})]),
    st.lists(
        st.tuples(st.integers(0, 150), st.integers(0, 6), st.sampled_from(PIECES) | st.binary(max_size=3)),
        min_size=1,
        max_size=3,
    ),
)
def test_a_mutated_file_is_audited_or_refused_in_one_line(tmp_path_factory, text, edits):
    content = bytearray(text.encode())
    for start, length, piece in edits:
        start %= len(content)
        content[start : start + length] = piece
    try:
        claimed = read(tmp_path_factory.getbasetemp(), bytes(content))
    except InputError as error:
        assert str(error).isprintable()
    else:
        result = audit(NETWORK, claimed.flow)
        assert result.gamma == sum(max(entry.x, 0) for entry in claimed.flow)
