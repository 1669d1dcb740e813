"""A planner's spreadsheets: a table of links, and demands as a list or a square matrix."""

import re
from collections.abc import Sequence
from pathlib import Path

from certify.formats.numerals import decimal_mark, plain_numeral
from certify.formats.quantities import Kind, Quantity, is_unit, positive, quantity, unit_named, whole
from certify.formats.source import Demand, Link, Source, listing, require_distinct, unknown, unused
from certify.formats.tables import NoHeader, Row, Table, clean_name, find_header, parse_table
from certify.problem.errors import InputError, quoted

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
_BLANK = ("", "-", "–", "—")
_TOTALS = ("total", "totals", "sum", "grand total")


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
    notes = (*unused(name, "columns", table.unused), *_lookalikes(nodes, name))
    return Source(Path(name).stem, name, nodes, tuple(links), notes=notes)


def parse_demands(text: str, name: str, nodes: Sequence[str]) -> Source:
    """Read a table with one demand a row, or a square matrix over `nodes`."""
    numeric = ("size", "max_delay")
    try:
        table = parse_table(
            text, name, _DEMANDS, required=("from", "to", "size"), numeric=numeric, is_unit=is_unit
        )
    except NoHeader:
        return _parse_matrix(text, name, {clean_name(node) for node in nodes})
    demands = []
    for row in table.rows:
        size = _cell(table, row, "size", "rate") or quantity(0, "rate", row.where)
        limit = _cell(table, row, "max_delay", "time")
        if limit:
            positive(limit.value, "time", limit.where)
        hops = (
            None
            if row.text("max_hops") in _BLANK
            else whole(row.number("max_hops"), f"{row.where}, max_hops", 1)
        )
        demands.append(
            Demand(row.text("id") or None, row.text("from"), row.text("to"), row.where, size, limit, hops)
        )
    return Source(Path(name).stem, name, demands=tuple(demands), notes=unused(name, "columns", table.unused))


def _parse_matrix(text: str, name: str, nodes: set[str]) -> Source:
    """Sources down the first column, targets along the header, and the unit, if any, in the corner."""
    found = find_header(
        text, name, lambda cells: 2 * sum(c in nodes for c in cells[1:]) >= max(2, sum(map(bool, cells[1:])))
    )
    if found is None:
        raise InputError(
            f"{name}: found neither a header with the columns from, to and demand, "
            "nor a matrix with the network's nodes along its first row"
        )
    separator, (top, header), body = found
    where = f"{name}: line {top}"
    margin = min((next(i for i, cell in enumerate(cells) if cell) for _, cells in body), default=0)
    corner, *targets = header[margin:] or [""]
    rows = [(f"{name}: line {line}", cells[margin], cells[margin + 1 :]) for line, cells in body]
    skipped = [
        label
        for label in (*targets, *(row[1] for row in rows))
        if label.casefold() in _TOTALS and label not in nodes
    ]
    columns = [(i, target) for i, target in enumerate(targets) if target and target not in skipped]
    rows = [row for row in rows if row[1] not in skipped]
    for labels in (
        [(target, where) for _, target in columns],
        [(source, place) for place, source, _ in rows],
    ):
        require_distinct("node", labels)
        for label, place in labels:
            if label not in nodes:
                raise unknown("node", label, place, nodes)
    if odd := {target for _, target in columns} ^ {source for _, source, _ in rows}:
        raise InputError(
            f"{where}: the matrix is not square: {listing(sorted(odd))} must have a row and a column"
        )
    bracketed = re.search(r"[(\[]([^)\]]*)[)\]]", corner[:100])
    spelling = (
        bracketed[1]
        if bracketed
        else next((word for word in corner.split() if is_unit(word) and len(word) > 1), None)
    )
    unit = unit_named(spelling, "rate", where) if spelling else None
    decimal = decimal_mark((cell for _, _, cells in rows for cell in cells), separator)
    demands = []
    for place, source, cells in rows:
        if any(cells[len(targets) :]) or any(
            cell and not label for cell, label in zip(cells, targets, strict=False)
        ):
            raise InputError(f"{place}: a cell has no heading; is a separator inside a cell?")
        for i, target in columns:
            if i >= len(cells) and target != source:
                raise InputError(f"{place}: the row ends before {quoted(target)}; is the file truncated?")
            if (
                i < len(cells)
                and cells[i] not in _BLANK
                and not (target == source and cells[i] in ("0", "x", "X"))
            ):
                cell = f"{place}, column {quoted(target)}"
                size = quantity(plain_numeral(cells[i], decimal, cell), "rate", cell, unit)
                demands.append(Demand(None, source, target, cell, size))
    return Source(
        Path(name).stem, name, demands=tuple(demands), notes=unused(name, "rows and columns", skipped)
    )


def _cell(table: Table, row: Row, column: str, kind: Kind) -> Quantity | None:
    if row.text(column) in _BLANK:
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
