"""What a flow means for the people who run the network, in their units and names."""

import json
from collections import defaultdict
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path

from gmpy2 import mpq

from certify.checker.flows import arc_loads, violations
from certify.formats.files import write_atomically
from certify.formats.text.decimals import exact_text, shown
from certify.formats.text.tables import table_bytes
from certify.problem.errors import InputError
from certify.problem.instance import Flow, Instance
from certify.problem.reprs import represented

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

    __repr__ = represented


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

    __repr__ = represented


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

    __repr__ = represented


@dataclass(frozen=True)
class Summary:
    """A flow of throughput `gamma`. The units are "" if the instance has none."""

    gamma: Fraction
    rate_unit: str
    time_unit: str
    links: tuple[LinkUse, ...]
    demands: tuple[DemandUse, ...]
    routes: tuple[RouteUse, ...]

    __repr__ = represented


def summarise(instance: Instance, flow: Flow) -> Summary:
    """Loads and delays, exactly. A flow off the candidate paths or beyond a capacity raises `InputError`."""
    for broken in violations(instance, flow, Fraction(0)):
        if broken.constraint != "delay":
            raise InputError(f"{broken.where}: {broken.reason}")
    units = instance.units
    rate, time = (units.packets_per_second, units.seconds) if units else (Fraction(1), Fraction(1))
    used = tuple(entry for entry in flow if entry.x)
    loads = defaultdict(Fraction, arc_loads(instance, used))
    queueing = {arc.id: 1 / mpq(arc.capacity - loads[arc.id]) for arc in instance.arcs}
    delay = {arc.id: (mpq(arc.latency) + queueing[arc.id]) / mpq(time) for arc in instance.arcs}
    grown = {
        arc.id: mpq(arc.latency + 1 / spare)
        for arc in instance.arcs
        if (spare := arc.capacity - GROWTH * loads[arc.id]) > 0
    }
    sent: dict[str, Fraction] = defaultdict(Fraction)
    for entry in used:
        sent[entry.commodity] += entry.x

    routes, at_limit = [], set()
    bottlenecks = {arc_id for arc_id in loads if arc_id not in grown}
    slowest: dict[str, Fraction] = defaultdict(Fraction)
    for entry in used:
        k, path = instance.commodity[entry.commodity], entry.path
        taken = _fraction(sum(map(delay.__getitem__, path)))
        slowest[k.id] = max(slowest[k.id], taken)
        if not all(map(grown.__contains__, path)) or sum(map(grown.__getitem__, path)) > mpq(k.max_delay):
            at_limit.add(k.id)
            longest = mpq(NEAR) * max(map(queueing.__getitem__, path))
            bottlenecks.update(arc_id for arc_id in path if queueing[arc_id] >= longest)
        nodes = (k.source, *(instance.arc[arc_id].head for arc_id in path))
        routes.append(
            RouteUse(k.id, path, nodes, entry.x, entry.x / sent[k.id], entry.x * k.size / rate, taken)
        )

    links = tuple(
        LinkUse(
            arc.id,
            arc.tail,
            arc.head,
            loads[arc.id] / rate,
            arc.capacity / rate,
            loads[arc.id] / arc.capacity,
            _fraction(delay[arc.id]),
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


def _fraction(value: mpq) -> Fraction:
    return Fraction(int(value.numerator), int(value.denominator))


def _arc_list(path: tuple[str, ...]) -> str:
    """A JSON array that survives a table's own escaping and trimming."""
    return json.dumps(path).replace(";", "\\u003b")
