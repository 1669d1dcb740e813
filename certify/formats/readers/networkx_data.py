"""NetworkX's graphs, in memory or as node-link JSON."""

from collections.abc import Mapping
from typing import Any

from certify.formats.readers.graphs import Edge, Node, graph_source
from certify.formats.readers.python_demands import as_name
from certify.formats.readers.reading import Reading
from certify.formats.source import Source
from certify.problem.errors import InputError, quoted
from certify.problem.fields import array, record


def networkx_source(graph: Any, reading: Reading) -> Source:
    """The network of a NetworkX graph of any of the four classes. Nodes go by their keys."""
    nodes = [
        Node(as_name(node), f"graph: node {quoted(node)}", {**data, "label": as_name(node)})
        for node, data in graph.nodes(data=True)
    ]
    edges = [
        Edge(as_name(tail), as_name(head), f"graph: edge {quoted((tail, head))}", graph.is_directed(), data)
        for tail, head, data in graph.edges(data=True)
    ]
    return graph_source(str(graph.name or "graph"), "graph", nodes, edges, graph.graph, reading)


def node_link_source(document: Mapping[str, Any], name: str, where: str, reading: Reading) -> Source:
    """The network of a graph in NetworkX's node-link form."""
    nodes, edges = [], []
    for i, value in enumerate(array(document["nodes"], f"{where}: nodes")):
        item = dict(record(value, place := f"{where}: nodes[{i}]", "id"))
        nodes.append(Node(as_name(item.pop("id")), place, item))
    key = "edges" if "edges" in document else "links"
    if key not in document:
        raise InputError(
            f'{where}: node-link JSON has "edges" or "links" beside "nodes", and this has neither'
        )
    for i, value in enumerate(array(document[key], f"{where}: {key}")):
        item = dict(record(value, place := f"{where}: {key}[{i}]", "source", "target"))
        tail, head = as_name(item.pop("source")), as_name(item.pop("target"))
        edges.append(Edge(tail, head, place, document.get("directed") is True, item))
    return graph_source(
        name, where, nodes, edges, record(document.get("graph", {}), f"{where}: graph"), reading
    )
