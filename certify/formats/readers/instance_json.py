"""Instance JSON as people write it. Unlike the instance in a certificate, it may leave things to defaults."""

import difflib
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from certify.formats.source import Demand, Link, Source, unknown, unused
from certify.formats.text.quantities import Quantity
from certify.problem import document as schema
from certify.problem.errors import InputError
from certify.problem.fields import array, record, text, texts, versioned
from certify.problem.numbers import exact
from certify.problem.units import PACKET_RATE, Units

_KEYS = ("format", "version", "name", "arcs", "commodities", "positions", "units", "generator", "comment")


def instance_source(value: object, file: str) -> Source:
    """Read an instance document."""
    document = record(versioned(value, file, schema.FORMAT, schema.VERSION), file, "arcs")
    ignored = _other_keys(document, _KEYS, file)
    try:
        units = schema.units_from_document(document.get("units"))
        positions = schema.positions_from_document(document.get("positions", []))
    except InputError as error:
        raise InputError(f"{file}: {error}") from None
    links, demands = [], []
    for i, entry in enumerate(array(document["arcs"], f"{file}: arcs")):
        where = f"{file}: arcs[{i}]"
        ignored += _other_keys(record(entry, where), schema.ARC_KEYS, where)
        links.append(_link(record(entry, where, "id", "from", "to", "capacity"), where, units))
    for i, entry in enumerate(array(document.get("commodities", []), f"{file}: commodities")):
        where = f"{file}: commodities[{i}]"
        ignored += _other_keys(record(entry, where), schema.COMMODITY_KEYS, where)
        demands.append(_demand(record(entry, where, "id", "from", "to", "size"), where, units))
    return Source(
        text("" if document.get("name") is None else document["name"], f"{file}: name"),
        file,
        tuple(dict.fromkeys(node for link in links for node in (link.source, link.target))),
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
    absent = [key for key in known if key not in item]
    for key in others[:100]:
        if difflib.get_close_matches(key[:100].casefold(), absent, cutoff=0.7):
            raise unknown("key", key, where, absent)
    return others


def _link(item: Mapping[str, Any], where: str, units: Units | None) -> Link:
    name, tail, head = (text(item[key], f"{where}.{key}") for key in ("id", "from", "to"))
    latency = _number(item, "latency", where, units) if "latency" in item else None
    return Link(name, tail, head, where, _number(item, "capacity", where, units), latency, directed=True)


def _demand(item: Mapping[str, Any], where: str, units: Units | None) -> Demand:
    name, source, target = (text(item[key], f"{where}.{key}") for key in ("id", "from", "to"))
    limit = _number(item, "max_delay", where, units) if "max_delay" in item else None
    paths = item.get("paths")
    if paths not in (None, "all"):
        paths = tuple(texts(path, f"{where}.paths") for path in array(paths, f"{where}.paths"))
    return Demand(name, source, target, where, _number(item, "size", where, units), limit, paths=paths)


def _number(item: Mapping[str, Any], key: str, where: str, units: Units | None) -> Quantity:
    """A number, back in the units it was converted from, so that another packet size converts it anew."""
    is_rate = key in ("capacity", "size")
    amount = Quantity(
        exact(item[key], f"{where}.{key}"), f"{where}.{key}", implied=PACKET_RATE if is_rate else "s"
    )
    if amount.value < 0:
        raise InputError(f"{amount.where}: it is negative")
    if not amount.value and key in ("capacity", "max_delay"):
        raise InputError(f"{amount.where}: it must be above zero")
    if units is None:
        return amount
    scale, unit = (units.packets_per_second, units.rate) if is_rate else (units.seconds, units.time)
    return replace(amount, value=amount.value / scale, unit=unit, implied=None)
