from fractions import Fraction
from itertools import combinations, pairwise

import networkx as nx
import pytest

from certify.problem.instance import Arc, Commodity, Instance, PathFlow, Position
from dcmcf.api.summarising import summarise
from dcmcf.report.network_map import IDLE, SCALE, colour, draw


def drawing(ends, positions=()):
    arcs = [Arc(f"a{n}", u, v, 10) for n, (u, v) in enumerate(ends)]
    instance = Instance("", arcs, [Commodity("k", arcs[0].tail, arcs[0].head, 1, 1, [["a0"]])], positions)
    return draw(instance, summarise(instance, ()).links)


def assert_legible(picture, apart):
    points = list(picture.nodes.values())
    assert all(0 < p.real < picture.width and 0 < p.imag < picture.height for p in points)
    assert min(abs(p - q) for p, q in combinations(points, 2)) > apart


@pytest.mark.parametrize(
    "graph",
    [
        nx.path_graph(2),
        nx.path_graph(50),
        nx.star_graph(12),
        nx.complete_graph(3),
        nx.complete_bipartite_graph(2, 6),
        nx.disjoint_union(nx.cycle_graph(5), nx.path_graph(3)),
        nx.convert_node_labels_to_integers(nx.grid_2d_graph(17, 17)),
    ],
)
def test_nodes_without_coordinates_are_apart_and_on_the_canvas(graph):
    picture = drawing([*graph.edges])
    assert picture.located == 0
    assert_legible(picture, 12)


@pytest.mark.parametrize("unit", [1, Fraction(10) ** 400, Fraction(10) ** -400])
def test_coordinates_are_kept_with_north_up(unit):
    places = [Position("o", 0, 0), Position("east", 2 * unit, 0), Position("north", 0, unit)]
    at = drawing([("o", "east"), ("o", "north")], places).nodes
    assert (at["east"] - at["o"]) / (at["o"] - at["north"]) == pytest.approx(2 / 1j, abs=1e-3)
    assert at["east"].real > at["o"].real


def test_coinciding_and_missing_coordinates_still_give_separate_nodes():
    places = [Position("a", 0, 0), Position("b", 0, 0), Position("c", 5, 5), Position("unused", 10**9, 0)]
    picture = drawing([("a", "b"), ("b", "c"), ("c", "d")], places)
    assert picture.located == 3
    assert_legible(picture, 30)


def test_parallel_arcs_and_loops_each_have_their_own_curve():
    picture = drawing([("s", "t")] * 3 + [("t", "s")] * 2 + [("s", "s")] * 2)
    shapes = {
        frozenset(stroke.curve.replace("M", "").replace("C", " ").split()) for stroke in picture.strokes
    }
    assert len(shapes) == 7


def test_a_long_chain_is_one_stroke_each_way_coloured_by_its_fullest_link():
    steps = list(pairwise(range(201)))
    arcs = [Arc(f"f{u}", u, v, 10 if u == 77 else 100) for u, v in steps]
    arcs += [Arc(f"b{u}", v, u, 100) for u, v in steps]
    path = [f"f{u}" for u, _ in steps]
    instance = Instance("", arcs, [Commodity("k", 0, 200, 1, 100, [path])])
    back, forth = draw(instance, summarise(instance, (PathFlow("k", path, 8),)).links).strokes
    assert (forth.source, forth.target, forth.links, forth.link.id) == ("0", "200", 200, "f77")
    assert (forth.colour, back.colour, back.links) == (dict(SCALE)[75], IDLE, 200)


def test_no_link_is_lost_where_a_ring_has_no_demand():
    picture = drawing(
        [("s", "t"), *nx.cycle_graph(70).edges, *nx.cycle_graph(range(100, 105), nx.DiGraph).edges]
    )
    assert sum(stroke.links for stroke in picture.strokes) == 76


def test_a_colour_starts_at_its_percentage():
    assert [colour(Fraction(n, 100)) for n in (0, 1, 89, 90)] == [
        IDLE,
        *(dict(SCALE)[n] for n in (0, 75, 90)),
    ]
