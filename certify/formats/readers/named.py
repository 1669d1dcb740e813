"""Public networks by name, from the topohub package: `sndlib:NAME` and `topozoo:NAME`."""

from dataclasses import replace
from importlib.resources import files

import topohub

from certify.formats.readers.networkx_data import node_link_source
from certify.formats.readers.reading import Reading
from certify.formats.source import Source, unknown
from certify.problem.errors import InputError

COLLECTIONS = ("sndlib", "topozoo")

_THINNED = ("ta1", "ta2", "zib54")
"""topohub keeps one link and one demand for each pair of nodes, and these networks have more."""


def names(collection: str) -> list[str]:
    """The networks of a collection."""
    entries = (files(topohub) / "data" / collection).iterdir()
    return sorted(entry.name.removesuffix(".json") for entry in entries if entry.name.endswith(".json"))


def named_source(collection: str, wanted: str, reading: Reading) -> Source:
    """A network of a collection, by its name in any case."""
    known = names(collection)
    name = next((name for name in known if name.casefold() == wanted.casefold()), None)
    if name is None:
        error = unknown("network", wanted, collection, known)
        if str(error).endswith("?"):
            raise error
        raise InputError(f"{error}; the networks are {', '.join(known)}")
    document = topohub.get(f"{collection}/{name}")
    # topohub measures lengths between positions, even where those are pixels and not degrees.
    on_earth = all(abs(node["pos"][0]) <= 180 and abs(node["pos"][1]) <= 90 for node in document["nodes"])
    document["edges"] = [
        {"source": edge["source"], "target": edge["target"], "km": edge["dist"] if on_earth else None}
        for edge in document["edges"]
    ]
    document["graph"] = {"demands": document["graph"]["demands"]}
    where = f"{collection}:{name}"
    source = node_link_source(document, name, where, reading)
    if collection == "topozoo":
        # The Zoo numbers its nodes from 0, and topohub keeps the numbers.
        kept, least = len(source.nodes), 1 + max(int(node["id"]) for node in document["nodes"])
        size = f"has only {kept} of at least {least} nodes" if kept < least else "may be incomplete"
        note = (
            f"{where} {size}: topohub drops the nodes that have no coordinates, their links, and parallel "
            "links; the Zoo's own GML file has them all"
        )
    elif name in _THINNED:
        note = f"{where} lacks the repeated demand pairs and parallel links of SNDlib's own file"
    else:
        return source
    return replace(source, notes=(*source.notes, note))
