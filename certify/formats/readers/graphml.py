"""GraphML, as the Topology Zoo, NetworkX, Gephi and yEd write it. Groups of nodes are dissolved."""

from collections.abc import Iterator

from certify.formats.readers.graphs import Edge, Node, drawn, graph_source, refuse_edges_at
from certify.formats.readers.reading import Reading
from certify.formats.source import Source
from certify.formats.text.xml_tree import Element
from certify.problem.errors import InputError
from certify.problem.limits import MAX_ITEMS

_DRAWN_LABELS = ("NodeLabel", "EdgeLabel", "Label.Text", "Label")


class _Keys:
    """The names and defaults of a file's attributes."""

    def __init__(self, root: Element) -> None:
        keys = {key.attribute("id"): key for key in root.all("key")}
        self.names = {key_id: key.attributes.get("attr.name", key_id) for key_id, key in keys.items()}
        self.defaults = [
            (key.attributes.get("for", "all"), self.names[key_id], key.value("default"))
            for key_id, key in keys.items()
            if key.all("default")
        ]

    def attributes(self, element: Element) -> dict[str, object]:
        """An element's attributes. The text that is drawn on it is its label, unless it has another."""
        values: dict[str, object] = {
            name: value for kind, name, value in self.defaults if kind in (element.tag, "all")
        }
        for data in element.all("data"):
            values[self.names.get(data.attribute("key"), data.attribute("key"))] = data.text
        if not values.get("label"):
            labels = (label for tag in _DRAWN_LABELS for label in _drawn(element, tag))
            texts = (label.text or label.attributes.get("Text", "") for label in labels)
            values["label"] = " ".join(next(filter(None, texts), "").split())
        return values


def parse_graphml(root: Element, reading: Reading) -> Source:
    """Read a <graphml> element."""
    graphs = root.all("graph")
    if len(graphs) != 1:
        raise InputError(f"{root.where}: expected one graph, found {len(graphs)}")
    keys, everything = _Keys(root), list(_with_nested(graphs[0]))
    if len(keys.defaults) * sum(len(graph.children) for graph in everything) > MAX_ITEMS:
        raise InputError(f"{root.where}: the keys' defaults make more than {MAX_ITEMS:,} values")
    nodes, edges, groups = [], [], set()
    for graph in everything:
        for element in graph.all("hyperedge") + graph.all("edge/graph"):
            raise InputError(f"{element.where}: hyperedges and graphs inside edges cannot be read as links")
        for node in graph.all("node"):
            if node.all("graph/node"):
                groups.add(node.attribute("id"))
            else:
                nodes.append(Node(node.attribute("id"), node.where, keys.attributes(node)))
        default = graph.attributes.get("edgedefault", graphs[0].attributes.get("edgedefault"))
        edges += [_edge(edge, keys, directed=default == "directed") for edge in graph.all("edge")]
    refuse_edges_at(groups, edges)
    return graph_source("", root.file, nodes, edges, keys.attributes(graphs[0]), reading)


def _with_nested(graph: Element) -> Iterator[Element]:
    yield graph
    for inner in graph.all("node/graph"):
        yield from _with_nested(inner)


def _drawn(element: Element, tag: str) -> Iterator[Element]:
    """The parts of the drawing that yEd keeps in an element's data."""
    return (part for data in element.all("data") for part in data.within(tag))


def _edge(element: Element, keys: _Keys, *, directed: bool) -> Edge:
    stated = element.attributes.get("directed")
    own = {name: element.attributes.get(name) for name in ("id", "type")}
    edge = Edge(
        element.attribute("source"),
        element.attribute("target"),
        element.where,
        directed if stated is None else stated.lower() in ("true", "1"),
        own | keys.attributes(element),
    )
    if arrows := next(_drawn(element, "Arrows"), None):
        at_source, at_target = (arrows.attributes.get(end, "none") != "none" for end in ("source", "target"))
        return drawn(edge, at_source=at_source, at_target=at_target)
    return edge
