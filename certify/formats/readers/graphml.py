"""GraphML, as the Topology Zoo and NetworkX write it."""

from pathlib import Path

from certify.formats.readers.graphs import Edge, Node, graph_source
from certify.formats.source import Source
from certify.formats.text.xml_tree import Element
from certify.problem.errors import InputError
from certify.problem.limits import MAX_ITEMS


def parse_graphml(root: Element) -> Source:
    """Read a <graphml> element."""
    graphs = root.all("graph")
    if len(graphs) != 1:
        raise InputError(f"{root.where}: expected one graph, found {len(graphs)}")
    graph = graphs[0]
    for element in graph.all("hyperedge") + graph.all("node/graph") + graph.all("edge/graph"):
        raise InputError(f"{element.where}: hyperedges and nested graphs cannot be read as links")
    keys = {key.attribute("id"): key for key in root.all("key")}
    names = {key_id: key.attributes.get("attr.name", key_id) for key_id, key in keys.items()}
    defaults = [
        (key.attributes.get("for", "all"), names[key_id], key.value("default"))
        for key_id, key in keys.items()
        if key.all("default")
    ]
    if len(defaults) * len(graph.children) > MAX_ITEMS:
        raise InputError(f"{root.where}: the keys' defaults make more than {MAX_ITEMS:,} values")

    def attributes(element: Element) -> dict[str, object]:
        values: dict[str, object] = {
            name: value for kind, name, value in defaults if kind in (element.tag, "all")
        }
        for data in element.all("data"):
            values[names.get(data.attribute("key"), data.attribute("key"))] = data.text
        return values

    directed = "true" if graph.attributes.get("edgedefault") == "directed" else "false"
    nodes = [Node(node.attribute("id"), node.where, attributes(node)) for node in graph.all("node")]
    edges = [
        Edge(
            edge.attribute("source"),
            edge.attribute("target"),
            edge.where,
            edge.attributes.get("directed", directed) in ("true", "1"),
            {"id": edge.attributes.get("id"), **attributes(edge)},
        )
        for edge in graph.all("edge")
    ]
    return graph_source(Path(root.file).stem, root.file, nodes, edges, attributes(graph))
