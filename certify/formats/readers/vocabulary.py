"""The names of the fields of links, demands and nodes: the same for headings and for attributes."""

import re
from collections.abc import Sequence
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


def _end(field: str, names: Sequence[str], tags: Sequence[str]) -> Field:
    """An end's weak names pair a tag with a kind of place, as in "Router Z" or "src_id"."""
    places = ("node", "site", "end", "router", "city", "pop", "id")
    pairs = product((field, *PLAIN_ENDS[field], *tags), places)
    return Field(
        (*PLAIN_ENDS[field], *names), weak=[" ".join(words) for pair in pairs for words in (pair, pair[::-1])]
    )


_ENDS = {
    "from": _end(
        "from", ("tail", "a", "a end", "node a", "node 1", "site a", "from node", "source node"), ("a", "1")
    ),
    "to": _end(
        "to",
        (
            "head",
            "b",
            "z",
            "b end",
            "z end",
            "node b",
            "node 2",
            "site b",
            "to node",
            "target node",
            "destination node",
        ),
        ("b", "z", "2"),
    ),
}
_RATE_UNITS = [prefix + unit for prefix in "kMGT" for unit in ("bps", "b/s", "bit/s")] + [
    "bps",
    "bit/s",
    "pps",
]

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
