"""REPETITA's .graph and .demands files: directed edges, nodes by position, kbit/s and microseconds."""

from collections.abc import Iterator, Sequence
from fractions import Fraction

from certify.formats.readers.places import great_circle, is_on_earth, position
from certify.formats.readers.reading import Reading
from certify.formats.source import Demand, Link, Source, require_distinct, unused
from certify.formats.text.decimals import shown
from certify.formats.text.quantities import quantity, whole
from certify.formats.text.tables import clean_name
from certify.problem.errors import InputError, quoted
from certify.problem.instance import Position
from certify.problem.units import TIMES

_Lines = Iterator[tuple[str, list[str]]]

_FIBRE_KM_PER_SECOND = 200_000
_LONGEST_SECONDS = 1
_SHORTEST_BACKBONE_KM = 100
"""The least that the longest link is expected to span, where there are no coordinates to go by."""

_LEEWAY = 20
"""REPETITA's own estimates beat light in fibre threefold, and a wrong unit does so a thousandfold."""


def parse_repetita_graph(text: str, name: str, reading: Reading) -> Source:
    """Read a .graph file."""
    lines = _lines(text, name)
    rows = _section(lines, name, "NODES", "label x y")
    require_distinct("node", ((row[0], where) for where, row in rows))
    nodes = tuple(row[0] for _, row in rows)
    positions = tuple(place for _, row in rows if (place := position(*row)))
    unit = reading.latency_unit()
    links = tuple(
        Link(
            label,
            _node(source, nodes, where),
            _node(target, nodes, where),
            where,
            quantity(capacity, "rate", f"{where}, bw", "kbit/s"),
            quantity(delay, "time", f"{where}, delay", unit or "us"),
            directed=True,
        )
        for where, (label, source, target, _, capacity, delay) in _section(
            lines, name, "EDGES", "label src dest weight bw delay"
        )
    )
    _require_end(lines)
    notes = unused(name, "columns", ["weight"])
    if not unit:
        notes += (f"{name}: delays are taken as microseconds (--latency-unit)",)
    return Source("", name, nodes, links, (), positions, (*notes, *_implausible(links, positions, name)))


def parse_repetita_demands(text: str, name: str, nodes: Sequence[str]) -> Source:
    """Read a .demands file, whose numbers are positions in `nodes`."""
    lines = _lines(text, name)
    demands = tuple(
        Demand(
            label,
            _node(source, nodes, where),
            _node(target, nodes, where),
            where,
            quantity(size, "rate", f"{where}, bw", "kbit/s"),
        )
        for where, (label, source, target, size) in _section(lines, name, "DEMANDS", "label src dest bw")
    )
    _require_end(lines)
    return Source("", name, demands=demands)


def _implausible(links: Sequence[Link], positions: Sequence[Position], name: str) -> list[str]:
    """The warning that the delays seem to be in another unit."""
    delays = [link.latency.value * TIMES[link.latency.unit or "us"] for link in links if link.latency]
    slowest = max(delays, default=0)
    place = {p.node: p for p in positions} if all(map(is_on_earth, positions)) else {}
    placed = [link for link in links if link.source in place and link.target in place]
    longest = max((great_circle(place[link.source], place[link.target]) for link in placed), default=0)
    reach = slowest * _FIBRE_KM_PER_SECOND
    if slowest > _LONGEST_SECONDS:
        doubt = f"the slowest link takes {shown(Fraction(slowest))} s; check --latency-unit"
    elif 0 < reach < (longest / _LEEWAY or _SHORTEST_BACKBONE_KM):
        doubt = (
            f"in the slowest link's time light covers {shown(Fraction(reach), 3)} km of fibre; if they are "
            "milliseconds, as in REPETITA's Rocketfuel graphs, give --latency-unit ms"
        )
    else:
        return []
    return [f"warning: {name}: the delays are implausible: {doubt}"]


def _lines(text: str, name: str) -> _Lines:
    for number, line in enumerate(text.split("\n"), 1):
        if (words := line.split(maxsplit=10)) and not words[0].startswith("#"):
            yield f"{name}: line {number}", [clean_name(word) for word in words]


def _section(lines: _Lines, name: str, title: str, header: str) -> list[tuple[str, list[str]]]:
    start, words = next(lines, (f"{name}: at the end", []))
    if len(words) != 2 or words[0].upper() != title:
        raise InputError(f'{start}: expected "{title}" and a count; is the file truncated, or a count wrong?')
    count = whole(words[1], start, 0)
    where, words = next(lines, (start, []))
    if " ".join(words).lower() != header:
        raise InputError(f'{where}: expected the header "{header}"')
    rows = [row for _, row in zip(range(count), lines, strict=False)]
    for where, words in rows:
        if len(words) != len(header.split()):
            raise InputError(f'{where}: expected "{header}", found {quoted(" ".join(words))}')
    if len(rows) < count:
        raise InputError(
            f"{start}: {count} rows are announced and {len(rows)} follow; is the file truncated?"
        )
    return rows


def _require_end(lines: _Lines) -> None:
    if extra := next(lines, None):
        raise InputError(f"{extra[0]}: there are more rows than were announced")


def _node(word: str, nodes: Sequence[str], where: str) -> str:
    position = whole(word, where, 0)
    if position >= len(nodes):
        raise InputError(f"{where}: unknown node {quoted(word)}; the network has nodes 0 to {len(nodes) - 1}")
    return nodes[position]
