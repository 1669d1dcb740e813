import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from certify.problem.document import instance_from_document, instance_to_document
from certify.problem.errors import InputError
from tests.certify.formats import samples as s
from tests.certify.formats.samples import read

ENTITIES = '<!DOCTYPE network [<!ENTITY a "aaaa"><!ENTITY b "&a;&a;&a;">]>\n<network '

# The case, the text to replace in its network or else its demands, the replacement, and the message.
FAULTS = [
    ("native", "L3 ( A C )", "L3 ( A Q )", "line 16: unknown node 'Q'"),
    ("native", "L3 ( A C )", "L1 ( A C )", "line 16: the link id 'L1' is repeated"),
    ("native", "  C\n", "  B\n", "line 9: the node id 'B' is repeated"),
    ("native", "D3 (", "D2 (", "line 21: the demand id 'D2' is repeated"),
    ("native", "5.5", "-5.5", "line 19, demand value: '-5.5' is negative"),
    ("native", "5.5", "inf", "line 19, demand value: 'inf' is not a finite"),
    ("native", "5.5", "1e999999999", "line 19, demand value: the exponent"),
    ("native", "L2 L10", "L10 L2", "line 24: path 1 of 'D1' is broken: 'L10' does not start at 'A'"),
    ("native", "L2 L10", "L2 L1 L3", "line 24: .* node 'A' is visited twice"),
    ("native", "L2 L10", "L2", "line 24: .* ends at 'B'"),
    ("native", "L2 L10", "L2 L11", "line 24: .* unknown link 'L11'"),
    ("native", "  D1 (\n", "  D9 (\n", "line 24: unknown demand 'D9'"),
    ("native", "  )\n)\n", "", "line 26: .*truncated"),
    ("native", "version: 1.0", "version: 2.0", "line 1: .*newer"),
    ("native", "type: network", "type: solution", "line 1: .*'solution'"),
    ("native", "2 1 ()", "2 1.5", "line 20, hop limit"),
    ("xml", "</demands>\n</network>\n", "</dem", "line 25: .*truncated"),
    ("xml", "<network ", ENTITIES, "line 2: XML entities"),
    ("xml", "<network ", '<!DOCTYPE network [<!ENTITY a SYSTEM "absent">]><network ', "line 2: XML entities"),
    ("xml", 'version="1.0">', 'version="1.1">', "line 2: .*newer"),
    ("xml", "<demandValue>3</demandValue>", "", "line 24: <demand> has no <demandValue>"),
    ("xml", "<meta>", "<a>" * 300, "line 3: .*nested"),
    ("repetita", "edge_1 1 0 10 1200 1500\n", "", "line 6: 2 rows are announced and 1 follow"),
    ("repetita", "demand_1 1 0", "demand_1 2 0", "line 4: unknown node '2'"),
    ("repetita", "DEMANDS 2", "DEMANDS 1", "line 4: there are more rows"),
    ("repetita", "2400", "NaN", "line 8, bw: 'NaN' is not a finite"),
    ("gml", "target 2", "target 7", "line 8: unknown node '7'"),
    ("gml", "id 2", "id 1", "line 5: the node id '1' is repeated"),
    ("gml", '"leased" ]\n]', '"lea', "line 8: .*truncated"),
    ("gml", "Internal 1", "a [ " * 300, "line 3: .*nested"),
    ("graphml", "600000000.0", "-6", "line 11, capacity: '-6' is negative"),
    ("graphml", '<node id="2"/>', "<hyperedge/>", "line 9: hyperedges"),
    ("list", "south", "north", "line 3: the link id 'north' is repeated"),
    ("list", "Genève,Zürich,48", "Geneve,Zürich,48", "line 3: unknown node 'Geneve'; did you mean 'Genève'"),
    ("list", "12.25", "12,25", "line 4: the row has more cells"),
    ("list", ",12.25\n", "", "line 4: .*truncated"),
    ("list", "direct", '"direct', "line 4: a quoted cell is broken"),
    ("list", "Capacity (Mbit/s)", "Capacity (MB/s)", "line 2, .*bits or bytes"),
    ("list", "Capacity (Mbit/s)", "Capacity (%)", "line 2, .*not a unit of rate"),
    ("list", "Capacity (Mbit/s)", "Capacity", "line 2, capacity: 1200 has no unit.*--rate-unit"),
    ("list", "Capacity (Mbit/s)", "Kapazität", "no column is headed \"capacity\".*'Kapazität'"),
    ("list", "Latency (ms)", "Latency", "line 2, latency: 2.5 has no unit.*--time-unit"),
    ("list", "Link,", "Capacity,", "line 1: .* both name the column capacity"),
    ("list", "120.5,30", "120.5,0", "line 2, max_delay: it must be above zero"),
    ("list", "120.5,30", '"1,205",30', "line 2, size: '1,205' may mean 1205 or 1.205"),
    ("list", "600", "9" * 900 + "e300", "arc 'direct': a number has more than 1000 characters"),
    ("matrix", "Málaga,,,0", "Malaga,,,0", "line 4, a heading of the matrix: unknown node 'Malaga'"),
    ("matrix", "48,-,\n", "48\n", "line 3: the row ends before 'Málaga'"),
    ("matrix", "48", "-48", "line 3, column 'Zürich': '-48' is negative"),
    ("json", '"latency"', '"latancy"', r"arcs\[1\]: unknown key 'latancy'; did you mean 'latency'"),
    ("json", '"max_delay"', '"maxDelay"', r"commodities\[0\]: unknown key 'maxDelay'"),
    ("json", '"version": 1', '"version": 2', "version 2 is newer"),
    ("json", '"id": "b"', '"id": "a"', r"arcs\[1\]: the arc id 'a' is repeated"),
    ("json", '"id": "b"', '"id": "b", "id": "c"', "the key 'id' is repeated"),
    ("json", "2.1", "NaN", "line 2: NaN is not a finite number"),
    ("json", "2.1", "1e999999999", "line 2: the exponent"),
    ("json", "2.1", "1" * 1001, "line 2: a number has more than 1000"),
    ("json", "2.1", "0", r"arcs\[0\].capacity: it must be above zero"),
    ("json", "2.1", "true", r"arcs\[0\].capacity: expected a number"),
    ("json", '[["a"]]', '[["a", "b"]]', r"commodities\[0\]: path 1 of 'k' is broken"),
    ("json", '[["a"]]}]}', '[["a', "line 4, .*truncated"),
]


@pytest.mark.parametrize(("case", "old", "new", "message"), FAULTS, ids=lambda value: value[:25])
def test_the_message_has_file_place_and_cause(tmp_path, case, old, new, message):
    network, demands, options = s.CASES[case]
    if old in network:
        file, network = "network", network.replace(old, new, 1)
    else:
        file, demands = "demands", demands.replace(old, new, 1)
    with pytest.raises(InputError, match=f"^{re.escape(str(tmp_path / file))}: .*{message}"):
        read(tmp_path, network.rstrip("\n") if case == "json" else network, demands, **options)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "is empty"),
        (b"PK\x03\x04", "cannot be read as a workbook"),
        (b"\x1f\x8b\x08", "gzip"),
        (b"Dear colleague,\n", "not recognised"),
        ('{"A": {"B": {}}}', 'and so is the "nodes" of a graph'),
        (b"<letter></letter>", "not an SNDlib network or GraphML"),
        (s.LINKS.encode().replace(b"north", b"n\xf6rth"), "line 2: the text is not valid UTF-8"),
        (s.DEMANDS, "--demands"),
        (s.MATRIX, "--demands"),
        (s.GRAPH_DEMANDS, "--demands"),
        ("from;to;capacity\na;b;1.200\n", "may mean 1200 or 1.200"),
    ],
)
def test_files_that_are_not_networks(tmp_path, content, message):
    with pytest.raises(InputError, match=message):
        read(tmp_path, content)


PIECES = [
    *"()[]{}<>\"',;#\n\x00\x1b-0 ",
    "1e999999999",
    "NaN",
    "null",
    "[]",
    "1/0",
    "\\ud800",
    "&#0;",
    "9" * 400,
]


@st.composite
def mutated(draw, text):
    tokens = re.findall(r"[\w.]+|.", text, re.DOTALL)
    for _ in range(draw(st.integers(1, 3))):
        start = draw(st.integers(0, len(tokens)))
        length = draw(st.sampled_from([0, 1, 1, 1, 3, 10, len(tokens)]))
        tokens[start : start + length] = draw(st.lists(st.sampled_from(PIECES + tokens), max_size=1))
    content = "".join(tokens).encode()
    return content + draw(st.sampled_from([b"", b"", b"", b"\xff\x81"]))


@pytest.mark.parametrize("case", s.CASES)
@settings(max_examples=4 * settings.default.max_examples)
@given(data=st.data())
def test_a_mutated_file_gives_an_instance_or_one_line(tmp_path_factory, case, data):
    network, demands, options = s.CASES[case]
    if demands and data.draw(st.booleans()):
        demands = data.draw(mutated(demands))
    else:
        network = data.draw(mutated(network))
    folder = tmp_path_factory.getbasetemp()
    try:
        instance, notes = read(folder, network, demands, **options)
    except InputError as error:
        assert str(error).startswith(str(folder))
        assert str(error).isprintable()
    else:
        assert instance_from_document(instance_to_document(instance)) == instance
        assert notes.replace("\n", "").isprintable()
