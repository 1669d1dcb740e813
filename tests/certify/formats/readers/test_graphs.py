"""Graphs as the common tools write them."""

import json
from fractions import Fraction as F

import networkx as nx
import pytest

from certify.problem.errors import InputError
from dcmcf.api.loading import load
from tests.certify.formats import samples as s
from tests.certify.formats.samples import links_of, read, traffic_of

GML_NODES = 'node [ id 0 label "A" ] node [ id 1 label "B" ] node [ id 2 label "C" ]'
ARROWS = [
    ("none", "none", "AB BA"),
    ("none", "standard", "AB"),
    ("delta", "none", "BA"),
    ("delta", "delta", "AB BA"),
]


def gml(*edges, graph=""):
    return f"graph [ {graph} {GML_NODES} " + " ".join(f"edge [ {edge} ]" for edge in edges) + " ]"


def yed(body):
    return f'<graphml xmlns:y="y"><graph edgedefault="directed">{body}</graph></graphml>'


def yed_node(name, label, inside=""):
    drawing = (
        f'<data key="d6"><y:ShapeNode><y:NodeLabel/><y:NodeLabel>{label}</y:NodeLabel></y:ShapeNode></data>'
    )
    return f'<node id="{name}">{drawing}{inside}</node>'


@pytest.mark.parametrize(("source", "target", "expected"), ARROWS)
def test_yed_arrows_give_the_direction(tmp_path, source, target, expected):
    line = f'<y:Edge><y:Arrows source="{source}" target="{target}"/><y:EdgeLabel>10GE</y:EdgeLabel></y:Edge>'
    edge = f'<edge source="n0" target="n1"><data key="d9">{line}</data></edge>'
    text = yed(yed_node("n0", "A") + yed_node("n1", "B") + edge)
    instance, _ = read(tmp_path, text, gravity=0, map="capacity=label")
    assert links_of(instance) == dict.fromkeys(expected.split(), 10_000)
    styles = {"sourceArrow": source, "targetArrow": target}
    graphics = " ".join(f'{end} "{style}"' for end, style in styles.items() if style != "none")
    text = 'Creator "yFiles"\n' + gml(f"source 0 target 1 graphics [ {graphics} ]", graph="directed 1")
    assert set(links_of(read(tmp_path, text, gravity=0)[0])) == set(expected.split())


def test_groups_are_dissolved(tmp_path):
    inner = (
        f'<graph>{yed_node("g::0", "A")}{yed_node("g::1", "B")}<edge source="g::0" target="g::1"/></graph>'
    )
    body = yed_node("g", "A", inner) + yed_node("n", "C") + '<edge source="g::1" target="n"/>'
    assert set(links_of(read(tmp_path, yed(body), gravity=0)[0])) == {"AB", "BC"}
    with pytest.raises(InputError, match="ends at a group"):
        read(tmp_path, yed(body + '<edge source="g" target="n"/>'), gravity=0)
    text = gml("source 0 target 1", graph='node [ id 9 label "A" isGroup 1 ]')
    assert set(links_of(read(tmp_path, text, gravity=0)[0])) == {"AB", "BA"}


@pytest.mark.parametrize("graph", ["", "directed 1"])
@pytest.mark.parametrize(
    ("one", "both"), [("directed 1", "directed 0"), ('type "directed"', 'type "undirected"')]
)
def test_a_direction_for_each_edge(tmp_path, graph, one, both):
    text = gml(f"source 0 target 1 {one}", f"source 1 target 2 {both}", graph=graph)
    assert set(links_of(read(tmp_path, text, gravity=0)[0])) == {"AB", "BC", "CB"}


def test_the_halves_of_a_two_way_link_are_not_doubled():
    graph = nx.Graph([("A", "B", {"capacity": 5, "oneway": False})]).to_directed()
    assert links_of(load(graph, gravity=0)) == {"AB": 5, "BA": 5}


@pytest.mark.parametrize(
    ("graph", "edge"),
    [
        ("", "capacity_gbps 10 latency_ms 2"),
        ("", 'bandwidthMbps 10000 propagation_delay "2ms"'),
        ("", 'speed "10GE" delay 2000 delay_unit "us"'),
        ('capacity_unit "Gbps" delay_unit "ms"', "capacity 10 delay 2"),
        ('capacity_unit "Mbps" distance_unit "m"', "capacity_gbps 10 bw 1 length 400000"),
    ],
)
def test_attributes_are_matched_as_headings_are(tmp_path, graph, edge):
    text = gml(f"source 0 target 1 {edge}", graph=graph)
    instance, _ = read(tmp_path, text, gravity=0, latency_per_km="5us" if "length" in edge else None)
    assert (links_of(instance)["AB"], instance.arcs[0].latency) == (10_000, F(1, 500))


def test_numeric_link_attributes_are_named_first_and_can_be_mapped(tmp_path):
    words = " ".join(f'a{i} "x"' for i in range(20))
    text = gml(f"source 0 target 1 {words} ZFwdCap 7 ZWait 3", graph=words)
    assert "link attributes not used: 'ZFwdCap', 'ZWait', 'a0'" in read(tmp_path, text, gravity=0)[1]
    names = {"capacity": "ZFwdCap (Mbit/s)", "latency": "zwait"}
    instance, _ = read(tmp_path, text, gravity=0, map=names, latency_unit="ms")
    assert (links_of(instance)["AB"], instance.arcs[0].latency) == (7, F(3, 1000))


def test_missing_values_that_nothing_needs(tmp_path):
    graph = nx.Graph([("A", "B", {"capacity": 1, "dist": float("nan")}), ("B", "C", {"capacity": 2})])
    for node, x in ("A", float("nan")), ("B", 0), ("C", 1):
        graph.nodes[node].update(lon=x, lat=0)
    nx.write_gml(graph, tmp_path / "gml")
    (tmp_path / "json").write_text(json.dumps(nx.node_link_data(graph, edges="edges")))
    for source in graph, tmp_path / "gml", tmp_path / "json":
        instance = load(source, demands=[("A", "C", 1, float("nan"))], latency_per_km=1)
        assert [p.node for p in instance.positions] == ["B", "C"]
        assert [arc.latency for arc in instance.arcs[:2]] == [0, F("111.2")]
    graph.nodes["A"]["lon"] = "west"
    assert load(graph, gravity=0)
    with pytest.raises(InputError, match="node 'A', position"):
        load(graph, gravity=0, latency_per_km=1)


def test_demands_by_node_id(tmp_path):
    text = gml("source 0 target 1", "source 1 target 2").replace('"B"', '"2"').replace('"A"', '"1"')
    for demands, expected in ("1,2,5", "12"), ("0,2,5", "1C"), ("0,C,5", "1C"):
        assert traffic_of(read(tmp_path, text, f"from,to,size\n{demands}\n")[0]) == {expected: 5}
    assert traffic_of(read(tmp_path, text, ",0,1\n0,,5\n1,,\n")[0]) == {"12": 5}
    with pytest.raises(InputError, match="'2' is one node's name and another's id"):
        read(tmp_path, text, "from,to,size\n0,2,5\n0,C,1\n")


@pytest.mark.parametrize(
    ("delay", "coordinates", "unit", "seconds", "is_plausible"),
    [
        ("29", "0 0", None, F(29, 10**6), False),
        ("29", "0 0", "ms", F(29, 1000), True),
        ("29", "-74 40.7", None, F(29, 10**6), False),
        ("29", "0.05 0", None, F(29, 10**6), True),
        ("29000", "-74 40.7", "ms", 29, False),
    ],
)
def test_the_unit_of_repetitas_delays(tmp_path, delay, coordinates, unit, seconds, is_plausible):
    text = s.GRAPH.replace("1500", delay).replace("8.5 47.4", "0 0").replace("7.4 46.9", coordinates)
    instance, notes = read(tmp_path, text, s.GRAPH_DEMANDS, latency_unit=unit)
    assert instance.arcs[0].latency == seconds
    assert ("implausible" not in notes) == is_plausible
    assert ("taken as microseconds (--latency-unit)" in notes) == (unit is None)


@pytest.mark.parametrize(
    ("content", "name"),
    [
        ("<NUMBER OF ZONES> 2\n<END OF METADATA>\n", "TNTP"),
        ("// made by hand\nstrict digraph G {\n a -> b\n}", "DOT"),
        ("graph {\n a -- b\n}", "DOT"),
        ("*Vertices 2\n1 a\n", "Pajek"),
        ("c comment\np max 2 1\n", "DIMACS"),
        ("name: x\nnodes:\n  - a\n", "YAML"),
        ('<?xml version="1.0"?><gexf/>', "GEXF"),
        ('{"nodes": [], "adjacency": []}', "adjacency JSON"),
        ('{"data": [], "elements": {"nodes": []}}', "Cytoscape"),
        (b"\x80\x04\x95\x00", "pickle"),
        ("// saved today\n" + s.JSON, "line 2: JSON has no comments"),
    ],
)
def test_a_format_that_is_not_read_is_named(tmp_path, content, name):
    with pytest.raises(InputError, match=name):
        read(tmp_path, content, gravity=0)


def test_a_named_network_says_what_it_lacks(caplog):
    load("topozoo:Internode", gravity=0, paths=1)
    assert "only 20 of at least 62 nodes" in caplog.text
