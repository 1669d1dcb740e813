"""Which reader a file needs, told from its content and never from its name."""

import re
from dataclasses import replace
from pathlib import Path

from certify.formats.readers import lists
from certify.formats.readers.foreign import refuse_foreign_json, refuse_foreign_text, refuse_foreign_xml
from certify.formats.readers.gml import parse_gml
from certify.formats.readers.graphml import parse_graphml
from certify.formats.readers.instance_json import instance_source
from certify.formats.readers.matrix import matrix_header, read_matrix
from certify.formats.readers.networkx_data import node_link_source
from certify.formats.readers.reading import Reading
from certify.formats.readers.repetita import parse_repetita_demands, parse_repetita_graph
from certify.formats.readers.sndlib_native import parse_sndlib_native
from certify.formats.readers.sndlib_xml import parse_sndlib_xml
from certify.formats.readers.workbook import workbook_demands, workbook_network
from certify.formats.source import Source
from certify.formats.text.decoding import (
    COMPOUND,
    ZIP,
    as_text,
    looks_like_json,
    read_bytes,
    refuse_prefaced_json,
)
from certify.formats.text.grids import text_grids
from certify.formats.text.strict_json import parse_json
from certify.formats.text.tables import no_header
from certify.formats.text.workbooks import open_workbook
from certify.formats.text.xml_tree import parse_xml
from certify.problem.errors import InputError, quoted
from certify.problem.fields import record, versioned

_CERTIFICATE = "dcmcf-certificate"
_FIRST_LINE = re.compile(r"^[ \t]*+([^#\s].*)", re.MULTILINE)
_SNDLIB = re.compile(r"\?\s*SNDlib|(?:META|NODES|LINKS|DEMANDS)\s*\(\s*(?:\n|#|[^\s()]+\s*\()", re.IGNORECASE)
_REPETITA = re.compile(r"(NODES|DEMANDS)\s+\d+\s*\n\s*label\s", re.IGNORECASE)
_GML = re.compile(r'(?:\w+[ \t]+(?:"[^"\n]*"|[\d.]+)\s+){0,5}graph\s*\[', re.IGNORECASE)


def read_network(path: str, reading: Reading, *, with_demands: bool = True) -> Source:
    """Read a network. Unless `with_demands`, its demands will give way to others."""
    data = read_bytes(path)
    if data.startswith((ZIP, COMPOUND)):
        source = workbook_network(open_workbook(data, path), path, reading, with_demands=with_demands)
    else:
        source = _from_text(data, path, reading, None)
    return source if source.name or source.is_instance else replace(source, name=Path(path).stem)


def read_traffic(path: str, reading: Reading, network: Source) -> Source:
    """Read a file of demands for `network`."""
    data = read_bytes(path)
    if data.startswith((ZIP, COMPOUND)):
        return workbook_demands(open_workbook(data, path), path, reading, network.node_names)
    return _from_text(data, path, reading, network)


def _from_text(data: bytes, name: str, reading: Reading, network: Source | None) -> Source:
    notes: list[str] = []
    source = _parse(as_text(data, name, reading.encoding, notes), name, reading, network)
    return replace(source, notes=(*notes, *source.notes))


def _parse(text: str, name: str, reading: Reading, network: Source | None) -> Source:
    if looks_like_json(text):
        return _from_json(text, name, reading)
    first = _FIRST_LINE.search(text)
    start = text[first.start(1) : first.start(1) + 2000] if first else ""
    refuse_foreign_text(start, name)
    if start.startswith("<"):
        return _from_xml(text, name, reading)
    if _SNDLIB.match(start):
        return parse_sndlib_native(text, name)
    if repetita := _REPETITA.match(start):
        if repetita[1].upper() == "NODES":
            return parse_repetita_graph(text, name, reading)
        if network is None:
            raise InputError(
                f"{name}: this file holds demands; give the .graph file first and it to --demands"
            )
        return parse_repetita_demands(text, name, network.nodes)
    if _GML.match(start):
        return parse_gml(text, name, reading)
    refuse_prefaced_json(text, name)
    return _links(text, name, reading) if network is None else _demands(text, name, reading, network)


def _from_json(text: str, name: str, reading: Reading) -> Source:
    # Python writes NaN for a graph's missing attributes. Our own formats never have it.
    is_graph = '"nodes"' in text and '"dcmcf-' not in text
    document = record(parse_json(text, name, allow_nan=is_graph), name)
    if document.get("format") == _CERTIFICATE:
        embedded = record(versioned(document, name, _CERTIFICATE, 1), name, "instance")["instance"]
        source = instance_source(embedded, name)
        return replace(source, notes=(f"{name} is a certificate: only its instance is read", *source.notes))
    if not document.keys() & {"format", "edges", "links"}:
        refuse_foreign_json(document, name)
    if "format" in document:
        return instance_source(document, name)
    if "nodes" in document:
        return node_link_source(document, "", name, reading)
    raise InputError(f'{name}: "format" is missing, which an instance has, and so is the "nodes" of a graph')


def _from_xml(text: str, name: str, reading: Reading) -> Source:
    root = parse_xml(text, name)
    refuse_foreign_xml(root.tag, name)
    if root.tag not in ("network", "graphml"):
        raise InputError(f"{root.where}: the XML is {quoted(root.tag)}, not an SNDlib network or GraphML")
    return parse_sndlib_xml(root) if root.tag == "network" else parse_graphml(root, reading)


def _links(text: str, name: str, reading: Reading) -> Source:
    grids = text_grids(text, name, spaced=True)
    if headed := lists.link_header(grids, reading):
        return lists.read_links(headed, reading)
    if (error := no_header(grids, reading.links, lists.LINK_FIELDS)).lacking:
        raise error
    raise InputError(
        f"{name}: the format is not recognised: it is not instance JSON, SNDlib, REPETITA, GML, GraphML or a "
        "workbook, nor a table with the columns from and to (add such a header, or give --map from=NAME "
        "--map to=NAME; a matrix of demands goes to --demands)"
    )


def _demands(text: str, name: str, reading: Reading, network: Source) -> Source:
    grids, nodes = text_grids(text, name, spaced=True), network.node_names
    if headed := lists.demand_header(grids, reading, nodes):
        return lists.read_demands(headed, reading, nodes)
    if headed := matrix_header(grids, nodes):
        return read_matrix(headed, reading, nodes)
    if (error := no_header(grids, reading.demands, lists.DEMAND_FIELDS)).lacking:
        raise error
    raise InputError(
        f"{name}: found neither a header with the columns from, to and demand (--map FIELD=NAME names "
        "others), nor a matrix with the network's nodes along its first row and column"
    )
