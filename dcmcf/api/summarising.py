"""What a flow means for the people who run the network, in their units and names."""

import json
import sys
from collections import defaultdict
from dataclasses import dataclass, fields
from decimal import ROUND_FLOOR
from fractions import Fraction
from pathlib import Path

from certify.checker.flows import arc_loads, violations
from certify.formats.files import write_atomically
from certify.formats.text.decimals import exact_text, shown
from certify.formats.text.tables import table_bytes
from certify.problem.errors import InputError
from certify.problem.instance import Flow, Instance

NEAR = Fraction(99, 100)
"""The share of the longest queue on a path from which another counts as its equal."""

GROWTH = Fraction(101, 100)
"""A path is at its limit if this much more traffic, routed the same way, would make it too slow.

Its delay alone would not tell: on fast links the last 0.1% of traffic brings most of the queueing.
"""


@dataclass(frozen=True)
class LinkUse:
    """An arc under the flow. A `bottleneck` is nearly full, or the longest queue of a path at its limit."""

    id: str
    source: str
    target: str
    load: Fraction
    capacity: Fraction
    utilisation: Fraction
    delay: Fraction
    bottleneck: bool


@dataclass(frozen=True)
class DemandUse:
    """A demand under the flow. `delay` is that of its slowest path in use, and 0 if it has none."""

    id: str
    source: str
    target: str
    size: Fraction
    carried: Fraction
    delay: Fraction
    max_delay: Fraction
    at_limit: bool


@dataclass(frozen=True)
class RouteUse:
    """A path in use. It carries `rate`, which is `x` times the demand's size and `share` of what it sends."""

    demand: str
    path: tuple[str, ...]
    nodes: tuple[str, ...]
    x: Fraction
    share: Fraction
    rate: Fraction
    delay: Fraction


@dataclass(frozen=True)
class Summary:
    """A flow of throughput `gamma`. The units are "" if the instance has none."""

    gamma: Fraction
    rate_unit: str
    time_unit: str
    links: tuple[LinkUse, ...]
    demands: tuple[DemandUse, ...]
    routes: tuple[RouteUse, ...]


def summarise(instance: Instance, flow: Flow) -> Summary:
    """Loads and delays, exactly. A flow off the candidate paths or beyond a capacity raises `InputError`."""
    for broken in violations(instance, flow, Fraction(0)):
        if broken.constraint != "delay":
            raise InputError(f"{broken.where}: {broken.reason}")
    units = instance.units
    rate, time = (units.packets_per_second, units.seconds) if units else (Fraction(1), Fraction(1))
    used = tuple(entry for entry in flow if entry.x)
    loads = defaultdict(Fraction, arc_loads(instance, used))
    queueing = {arc.id: 1 / (arc.capacity - loads[arc.id]) for arc in instance.arcs}
    spare_after = {arc.id: arc.capacity - GROWTH * loads[arc.id] for arc in instance.arcs}
    queueing_after = {arc_id: 1 / spare for arc_id, spare in spare_after.items() if spare > 0}
    sent: dict[str, Fraction] = defaultdict(Fraction)
    for entry in used:
        sent[entry.commodity] += entry.x

    routes, at_limit = [], set()
    bottlenecks: set[str] = set()
    slowest: dict[str, Fraction] = defaultdict(Fraction)
    for entry in used:
        k, arcs = instance.commodity[entry.commodity], [instance.arc[arc_id] for arc_id in entry.path]
        latency = sum((arc.latency for arc in arcs), Fraction(0))
        waiting = sum((queueing[arc_id] for arc_id in entry.path), Fraction(0))
        delay = (latency + waiting) / time
        slowest[k.id] = max(slowest[k.id], delay)
        full = [arc_id for arc_id in entry.path if arc_id not in queueing_after]
        if full or latency + sum(queueing_after[arc_id] for arc_id in entry.path) > k.max_delay:
            at_limit.add(k.id)
            longest = NEAR * max(queueing[arc_id] for arc_id in entry.path)
            bottlenecks.update(full, (arc_id for arc_id in entry.path if queueing[arc_id] >= longest))
        nodes = (k.source, *(arc.head for arc in arcs))
        routes.append(
            RouteUse(k.id, entry.path, nodes, entry.x, entry.x / sent[k.id], entry.x * k.size / rate, delay)
        )

    links = tuple(
        LinkUse(
            arc.id,
            arc.tail,
            arc.head,
            loads[arc.id] / rate,
            arc.capacity / rate,
            loads[arc.id] / arc.capacity,
            (arc.latency + queueing[arc.id]) / time,
            arc.id in bottlenecks,
        )
        for arc in instance.arcs
    )
    demands = tuple(
        DemandUse(
            k.id,
            k.source,
            k.target,
            k.size / rate,
            sent[k.id] * k.size / rate,
            slowest[k.id],
            k.max_delay / time,
            k.id in at_limit,
        )
        for k in instance.commodities
    )
    gamma = min(sent[k.id] for k in instance.commodities)
    return Summary(
        gamma, units.rate if units else "", units.time if units else "", links, demands, tuple(routes)
    )


def summary_lines(summary: Summary, *, most: int = 5) -> list[str]:
    """The fullest bottleneck links and the demands nearest their limit, at `most` so many of each."""
    rate, time = (f" {unit}".rstrip() for unit in (summary.rate_unit, summary.time_unit))
    links = [
        f"{_label(link)}: {shown(link.load)} of {shown(link.capacity)}{rate} "
        f"({shown(100 * link.utilisation, 4, ROUND_FLOOR)}%), delay {shown(link.delay, 4)}{time}"
        for link in _bottlenecks(summary)
    ]
    demands = [
        f"{_label(k)}: {shown(k.size)} becomes {shown(k.carried, 5, ROUND_FLOOR)}{rate}, "
        f"delay {shown(k.delay, 4)} of {shown(k.max_delay, 4)}{time}"
        for k in _at_limit(summary)
    ]
    lines = []
    for title, items, total in (
        ("Bottleneck links", links, len(summary.links)),
        ("Demands at their delay limit", demands, len(summary.demands)),
    ):
        if items:
            lines += [f"{title} ({len(items):,} of {total:,}):", *(f"  {item}" for item in items[:most])]
            lines += [f"  and {len(items) - most:,} more"] if len(items) > most else []
    return lines or (
        ["In this routing, 1% more traffic would break no delay limit."] if summary.routes else []
    )


def summary_document(summary: Summary) -> dict[str, object]:
    """The bottleneck links and the demands at their limit, for JSON."""
    return {
        "rate_unit": summary.rate_unit or None,
        "time_unit": summary.time_unit or None,
        "bottlenecks": [_record(link) for link in _bottlenecks(summary)],
        "at_limit": [_record(demand) for demand in _at_limit(summary)],
    }


def write_routing(instance: Instance, flow: Flow, path: str | Path) -> None:
    """Write one CSV row for each path in use. The columns `links` and `x` are exact."""
    summary = summarise(instance, flow)
    rate, time = (f" ({unit})" if unit else "" for unit in (summary.rate_unit, summary.time_unit))
    header = [
        "demand",
        "from",
        "to",
        "route",
        "links",
        "x",
        "share (%)",
        f"rate{rate}",
        f"delay{time}",
        f"max delay{time}",
    ]
    limit = {demand.id: demand.max_delay for demand in summary.demands}
    rows = (
        [
            route.demand,
            route.nodes[0],
            route.nodes[-1],
            " > ".join(route.nodes),
            _arc_list(route.path),
            exact_text(route.x),
            *(shown(value, 8) for value in (100 * route.share, route.rate, route.delay, limit[route.demand])),
        ]
        for route in summary.routes
    )
    write_atomically(path, table_bytes(header, rows))


def _bottlenecks(summary: Summary) -> list[LinkUse]:
    return sorted((link for link in summary.links if link.bottleneck), key=lambda link: -link.utilisation)


def _at_limit(summary: Summary) -> list[DemandUse]:
    return sorted(
        (demand for demand in summary.demands if demand.at_limit),
        key=lambda k: (-round(k.delay / k.max_delay, 3), -k.size),
    )


def _label(item: LinkUse | DemandUse) -> str:
    """The two ends, and the id unless it was made from them."""
    ends = f"{item.source} > {item.target}"
    made = (
        f"{item.source}>{item.target}",
        f"{item.source}-{item.target}",
        f"{item.target}-{item.source}:rev",
    )
    return ends if item.id in made else f"{ends} ({item.id})"


def _record(item: LinkUse | DemandUse) -> dict[str, object]:
    values = {field.name: getattr(item, field.name) for field in fields(item)}
    largest = Fraction(sys.float_info.max)
    numbers = {key: float(min(v, largest)) for key, v in values.items() if isinstance(v, Fraction)}
    return {"id": item.id, "from": item.source, "to": item.target, **numbers}


def _arc_list(path: tuple[str, ...]) -> str:
    """A JSON array that survives a table's own escaping and trimming."""
    return json.dumps(path).replace(";", "\\u003b")
