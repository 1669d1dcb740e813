"""A planner's spreadsheets: a table of links, and a table of demands."""

from collections.abc import Sequence
from pathlib import Path

from certify.formats.readers.csv_matrix import parse_matrix
from certify.formats.source import Demand, Link, Source, listing, unused
from certify.formats.text.quantities import Kind, Quantity, is_unit, positive, quantity, unit_named, whole
from certify.formats.text.tables import BLANK, NoHeader, Row, Table, parse_table
from certify.problem.errors import InputError, quoted
from certify.problem.limits import MAX_ARCS

_ENDS = {
    "from": (
        "source",
        "src",
        "origin",
        "tail",
        "a",
        "a end",
        "node a",
        "node 1",
        "site a",
        "from node",
        "source node",
    ),
    "to": (
        *("target", "dst", "dest", "destination", "head", "b", "z", "b end", "z end", "node b", "node 2"),
        *("site b", "to node", "target node", "destination node"),
    ),
}
_LINKS = {
    "id": ("link", "link id", "name", "link name", "circuit"),
    **_ENDS,
    "capacity": ("bandwidth", "bw", "speed", "link speed", "link capacity"),
    "latency": ("delay", "propagation delay", "propagation"),
    "length": ("distance",),
    "directed": ("one way",),
    "bidirectional": ("two way", "duplex"),
}
_SIZES = ("demand", "traffic", "volume", "demand value")
_DEMANDS = {
    "id": ("name", "demand id", "commodity"),
    **_ENDS,
    "size": (*_SIZES, "rate", "bandwidth", "bw", "value", "amount"),
    "max_delay": (
        "delay limit",
        "limit",
        "max latency",
        "maximum delay",
        "latency limit",
        "delay",
        "latency",
    ),
    "max_hops": ("hop limit", "hops"),
}
_YES_OR_NO = {
    **dict.fromkeys(("yes", "y", "true", "1", "full"), True),
    **dict.fromkeys(("no", "n", "false", "0"), False),
}


def parse_links(text: str, name: str) -> Source:
    """Read a table with one link a row."""
    numeric = ("capacity", "latency", "length")
    table = parse_table(text, name, _LINKS, required=("from", "to"), numeric=numeric, is_unit=is_unit)
    if "capacity" not in table.units:
        for heading in table.unused:
            if heading.casefold().startswith((*_SIZES, "size")):
                raise InputError(
                    f"{name}: this table holds demands; give the links first and it to --demands"
                )
        # Any numbers here are likelier to be capacities under another heading than something to ignore.
        if table.unused:
            raise InputError(
                f'{name}: no column is headed "capacity"; rename one of {listing(table.unused)}, '
                "or add an empty one and give --capacity"
            )
    if len(table.rows) > MAX_ARCS:
        raise InputError(f"{name}: there are more than {MAX_ARCS:,} links")
    links = []
    for row in table.rows:
        length = _cell(table, row, "length", "length")
        capacity, latency = _cell(table, row, "capacity", "rate"), _cell(table, row, "latency", "time")
        ends = row.text("from"), row.text("to")
        kilometres = length.value if length else None
        links.append(
            Link(row.text("id") or None, *ends, row.where, capacity, latency, _directed(row), kilometres)
        )
    nodes = tuple(dict.fromkeys(node for link in links for node in (link.source, link.target)))
    notes = (*_left_out(table, name), *_lookalikes(nodes, name))
    return Source(Path(name).stem, name, nodes, tuple(links), notes=notes)


def parse_demands(text: str, name: str, nodes: Sequence[str]) -> Source:
    """Read a table with one demand a row, or a square matrix over `nodes`."""
    numeric = ("size", "max_delay")
    try:
        table = parse_table(
            text, name, _DEMANDS, required=("from", "to", "size"), numeric=numeric, is_unit=is_unit
        )
    except NoHeader:
        return parse_matrix(text, name, set(nodes))
    demands = []
    for row in table.rows:
        size = _cell(table, row, "size", "rate") or quantity(0, "rate", row.where)
        limit = _cell(table, row, "max_delay", "time")
        if limit:
            positive(limit.value, "time", limit.where)
        hops = (
            None
            if row.text("max_hops") in BLANK
            else whole(row.number("max_hops"), f"{row.where}, max_hops", 1)
        )
        demands.append(
            Demand(row.text("id") or None, row.text("from"), row.text("to"), row.where, size, limit, hops)
        )
    return Source(Path(name).stem, name, demands=tuple(demands), notes=_left_out(table, name))


def _left_out(table: Table, name: str) -> tuple[str, ...]:
    totals = [f"{name}: line {line}: the total is not used" for line in table.totals[:10]]
    return (*unused(name, "columns", table.unused), *totals)


def _cell(table: Table, row: Row, column: str, kind: Kind) -> Quantity | None:
    if row.text(column) in BLANK:
        return None
    where = f"{row.where}, {column}"
    unit = unit_named(table.units[column], kind, f"{where} (its heading)") if table.units[column] else None
    return quantity(row.numeral(column), kind, where, unit)


def _directed(row: Row) -> bool | None:
    for column, meaning in (("directed", True), ("bidirectional", False)):
        if answer := row.text(column):
            if answer.casefold() not in _YES_OR_NO:
                raise InputError(f"{row.where}, {column}: expected yes or no, found {quoted(answer)}")
            return _YES_OR_NO[answer.casefold()] == meaning
    return None


def _lookalikes(nodes: Sequence[str], name: str) -> list[str]:
    """A table declares no nodes, so a slip of the shift key makes a new one."""
    first: dict[str, str] = {}
    pairs = [(first.setdefault("".join(node.casefold().split()), node), node) for node in nodes]
    return [f"{name}: {quoted(a)} and {quoted(b)} are taken as different nodes" for a, b in pairs if a != b][
        :10
    ]
