import csv
import json
from fractions import Fraction as F

import networkx as nx
import pytest

from certify.problem.errors import InputError
from certify.problem.instance import PathFlow
from dcmcf.api.loading import load
from dcmcf.api.summarising import summarise, write_routing
from dcmcf.cli.summary import summary_document, summary_lines


@pytest.fixture
def instance():
    """With packets of 1250 bytes, 1 Mbit/s is 100 packets a second."""
    graph = nx.DiGraph()
    graph.add_edge("=A", "Bé", capacity=10, latency=2)
    graph.add_edge("Bé", "C", capacity=16, latency=1)
    demands = [("=A", "C", 4, 10), ("Bé", "C", 1.5, 20)]
    return load(graph, demands=demands, rate_unit="Mbit/s", time_unit="ms", packet_size=1250)


def flow(x):
    return (PathFlow("=A>C", ["=A-Bé", "Bé-C"], x), PathFlow("Bé>C", ["Bé-C"], x))


def test_the_bottleneck_is_where_a_demand_at_its_limit_queues(instance):
    # Spare capacity is 2 and 5 Mbit/s, so queueing takes 5 and 2 ms, on top of 3 ms of latency.
    summary = summarise(instance, flow(2))
    assert [(link.load, link.delay, link.bottleneck) for link in summary.links] == [
        (8, 7, True),
        (11, 3, False),
    ]
    assert [(k.carried, k.delay, k.at_limit) for k in summary.demands] == [(8, 10, True), (3, 3, False)]
    assert summary.gamma == 2
    assert summary_lines(summary) == [
        "Bottleneck links (1 of 2):",
        "  =A > Bé: 8 of 10 Mbit/s (80%), delay 7 ms",
        "Demands at their delay limit (1 of 2):",
        "  =A > C: 4 becomes 8 Mbit/s, delay 10 of 10 ms",
    ]
    document = json.loads(json.dumps(summary_document(summary)))
    assert [(link["id"], link["utilisation"]) for link in document["bottlenecks"]] == [("=A-Bé", 0.8)]


def test_a_light_flow_has_no_bottleneck(instance):
    assert summary_lines(summarise(instance, flow(1))) == [
        "In this routing, 1% more traffic would break no delay limit."
    ]
    assert summarise(instance, ()).gamma == 0


def test_a_fast_link_is_a_bottleneck_before_its_delay_shows():
    graph = nx.DiGraph([("s", "t", {"capacity": "100G"})])
    instance = load(graph, demands=[("s", "t", "100G")], max_delay="20ms")
    summary = summarise(instance, (PathFlow("s>t", ["s-t"], "0.999"),))
    assert summary.demands[0].delay == F("0.12")
    assert summary.links[0].bottleneck and summary.demands[0].at_limit


def test_a_flow_beyond_a_capacity_is_refused(instance):
    with pytest.raises(InputError, match="capacity"):
        summarise(instance, flow(F(5, 2)))


def test_routing(instance, tmp_path):
    write_routing(instance, flow(F(1, 3)), tmp_path / "r.csv")
    row, _ = csv.DictReader((tmp_path / "r.csv").read_text(encoding="utf-8-sig").splitlines())
    assert (row["from"], row["route"], row["x"], row["share (%)"]) == ("'=A", "'=A > Bé > C", "1/3", "100")
    assert (row["rate (Mbit/s)"], row["max delay (ms)"]) == ("1.3333333", "10")
    assert json.loads(row["links"]) == ["=A-Bé", "Bé-C"]
