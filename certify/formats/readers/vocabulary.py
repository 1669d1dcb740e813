"""The names of the fields of links, demands and nodes: the same for headings and for attributes."""

import re
from itertools import product

from certify.formats.text.headings import Field, key

YES_OR_NO = {
    **dict.fromkeys(("yes", "y", "true", "1", "1.0", "full"), True),
    **dict.fromkeys(("no", "n", "false", "0", "0.0"), False),
}

_IS_ONE_WAY = {
    **dict.fromkeys(("directed", "oneway", "1way", "unidirectional", "uni", "simplex", "->", "→"), True),
    **dict.fromkeys(("undirected", "mutual", "twoway", "2way", "bidirectional", "bi", "bidi"), False),
    **dict.fromkeys(("both", "bothways", "duplex", "fullduplex", "<->", "↔"), False),
}


def is_one_way(word: str) -> bool | None:
    """Whether a word for a direction means one way or both, if it is such a word."""
    return _IS_ONE_WAY.get(key(word))


PLAIN_ENDS = {
    "from": ("source", "src", "origin"),
    "to": ("target", "dst", "dest", "destination"),
}
"""Beside "from" and "to", the headings that are seldom the name of a node."""


_PLACES = ("node", "site", "end", "endpoint", "router", "city", "pop", "id")
_RATE_UNITS = ["bps", "bit/s", "pps", *map("".join, product("kMGT", ("bps", "b/s", "bit/s")))]


def _end(field: str, names: str, tags: str, weak: str) -> Field:
    """The field of an end. Its weak names also pair a tag with a kind of place, as "Router Z" does."""
    pairs = product((field, *PLAIN_ENDS[field], *tags.split(", ")), _PLACES)
    paired = [" ".join(words) for pair in pairs for words in (pair, pair[::-1])]
    return Field((*PLAIN_ENDS[field], *names.split(", ")), weak=(*weak.split(", "), *paired))


_ENDS = {
    "from": _end(
        "from",
        names="tail, a, a end, node a, node 1, site a, from node, source node",
        tags="a, 1",
        weak="ingress, sender",
    ),
    "to": _end(
        "to",
        names="head, b, z, b end, z end, node b, node 2, site b, to node, target node, destination node",
        tags="b, z, 2",
        weak="egress, receiver",
    ),
}

SIZES = ("demand", "traffic", "volume", "demand value")
"""Beside "size", the headings that only demands have."""

LINK = {
    "id": Field(("link", "link id", "name", "link name", "circuit")),
    **_ENDS,
    "capacity": Field(
        ("bandwidth", "bw", "speed", "link speed", "link capacity"), "rate", ("link speed raw", *_RATE_UNITS)
    ),
    "latency": Field(("delay", "propagation delay", "propagation"), "time"),
    "length": Field(("distance",), "length", ("dist", "km", "miles")),
    "directed": Field(
        ("one way",),
        weak=("direction", "directionality", "type", "edge type"),
        fits=lambda word: is_one_way(word) is not None,
    ),
    "bidirectional": Field(("two way", "duplex")),
}
DEMAND = {
    "id": Field(("name", "demand id", "commodity")),
    **_ENDS,
    "size": Field((*SIZES, "rate", "bandwidth", "bw", "value", "amount"), "rate", _RATE_UNITS),
    "max_delay": Field(
        ("delay limit", "limit", "max latency", "maximum delay", "latency limit", "delay", "latency"), "time"
    ),
    "max_hops": Field(("hop limit", "hops")),
}
EDGE = {name: field for name, field in LINK.items() if name not in _ENDS} | {"id": Field()}
"""An edge has its ends already, and its name is seldom unique."""

NODE = {
    "label": Field(("name",)),
    "longitude": Field(("lon", "lng", "long")),
    "latitude": Field(("lat",)),
    "pos": Field(),
    "x": Field(),
    "y": Field(),
}

SHEETS = {
    "links": re.compile(r"link|circuit|edge|topolog|cable|capacit|latenc|delay|distance|cost", re.IGNORECASE),
    "demands": re.compile(r"demand|traffic|flow|commodit", re.IGNORECASE),
}
"""What the title of a sheet says that it describes."""
