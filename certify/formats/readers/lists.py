"""A planner's tables, as text or as sheets: one with a link a row, and one with a demand a row."""

import re
from collections.abc import Collection, Sequence
from dataclasses import replace

from certify.formats.readers.reading import Reading
from certify.formats.readers.records import numeric_names, read_demand, read_link, unused_fields
from certify.formats.readers.vocabulary import PLAIN_ENDS, SIZES
from certify.formats.source import Fault, Source, counted, ends_of, listing
from certify.formats.text.grids import Grid
from certify.formats.text.headings import CHOSEN_WITH_UNIT, Vocabulary, key
from certify.formats.text.tables import Headed, Table, fields_named, headers, name_matcher, read_table
from certify.problem.errors import InputError, quoted
from certify.problem.limits import MAX_ARCS

LINK_FIELDS, DEMAND_FIELDS = ("from", "to"), ("from", "to", "size")
"""The columns that a table must have."""

_PLAIN = {name for field, others in PLAIN_ENDS.items() for name in (field, *others)}
_TIME_HEADING = re.compile(
    r"time|date|stamp|hour|day|week|month|year|period|interval|epoch|^ts?$", re.IGNORECASE
)
_TIME_VALUE = re.compile(r"\d{1,4}[-/.]\d\d?[-/.]\d{2,4}(?:$|[ T])|\d\d?:\d\d")
_NOTES_OF_A_KIND = 10


def link_header(grids: Sequence[Grid], reading: Reading) -> Headed | None:
    """The header of a table of links, if there is one."""
    found = headers(grids, lambda cells: fields_named(cells, reading.links) >= set(LINK_FIELDS))
    return next((headed for headed in found if not _is_a_link(headed, reading.links)), None)


def demand_header(grids: Sequence[Grid], reading: Reading, nodes: Collection[str]) -> Headed | None:
    """The header of a list of demands, if there is one. That of a matrix over `nodes` is none."""
    match = name_matcher(nodes)
    for headed in headers(grids, lambda cells: fields_named(cells, reading.demands) >= set(DEMAND_FIELDS)):
        ends = _ends(headed, reading.demands)
        names_nodes = all(match(headed.header[end]) in nodes for end in ends)
        if not names_nodes or all(any(match(cell) in nodes for cell in headed.column(end)) for end in ends):
            return headed
    return None


def read_links(headed: Headed, reading: Reading) -> Source:
    """Read a table with one link a row."""
    name = headed.grid.name
    table = _table(headed, reading.links, LINK_FIELDS, (), reading)
    if len(table.rows) > MAX_ARCS:
        raise InputError(f"{name}: there are more than {MAX_ARCS:,} links")
    links = [read_link(row, (row.text("from"), row.text("to")), reading) for row in table.rows]
    if "capacity" not in table.headings:
        if any(heading.casefold().startswith((*SIZES, "size")) for heading in table.unused):
            raise InputError(f"{name}: this table holds demands; give the links first and it to --demands")
        # Any numbers here are likelier to be capacities under another heading than something to ignore.
        if numeric := numeric_names(table.unused):
            message = (
                f'{name}: no column is headed "capacity"; name one of {listing(numeric)} with '
                "--map capacity=NAME, or give --capacity"
            )
            links = [
                replace(link, faults={**link.faults, "capacity": Fault(message, True)}) for link in links
            ]
    nodes = ends_of(links)
    notes = (*_notes(table, name, "link"), *_lookalikes(nodes, name)[:_NOTES_OF_A_KIND])
    return Source("", name, nodes, tuple(links), notes=notes)


def read_demands(headed: Headed, reading: Reading, nodes: Collection[str]) -> Source:
    """Read a table with one demand a row."""
    name, table = headed.grid.name, _table(headed, reading.demands, DEMAND_FIELDS, nodes, reading)
    return Source("", name, demands=tuple(map(read_demand, table.rows)), notes=_notes(table, name, "demand"))


def _table(
    headed: Headed, vocabulary: Vocabulary, required: Sequence[str], nodes: Collection[str], reading: Reading
) -> Table:
    table = read_table(headed, vocabulary, required, nodes.__contains__, reading.decimal)
    for field, heading in table.headings.items():
        reading.meet(field, heading)
    return table


def _ends(headed: Headed, vocabulary: Vocabulary) -> list[int]:
    places = vocabulary.resolve(headed.header, headed.column)
    return [places[field][0] for field in LINK_FIELDS]


def _is_a_link(headed: Headed, vocabulary: Vocabulary) -> bool:
    """Whether a row that seems to be a header is a link between nodes that are named like headings.

    It is, if there are more signs of a link than of a header.
    """
    names = [headed.header[end] for end in _ends(headed, vocabulary)]
    if any(found.rank <= CHOSEN_WITH_UNIT for found in map(vocabulary.identify, names) if found):
        return False
    has_number = any(cell[:1].isdigit() for cell in headed.header)
    recurs = any(name in cells for _, cells in headed.body if cells != headed.header for name in names)
    follows_its_like = list(map(bool, headed.above)) == list(map(bool, headed.header))
    is_plain = all(key(name) in _PLAIN for name in names)
    names_more = fields_named(headed.header, vocabulary) != set(LINK_FIELDS)
    return has_number + recurs + follows_its_like > is_plain + names_more


def _notes(table: Table, name: str, kind: str) -> tuple[str, ...]:
    return (*unused_fields(name, "columns", table.unused), *table.notes, *_repeats(table, name, kind))


def _repeats(table: Table, name: str, kind: str) -> list[str]:
    """The note on rows for the same pair that may be samples of one thing, and not several."""
    rows_of: dict[tuple[str, str], list[int]] = {}
    for i, row in enumerate(table.rows):
        rows_of.setdefault((row.text("from"), row.text("to")), []).append(i)
    repeated = {pair: rows for pair, rows in rows_of.items() if len(rows) > 1}
    differing = [
        heading
        for heading, cells in table.unused.items()
        if any(cells[i] != cells[rows[0]] for rows in repeated.values() for i in rows)
    ]
    times = [
        heading
        for heading in differing
        if _TIME_HEADING.search(heading) or _TIME_VALUE.match(table.unused[heading][0])
    ]
    if not (times or (repeated and kind == "demand" and (differing or "id" not in table.headings))):
        return []
    (source, target), rows = next(iter(repeated.items()))
    differ = f", whose rows differ in {listing(times or differing)}" if differing else ""
    return [
        f"{name}: rows repeat for {counted(len(repeated), 'pair')} of nodes, as {len(rows):,} do for "
        f"{quoted(source)} to {quoted(target)}{differ}: each row is taken as a {kind} of its own, and they "
        "add up; if they are samples over time, keep one row for each pair"
    ]


def _lookalikes(nodes: Sequence[str], name: str) -> list[str]:
    """A table declares no nodes, so a slip of the shift key makes a new one."""
    first: dict[str, str] = {}
    pairs = [(first.setdefault("".join(node.casefold().split()), node), node) for node in nodes]
    return [f"{name}: {quoted(a)} and {quoted(b)} are taken as different nodes" for a, b in pairs if a != b]
