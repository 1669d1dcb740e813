"""Formats that are not read, but recognised, so that the message can name them."""

import re
from collections.abc import Mapping

from certify.problem.errors import InputError

_AS_GRAPH = "save it as GraphML, GML or a CSV of links"
_TEXTS = {
    "TNTP": r"<(?:NUMBER OF \w+|TOTAL OD FLOW|FIRST THRU NODE|END OF METADATA)>",
    "Graphviz DOT": r'(?://.*\n\s*|/\*(?s:.*?)\*/\s*)*+(?:strict\s+)?(?:di)?graph\s*+(?:"[^"\n]*"|\w+)?\s*\{',
    "Pajek": r"(?:%.*\n\s*)*+\*(?:vertices|network)\b",
    "GDF": r"nodedef\s*>",
    "DIMACS": r"(?:c(?: .*)?\n\s*)*+p +\w+ +\d+ +\d+",
    "Matrix Market": r"%%MatrixMarket",
    "LEDA": r"LEDA\.GRAPH",
    "BRITE": r"Topology:\s*\(",
    "Tulip": r"\(tlp\s",
    "Mermaid": r"(?:graph|flowchart) +(?:TD|TB|LR|RL|BT)\b",
    "YAML": r"(?:---\s*\n)?(?:[\w-]+:.*\n\s*)*?(?:nodes|links|edges|topology): *\n\s*(?:- |[\w-]+:)",
    "HTML": r"<!doctype html|<html|<table",
}
_XML_ROOTS = {
    "gexf": "GEXF",
    "graph": "XGMML",
    "gxl": "GXL",
    "mxfile": "draw.io",
    "mxGraphModel": "draw.io",
    "topology": "FNSS XML",
    "Workbook": "Excel 2003 XML",
    "svg": "SVG",
    "kml": "KML",
    "osm": "OpenStreetMap",
}
_JSON_KEYS = {
    "adjacency": "NetworkX's adjacency JSON",
    "elements": "Cytoscape JSON",
    "children": "NetworkX's tree JSON",
    "features": "GeoJSON",
}


def refuse_foreign_text(start: str, name: str) -> None:
    """Refuse a file by how its text starts."""
    for title, pattern in _TEXTS.items():
        if re.match(pattern, start, re.IGNORECASE):
            raise _foreign(title, name)


def refuse_foreign_xml(root: str, name: str) -> None:
    """Refuse XML by its root element."""
    if root in _XML_ROOTS:
        raise _foreign(_XML_ROOTS[root], name)


def refuse_foreign_json(document: Mapping[str, object], name: str) -> None:
    """Refuse a JSON object by its keys."""
    for key, title in _JSON_KEYS.items():
        if key in document:
            raise _foreign(title, name, "save it as node-link JSON, GraphML or a CSV of links")


def _foreign(title: str, name: str, advice: str = _AS_GRAPH) -> InputError:
    return InputError(f"{name}: the format is {title}, which is not read; {advice}")
