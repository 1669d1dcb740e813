from fractions import Fraction
from itertools import islice, pairwise, permutations

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from certify.formats.assembly import shortest
from certify.formats.assembly.every_path import census
from certify.formats.assembly.shortest import PathFinder
from certify.problem.errors import InputError
from certify.problem.instance import Arc

NODES = st.integers(0, 5)
ARCS = st.lists(
    st.tuples(NODES, NODES, st.sampled_from([1, 2, 3]), st.sampled_from([0, 0, "1/2", 4])),
    min_size=6,
    max_size=22,
)


@settings(max_examples=4 * settings.default.max_examples)
@given(ARCS, st.integers(1, 12), st.none() | st.integers(1, 4), st.integers(0, 3))
def test_the_paths_are_the_first_in_the_documented_order(rows, count, max_hops, patience):
    arcs = [Arc(i, *row) for i, row in enumerate(rows)]
    graph = nx.MultiDiGraph()
    graph.add_edges_from((arc.tail, arc.head, i) for i, arc in enumerate(arcs))

    def rank(path):
        return (
            sum(arcs[i].latency + 1 / arcs[i].capacity for i in path),
            len(path),
            sorted(path, reverse=True),
        )

    finder, everything = PathFinder(arcs), []
    finder._patience = patience
    for source, target in permutations(graph, 2):
        paths = [
            [key for *_, key in path] for path in nx.all_simple_edge_paths(graph, source, target, max_hops)
        ]
        expected = tuple(tuple(map(str, path)) for path in sorted(paths, key=rank)[:count])
        assert finder.shortest(source, target, count, max_hops) == expected
        everything += paths
    found = census(arcs, [(*pair, max_hops) for pair in permutations(graph, 2)])
    assert found.paths == len(everything)
    assert rank(list(map(int, found.slowest)))[0] == max((rank(path)[0] for path in everything), default=0)


def test_agrees_with_the_yen_of_networkx_where_delays_have_no_common_denominator():
    graph = nx.grid_2d_graph(6, 6).to_directed()
    arcs = {edge: Arc(i, *map(str, edge), 10**9 + 7919 * i**3) for i, edge in enumerate(graph.edges)}
    paths = nx.shortest_simple_paths(graph, (0, 0), (5, 3), lambda *edge: 1 / arcs[edge[:2]].capacity)
    expected = tuple(tuple(arcs[edge].id for edge in pairwise(path)) for path in islice(paths, 30))
    assert PathFinder(list(arcs.values())).shortest("(0, 0)", "(5, 3)", 30) == expected


def test_a_hop_limit_on_a_dense_graph_ends_the_search():
    arcs = [Arc(f"{a}-{b}", a, b, Fraction(1)) for a, b in permutations(range(20), 2)]
    assert len(PathFinder(arcs).shortest("0", "1", 1000, 2)) == 19


@pytest.mark.parametrize("limit", ["MAX_PATHS", "MAX_PATH_ARCS", "MAX_SEARCH_STEPS"])
def test_the_search_is_bounded(monkeypatch, limit):
    monkeypatch.setattr(shortest, limit, 500)
    arcs = [Arc(f"{a}-{b}", a, b, 1) for a, b in permutations(range(8), 2)]
    with pytest.raises(InputError, match="too many candidate paths"):
        PathFinder(arcs).shortest("0", "1", 10**6)
