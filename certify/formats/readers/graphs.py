"""What the attributes of a graph mean, whether it is GML, GraphML, node-link JSON or NetworkX."""

from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any, NamedTuple

from certify.formats.readers.places import great_circle, is_on_earth, position
from certify.formats.readers.python_demands import as_name, demands_from_python
from certify.formats.readers.reading import Reading
from certify.formats.readers.records import read_link, unused_fields
from certify.formats.source import Fault, Link, Source, listing, require_distinct, unknown, unused
from certify.formats.text.headings import Vocabulary, key, unit_of
from certify.formats.text.quantities import Quantity, is_missing, quantity
from certify.formats.text.tables import Row
from certify.problem.errors import InputError, quoted
from certify.problem.instance import Position
from certify.problem.units import PREFIXES

Attributes = Mapping[Any, object]


class Node(NamedTuple):
    """A node and its attributes."""

    id: str
    where: str
    attributes: Attributes


class Edge(NamedTuple):
    """An edge between two node ids, and its attributes. These may overrule `directed`."""

    source: str
    target: str
    where: str
    directed: bool
    attributes: Attributes


class _Fields:
    """Sorts attributes into the fields of a vocabulary, and keeps the values of the others."""

    def __init__(self, vocabulary: Vocabulary, reading: Reading) -> None:
        self.vocabulary, self.reading = vocabulary, reading
        self.unused: dict[str, list[str]] = {}

    def of(self, attributes: Attributes) -> tuple[dict[str, Any], dict[str, str]]:
        """The values by field, and the units that their names have."""
        given = [(str(name), value) for name, value in attributes.items() if as_name(value)]
        found = self.vocabulary.resolve([name for name, _ in given], lambda i: [as_name(given[i][1])])
        fields = {positions[0]: field for field, positions in found.items()}
        values, units = {}, {}
        for i, (name, value) in enumerate(given):
            if i in fields and (heading := self.vocabulary.identify(name)):
                values[fields[i]], units[fields[i]] = value, heading.unit
                self.reading.meet(fields[i], name)
            else:
                self.unused.setdefault(name, []).append(as_name(value))
        return values, units


def graph_source(
    name: str,
    where: str,
    nodes: Sequence[Node],
    edges: Sequence[Edge],
    attributes: Attributes,
    reading: Reading,
) -> Source:
    """The network of a graph."""
    require_distinct("node", ((node.id, node.where) for node in nodes))
    notes: list[str] = []
    of_nodes, of_edges = _Fields(reading.nodes, reading), _Fields(reading.edges, reading)
    described = {node.id: of_nodes.of(node.attributes)[0] for node in nodes}
    names = _names(described, where, notes)
    require_distinct("node", ((names[node.id], node.where) for node in nodes))
    places = _Places(nodes, described, names)
    if places.unreadable:
        notes.append(f"{where}: positions that are not numbers are passed over: {listing(places.unreadable)}")

    others, units, traffic = [], {}, None
    for attribute, value in attributes.items():
        heading = reading.edges.identify(str(attribute))
        if heading and heading.field in map(unit_of, reading.edges.kinds) and not heading.fits:
            units[heading.field] = as_name(value)
        elif key(str(attribute)) == "demands":
            traffic = value
        elif key(str(attribute)) != "name" and as_name(value):
            others.append(str(attribute))
    demands = demands_from_python({} if traffic is None else traffic, f"{where}: demands", names)

    links = [_link(edge, of_edges, units, names, places) for edge in edges]
    # The Topology Zoo gives ids to some edges only, and NetworkX repeats them.
    if len({link.id for link in links} - {None}) < len(links):
        links = [replace(link, id=None) for link in links]
    notes += unused_fields(where, "link attributes", of_edges.unused)
    notes += unused(where, "other attributes", [*others, *of_nodes.unused])
    return Source(
        name,
        where,
        tuple(names.values()),
        tuple(_as_halves(links, edges)),
        demands,
        tuple(places.positions),
        tuple(notes),
        aliases={node: label for node, label in names.items() if node != label},
    )


def drawn(edge: Edge, *, at_source: bool, at_target: bool) -> Edge:
    """A directed edge as its arrowheads show it. With none or two it goes both ways."""
    if not edge.directed or at_source == at_target:
        return edge._replace(directed=False)
    return edge if at_target else edge._replace(source=edge.target, target=edge.source)


def refuse_edges_at(groups: Collection[str], edges: Sequence[Edge]) -> None:
    """Refuse an edge that ends at a group of nodes, since it does not say at which of them."""
    for edge in edges:
        if edge.source in groups or edge.target in groups:
            raise InputError(f"{edge.where}: the edge ends at a group of nodes; join it to one of them")


def _names(described: Mapping[str, Mapping[str, Any]], where: str, notes: list[str]) -> dict[str, str]:
    """A node goes by its label. A label that repeats gets "#" and the node's id."""
    labels = {node: as_name(fields.get("label")) or node for node, fields in described.items()}
    uses = Counter(labels.values())
    names = {node: label if uses[label] == 1 else f"{label}#{node}" for node, label in labels.items()}
    if example := next((names[node] for node, label in labels.items() if uses[label] > 1), None):
        notes.append(f"{where}: nodes that share a label have their id added, as in {quoted(example)}")
    return names


class _Places:
    """The positions of the nodes that have one, and from those on the Earth the lengths of links."""

    def __init__(
        self, nodes: Sequence[Node], described: Mapping[str, Mapping[str, Any]], names: Mapping[str, str]
    ) -> None:
        self.positions: list[Position] = []
        self.unreadable: list[str] = []
        self._on_earth: dict[str, Position] = {}
        self._faults: dict[str, Fault] = {}
        for node in nodes:
            fields, name = described[node.id], names[node.id]
            is_geographic = "longitude" in fields and "latitude" in fields
            pair = (fields["longitude"], fields["latitude"]) if is_geographic else fields.get("pos", ())
            if not hasattr(pair, "__len__") or isinstance(pair, str) or len(pair) != 2:
                pair = fields.get("x"), fields.get("y")
            if place := position(name, *pair):
                self.positions.append(place)
                if is_geographic and is_on_earth(place):
                    self._on_earth[name] = place
            elif all(value is not None for value in pair):
                self.unreadable.append(name)
                if is_geographic:
                    message = f"{node.where}, position: {listing(map(str, pair))} are not both numbers"
                    self._faults[name] = Fault(message, any(is_missing(str(value)) for value in pair))

    def measured(self, link: Link) -> Link:
        """`link`, with the great circle between its ends if it has no length."""
        ends, own = (link.source, link.target), link.faults.get("length")
        if link.length or (own and not own.is_missing):
            return link
        if all(end in self._on_earth for end in ends):
            kilometres = great_circle(self._on_earth[link.source], self._on_earth[link.target])
            return replace(link, length=Quantity(kilometres, link.where, "km"))
        fault = self._faults.get(link.source) or self._faults.get(link.target)
        return replace(link, faults={**link.faults, "length": fault}) if fault else link


def _link(
    edge: Edge, fields: _Fields, graph_units: Mapping[str, str], names: Mapping[str, str], places: _Places
) -> Link:
    for end in (edge.source, edge.target):
        if end not in names:
            raise unknown("node", end, edge.where, names)
    values, units = fields.of(_tidied(edge.attributes))
    units = {field: unit or graph_units.get(unit_of(field), "") for field, unit in units.items()}
    row = Row(edge.where, {field: as_name(value) for field, value in values.items()}, units)
    ends = names[edge.source], names[edge.target]
    return places.measured(read_link(row, ends, fields.reading, directed=edge.directed))


def _tidied(attributes: Attributes) -> Attributes:
    """Without NetworkX's key, and with the Topology Zoo's three attributes for a speed as one."""
    spelt = {str(name).lower(): name for name, value in attributes.items() if as_name(value)}
    rest = {name: value for name, value in attributes.items() if str(name).lower() != "key"}
    raw, speed, prefix = (
        as_name(rest.pop(spelt.get(name), None)) for name in ("linkspeedraw", "linkspeed", "linkspeedunits")
    )
    if raw:
        prefix = next((known for known in PREFIXES if known.upper() == prefix.upper()), "")
        # A value that is no rate is left for `read_link` to complain of.
        with suppress(InputError):
            raw = f"{quantity(raw, 'rate', '').value / PREFIXES[prefix]} {prefix}bit/s"
        return rest | {"LinkSpeedRaw": raw}
    return rest | {"LinkSpeed": f"{speed} {prefix}"} if speed else rest


def _as_halves(links: Sequence[Link], edges: Sequence[Edge]) -> list[Link]:
    """Opposite directed edges whose attributes both say "two-way" may be the halves of one link."""
    marked = [edge.directed and not link.directed for link, edge in zip(links, edges, strict=True)]
    pairs = {(link.source, link.target) for link, is_marked in zip(links, marked, strict=True) if is_marked}
    return [
        replace(link, directed=None) if is_marked and (link.target, link.source) in pairs else link
        for link, is_marked in zip(links, marked, strict=True)
    ]
