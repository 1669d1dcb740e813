from collections import Counter
from fractions import Fraction
from itertools import islice

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

from certify.problem.candidates import zero_load_delay
from certify.problem.errors import InputError
from reductions.random_networks import random_network


@given(st.integers(2, 8), st.data())
def test_a_network_follows_the_papers_recipe(nodes, data):
    links = data.draw(st.integers(nodes - 1, nodes * (nodes - 1) // 2))
    count, seed = data.draw(st.integers(1, min(8, nodes * (nodes - 1)))), data.draw(st.integers())
    instance = random_network(nodes, links, count, 10, seed)
    assert instance == random_network(nodes, links, count, 10, seed)
    graph = nx.DiGraph([(arc.tail, arc.head, {"delay": 1 / arc.capacity}) for arc in instance.arcs])
    assert (len(graph), graph.size(), len(instance.arcs)) == (nodes, 2 * links, 2 * links)
    assert nx.is_strongly_connected(graph) and not nx.number_of_selfloops(graph)
    assert all(graph[u][v] == graph[v][u] for u, v in graph.edges)
    assert len({(k.source, k.target) for k in instance.commodities}) == count
    longest = 0
    for k in instance.commodities:
        best = islice(nx.shortest_simple_paths(graph, k.source, k.target, "delay"), 10)
        delays = [nx.path_weight(graph, path, "delay") for path in best]
        assert [zero_load_delay(instance, path) for path in k.paths] == delays
        longest = max(longest, *delays)
    assert {k.max_delay for k in instance.commodities} == {Fraction(11, 10) * longest}


def test_every_connected_graph_turns_up_about_equally_often():
    seen = Counter(tuple(arc.id for arc in random_network(4, 3, 1, 1, seed).arcs) for seed in range(640))
    assert len(seen) == 4**2  # Cayley's formula.
    assert 20 < min(seen.values()) <= max(seen.values()) < 60


@pytest.mark.parametrize(
    ("arguments", "reason"),
    [
        ((1, 1, 1, 10), "nodes: expected a whole number from 2"),
        ((10, 8, 5, 10), "links .* from 9 to 45, found 8"),
        ((10, 46, 5, 10), "links .* from 9 to 45, found 46"),
        ((4, 5, 13, 10), "commodities .* from 1 to 12"),
        ((4, 5, 3, 0), "paths"),
        ((1000, 999, 3, 10), "almost never connected"),
    ],
)
def test_an_impossible_network_is_explained(arguments, reason):
    with pytest.raises(InputError, match=reason):
        random_network(*arguments, 0)
