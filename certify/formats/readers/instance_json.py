"""Our own instances, as objects or as JSON. Unlike a certificate's, they may leave things to defaults."""

import difflib
from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import Any

from certify.formats.source import Demand, Link, Source, ends_of, unknown, unused
from certify.formats.text.quantities import Quantity, whole
from certify.problem import document as schema
from certify.problem.errors import InputError
from certify.problem.fields import array, record, text, texts, versioned
from certify.problem.instance import Instance
from certify.problem.numbers import exact
from certify.problem.units import PACKET_RATE, Units

_KEYS = ("format", "version", "name", "arcs", "commodities", "positions", "units", "generator", "comment")


class _Amounts:
    """Puts numbers back in the units they were converted from, so that another packet size converts anew."""

    def __init__(self, units: Units | None) -> None:
        self.units = units
        self.packets = units.packets_per_second if units else Fraction(1)

    def rate(self, value: Fraction, where: str) -> Quantity:
        if self.units is None:
            return Quantity(value, where, implied=PACKET_RATE)
        return Quantity(value / self.packets, where, self.units.rate)

    def time(self, value: Fraction, where: str) -> Quantity:
        if self.units is None:
            return Quantity(value, where, implied="s")
        return Quantity(value / self.units.seconds, where, self.units.time)


def object_source(instance: Instance) -> Source:
    """Read an instance that is in memory."""
    amounts, where = _Amounts(instance.units), "instance"
    links, demands = [], []
    for i, arc in enumerate(instance.arcs):
        place = f"{where}: arcs[{i}]"
        latency = amounts.time(arc.latency, place) if arc.latency else None
        links.append(
            Link(arc.id, arc.tail, arc.head, place, amounts.rate(arc.capacity, place), latency, True)
        )
    for i, k in enumerate(instance.commodities):
        place = f"{where}: commodities[{i}]"
        size, limit = amounts.rate(k.size, place), amounts.time(k.max_delay, place)
        demands.append(Demand(k.id, k.source, k.target, place, size, limit, k.max_hops, k.paths))
    return Source(
        instance.name,
        where,
        ends_of(links),
        tuple(links),
        tuple(demands),
        instance.positions,
        units=instance.units,
        is_instance=True,
    )


def instance_source(value: object, file: str) -> Source:
    """Read an instance document."""
    document = record(versioned(value, file, schema.FORMAT, schema.VERSION), file, "arcs")
    ignored = _other_keys(document, _KEYS, file)
    try:
        units = schema.units_from_document(document.get("units"))
        positions = schema.positions_from_document(document.get("positions", []))
    except InputError as error:
        raise InputError(f"{file}: {error}") from None
    amounts, links, demands = _Amounts(units), [], []
    for i, entry in enumerate(array(document["arcs"], f"{file}: arcs")):
        where = f"{file}: arcs[{i}]"
        ignored += _other_keys(record(entry, where), schema.ARC_KEYS, where)
        links.append(_link(record(entry, where, "id", "from", "to", "capacity"), where, amounts))
    for i, entry in enumerate(array(document.get("commodities", []), f"{file}: commodities")):
        where = f"{file}: commodities[{i}]"
        ignored += _other_keys(record(entry, where), schema.COMMODITY_KEYS, where)
        demands.append(_demand(record(entry, where, "id", "from", "to", "size"), where, amounts))
    return Source(
        text("" if document.get("name") is None else document["name"], f"{file}: name"),
        file,
        ends_of(links),
        tuple(links),
        tuple(demands),
        positions,
        unused(file, "keys", ignored),
        units,
        is_instance=True,
    )


def _other_keys(item: Mapping[str, Any], known: Sequence[str], where: str) -> list[str]:
    """The keys that are not `known`. One that resembles a known key is an error, and not just unused."""
    others = [key for key in item if key not in known]
    for key in others[:100]:
        absent = [name for name in known if name not in item]
        if difflib.get_close_matches(key[:100].casefold(), absent, cutoff=0.7):
            raise unknown("key", key, where, absent)
    return others


def _link(item: Mapping[str, Any], where: str, amounts: _Amounts) -> Link:
    name, tail, head = (text(item[key], f"{where}.{key}") for key in ("id", "from", "to"))
    latency = amounts.time(*_number(item, "latency", where)) if "latency" in item else None
    capacity = amounts.rate(*_number(item, "capacity", where))
    return Link(name, tail, head, where, capacity, latency, directed=True)


def _demand(item: Mapping[str, Any], where: str, amounts: _Amounts) -> Demand:
    name, source, target = (text(item[key], f"{where}.{key}") for key in ("id", "from", "to"))
    limit = amounts.time(*_number(item, "max_delay", where)) if "max_delay" in item else None
    hops = None if item.get("max_hops") is None else whole(item["max_hops"], f"{where}.max_hops", 1)
    paths = item.get("paths")
    if paths not in (None, "all"):
        paths = tuple(texts(path, f"{where}.paths") for path in array(paths, f"{where}.paths"))
    return Demand(
        name, source, target, where, amounts.rate(*_number(item, "size", where)), limit, hops, paths
    )


def _number(item: Mapping[str, Any], key: str, where: str) -> tuple[Fraction, str]:
    """The number under `key`, and its place."""
    place = f"{where}.{key}"
    value = exact(item[key], place)
    if value.numerator < 0:
        raise InputError(f"{place}: it is negative")
    if not value and key in ("capacity", "max_delay"):
        raise InputError(f"{place}: it must be above zero")
    return value, place
