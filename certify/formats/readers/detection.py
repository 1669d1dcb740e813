"""Which reader a file needs, told from its content and never from its name."""

import re
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from certify.formats.readers.csv_network import parse_demands, parse_links
from certify.formats.readers.gml import parse_gml
from certify.formats.readers.graphml import parse_graphml
from certify.formats.readers.graphs import node_link_source
from certify.formats.readers.instance_json import instance_source
from certify.formats.readers.repetita import parse_repetita_demands, parse_repetita_graph
from certify.formats.readers.sndlib_native import parse_sndlib_native
from certify.formats.readers.sndlib_xml import parse_sndlib_xml
from certify.formats.source import Source
from certify.formats.text.decoding import looks_like_json, read_text
from certify.formats.text.strict_json import parse_json
from certify.formats.text.tables import NoHeader
from certify.formats.text.xml_tree import parse_xml
from certify.problem.errors import InputError, quoted
from certify.problem.fields import record, versioned

_CERTIFICATE = "dcmcf-certificate"
_FIRST_LINE = re.compile(r"^[ \t]*+([^#\s].*)", re.MULTILINE)
_SNDLIB = re.compile(r"\?\s*SNDlib|(?:META|NODES|LINKS|DEMANDS)\s*\(\s*(?:\n|#|[^\s()]+\s*\()", re.IGNORECASE)
_REPETITA = re.compile(r"(NODES|DEMANDS)\s+\d+\s*\n\s*label\s", re.IGNORECASE)
_JSON_INSIDE = re.compile(r'"format"\s*:\s*"dcmcf-')
_GML = re.compile(r'(?:\w+[ \t]+(?:"[^"\n]*"|[\d.]+)\s+){0,5}graph\s*\[', re.IGNORECASE)


def read_source(
    path: str | Path, *, encoding: str | None = None, nodes: Sequence[str] | None = None
) -> Source:
    """Read a network or, given the `nodes` of one, a file of demands for it."""
    notes: list[str] = []
    source = parse_source(read_text(path, encoding=encoding, notes=notes), str(path), nodes)
    return replace(source, notes=(*notes, *source.notes))


def parse_source(text: str, name: str, nodes: Sequence[str] | None = None) -> Source:
    """Read the file `name`, whose content is `text`."""
    if looks_like_json(text):
        return _from_json(parse_json(text, name), name)
    first = _FIRST_LINE.search(text)
    start = text[first.start(1) : first.start(1) + 2000] if first else ""
    if start.startswith("<"):
        root = parse_xml(text, name)
        if root.tag not in ("network", "graphml"):
            raise InputError(f"{root.where}: the XML is {quoted(root.tag)}, not an SNDlib network or GraphML")
        return parse_sndlib_xml(root) if root.tag == "network" else parse_graphml(root)
    if _SNDLIB.match(start):
        return parse_sndlib_native(text, name)
    if repetita := _REPETITA.match(start):
        if repetita[1].upper() == "NODES":
            return parse_repetita_graph(text, name)
        if nodes is None:
            raise InputError(
                f"{name}: this file holds demands; give the .graph file first and it to --demands"
            )
        return parse_repetita_demands(text, name, nodes)
    if _GML.match(start):
        return parse_gml(text, name)
    if _JSON_INSIDE.search(start):
        raise InputError(
            f"{name}: line 1: JSON must begin with its opening brace; remove what stands before it"
        )
    if nodes is not None:
        return parse_demands(text, name, nodes)
    try:
        return parse_links(text, name)
    except NoHeader:
        raise InputError(
            f"{name}: the format is not recognised: it is not instance JSON, SNDlib, REPETITA, GML or "
            "GraphML, nor a table with the columns from and to (a matrix of demands goes to --demands)"
        ) from None


def _from_json(value: object, name: str) -> Source:
    document = record(value, name)
    if document.get("format") == _CERTIFICATE:
        embedded = record(versioned(document, name, _CERTIFICATE, 1), name, "instance")["instance"]
        source = instance_source(embedded, name)
        return replace(source, notes=(f"{name} is a certificate: only its instance is read", *source.notes))
    if "nodes" in document and "format" not in document:
        return node_link_source(document, Path(name).stem, name)
    return instance_source(document, name)
