"""What the attributes of a graph mean, whether it is GML, GraphML, node-link JSON or NetworkX."""

import math
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from certify.formats.source import Demand, Link, Source, require_distinct, unknown, unused
from certify.formats.text.quantities import Quantity, in_unit, positive, quantity, unit_named
from certify.formats.text.tables import clean_name
from certify.problem.errors import InputError, quoted
from certify.problem.fields import array, record
from certify.problem.instance import Position
from certify.problem.numbers import rational

_EARTH_RADIUS_KM = 6371


@dataclass(frozen=True)
class Node:
    """A node and its attributes."""

    id: str
    where: str
    attributes: Mapping[Any, object]


@dataclass(frozen=True)
class Edge:
    """An edge between two node ids, and its attributes."""

    source: str
    target: str
    where: str
    directed: bool
    attributes: Mapping[Any, object]


class _Attributes:
    """Attributes by lower-case name. Those never taken are the unused ones."""

    def __init__(self, attributes: Mapping[Any, object]) -> None:
        self._left = {str(k).lower(): (str(k), v) for k, v in attributes.items() if v is not None and str(v)}

    def take(self, *names: str) -> Any:
        return next((self._left.pop(name)[1] for name in names if name in self._left), None)

    def left(self) -> list[str]:
        return [key for key, _ in self._left.values()]


def graph_source(
    name: str, where: str, nodes: Sequence[Node], edges: Sequence[Edge], attributes: Mapping[Any, object]
) -> Source:
    """The network of a graph. A node goes by its label; a label that repeats gets "#" and the node's id."""
    require_distinct("node", ((node.id, node.where) for node in nodes))
    described = [(node, _Attributes(node.attributes)) for node in nodes]
    labels = {node.id: _text(rest.take("label", "name")) or node.id for node, rest in described}
    uses = Counter(labels.values())
    names = {key: label if uses[label] == 1 else f"{label}#{key}" for key, label in labels.items()}
    require_distinct("node", ((names[node.id], node.where) for node in nodes))
    notes = []
    if repeated := [label for label, count in uses.items() if count > 1]:
        example = next(names[key] for key, label in labels.items() if label == repeated[0])
        notes.append(f"{where}: nodes that share a label have their id added, as in {quoted(example)}")

    places = {node.id: _place(rest, names[node.id], node.where) for node, rest in described}
    on_earth = {key: place for key, (place, geographic) in places.items() if place and geographic}
    specified = [(edge, _Attributes(edge.attributes)) for edge in edges]
    ids = [_text(rest.take("id")) for _, rest in specified]
    # The Topology Zoo gives ids to some edges only, and NetworkX repeats them.
    usable = all(ids) and len(set(ids)) == len(ids)
    links = tuple(
        _link(given if usable else None, edge, rest, names, on_earth)
        for given, (edge, rest) in zip(ids, specified, strict=True)
    )
    graph = _Attributes(attributes)
    graph.take("name")
    traffic = graph.take("demands")
    demands = demands_from_python({} if traffic is None else traffic, f"{where}: demands", names)
    left = [*graph.left(), *(key for _, rest in (*described, *specified) for key in rest.left())]
    positions = tuple(place for place, _ in places.values() if place)
    return Source(
        name,
        where,
        tuple(names.values()),
        links,
        demands,
        positions,
        (*notes, *unused(where, "attributes", left)),
    )


def networkx_source(graph: Any) -> Source:
    """The network of a NetworkX graph of any of the four classes. Nodes go by their keys."""
    nodes = [
        Node(_text(node), f"graph: node {quoted(node)}", {**data, "label": _text(node)})
        for node, data in graph.nodes(data=True)
    ]
    edges = [
        Edge(_text(tail), _text(head), f"graph: edge {quoted((tail, head))}", graph.is_directed(), data)
        for tail, head, data in graph.edges(data=True)
    ]
    return graph_source(str(graph.name or "graph"), "graph", nodes, edges, graph.graph)


def node_link_source(document: Mapping[str, Any], name: str, where: str) -> Source:
    """The network of a graph in NetworkX's node-link form."""
    nodes, edges = [], []
    for i, value in enumerate(array(document["nodes"], f"{where}: nodes")):
        item = dict(record(value, place := f"{where}: nodes[{i}]", "id"))
        nodes.append(Node(_text(item.pop("id")), place, item))
    key = "edges" if "edges" in document else "links"
    for i, value in enumerate(array(document.get(key, []), f"{where}: {key}")):
        item = dict(record(value, place := f"{where}: {key}[{i}]", "source", "target"))
        tail, head = _text(item.pop("source")), _text(item.pop("target"))
        edges.append(Edge(tail, head, place, document.get("directed") is True, item))
    return graph_source(name, where, nodes, edges, record(document.get("graph", {}), f"{where}: graph"))


def demands_from_python(value: object, where: str, names: Mapping[str, str]) -> tuple[Demand, ...]:
    """Read {(source, target): size}, {source: {target: size}} or rows (source, target, size[, limit])."""
    rows: list[Any] = []
    if isinstance(value, Mapping):
        for key, entry in value.items():
            if isinstance(entry, Mapping):
                rows += [(key, target, size) for target, size in entry.items()]
            else:
                rows.append((*key, entry) if isinstance(key, tuple) else (key, entry))
    else:
        rows = list(value) if isinstance(value, Iterable) and not isinstance(value, str) else [value]
    demands = []
    for i, row in enumerate(rows):
        place = f"{where}[{i}]"
        if not isinstance(row, tuple | list) or len(row) not in (3, 4):
            raise InputError(f"{place}: expected a source, a target and a size, found {quoted(row)}")
        source, target = (names.get(_text(node), _text(node)) for node in row[:2])
        limit = (
            positive(row[3], "time", f"{place}, delay limit")
            if len(row) == 4 and row[3] is not None
            else None
        )
        demands.append(Demand(None, source, target, place, quantity(row[2], "rate", place), limit))
    return tuple(demands)


def _link(
    name: str | None,
    edge: Edge,
    rest: _Attributes,
    names: Mapping[str, str],
    on_earth: Mapping[str, Position],
) -> Link:
    for end in (edge.source, edge.target):
        if end not in names:
            raise unknown("node", end, edge.where, names)
    rest.take("key")
    latency, length = rest.take("latency", "delay"), rest.take("length_km", "dist")
    kilometres = None
    if length is not None:
        kilometres = quantity(length, "length", f"{edge.where}, length").value
    elif edge.source in on_earth and edge.target in on_earth:
        kilometres = _great_circle(on_earth[edge.source], on_earth[edge.target])
    return Link(
        name,
        names[edge.source],
        names[edge.target],
        edge.where,
        _capacity(rest, f"{edge.where}, capacity"),
        None if latency is None else quantity(latency, "time", f"{edge.where}, latency"),
        edge.directed,
        kilometres,
    )


def _capacity(rest: _Attributes, where: str) -> Quantity | None:
    if (stated := rest.take("capacity", "bandwidth", "bw")) is not None:
        return quantity(stated, "rate", where)
    raw, speed, prefix = rest.take("linkspeedraw"), rest.take("linkspeed"), _text(rest.take("linkspeedunits"))
    if raw is not None:
        unit = unit_named(prefix, "rate", where) if prefix.upper() in ("K", "M", "G", "T") else "bit/s"
        return in_unit(quantity(raw, "rate", where, "bit/s").value, unit, where)
    return None if speed is None else quantity(f"{speed} {prefix}", "rate", where)


def _place(rest: _Attributes, node: str, where: str) -> tuple[Position | None, bool]:
    """A node's position, and whether it is a longitude and a latitude."""
    x, y = rest.take("longitude", "lon"), rest.take("latitude", "lat")
    geographic = x is not None and y is not None
    if not geographic:
        pair = rest.take("pos")
        is_pair = hasattr(pair, "__len__") and not isinstance(pair, str) and len(pair) == 2
        x, y = pair if is_pair else (rest.take("x"), rest.take("y"))
    if x is None or y is None:
        return None, False
    place = Position(node, rational(x, f"{where}, position"), rational(y, f"{where}, position"))
    return place, geographic and abs(place.x) <= 360 and abs(place.y) <= 90


def _great_circle(one: Position, other: Position) -> Fraction:
    """The distance in kilometres, rounded to a tenth."""
    x1, y1, x2, y2 = map(math.radians, (one.x, one.y, other.x, other.y))
    haversine = math.sin((y2 - y1) / 2) ** 2 + math.cos(y1) * math.cos(y2) * math.sin((x2 - x1) / 2) ** 2
    return Fraction(round(20 * _EARTH_RADIUS_KM * math.asin(math.sqrt(min(haversine, 1)))), 10)


def _text(value: object) -> str:
    return "" if value is None else clean_name(str(value))
