"""From a source's links to arcs: capacities, latencies, directions and ids."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction

from certify.formats.assembly.conversion import Converter, remarks
from certify.formats.assembly.directions import two_way_links
from certify.formats.assembly.options import Options
from certify.formats.source import Link, Source, counted, listing, require_distinct, unknown
from certify.formats.text.quantities import Quantity
from certify.problem.errors import InputError, quoted
from certify.problem.instance import Arc, Path

DEFAULT_CAPACITY = Quantity(Fraction(1000), "the default capacity")
DEFAULT_SPEED = Quantity(Fraction(10), "the default capacity", "Gbit/s")


@dataclass(frozen=True)
class Wiring:
    """The arcs, and those of each link: its own, then its reverse if it has one."""

    arcs: tuple[Arc, ...]
    of_link: Mapping[str, tuple[Arc, ...]]

    def follow(self, links: Path, source: str, target: str, where: str) -> Path:
        """The arcs of a simple path that is given by its links."""
        node, seen, path = source, {source}, []
        for link in links:
            if link not in self.of_link:
                raise unknown("link", link, f"{where} is broken", self.of_link)
            arc = next((arc for arc in self.of_link[link] if arc.tail == node), None)
            if arc is None:
                raise InputError(f"{where} is broken: {quoted(link)} does not start at {quoted(node)}")
            node = arc.head
            if node in seen:
                raise InputError(f"{where} is broken: node {quoted(node)} is visited twice")
            seen.add(node)
            path.append(arc.id)
        if node != target:
            raise InputError(f"{where} is broken: it ends at {quoted(node)}, not at {quoted(target)}")
        return tuple(path)


def wire(source: Source, options: Options, converter: Converter, notes: list[str]) -> Wiring:
    """Make the arcs. Reverse arcs come after all the others."""
    links = _usable(source, options, notes)
    capacities = _capacities(links, options, converter, notes)
    latencies = _latencies(links, source, options, converter, notes)
    ids = distinct_ids([(link.id, f"{link.source}-{link.target}") for link in links])
    forward = [
        Arc(name, link.source, link.target, capacity, latency)
        for name, link, capacity, latency in zip(ids, links, capacities, latencies, strict=True)
    ]
    two_way = [
        arc for arc, both in zip(forward, two_way_links(links, source, options, notes), strict=True) if both
    ]
    reverse_ids = distinct_ids([(None, f"{arc.id}:rev") for arc in two_way], ids)
    reverse = {
        arc.id: replace(arc, id=name, tail=arc.head, head=arc.tail)
        for arc, name in zip(two_way, reverse_ids, strict=True)
    }
    of_link = {arc.id: (arc, reverse[arc.id]) if arc.id in reverse else (arc,) for arc in forward}
    return Wiring((*forward, *reverse.values()), of_link)


def distinct_ids(items: Sequence[tuple[str | None, str]], reserved: Iterable[str] = ()) -> list[str]:
    """For pairs of given id and fallback: the id, or else the fallback with "#2", "#3"... if it is taken."""
    taken = {*reserved, *(given for given, _ in items if given is not None)}
    uses: Counter[str] = Counter()
    ids = []
    for given, fallback in items:
        name = given
        while name is None or (given is None and name in taken):
            uses[fallback] += 1
            name = fallback if uses[fallback] == 1 else f"{fallback}#{uses[fallback]}"
        taken.add(name)
        ids.append(name)
    return ids


def idle_flag(flag: str, reason: str) -> str:
    """The note on a flag that found no gap to fill."""
    return f"{flag} is not used, since {reason}; add --override to replace what the source says"


def _usable(source: Source, options: Options, notes: list[str]) -> list[Link]:
    require_distinct(
        "arc" if source.is_instance else "link", ((link.id, link.where) for link in source.links)
    )
    nodes = set(source.nodes)
    for link in source.links:
        for node in (link.source, link.target):
            if node not in nodes:
                raise unknown("node", node, link.where, nodes)
    links, loops, closed = [], [], []
    for link in source.links:
        if link.source == link.target and not source.is_instance:
            loops.append(link.id or link.source)
        elif link.capacity and not link.capacity.value and not (options.override and options.capacity):
            closed.append(link.id or f"{link.source}-{link.target}")
        else:
            links.append(link)
    for dropped, reason in ((loops, "from a node to itself"), (closed, "of zero capacity")):
        if dropped:
            notes.append(f"dropped {counted(len(dropped), 'link')} {reason}: {listing(dropped)}")
    if not links:
        raise InputError(
            f"{source.where}: it has no links; a file of demands goes to --demands, after the network"
        )
    return links


def _capacities(
    links: list[Link], options: Options, converter: Converter, notes: list[str]
) -> list[Fraction]:
    def show(amount: Quantity) -> str:
        return converter.show_rate(converter.rate(amount))

    _require_readable(links, "capacity", options.capacity, override=options.override)
    stated = [None if options.override and options.capacity else link.capacity for link in links]
    gaps = [link for link, capacity in zip(links, stated, strict=True) if capacity is None]
    filler = options.capacity
    if filler:
        filled = f"capacity {show(filler)} on {counted(len(gaps), 'link')} (--capacity)"
        notes.append(filled if gaps else idle_flag("--capacity", "every link has a capacity"))
    else:
        stated = [link.capacity or link.module for link in links]
        bare = [link for link in gaps if link.module is None]
        if bare and len(bare) < len(links):
            raise InputError(
                f"{bare[0].where}: the link from {quoted(bare[0].source)} to {quoted(bare[0].target)} has no "
                f"capacity ({len(bare):,} of {len(links):,} have none); supply it with --capacity"
            )
        if gaps and not bare:
            notes.append(
                f"{counted(len(gaps), 'link')} with no installed capacity: "
                "each gets that of its first module (--capacity)"
            )
        filler = DEFAULT_SPEED if converter.units else DEFAULT_CAPACITY
        if bare:
            notes.append(f"no capacities are given: every link gets {show(filler)} (--capacity)")
    return [converter.rate(capacity or filler) for capacity in stated]


def _latencies(
    links: list[Link], source: Source, options: Options, converter: Converter, notes: list[str]
) -> list[Fraction]:
    per_km, latencies = options.latency_per_km, []
    lengths: list[Quantity] = []
    lacking = 0
    for link in links:
        is_measured = per_km and (link.latency is None or options.override)
        if is_measured and not link.length:
            _require_readable([link], "length", per_km, override=False)
        _require_readable([link], "latency", link.length and per_km, override=options.override)
        if is_measured and link.length:
            latencies.append(link.length.value * converter.time(per_km))
            lengths.append(link.length)
        else:
            latencies.append(converter.time(link.latency))
            lacking += link.latency is None
    has_lengths = any(link.length for link in links)
    if per_km and not has_lengths:
        raise InputError(
            "--latency-per-km: the network gives no lengths of links, and no longitudes and latitudes"
        )
    if per_km:
        measured = (
            f"the latency of {counted(len(lengths), 'link')} comes from their lengths (--latency-per-km)"
        )
        notes.append(measured if lengths else idle_flag("--latency-per-km", "the links have latencies"))
        notes += remarks(lengths)
    if lacking and (converter.units or lacking < len(links)) and not source.is_instance:
        hint = " (--latency-per-km)" if has_lengths and not per_km else ""
        notes.append(f"no latency is given for {counted(lacking, 'link')}: it is taken as 0{hint}")
    return latencies


def _require_readable(
    links: Iterable[Link], field: str, supplied: Quantity | None, *, override: bool
) -> None:
    """Refuse a value that could not be read, unless the flag that is `supplied` takes its place."""
    for link in links:
        fault = link.faults.get(field)
        if fault and not (supplied and (fault.is_missing or override)):
            raise InputError(fault.message)
