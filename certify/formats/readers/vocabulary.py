"""The names of the fields of links, demands and nodes: the same for headings and for attributes."""

import re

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


def _end(field: str, others: str, *tags: str) -> Field:
    places = ("node", "site", "end", "router", "city", "pop", "id")
    tagged = [
        name
        for tag in (field, *PLAIN_ENDS[field], *tags)
        for place in places
        for name in (f"{tag} {place}", f"{place} {tag}")
    ]
    return Field((*PLAIN_ENDS[field], *others.split(), *tagged))


_ENDS = {"from": _end("from", "tail a ingress", "a", "1"), "to": _end("to", "head b z egress", "b", "z", "2")}
_RATE_UNITS = tuple(f"{prefix}{unit}" for prefix in ("", "k", "M", "G", "T") for unit in ("bps", "bit/s"))

SIZES = ("demand", "traffic", "volume", "demand value")
"""Beside "size", the headings that only demands have."""

LINK = {
    "id": Field(("link", "link id", "name", "link name", "circuit")),
    **_ENDS,
    "capacity": Field(
        ("bandwidth", "bw", "speed", "link speed", "link speed raw", "link capacity", *_RATE_UNITS), "rate"
    ),
    "latency": Field(("delay", "propagation delay", "propagation"), "time"),
    "length": Field(("distance", "dist", "km", "miles"), "length"),
    "directed": Field(
        ("one way",),
        loose=("direction", "directionality", "type", "edge type"),
        fits=lambda word: is_one_way(word) is not None,
    ),
    "bidirectional": Field(("two way", "duplex")),
}
DEMAND = {
    "id": Field(("name", "demand id", "commodity")),
    **_ENDS,
    "size": Field((*SIZES, "rate", "bandwidth", "bw", "value", "amount", *_RATE_UNITS), "rate"),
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
